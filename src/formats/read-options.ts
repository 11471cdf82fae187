// Defines what an import tells the readers about things that a file may leave unsaid.

import type { FileOptions } from '../model/import/options.js';

/** A scheme of the project that a table's rows belong to. */
export interface KnownScheme {
  uri: string;
  /** What the IRIs of its new concepts start with. */
  base: string;
  /** The language of its labels, unless some have none. */
  lang: string | undefined;
  /** Whether the project describes this resource. */
  has(uri: string): boolean;
  withId(id: string): string | undefined;
  /** These two find nothing where several concepts of the scheme fit. */
  withNotation(notation: string): string | undefined;
  withLabel(label: string): string | undefined;
  /** The parents of those of these concepts that have any. */
  parentsOf(uris: string[]): Promise<Map<string, string[]>>;
  /** Whether the file is to take the place of all that the scheme holds. */
  isReplaced: boolean;
}

/** What a file that is not RDF may leave unsaid. */
export interface ReadOptions extends FileOptions {
  fileName: string;
  base: string;
  /** The base that the user gave, if any. Only that resolves the relative IRIs of RDF. */
  givenBase?: string;
  /** The scheme that the file updates, if that is clear without reading it. */
  scheme?: string;
  /** Absent if the project has no scheme. `part` names one of several tables, and `uris` are those of its rows. */
  findScheme?(part: string | undefined, uris: string[]): Promise<KnownScheme | undefined>;
}

/** The scheme of a file that names none. */
export function schemeUriOf({ base, scheme }: Pick<ReadOptions, 'base' | 'scheme'>): string {
  return scheme ?? base.replace(/[/#:]$/, '');
}
