// Lets a writer leave parts of its text to be made while the text is sent.

import { randomUUID } from 'node:crypto';

/** Leaves a mark in a text for each piece that is made later, and puts the pieces in when the text is sent. */
export class Gaps {
  private readonly fillers: (() => string)[] = [];
  private mark: string | undefined;

  /** No user's text holds the mark, since it is random. */
  leave(fill: () => string): string {
    this.fillers.push(fill);
    this.mark ??= randomUUID();
    return this.mark;
  }

  /** `quote` is what the writer has put around each mark. */
  *filled(text: string, quote = ''): Generator<string> {
    const pieces = this.mark === undefined ? [text] : text.split(quote + this.mark + quote);
    for (const [index, piece] of pieces.entries()) yield piece + (this.fillers[index]?.() ?? '');
  }
}
