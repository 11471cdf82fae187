// Lists, adds, changes and deletes projects.

import { type Actor, requireRole, requireUser } from '../model/access.js';
import { conflict, invalid, required } from '../model/errors.js';
import { checkCode, type Project, type ProjectContext } from '../model/project.js';
import type { Prefixes } from '../model/rdf/namespaces.js';
import { checkProperties } from '../model/rdf/values.js';
import { hasOwnKind } from '../model/resource.js';
import { checkLanguage } from '../model/text/language.js';
import type { Connection } from '../store/db/connection.js';
import { DATABASE_LOCK } from '../store/db/locks.js';
import { unrestricted } from '../store/db/reader.js';
import { countByKind } from '../store/graph/statistics.js';
import { highestNotation } from '../store/graph/taken-names.js';
import type { Identity } from '../store/records/institutions.js';
import * as stored from '../store/records/projects.js';
import { recordErasure } from './access/administration.js';
import { freeIdentity, institutionFor } from './access/institutions.js';
import type { Database } from './database.js';
import { changeSettings } from './project-settings.js';
import { findProject } from './read/find.js';
import { readerFor, readerOn } from './read/reader.js';
import { languagesIn } from './read/scheme-members.js';
import { isoTime } from './read/summaries.js';
import { openProject } from './write/project-lock.js';

export interface ProjectView extends stored.ProjectSettings {
  code: string;
  name: string;
  uuid: string;
  uri: string;
  shortcode: string;
  institution: string;
  createdAt: string;
  changedAt: string;
}

export interface ProjectDetails extends ProjectView {
  languages: string[];
  prefixes: Prefixes;
  counts: { concepts: number; collections: number; schemes: number; labels: number };
}

function projectView(project: Project): ProjectView {
  const { code, name, uuid, uri, shortcode, title, description, defaultLanguage } = project;
  return {
    code,
    name,
    uuid,
    uri,
    shortcode,
    institution: project.institutionCode,
    title,
    description,
    defaultLanguage,
    private: project.private,
    properties: project.properties,
    createdAt: isoTime(project.createdAt),
    changedAt: isoTime(project.changedAt),
  };
}

export async function listProjects(database: Database, actor: Actor): Promise<ProjectView[]> {
  return (await stored.findProjects(readerFor(database, actor), {})).map(projectView);
}

export async function getProject(database: Database, actor: Actor, code: string): Promise<ProjectDetails> {
  const reader = readerFor(database, actor);
  const project = await findProject(reader, code);
  const totals = await countByKind(reader, project.id);
  return {
    ...projectView(project),
    languages: await languagesIn({ reader }, project.id),
    prefixes: project.prefixes,
    counts: {
      concepts: totals.get('concept') ?? 0,
      collections: totals.get('collection') ?? 0,
      schemes: totals.get('scheme') ?? 0,
      labels: totals.get('label') ?? 0,
    },
  };
}

interface NewProject extends Partial<stored.ProjectSettings>, Identity {
  code: string;
  institution?: string;
  shortcode?: string;
}

export async function createProject(tx: Connection, actor: Actor, wanted: NewProject): Promise<Project> {
  const { id: institution } = await institutionFor(tx, requireUser(actor), wanted.institution);
  requireRole(actor, 'administrator', institution, 'add a project');
  const code = checkCode(wanted.code, 'project code');
  const shortcode = wanted.shortcode?.toUpperCase();
  if (shortcode !== undefined && !/^[0-9A-F]{4}$/.test(shortcode))
    throw invalid(`shortcode: "${shortcode}" is not four hexadecimal digits`);
  await tx.dialect.lock(tx.db, DATABASE_LOCK);
  const others = await stored.findProjects(unrestricted(tx), {});
  if (others.some((other) => other.code === code && other.institution === institution))
    throw conflict(`The project "${code}" exists already`);
  if (others.some((other) => other.shortcode === shortcode)) throw conflict(`The shortcode ${shortcode} is taken`);
  const id = await stored.insertProject(tx, {
    ...freeIdentity(wanted, others),
    code,
    institution,
    shortcode,
    title: wanted.title ?? code,
    description: wanted.description ?? '',
    defaultLanguage: checkLanguage(wanted.defaultLanguage ?? 'en', 'defaultLanguage'),
    private: wanted.private ?? false,
    properties: checkProperties(wanted.properties ?? {}),
  });
  await stored.lockProject(tx, id);
  return writtenProject(tx, actor, id);
}

export async function addProject(database: Database, actor: Actor, wanted: NewProject): Promise<ProjectView> {
  requireUser(actor);
  return projectView(await database.write((tx) => createProject(tx, actor, wanted)));
}

type ProjectChanges = Partial<stored.ProjectSettings & Pick<Project, 'code' | 'prefixes'>>;

/** The project as this actor sees it, just after a write of theirs. */
async function writtenProject(tx: Connection, actor: Actor, id: number): Promise<Project> {
  return required((await stored.findProjects(readerOn(tx, actor), { id }))[0], 'project');
}

export async function updateProject(
  database: Database,
  actor: Actor,
  code: string,
  changes: ProjectChanges,
): Promise<ProjectView> {
  const found = await findProject(readerFor(database, requireUser(actor)), code);
  return database.write(async (tx) => {
    const locked = await openProject(tx, actor, found, 'administrator', 'change a project');
    const { project } = locked;
    await changeSettings(locked, {
      ...changes,
      code: checkCode(changes.code ?? project.code, 'project code'),
      properties: checkProperties(changes.properties ?? project.properties),
      defaultLanguage: checkLanguage(changes.defaultLanguage ?? project.defaultLanguage, 'defaultLanguage'),
    });
    return projectView(await writtenProject(tx, actor, project.id));
  });
}

/** This cannot be undone: history, comments and tombstones go too. */
export async function eraseProject(database: Database, actor: Actor, code: string): Promise<void> {
  const found = await findProject(readerFor(database, requireUser(actor)), code);
  await database.write(async (tx) => {
    const { project, user } = await openProject(tx, actor, found, 'root', 'erase a project');
    await stored.eraseProject(tx, project.id);
    await recordErasure(tx, user.name, project);
  });
}

/** Deleted resources do not count as content, and go for good. */
export function deleteEmptyProject(database: Database, actor: Actor, context: ProjectContext): Promise<void> {
  return database.write(async (tx) => {
    const { project, user } = await openProject(tx, actor, context, 'administrator', 'delete a project');
    const kinds = [...(await countByKind(tx, project.id)).keys()];
    if (kinds.some(hasOwnKind)) throw conflict(`"${project.name}" is not empty; delete what is in it first`);
    await stored.eraseProject(tx, project.id);
    await recordErasure(tx, user.name, project);
  });
}

/** One more than the highest notation in the institution that is a number. */
export async function nextNotation({ reader }: Database, institution: number): Promise<bigint> {
  let highest = 0n;
  for (const project of await stored.findProjects(unrestricted(reader), {})) {
    const own = project.institution === institution ? await highestNotation(reader, project.id) : 0n;
    if (own > highest) highest = own;
  }
  return highest + 1n;
}
