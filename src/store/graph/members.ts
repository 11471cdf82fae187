// Reads the concepts and collections of a scheme: those at its top, and any of them by its id there.

import type { RawBuilder } from 'kysely';
import { sql } from 'kysely';
import type { Kind, Outline, Resource } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { among, oneOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import type { Membership } from './memberships.js';
import { IS_PRESENT, IS_TOP_CONCEPT, isTop } from './memberships.js';
import type { OutlineRow } from './resources.js';
import { OUTLINE_COLUMNS, toOutline, toResource } from './resources.js';

export interface SchemeMember extends Outline {
  scheme: number;
  localId: string;
}

/** `conditionAndOrder` ends the query, and may refer to the membership `m` and the resource `r`. */
async function selectMembers(reader: Reader, conditionAndOrder: RawBuilder<unknown>): Promise<SchemeMember[]> {
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & { scheme: number; local_id: string }>`
      select ${OUTLINE_COLUMNS}, m.scheme, m.local_id from membership m cross join resource r where r.id = m.resource and ${conditionAndOrder}`,
  );
  return rows.map((row) => Object.assign(toOutline(row), { scheme: row.scheme, localId: row.local_id }));
}

function topsIn(connection: Connection, schemes: readonly number[], kinds: readonly Kind[]): RawBuilder<unknown> {
  return sql`${among(connection, 'm.scheme', schemes)} and ${isTop(...kinds)} order by m.position`;
}

/** The tops of these schemes in their stored order, with their labels. */
export function topMembers(
  reader: Reader,
  schemes: readonly number[],
  kinds: readonly Kind[],
): Promise<SchemeMember[]> {
  return selectMembers(reader, topsIn(reader, schemes, kinds));
}

/** Those of the tops that are top concepts in the sense of SKOS. */
export function topConceptMembers(reader: Reader, schemes: readonly number[]): Promise<SchemeMember[]> {
  return selectMembers(reader, sql`${among(reader, 'm.scheme', schemes)} and ${IS_TOP_CONCEPT} order by m.position`);
}

/** The tops of a scheme without their labels, which is much quicker for a long flat list. */
export function topMemberships(connection: Connection, scheme: number, kind: Kind): Promise<Membership[]> {
  return rowsOf(connection, sql<Membership>`select * from membership m where ${topsIn(connection, [scheme], [kind])}`);
}

export function membersById(reader: Reader, scheme: number, ids: readonly number[]): Promise<SchemeMember[]> {
  return selectMembers(reader, sql`${among(reader, 'm.resource', ids)} and +m.scheme = ${scheme} and ${IS_PRESENT}`);
}

export function membersByLocalId(reader: Reader, scheme: number, localIds: readonly string[]): Promise<SchemeMember[]> {
  return selectMembers(
    reader,
    sql`m.scheme = ${scheme} and ${among(reader, 'm.local_id', localIds)} and +${IS_PRESENT}`,
  );
}

export async function resourceByLocalId(
  reader: Reader,
  scheme: number,
  localId: string,
): Promise<Resource | undefined> {
  const [row] = await rowsOf(
    reader,
    sql<Tables['resource']>`select r.* from membership m cross join resource r
      where m.scheme = ${scheme} and m.local_id = ${localId} and ${IS_PRESENT} and r.id = m.resource`,
  );
  return row && toResource(row);
}

export async function memberIds(connection: Connection, scheme: number, kinds: readonly Kind[]): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{
      resource: number;
    }>`select resource from membership m where scheme = ${scheme} and ${oneOf('kind', kinds)} and ${IS_PRESENT} order by resource`,
  );
  return rows.map(({ resource }) => resource);
}

/** The id of the resource that has this id in the scheme, or had it as a former member. */
export async function memberWithLocalId(
  connection: Connection,
  scheme: number,
  localId: string,
): Promise<number | undefined> {
  const [row] = await rowsOf(
    connection,
    sql<{ resource: number }>`select resource from membership where scheme = ${scheme} and local_id = ${localId}`,
  );
  return row?.resource;
}
