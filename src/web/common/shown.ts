// Defines values, rows, hits and changes in the form in which pages show them.

import type { EventView } from '../../core/access/administration.js';
import type { ChangeView, EntryView } from '../../core/read/history.js';
import type { LinkEnd } from '../../core/read/links.js';
import type { HitContext } from '../../core/read/search/hit-context.js';
import type { SearchHit } from '../../core/read/search/search.js';
import type { Paged, ShownText, Summary } from '../../core/read/summaries.js';
import type { Clash } from '../../model/import/report.js';

/** A value, ready to be shown. `html` has been sanitised. */
export type Shown = Content & {
  /** A few words on what kind of value it is. */
  aside?: string;
};

type Content =
  | { text: ShownText }
  | { html: string; lang?: string }
  | { day: string }
  | { link: LinkEnd; members?: Paged<LinkEnd> }
  | { rows: PropertyRow[]; lang?: string }
  | { list: Shown[] };

export interface PropertyRow {
  property: string;
  name: string;
  values: Shown[];
  /** How many there are, where `values` holds only a page of them. */
  total?: number;
  incoming?: boolean;
}

export interface LanguageLabels {
  lang: string;
  prefLabel: ShownText[];
  altLabel: ShownText[];
  hiddenLabel: ShownText[];
}

export type Kinship = 'self' | 'broader' | 'narrower' | 'related';

export interface GraphNode {
  /** Absent from the box that stands for those that did not fit. */
  resource?: Summary;
  kinship: Kinship;
  caption: string;
  x: number;
  y: number;
  width: number;
}

export interface NeighbourGraph {
  width: number;
  height: number;
  nodeHeight: number;
  /** The concept itself comes first. */
  nodes: GraphNode[];
}

export interface Details {
  definitions: Shown[];
  /** Synonyms and notes, in the reader's language or the next best. */
  notes: PropertyRow[];
  translatedNotes: PropertyRow[];
  relations: PropertyRow[];
  mappings: PropertyRow[];
  labels: LanguageLabels[];
  /** For each SKOS-XL label of which more is said than its text. */
  aboutLabels: PropertyRow[];
  other: PropertyRow[];
  graph: NeighbourGraph | null;
}

/** The length of `2024-12-31`, with which an ISO 8601 time starts. */
export const ISO_DAY_LENGTH = 10;

/** Text in pieces, of which every second one matched the search. */
export type Marked = string[];

export interface ShownHit extends SearchHit, Pick<HitContext, 'scheme' | 'parents'> {
  marked: Marked;
  /** Whether the match is the whole text, apart from case, accents and punctuation. */
  isExact: boolean;
  gloss: ShownText | null;
}

export interface ShownDifference {
  name: string;
  removed: Shown[];
  added: Shown[];
}

export interface ShownEntry extends Pick<EntryView, 'resource' | 'action'> {
  differences: ShownDifference[];
  isReordered: boolean;
}

export interface ShownChange extends Omit<ChangeView, 'entries' | 'settings'> {
  /** Those of the project's own settings. */
  differences: ShownDifference[];
  entries: ShownEntry[];
  isUndone: boolean;
  /** Only for an import that has a report: how many clashes that has. */
  clashes?: number;
}

export interface ShownClash extends Clash {
  /** Whether the project now has the file's side. */
  isTaken: boolean;
}

export interface ShownEvent extends Pick<EventView, 'id' | 'at' | 'author' | 'institution'> {
  summary: string;
  differences: ShownDifference[];
}
