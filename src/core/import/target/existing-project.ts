// Finds the project that an import means, so that a file never lands in a twin of a project that is there.

import { basename } from 'node:path';
import { hasRole, type User } from '../../../model/access.js';
import { invalid } from '../../../model/errors.js';
import type { ProjectOrigin } from '../../../model/import/hints.js';
import type { ImportOptions } from '../../../model/import/options.js';
import type { Project } from '../../../model/project.js';
import { scopeOf } from '../../../model/scope.js';
import { slugOf, wordsOf } from '../../../model/text/folding.js';
import type { Connection } from '../../../store/db/connection.js';
import { findChanges } from '../../../store/records/history.js';
import { findProjects } from '../../../store/records/projects.js';
import { fullCode, lookUpProject } from '../../read/find.js';
import { readerOn } from '../../read/reader.js';

function stemOf(fileName: string): string {
  return basename(fileName)
    .replace(/\.gz$/i, '')
    .replace(/(?<=.)\.[A-Za-z][A-Za-z0-9]*$/, '');
}

/** Makes a code of a file's name without its extensions. */
export function codeFromName(fileName: string): string {
  return slugOf(stemOf(fileName)) || 'vocabulary';
}

/** Names that differ only in case, accents and separators are alike. Between digits a separator counts: 1.2 is not 12. */
function areAlike(one: string, other: string): boolean {
  const keyOf = (name: string): string =>
    wordsOf(name.replaceAll('_', ' '))
      .join(' ')
      .replace(/(?<!\d) | (?!\d)/g, '');
  return keyOf(one) === keyOf(other);
}

/** The projects that the user may import into. */
export async function administeredProjects(connection: Connection, user: User): Promise<Project[]> {
  const projects = await findProjects(readerOn(connection, user), {});
  return projects.filter(({ institution }) => hasRole(user, 'administrator', institution));
}

/**
 * The one that is meant among projects with like names. The user's own institution comes first, and then the very
 * spelling. The `usual` code settles the rest, unless that would pass over a private project.
 */
function meantAmong(alike: Project[], user: User, spelling: string, usual?: string): Project | undefined {
  const narrowed = (projects: Project[], isBetter: (project: Project) => boolean): Project[] =>
    projects.some(isBetter) ? projects.filter(isBetter) : projects;
  const own = narrowed(alike, ({ institution }) => institution === scopeOf(user).homeInstitution);
  const spelt = narrowed(own, ({ code }) => code === spelling);
  const best = spelt.some((project) => project.private) ? spelt : narrowed(spelt, ({ code }) => code === usual);
  if (best.length > 1)
    throw invalid(`Several projects go by "${spelling}"; name one as the project: ${best.map(fullCode).join(' or ')}`);
  return best[0];
}

/** Whether the project may stand for the set with this URI, or for a file that names none. */
function isOpenTo(project: Project, uri: string | undefined): boolean {
  return uri === undefined || [uri, `urn:uuid:${project.uuid}`].includes(project.uri);
}

/** `institution` is a code. Without one, any project counts that the user may import into. */
export async function projectLike(
  connection: Connection,
  user: User,
  { code, uri, institution }: { code: string; uri?: string; institution?: string },
): Promise<Project | undefined> {
  const alike = (await administeredProjects(connection, user))
    .filter(({ institutionCode }) => institution === undefined || institutionCode === institution)
    .filter((project) => project.code === code || (areAlike(project.code, code) && isOpenTo(project, uri)));
  return meantAmong(alike, user, code);
}

/** Someone who spells out a code may want a further project, so only another case or a private project is taken for it. */
async function namedProject(connection: Connection, user: User, name: string): Promise<Project | undefined> {
  const exact = await lookUpProject(readerOn(connection, user), name);
  if (exact && hasRole(user, 'administrator', exact.institution)) return exact;
  const colon = name.indexOf(':');
  const code = name.slice(colon + 1);
  const alike = (await administeredProjects(connection, user)).filter(
    (project) =>
      (colon < 0 || project.institutionCode === name.slice(0, colon)) &&
      (project.private ? areAlike(project.code, code) : project.code.toLowerCase() === code.toLowerCase()),
  );
  return meantAmong(alike, user, code) ?? exact;
}

export async function projectNamedLikeFile(
  connection: Connection,
  user: User,
  fileName: string,
): Promise<Project | undefined> {
  const stem = stemOf(fileName);
  const usual = codeFromName(fileName);
  const unzipped = stemOf(fileName.replace(/\.zip$/i, ''));
  const alike = (await administeredProjects(connection, user)).filter(
    ({ code }) => code === usual || areAlike(code, stem) || areAlike(code, unzipped),
  );
  return meantAmong(alike, user, unzipped, usual);
}

/** The project that the options name, else the one that is named like the file. It is all that is known before reading. */
export function requestedProject(
  connection: Connection,
  user: User,
  fileName: string,
  { project }: ImportOptions,
): Promise<Project | undefined> {
  return project === undefined
    ? projectNamedLikeFile(connection, user, fileName)
    : namedProject(connection, user, project);
}

/**
 * A private project that the file belongs to by other signs than the usual name: it is the file's set, it was added
 * for that set in the user's own institution, or it has had this very file. A new project would publish what it holds.
 */
export async function privateHomeOf(
  connection: Connection,
  user: User,
  { uri, uuid, code }: ProjectOrigin,
  sourceHash: string | undefined,
): Promise<Project | undefined> {
  const projects = (await administeredProjects(connection, user)).filter((project) => project.private);
  const isPrepared = (project: Project): boolean =>
    project.institution === scopeOf(user).homeInstitution &&
    isOpenTo(project, uri) &&
    code !== undefined &&
    areAlike(project.code, code);
  const ofSet = projects.find((project) => project.uri === uri || project.uuid === uuid) ?? projects.find(isPrepared);
  if (ofSet || sourceHash === undefined) return ofSet;
  const reader = readerOn(connection, user);
  for (const project of projects)
    if ((await findChanges(reader, { project: project.id, sourceHash, limit: 1 })).length > 0) return project;
  return undefined;
}
