import { type RawBuilder, sql } from 'kysely';
import { IN_SCHEME, type Side } from '../../model/rdf/relations.js';
import type { Outline } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import { countOf, type Page, rowsOf } from '../db/sql.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from './resources.js';

export interface Neighbour extends Outline, Side {}

// A scheme's members are listed by its tree and index, not as its neighbours.
const NOT_MEMBERS = sql.raw(`l.relation <> '${IN_SCHEME}'`);

/** All live neighbours, in the order of `neighboursOn`, or undefined if there are more than `most` either way. */
export async function fewNeighbours(
  connection: Connection,
  id: number,
  most: number,
): Promise<Neighbour[] | undefined> {
  const rows = await rowsOf(
    connection,
    sql<OutlineRow & { relation: string; inverted: number }>`
    select ${OUTLINE_COLUMNS}, n.relation, n.inverted from (
      select * from (select l.relation, 0 as inverted, l.ordinal, '' as position, l.target as id from link l where l.source = ${id} limit ${most + 1}) outgoing
      union all
      select * from (select l.relation, 1, 0, coalesce(l.position, ''), l.source from link l where l.target = ${id} and ${NOT_MEMBERS} limit ${most + 1}) incoming
    ) n cross join resource r where r.id = n.id order by n.inverted, n.ordinal, n.position, n.id`,
  );
  if (rows.length > most) return undefined;
  // With a spread in place of `assign`, V8 leaves garbage that outlives the request.
  return rows
    .filter(({ status }) => status !== 'deleted')
    .map((row) => Object.assign(toOutline(row), { relation: row.relation, inverted: row.inverted === 1 }));
}

export async function usedSides(connection: Connection, id: number): Promise<Side[]> {
  const rows = await rowsOf(
    connection,
    sql<{ relation: string; inverted: number }>`
    select distinct l.relation, 0 as inverted from link l where l.source = ${id}
    union all select distinct l.relation, 1 from link l where l.target = ${id} and ${NOT_MEMBERS} order by 2, 1`,
  );
  return rows.map(({ relation, inverted }) => ({ relation, inverted: inverted === 1 }));
}

function liveEnds(id: number, sides: Side[]): RawBuilder<unknown> {
  const ends = sides.map(({ relation, inverted }) =>
    inverted
      ? sql`select 1 as inverted, 0 as ordinal, coalesce(position, '') as position, source as id from link where target = ${id} and relation = ${relation}`
      : sql`select 0 as inverted, ordinal, '' as position, target as id from link where source = ${id} and relation = ${relation}`,
  );
  return sql`(
    select n.id, min(n.inverted) as inverted, max(n.ordinal) as ordinal, max(n.position) as position
    from (${sql.join(ends, sql` union all `)}) n cross join resource r where r.id = n.id and r.status <> 'deleted' group by n.id) ends`;
}

export async function neighboursOn(connection: Connection, id: number, sides: Side[], page: Page): Promise<Outline[]> {
  const rows = await rowsOf(
    connection,
    sql<OutlineRow>`
    select ${OUTLINE_COLUMNS}
    from (select * from ${liveEnds(id, sides)} order by inverted, ordinal, position, id limit ${page.limit} offset ${page.offset}) page
    cross join resource r where r.id = page.id order by page.inverted, page.ordinal, page.position, page.id`,
  );
  return rows.map(toOutline);
}

export function countNeighbours(connection: Connection, id: number, sides: Side[]): Promise<number> {
  return countOf(connection, liveEnds(id, sides));
}
