// Defines what an import tells its caller: its progress, how it read the file, and what it changed.

import type { Value } from '../rdf/values.js';
import type { Kind } from '../resource.js';
import { counted, number } from '../text/plurals.js';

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

export interface ImportProgress {
  phase: 'reading' | 'storing' | 'indexing';
  /** Of the whole import, from 0 to 1. */
  fraction: number;
}

export const LAYOUTS = [
  'flat',
  'parents',
  'levels',
  'indented',
  'codes',
  'paths',
  'tagged',
  'vocexcel',
  'opentheso',
  'xls2rdf',
  'annif',
  'dsp',
  'sssom',
] as const;
export type Layout = (typeof LAYOUTS)[number];

/**
 * How a column's meaning was found: by its header, by its content or place, or by an option. Otherwise it is unknown
 * and kept as it is, or left out.
 */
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

/** One of the first concepts of the tree that a table gives. */
export interface TreeLine {
  label: string;
  /** 1 for a top. */
  depth: number;
  /** How many concepts are right below it. */
  children: number;
}

export interface TreeReport {
  concepts: number;
  /** How many have no parent among the table's rows. */
  tops: number;
  depth: number;
  start: TreeLine[];
}

export function treeSummary({ concepts, tops, depth }: TreeReport): string {
  if (depth <= 1) return `${counted(concepts, 'concept')}, none below another:`;
  return `${counted(concepts, 'concept')} on ${depth} levels, with ${number(tops)} at the top:`;
}

export interface SheetReport {
  name: string;
  layout: Layout;
  headerRow: number | null;
  rows: number;
  columns: ColumnReport[];
  /** Why it was read as it was, where the headers do not say. */
  reasons?: string[];
  tree?: TreeReport;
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

/** Work on one resource that the file would take back. `differences` are what that work did. */
export interface LocalItem extends ChangedResource {
  action: 'created' | 'updated' | 'deleted';
  authors: string[];
}

export const CLASH_REASONS = ['changed', 'moved', 'removed', 'deleted', 'fault'] as const;
export type ClashReason = (typeof CLASH_REASONS)[number];

export const CLASH_TEXTS: Record<ClashReason, string> = {
  changed: 'It was changed here, and in another way in the file',
  moved: 'It was moved here, and to another place in the file',
  removed: 'It was worked on here, and the file no longer has it',
  deleted: 'It was deleted here, and the file says something new of it',
  fault: 'What was done here and what the file says make a fault together',
};

/** An operation of an edit. */
export type SettlingStep =
  { op: 'add' | 'remove'; uri: string; property: string; values: Value[] } | { op: 'delete' | 'restore'; uri: string };

/** Local work and the file that cannot both be right. The local side stands until someone settles it. */
export interface Clash extends Omit<ChangedResource, 'differences'> {
  reason: ClashReason;
  authors: string[];
  /** What taking the file's side would remove and add. */
  differences: Difference[];
  /** The edit that takes the file's side. */
  operations: SettlingStep[];
}

/** What the file does, or would do, to work that was done in the project since the last edition. */
export interface LocalWorkReport {
  /** Whether that work stays. If not, the file overwrites it. */
  kept: boolean;
  total: number;
  items: LocalItem[];
  /** Only work that is kept can clash. */
  clashes: { total: number; items: Clash[] };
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
  /** Whether the file took the place of an earlier edition.  */
  replaced: boolean;
  /** Its id in the history; null if nothing was stored. */
  change: number | null;
  intoSchemes: { id: string; uri: string }[];
  sheets: SheetReport[];
  changes: Changes;
  /** Of a dry run without `replace`, into a project that has data: what `replace` would do. */
  ifReplaced?: Changes;
  /** Absent if the file meets no such work. */
  localWork?: LocalWorkReport;
  /** Beside `ifReplaced`: the work that `replace` would meet. */
  localWorkIfReplaced?: LocalWorkReport;
  dryRun: boolean;
  warnings: Warning[];
}

export function changesAnything({ added, updated, removed }: ImportReport): boolean {
  return added + updated + removed > 0;
}

/** New clashes are worth keeping even if nothing changes, since someone has to come back and settle them. */
export function isWorthStoring(report: ImportReport): boolean {
  return changesAnything(report) || (report.localWork?.clashes.total ?? 0) > 0;
}
