// Works out what a deletion would remove, and whether anything still uses it.

import type { Actor } from '../../model/access.js';
import { groupBy, unique } from '../../model/iterables.js';
import { BROADER } from '../../model/rdf/relations.js';
import { isLiveConcept, isSchemeItem, type Outline } from '../../model/resource.js';
import type { Reader } from '../../store/db/reader.js';
import { referrersOf, registeredUses, type Use } from '../../store/graph/in-use.js';
import { linkKeysFrom, reachableLinks } from '../../store/graph/links.js';
import { memberIds } from '../../store/graph/members.js';
import { FORMER, membershipsOf, placeables } from '../../store/graph/memberships.js';
import type { Database } from '../database.js';
import { readerFor } from './reader.js';

/** How many uses of each kind are listed. */
export const MAX_NAMED = 100;

/** The concept and its descendants, except those that have a parent outside the subtree, and all below these. */
async function subtreeOf(reader: Reader, root: number): Promise<number[]> {
  const down = await reachableLinks(reader, [root], { relation: BROADER, inverted: true });
  const reached = unique([root, ...down.map(({ source }) => source)]);
  const upward = await linkKeysFrom(reader, reached, [BROADER]);
  const rows = await placeables(reader, unique([...reached, ...upward.map(({ target }) => target)]));
  const live = new Set(rows.filter(isLiveConcept).map(({ id }) => id));
  const inside = new Set(reached.filter((id) => live.has(id)));
  const links = upward.filter(({ source, target }) => source !== root && live.has(target));
  const children = groupBy(links, ({ target }) => target);
  const kept = new Set(links.filter(({ target }) => !inside.has(target)).map(({ source }) => source));
  for (const concept of kept) for (const { source } of children.get(concept) ?? []) kept.add(source);
  return [...inside].filter((concept) => !kept.has(concept));
}

/** The members that are in no other scheme, and then the scheme. */
async function contentsOf(reader: Reader, scheme: number): Promise<number[]> {
  const members = await memberIds(reader, scheme, ['concept', 'collection']);
  const elsewhere = (await membershipsOf(reader, members)).filter(
    (row) => row.scheme !== scheme && row.state !== FORMER,
  );
  const shared = new Set(elsewhere.map(({ resource }) => resource));
  return [...members.filter((id) => !shared.has(id)), scheme];
}

/** The resources that go when this one is deleted with everything below it, including itself. */
export async function idsDeletedWith(reader: Reader, { id, kind }: Outline): Promise<number[]> {
  if (kind === 'scheme') return contentsOf(reader, id);
  return kind === 'concept' ? subtreeOf(reader, id) : [id];
}

/** Defines "in use". The items do not keep each other in use, and neither do the `ignored` resources. */
export async function usesOf(reader: Reader, items: number[], ignored: number[] = []): Promise<Use[]> {
  if (items.length === 0) return [];
  return [
    ...(await registeredUses(reader, items, MAX_NAMED)),
    ...(await referrersOf(reader, items, ignored, MAX_NAMED)),
  ];
}

export async function isSubtreeInUse(database: Database, actor: Actor, root: Outline): Promise<boolean> {
  const reader = readerFor(database, actor);
  const deleted = (await idsDeletedWith(reader, root)).filter((id) => id !== root.id || isSchemeItem(root.kind));
  return (await usesOf(reader, deleted)).length > 0;
}
