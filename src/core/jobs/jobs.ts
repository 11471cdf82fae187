// Runs imports, exports, checks, repairs and erasures as jobs.

import { Readable } from 'node:stream';
import type { SourceFile } from '../../formats/source.js';
import { type Actor, requireRole, requireRoot, requireUser } from '../../model/access.js';
import { required } from '../../model/errors.js';
import type { FileOptions, ImportOptions } from '../../model/import/options.js';
import type { ImportProgress, ImportReport } from '../../model/import/report.js';
import type { Database } from '../database.js';
import { chosenProject, type ExportPlan } from '../export/plan.js';
import type { RepairChoice, RepairResult } from '../quality/check.js';
import type { FindingChoice, QualityReport } from '../quality/report.js';
import { type Host, onThread } from './hosts.js';
import { messagesOfJob, runJob } from './queue.js';

export async function importInBackground(
  database: Database,
  actor: Actor,
  file: SourceFile | SourceFile[],
  options: ImportOptions,
  onProgress?: (progress: ImportProgress) => void,
  host: Host = onThread,
): Promise<ImportReport> {
  const { report } = await runJob({ database, task: { type: 'import', actor, file, options } }, onProgress, host);
  return required(report, 'import report');
}

/** The export starts with the first read, and ends when the stream is destroyed. */
export function exportInBackground(database: Database, plan: ExportPlan): Readable {
  const pieces = async function* (): AsyncGenerator<string | Uint8Array> {
    for await (const message of messagesOfJob({ database, task: { type: 'export', plan } }))
      if (message.type === 'piece') yield message.piece;
  };
  return Readable.from(pieces(), { objectMode: false });
}

export async function checkInBackground(
  database: Database,
  actor: Actor,
  { project: name, ...choice }: FindingChoice & { project?: string },
): Promise<QualityReport> {
  const project = await chosenProject(database.reader, actor, name, 'check');
  const { quality } = await runJob({ database, task: { type: 'check', project, choice } });
  return required(quality, 'report');
}

export async function checkFileInBackground(
  file: SourceFile,
  options: FileOptions & FindingChoice,
): Promise<QualityReport> {
  const { quality } = await runJob({ task: { type: 'checkFile', file, options } });
  return required(quality, 'report');
}

export async function repairInBackground(
  database: Database,
  actor: Actor,
  { project: name, ...choice }: RepairChoice & { project?: string },
): Promise<RepairResult> {
  const project = await chosenProject(database.reader, requireUser(actor), name, 'repair');
  requireRole(actor, 'editor', project.institution, 'repair');
  const { repair } = await runJob({ database, task: { type: 'repair', actor, project, choice } });
  return required(repair, 'result');
}

export async function eraseInBackground(database: Database, actor: Actor, project: string): Promise<void> {
  requireRoot(actor, 'erase a project');
  await runJob({ database, task: { type: 'erase', actor, project } });
}
