// Reads and writes the rows that put a resource in a scheme, and gives other queries their conditions on them.

import { sql } from 'kysely';
import { TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import type { Kind } from '../../model/resource.js';
import type { Status } from '../../model/status.js';
import type { Condition, Connection } from '../db/connection.js';
import { among, insertRows, oneOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';

/** The states of a membership. A former member keeps its row, so that its id in the scheme is never given to another. */
export const FORMER = 0;
export const BELOW = 1;
export const TOP = 2;

/** `home` numbers the schemes that the resource falls back to when neither it nor an ancestor states one. It is 0 elsewhere. */
export type Membership = Tables['membership'];

/** That the membership `m` has not ended. */
export const IS_PRESENT: Condition = sql.raw<boolean>(`m.state > ${FORMER}`);

/**
 * That the membership `m` has not ended, or that its resource `r` is deleted and so counts for the schemes that it was
 * in.
 */
export const IS_PRESENT_OR_DELETED: Condition = sql<boolean>`(${IS_PRESENT} or r.status = 'deleted')`;

/** That the resource with this alias is in the scheme. */
export function isInScheme(alias: string, scheme: number, membership: Condition = IS_PRESENT): Condition {
  return sql<boolean>`exists (select 1 from membership m where m.resource = ${sql.raw(alias)}.id and m.scheme = ${scheme} and ${membership})`;
}

/** That the membership `m` puts a resource of one of these kinds at the top of its scheme's tree. */
export function isTop(...kinds: readonly Kind[]): Condition {
  return sql<boolean>`${oneOf('m.kind', kinds)} and m.state = ${sql.lit(TOP)}`;
}

/** Gives a row if a live concept is stated to be a top of the scheme of `m`. The order keeps PostgreSQL on an index. */
const ANY_STATED_TOP = `select 1 from link tl cross join resource tr
  where tl.target = m.scheme and tl.relation = '${TOP_CONCEPT_OF}' and tr.id = tl.source and tr.kind = 'concept'
    and tr.status <> 'deleted' order by tl.position limit 1`;
const OWN_STATED_TOP = `select 1 from link tl where tl.source = m.resource and tl.relation = '${TOP_CONCEPT_OF}' and tl.target = m.scheme`;

/**
 * That the membership `m` makes a top concept in the sense of SKOS. A scheme that states its top concepts has no others,
 * though its tree starts at every concept without a parent.
 */
export const IS_TOP_CONCEPT: Condition = sql.raw<boolean>(
  `(m.kind = 'concept' and m.state = ${TOP} and ((${OWN_STATED_TOP}) is not null or (${ANY_STATED_TOP}) is null))`,
);

export function membershipsOf(connection: Connection, ids: number[]): Promise<Membership[]> {
  return rowsOf(
    connection,
    sql<Membership>`select * from membership where ${among(connection, 'resource', ids)} order by resource, scheme`,
  );
}

export function saveMemberships(tx: Connection, rows: Membership[]): Promise<void> {
  return insertRows(
    tx,
    'membership',
    rows.map(({ resource, scheme, kind, state, home, local_id, position }) => ({
      resource,
      scheme,
      kind,
      state,
      home,
      local_id,
      position,
    })),
    'on conflict (resource, scheme) do update set kind = excluded.kind, state = excluded.state, home = excluded.home, position = excluded.position',
  );
}

/** What is needed of a resource to work out its schemes and its id in them. */
export interface Placeable {
  id: number;
  uri: string;
  kind: Kind;
  status: Status;
  identifier: string | null;
}

export function placeables(connection: Connection, ids: number[]): Promise<Placeable[]> {
  return rowsOf(
    connection,
    sql<Placeable>`select id, uri, kind, status, identifier from resource where ${among(connection, 'id', ids)} order by id`,
  );
}

/** Takes a resource out of its schemes, or all resources out of a scheme. Their ids there stay taken. */
export async function endMemberships(tx: Connection, of: 'resource' | 'scheme', id: number): Promise<void> {
  await rowsOf(tx, sql`update membership set state = ${FORMER} where ${sql.raw(of)} = ${id}`);
}
