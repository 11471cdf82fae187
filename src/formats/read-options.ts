/** What a file that is not RDF may leave unsaid. */
export interface ReadOptions {
  fileName: string;
  /** The language of text that has none. */
  lang?: string;
  /** What the IRIs that are made for the file's items start with. */
  base: string;
}

/** The scheme of a file that names none. */
export function schemeUriOf({ base }: ReadOptions): string {
  return base.replace(/[/#:]$/, '');
}
