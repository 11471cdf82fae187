// Reads and writes schemes with their settings, and tells which schemes a resource is in.

import { type RawBuilder, sql } from 'kysely';
import type { ProjectContext } from '../../model/project.js';
import type { Outline } from '../../model/resource.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import type { Condition, Connection } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { projectInScope } from '../db/reader.js';
import { ALWAYS, allOf, among, rowsOf } from '../db/sql.js';
import { BELOW, IS_PRESENT, IS_TOP_CONCEPT, TOP } from './memberships.js';
import type { ContextRow } from './project-context.js';
import { contextColumns, toContext } from './project-context.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from './resources.js';

export interface Scheme extends Outline {
  project: ProjectContext;
  settings: SchemeSettings;
}

export interface SchemeFilter {
  project?: number;
  code?: string;
  uri?: string;
}

/** Deleted schemes are left out. */
export async function findSchemes(reader: Reader, filter: SchemeFilter): Promise<Scheme[]> {
  const conditions = allOf([
    filter.project === undefined ? undefined : sql<boolean>`s.project = ${filter.project}`,
    filter.code === undefined ? undefined : sql<boolean>`s.code = ${filter.code}`,
    filter.uri === undefined ? undefined : sql<boolean>`r.uri = ${filter.uri}`,
    projectInScope(reader.scope),
  ]);
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & ContextRow & { settings: string }>`
    select ${OUTLINE_COLUMNS}, ${contextColumns(reader.scope)}, s.settings from scheme s cross join resource r cross join project p
    where r.id = s.resource and p.id = s.project and r.kind = 'scheme' and r.status <> 'deleted' and ${conditions} order by p.id, r.id`,
  );
  return rows.map((row) =>
    Object.assign(toOutline(row), { project: toContext(row), settings: JSON.parse(row.settings) }),
  );
}

export async function settingsOf({ db }: Connection, scheme: number): Promise<SchemeSettings | undefined> {
  const row = await db.selectFrom('scheme').select('settings').where('resource', '=', scheme).executeTakeFirst();
  return row && JSON.parse(row.settings);
}

export async function saveScheme(
  { db }: Connection,
  project: number,
  resource: number,
  settings: SchemeSettings,
): Promise<void> {
  const columns = { code: settings.id, settings: JSON.stringify(settings) };
  await db
    .insertInto('scheme')
    .values({ resource, project, ...columns })
    .onConflict((clash) => clash.column('resource').doUpdateSet(columns))
    .execute();
}

/** A scheme as one of its members sees it. */
export interface SchemePlace {
  resource: number;
  scheme: number;
  uri: string;
  settings: SchemeSettings;
  localId: string;
  top: boolean;
}

export interface PlaceRow {
  scheme: number;
  scheme_uri: string;
  settings: string;
  local_id: string;
  state: number;
}

export function toPlace(resource: number, row: PlaceRow): SchemePlace {
  return {
    resource,
    scheme: row.scheme,
    uri: row.scheme_uri,
    settings: JSON.parse(row.settings),
    localId: row.local_id,
    top: row.state === TOP,
  };
}

/** Both `state` and `test` are about the membership `m`. */
async function selectPlaces(
  connection: Connection,
  ids: number[],
  state: RawBuilder<unknown>,
  test: Condition,
): Promise<SchemePlace[]> {
  const rows = await rowsOf(
    connection,
    sql<PlaceRow & { resource: number }>`
    select m.resource, m.scheme, r.uri as scheme_uri, s.settings, m.local_id, ${state} as state from membership m cross join scheme s cross join resource r
    where ${among(connection, 'm.resource', ids)} and ${test} and s.resource = m.scheme and r.id = m.scheme order by m.resource, m.scheme`,
  );
  return rows.map((row) => toPlace(row.resource, row));
}

const STORED_STATE = sql.raw('m.state');
const SKOS_STATE = sql`case when ${IS_TOP_CONCEPT} then ${sql.lit(TOP)} else ${sql.lit(BELOW)} end`;

export function placesOf(connection: Connection, ids: number[]): Promise<SchemePlace[]> {
  return selectPlaces(connection, ids, STORED_STATE, IS_PRESENT);
}

/** Here `top` is set only for a top concept in the sense of SKOS. */
export function skosPlacesOf(connection: Connection, ids: number[]): Promise<SchemePlace[]> {
  return selectPlaces(connection, ids, SKOS_STATE, IS_PRESENT);
}

/** Every scheme that these resources are in, or have ever been in. */
export function everyPlaceOf(connection: Connection, ids: number[]): Promise<SchemePlace[]> {
  return selectPlaces(connection, ids, STORED_STATE, ALWAYS);
}

/** The ids of the project's schemes, deleted ones too. */
export async function everySchemeOf({ db }: Connection, project: number): Promise<number[]> {
  return (await db.selectFrom('scheme').select('resource').where('project', '=', project).execute()).map(
    ({ resource }) => resource,
  );
}
