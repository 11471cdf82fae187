// Imports ICD's content files. They describe no entities, but amend the tables and the order of those that a project
// has.

import type { User } from '../../../model/access.js';
import { stateOf } from '../../../model/editing/change.js';
import { invalid } from '../../../model/errors.js';
import type { Definitions } from '../../../model/icd/definitions.js';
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
import { typeAt } from '../../icd/read.js';
import { definitionsOf } from '../../icd/settings.js';
import { BATCH_SIZE, BulkDraft } from '../../write/bulk/bulk-draft.js';
import { withDocumentEdits } from '../../write/operations/values.js';
import type { LockedProject } from '../../write/project-lock.js';
import { clippedSummary } from '../../write/summary.js';
import type { ImportRun } from '../import-run.js';
import { PROGRESS_WHEN_READ, shouldCommit, shownFileNames } from '../import-run.js';
import { findLocalWork } from '../local-work/find.js';
import { LocalWork } from '../local-work/local-work.js';
import type { Warnings } from '../parse/warnings.js';
import { reorderedPositions } from '../replace/sibling-order.js';
import { changeListsOf, type ListedResource } from '../report/change-lists.js';
import { administeredProjects } from '../target/existing-project.js';

const TABLES = ['linearizations', 'postcoordinationSpecifications', 'scaleCustomizations'] as const;
/** How many entities are looked up to tell which project a file is for. */
const SAMPLE_SIZE = 1000;
/** The share of the progress bar that storing takes. */
const STORING_SHARE = 0.6;

async function entitiesIn(tx: Connection, { id }: Project, uris: string[]): Promise<Resource[]> {
  return (await resourcesByUri(tx, id, uris)).filter(isLiveConcept);
}

/** Finds the one project that has the amended entities, and refuses if there is none or several. */
export async function projectWithEntities(
  tx: Connection,
  user: User,
  amendments: Amendment[],
  file: string,
): Promise<Project> {
  const uris = amendments.slice(0, SAMPLE_SIZE).map(({ uri }) => uri);
  const projects: Project[] = [];
  for (const project of await administeredProjects(tx, user))
    if ((await entitiesIn(tx, project, uris)).length > 0) projects.push(project);
  if (!projects[0]) throw invalid(`${file}: no project has its entities; import their hierarchy first`, { file });
  if (projects.length > 1)
    throw invalid(`${file}: say which project it is for: ${projects.map(({ name }) => name).join(', ')}`, { file });
  return projects[0];
}

function amended(subject: EditedEntity, { changes }: Amendment, language: string): Properties {
  const shown = tablesOf(subject.properties, subject);
  const wanted = changedTables({ ...shown, ...residualsOf(subject.properties, language) }, changes, subject);
  return withDocumentEdits(subject.properties, [
    ...TABLES.flatMap((name) => tableEdits(subject, name, shown, wanted)),
    ...residualEdits(subject, wanted, language),
  ]);
}

/** Puts the listed children first, in that order, and the others after them as they were. Returns all children. */
async function orderChildren(
  tx: Connection,
  parent: Resource,
  listed: string[],
  { draft, warnings, localWork }: Amending,
): Promise<ListedResource[]> {
  if (localWork.links.keepsOrderUnder(parent.uri)) return [];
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
    const link = bySource.get(child.id);
    const position = positions[index];
    if (!link || position === undefined || position === link.position) return [];

    const before = stateOf(link);
    draft.noteLink({ source: child, relation: BROADER, target: parent }, { before, after: { ...before, position } });
    return { ...link, position };
  });
  await saveLinks(tx, moved);
  return children;
}

/** What the amending of one entity needs, and what it adds to. */
interface Amending {
  locked: LockedProject;
  draft: BulkDraft;
  localWork: LocalWork;
  definitions: Definitions;
  warnings: Warnings;
  /** The entities that the report may have to list, by URI. */
  nodes: Map<string, ListedResource>;
}

