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
  home: number;
  before: Membership | undefined;
  listedAt: string | null;
}

/** In order of preference; stated identifiers are all served before any is made up. */
const ID_SOURCES: ((resource: Placeable) => string | null)[] = [
  ({ identifier }) => identifier,
  ({ uri }) => tailOf(uri) || null,
  ({ uri }) => uri,
  ({ uri, id }) => `${uri}~${id}`,
];

async function localIds(tx: Connection, scheme: number, newcomers: Placeable[]): Promise<Map<number, string>> {
  const ids = new Map<number, string>();
  const taken = new Set<string>();
  for (const source of ID_SOURCES) {
    const waiting = newcomers.filter(({ id }) => !ids.has(id));
    for (const batch of batches(waiting, 10_000)) {
      const wishes = batch.map(source);
      const stated = wishes.filter((wish) => wish !== null);
      if (stated.length > 0) for (const id of await takenLocalIds(tx, scheme, stated)) taken.add(id);
      for (const [index, resource] of batch.entries()) {
        const wish = wishes[index];
        if (!wish || taken.has(wish)) continue;
        taken.add(wish);
        ids.set(resource.id, wish);
      }
    }
  }
  return ids;
}

function byListing(a: MembershipChange, b: MembershipChange): number {
  return compareText(a.listedAt ?? '~', b.listedAt ?? '~') || a.resource.id - b.resource.id;
}

/** Saves the rows, giving newcomers their id in the scheme and new tops their place in its order. */
export async function storeMemberships(tx: Connection, kind: Kind, placed: MembershipChange[]): Promise<void> {
  for (const [scheme, group] of groupBy(placed, (each) => each.scheme)) {
    const ids = await localIds(
      tx,
      scheme,
      group.filter(({ before }) => !before).map(({ resource }) => resource),
    );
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
    const rises = ({ state, before }: MembershipChange): boolean => state === TOP && before?.state !== TOP;
    for (const batch of batches(
      group.filter((each) => !rises(each)),
      10_000,
    ))
      await saveMemberships(
        tx,
        batch.map((each) => rowOf(each)),
      );

    const firstTimers: MembershipChange[] = [];
    for (const each of group.filter(rises)) {
      const earlier = each.before?.position;
      if (earlier)
        await saveMemberships(tx, [rowOf(each, await positionNear(tx, { scheme, kind }, each.resource.id, earlier))]);
      else firstTimers.push(each);
    }
    if (firstTimers.length === 0) continue;
    const positions = positionsAfter(await lastPosition(tx, { scheme, kind }, 0), firstTimers.length);
    await saveMemberships(
      tx,
      firstTimers.sort(byListing).map((each, index) => rowOf(each, positions[index])),
    );
  }
}
