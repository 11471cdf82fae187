// Keeps the codes of a file's entries, and the links between them until all entries have been read.

import type { SkosMapping } from './skos-mapping.js';

export class CodedEntries {
  private readonly mapping: SkosMapping;
  private readonly codes: Set<string> = new Set();
  /** An entry may name one that comes later, or that an excerpt lacks. */
  private readonly links: { from: string; relation: string; to: string }[] = [];

  constructor(mapping: SkosMapping) {
    this.mapping = mapping;
  }

  get isEmpty(): boolean {
    return this.codes.size === 0;
  }

  has(code: string): boolean {
    return this.codes.has(code);
  }

  add(code: string): void {
    if (this.codes.has(code)) this.mapping.warnOfRepeat(code);
    this.codes.add(code);
  }

  link(from: string, relation: string, to: string): void {
    this.links.push({ from, relation, to });
  }

  /** States the links that lead to an entry, and warns of the others. */
  finish(uriOf: (code: string) => string): void {
    for (const { from, relation, to } of this.links)
      if (this.codes.has(to)) this.mapping.link(uriOf(from), relation, uriOf(to));
      else this.mapping.warnOfUnknown(from, to);
  }
}