function warnOfUnknownLinearizations({ definitions, warnings }: Amending, { changes }: Amendment): void {
  const { linearizations = [], postcoordinationSpecifications = [] } = changes;
  for (const { linearizationId: id } of [...linearizations, ...postcoordinationSpecifications])
    if (!findLinearization(definitions, id))
      warnings.note('unknown-linearization', 'Rows are for linearizations that are not defined here', id);
}

async function amendEntity(amending: Amending, entity: Resource, amendments: Amendment[]): Promise<void> {
  const { locked, draft, localWork, definitions, nodes } = amending;
  const { tx, project } = locked;
  const { id, uri, kind } = entity;
  nodes.set(uri, { id, uri, kind });
  const type = await typeAt({ reader: unrestricted(tx) }, project, definitions, [id]);
  let { properties } = entity;
  for (const amendment of amendments) {
    warnOfUnknownLinearizations(amending, amendment);
    properties = amended({ uri, properties, definitions, type, isOrdered: false }, amendment, project.defaultLanguage);
    if (!amendment.children) continue;
    for (const child of await orderChildren(tx, entity, amendment.children, amending)) nodes.set(child.uri, child);
  }
  await draft.save(entity, { properties: localWork.reconcile(entity, properties, () => false) });
}

async function amendAll(
  locked: LockedProject,
  run: ImportRun,
  draft: BulkDraft,
  localWork: LocalWork,
): Promise<ImportReport> {
  const { tx, project } = locked;
  const { amendments, warnings } = run.parsed;
  const definitions = await definitionsOf({ reader: tx });
  const byEntity = groupBy(amendments, ({ uri }) => uri);
  const nodes = new Map<string, ListedResource>();
  let seen = 0;
  let concepts = 0;
  for (const uris of batches(byEntity.keys(), BATCH_SIZE)) {
    const entities = new Map((await entitiesIn(tx, project, uris)).map((entity) => [entity.uri, entity]));
    for (const uri of uris) {
      const entity = entities.get(uri);
      if (!entity) {
        warnings.note('unknown-entity', 'The project lacks these entities, so their content was left out', uri);
        continue;
      }
      concepts++;
      await amendEntity({ locked, draft, localWork, definitions, warnings, nodes }, entity, byEntity.get(uri) ?? []);
    }
    seen += uris.length;
    run.onProgress({ phase: 'storing', fraction: PROGRESS_WHEN_READ + (STORING_SHARE * seen) / byEntity.size });
  }
  const file = shownFileNames(run);
  if (concepts === 0)
    throw invalid(`${file}: the project "${project.code}" has none of its entities; import their hierarchy first`, {
      file,
    });
  await draft.finish();
  return {
    project: project.name,
    file,
    format: run.format,
    triples: 0,
    concepts,
    collections: 0,
    orderedCollections: 0,
    schemes: 0,
    xlLabels: 0,
    blankNodes: 0,
    added: 0,
    updated: draft.entries.byResource.size,
    removed: 0,
    replaced: true,
    change: null,
    dryRun: run.options.dryRun ?? false,
    warnings: warnings.list(),
    intoSchemes: [],
    sheets: [],
    changes: await changeListsOf(locked, { nodes, added: [], draft, edition: undefined }),
  };
}

/** Replaces the rows and orders that the files name, as one change that can be undone. */
export async function storeAmendments(locked: LockedProject, run: ImportRun): Promise<ImportReport> {
  const localWork = new LocalWork((await findLocalWork(locked, run.parsed)).difference, run.options);
  const draft = new BulkDraft(locked);
  try {
    const report = await localWork.completeReport(
      locked,
      await amendAll(locked, run, draft, localWork),
      run.parsed.warnings,
    );
    if (!shouldCommit(report)) return report;
    const summary = clippedSummary(`Updated from ${report.file}`);
    const change = await draft.record({
      kind: 'import',
      summary,
      sourceHash: run.sourceHash,
      details: { report, origin: 'edition', newIds: [] },
    });
    await localWork.save(locked.tx, change);
    return { ...report, change };
  } finally {
    draft.close();
  }
}
