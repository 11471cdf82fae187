import { type RawBuilder, sql } from 'kysely';
import type { Kind, Outline, Resource } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import { among, likeText, oneOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { TOP } from './memberships.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline, toResource } from './resources.js';

// Small look-ups by something other than a resource's id.

export interface Handle {
  id: number;
  uri: string;
  uuid: string | null;
  kind: Kind;
  project: number;
}

/** Whatever has one of these as its URI or uuid, also what is deleted or only referred to. Oldest project first. */
export function handlesOf(connection: Connection, projects: readonly number[], names: string[]): Promise<Handle[]> {
  const columns = sql`select id, uri, uuid, kind, project from resource`;
  const inProjects = among(connection, '+project', projects);
  return rowsOf(
    connection,
    sql<Handle>`${columns} where ${among(connection, 'uri', names)} and ${inProjects}
      union ${columns} where uuid is not null and ${among(connection, 'uuid', names)} and ${inProjects} order by project, id`,
  );
}

/** The URIs of the described people, and the like, who go by this name. */
export async function namedOthers(
  connection: Connection,
  projects: readonly number[],
  name: string,
): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{ uri: string }>`select uri from resource where ${among(connection, 'project', projects)} and kind = 'other'
      and labels ${likeText(`,${JSON.stringify(name)}]`)} limit 20`,
  );
  return rows.map(({ uri }) => uri);
}

/** Must match the indexes `resource_number` and `membership_number`. */
function isNumber(column: string): RawBuilder<boolean> {
  return sql.raw<boolean>(`ltrim(${column}, '0123456789') = '' and ${column} >= '1'`);
}

async function highest(connection: Connection, column: string, rows: RawBuilder<unknown>): Promise<bigint> {
  const name = sql.raw(column);
  const [row] = await rowsOf(
    connection,
    sql<{
      number: string;
    }>`select ${name} as number from ${rows} and ${isNumber(column)} order by length(${name}) desc, ${name} desc limit 1`,
  );
  return BigInt(row?.number ?? 0);
}

/** Deleted resources count, so a number is never given twice. */
export function highestNotation(connection: Connection, project: number): Promise<bigint> {
  return highest(connection, 'notation', sql`resource where project = ${project}`);
}

export function highestLocalId(connection: Connection, scheme: number): Promise<bigint> {
  return highest(connection, 'local_id', sql`membership where scheme = ${scheme}`);
}

/** The live resources of the project that have this DSP name. */
export async function bearersOfName(connection: Connection, project: number, name: string): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{
      uri: string;
    }>`select uri from resource where +project = ${project} and name = ${name} and status <> 'deleted'`,
  );
  return rows.map(({ uri }) => uri);
}

export interface Member extends Outline {
  scheme: number;
  localId: string;
}

function members(connection: Connection, rest: RawBuilder<unknown>): Promise<Member[]> {
  return rowsOf(
    connection,
    sql<OutlineRow & { scheme: number; local_id: string }>`
      select ${OUTLINE_COLUMNS}, m.scheme, m.local_id from membership m cross join resource r where r.id = m.resource and ${rest}`,
  ).then((rows) => rows.map((row) => Object.assign(toOutline(row), { scheme: row.scheme, localId: row.local_id })));
}

/** In their stored order. */
export function topsOfSchemes(
  connection: Connection,
  schemes: readonly number[],
  kinds: readonly Kind[],
): Promise<Member[]> {
  return members(
    connection,
    sql`${among(connection, 'm.scheme', schemes)} and ${oneOf('m.kind', kinds)} and m.state = ${sql.lit(TOP)} order by m.position`,
  );
}

export function membersById(connection: Connection, scheme: number, ids: readonly number[]): Promise<Member[]> {
  return members(connection, sql`${among(connection, 'm.resource', ids)} and +m.scheme = ${scheme} and m.state > 0`);
}

export function membersByLocalId(
  connection: Connection,
  scheme: number,
  localIds: readonly string[],
): Promise<Member[]> {
  return members(
    connection,
    sql`m.scheme = ${scheme} and ${among(connection, 'm.local_id', localIds)} and +m.state > 0`,
  );
}

export async function resourceByLocalId(
  connection: Connection,
  scheme: number,
  localId: string,
): Promise<Resource | undefined> {
  const [row] = await rowsOf(
    connection,
    sql<Tables['resource']>`select r.* from membership m cross join resource r
      where m.scheme = ${scheme} and m.local_id = ${localId} and m.state > 0 and r.id = m.resource`,
  );
  return row && toResource(row);
}

export async function memberIds(connection: Connection, scheme: number, kinds: readonly Kind[]): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{
      resource: number;
    }>`select resource from membership where scheme = ${scheme} and ${oneOf('kind', kinds)} and state > 0 order by resource`,
  );
  return rows.map(({ resource }) => resource);
}

/** Those of the resources whose document has the property. */
export async function havingProperty(
  connection: Connection,
  ids: readonly number[],
  property: string,
): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{
      id: number;
    }>`select id from resource where ${among(connection, 'id', ids)} and document ${likeText(`"${property}":`)}`,
  );
  return rows.map(({ id }) => id);
}
