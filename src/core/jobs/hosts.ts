// The two places where a job can run: a worker thread, or a child process.

import { type ChildProcess, fork } from 'node:child_process';
import { on, once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { systemCodeOf, TermariumError } from '../../model/errors.js';
import { type Assignment, type JobMessage, NEXT_PIECE } from './protocol.js';

/** Runs a job somewhere, and yields its messages. `onEnd` is called when its thread or process has ended. */
export type Host = (assignment: Assignment, onEnd: () => void) => AsyncIterable<JobMessage>;

const { resolve } = createRequire(import.meta.url);
/** With a limit on the heap, V8 collects garbage sooner, which lowers the peak. */
const OLD_HEAP_MB = 1200;
const YOUNG_HEAP_MB = 96;
/** V8's young heap is three times the size of a semi-space. */
const SEMI_SPACE_MB = YOUNG_HEAP_MB / 3;
/** The stack that a thread has, so that a file may nest equally deeply in both hosts. */
const STACK_KB = 3900;
const MAX_STDERR_LENGTH = 1 << 14;

function outOfMemory({ task }: Assignment): TermariumError {
  return new TermariumError(
    'too-large',
    task.type === 'import'
      ? 'The file is too large to import in one piece; split it, and import the parts into one project'
      : 'This is too large to be done in one piece',
  );
}

/** For the import of the operator's own files, which starts sooner this way. */
export async function* onThread(assignment: Assignment, onEnd: () => void): AsyncGenerator<JobMessage> {
  // Without `execArgv` the thread would inherit flags meant for the program's own entry.
  const worker = new Worker(resolve('#job-worker'), {
    workerData: assignment,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB, maxOldGenerationSizeMb: OLD_HEAP_MB },
  });
  worker.once('exit', onEnd).on('error', () => undefined);
  try {
    const events: AsyncIterable<JobMessage[]> = on(worker, 'message', { close: ['exit'] });
    for await (const [message] of events) if (message) yield message;
  } catch (error) {
    throw systemCodeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory(assignment) : error;
  }
}

/** The operator's own heap limit comes last and so wins, as it does on a thread. */
function processFlags(): string[] {
  const given = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  return [
    `--stack-size=${STACK_KB}`,
    `--max-semi-space-size=${SEMI_SPACE_MB}`,
    `--max-old-space-size=${OLD_HEAP_MB}`,
    ...(given.match(/--max[-_]old[-_]space[-_]size=\d+/g) ?? []),
  ];
}

/** Explains why a process ended without a result or a refusal. */
function crashOf({ signalCode, exitCode }: ChildProcess, stderr: string, assignment: Assignment): Error {
  if (stderr.includes('heap out of memory')) return outOfMemory(assignment);
  if (signalCode === 'SIGKILL')
    return new TermariumError('unavailable', 'The work was killed, perhaps because the machine ran out of memory');
  return new Error(`The job's process ended with ${signalCode ?? exitCode}: ${stderr}`);
}

async function* messagesOf(child: ChildProcess, assignment: Assignment): AsyncGenerator<JobMessage> {
  let output = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    output = (output + text).slice(-MAX_STDERR_LENGTH);
  });
  // If a message cannot be sent the process has ended, and its end tells why.
  const send = (message: Assignment | typeof NEXT_PIECE): boolean => child.send(message, () => undefined);
  const events: AsyncIterable<JobMessage[]> = on(child, 'message', { close: ['close'] });
  send(assignment);
  let lastMessage: JobMessage | undefined;
  for await (const [message] of events) {
    if (message?.type === 'progress' || message?.type === 'piece') yield message;
    else lastMessage = message;
    if (message?.type === 'piece') send(NEXT_PIECE);
  }
  if (!lastMessage) throw crashOf(child, output, assignment);
  yield lastMessage;
}

/**
 * For all that a server does: a thread that overshoots its heap in one step takes its whole process down. The job gets
 * a folder for its temporary files, since it may not live to remove them.
 */
export async function* inChildProcess(assignment: Assignment, onEnd: () => void): AsyncGenerator<JobMessage> {
  let folder: string | undefined;
  let child: ChildProcess | undefined;
  try {
    folder = await mkdtemp(join(tmpdir(), 'termarium-'));
    child = fork(resolve('#job-child'), {
      execArgv: processFlags(),
      env: { ...process.env, TMPDIR: folder, TEMP: folder },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    await once(child, 'spawn');
    yield* messagesOf(child, assignment);
  } finally {
    // It is still there if nobody wants the rest of an export.
    if (child?.kill('SIGKILL')) await once(child, 'exit');
    onEnd();
    if (folder !== undefined) await rm(folder, { recursive: true, force: true });
  }
}
