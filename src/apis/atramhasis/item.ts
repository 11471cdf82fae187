// Maps a concept or collection to Atramhasis's shape. JSON-LD, CSV and validation all start from this mapping.

import { type Described, describe, type End } from '../../core/read/described.js';
import { memberResource } from '../../core/read/scheme-members.js';
import {
  INFERS,
  MATCH_TYPES,
  RELATION_KEYS,
  RELATION_PROPERTIES,
  type RelationKey,
} from '../../formats/atramhasis/values.js';
import { unique } from '../../model/iterables.js';
import { formOf, type Side } from '../../model/rdf/relations.js';
import { isBlank } from '../../model/rdf/uri.js';
import { flagOf } from '../../model/rdf/values.js';
import type { Kind, Outline, Resource } from '../../model/resource.js';
import { pickLabel } from '../../model/text/language.js';
import type { View } from './context.js';
import type { Item, Ref } from './shapes.js';
import { textsOf } from './texts.js';

export const KEYS_BY_TYPE: Record<Item['type'], readonly RelationKey[]> = {
  concept: ['broader', 'narrower', 'related', 'member_of', 'subordinate_arrays'],
  collection: ['members', 'member_of', 'superordinates'],
};

/** What the other end must be; members may be either. */
export const END_KINDS: Record<RelationKey, Kind | undefined> = {
  broader: 'concept',
  narrower: 'concept',
  related: 'concept',
  members: undefined,
  member_of: 'collection',
  subordinate_arrays: 'collection',
  superordinates: 'concept',
};

const PROPERTIES = [
  ...RELATION_KEYS.map((key) => RELATION_PROPERTIES[key]),
  ...MATCH_TYPES.map((type) => `skos:${type}Match`),
];
const SIDES: Side[] = unique(PROPERTIES.map((name) => formOf(name).relation)).flatMap((relation) =>
  [false, true].map((inverted) => ({ relation, inverted })),
);

export interface StoredItem extends Described {
  localId: string;
}

export function typeOf({ kind }: Outline): Item['type'] {
  return kind === 'collection' ? 'collection' : 'concept';
}

export function refOf({ preference }: View, outline: Outline, localId: string | null): Ref {
  return {
    id: localId ?? '',
    type: typeOf(outline),
    uri: outline.uri,
    label: pickLabel(outline.labels, preference)?.[1] ?? null,
  };
}

/** This API neither shows nor changes links to what is outside the scheme or of the wrong kind. */
export function endsUnder({ links }: Described, key: RelationKey): End[] {
  return (
    links
      .get(RELATION_PROPERTIES[key])
      ?.filter(({ localId, kind }) => localId !== null && kind === (END_KINDS[key] ?? kind)) ?? []
  );
}

export function matchesOf({ links }: Described, type: (typeof MATCH_TYPES)[number]): string[] {
  return (
    links
      .get(`skos:${type}Match`)
      ?.map(({ uri }) => uri)
      .filter((uri) => !isBlank(uri)) ?? []
  );
}

export function infers({ properties }: Resource): boolean {
  return flagOf(properties, INFERS) ?? true;
}

export function describeItems({ database, scheme }: View, resources: Resource[]): Promise<Described[]> {
  return describe(database, resources, { sides: SIDES, scheme: scheme.id, withNotes: true });
}

export async function findItem(view: View, localId: string): Promise<StoredItem | undefined> {
  const resource = await memberResource(view.database, view.scheme.id, localId);
  const [described] = resource ? await describeItems(view, [resource]) : [];
  return described && Object.assign(described, { localId });
}

export function itemOf(view: View, stored: StoredItem): Item {
  const { resource, localId } = stored;
  const item: Item = Object.assign(refOf(view, resource, localId), textsOf(stored));
  for (const key of KEYS_BY_TYPE[item.type])
    item[key] = endsUnder(stored, key).map((end) => refOf(view, end, end.localId));
  if (item.type === 'collection') item.infer_concept_relations = infers(resource);
  else
    item.matches = Object.fromEntries(
      MATCH_TYPES.map((type) => [type, matchesOf(stored, type)] as const).filter(([, uris]) => uris.length > 0),
    );
  return item;
}

/** Writes answer with a little more than a GET does. */
export function writtenItemOf(view: View, stored: StoredItem): Item {
  const item = itemOf(view, stored);
  if (item.matches) item.matches = { ...Object.fromEntries(MATCH_TYPES.map((type) => [type, []])), ...item.matches };
  return { ...item, concept_scheme: { uri: view.scheme.uri, labels: [] } };
}
