import { basename } from 'node:path';
import type { User } from '../../../model/access.js';
import { invalid } from '../../../model/errors.js';
import { findLinearization } from '../../../model/icd/definitions.js';
import { type EditedEntity, residualEdits, residualsOf, tableEdits } from '../../../model/icd/table-edits.js';
import { changedTables, tablesOf } from '../../../model/icd/tables.js';
import type { Amendment } from '../../../model/import/hints.js';
import type { ImportReport } from '../../../model/import/report.js';
import { batches, groupBy } from '../../../model/iterables.js';
import type { Project } from '../../../model/project.js';
import { BROADER } from '../../../model/rdf/relations.js';
import type { Properties } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { isLiveConcept } from '../../../model/resource.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { linksOnSide, saveLinks } from '../../../store/graph/links.js';
import { outlinesById, resourcesByUri } from '../../../store/graph/resources.js';
import { findProjects } from '../../../store/records/projects.js';
import { typeAt } from '../../icd/read.js';
import { definitionsOf } from '../../icd/settings.js';
import { readerOn } from '../../read/reader.js';
import { BATCH_SIZE, BulkDraft } from '../../write/bulk/bulk-draft.js';
import { stateOf } from '../../write/draft.js';
import { withDocumentEdits } from '../../write/operations/values.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { Warnings } from '../parse/warnings.js';
import { reorderedPositions } from '../replace/sibling-order.js';
import { changeListsOf, type ListedResource } from '../report/change-lists.js';
import { type ImportRun, PROGRESS_WHEN_READ, shouldCommit } from './store-file.js';

// ICD's content files describe no entities: they change those that a project has.

const TABLES = ['linearizations', 'postcoordinationSpecifications', 'scaleCustomizations'] as const;
const SAMPLE_SIZE = 1000;

async function entitiesIn(tx: Connection, { id }: Project, uris: string[]): Promise<Resource[]> {
  return (await resourcesByUri(tx, id, uris)).filter(isLiveConcept);
}

/** The one project that has the entities. */
export async function projectWithEntities(
  tx: Connection,
  user: User,
  amendments: Amendment[],
  file: string,
): Promise<Project> {
  const uris = amendments.slice(0, SAMPLE_SIZE).map(({ uri }) => uri);
  const holders: Project[] = [];
  for (const project of await findProjects(readerOn(tx, user), {}))
    if ((await entitiesIn(tx, project, uris)).length > 0) holders.push(project);
  if (!holders[0]) throw invalid(`${file}: no project has its entities; import their hierarchy first`, { file });
  if (holders.length > 1)
    throw invalid(`${file}: say which project it is for: ${holders.map(({ code }) => code).join(', ')}`, { file });
  return holders[0];
}

function amended(subject: EditedEntity, { changes }: Amendment, language: string): Properties {
  const shown = tablesOf(subject.properties, subject);
  const wanted = changedTables({ ...shown, ...residualsOf(subject.properties, language) }, changes, subject);
  return withDocumentEdits(subject.properties, [
    ...TABLES.flatMap((name) => tableEdits(subject, name, shown, wanted)),
    ...residualEdits(subject, wanted, language),
  ]);
}

/** Children that the file leaves out follow, in the order that they had. Returns all of them. */
async function orderChildren(
  tx: Connection,
  parent: Resource,
  listed: string[],
  draft: BulkDraft,
  warnings: Warnings,
): Promise<ListedResource[]> {
  const links = await linksOnSide(tx, [parent.id], { relation: BROADER, inverted: true });
  const bySource = new Map(links.map((link) => [link.source, link]));
  const children = await outlinesById(tx, [...bySource.keys()]);
  const uris = new Set(children.map(({ uri }) => uri));
  for (const uri of listed.filter((each) => !uris.has(each)))
    warnings.note('not-a-child', 'The order names entities that are not children of that parent', uri);
  const ranks = new Map(listed.map((uri, rank) => [uri, rank]));
  const rankOf = ({ uri }: ListedResource): number => ranks.get(uri) ?? listed.length;
  const positionOf = ({ id }: ListedResource): string => bySource.get(id)?.position ?? '';
  children.sort((a, b) => rankOf(a) - rankOf(b) || (positionOf(a) < positionOf(b) ? -1 : 1));
  const positions = reorderedPositions(
    children.map((child) => positionOf(child) || undefined),
    new Set(),
  );
  const moved = children.flatMap((child, index) => {
    const [link, position] = [bySource.get(child.id), positions[index]];
    if (!link || position === undefined || position === link.position) return [];
    draft.watched.add(child.id).add(parent.id);
    const before = stateOf(link);
    draft.noteLink({ source: child, relation: BROADER, target: parent }, { before, after: { ...before, position } });
    return { ...link, position };
  });
  await saveLinks(tx, moved);
  return children;
}

