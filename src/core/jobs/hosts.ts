// The two places where a job can run: a worker thread, or a child process.

import { type ChildProcess, fork } from 'node:child_process';
import { on, once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { systemCodeOf, TermariumError } from '../../model/errors.js';
import type { Assignment, JobMessage, PieceReply } from './protocol.js';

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

export async function* onThread(assignment: Assignment, onEnd: () => void): AsyncGenerator<JobMessage> {
  // Without `execArgv` the thread would inherit flags meant for the program's own entry.
  const worker = new Worker(resolve('#job-worker'), {
    workerData: assignment,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB, maxOldGenerationSizeMb: OLD_HEAP_MB },
  });
  worker.once('exit', onEnd).on('error', () => undefined);
  const reply = (answer: PieceReply): void => worker.postMessage(answer);
  try {
    const events: AsyncIterable<JobMessage[]> = on(worker, 'message', { close: ['exit'] });
    for await (const [message] of events) {
      if (!message) continue;
      yield message;
      if (message.type === 'piece') reply('more');
    }
  } catch (error) {
    throw systemCodeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory(assignment) : error;
  } finally {
    reply('stop');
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
    return new TermariumError('unavailable', 'The import was killed, perhaps because the machine ran out of memory');
  return new Error(`The import's process ended with ${signalCode ?? exitCode}: ${stderr}`);
}

/**
 * For imports of files that others send: a thread that overshoots its heap in one step takes its whole process down.
 * The job keeps its temporary files in `folder`, since it may not live to remove them.
 */
export function inChildProcess(folder: string): Host {
  return async function* (assignment, onEnd) {
    try {
      const child = fork(resolve('#job-child'), {
        execArgv: processFlags(),
        env: { ...process.env, TMPDIR: folder, TEMP: folder },
        serialization: 'advanced',
        stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      });
      let output = '';
      child.stderr?.setEncoding('utf8').on('data', (text: string) => {
        output = (output + text).slice(-MAX_STDERR_LENGTH);
      });
      await once(child, 'spawn');
      // If it cannot be sent the process has ended, and its end tells why.
      child.send(assignment, () => undefined);
      const events: AsyncIterable<JobMessage[]> = on(child, 'message', { close: ['close'] });
      let lastMessage: JobMessage | undefined;
      for await (const [message] of events) {
        if (message?.type === 'progress') yield message;
        else lastMessage = message;
      }
      if (!lastMessage) throw crashOf(child, output, assignment);
      yield lastMessage;
    } finally {
      onEnd();
    }
  };
}
