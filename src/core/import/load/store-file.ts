import { basename } from 'node:path';
import { changesAnything, type ImportProgress, type ImportReport } from '../../../model/import/report.js';
import { storable } from '../../../model/text/folding.js';
import { pickLabel, preferenceFor } from '../../../model/text/language.js';
import { outlinesById, resourcesAfter } from '../../../store/graph/resources.js';
import { updateProject } from '../../../store/records/projects.js';
import type { LockedProject } from '../../write/project-lock.js';
import { BlankLabels } from '../parse/blank-labels.js';
import { DescriptionBuilder } from '../parse/descriptions.js';
import { planEdition } from '../replace/edition-plan.js';
import { orderTops } from '../replace/sibling-order.js';
import { changeListsOf } from '../report/change-lists.js';
import { codeFromName } from '../target/check-request.js';
import type { ImportRequest } from '../target/choose-project.js';
import { assignSchemes } from './assign-schemes.js';
import { Loader } from './loader.js';
import { extendPrefixes } from './prefixes.js';

/** Rough shares of an import's time, for the progress bar. */
export const PROGRESS_WHEN_READ = 0.2;
const PROGRESS_WHEN_STORED = 0.7;
const FEWEST_TO_ANALYSE = 500;

export interface ImportRun extends ImportRequest {
  fileNames: [string, ...string[]];
  sourceHash: string;
  format: string;
  /** The scheme that the file updates, if the options or the project tell. */
  target: string | undefined;
  onProgress(progress: ImportProgress): void;
}

export function shouldCommit(report: ImportReport): boolean {
  return !report.dryRun && changesAnything(report);
}

async function titleFrom({ tx, project }: LockedProject, scheme: number | undefined): Promise<string> {
  const [outline] = scheme === undefined || project.title !== project.code ? [] : await outlinesById(tx, [scheme]);
  return storable(
    pickLabel(outline?.labels ?? [], preferenceFor(undefined, project.defaultLanguage))?.[1].trim() ?? project.title,
  );
}

async function load(locked: LockedProject, run: ImportRun, loader: Loader): Promise<ImportReport> {
  const { tx, project } = locked;
  const { parsed, options, sourceHash, fileNames } = run;
  const { draft, fileCounts, edition } = loader;
  const labels = new BlankLabels(parsed, sourceHash);
  if (edition) await labels.inherit(tx, edition);
  const builder = new DescriptionBuilder(parsed, labels);
  await loader.load(builder.descriptions(), (done) =>
    run.onProgress({
      phase: done < 1 ? 'storing' : 'indexing',
      fraction: PROGRESS_WHEN_READ + done * (PROGRESS_WHEN_STORED - PROGRESS_WHEN_READ),
    }),
  );
  const isLarge = parsed.subjectCount >= FEWEST_TO_ANALYSE;
  if (isLarge) await tx.dialect.analyse(tx.db, ['resource', 'link', 'term', 'word']);
  run.onProgress({ phase: 'indexing', fraction: 0.8 });
  const schemes = await assignSchemes(locked, loader, parsed.warnings, {
    asked: options.schemeId,
    file: codeFromName(fileNames[0]),
    hints: parsed.hints,
  });
  const { orderedSchemes } = loader;
  if (orderedSchemes.length > 0)
    await orderTops(
      tx,
      orderedSchemes,
      [...parsed.subjects()].flatMap((uri) => loader.links.nodes.get(uri) ?? []),
      draft,
    );
  await draft.finish((resource, linked) => fileCounts.inspect(resource, linked));
  if (isLarge) await tx.dialect.analyse(tx.db, ['membership', 'scheme', 'project']);
  if (fileCounts.counts.concepts === 0 && parsed.listsAll('concept'))
    parsed.warnings.note('no-concepts', 'The file declares no skos:Concept and no class', fileNames[0]);

  const actions = [...draft.entries.values()].map(({ action }) => action);
  const report: ImportReport = {
    project: project.code,
    file: fileNames.map((name) => basename(name)).join(', '),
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
    changes: await changeListsOf(locked, loader),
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
  const summary = `${edition ? 'Updated from' : 'Imported'} ${report.file}`.slice(0, 1000);
  return { ...report, change: await draft.record({ kind: 'import', summary, sourceHash, details: { report } }) };
}

/** Stores what of the file belongs to one project, as one change. */
export async function storePart(locked: LockedProject, run: ImportRun): Promise<ImportReport> {
  const { parsed, options } = run;
  const isFirstImport = (await resourcesAfter(locked.tx, locked.project.id, 0, 1)).length === 0;
  const edition =
    options.replace && !isFirstImport ? await planEdition(locked, parsed, options, run.target) : undefined;
  const loader = new Loader(locked, parsed, isFirstImport, edition);
  try {
    return await load(locked, run, loader);
  } finally {
    loader.draft.close();
  }
}
