// The entry point for importing: reads the files, finds the projects that they go into, and stores them in one
// transaction.

import { createHash } from 'node:crypto';
import { givenContext } from '../../formats/rdf/contexts/given.js';
import { hashOf, type SourceFile } from '../../formats/source.js';
import { type Actor, requireUser, type User } from '../../model/access.js';
import { required } from '../../model/errors.js';
import type { ImportOptions } from '../../model/import/options.js';
import type { LocalWorkReport } from '../../model/import/report.js';
import { CHANGE_LISTS, type ImportReport } from '../../model/import/report.js';
import type { Connection } from '../../store/db/connection.js';
import type { Database } from '../database.js';
import { fullCode, lookUpProject } from '../read/find.js';
import { readerFor } from '../read/reader.js';
import { type LockedProject, openProject } from '../write/project-lock.js';
import { writeIf } from '../write/transactions.js';
import type { ImportRun } from './import-run.js';
import { PROGRESS_WHEN_READ, shouldCommit } from './import-run.js';
import { projectWithEntities, storeAmendments } from './load/icd-content.js';
import { storePart } from './load/store-file.js';
import { withParsedFiles } from './parse/parse-files.js';
import { MAX_LISTED } from './report/differences.js';
import { earlierImport } from './report/past-imports.js';
import { checkMayImport } from './target/check-request.js';
import { destinationOf } from './target/choose-project.js';
import { codeFromName } from './target/existing-project.js';
import { readOptionsFor } from './target/match-scheme.js';
import { partsOf } from './target/split-by-set.js';

const SUMMED_COUNTS = [
  'triples',
  'concepts',
  'collections',
  'orderedCollections',
  'schemes',
  'xlLabels',
  'added',
  'updated',
  'removed',
] as const;

function addLocalWork(
  sum: LocalWorkReport | undefined,
  part: LocalWorkReport | undefined,
): LocalWorkReport | undefined {
  if (!sum || !part) return sum ?? part;
  const clashes = {
    total: sum.clashes.total + part.clashes.total,
    items: [...sum.clashes.items, ...part.clashes.items],
  };
  return { ...sum, total: sum.total + part.total, items: [...sum.items, ...part.items].slice(0, MAX_LISTED), clashes };
}

/** Adds the report of a further part to `sum`. The parts share their warnings, so the last has them all. */
function addReport(sum: ImportReport, report: ImportReport): ImportReport {
  for (const count of SUMMED_COUNTS) sum[count] += report[count];
  for (const name of CHANGE_LISTS) {
    const all = sum.changes[name];
    const part = report.changes[name];
    const items = [...all.items, ...part.items].slice(0, MAX_LISTED);
    sum.changes[name] = { total: all.total + part.total, concepts: all.concepts + part.concepts, items };
  }
  return Object.assign(sum, {
    warnings: report.warnings,
    localWork: addLocalWork(sum.localWork, report.localWork),
    replaced: sum.replaced || report.replaced,
    change: sum.change ?? report.change,
    intoSchemes: [...sum.intoSchemes, ...report.intoSchemes],
  });
}

/** A file with several parts has one report, which names the largest part's project. */
async function storeParts(tx: Connection, run: ImportRun): Promise<ImportReport> {
  const { user, options, parsed, sourceHash } = run;
  const isProjectNamed = options.project !== undefined;
  const reports: ImportReport[] = [];
  for (const { origin, subjects } of partsOf(parsed, { isProjectNamed })) {
    parsed.part = subjects;
    const project =
      parsed.statements === 0 && !isProjectNamed
        ? await projectWithEntities(tx, user, parsed.amendments, run.fileNames[0])
        : await destinationOf(tx, run, { origin, subjects });
    const open = (): Promise<LockedProject> => openProject(tx, user, project, 'administrator', 'import');
    const locked = await open();
    if (subjects)
      parsed.warnings.note(
        'several-sets',
        'The file has several sets, and each is a project',
        fullCode(locked.project),
      );
    const earlier = await earlierImport(tx, locked.project, sourceHash, options);
    if (earlier) {
      reports.push(earlier);
      continue;
    }
    if (parsed.statements > 0) reports.push(await storePart(locked, run));
    // Amendments are a change of their own, which needs a later time.
    if (parsed.amendments.length > 0) reports.push(await storeAmendments(await open(), run));
  }
  return reports.reduce(addReport);
}

/** Identifies an import, to recognise a repeat. The same file read with other options counts as another source. */
async function sourceHashOf(files: SourceFile[], options: ImportOptions): Promise<string> {
  const { columns, headerRow, sheet, delimiter, encoding } = options;
  const parts: unknown[] = [];
  for (const file of files) parts.push(await hashOf(file));
  // A flag that is off counts as absent, so that the hashes of stored imports still match.
  const flags = { flat: options.flat || undefined, createParents: options.createParents || undefined };
  const context = options.context && givenContext(options.context);
  const reading = JSON.stringify({ columns, headerRow, sheet, delimiter, encoding, ...flags, context });
  if (parts.length === 1 && reading === '{}') return String(parts[0]);
  return createHash('sha256').update(`${parts.join()} ${reading}`).digest('hex');
}

async function importOnce(
  database: Database,
  user: User,
  files: SourceFile[],
  options: ImportOptions,
  onProgress: ImportRun['onProgress'],
): Promise<ImportReport> {
  const { name } = required(files[0], 'file');
  const project = await checkMayImport(database, user, name, options);
  const sourceHash = await sourceHashOf(files, options);
  const earlier = await earlierImport(database.reader, project, sourceHash, options);
  if (earlier) return earlier;
  const reading = await readOptionsFor(database.reader, project, codeFromName(name), options);
  const onRead = (done: number): void => onProgress({ phase: 'reading', fraction: done * PROGRESS_WHEN_READ });
  return withParsedFiles(files, reading, onRead, (parsed, format) => {
    const fileNames: ImportRun['fileNames'] = [name, ...files.slice(1).map((file) => file.name)];
    const run = {
      user,
      fileNames,
      options,
      sourceHash,
      format,
      parsed,
      targetScheme: reading.scheme,
      onProgress,
    };
    return writeIf(database, shouldCommit, (tx) => storeParts(tx, run));
  });
}

/**
 * Brings a file, or several as one, into a project in one transaction. It blocks the thread: servers run it as a job.
 */
export async function importFile(
  database: Database,
  actor: Actor,
  file: SourceFile | SourceFile[],
  options: ImportOptions,
  onProgress: ImportRun['onProgress'],
): Promise<ImportReport> {
  const user = requireUser(actor);
  const files = [file].flat();
  const report = await importOnce(database, user, files, options, onProgress);
  if (!options.dryRun || options.replace || report.replaced) return report;
  // A dry run into an existing project also tells what "replace" would do.
  if (!(await lookUpProject(readerFor(database, user), report.project))) return report;
  const { replaced, changes, localWork } = await importOnce(
    database,
    user,
    files,
    { ...options, replace: true },
    onProgress,
  );
  return replaced ? { ...report, ifReplaced: changes, localWorkIfReplaced: localWork } : report;
}
