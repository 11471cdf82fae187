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
import { changesOf } from '../report/change-lists.js';
import { codeFromName } from '../target/check-request.js';
import type { Arrival } from '../target/choose-project.js';
import { settleSchemes } from './assign-schemes.js';
import { Loader } from './loader.js';
import { extendPrefixes } from './prefixes.js';

/** Rough shares of an import's time, for the progress bar. */
export const READ_UNTIL = 0.2;
const STORE_UNTIL = 0.7;
const FEWEST_TO_ANALYSE = 500;

export interface Job extends Arrival {
  fileNames: [string, ...string[]];
  sourceHash: string;
  format: string;
  /** The scheme that the file updates, if the options or the project tell. */
  target: string | undefined;
  onProgress(progress: ImportProgress): void;
}

export function isKept(report: ImportReport): boolean {
  return !report.dryRun && changesAnything(report);
}

async function titleFrom({ tx, project }: LockedProject, scheme: number | undefined): Promise<string> {
  const [outline] = scheme === undefined || project.title !== project.code ? [] : await outlinesById(tx, [scheme]);
  return storable(
    pickLabel(outline?.labels ?? [], preferenceFor(undefined, project.defaultLanguage))?.[1].trim() ?? project.title,
  );
}

async function load(writing: LockedProject, job: Job, loader: Loader): Promise<ImportReport> {
  const { tx, project } = writing;
  const { staging, options, sourceHash, fileNames } = job;
  const { ledger, census, scope } = loader;
  const labels = new BlankLabels(staging, sourceHash);
  if (scope) await labels.inherit(tx, scope);
  const assembly = new DescriptionBuilder(staging, labels);
  await loader.load(assembly.descriptions(), (done) =>
    job.onProgress({
      phase: done < 1 ? 'storing' : 'indexing',
      fraction: READ_UNTIL + done * (STORE_UNTIL - READ_UNTIL),
    }),
  );
  const isLarge = staging.subjectCount >= FEWEST_TO_ANALYSE;
  if (isLarge) await tx.dialect.analyse(tx.db, ['resource', 'link', 'term', 'word']);
  job.onProgress({ phase: 'indexing', fraction: 0.8 });
  const schemes = await settleSchemes(writing, loader, staging.findings, {
    asked: options.schemeId,
    file: codeFromName(fileNames[0]),
    hints: staging.hints,
  });
  const { orderedSchemes } = loader;
  if (orderedSchemes.length > 0)
    await orderTops(
      tx,
      orderedSchemes,
      [...staging.subjects()].flatMap((uri) => loader.links.nodes.get(uri) ?? []),
      ledger,
    );
  await ledger.finish((resource, linked) => census.inspect(resource, linked));
  if (isLarge) await tx.dialect.analyse(tx.db, ['membership', 'scheme', 'project']);
  if (census.counts.concepts === 0 && staging.listsAll('concept'))
    staging.findings.note('no-concepts', 'The file declares no skos:Concept and no class', fileNames[0]);

  const actions = [...ledger.entries.values()].map(({ action }) => action);
  const report: ImportReport = {
    project: project.code,
    file: fileNames.map((name) => basename(name)).join(', '),
    format: job.format,
    triples: assembly.triples,
    ...census.counts,
    blankNodes: assembly.blankNodes,
    added: loader.added.length,
    updated: actions.filter((action) => action === 'updated' || action === 'restored').length,
    removed: actions.filter((action) => action === 'deleted').length,
    replaced: scope !== undefined,
    dryRun: options.dryRun ?? false,
    change: null,
    warnings: staging.findings.list(),
    intoSchemes: schemes.map(({ id, uri }) => ({ id, uri })),
    sheets: staging.sheets,
    changes: await changesOf(writing, loader),
  };
  if (!isKept(report)) return report;
  const sources = {
    declared: staging.prefixes,
    propertyIris: staging.properties.keys(),
    namespaces: census.namespaces.ranked(),
    projectCode: project.code,
  };
  const title = loader.isFirst ? await titleFrom(writing, schemes[0]?.resource) : project.title;
  await updateProject(tx, { ...project, title, prefixes: extendPrefixes(project.prefixes, sources) });
  const summary = `${scope ? 'Updated from' : 'Imported'} ${report.file}`.slice(0, 1000);
  return { ...report, change: await ledger.record({ kind: 'import', summary, sourceHash, details: { report } }) };
}

/** Stores what of the file belongs to one project, as one change. */
export async function storePart(writing: LockedProject, job: Job): Promise<ImportReport> {
  const { staging, options } = job;
  const isFirst = (await resourcesAfter(writing.tx, writing.project.id, 0, 1)).length === 0;
  const scope = options.replace && !isFirst ? await planEdition(writing, staging, options, job.target) : undefined;
  const loader = new Loader(writing, staging, isFirst, scope);
  try {
    return await load(writing, job, loader);
  } finally {
    loader.ledger.close();
  }
}
