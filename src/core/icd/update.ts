// Applies the changes that a client sends for an ICD entity, as one edit.

import type { Actor } from '../../model/access.js';
import type { Operation } from '../../model/editing/change.js';
import { valueEdits } from '../../model/editing/view-edits.js';
import { findLinearization } from '../../model/icd/definitions.js';
import type { Entity, EntityChanges, LinearizationRow } from '../../model/icd/entity.js';
import { contentKey, type EditedEntity, residualEdits, tableEdits } from '../../model/icd/table-edits.js';
import { CODECS, type Context, changedTables, defaultRow, isAxisOpen, storedRows } from '../../model/icd/tables.js';
import { ICF_REFERENCE, INCLUSION } from '../../model/icd/vocabulary.js';
import { unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { BROADER, SUBCLASS_OF } from '../../model/rdf/relations.js';
import { isClassConcept, type Resource } from '../../model/resource.js';
import type { Database } from '../database.js';
import type { ScopedDatabase } from '../read/reader.js';
import { editIn } from '../write/edit.js';
import { movesOffTop } from '../write/operations/leave-top.js';
import { withProject } from '../write/project-lock.js';
import { checkChange } from './check-change.js';
import { type EntityView, readEntity } from './read.js';
import { termEdits } from './term-edits.js';
import { withTermIds } from './term-ids.js';

interface UpdateOptions {
  /** Throws if the entity is not in the state that the author saw. */
  checkCurrent(view: EntityView): void;
  /** Lists get the order in which they are sent. */
  isOrdered: boolean;
  /** A term id that nobody has is taken for the term. */
  adoptsIds: boolean;
}

const MESSAGE = 'Update from API';

/** The entity as it would be after the changes. */
function withChanges(entity: Entity, changes: EntityChanges, context: Context): Entity {
  const wanted = changedTables(entity, changes, context);
  return {
    ...wanted,
    parents: unique(wanted.parents),
    subclassBaseInclusions: unique(wanted.subclassBaseInclusions),
    relatedICFEntity: unique(wanted.relatedICFEntity),
  };
}

/** A scale that the change leaves alone is no fault when its axis closes: it is only hidden. */
function withoutHiddenScales(wanted: Entity, changes: EntityChanges, { type }: Context): Entity {
  if (changes.scaleCustomizations) return wanted;
  const scaleCustomizations = wanted.scaleCustomizations.filter(({ postcoordinationAxis: axis }) =>
    isAxisOpen(axis, wanted.postcoordinationSpecifications, type),
  );
  return { ...wanted, scaleCustomizations };
}

/** The rows that these parents have and the entity lacks, with default values. */
export function inheritedRows(parents: Resource[], own: LinearizationRow[], context: Context): LinearizationRow[] {
  const ids = unique(
    parents.flatMap(({ properties }) =>
      storedRows(properties, CODECS.linearizations, context).map((row) => row.linearizationId),
    ),
  );
  return ids
    .filter((id) => !own.some((row) => row.linearizationId === id))
    .flatMap((id) => findLinearization(context.definitions, id) ?? [])
    .map(defaultRow);
}

function linkEdits({ uri, isOrdered }: EditedEntity, property: string, shown: string[], wanted: string[]): Operation[] {
  if (contentKey(shown, isOrdered) === contentKey(wanted, isOrdered)) return [];
  const links = (uris: string[]): { uri: string }[] => uris.map((each) => ({ uri: each }));
  const edits = valueEdits(uri, property, links(shown), links(wanted)).reverse();
  return isOrdered ? [...edits, { op: 'order', uri, property, uris: wanted }] : edits;
}

/** An entity that gets its first parent stops being a top, also where the data says that it is one. */
async function parentEdits(
  database: ScopedDatabase,
  subject: EditedEntity,
  { resource, entity }: EntityView,
  wanted: string[],
): Promise<Operation[]> {
  const leaving = entity.parents.length === 0 ? await movesOffTop(database, [resource], wanted[0]) : [];
  return [...leaving, ...linkEdits(subject, isClassConcept(resource) ? SUBCLASS_OF : BROADER, entity.parents, wanted)];
}

/** The operations for each part of the entity, under the summary that WHO's history has for it. */
async function editsByPart(
  database: ScopedDatabase,
  project: Project,
  view: EntityView,
  wanted: Entity,
  isOrdered: boolean,
): Promise<[string, Operation[]][]> {
  const { resource, entity, definitions, type } = view;
  const { uri, properties } = resource;
  const subject: EditedEntity = { uri, properties, definitions, type, isOrdered };
  const title = wanted.title.label ?? uri;
  const language = project.defaultLanguage;
  const status: Operation[] =
    wanted.isObsolete === entity.isObsolete
      ? []
      : [{ op: 'status', uri, status: wanted.isObsolete ? 'obsolete' : 'approved' }];
  const terms = [
    ...(await termEdits({ tx: database.reader, view, language, isOrdered }, wanted)),
    ...linkEdits(subject, INCLUSION, entity.subclassBaseInclusions, wanted.subclassBaseInclusions),
    ...linkEdits(subject, ICF_REFERENCE, entity.relatedICFEntity, wanted.relatedICFEntity),
    ...status,
  ];
  const table = (name: keyof typeof CODECS): Operation[] => tableEdits(subject, name, entity, wanted);
  return [
    ['Update parents through API', await parentEdits(database, subject, view, wanted.parents)],
    [`Edited language terms for ${title}`, terms],
    [
      `Edited Linearization for Entity: ${title} : ${MESSAGE}`,
      [...table('linearizations'), ...residualEdits(subject, wanted, language)],
    ],
    [
      `Edited Postcoordination Specification for Entity: ${title} : ${MESSAGE}`,
      table('postcoordinationSpecifications'),
    ],
    [`Edited Postcoordination Scale Values for Entity: ${title} : ${MESSAGE}`, table('scaleCustomizations')],
    [
      `Edited Logical Conditions for Entity: ${title} : ${MESSAGE}`,
      [...table('logicalDefinitions'), ...table('necessaryConditions')],
    ],
  ];
}

/** Applies all of the changes or none. Returns the entity as they left it. */
export function updateEntity(
  outer: Database,
  actor: Actor,
  target: Project,
  uri: string,
  changes: EntityChanges,
  options: UpdateOptions,
): Promise<EntityView> {
  return withProject(outer, actor, target, 'editor', async (database, project) => {
    const view = await readEntity(database, project, uri);
    options.checkCurrent(view);
    const sent = withChanges(view.entity, changes, view);
    if (contentKey(sent, options.isOrdered) === contentKey(view.entity, options.isOrdered)) return view;
    const entities = await checkChange(database, project, view, withoutHiddenScales(sent, changes, view));
    const newParents = sent.parents
      .filter((parent) => !view.entity.parents.includes(parent))
      .flatMap((parent) => entities.get(parent) ?? []);
    const wanted: Entity = {
      ...sent,
      ...(await withTermIds(database.reader, view, sent, options)),
      linearizations: [...sent.linearizations, ...inheritedRows(newParents, sent.linearizations, view)],
    };
    const parts = (await editsByPart(database, project, view, wanted, options.isOrdered)).filter(
      ([, operations]) => operations.length > 0,
    );
    const operations = parts.flatMap(([, own]) => own);
    const summaries = parts.map(([summary]) => summary);
    if (operations.length > 0)
      await editIn(database, actor, project, {
        operations,
        notes: { [uri]: summaries },
        summary: `Edited "${wanted.title.label ?? uri}"`,
      });
    return readEntity(database, project, uri);
  });
}
