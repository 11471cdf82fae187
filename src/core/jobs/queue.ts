// Queues and starts jobs. Work that grows with the size of a vocabulary runs on a thread or process of its own, so that
// requests keep being answered.

import pLimit, { type LimitFunction } from 'p-limit';
import { required, TermariumError } from '../../model/errors.js';
import type { ImportProgress } from '../../model/import/report.js';
import type { Database } from '../database.js';
import { type Host, inChildProcess } from './hosts.js';
import type { Assignment, JobMessage, JobResult, JobTask } from './protocol.js';

const MAX_WRITING = 2;
const MAX_READING = 4;
const MAX_WAITING = 64;
const READING_TASKS = ['export', 'check', 'checkFile'];
const queues: Record<'writing' | 'reading', LimitFunction> = {
  writing: pLimit(MAX_WRITING),
  reading: pLimit(MAX_READING),
};

/** A task with the database that it opens anew, and whose limit on connections it counts towards. */
type Job = { database: Database; task: JobTask } | Extract<Assignment, { location?: undefined }>;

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

export async function* messagesOfJob(job: Job, host: Host = inChildProcess): AsyncGenerator<JobMessage> {
  const endTurn = await takeTurn(READING_TASKS.includes(job.task.type) ? queues.reading : queues.writing);
  const giveBack = 'database' in job ? await job.database.lendConnections?.() : undefined;
  const assignment = 'database' in job ? { location: job.database.location, task: job.task } : job;
  const release = (): void => {
    giveBack?.();
    endTurn();
  };
  for await (const message of host(assignment, release)) {
    if (message.type === 'refusal') throw new TermariumError(message.code, message.message, message.details);
    yield message;
  }
}

/** Waits for the job to end, so that it has let go of the database. */
export async function runJob(
  job: Job,
  onProgress?: (progress: ImportProgress) => void,
  host?: Host,
): Promise<JobResult> {
  let result: JobResult | undefined;
  for await (const message of messagesOfJob(job, host)) {
    if (message.type === 'progress') onProgress?.(message.progress);
    if (message.type === 'result') result = message.result;
  }
  return required(result, 'result of the job');
}
