import { sql } from 'kysely';
import type { Action } from '../../model/editing/change.js';
import type { Kind } from '../../model/resource.js';
import type { Status } from '../../model/status.js';
import type { Label } from '../../model/text/language.js';
import type { Connection } from '../db/connection.js';
import { insertRows, rowsOf } from '../db/sql.js';
import type { Entry } from '../records/history.js';
import { FORMER, type Membership, TOP } from './memberships.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from './resources.js';

// Queries for work that goes through a whole project, or through all of a large change.

/** A resource without its labels and statements. */
export interface Stub {
  id: number;
  uri: string;
  kind: Kind;
  status: Status;
  /** 1 for a tombstone. */
  buried: number;
}

export function stubsOf(connection: Connection, project: number): Promise<Stub[]> {
  return rowsOf(
    connection,
    sql<Stub>`select id, uri, kind, status, case when tombstone is null then 0 else 1 end as buried
    from resource where project = ${project} order by id`,
  );
}

/** Which resource is in which scheme. One with the status `deleted` counts for those that it was in. */
export function placesIn(connection: Connection, project: number): Promise<{ resource: number; scheme: number }[]> {
  return rowsOf(
    connection,
    sql<{ resource: number; scheme: number }>`
    select m.resource, m.scheme from resource r cross join membership m
    where r.project = ${project} and r.tombstone is null and m.resource = r.id and (m.state > 0 or r.status = 'deleted')`,
  );
}

export interface Member extends Pick<Stub, 'uri' | 'status'> {
  localId: string;
  notation: string | null;
  /** They are parsed on demand, because those of a whole scheme take much room. */
  labels(): Label[];
}

/** Former members too. */
export async function membersOf(connection: Connection, scheme: number): Promise<Member[]> {
  const rows = await rowsOf(
    connection,
    sql<OutlineRow & { local_id: string }>`
    select ${OUTLINE_COLUMNS}, m.local_id from membership m cross join resource r
    where m.scheme = ${scheme} and r.id = m.resource order by r.id`,
  );
  return rows.map((row) => ({
    uri: row.uri,
    status: row.status,
    localId: row.local_id,
    notation: row.notation,
    labels: () => toOutline(row).labels,
  }));
}

/** Takes a resource out of its schemes, or all resources out of a scheme. Their ids there stay taken. */
export async function endMemberships(tx: Connection, of: 'resource' | 'scheme', id: number): Promise<void> {
  await rowsOf(tx, sql`update membership set state = ${FORMER}, home = 0 where ${sql.raw(of)} = ${id}`);
}

export function addEntries(tx: Connection, change: number, entries: Entry[]): Promise<void> {
  return insertRows(
    tx,
    'change_entry',
    entries.map((entry) => ({ change, ...entry, delta: JSON.stringify(entry.delta) })),
  );
}

export async function entriesAfter(
  connection: Connection,
  change: number,
  after: number,
  limit: number,
): Promise<Entry[]> {
  const rows = await rowsOf(
    connection,
    sql<{ resource: number; action: Action; revision: number; delta: string }>`
    select resource, action, revision, delta from change_entry
    where change = ${change} and resource > ${after} order by resource limit ${limit}`,
  );
  return rows.map((row) => ({ ...row, delta: JSON.parse(row.delta) }));
}

export function topsOf(connection: Connection, scheme: number): Promise<Membership[]> {
  return rowsOf(
    connection,
    sql<Membership>`select * from membership where scheme = ${scheme} and kind = 'concept' and state = ${TOP}`,
  );
}
