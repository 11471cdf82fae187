// Finds the resources and sets that a request addresses, locks the sets, and applies operations in them.

import { loadResources } from '../../../core/read/described.js';
import { fullCode } from '../../../core/read/find.js';
import { editIn } from '../../../core/write/edit.js';
import { withProject } from '../../../core/write/project-lock.js';
import type { Operation } from '../../../model/editing/change.js';
import { invalid, notFound, TermariumError, withoutOperation } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import type { Project } from '../../../model/project.js';
import type { Properties } from '../../../model/rdf/values.js';
import { hasOwnKind, type Kind, type Resource } from '../../../model/resource.js';
import { nameIn, statedTenant } from '../body.js';
import { type Call, projectOf } from '../call.js';
import { onlySet, resourcesNamed, setsNamed } from '../query/names.js';

async function candidates(call: Call, kind: Kind | undefined, name: string): Promise<[Resource, ...Resource[]]> {
  const handles = (await resourcesNamed(call, [name], kind)).filter((handle) => hasOwnKind(handle.kind));
  const [first, ...rest] = await loadResources(call.database, unique(handles.map(({ id }) => id)));
  if (!first)
    throw new TermariumError(
      'not-found',
      `There is no ${kind ?? 'resource'} ${name}`,
      name.includes(':') ? { iri: name } : { uuid: name },
    );
  return [first, ...rest];
}

/** If several sets have the URI, the oldest that has not deleted it counts. */
export async function findResource(call: Call, kind: Kind | undefined, name: string): Promise<Resource> {
  const found = await candidates(call, kind, name);
  return found.find(({ tombstone }) => !tombstone) ?? found[0];
}

/** The set that the description names, if it names one. */
export function statedSet(call: Call, properties: Properties): Project | undefined {
  const name = nameIn(properties['openskos:set']);
  if (name === undefined) return undefined;
  const sets = setsNamed(call, name);
  const tenant = statedTenant(call, properties)?.id ?? call.actor?.institution;
  const set = sets.find(({ institution }) => institution === tenant) ?? onlySet(sets, name);
  if (!set) throw invalid(`openskos:set: there is no set "${name}"`);
  return set;
}

export function inSeveralSets(call: Call, uri: string, projects: number[]): Error {
  const sets = projects.map((id) => fullCode(projectOf(call, id)));
  return invalid(`${uri} is in several sets (${sets.join(', ')}); use its uuid, or say which with openskos:set`, {
    sets,
  });
}

/** A write must not guess between editions. */
export async function findOnlyResource(
  call: Call,
  kind: Kind | undefined,
  name: string,
  set?: Project,
): Promise<Resource> {
  const found = await candidates(call, kind, name);
  const [only, ...others] = set ? found.filter(({ project }) => project === set.id) : found;
  if (!only) throw invalid(`openskos:set: ${found[0].uri} is not in "${set?.name}", and cannot move there`);
  if (others.length > 0)
    throw inSeveralSets(
      call,
      only.uri,
      found.map(({ project }) => project),
    );
  return only;
}

/** Takes the locks in one order, so that two requests for the same sets cannot wait for each other. */
export async function lockSets(call: Call, projects: number[]): Promise<void> {
  for (const id of unique(projects).sort((a, b) => a - b))
    await withProject(call.database, call.actor, projectOf(call, id), 'editor', async () => undefined);
}

/** The resource as it is now that nobody else can change it. */
export async function reloaded(call: Call, { id, uri }: Resource): Promise<Resource> {
  const [resource] = await loadResources(call.database, [id]);
  if (!resource) throw notFound(`There is no resource ${uri}`);
  return resource;
}

/** What a body refers to and is not there is a fault of the body. */
export async function apply(call: Call, project: number, operations: Operation[]): Promise<void> {
  try {
    if (operations.length > 0) await editIn(call.database, call.actor, projectOf(call, project), { operations });
  } catch (error) {
    if (!(error instanceof TermariumError)) throw error;
    const { operation: _operation, canForce: _canForce, ...details } = error.details;
    throw new TermariumError(
      error.code === 'not-found' ? 'invalid' : error.code,
      withoutOperation(error.message, error.details),
      details,
    );
  }
}
