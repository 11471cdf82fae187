// How a resource passes from one state to the next, and back. Edits, imports and undos all describe their work by this.

import type { Properties } from '../rdf/values.js';
import { concat, isEmpty, subtract } from '../rdf/values.js';
import type { Kind, Resource } from '../resource.js';
import { isSchemeItem, kindOf } from '../resource.js';
import type { Status } from '../status.js';
import { statusOf } from '../status.js';
import type { Action, OwnDelta } from './change.js';

/** `external` is the kind of a resource that does not exist yet, or no longer. */
export type ResourceState = Pick<Resource, 'kind' | 'properties' | 'tombstone'>;

export function exists({ kind, tombstone }: Pick<ResourceState, 'kind' | 'tombstone'>): boolean {
  return kind !== 'external' && !tombstone;
}

export function statusIn({ tombstone, properties }: ResourceState): Status {
  return tombstone ? 'deleted' : statusOf(properties);
}

export function actionOf(before: ResourceState, now: ResourceState): Action {
  if (before.kind === 'external') return 'created';
  if (before.tombstone) return now.tombstone ? 'updated' : 'restored';
  return exists(now) ? 'updated' : 'deleted';
}

export function deltaBetween(before: ResourceState, now: ResourceState): OwnDelta {
  const isSame = before.properties === now.properties;
  const isRetyped = before.kind !== now.kind && before.kind !== 'external';
  return {
    added: isSame ? {} : subtract(now.properties, before.properties),
    removed: isSame ? {} : subtract(before.properties, now.properties),
    kind: isRetyped ? { before: before.kind, after: now.kind } : undefined,
    tombstone: before.tombstone && !now.tombstone ? before.tombstone : undefined,
  };
}

export function changesOwnState(action: Action, { added, removed, kind }: OwnDelta): boolean {
  return action !== 'updated' || kind !== undefined || !isEmpty(added) || !isEmpty(removed);
}

/** A concept whose type becomes that of a collection is one, and the reverse. Other kinds never follow their types. */
export function kindAfterRetyping(kind: Kind, properties: Properties): Kind {
  const classesAreConcepts = true;
  const typed = kindOf(properties, classesAreConcepts);
  return isSchemeItem(kind) && isSchemeItem(typed) ? typed : kind;
}

export function withoutDelta(
  properties: Properties,
  { added, removed }: Pick<OwnDelta, 'added' | 'removed'>,
): Properties {
  return concat(subtract(properties, added), removed);
}

/** The state that the resource has if the change is taken out of its present one. */
export function stateBefore(now: ResourceState, action: Action, delta: OwnDelta): ResourceState {
  if (action === 'created') return { kind: 'external', properties: {}, tombstone: null };
  const properties = withoutDelta(now.properties, delta);
  // The entries of storage format 1 do not say that an edit changed a kind.
  const isRetyped = 'rdf:type' in delta.added || 'rdf:type' in delta.removed;
  const kind = delta.kind?.before ?? (isRetyped ? kindAfterRetyping(now.kind, properties) : now.kind);
  return { kind, properties, tombstone: action === 'updated' ? now.tombstone : (delta.tombstone ?? null) };
}

/** What keeps the change from being taken out: a property, or the resource's existence or kind. */
export function obstacleToUndo(now: ResourceState, action: Action, delta: OwnDelta): string | undefined {
  if (!changesOwnState(action, delta)) return undefined;
  if (delta.kind && delta.kind.after !== now.kind) return 'the kind';
  const shouldExist = action !== 'deleted' && delta.kind?.after !== 'external';
  if (exists(now) !== shouldExist) return 'the existence';
  const rest = subtract(now.properties, delta.added);
  const removedSince = subtract(delta.added, now.properties);
  const addedSince = subtract(delta.removed, subtract(delta.removed, rest));
  return Object.keys({ ...removedSince, ...addedSince })[0];
}
