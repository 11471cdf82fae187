// Reads the positions in a list of siblings, so that a resource can be given one among them.

import { type RawBuilder, sql } from 'kysely';
import type { Kind } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import { countOf, rowsOf } from '../db/sql.js';
import { isTop } from './memberships.js';

/** An ordered list: what links to a parent or collection, or the top level of a scheme. */
export type Siblings = { relation: string; target: number } | { scheme: number; kind: Kind };

/** `without` is the one being placed, which must not count as its own neighbour. */
function rowsIn(siblings: Siblings, without: number): RawBuilder<unknown> {
  return 'relation' in siblings
    ? sql`link where target = ${siblings.target} and relation = ${siblings.relation} and source <> ${without}`
    : sql`membership m where m.scheme = ${siblings.scheme} and ${isTop(siblings.kind)} and m.resource <> ${without}`;
}

async function positions(connection: Connection, from: RawBuilder<unknown>): Promise<string[]> {
  const rows = await rowsOf(connection, sql<{ position: string }>`select position from ${from}`);
  return rows.map(({ position }) => position);
}

export async function lastPosition(
  connection: Connection,
  siblings: Siblings,
  without: number,
): Promise<string | null> {
  const [last] = await positions(connection, sql`${rowsIn(siblings, without)} order by position desc limit 1`);
  return last ?? null;
}

/** The positions on both sides of the gap before `index`; undefined past the end. */
export async function gapAt(
  connection: Connection,
  siblings: Siblings,
  without: number,
  index: number,
): Promise<[string | null, string | null] | undefined> {
  const [first, second] = await positions(
    connection,
    sql`${rowsIn(siblings, without)} order by position limit 2 offset ${Math.max(index - 1, 0)}`,
  );
  if (index === 0) return [null, first ?? null];
  return first === undefined ? undefined : [first, second ?? null];
}

/** The first two positions at or after this one. */
export function positionsFrom(
  connection: Connection,
  siblings: Siblings,
  without: number,
  position: string,
): Promise<string[]> {
  return positions(connection, sql`${rowsIn(siblings, without)} and position >= ${position} order by position limit 2`);
}

export function countSiblings(connection: Connection, siblings: Siblings, without: number): Promise<number> {
  return countOf(connection, rowsIn(siblings, without));
}
