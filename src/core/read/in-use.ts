import { type Actor, visibilityOf } from '../../model/access.js';
import { groupBy, unique } from '../../model/helpers.js';
import { BROADER } from '../../model/rdf/relations.js';
import { isLiveConcept, isSchemeItem, type Outline } from '../../model/resource.js';
import type { Connection } from '../../store/db/connection.js';
import { referrersOf, registeredUses, type Use } from '../../store/graph/in-use.js';
import { linkKeysFrom, reachableLinks } from '../../store/graph/links.js';
import { memberIds } from '../../store/graph/lookups.js';
import { FORMER, membershipsOf, placeables } from '../../store/graph/memberships.js';
import type { Database } from '../database.js';

export const MAX_NAMED = 100;

/** The concept and its descendants, sparing those with a parent outside, and all below these. */
async function subtreeOf(connection: Connection, root: number): Promise<number[]> {
  const down = await reachableLinks(connection, [root], { relation: BROADER, inverted: true });
  const reached = unique([root, ...down.map(({ source }) => source)]);
  const upward = await linkKeysFrom(connection, reached, [BROADER]);
  const rows = await placeables(connection, unique([...reached, ...upward.map(({ target }) => target)]));
  const live = new Set(rows.filter(isLiveConcept).map(({ id }) => id));
  const inside = new Set(reached.filter((id) => live.has(id)));
  const links = upward.filter(({ source, target }) => source !== root && live.has(target));
  const children = groupBy(links, ({ target }) => target);
  const spared = new Set(links.filter(({ target }) => !inside.has(target)).map(({ source }) => source));
  for (const concept of spared) for (const { source } of children.get(concept) ?? []) spared.add(source);
  return [...inside].filter((concept) => !spared.has(concept));
}

/** The members that are in no other scheme, and then the scheme. */
async function contentsOf(connection: Connection, scheme: number): Promise<number[]> {
  const members = await memberIds(connection, scheme, ['concept', 'collection']);
  const elsewhere = (await membershipsOf(connection, members)).filter(
    (row) => row.scheme !== scheme && row.state !== FORMER,
  );
  const shared = new Set(elsewhere.map(({ resource }) => resource));
  return [...members.filter((id) => !shared.has(id)), scheme];
}

/** What goes when a resource is deleted with all below it. */
export async function goingWith(connection: Connection, { id, kind }: Outline): Promise<number[]> {
  if (kind === 'scheme') return contentsOf(connection, id);
  return kind === 'concept' ? subtreeOf(connection, id) : [id];
}

/** The one test of "in use". Resources that go together, or are `ignored`, do not keep each other in use. */
export async function usesOf(
  connection: Connection,
  actor: Actor,
  items: number[],
  ignored: number[] = [],
): Promise<Use[]> {
  if (items.length === 0) return [];
  return [
    ...(await registeredUses(connection, items, MAX_NAMED)),
    ...(await referrersOf(connection, items, ignored, visibilityOf(actor), MAX_NAMED)),
  ];
}

export async function isSubtreeInUse({ reader }: Database, actor: Actor, root: Outline): Promise<boolean> {
  const going = (await goingWith(reader, root)).filter((id) => id !== root.id || isSchemeItem(root.kind));
  return (await usesOf(reader, actor, going)).length > 0;
}