async function amendAll({ tx, project }: LockedProject, run: ImportRun, draft: BulkDraft): Promise<ImportReport> {
  const { amendments, warnings } = run.parsed;
  const definitions = await definitionsOf({ reader: tx });
  const byEntity = groupBy(amendments, ({ uri }) => uri);
  const nodes = new Map<string, ListedResource>();
  let [seen, concepts] = [0, 0];
  for (const uris of batches(byEntity.keys(), BATCH_SIZE)) {
    const entities = new Map((await entitiesIn(tx, project, uris)).map((entity) => [entity.uri, entity]));
    for (const uri of uris) {
      const resource = entities.get(uri);
      if (!resource) {
        warnings.note('unknown-entity', 'The project lacks these entities, so their content was left out', uri);
        continue;
      }
      concepts++;
      nodes.set(uri, { id: resource.id, uri, kind: resource.kind });
      const type = await typeAt({ reader: unrestricted(tx) }, project, definitions, [resource.id]);
      let { properties } = resource;
      for (const amendment of byEntity.get(uri) ?? []) {
        const { linearizations = [], postcoordinationSpecifications = [] } = amendment.changes;
        for (const { linearizationId: id } of [...linearizations, ...postcoordinationSpecifications])
          if (!findLinearization(definitions, id))
            warnings.note('unknown-linearization', 'Rows are for linearizations that are not defined here', id);
        properties = amended(
          { uri, properties, definitions, type, isOrdered: false },
          amendment,
          project.defaultLanguage,
        );
        if (amendment.children)
          for (const child of await orderChildren(tx, resource, amendment.children, draft, warnings))
            nodes.set(child.uri, child);
      }
      await draft.rewrite(resource, resource.kind, properties);
    }
    seen += uris.length;
    run.onProgress({ phase: 'storing', fraction: PROGRESS_WHEN_READ + (0.6 * seen) / byEntity.size });
  }
  const file = run.fileNames.map((name) => basename(name)).join(', ');
  if (concepts === 0)
    throw invalid(`${file}: the project "${project.code}" has none of its entities; import their hierarchy first`, {
      file,
    });
  await draft.finish();
  return {
    project: project.code,
    file,
    format: run.format,
    ...{ triples: 0, concepts, collections: 0, orderedCollections: 0, schemes: 0, xlLabels: 0, blankNodes: 0 },
    ...{ added: 0, updated: draft.entries.size, removed: 0, replaced: true, change: null },
    dryRun: run.options.dryRun ?? false,
    warnings: warnings.list(),
    intoSchemes: [],
    sheets: [],
    changes: await changeListsOf({ tx, project }, { links: { nodes }, draft, added: [], edition: undefined }),
  };
}

/** Replaces the rows and orders that the files name, as one change that can be undone. */
export async function storeAmendments(locked: LockedProject, run: ImportRun): Promise<ImportReport> {
  const draft = new BulkDraft(locked);
  try {
    const report = await amendAll(locked, run, draft);
    if (!shouldCommit(report)) return report;
    const summary = `Updated from ${report.file}`.slice(0, 1000);
    const change = await draft.record({ kind: 'import', summary, sourceHash: run.sourceHash, details: { report } });
    return { ...report, change };
  } finally {
    draft.close();
  }
}
