// Finds the project, scheme or resource that a request names, within the reader's scope.

import { invalid, notFound } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import { isUuid } from '../../model/rdf/uri.js';
import type { Reader } from '../../store/db/reader.js';
import { type Found, locate } from '../../store/graph/find.js';
import { memberWithLocalId } from '../../store/graph/members.js';
import { findSchemes, type Scheme } from '../../store/graph/schemes.js';
import { findProjects } from '../../store/records/projects.js';
import { cacheForAnswer } from './cache.js';

export type { Found };

const knownProjects = cacheForAnswer<Project | undefined>();
const knownSchemes = cacheForAnswer<Scheme[]>();
const knownUris = cacheForAnswer<Found[]>();

/** The name is a code, `institution:code` or a uuid. A code that several institutions use means the reader's own. */
export async function lookUpProject(reader: Reader, name: string): Promise<Project | undefined> {
  const [identified] = isUuid(name) ? await findProjects(reader, { uuid: name }) : [];
  if (identified) return identified;
  const colon = name.indexOf(':');
  const all = await findProjects(reader, { code: name.slice(colon + 1) });
  const projects = colon < 0 ? all : all.filter(({ institutionCode }) => institutionCode === name.slice(0, colon));
  const own = projects.find(({ institution }) => institution === reader.scope.homeInstitution);
  if (own) return own;
  if (projects.length > 1)
    throw invalid(`Several institutions have a project "${name}"; write ${projects.map(fullCode).join(' or ')}`);
  return projects[0];
}

/** The name of a project that is never ambiguous. */
export function fullCode({ institutionCode, code }: Project): string {
  return `${institutionCode}:${code}`;
}

/** A private project is as absent to outsiders as one that does not exist. */
export async function findProject(reader: Reader, name: string): Promise<Project> {
  const project = await knownProjects(reader, name, () => lookUpProject(reader, name));
  if (!project) throw notFound(`There is no project "${name}"`);
  return project;
}

/** The name is the scheme's short id or its URI. */
export async function findScheme(reader: Reader, name: string, project?: number): Promise<Scheme> {
  const named = await knownSchemes(reader, name, () =>
    findSchemes(reader, name.includes(':') ? { uri: name } : { code: name }),
  );
  const scheme = named.find((each) => project === undefined || each.project.id === project);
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
  reader: Reader,
  { uri, uuid, scheme, id }: ResourceAddress,
  mostNeighbours?: number,
): Promise<Found[]> {
  if (uri !== undefined) return knownUris(reader, uri, () => locate(reader, { uri }, mostNeighbours));
  if (uuid !== undefined) return locate(reader, { uuid: uuid.toLowerCase() }, mostNeighbours);
  if (scheme === undefined || id === undefined) throw invalid('Name the resource by uri, by uuid, or by scheme and id');
  const { id: schemeId } = await findScheme(reader, scheme);
  const member = await memberWithLocalId(reader, schemeId, id);
  return member === undefined ? [] : locate(reader, { id: member }, mostNeighbours);
}

async function matches(
  reader: Reader,
  address: ResourceAddress,
  mostNeighbours?: number,
): Promise<[Found, ...Found[]]> {
  const wanted = address.project === undefined ? undefined : await findProject(reader, address.project);
  const [first, ...rest] = (await candidates(reader, address, mostNeighbours)).filter(
    ({ project }) => !wanted || project.id === wanted.id,
  );
  if (!first)
    throw notFound(
      `There is no resource ${address.uri ?? address.uuid ?? address.id}${wanted ? ` in the project "${wanted.name}"` : ''}`,
    );
  return [first, ...rest];
}

/**
 * Where several projects have the URI, the oldest one that has not deleted it is meant. A caller that will ask for
 * `fewNeighbours` next can say for how many, which may save a round trip.
 */
export async function findResource(reader: Reader, address: ResourceAddress, mostNeighbours?: number): Promise<Found> {
  const found = await matches(reader, address, mostNeighbours);
  return found.find(({ resource }) => resource.tombstone === null) ?? found[0];
}

/** Refuses a URI that several projects have, because a write must not guess. */
export async function findOnlyResource(reader: Reader, address: ResourceAddress): Promise<Found> {
  return onlyOne(await matches(reader, address));
}

/** The same for an API that cannot restore, where a project that has deleted the resource is not in question. */
export async function findOnlyLiveResource(reader: Reader, address: ResourceAddress): Promise<Found> {
  const found = await matches(reader, address);
  const [first = found[0], ...rest] = found.filter(({ resource }) => resource.tombstone === null);
  return onlyOne([first, ...rest]);
}

function onlyOne(found: [Found, ...Found[]]): Found {
  if (found.length === 1) return found[0];
  const projects = found.map(({ project }) => project.name);
  throw invalid(`${found[0].resource.uri} is in several projects (${projects.join(', ')}); say which with "project"`, {
    projects,
  });
}
