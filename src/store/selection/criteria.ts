// Declares what a selection can be asked for: its criteria, its order and its page.

import type { Side } from '../../model/rdf/relations.js';
import type { Kind } from '../../model/resource.js';
import type { FieldChoice, LabelField } from '../../model/search/terms.js';
import type { TextSearch } from '../../model/search/text-search.js';
import type { Status } from '../../model/status.js';

export type StampEvent = 'created' | 'modified' | 'accepted' | 'deleted';

/** Both ends count; an absent one is open. */
export interface Period {
  from?: number;
  to?: number;
}

/** A resource's status and its place in the vocabulary. The values of one list are alternatives. */
export interface Standing {
  statuses: readonly Status[];
  schemes?: readonly number[];
  /** Also through nested collections. */
  collections?: readonly number[];
  /** Whether it is a top concept in the sense of SKOS. */
  top?: boolean;
  /** Without broader, narrower or related concepts. */
  orphaned?: boolean;
}

/** Ways in which a resource can be related to something; any one will do. */
export interface RelationTest {
  sides?: Side[];
  /** Followed any number of steps. */
  closures?: Side[];
  /** What follows from scheme membership, stated or not. */
  placings?: ('inScheme' | 'topConceptOf' | 'hasTopConcept')[];
  labels?: LabelField[];
  /** Resources that are related in a way that no row shows. */
  known?: readonly number[];
  /** The rows of the other end; absent if any end will do. */
  objects?: readonly number[];
}

/** What a resource must be like to be selected. All parts must hold. */
export interface Criteria extends Standing {
  projects: readonly number[];
  kinds: readonly Kind[];
  ids?: readonly number[];
  /** A concept, with all that is below it. */
  branch?: number;
  /** The IRIs of classes. */
  types?: readonly string[];
  text?: { search: TextSearch; fields: FieldChoice[] };
  /** Characters that folding drops, and that a label must hold all the same. */
  symbols?: readonly string[];
  /** For SKOS-XL labels: the standing of a resource that has them. */
  owner?: Standing;
  periods?: Partial<Record<StampEvent, Period>>;
  /** Names or URIs; the last segment of a URI is enough. */
  people?: Partial<Record<StampEvent, readonly string[]>>;
  toBeChecked?: boolean;
  related?: RelationTest;
}

export type OrderKey = { descending?: boolean } & (
  | {
      by:
        | 'score'
        | 'notation'
        | 'uri'
        | 'institution'
        | 'project'
        | 'scheme'
        | 'collection'
        | 'status'
        | 'age'
        | StampEvent;
    }
  | { by: 'person'; event: StampEvent }
  /** The place among the members of this collection. */
  | { by: 'position'; collection: number }
  /** Without `lang`, the label that the project shows by default. */
  | { by: LabelField; lang?: string }
  /** The label that the language fallback gives. */
  | { by: 'shownLabel'; lang: string; projectDefault: string }
);

/** The part of the ordered list to return. */
export interface Window {
  offset: number;
  limit: number;
  /** The resource to resume after. It need not meet the criteria. */
  after?: number;
}
