// Stores a parsed file in one project, step by step, and reports what that changed.

import { NetDifference } from '../../../model/editing/net-difference.js';
import { toRuns } from '../../../model/id-runs.js';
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
import type { FoundWork } from '../local-work/find.js';
import { findLocalWork } from '../local-work/find.js';
import { LocalWork } from '../local-work/local-work.js';
import { BlankLabels } from '../parse/blank-labels.js';
import { DescriptionBuilder } from '../parse/descriptions.js';
import { planEdition } from '../replace/edition-plan.js';
import { orderTops } from '../replace/sibling-order.js';
import { changeListsOf } from '../report/change-lists.js';
import { codeFromName } from '../target/existing-project.js';
import type { AssignedScheme } from './assign-schemes.js';
import { assignSchemes } from './assign-schemes.js';
import { shareDeclarations } from './declarations.js';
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
    into: options.intoScheme,
    file: codeFromName(fileNames[0]),
    hints: parsed.hints,
  });
  const { orderedSchemes } = loader;
  if (orderedSchemes.length > 0) {
    const inFileOrder = [...parsed.subjects()].flatMap((uri) => loader.links.nodes.get(uri) ?? []);
    await orderTops(tx, orderedSchemes, inFileOrder, draft, loader.localWork);
  }
  await draft.finish((resource, linked) => fileCounts.inspect(resource, linked));
  if (isLarge) await tx.dialect.analyse(tx.db, ['membership', 'scheme', 'project']);
  if (!fileCounts.hasConcepts && parsed.listsAll('concept'))
    parsed.warnings.note('no-concepts', 'The file declares no skos:Concept and no class', fileNames[0]);
  return schemes;
}

/** A file that brings a scheme is the first of a vocabulary. One that only adds to those that are there is local work. */
function originOfAddition({ added }: Loader): 'first' | 'local' {
  return added.some(({ kind }) => kind === 'scheme') ? 'first' : 'local';
}

/** `isPublished` says that the file is the publisher's next edition, against which later work counts as local. */
async function storeAndReport(
  locked: LockedProject,
  run: ImportRun,
  loader: Loader,
  isPublished: boolean,
): Promise<ImportReport> {
  const { tx, project } = locked;
  const { parsed, options, sourceHash } = run;
  const { draft, fileCounts, edition, localWork } = loader;
  const labels = new BlankLabels(parsed, sourceHash);
  if (edition) await labels.inherit(tx, edition);
  const builder = new DescriptionBuilder(parsed, labels);
  const schemes = await storeContent(locked, run, loader, builder);

  const isAdded = new Set(draft.entries.byResource.size === 0 ? [] : loader.added.map(({ id }) => id));
  const actions = [...draft.entries.byResource].filter(([id]) => !isAdded.has(id)).map(([, { action }]) => action);
  const ofFile: ImportReport = {
    project: project.name,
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
  const report = await localWork.completeReport(locked, ofFile, parsed.warnings);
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
  const origin = isPublished ? 'edition' : originOfAddition(loader);
  const change = await draft.record({
    kind: 'import',
    summary,
    sourceHash,
    details: { report, origin, newIds: toRuns(draft.unrecorded) },
  });
  if (isPublished) await localWork.save(tx, change);
  return { ...report, change };
}

/**
 * A sheet counts as a publisher's edition only of a vocabulary that comes as sheets, and not if it is our own export or
 * leaves rows out. Otherwise it is one more way of editing.
 */
function isPublishersFile({ parsed, options }: ImportRun, { isOwnSheet, comesAsSheets }: FoundWork): boolean {
  return parsed.isComplete || (comesAsSheets && !isOwnSheet && !options.keepMissing);
}

/** Stores the part of the file that belongs to one project, as one change. */
export async function storePart(locked: LockedProject, run: ImportRun): Promise<ImportReport> {
  const { parsed, options, targetScheme } = run;
  const isFirstImport = (await resourcesAfter(locked.tx, locked.project.id, 0, 1)).length === 0;
  if (!isFirstImport) await shareDeclarations(locked, parsed);
  // An addition removes nothing, so it meets local work only if it is an old sheet, or is asked to look.
  const looksBack = options.replace || options.keepLocal || parsed.hints.some(({ type }) => type === 'exported');
  const found = looksBack && !isFirstImport ? await findLocalWork(locked, parsed) : undefined;
  const localWork = new LocalWork(found?.difference ?? new NetDifference(), options);
  const edition =
    options.replace && found ? await planEdition(locked, parsed, { ...options, targetScheme, localWork }) : undefined;
  const loader = new Loader(locked, run, { isFirstImport, edition, localWork });
  try {
    return await storeAndReport(
      locked,
      run,
      loader,
      edition !== undefined && found !== undefined && isPublishersFile(run, found),
    );
  } finally {
    loader.draft.close();
  }
}
