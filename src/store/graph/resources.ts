// Reads and writes the rows of resources, whole or as outlines.

import { type RawBuilder, sql } from 'kysely';
import type { ProjectContext } from '../../model/project.js';
import { identifierOf, type Kind, nodeNameOf, type Outline, type Resource } from '../../model/resource.js';
import { PUBLIC_SCOPE } from '../../model/scope.js';
import type { Status } from '../../model/status.js';
import { notationKey } from '../../model/text/collation.js';
import type { Label } from '../../model/text/language.js';
import type { Condition, Connection } from '../db/connection.js';
import { runDeferred } from '../db/deferred.js';
import type { Reader } from '../db/reader.js';
import { projectInScope } from '../db/reader.js';
import { allOf, among, insertRows, oneOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { packDocument, unpackDocument } from './documents.js';
import { IS_PRESENT_OR_DELETED, isInScheme } from './memberships.js';
import { addMentions, replaceMentions } from './mentions.js';
import type { ContextRow } from './project-context.js';
import { contextColumns, toContext } from './project-context.js';
import { traitColumns } from './traits.js';

type ResourceRow = Tables['resource'];
export type OutlineRow = Pick<ResourceRow, 'id' | 'uri' | 'kind' | 'status' | 'labels' | 'notation'>;

/** Of `resource` under the alias `r`. */
export const OUTLINE_COLUMNS: RawBuilder<unknown> = sql`r.id, r.uri, r.kind, r.status, r.labels, r.notation`;

export function toOutline({ id, uri, kind, status, labels, notation }: OutlineRow): Outline {
  return { id, uri, kind, status, labels: JSON.parse(labels), notation };
}

export function toResource(row: ResourceRow): Resource {
  const labels: Label[] = JSON.parse(row.labels);
  return {
    id: row.id,
    uri: row.uri,
    kind: row.kind,
    status: row.status,
    labels,
    notation: row.notation,
    project: row.project,
    uuid: row.uuid,
    labelKey: row.label_key,
    revision: row.revision,
    owner: row.owner,
    changedAt: row.changed_at,
    stamps: {
      createdAt: row.created_at,
      createdBy: row.created_by,
      modifiedAt: row.modified_at,
      modifiedBy: row.modified_by,
      acceptedAt: row.accepted_at,
      acceptedBy: row.accepted_by,
      deletedAt: row.deleted_at,
      deletedBy: row.deleted_by,
    },
    tombstone: row.tombstone === null ? null : JSON.parse(row.tombstone),
    properties: unpackDocument(row.document, labels),
  };
}

function toRow(resource: Resource): ResourceRow {
  const { stamps, notation } = resource;
  const { traits, types } = traitColumns(resource.kind, resource.properties);
  return {
    id: resource.id,
    project: resource.project,
    uri: resource.uri,
    uuid: resource.uuid,
    kind: resource.kind,
    status: resource.status,
    revision: resource.revision,
    changed_at: resource.changedAt,
    notation,
    notation_key: notation === null ? null : notationKey(notation, 'natural'),
    identifier: identifierOf(resource.properties),
    name: nodeNameOf(resource.properties),
    label_key: resource.labelKey,
    labels: JSON.stringify(resource.labels),
    owner: resource.owner,
    created_at: stamps.createdAt,
    created_by: stamps.createdBy,
    modified_at: stamps.modifiedAt,
    modified_by: stamps.modifiedBy,
    accepted_at: stamps.acceptedAt,
    accepted_by: stamps.acceptedBy,
    deleted_at: stamps.deletedAt,
    deleted_by: stamps.deletedBy,
    tombstone: resource.tombstone && JSON.stringify(resource.tombstone),
    document: packDocument(resource),
    traits,
    types,
  };
}

export function allocateIds({ db, dialect }: Connection, count: number): Promise<number[]> {
  return count === 0 ? Promise.resolve([]) : dialect.allocateIds(db, count);
}

export async function insertResources(tx: Connection, resources: Resource[]): Promise<void> {
  await insertRows(tx, 'resource', resources.map(toRow));
  await addMentions(tx, resources);
}

export async function updateResource(tx: Connection, resource: Resource): Promise<void> {
  const { id, project: _project, uri: _uri, ...columns } = toRow(resource);
  await runDeferred(tx.db, tx.db.updateTable('resource').set(columns).where('id', '=', id).compile());
  await replaceMentions(tx, resource);
}

async function select(connection: Connection, condition: Condition): Promise<Resource[]> {
  return (await rowsOf(connection, sql<ResourceRow>`select * from resource where ${condition}`)).map(toResource);
}

export function resourcesById(connection: Connection, ids: number[]): Promise<Resource[]> {
  return select(connection, sql<boolean>`${among(connection, 'id', ids)} order by id`);
}

export function resourcesByUri(connection: Connection, project: number, uris: string[]): Promise<Resource[]> {
  return select(connection, sql<boolean>`${among(connection, 'uri', uris)} and +project = ${project}`);
}

/** Whatever has one of these as its URI or uuid. Oldest project first. */
export async function resourcesWithName(
  connection: Connection,
  projects: readonly number[],
  names: string[],
): Promise<Resource[]> {
  const inProjects = among(connection, '+project', projects);
  const hasUri = among(connection, 'uri', names);
  const rows = await rowsOf(
    connection,
    sql<ResourceRow>`select * from resource where ${hasUri} and ${inProjects}
      union all select * from resource where uuid is not null and ${among(connection, 'uuid', names)} and ${inProjects}`,
  );
  return rows.map(toResource).sort((a, b) => a.project - b.project || a.id - b.id);
}

/** The resources with these URIs in the project itself and in the public projects of its institution. */
export function sharedResources(connection: Connection, project: number, uris: string[]): Promise<Resource[]> {
  return select(
    connection,
    sql<boolean>`${among(connection, 'uri', uris)} and +project in (
      select p.id from project own cross join project p
      where own.id = ${project} and p.institution = own.institution and (${projectInScope(PUBLIC_SCOPE)} or p.id = own.id))`,
  );
}

export function resourcesAfter(
  connection: Connection,
  project: number,
  after: number,
  limit: number,
): Promise<Resource[]> {
  return select(connection, sql<boolean>`project = ${project} and id > ${after} order by id limit ${limit}`);
}

export interface Located<T> {
  resource: T;
  project: ProjectContext;
}

/** What visible projects say about these URIs, oldest project first. */
export async function outlinesElsewhere(reader: Reader, uris: string[]): Promise<Located<Outline>[]> {
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & ContextRow>`
    select ${OUTLINE_COLUMNS}, ${contextColumns(reader.scope)} from resource r cross join project p
    where ${among(reader, 'r.uri', uris)} and p.id = r.project and r.kind <> 'external' and r.status <> 'deleted'
      and ${projectInScope(reader.scope)} order by p.id`,
  );
  return rows.map((row) => ({ resource: toOutline(row), project: toContext(row) }));
}

