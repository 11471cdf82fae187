// Reads, writes, locks and erases projects.

import { randomUUID } from 'node:crypto';
import type { Selectable } from 'kysely';
import { sql } from 'kysely';
import { conflict } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import type { Connection } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { projectInScope, unrestricted } from '../db/reader.js';
import { allOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { belongsTo } from '../db/term-sql.js';
import { projectName } from '../graph/project-context.js';
import type { Identity } from './institutions.js';

export type ProjectSettings = Pick<Project, 'title' | 'description' | 'defaultLanguage' | 'private' | 'properties'>;

type ProjectRow = Selectable<Tables['project']> & { name: string; institution_code: string; status_workflow: number };

export async function findProjects(
  reader: Reader,
  filter: { id?: number; code?: string; uuid?: string },
): Promise<Project[]> {
  const conditions = allOf([
    filter.id === undefined ? undefined : sql<boolean>`p.id = ${filter.id}`,
    filter.code === undefined ? undefined : sql<boolean>`p.code = ${filter.code}`,
    filter.uuid === undefined ? undefined : sql<boolean>`p.uuid = ${filter.uuid}`,
    projectInScope(reader.scope),
  ]);
  const rows = await rowsOf(
    reader,
    sql<ProjectRow>`
    select p.*, ${projectName(reader.scope)} as name, i.code as institution_code, i.status_workflow
    from project p cross join institution i
    where i.id = p.institution and ${conditions} order by p.id`,
  );
  return rows.map((row) => ({
    id: row.id,
    uuid: row.uuid,
    uri: row.uri,
    code: row.code,
    name: row.name,
    shortcode: row.shortcode,
    institution: row.institution,
    institutionCode: row.institution_code,
    title: row.title,
    description: row.description,
    defaultLanguage: row.default_language,
    private: row.private === 1,
    statusWorkflow: row.status_workflow === 1,
    properties: JSON.parse(row.properties),
    prefixes: JSON.parse(row.prefixes),
    annex: JSON.parse(row.annex),
    createdAt: row.created_at,
    changedAt: row.changed_at,
  }));
}

/** Writes to one project happen one after another, which orders their times and keeps checks valid until the commit. */
export async function lockProject(tx: Connection, id: number): Promise<Project | undefined> {
  await tx.dialect.lock(tx.db, id);
  return (await findProjects(unrestricted(tx), { id }))[0];
}

/** DSP names a project by a shortcode of this many hexadecimal digits. */
const SHORTCODE_DIGITS = 4;

async function freeShortcode({ db }: Connection): Promise<string> {
  const rows = await db.selectFrom('project').select('shortcode').execute();
  const taken = new Set(rows.map(({ shortcode }) => shortcode));
  for (let number = 1; number < 16 ** SHORTCODE_DIGITS; number++) {
    const shortcode = number.toString(16).toUpperCase().padStart(SHORTCODE_DIGITS, '0');
    if (!taken.has(shortcode)) return shortcode;
  }
  throw conflict('All project shortcodes are taken');
}

function settingColumns(
  settings: ProjectSettings,
): Pick<Tables['project'], 'title' | 'description' | 'default_language' | 'private' | 'properties'> {
  return {
    title: settings.title,
    description: settings.description,
    default_language: settings.defaultLanguage,
    private: Number(settings.private),
    properties: JSON.stringify(settings.properties),
  };
}

export async function insertProject(
  tx: Connection,
  project: ProjectSettings & Identity & { code: string; institution: number; shortcode?: string },
): Promise<number> {
  const uuid = project.uuid ?? randomUUID();
  const now = Date.now();
  const values = {
    ...settingColumns(project),
    uuid,
    uri: project.uri ?? `urn:uuid:${uuid}`,
    code: project.code,
    institution: project.institution,
    shortcode: project.shortcode ?? (await freeShortcode(tx)),
    prefixes: '{}',
    annex: '{}',
    created_at: now,
    changed_at: now,
  };
  return (await tx.db.insertInto('project').values(values).returning('id').executeTakeFirstOrThrow()).id;
}

export async function updateProject({ db }: Connection, project: Project): Promise<void> {
  await db
    .updateTable('project')
    .set({
      ...settingColumns(project),
      code: project.code,
      prefixes: JSON.stringify(project.prefixes),
      annex: JSON.stringify(project.annex),
    })
    .where('id', '=', project.id)
    .execute();
}

/** Removes the project and all that is in it, for good. */
export async function eraseProject(tx: Connection, id: number): Promise<void> {
  const resources = sql`(select id from resource where project = ${id})`;
  const terms = sql<boolean>`id in (
    select t.id from resource r cross join ${tx.dialect.termsBy('r')}
    where r.project = ${id} and ${belongsTo('t', 'r')})`;
  await tx.dialect.syncTokens(tx.db, 'term', 'remove', terms);
  await tx.dialect.syncTokens(tx.db, 'word', 'remove', sql<boolean>`project = ${id}`);
  await rowsOf(tx, sql`delete from term where ${terms}`);
  await rowsOf(tx, sql`delete from word where project = ${id}`);
  await rowsOf(tx, sql`delete from link where source in ${resources}`);
  await rowsOf(tx, sql`delete from mention where resource in ${resources}`);
  await rowsOf(tx, sql`delete from membership where resource in ${resources}`);
  await rowsOf(tx, sql`delete from resource where project = ${id}`);
  await rowsOf(tx, sql`delete from termarium where name = (select 'released ' || uuid from project where id = ${id})`);
  await rowsOf(tx, sql`delete from project where id = ${id}`);
}
