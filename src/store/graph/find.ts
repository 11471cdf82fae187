// Finds resources by what a request knows of them: a URI, a uuid, an id or a name.

import { sql } from 'kysely';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/iterables.js';
import type { Kind, Resource } from '../../model/resource.js';
import type { Condition, Connection } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { projectInScope } from '../db/reader.js';
import { among, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { fewNeighboursQuery, type NeighbourRow } from './link-ends.js';
import { IS_PRESENT } from './memberships.js';
import type { ContextRow } from './project-context.js';
import { projectName, toContext } from './project-context.js';
import { type Located, toResource } from './resources.js';
import { type PlaceRow, type SchemePlace, toPlace } from './schemes.js';
import type { Trait } from './traits.js';
import { goesBy, hasTrait } from './traits.js';

export type Address = { uri: string } | { uuid: string } | { id: number };

export interface Found extends Located<Resource> {
  places: SchemePlace[];
  /** Present if they were asked for, and the database could send them along. */
  neighbours?: NeighbourRow[];
}

type Row = Tables['resource'] & ContextRow & (PlaceRow | { scheme: null }) & { neighbours?: NeighbourRow[] | null };

function hasAddress(address: Address): Condition {
  if ('uri' in address) return sql<boolean>`r.uri = ${address.uri}`;
  if ('uuid' in address) return sql<boolean>`r.uuid = ${address.uuid}`;
  return sql<boolean>`r.id = ${address.id}`;
}

/** The resource with its schemes, in each visible project that describes it, oldest project first. */
export async function locate(reader: Reader, address: Address, mostNeighbours?: number): Promise<Found[]> {
  const { rowsAsColumn } = reader.dialect;
  const neighbours =
    mostNeighbours === undefined || !rowsAsColumn
      ? undefined
      : sql`, (select ${rowsAsColumn(fewNeighboursQuery(reader, sql`own.id`, mostNeighbours))} from (select r.id) own) as neighbours`;
  const rows = await rowsOf(
    reader,
    sql<Row>`
    select r.*, p.code, ${projectName(reader.scope)} as project_name, p.institution, p.default_language,
      m.scheme, m.local_id, m.state, s.settings, named.uri as scheme_uri ${neighbours ?? sql``}
    from resource r cross join project p
    left join membership m on m.resource = r.id and ${IS_PRESENT}
    left join scheme s on s.resource = m.scheme
    left join resource named on named.id = m.scheme
    where ${hasAddress(address)} and p.id = r.project and r.kind <> 'external' and ${projectInScope(reader.scope)}`,
  );
  rows.sort((a, b) => a.project - b.project || (a.scheme ?? 0) - (b.scheme ?? 0));
  return [...groupBy(rows, ({ id }) => id).values()].map((group) => {
    const places = group.flatMap((row) => (row.scheme === null ? [] : toPlace(row.id, row)));
    const first = required(group[0], 'row');
    return {
      resource: toResource(first),
      project: toContext(first),
      places,
      neighbours: neighbours && (first.neighbours ?? []),
    };
  });
}

/** What identifies a resource, without any of its content. */
export interface Handle {
  id: number;
  uri: string;
  uuid: string | null;
  kind: Kind;
  project: number;
}

/** Whatever has one of these as its URI or uuid, also what is deleted or only referred to. Oldest project first. */
export function handlesOf(reader: Reader, projects: readonly number[], names: string[]): Promise<Handle[]> {
  const columns = sql`select id, uri, uuid, kind, project from resource`;
  const inProjects = among(reader, '+project', projects);
  return rowsOf(
    reader,
    sql<Handle>`${columns} where ${among(reader, 'uri', names)} and ${inProjects}
      union ${columns} where uuid is not null and ${among(reader, 'uuid', names)} and ${inProjects} order by project, id`,
  );
}

const MAX_NAMESAKES = 20;

/** The URIs of the resources of the kind `other`, such as people, that have exactly this label. Oldest first. */
export async function namedOthers(reader: Reader, projects: readonly number[], name: string): Promise<string[]> {
  const rows = await rowsOf(
    reader,
    sql<{ uri: string }>`select r.uri from resource r where ${among(reader, 'r.project', projects)} and r.kind = 'other'
      and ${goesBy(reader, name, 'whole')} order by +r.id limit ${sql.lit(MAX_NAMESAKES)}`,
  );
  return rows.map(({ uri }) => uri);
}

/** Those of the resources that have the trait. */
export async function havingTrait(connection: Connection, ids: readonly number[], trait: Trait): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{ id: number }>`select r.id from resource r where ${among(connection, 'r.id', ids)} and ${hasTrait(trait)}`,
  );
  return rows.map(({ id }) => id);
}
