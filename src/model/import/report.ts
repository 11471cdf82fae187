import { invalid } from '../errors.js';
import type { Kind } from '../resource.js';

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

/** Overrides for what is otherwise found out from the file. */
export interface FileOptions {
  /** The language of a spreadsheet's text, and the default language of a new project. */
  lang?: string;
  /** What the IRIs start with that are made for a file that has none. */
  base?: string;
  /** Such as `windows-1250`, for text that is not Unicode. */
  encoding?: string;
  /** How to read a spreadsheet's columns, by header or letter: `{ Kind: 'parent', C: 'label@de' }`. */
  columns?: Record<string, string>;
  /** The number of the row with the headers, or 0 if there is none. */
  headerRow?: number;
  /** The one sheet of a workbook to read. */
  sheet?: string;
  /** What stands between the cells of a CSV file. */
  delimiter?: string;
}

/** From choices that are written `header=meaning`. A header may hold such a sign too, as in `(separator=",")`. */
export function columnChoices(choices: string[]): Record<string, string> {
  return Object.fromEntries(
    choices.map((choice) => {
      const at = choice.replace(/\([^()]*\)/g, (part) => ' '.repeat(part.length)).indexOf('=');
      if (at < 1) throw invalid(`column: write "${choice}" as a header or letter, "=" and a meaning, such as B=label`);
      return [choice.slice(0, at), choice.slice(at + 1)];
    }),
  );
}

export interface ImportOptions extends FileOptions {
  /** The project's code; it is created if need be. By default it is named after the file. */
  project?: string;
  /** The short id for the file's scheme. */
  schemeId?: string;
  /** Takes the file as the new edition of its schemes: what it no longer says is removed. */
  replace?: boolean;
  /** With `replace`: resources that the file lacks stay. */
  keepMissing?: boolean;
  /** With `replace`: also removes concepts that are in use. */
  force?: boolean;
  /** Reports what would happen, and changes nothing. */
  dryRun?: boolean;
}

export interface ImportProgress {
  phase: 'reading' | 'storing' | 'indexing';
  /** Of the whole import, from 0 to 1. */
  fraction: number;
}

export const LAYOUTS = ['flat', 'parents', 'levels', 'indented', 'xls2rdf', 'annif', 'dsp', 'sssom'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** By its header, by its content or place, by an option; or unknown and kept as it is; or left out. */
export const COLUMN_VERDICTS = ['recognised', 'guessed', 'chosen', 'kept', 'ignored'] as const;

export interface ColumnReport {
  /** Its letter. */
  column: string;
  header: string;
  /** In the words that the option `columns` takes. */
  readAs: string;
  how: (typeof COLUMN_VERDICTS)[number];
  /** How many of its cells are filled. */
  filled: number;
  example: string | null;
}

export interface SheetReport {
  name: string;
  layout: Layout;
  headerRow: number | null;
  rows: number;
  columns: ColumnReport[];
}

/** A text, or with `uri` a resource under its label. */
export interface ShownValue {
  text: string;
  lang?: string;
  uri?: string;
}

export interface Difference {
  property: string;
  removed: ShownValue[];
  added: ShownValue[];
}

export interface ChangedResource {
  uri: string;
  kind: Kind;
  label: string | null;
  differences: Difference[];
  /** Only for a resource that was kept because it is in use. */
  usedBy?: string[];
}

export interface ChangeList {
  total: number;
  /** How many of the total are concepts. */
  concepts: number;
  /** The first ones, concepts first. */
  items: ChangedResource[];
}

export const CHANGE_LISTS = ['added', 'changed', 'moved', 'removed', 'kept'] as const;
export type Changes = Record<(typeof CHANGE_LISTS)[number], ChangeList>;

export function noChanges(): Changes {
  const none = (): ChangeList => ({ total: 0, concepts: 0, items: [] });
  return { added: none(), changed: none(), moved: none(), removed: none(), kept: none() };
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
  /** Resources that the project had, and that get a new revision. */
  updated: number;
  removed: number;
  /** Whether the file took the place of an earlier edition. Such an import can be undone. */
  replaced: boolean;
  /** Its id in the history; null if nothing was stored. */
  change: number | null;
  intoSchemes: { id: string; uri: string }[];
  sheets: SheetReport[];
  changes: Changes;
  /** Of a dry run without `replace`, into a project that has data: what `replace` would do. */
  ifReplaced?: Changes;
  dryRun: boolean;
  warnings: Warning[];
}

export function changesAnything({ added, updated, removed }: ImportReport): boolean {
  return added + updated + removed > 0;
}
