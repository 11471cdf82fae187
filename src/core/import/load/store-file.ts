// Stores a parsed file in one project, step by step, and reports what that changed.

import type { ImportReport } from '../../../model/import/report.js';
import { storable } from '../../../model/text/folding.js';
import { pickLabel, preferenceFor } from '../../../model/text/language.js';
import { outlinesById, resourcesAfter } from '../../../store/graph/resources.js';
import { updateProject } from '../../../store/records/projects.js';
import type { LockedProject } from '../../write/project-lock.js';
import { clippedSummary } from '../../write/summary.js';
import type { ImportRun } from '../import-run.js';
import {
  PROGRESS_WHEN_INDEXED,
  PROGRESS_WHEN_READ,
  PROGRESS_WHEN_STORED,
  shouldCommit,
  shownFileNames,
} from '../import-run.js';
import { BlankLabels } from '../parse/blank-labels.js';
import { DescriptionBuilder } from '../parse/descriptions.js';
import { planEdition } from '../replace/edition-plan.js';
import { orderTops } from '../replace/sibling-order.js';
import { changeListsOf } from '../report/change-lists.js';
import { codeFromName } from '../target/check-request.js';
import type { AssignedScheme } from './assign-schemes.js';
import { assignSchemes } from './assign-schemes.js';
import { Loader } from './loader.js';
import { extendPrefixes } from './prefixes.js';

/** From this size on, the query planner's statistics are renewed between the steps. */
const MIN_SUBJECTS_TO_ANALYSE = 500;

/** A project that has no title but its code takes the label of its main scheme. */
async function titleFrom({ tx, project }: LockedProject, scheme: number | undefined): Promise<string> {
  const [outline] = scheme === undefined || project.title !== project.code ? [] : await outlinesById(tx, [scheme]);
  const label = pickLabel(outline?.labels ?? [], preferenceFor(undefined, project.defaultLanguage));
  return storable(label?.[1].trim() ?? project.title);
}

/**
 * Stores descriptions and links, and then all that is derived from them. Returns the file's schemes, the main one
 * first.
 */
async function storeContent(
  locked: LockedProject,
  run: ImportRun,
  loader: Loader,
  builder: DescriptionBuilder,
): Promise<AssignedScheme[]> {
  const { tx } = locked;
  const { parsed, options, fileNames } = run;
  const { draft, fileCounts } = loader;
  await loader.load(builder.descriptions(), (done) =>
    run.onProgress({
      phase: done < 1 ? 'storing' : 'indexing',
      fraction: PROGRESS_WHEN_READ + done * (PROGRESS_WHEN_STORED - PROGRESS_WHEN_READ),
    }),
  );
  const isLarge = parsed.subjectCount >= MIN_SUBJECTS_TO_ANALYSE;
  if (isLarge) await tx.dialect.analyse(tx.db, ['resource', 'link', 'term', 'word']);
  run.onProgress({ phase: 'indexing', fraction: PROGRESS_WHEN_INDEXED });
  const schemes = await assignSchemes(locked, loader, parsed.warnings, {
    asked: options.schemeId,
    file: codeFromName(fileNames[0]),
    hints: parsed.hints,
  });
  const { orderedSchemes } = loader;
  if (orderedSchemes.length > 0) {
    const inFileOrder = [...parsed.subjects()].flatMap((uri) => loader.links.nodes.get(uri) ?? []);
    await orderTops(tx, orderedSchemes, inFileOrder, draft);
  }
  await draft.finish((resource, linked) => fileCounts.inspect(resource, linked));
  if (isLarge) await tx.dialect.analyse(tx.db, ['membership', 'scheme', 'project']);
  if (fileCounts.counts.concepts === 0 && parsed.listsAll('concept'))
    parsed.warnings.note('no-concepts', 'The file declares no skos:Concept and no class', fileNames[0]);
  return schemes;
}

async function storeAndReport(locked: LockedProject, run: ImportRun, loader: Loader): Promise<ImportReport> {
  const { tx, project } = locked;
  const { parsed, options, sourceHash } = run;
  const { draft, fileCounts, edition } = loader;
  const labels = new BlankLabels(parsed, sourceHash);
  if (edition) await labels.inherit(tx, edition);
  const builder = new DescriptionBuilder(parsed, labels);
  const schemes = await storeContent(locked, run, loader, builder);

  const actions = [...draft.entries.values()].map(({ action }) => action);
  const report: ImportReport = {
    project: project.code,
    file: shownFileNames(run),
    format: run.format,
    triples: builder.triples,
    ...fileCounts.counts,
    blankNodes: builder.blankNodes,
    added: loader.added.length,
    updated: actions.filter((action) => action === 'updated' || action === 'restored').length,
    removed: actions.filter((action) => action === 'deleted').length,
    replaced: edition !== undefined,
    dryRun: options.dryRun ?? false,
    change: null,
    warnings: parsed.warnings.list(),
    intoSchemes: schemes.map(({ id, uri }) => ({ id, uri })),
    sheets: parsed.sheets,
    changes: await changeListsOf(locked, { nodes: loader.links.nodes, added: loader.added, draft, edition }),
  };
  if (!shouldCommit(report)) return report;

  const sources = {
    declared: parsed.prefixes,
    propertyIris: parsed.properties.keys(),
    namespaces: fileCounts.namespaces.ranked(),
    projectCode: project.code,
  };
  const title = loader.isFirstImport ? await titleFrom(locked, schemes[0]?.resource) : project.title;
  await updateProject(tx, { ...project, title, prefixes: extendPrefixes(project.prefixes, sources) });
  const summary = clippedSummary(`${edition ? 'Updated from' : 'Imported'} ${report.file}`);
  return { ...report, change: await draft.record({ kind: 'import', summary, sourceHash, details: { report } }) };
}

/** Stores the part of the file that belongs to one project, as one change. */
export async function storePart(locked: LockedProject, run: ImportRun): Promise<ImportReport> {
  const { parsed, options } = run;
  const isFirstImport = (await resourcesAfter(locked.tx, locked.project.id, 0, 1)).length === 0;
  const edition =
    options.replace && !isFirstImport ? await planEdition(locked, parsed, options, run.targetScheme) : undefined;
  const loader = new Loader(locked, parsed, { isFirstImport, edition });
  try {
    return await storeAndReport(locked, run, loader);
  } finally {
    loader.draft.close();
  }
}
