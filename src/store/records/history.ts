// Records and reads a project's changes. A change has an entry for each resource whose difference is kept.

import { sql } from 'kysely';
import type { User } from '../../model/access.js';
import type { Action, ChangeKind, Delta, Transition } from '../../model/editing/change.js';
import type { IdRun } from '../../model/id-runs.js';
import type { ImportReport } from '../../model/import/report.js';
import type { Project, ProjectContext } from '../../model/project.js';
import type { AllSettings } from '../../model/project-settings.js';
import type { Outline } from '../../model/resource.js';
import { storable } from '../../model/text/folding.js';
import type { Connection } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { projectInScope } from '../db/reader.js';
import { allOf, among, insertRows, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import type { ContextRow } from '../graph/project-context.js';
import { contextColumns, toContext } from '../graph/project-context.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from '../graph/resources.js';

export interface ChangeDetails {
  /** The resources that an import created without giving each an entry. Those of storage format 1 do not say. */
  newIds?: IdRun[];
  /** Whether an import was a vocabulary's first, a later edition of it, or work of the project's own. */
  origin?: 'first' | 'edition' | 'local';
  report?: ImportReport;
  /** For the kind `settings`: those of the project that changed. */
  settings?: Transition<Partial<AllSettings>>;
  notes?: Record<string, string[]>;
}

export interface NewChange {
  at: number;
  user: User;
  kind: ChangeKind;
  summary: string;
  undoes?: number;
  sourceHash?: string;
  details: ChangeDetails;
}

export interface Entry {
  resource: number;
  action: Action;
  revision: number;
  delta: Delta;
}

/** The time for a new change: later than the project's last, even if the clock is not. The project must be locked. */
export function nextChangeTime(project: Project): number {
  return Math.max(Date.now(), project.changedAt + 1);
}

export async function recordChange(
  tx: Connection,
  project: number,
  change: NewChange,
  entries: Entry[],
): Promise<number> {
  const { id } = await tx.db
    .insertInto('change')
    .values({
      project,
      at: change.at,
      account: change.user.id,
      author: change.user.name,
      kind: change.kind,
      summary: storable(change.summary),
      undoes: change.undoes ?? null,
      source_hash: change.sourceHash ?? null,
      details: JSON.stringify(change.details),
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  await addEntries(tx, id, entries);
  await tx.db.updateTable('project').set({ changed_at: change.at }).where('id', '=', project).execute();
  return id;
}

export interface Change {
  id: number;
  project: ProjectContext;
  at: number;
  account: number | null;
  author: string;
  kind: ChangeKind;
  summary: string;
  undoes: number | null;
  details: ChangeDetails;
  /** How many resources it has an entry for. */
  size: number;
}

export interface ChangeFilter {
  id?: number;
  project?: number;
  resource?: number;
  /** With `resource`: only the changes that took it past this revision. */
  afterRevision?: number;
  importsOnly?: boolean;
  sourceHash?: string;
  after?: number;
  before?: number;
  oldestFirst?: boolean;
  limit: number;
}

type ChangeRow = Omit<Change, 'project' | 'details'> & ContextRow & { details: string };

export async function findChanges(reader: Reader, filter: ChangeFilter): Promise<Change[]> {
  const conditions = allOf([
    filter.id === undefined ? undefined : sql<boolean>`c.id = ${filter.id}`,
    filter.project === undefined ? undefined : sql<boolean>`c.project = ${filter.project}`,
    filter.resource === undefined
      ? undefined
      : sql<boolean>`
      c.id in (select change from change_entry where resource = ${filter.resource} and revision > ${filter.afterRevision ?? 0})`,
    filter.importsOnly ? sql<boolean>`c.source_hash is not null` : undefined,
    filter.sourceHash === undefined ? undefined : sql<boolean>`c.source_hash = ${filter.sourceHash}`,
    filter.after === undefined ? undefined : sql<boolean>`c.at > ${filter.after}`,
    filter.before === undefined ? undefined : sql<boolean>`c.at < ${filter.before}`,
    projectInScope(reader.scope),
  ]);
  const rows = await rowsOf(
    reader,
    sql<ChangeRow>`
    select c.id, c.at, c.account, c.author, c.kind, c.summary, c.undoes, c.details, ${contextColumns(reader.scope)},
      (select count(*) from change_entry e where e.change = c.id) as size
    from change c cross join project p where p.id = c.project and ${conditions}
    order by c.at ${sql.raw(filter.oldestFirst ? 'asc' : 'desc')} limit ${filter.limit}`,
  );
  return rows.map((row) => {
    const { id, at, account, author, kind, summary, undoes, size } = row;
    return {
      id,
      at,
      account,
      author,
      kind,
      summary,
      undoes,
      size,
      project: toContext(row),
      details: JSON.parse(row.details),
    };
  });
}

export interface StoredEntry extends Omit<Entry, 'resource'> {
  change: number;
  resource: Outline;
}

/** The entries of these changes: those of one resource, or the first `most` of each change. */
export async function entriesOf(
  connection: Connection,
  changes: number[],
  choice: { resource: number } | { most: number },
): Promise<StoredEntry[]> {
  const chosen =
    'resource' in choice
      ? sql`select change, resource from change_entry where resource = ${choice.resource} and ${among(connection, 'change', changes)}`
      : sql`select change, resource from (
        select change, resource, row_number() over (partition by change order by resource desc) as place
        from change_entry where ${among(connection, 'change', changes)}) numbered where place <= ${choice.most}`;
  const rows = await rowsOf(
    connection,
    sql<OutlineRow & { change: number; action: Action; revision: number; delta: string }>`
    select ${OUTLINE_COLUMNS}, e.change, e.action, e.revision, e.delta from (${chosen}) chosen cross join change_entry e cross join resource r
    where e.change = chosen.change and e.resource = chosen.resource and r.id = e.resource order by e.change, e.resource`,
  );
  return rows.map((row) => ({
    change: row.change,
    resource: toOutline(row),
    action: row.action,
    revision: row.revision,
    delta: JSON.parse(row.delta),
  }));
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

/** A change without what only people need. */
export interface ChangeStub extends Pick<Change, 'id' | 'at' | 'author' | 'kind' | 'undoes'> {
  /** Empty unless it is an import. */
  details: ChangeDetails;
}

/** All of the project's changes after this time, oldest first. */
export async function changeStubsAfter(connection: Connection, project: number, at: number): Promise<ChangeStub[]> {
  const rows = await rowsOf(
    connection,
    sql<Omit<ChangeStub, 'details'> & { details: string }>`
    select id, at, author, kind, undoes, case when kind = 'import' then details else '{}' end as details
    from change where project = ${project} and at > ${at} order by at`,
  );
  return rows.map((row) => ({ ...row, details: JSON.parse(row.details) }));
}

/** What the changes after this one did to these resources, oldest first. */
export async function laterEntriesOf(
  connection: Connection,
  resources: number[],
  change: number,
): Promise<(Entry & { change: number })[]> {
  const rows = await rowsOf(
    connection,
    sql<Tables['change_entry']>`
    select * from change_entry where ${among(connection, 'resource', resources)} and +change > ${change} order by +change`,
  );
  return rows.map((row) => ({ ...row, delta: JSON.parse(row.delta) }));
}

/** The resources that no entry says were created, by rising id. They came with an import. */
export function resourcesWithoutCreation(
  connection: Connection,
  project: number,
): Promise<{ id: number; changedAt: number; revision: number }[]> {
  return rowsOf(
    connection,
    sql<{ id: number; changedAt: number; revision: number }>`
    select r.id, r.changed_at as "changedAt", r.revision from resource r
    where r.project = ${project} and r.kind <> 'external'
    and not exists (select 1 from change_entry e where e.resource = r.id and e.action = 'created') order by r.id`,
  );
}

/** For an entry that is to say the same in other terms. */
export async function replaceDelta(tx: Connection, change: number, { resource, delta }: Entry): Promise<void> {
  await rowsOf(
    tx,
    sql`update change_entry set delta = ${JSON.stringify(delta)} where change = ${change} and resource = ${resource}`,
  );
}