export async function outlinesById(connection: Connection, ids: number[]): Promise<Outline[]> {
  const rows = await rowsOf(
    connection,
    sql<OutlineRow>`select ${OUTLINE_COLUMNS} from resource r where ${among(connection, 'r.id', ids)} order by r.id`,
  );
  return rows.map(toOutline);
}

export interface ResourceListing {
  project: number;
  kind: Kind;
  statuses: readonly Status[];
  scheme?: number;
  after: number;
  limit: number;
}

/** A page of resources, in the order in which they were added. */
export async function listOutlines(reader: Reader, listing: ResourceListing): Promise<Outline[]> {
  if (listing.statuses.length === 0) return [];
  const inScheme = listing.scheme === undefined ? undefined : isInScheme('r', listing.scheme, IS_PRESENT_OR_DELETED);
  // One short walk through the index per status.
  const walks = listing.statuses.map(
    (status, index) => sql`select * from (
    select r.id from resource r where r.project = ${listing.project} and r.id > ${listing.after}
      and ${allOf([oneOf('r.kind', [listing.kind]), oneOf('r.status', [status]), inScheme])}
    order by r.id limit ${listing.limit}) ${sql.raw(`walk${index}`)}`,
  );
  const rows = await rowsOf(
    reader,
    sql<{ id: number }>`${sql.join(walks, sql` union all `)} order by id limit ${listing.limit}`,
  );
  return outlinesById(
    reader,
    rows.map(({ id }) => id),
  );
}
