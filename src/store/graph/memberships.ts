import { sql } from 'kysely';
import type { Kind } from '../../model/resource.js';
import type { Status } from '../../model/status.js';
import type { Connection } from '../db/connection.js';
import { among, insertRows, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';

/** A former member keeps its row, so that its id in the scheme is never given to another. */
export const FORMER = 0;
export const BELOW = 1;
export const TOP = 2;

export type Membership = Tables['membership'];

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

export async function takenLocalIds(connection: Connection, scheme: number, ids: string[]): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{
      local_id: string;
    }>`select local_id from membership where scheme = ${scheme} and ${among(connection, 'local_id', ids)}`,
  );
  return rows.map((row) => row.local_id);
}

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

export async function countMembers(connection: Connection, scheme: number): Promise<Map<Kind, number>> {
  const rows = await rowsOf(
    connection,
    sql<{ kind: Kind; total: number }>`
    select kind, count(*) as total from membership where scheme = ${scheme} and state > 0 group by kind`,
  );
  return new Map(rows.map(({ kind, total }) => [kind, total]));
}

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

export async function topConceptUris(connection: Connection, scheme: number): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{ uri: string }>`
    select r.uri from membership m cross join resource r
    where m.scheme = ${scheme} and m.kind = 'concept' and m.state = ${TOP} and r.id = m.resource order by m.position`,
  );
  return rows.map(({ uri }) => uri);
}
