// Reads a little about every resource of a project or scheme, for work that goes through all of them.

import { sql } from 'kysely';
import { IN_SCHEME, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import type { Kind } from '../../model/resource.js';
import type { Status } from '../../model/status.js';
import type { Label } from '../../model/text/language.js';
import type { Connection } from '../db/connection.js';
import { among, oneOf, rowsOf } from '../db/sql.js';
import type { Membership } from './memberships.js';
import { FORMER, IS_PRESENT, IS_PRESENT_OR_DELETED, isTop } from './memberships.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from './resources.js';

/** A resource without its labels and statements. */
export interface Stub {
  id: number;
  uri: string;
  kind: Kind;
  status: Status;
  /** 1 if it was deleted here and can be restored, else 0. */
  hasTombstone: number;
}

const STUBS = sql`select id, uri, kind, status, case when tombstone is null then 0 else 1 end as "hasTombstone" from resource`;

export function stubsOf(connection: Connection, project: number): Promise<Stub[]> {
  return rowsOf(connection, sql<Stub>`${STUBS} where project = ${project} order by id`);
}

export function stubsByUri(connection: Connection, project: number, uris: string[]): Promise<Stub[]> {
  return rowsOf(connection, sql<Stub>`${STUBS} where ${among(connection, 'uri', uris)} and +project = ${project}`);
}

/** All that is or once was in the scheme, by id. */
export async function everInScheme(connection: Connection, scheme: number): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{ resource: number }>`select resource from membership where scheme = ${scheme}`,
  );
  return rows.map(({ resource }) => resource);
}

/** The tops of these schemes that name none of them. */
export function topsNamingNoScheme(connection: Connection, schemes: number[]): Promise<Membership[]> {
  return rowsOf(
    connection,
    sql<Membership>`
    select * from membership m where ${among(connection, 'm.scheme', schemes)} and ${isTop('concept', 'collection')}
    and not exists (select 1 from link l where l.source = m.resource
      and ${oneOf('l.relation', [IN_SCHEME, TOP_CONCEPT_OF])} and ${among(connection, '+l.target', schemes)})`,
  );
}

/** The other schemes that members of this one are in. */
export async function schemesSharingMembers(connection: Connection, scheme: number): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{ scheme: number }>`
    select distinct other.scheme from membership m cross join membership other
    where m.scheme = ${scheme} and ${IS_PRESENT} and other.resource = m.resource
    and other.scheme <> m.scheme and other.state <> ${sql.lit(FORMER)}`,
  );
  return rows.map((row) => row.scheme);
}

/** Which resource is in which scheme. One with the status `deleted` counts for those that it was in. */
export function placesIn(connection: Connection, project: number): Promise<{ resource: number; scheme: number }[]> {
  return rowsOf(
    connection,
    sql<{ resource: number; scheme: number }>`
    select m.resource, m.scheme from resource r cross join membership m
    where r.project = ${project} and r.tombstone is null and m.resource = r.id and ${IS_PRESENT_OR_DELETED}`,
  );
}

export interface MemberStub extends Pick<Stub, 'uri' | 'status'> {
  localId: string;
  notation: string | null;
  /** They are parsed on demand, because those of a whole scheme take much room. */
  labels(): Label[];
}

/** All that is or once was in the scheme. */
export async function membersOf(connection: Connection, scheme: number): Promise<MemberStub[]> {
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

/** The relations of the project's links. */
export async function relationsIn(connection: Connection, project: number): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{ relation: string }>`
    select distinct l.relation from resource r cross join link l where r.project = ${project} and l.source = r.id`,
  );
  return rows.map(({ relation }) => relation);
}
