// Starts a thread with its own connection to the file, and passes statements and answers to and fro.

import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { Answer, SentStatement, WorkerSetup } from './worker.js';

const MAX_HEAP_MB = 512;

/** Throws if the answer is a failure. */
export function resultIn<Row>(answer: Answer<Row>): { rows: Row[] } {
  if ('rows' in answer) return answer;
  throw Object.assign(new Error(answer.failure.message), { code: answer.failure.code });
}

/** A connection to the file on another thread, which answers in the order of asking. */
export class ConnectionThread {
  hasEnded = false;
  private readonly worker: Worker;
  private readonly exit: Promise<unknown>;
  private readonly listeners: ((answer: Answer) => void)[] = [];

  constructor(setup: WorkerSetup) {
    this.worker = new Worker(createRequire(import.meta.url).resolve('#sqlite-worker'), {
      workerData: setup,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
    });
    this.worker.on('message', (answer: Answer) => this.listeners.shift()?.(answer));
    this.exit = once(this.worker, 'exit')
      .catch((error: unknown) => error)
      .then((cause) => {
        this.hasEnded = true;
        for (const listener of this.listeners.splice(0))
          listener({ failure: { code: '', message: `The database's thread ended: ${String(cause)}` } });
      });
  }

  get backlog(): number {
    return this.listeners.length;
  }

  ask<Row>(statements: SentStatement[]): Promise<Answer<Row>> {
    if (this.hasEnded) throw new Error("The database's thread has ended");
    this.worker.postMessage(statements);
    return new Promise((resolve) => this.listeners.push(resolve));
  }

  /** Ends the thread once it has answered all that was asked. */
  async close(): Promise<void> {
    this.worker.postMessage('close');
    await this.exit;
  }
}
