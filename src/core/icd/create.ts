// Creates an ICD entity under its parents, with a new IRI and the linearization rows that it inherits.

import { randomInt } from 'node:crypto';
import type { Actor } from '../../model/access.js';
import type { Operation } from '../../model/editing/change.js';
import { invalid } from '../../model/errors.js';
import { findLinearization } from '../../model/icd/definitions.js';
import { residualEdits } from '../../model/icd/table-edits.js';
import { CODECS, defaultRow } from '../../model/icd/tables.js';
import { unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { icdSettingsOf } from '../../model/project-settings.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import { BROADER, SUBCLASS_OF } from '../../model/rdf/relations.js';
import { isClassConcept, isLiveConcept, type Resource } from '../../model/resource.js';
import { substringSearch } from '../../model/search/text-search.js';
import { LIVE } from '../../model/status.js';
import { checkLanguage, pickLabel, preferenceFor, primaryOf } from '../../model/text/language.js';
import { unrestricted } from '../../store/db/reader.js';
import { outlinesElsewhere, resourcesByUri } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { bestHits } from '../read/filtered-lists.js';
import type { ScopedDatabase } from '../read/reader.js';
import { editIn } from '../write/edit.js';
import { withProject } from '../write/project-lock.js';
import { type EntityView, readEntity, typeAt } from './read.js';
import { definitionsOf } from './settings.js';
import { newTermId } from './term-ids.js';
import { inheritedRows } from './update.js';

const MAX_SEARCHED_LENGTH = 1000;
const MAX_TITLES_COMPARED = 100;
/** The IRI of a new entity ends in a number of nine digits. */
const ENTITY_NUMBERS = { from: 10 ** 8, below: 10 ** 9 };

interface NewEntity {
  title: string;
  parents: string[];
  language?: string;
  /** Refuses a title that an entity has in English already. */
  needsNewTitle: boolean;
}

const NO_RESIDUALS = {
  suppressOtherSpecifiedResiduals: 'UNKNOWN',
  suppressUnspecifiedResiduals: 'UNKNOWN',
  otherSpecifiedResidualTitle: '',
  unspecifiedResidualTitle: '',
} as const;

async function checkTitle(
  database: ScopedDatabase,
  project: Project,
  { title, needsNewTitle }: NewEntity,
): Promise<void> {
  if (title.trim() === '') throw invalid('title: it cannot be blank');
  if (/\\[ntbrf"'\\]/.test(title)) throw invalid('title: it cannot hold an escape such as \\n');
  if (!needsNewTitle) return;
  const text = {
    search: substringSearch(title.slice(0, MAX_SEARCHED_LENGTH)),
    fields: [{ field: 'prefLabel' as const, lang: 'en' }],
  };
  const hits = await bestHits(
    database,
    { projects: [project.id], kinds: ['concept'], statuses: LIVE, text },
    { offset: 0, limit: MAX_TITLES_COMPARED },
  );
  const namesake = hits.find(({ resource }) =>
    resource.labels.some(([lang, label]) => primaryOf(lang) === 'en' && label === title),
  );
  if (namesake) throw invalid(`title: ${namesake.resource.uri} has that title already`);
}

async function parentsOf({ reader }: Database, project: Project, uris: string[]): Promise<[Resource, ...Resource[]]> {
  const found = await resourcesByUri(reader, project.id, uris);
  const [first, ...rest] = unique(uris).map((uri) => {
    const parent = found.find((each) => each.uri === uri && isLiveConcept(each));
    if (!parent) throw invalid(`parent: there is no entity ${uri}`);
    return parent;
  });
  if (!first) throw invalid('parent: a new entity needs one');
  return [first, ...rest];
}

/** Draws an IRI that no project knows. Deleted entities keep theirs, and other editions count too. */
export async function freeIri({ reader }: Database, project: Project): Promise<string> {
  while (true) {
    const uri = icdSettingsOf(project).iriPrefix + randomInt(ENTITY_NUMBERS.from, ENTITY_NUMBERS.below);
    const here = await resourcesByUri(reader, project.id, [uri]);
    const elsewhere = await outlinesElsewhere(unrestricted(reader), [uri]);
    if (here.length === 0 && elsewhere.length === 0) return uri;
  }
}

export function createEntity(outer: Database, actor: Actor, target: Project, wanted: NewEntity): Promise<EntityView> {
  return withProject(outer, actor, target, 'editor', async (database, project) => {
    await checkTitle(database, project, wanted);
    const parents = await parentsOf(database, project, wanted.parents);
    const [first] = parents;
    const uri = await freeIri(database, project);
    const termId = newTermId();
    const definitions = await definitionsOf(database);
    const parentIds = parents.map(({ id }) => id);
    const context = { definitions, type: await typeAt(database, project, definitions, parentIds) };
    const inherited = inheritedRows(parents, [], context);
    const rows =
      inherited.length > 0
        ? inherited
        : context.type.linearizations.flatMap((id) => findLinearization(definitions, id) ?? []).map(defaultRow);
    const title = {
      value: wanted.title,
      lang: checkLanguage(wanted.language ?? project.defaultLanguage, 'languageTag'),
    };
    const properties = {
      'skosxl:prefLabel': [{ uri: termId }],
      [isClassConcept(first) ? SUBCLASS_OF : BROADER]: parents.map((parent) => ({ uri: parent.uri })),
      [CODECS.linearizations.property]: rows.map((row) => ({ properties: CODECS.linearizations.write(row, context) })),
    };
    const operations: Operation[] = [
      { op: 'create', kind: 'label', uri: termId, properties: { [LITERAL_FORM]: [title] } },
      { op: 'create', kind: 'concept', uri, parent: first.uri, properties },
      ...residualEdits({ ...context, uri, properties: {}, isOrdered: false }, NO_RESIDUALS, project.defaultLanguage),
    ];
    const parentTitle = pickLabel(first.labels, preferenceFor(undefined, project.defaultLanguage))?.[1] ?? first.uri;
    await editIn(database, actor, project, {
      operations,
      summary: `Created class ${wanted.title} as a subclass of ${parentTitle}`,
    });
    return readEntity(database, project, uri);
  });
}
