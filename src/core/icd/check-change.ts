// Checks a change to an ICD entity against the rules that need its place in the hierarchy.

import { invalid } from '../../model/errors.js';
import type { Entity } from '../../model/icd/entity.js';
import { addedFaults, type RuleContext, referencesOf } from '../../model/icd/rules.js';
import { unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { icdSettingsOf } from '../../model/project-settings.js';
import { BROADER } from '../../model/rdf/relations.js';
import type { Resource } from '../../model/resource.js';
import { isLiveConcept } from '../../model/resource.js';
import { withAncestors } from '../../model/tree/cycles.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import { releasedIn } from '../project-settings.js';
import { type Reach, reachFrom } from '../read/filtered-lists.js';
import type { ScopedDatabase } from '../read/reader.js';
import type { EntityView } from './read.js';

const MAX_FAULTS_SHOWN = 20;

/** Nothing that has been released may come under an ancestor whose title says that it is retired. */
async function retiredBranchFaults(
  database: ScopedDatabase,
  project: Project,
  { resource }: EntityView,
  newAncestors: Iterable<string>,
  above: Reach,
): Promise<string[]> {
  const uris = new Set(newAncestors);
  const retired = [...above.outlines.values()].find(
    ({ uri, labels }) => uris.has(uri) && labels.some(([, text]) => /retired/i.test(text)),
  );
  if (!retired) return [];
  const released = new Set(await releasedIn(database, project));
  if (released.size === 0) return [];
  const below = await reachFrom(database, [resource.id], { relation: BROADER, inverted: true });
  const found = [...below.outlines.values()].find(({ uri }) => released.has(uri));
  return found ? [`parents: ${found.uri} is released, so it cannot come under the retired branch ${retired.uri}`] : [];
}

/** Refuses a change that adds a fault. Returns the entities that it refers to, by IRI. */
export async function checkChange(
  database: ScopedDatabase,
  project: Project,
  view: EntityView,
  wanted: Entity,
): Promise<Map<string, Resource>> {
  const { resource, entity, definitions, type } = view;
  const found = await resourcesByUri(
    database.reader,
    project.id,
    unique([...referencesOf(entity), ...referencesOf(wanted)]),
  );
  const entities = new Map(found.filter(isLiveConcept).map((each) => [each.uri, each]));
  const above = await reachFrom(
    database,
    [...entities.values()].map(({ id }) => id),
    { relation: BROADER, inverted: false },
  );
  const idsByUri = new Map([...above.outlines.values()].map(({ uri, id }) => [uri, id]));
  const parentsOfEntity = (uri: string): string[] => {
    const id = idsByUri.get(uri);
    if (id === undefined || id === resource.id) return [];
    return above.next(id).flatMap((parent) => above.outlines.get(parent)?.uri ?? []);
  };
  const around: RuleContext = {
    uri: resource.uri,
    definitions,
    type,
    exists: (uri) => entities.has(uri),
    parentsOf: parentsOfEntity,
    topClasses: icdSettingsOf(project).topClasses,
  };
  const newAncestors = wanted.parents
    .filter((parent) => !entity.parents.includes(parent))
    .flatMap((parent) => [...withAncestors(parent, parentsOfEntity)]);
  const faults = [
    ...addedFaults(entity, wanted, around),
    ...(await retiredBranchFaults(database, project, view, newAncestors, above)),
  ];
  if (faults.length > 0) throw invalid(faults.slice(0, MAX_FAULTS_SHOWN).join('; '));
  return entities;
}
