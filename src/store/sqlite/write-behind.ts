import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import type { Answer, Order } from './writer-thread.js';

/** Bounds the memory of statements that wait. */
const MAX_UNANSWERED = 800;

function needsAnswer(sql: string): boolean {
  return !/^(insert or rollback|insert into \w+_tokens|create index|update "resource"|delete from (term|mention) )/i.test(
    sql,
  );
}

function unsupported(): never {
  throw new Error('Not used: the store begins and ends its transactions itself');
}

/**
 * A connection on another thread. Bulk statements return at once; if one fails, so does every statement
 * after it up to the rollback, the commit included.
 */
class ThreadConnection implements DatabaseConnection {
  private readonly thread: Worker;
  private readonly exit: Promise<unknown>;
  private readonly listeners: ((answer: Answer) => void)[] = [];
  private readonly unanswered: Promise<Answer<unknown>>[] = [];
  private hasEnded = false;

  constructor(path: string) {
    this.thread = new Worker(createRequire(import.meta.url).resolve('#sqlite-writer'), {
      workerData: path,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: 512 },
    });
    this.thread.on('message', (answer: Answer) => this.listeners.shift()?.(answer));
    this.exit = once(this.thread, 'exit')
      .catch((error: unknown) => error)
      .then((cause) => {
        this.hasEnded = true;
        for (const listener of this.listeners.splice(0))
          listener({ failure: { code: '', message: `The writing thread ended: ${String(cause)}` } });
      });
  }

  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    if (this.hasEnded) throw new Error('The writing thread has ended');
    const answer = new Promise<Answer<Row>>((resolve) => this.listeners.push(resolve));
    this.send({ sql, parameters });
    if (!needsAnswer(sql)) {
      if (this.unanswered.push(answer) > MAX_UNANSWERED) rowsOf(await (this.unanswered.shift() ?? answer));
      return { rows: [] };
    }
    this.unanswered.length = 0;
    return { rows: rowsOf(await answer) };
  }

  streamQuery: () => never = unsupported;

  async close(): Promise<void> {
    this.send('close');
    await this.exit;
  }

  private send(order: Order): void {
    this.thread.postMessage(order);
  }
}

function rowsOf<Row>(answer: Answer<Row>): Row[] {
  if ('rows' in answer) return answer.rows;
  throw Object.assign(new Error(answer.failure.message), { code: answer.failure.code });
}

export function writeBehind(path: string): Dialect {
  // Started at once, so that it is ready when the file has been read.
  const connection = new ThreadConnection(path);
  const done = (): Promise<void> => Promise.resolve();
  return {
    createDriver: () => ({
      init: done,
      acquireConnection: () => Promise.resolve(connection),
      releaseConnection: done,
      beginTransaction: unsupported,
      commitTransaction: unsupported,
      rollbackTransaction: unsupported,
      destroy: () => connection.close(),
    }),
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  };
}
