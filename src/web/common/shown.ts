import type { ChangeView, EntryView } from '../../core/read/history.js';
import type { LinkEnd } from '../../core/read/links.js';
import type { HitContext } from '../../core/read/search/hit-context.js';
import type { SearchHit } from '../../core/read/search/search.js';
import type { ShownText, Summary } from '../../core/read/summaries.js';

/** A value, ready to be shown. `html` has been sanitised. */
export type Shown =
  | { text: ShownText }
  | { html: string; lang?: string }
  | { day: string }
  | { link: LinkEnd }
  | { rows: Row[] }
  | { list: Shown[] };

export interface Row {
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
  notes: Row[];
  translatedNotes: Row[];
  relations: Row[];
  mappings: Row[];
  labels: LanguageLabels[];
  other: Row[];
  graph: NeighbourGraph | null;
}

/** Text in pieces, of which every second one matched the search. */
export type Marked = string[];

export interface ShownHit extends SearchHit, Pick<HitContext, 'scheme' | 'parents'> {
  marked: Marked;
  /** Whether the match is the whole text, apart from case, accents and punctuation. */
  isExact: boolean;
  gloss: ShownText | null;
}

export interface Difference {
  name: string;
  removed: Shown[];
  added: Shown[];
}

export interface ShownEntry extends Pick<EntryView, 'resource' | 'action'> {
  differences: Difference[];
  isReordered: boolean;
}

export interface ShownChange extends Omit<ChangeView, 'entries'> {
  entries: ShownEntry[];
  isUndone: boolean;
  /** An import is only if it replaced an edition. */
  isReversible: boolean;
}
