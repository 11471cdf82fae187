// Reads a concept as an ICD entity, with its terms, tables and parents.

import { notFound, required } from '../../model/errors.js';
import type { Definitions, EntityType } from '../../model/icd/definitions.js';
import type { Entity } from '../../model/icd/entity.js';
import { residualsOf } from '../../model/icd/table-edits.js';
import { type Context, tablesOf } from '../../model/icd/tables.js';
import { ICF_REFERENCE, INCLUSION } from '../../model/icd/vocabulary.js';
import type { Project } from '../../model/project.js';
import { icdSettingsOf } from '../../model/project-settings.js';
import { BROADER, type Side } from '../../model/rdf/relations.js';
import { isBlank } from '../../model/rdf/uri.js';
import type { Resource } from '../../model/resource.js';
import { endsAround } from '../../store/graph/link-ends.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import { type Described, describe } from '../read/described.js';
import { reachFrom } from '../read/filtered-lists.js';
import type { ScopedDatabase } from '../read/reader.js';
import { definitionsOf } from './settings.js';
import { type StoredTerms, storedTermsOf, termsIn } from './terms.js';

const SIDES: Side[] = [BROADER, INCLUSION, ICF_REFERENCE].map((relation) => ({ relation, inverted: false }));

export interface EntityView extends Context, Described {
  entity: Entity;
  storedTerms: StoredTerms;
}

/** The project must be one that the actor can read. */
export async function findEntity({ reader }: ScopedDatabase, project: Project, uri: string): Promise<Resource> {
  const [resource] = await resourcesByUri(reader, project.id, [uri]);
  if (resource?.kind !== 'concept' || resource.status === 'deleted')
    throw notFound(`There is no entity ${uri} in the project "${project.name}"`);
  return resource;
}

/** The type whose root is among these entities and their ancestors, else the first. */
export async function typeAt(
  database: Pick<ScopedDatabase, 'reader'>,
  project: Project,
  { entityTypes }: Definitions,
  ids: number[],
): Promise<EntityType> {
  const { typeRoots } = icdSettingsOf(project);
  const above =
    Object.keys(typeRoots).length === 0
      ? undefined
      : await reachFrom(database, ids, { relation: BROADER, inverted: false });
  const ancestors = new Set([...(above?.outlines.values() ?? [])].map(({ uri }) => uri));
  return required(
    entityTypes.find(({ id }) => Object.hasOwn(typeRoots, id) && typeRoots[id]?.some((root) => ancestors.has(root))) ??
      entityTypes[0],
    'entity type',
  );
}

export async function viewEntity(database: ScopedDatabase, project: Project, resource: Resource): Promise<EntityView> {
  const described = required((await describe(database, [resource], { sides: SIDES, withNotes: true }))[0], 'entity');
  const definitions = await definitionsOf(database);
  const context = { definitions, type: await typeAt(database, project, definitions, [resource.id]) };
  const ends = (property: string): string[] =>
    described.links
      .get(property)
      ?.map(({ uri }) => uri)
      .filter((uri) => !isBlank(uri)) ?? [];
  const storedTerms = storedTermsOf(described, project.defaultLanguage);
  const { links, xlLabels, notes } = described;
  // Object spread would take several times as long as `Object.assign`.
  const entity: Entity = Object.assign(
    termsIn(storedTerms),
    residualsOf(resource.properties, project.defaultLanguage),
    tablesOf(resource.properties, context),
    {
      isObsolete: resource.status === 'obsolete',
      parents: ends(BROADER),
      subclassBaseInclusions: ends(INCLUSION),
      relatedICFEntity: ends(ICF_REFERENCE),
    },
  );
  return { resource, links, xlLabels, notes, definitions, type: context.type, entity, storedTerms };
}

export async function readEntity(database: ScopedDatabase, project: Project, uri: string): Promise<EntityView> {
  return viewEntity(database, project, await findEntity(database, project, uri));
}

/** The children come in their stored order. */
export async function childrenOfEntity(database: ScopedDatabase, project: Project, uri: string): Promise<string[]> {
  const { id } = await findEntity(database, project, uri);
  const ends = await endsAround(database.reader, [id], { sides: [{ relation: BROADER, inverted: true }] });
  return ends.filter(({ kind }) => kind === 'concept').map((end) => end.uri);
}
