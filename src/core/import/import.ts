import { basename } from 'node:path';
import { readFile } from '../../formats/read.js';
import { hashOf, type SourceFile } from '../../formats/source.js';
import { type Actor, requireUser } from '../../model/access.js';
import { invalid } from '../../model/errors.js';
import type { ImportOptions, ImportProgress, ImportReport } from '../../model/import.js';
import { pickLabel, preferenceFor } from '../../model/language.js';
import { storable } from '../../model/text.js';
import { recordChange } from '../../store/history.js';
import { updateProject } from '../../store/projects.js';
import { outlinesById } from '../../store/resources.js';
import type { Connection } from '../../store/store.js';
import type { Database } from '../database.js';
import { fullCode, lookUpProject } from '../read/lookup.js';
import { openProject, type Writing, writeIf } from '../write/gate.js';
import { Assembly } from './assembly.js';
import { type Arrival, destinationOf } from './destination.js';
import { Loader } from './loader.js';
import { checkMayImport, codeFromName, earlierImport } from './log.js';
import { partsOf } from './origins.js';
import { extendPrefixes } from './prefixes.js';
import { settleSchemes } from './schemes.js';
import { Staging } from './staging.js';

/** Rough shares of an import's time, for the progress bar. */
const READ_UNTIL = 0.2;
const STORE_UNTIL = 0.7;
const FEWEST_TO_ANALYSE = 500;

interface Job extends Arrival {
  file: SourceFile;
  sourceHash: string;
  format: string;
  onProgress(progress: ImportProgress): void;
}

function isKept({ dryRun, added, updated }: ImportReport): boolean {
  return !dryRun && added + updated > 0;
}

async function titleFrom({ tx, project }: Writing, scheme: number | undefined): Promise<string> {
  const [outline] = scheme === undefined || project.title !== project.code ? [] : await outlinesById(tx, [scheme]);
  return storable(
    pickLabel(outline?.labels ?? [], preferenceFor(undefined, project.defaultLanguage))?.[1].trim() ?? project.title,
  );
}

async function store(writing: Writing, job: Job): Promise<ImportReport> {
  const { tx, project, user, at } = writing;
  const { staging, options, sourceHash } = job;
  const assembly = new Assembly(staging, sourceHash);
  const loader = new Loader(writing, staging);
  await loader.load(assembly.descriptions(), (done) =>
    job.onProgress({
      phase: done < 1 ? 'storing' : 'indexing',
      fraction: READ_UNTIL + done * (STORE_UNTIL - READ_UNTIL),
    }),
  );
  const isLarge = staging.subjectCount >= FEWEST_TO_ANALYSE;
  if (isLarge) await tx.dialect.analyse(tx.db, ['resource', 'link', 'term', 'word']);
  job.onProgress({ phase: 'indexing', fraction: 0.8 });
  const main = await settleSchemes(writing, loader, staging.findings, {
    asked: options.schemeId,
    file: codeFromName(job.file.name),
    hints: staging.hints,
  });
  if (isLarge) await tx.dialect.analyse(tx.db, ['membership', 'scheme', 'project']);
  if (loader.census.counts.concepts === 0)
    staging.findings.note('no-concepts', 'The file declares no skos:Concept and no class', job.file.name);

  const report: ImportReport = {
    project: project.code,
    file: basename(job.file.name),
    format: job.format,
    triples: assembly.triples,
    ...loader.census.counts,
    blankNodes: assembly.blankNodes,
    added: loader.added,
    updated: loader.updates.entries.size,
    dryRun: options.dryRun ?? false,
    warnings: staging.findings.list(),
  };
  if (!isKept(report)) return report;
  const sources = {
    declared: staging.prefixes,
    propertyIris: staging.properties.keys(),
    namespaces: loader.census.namespaces.ranked(),
    projectCode: project.code,
  };
  const title = loader.isFirst ? await titleFrom(writing, main?.id) : project.title;
  await updateProject(tx, { ...project, title, prefixes: extendPrefixes(project.prefixes, sources) });
  await recordChange(
    tx,
    project.id,
    { at, user, kind: 'import', summary: `Imported ${report.file}`, sourceHash, details: { report } },
    [...loader.updates.entries.values()],
  );
  return report;
}

const SUMMED = [
  'triples',
  'concepts',
  'collections',
  'orderedCollections',
  'schemes',
  'xlLabels',
  'added',
  'updated',
] as const;

/** A file with several parts has one report, which names the largest part's project. */
async function storeParts(tx: Connection, job: Job): Promise<ImportReport> {
  const { user, options, staging, sourceHash } = job;
  const reports: ImportReport[] = [];
  for (const { origin, subjects } of partsOf(staging, options.project !== undefined)) {
    staging.part = subjects;
    const writing = await openProject(tx, user, await destinationOf(tx, job, origin), 'administrator', 'import');
    if (subjects)
      staging.findings.note(
        'several-sets',
        'The file has several sets, and each is a project',
        fullCode(writing.project),
      );
    reports.push((await earlierImport(tx, writing.project, sourceHash, options)) ?? (await store(writing, job)));
  }
  return reports.reduce((sum, report) => {
    for (const count of SUMMED) sum[count] += report[count];
    return Object.assign(sum, { warnings: report.warnings });
  });
}

/** Adds a file to a project in one transaction. It blocks the thread: servers run it as a job. */
export async function importFile(
  database: Database,
  actor: Actor,
  file: SourceFile,
  options: ImportOptions,
  onProgress: Job['onProgress'],
): Promise<ImportReport> {
  const user = requireUser(actor);
  const code = await checkMayImport(database, user, file.name, options);
  const sourceHash = await hashOf(file);
  const earlier = await earlierImport(
    database.reader,
    await lookUpProject(database.reader, actor, code),
    sourceHash,
    options,
  );
  if (earlier) return earlier;
  const staging = new Staging();
  try {
    const base = options.base ?? `urn:x-termarium:${options.schemeId ?? codeFromName(file.name)}:`;
    const format = await readFile(file, staging, { fileName: basename(file.name), lang: options.lang, base }, (done) =>
      onProgress({ phase: 'reading', fraction: done * READ_UNTIL }),
    );
    staging.finish();
    if (staging.statements === 0)
      throw invalid(
        `${file.name}: the file holds no RDF statements${format === 'jsonld' ? '; JSON needs a "@context" to be JSON-LD' : ''}`,
        { file: file.name },
      );
    const job = { user, file, options, code, sourceHash, format, staging, onProgress };
    return await writeIf(database, isKept, (tx) => storeParts(tx, job));
  } finally {
    staging.close();
  }
}
