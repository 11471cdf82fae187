// Stores the result of scheme placement: gives new members their id in the scheme, and new tops their position.

import { required } from '../../../model/errors.js';
import { batches, groupBy } from '../../../model/iterables.js';
import { tailOf } from '../../../model/rdf/uri.js';
import type { Kind } from '../../../model/resource.js';
import { compareText } from '../../../model/text/compare.js';
import type { Connection } from '../../../store/db/connection.js';
import { type Membership, type Placeable, saveMemberships, TOP } from '../../../store/graph/memberships.js';
import { lastPosition } from '../../../store/graph/positions.js';
import { takenLocalIds } from '../../../store/graph/taken-names.js';
import { positionNear, positionsAfter } from './positions.js';

/** A resource's new standing in one scheme. */
export interface MembershipChange {
  resource: Placeable;
  scheme: number;
  state: number;
  /** The scheme's number among the resource's homes, or 0. */
  home: number;
  before: Membership | undefined;
  /** Where the data lists it among top concepts. */
  listedAt: string | null;
}

const ROWS_PER_QUERY = 10_000;
/** Sorts after every position. */
const UNLISTED = '~';

/** Where an id in a scheme may come from, best first. All resources try one source before any tries the next. */
const ID_SOURCES: ((resource: Placeable) => string | null)[] = [
  ({ identifier }) => identifier,
  ({ uri }) => tailOf(uri) || null,
  ({ uri }) => uri,
  ({ uri, id }) => `${uri}~${id}`,
];

/** Records in `ids` the candidate of each resource, unless the store or an earlier resource has taken it. */
async function assignFreeIds(
  tx: Connection,
  scheme: number,
  candidates: { resource: number; id: string | null }[],
  { ids, taken }: { ids: Map<number, string>; taken: Set<string> },
): Promise<void> {
  const wanted = candidates.map(({ id }) => id).filter((id) => id !== null);
  if (wanted.length > 0) for (const id of await takenLocalIds(tx, scheme, wanted)) taken.add(id);
  for (const { resource, id } of candidates) {
    if (!id || taken.has(id)) continue;
    taken.add(id);
    ids.set(resource, id);
  }
}

async function localIds(tx: Connection, scheme: number, newcomers: Placeable[]): Promise<Map<number, string>> {
  const ids = new Map<number, string>();
  const taken = new Set<string>();
  for (const source of ID_SOURCES) {
    const waiting = newcomers.filter(({ id }) => !ids.has(id));
    for (const batch of batches(waiting, ROWS_PER_QUERY)) {
      const candidates = batch.map((resource) => ({ resource: resource.id, id: source(resource) }));
      await assignFreeIds(tx, scheme, candidates, { ids, taken });
    }
  }
  return ids;
}

function byListing(a: MembershipChange, b: MembershipChange): number {
  return compareText(a.listedAt ?? UNLISTED, b.listedAt ?? UNLISTED) || a.resource.id - b.resource.id;
}

function becomesTop({ state, before }: MembershipChange): boolean {
  return state === TOP && before?.state !== TOP;
}

async function storeInScheme(tx: Connection, kind: Kind, scheme: number, changes: MembershipChange[]): Promise<void> {
  const newcomers = changes.filter(({ before }) => !before).map(({ resource }) => resource);
  const ids = await localIds(tx, scheme, newcomers);
  const rowOf = (
    { resource, state, home, before }: MembershipChange,
    position = before?.position ?? null,
  ): Membership => ({
    resource: resource.id,
    scheme,
    kind,
    state,
    home,
    position,
    local_id: before?.local_id ?? required(ids.get(resource.id), 'local id'),
  });
  const keepingPosition = changes.filter((change) => !becomesTop(change));
  for (const batch of batches(keepingPosition, ROWS_PER_QUERY)) {
    const rows = batch.map((change) => rowOf(change));
    await saveMemberships(tx, rows);
  }

  // What was a top before returns to its old position, and the others go to the end.
  const toAppend: MembershipChange[] = [];
  for (const change of changes.filter(becomesTop)) {
    const earlier = change.before?.position;
    if (earlier) {
      const position = await positionNear(tx, { scheme, kind }, change.resource.id, earlier);
      await saveMemberships(tx, [rowOf(change, position)]);
    } else toAppend.push(change);
  }
  if (toAppend.length === 0) return;
  const positions = positionsAfter(await lastPosition(tx, { scheme, kind }, 0), toAppend.length);
  const rows = toAppend.sort(byListing).map((change, index) => rowOf(change, positions[index]));
  await saveMemberships(tx, rows);
}

export async function storeMemberships(tx: Connection, kind: Kind, changes: MembershipChange[]): Promise<void> {
  for (const [scheme, inScheme] of groupBy(changes, (change) => change.scheme))
    await storeInScheme(tx, kind, scheme, inScheme);
}
