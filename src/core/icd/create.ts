import { randomInt } from 'node:crypto';
import type { Actor } from '../../model/access.js';
import type { Operation } from '../../model/editing/change.js';
import { invalid } from '../../model/errors.js';
import { findLinearization } from '../../model/icd/definitions.js';
import { residualEdits } from '../../model/icd/table-edits.js';
import { CODECS, defaultRow } from '../../model/icd/tables.js';
import { unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import { BROADER, SUBCLASS_OF } from '../../model/rdf/relations.js';
import { isClassConcept, isLiveConcept, type Resource } from '../../model/resource.js';
import { substringSearch } from '../../model/search/query.js';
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
import { definitionsOf, icdSettingsOf } from './settings.js';
import { newTermId } from './term-ids.js';
import { inheritedRows } from './update.js';

export interface NewEntity {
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
  const text = { search: substringSearch(title.slice(0, 1000)), fields: [{ field: 'prefLabel' as const, lang: 'en' }] };
  const hits = await bestHits(
    database,
    { projects: [project.id], kinds: ['concept'], statuses: LIVE, text },
    { offset: 0, limit: 100 },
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

/** Tombstones keep their IRI, and other editions count too. */
export async function freeIri({ reader }: Database, project: Project): Promise<string> {
  for (;;) {
    const uri = icdSettingsOf(project).iriPrefix + randomInt(10 ** 8, 10 ** 9);
    if (
      (await resourcesByUri(reader, project.id, [uri])).length +
        (await outlinesElsewhere(unrestricted(reader), [uri])).length ===
      0
    )
      return uri;
  }
}

export function createEntity(outer: Database, actor: Actor, target: Project, wanted: NewEntity): Promise<EntityView> {
  return withProject(outer, actor, target, 'editor', async (database, project) => {
    await checkTitle(database, project, wanted);
    const parents = await parentsOf(database, project, wanted.parents);
    const [first] = parents;
    const [uri, termId, definitions] = [await freeIri(database, project), newTermId(), await definitionsOf(database)];
    const context = {
      definitions,
      type: await typeAt(
        database,
        project,
        definitions,
        parents.map(({ id }) => id),
      ),
    };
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
    const above = pickLabel(first.labels, preferenceFor(undefined, project.defaultLanguage))?.[1] ?? first.uri;
    await editIn(database, actor, project, {
      operations,
      summary: `Created class ${wanted.title} as a subclass of ${above}`,
    });
    return readEntity(database, project, uri);
  });
}
