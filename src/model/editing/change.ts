// Defines the operations that make up an edit, and the record of what a change did to a resource.

import type { LinkState } from '../rdf/relations.js';
import type { Literal, Nested, Properties, Value } from '../rdf/values.js';
import type { CreatableKind, Kind, Stamps, Tombstone } from '../resource.js';
import type { IdStrategy, SchemeSettings } from '../scheme-settings.js';
import type { Status } from '../status.js';

export interface CreateOperation {
  op: 'create';
  kind: CreatableKind;
  uri?: string;
  uuid?: string;
  /** If a deleted resource of this kind has the URI, it starts afresh, with its uuid and history. */
  overDeleted?: boolean;
  /** Its id in the scheme, which also goes into a minted URI. For a scheme, what to make its short id from. */
  id?: string;
  /** For a scheme that sets none. */
  idStrategy?: IdStrategy;
  /** A scheme's short id or URI. Not needed with a parent. */
  scheme?: string;
  /** The broader concept, or the collection that a new collection goes into. */
  parent?: string;
  /** The place among its siblings, from 0; last if absent. */
  index?: number;
  status?: Status;
  properties?: Properties;
}

export interface ValuesOperation {
  op: 'add' | 'remove' | 'set';
  uri: string;
  property: string;
  values: Value[];
  /** Confines `set` to the texts of one language; `''` is untagged text. */
  lang?: string;
  /** Confines a `set` of notes to the stored values that the client has seen. */
  among?: Value[];
}

export interface MoveOperation {
  op: 'move';
  uri: string;
  /** The parent or collection to leave. Needed only when there are several. */
  from?: string;
  /** A concept, a collection, or a scheme for its top level. */
  to: string;
  index?: number;
  /** Makes the new parent the first of several. */
  first?: boolean;
}

/** What becomes of one label or note. */
export interface Rewording {
  /** The text as it is shown. `label` names its SKOS-XL label, which is then reworded even if others have it too. */
  from: { property: string; value: string; lang?: string; label?: string };
  /** Absent if the text goes. */
  to?: Literal & { property: string };
}

/** Changes or removes labels and notes in every form in which they are stated. */
export interface RewordOperation {
  op: 'reword';
  uri: string;
  changes: Rewording[];
}

export type Operation =
  | CreateOperation
  | ValuesOperation
  | MoveOperation
  | RewordOperation
  /** Replaces the blank nodes among a property's values, in this order and with look-alikes kept apart. */
  | { op: 'nest'; uri: string; property: string; values: Nested[] }
  /** Puts those of the resource's own links that are named into this order. */
  | { op: 'order'; uri: string; property: string; uris: string[] }
  | { op: 'retype'; uri: string; kind: 'concept' | 'collection' }
  | { op: 'status'; uri: string; status: Status; replacedBy?: string }
  | { op: 'delete'; uri: string; subtree?: boolean; force?: boolean }
  | { op: 'restore'; uri: string }
  | { op: 'merge'; uri: string; into: string }
  | { op: 'configure'; uri: string; settings: Partial<SchemeSettings> };

export interface Transition<T> {
  before: T;
  after: T;
}

export interface NamedEnds {
  source: string;
  relation: string;
  target: string;
}

export function linkName({ source, relation, target }: NamedEnds): string {
  return `${source} ${relation} ${target}`;
}

export interface LinkChange extends NamedEnds, Transition<LinkState | null> {}

/** A move among the top concepts of a scheme. */
export interface TopChange extends Transition<string> {
  scheme: string;
}

/** What one change did to one resource, apart from its links and places. */
export interface OwnDelta {
  added: Properties;
  removed: Properties;
  kind?: Transition<Kind>;
  /** The tombstone that it was before. */
  tombstone?: Tombstone;
  /** The earlier values of the stamps that an undo has to bring back. */
  stamps?: Partial<Stamps>;
}

/** What one change did to one resource: enough to show it and to undo it. */
export interface Delta extends OwnDelta {
  links: LinkChange[];
  tops: TopChange[];
  settings?: Transition<SchemeSettings>;
}

export const ACTIONS = ['created', 'updated', 'deleted', 'restored'] as const;
export type Action = (typeof ACTIONS)[number];

export const CHANGE_KINDS = ['edit', 'undo', 'import', 'settings'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export function sameLink(a: LinkState | null, b: LinkState | null): boolean {
  if (!a || !b) return a === b;
  return (
    a.stated === b.stated &&
    a.position === b.position &&
    a.ordinal === b.ordinal &&
    JSON.stringify(a.graphs) === JSON.stringify(b.graphs)
  );
}

/** Copies only the state out of a row that has more members. */
export function stateOf({ stated, position, ordinal, graphs }: LinkState): LinkState {
  return { stated, position, ordinal, graphs };
}
