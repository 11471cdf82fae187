export interface Warning {
  code: string;
  message: string;
  /** How often it occurs. */
  count: number;
  /** The first few URIs or texts concerned. */
  examples: string[];
}

/** What the file itself declares, by `rdf:type`. */
export interface Counts {
  concepts: number;
  collections: number;
  orderedCollections: number;
  schemes: number;
  xlLabels: number;
}

export interface ImportOptions {
  /** The project's code; it is created if need be. By default it is named after the file. */
  project?: string;
  /** The short id for the file's scheme. */
  schemeId?: string;
  /** The default language of a new project. By default, the one that most labels have. */
  lang?: string;
  /** What the IRIs start with that are made for a file that has none. */
  base?: string;
  /** Reports what would happen, and changes nothing. */
  dryRun?: boolean;
}

export interface ImportProgress {
  phase: 'reading' | 'storing' | 'indexing';
  /** Of the whole import, from 0 to 1. */
  fraction: number;
}

export interface ImportReport extends Counts {
  project: string;
  file: string;
  format: string;
  /** Distinct statements in the file. */
  triples: number;
  blankNodes: number;
  /** Resources that are new to the project. */
  added: number;
  /** Resources that the project had, and to which the file adds something. */
  updated: number;
  dryRun: boolean;
  warnings: Warning[];
}
