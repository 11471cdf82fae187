// Limits how much text a streaming parser holds while it waits for a quote, a tag or a line to end.

import { SourceError } from './faults.js';

const MAX_CHARACTERS = 128 * 2 ** 20;

/** The text since a parser last finished something. */
export class Stretch {
  private length = 0;

  /** The parser finished a token or a tag. */
  end(): void {
    this.length = 0;
  }

  /**
   * Passes the text on. A parser may search all it holds again for each piece, so the pieces grow with the stretch.
   * `line` gives the place of the parser.
   */
  async *pieces(text: AsyncIterable<string>, line: () => number): AsyncGenerator<string> {
    let piece = '';
    let firstLine = 1;
    for await (const chunk of text) {
      piece += chunk;
      if (this.length + piece.length > MAX_CHARACTERS)
        throw new SourceError(
          `a text that starts here or just above goes on for over ${MAX_CHARACTERS / 2 ** 20} MiB; is its end missing?`,
          firstLine,
        );
      if (piece.length < this.length) continue;
      this.length += piece.length;
      yield piece;
      piece = '';
      if (this.length === 0) firstLine = line();
    }
    if (piece !== '') yield piece;
  }
}
