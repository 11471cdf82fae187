import { on } from 'node:events';
import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { type ResourceLimits, Worker } from 'node:worker_threads';
import pLimit, { type LimitFunction } from 'p-limit';
import type { SourceFile } from '../../formats/source.js';
import { type Actor, requireRoot } from '../../model/access.js';
import { systemCodeOf, TermariumError } from '../../model/errors.js';
import type { ImportOptions, ImportProgress, ImportReport } from '../../model/import.js';
import { required } from '../../model/lists.js';
import type { Database } from '../database.js';
import type { ExportPlan } from '../export/plan.js';
import type { Assignment, Message, Reply, Task } from './protocol.js';

// Work that costs the size of a vocabulary runs on a thread of its own, so that requests keep being answered.

const WORKER = createRequire(import.meta.url).resolve('#job-worker');
/** Under a limit V8 collects sooner, which lowers the peak. */
const HEAP: ResourceLimits = { maxYoungGenerationSizeMb: 96, maxOldGenerationSizeMb: 1200 };
const MAX_WAITING = 64;
const queues: Record<'writing' | 'reading', LimitFunction> = { writing: pLimit(2), reading: pLimit(4) };

/** Resolves, with the function that gives the turn back, when fewer than the limit of jobs run. */
function takeTurn(queue: LimitFunction): Promise<() => void> {
  if (queue.pendingCount >= MAX_WAITING)
    throw new TermariumError('unavailable', 'Too many imports and exports are waiting; try again later');
  return new Promise((granted) => void queue(() => new Promise<void>(granted)));
}

async function* run({ location }: Database, task: Task): AsyncGenerator<Message> {
  const release = await takeTurn(task.type === 'export' ? queues.reading : queues.writing);
  const assignment: Assignment = { location, task };
  // Without `execArgv` the thread would inherit flags meant for the program's own entry.
  const worker = new Worker(WORKER, {
    workerData: assignment,
    execArgv: [],
    resourceLimits: HEAP,
  });
  worker.once('exit', release).on('error', () => undefined);
  const reply = (answer: Reply): void => worker.postMessage(answer);
  try {
    const events: AsyncIterable<Message[]> = on(worker, 'message', { close: ['exit'] });
    for await (const [message] of events) {
      if (!message) continue;
      if (message.type === 'refusal') throw new TermariumError(message.code, message.message, message.details);
      yield message;
      if (message.type === 'text') reply('more');
    }
  } catch (error) {
    if (systemCodeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new TermariumError(
      'too-large',
      'The file is too large to import in one piece; split it, and import the parts into one project',
    );
  } finally {
    reply('stop');
  }
}

export async function importInBackground(
  database: Database,
  actor: Actor,
  file: SourceFile,
  options: ImportOptions,
  onProgress?: (progress: ImportProgress) => void,
): Promise<ImportReport> {
  let report: ImportReport | undefined;
  for await (const message of run(database, { type: 'import', actor, file, options })) {
    if (message.type === 'progress') onProgress?.(message.progress);
    if (message.type === 'report') report = message.report;
  }
  return required(report, 'import report');
}

/** The export starts with the first read, and ends when the stream is destroyed. */
export function exportInBackground(database: Database, plan: ExportPlan): Readable {
  const texts = async function* (): AsyncGenerator<string> {
    for await (const message of run(database, { type: 'export', plan }))
      if (message.type === 'text') yield message.text;
  };
  return Readable.from(texts(), { objectMode: false });
}

export async function eraseInBackground(database: Database, actor: Actor, project: string): Promise<void> {
  requireRoot(actor, 'erase a project');
  // It sends nothing, so the first step ends with the job.
  await run(database, { type: 'erase', actor, project }).next();
}
