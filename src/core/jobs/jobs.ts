// Queues and starts jobs. Work that grows with the size of a vocabulary runs on a thread or process of its own, so that
// requests keep being answered.

import { Readable } from 'node:stream';
import pLimit, { type LimitFunction } from 'p-limit';
import type { SourceFile } from '../../formats/source.js';
import { type Actor, requireRole, requireRoot, requireUser } from '../../model/access.js';
import { required, TermariumError } from '../../model/errors.js';
import type { FileOptions, ImportOptions } from '../../model/import/options.js';
import type { ImportProgress, ImportReport } from '../../model/import/report.js';
import type { Database } from '../database.js';
import { chosenProject, type ExportPlan } from '../export/plan.js';
import type { RepairChoice, RepairResult } from '../quality/check.js';
import type { FindingChoice, QualityReport } from '../quality/report.js';
import { type Host, onThread } from './hosts.js';
import type { Assignment, JobMessage, JobResult } from './protocol.js';

const MAX_WRITING = 2;
const MAX_READING = 4;
const MAX_WAITING = 64;
const READING_TASKS = ['export', 'check', 'checkFile'];
const queues: Record<'writing' | 'reading', LimitFunction> = {
  writing: pLimit(MAX_WRITING),
  reading: pLimit(MAX_READING),
};

export function jobCounts(): { kind: string; state: string; count: number }[] {
  return Object.entries(queues).flatMap(([kind, { activeCount, pendingCount }]) => [
    { kind, state: 'running', count: activeCount },
    { kind, state: 'waiting', count: pendingCount },
  ]);
}

/** Waits until the queue lets another job run, and resolves with the function that ends the turn. */
function takeTurn(queue: LimitFunction): Promise<() => void> {
  if (queue.pendingCount >= MAX_WAITING)
    throw new TermariumError('unavailable', 'Too many imports, exports and checks are waiting; try again later');
  return new Promise((startTurn) => {
    // The queue counts the job as running until the inner promise resolves.
    void queue(() => new Promise<void>((endTurn) => startTurn(endTurn)));
  });
}

async function* run(assignment: Assignment, host: Host = onThread): AsyncGenerator<JobMessage> {
  const release = await takeTurn(READING_TASKS.includes(assignment.task.type) ? queues.reading : queues.writing);
  for await (const message of host(assignment, release)) {
    if (message.type === 'refusal') throw new TermariumError(message.code, message.message, message.details);
    yield message;
  }
}

/** Waits for the job to end, so that it has let go of the database. */
export async function runJob(
  assignment: Assignment,
  onProgress?: (progress: ImportProgress) => void,
  host?: Host,
): Promise<JobResult> {
  let result: JobResult | undefined;
  for await (const message of run(assignment, host)) {
    if (message.type === 'progress') onProgress?.(message.progress);
    if (message.type === 'result') result = message.result;
  }
  return required(result, 'result of the job');
}

export async function importInBackground(
  { location }: Database,
  actor: Actor,
  file: SourceFile | SourceFile[],
  options: ImportOptions,
  onProgress?: (progress: ImportProgress) => void,
  host?: Host,
): Promise<ImportReport> {
  const { report } = await runJob({ location, task: { type: 'import', actor, file, options } }, onProgress, host);
  return required(report, 'import report');
}

/** The export starts with the first read, and ends when the stream is destroyed. */
export function exportInBackground({ location }: Database, plan: ExportPlan): Readable {
  const pieces = async function* (): AsyncGenerator<string | Uint8Array> {
    for await (const message of run({ location, task: { type: 'export', plan } }))
      if (message.type === 'piece') yield message.piece;
  };
  return Readable.from(pieces(), { objectMode: false });
}

export async function checkInBackground(
  { reader, location }: Database,
  actor: Actor,
  { project: name, ...choice }: FindingChoice & { project?: string },
): Promise<QualityReport> {
  const project = await chosenProject(reader, actor, name, 'check');
  const { quality } = await runJob({ location, task: { type: 'check', project, choice } });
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
  { reader, location }: Database,
  actor: Actor,
  { project: name, ...choice }: RepairChoice & { project?: string },
): Promise<RepairResult> {
  const project = await chosenProject(reader, requireUser(actor), name, 'repair');
  requireRole(actor, 'editor', project.institution, 'repair');
  const { repair } = await runJob({ location, task: { type: 'repair', actor, project, choice } });
  return required(repair, 'result');
}

export async function eraseInBackground({ location }: Database, actor: Actor, project: string): Promise<void> {
  requireRoot(actor, 'erase a project');
  await runJob({ location, task: { type: 'erase', actor, project } });
}
