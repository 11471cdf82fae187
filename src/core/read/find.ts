import { type Actor, visibilityOf } from '../../model/access.js';
import { invalid, notFound } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import { isUuid } from '../../model/rdf/uri.js';
import type { Connection } from '../../store/db/connection.js';
import { type Found, locate } from '../../store/graph/find.js';
import { memberWithLocalId } from '../../store/graph/memberships.js';
import { findSchemes, type Scheme } from '../../store/graph/schemes.js';
import { findProjects } from '../../store/records/projects.js';

export type { Found };

export const FIRST_INSTITUTION = 1;

/** By its code, as `institution:code`, or by its uuid. Where several institutions use a code, it means the actor's own. */
export async function lookUpProject(connection: Connection, actor: Actor, name: string): Promise<Project | undefined> {
  const [identified] = isUuid(name) ? await findProjects(connection, { uuid: name }, visibilityOf(actor)) : [];
  if (identified) return identified;
  const colon = name.indexOf(':');
  const all = await findProjects(connection, { code: name.slice(colon + 1) }, visibilityOf(actor));
  const projects = colon < 0 ? all : all.filter(({ institutionCode }) => institutionCode === name.slice(0, colon));
  // The operator belongs to no institution, and works in the first by default.
  const own = actor && projects.find(({ institution }) => institution === (actor.institution ?? FIRST_INSTITUTION));
  if (own) return own;
  if (projects.length > 1)
    throw invalid(`Several institutions have a project "${name}"; write ${projects.map(fullCode).join(' or ')}`);
  return projects[0];
}

export function fullCode({ institutionCode, code }: Project): string {
  return `${institutionCode}:${code}`;
}

/** A private project is as absent to outsiders as one that does not exist. */
export async function findProject(connection: Connection, actor: Actor, name: string): Promise<Project> {
  const project = await lookUpProject(connection, actor, name);
  if (!project) throw notFound(`There is no project "${name}"`);
  return project;
}

/** By its short id or its URI. */
export async function findScheme(
  connection: Connection,
  actor: Actor,
  name: string,
  project?: number,
): Promise<Scheme> {
  const [scheme] = await findSchemes(
    connection,
    { project, ...(name.includes(':') ? { uri: name } : { code: name }) },
    visibilityOf(actor),
  );
  if (!scheme) throw notFound(`There is no scheme "${name}"${project === undefined ? '' : ' in this project'}`);
  return scheme;
}

/** A resource by its URI, by its uuid, or by its id in a scheme. */
export interface ResourceAddress {
  uri?: string;
  uuid?: string;
  scheme?: string;
  id?: string;
  project?: string;
}

async function candidates(
  connection: Connection,
  actor: Actor,
  { uri, uuid, scheme, id }: ResourceAddress,
): Promise<Found[]> {
  const visibility = visibilityOf(actor);
  if (uri !== undefined) return locate(connection, { uri }, visibility);
  if (uuid !== undefined) return locate(connection, { uuid: uuid.toLowerCase() }, visibility);
  if (scheme === undefined || id === undefined) throw invalid('Name the resource by uri, by uuid, or by scheme and id');
  const member = await memberWithLocalId(connection, (await findScheme(connection, actor, scheme)).id, id);
  return member === undefined ? [] : locate(connection, { id: member }, visibility);
}

async function matches(connection: Connection, actor: Actor, address: ResourceAddress): Promise<[Found, ...Found[]]> {
  const wanted = address.project === undefined ? undefined : await findProject(connection, actor, address.project);
  const [first, ...rest] = (await candidates(connection, actor, address)).filter(
    ({ project }) => !wanted || project.id === wanted.id,
  );
  if (!first)
    throw notFound(
      `There is no resource ${address.uri ?? address.uuid ?? address.id}${wanted ? ` in the project "${wanted.code}"` : ''}`,
    );
  return [first, ...rest];
}

/** Of several projects that hold the URI, the oldest that the actor can read and has not deleted it. */
export async function findResource(connection: Connection, actor: Actor, address: ResourceAddress): Promise<Found> {
  const found = await matches(connection, actor, address);
  return found.find(({ resource }) => resource.tombstone === null) ?? found[0];
}

/** For writes, which must not guess. */
export async function findOnlyResource(connection: Connection, actor: Actor, address: ResourceAddress): Promise<Found> {
  const found = await matches(connection, actor, address);
  if (found.length === 1) return found[0];
  const projects = found.map(({ project }) => project.code);
  throw invalid(`${found[0].resource.uri} is in several projects (${projects.join(', ')}); say which with "project"`, {
    projects,
  });
}
