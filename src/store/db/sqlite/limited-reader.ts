// Runs reads under a time limit, and moves slow ones off the thread that serves requests.

import { setImmediate } from 'node:timers/promises';
import { type CompiledQuery, type DatabaseConnection, type QueryResult, SqliteDriver } from 'kysely';
import { required } from '../../../model/errors.js';
import { tookTooLong } from '../connection.js';
import { isOverdue, SLOW_TO_START } from './deadline.js';
import type { Runner } from './driver.js';
import { openFile, type SqliteFile } from './file.js';
import { ConnectionThread, resultIn } from './thread.js';

/** How long a query may keep the serving thread from other requests. */
const TURN_MS = 40;
const MAX_THREADS = 2;
const IDLE_MS = 30_000;

/** Runs a query on this thread, where most take less than handing them over would. A slow one starts again on another. */
export class LimitedReader implements Runner {
  private readonly file: SqliteFile;
  private readonly connection: DatabaseConnection;
  private readonly path: string;
  private readonly seconds: number;
  private threads: ConnectionThread[] = [];
  private busyMs = 0;
  private idleTimer: NodeJS.Timeout | undefined;

  static async open(path: string, seconds: number): Promise<LimitedReader> {
    const file = openFile(path, 'reader');
    const driver = new SqliteDriver({ database: file });
    await driver.init();
    return new LimitedReader(file, await driver.acquireConnection(), path, seconds);
  }

  private constructor(file: SqliteFile, connection: DatabaseConnection, path: string, seconds: number) {
    this.file = file;
    this.connection = connection;
    this.path = path;
    this.seconds = seconds;
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const deadline = Date.now() + this.seconds * 1000;
    if (query.sql.includes(SLOW_TO_START)) return this.runOnOtherThread(query, deadline);
    // A request may make many quick queries, with nothing between them that lets others in.
    if (this.busyMs > TURN_MS / 2) {
      this.busyMs = 0;
      await setImmediate();
    }
    const start = performance.now();
    this.file.setDeadline(Math.min(Date.now() + TURN_MS, deadline));
    const result = this.connection.executeQuery<Row>(query);
    this.busyMs += performance.now() - start;
    try {
      return await result;
    } catch (error) {
      if (isOverdue(error)) return this.runOnOtherThread(query, deadline);
      throw error;
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.idleTimer);
    await Promise.all(this.threads.splice(0).map((thread) => thread.close()));
    this.file.close();
  }

  /** Waiting counts towards the deadline, so the queue cannot grow without bound. */
  private async runOnOtherThread<Row>({ sql, parameters }: CompiledQuery, deadline: number): Promise<QueryResult<Row>> {
    try {
      return resultIn(await this.leastBusyThread().ask<Row>([{ sql, parameters, deadline }]));
    } catch (error) {
      throw isOverdue(error) ? tookTooLong(this.seconds) : error;
    } finally {
      clearTimeout(this.idleTimer);
      this.idleTimer = setTimeout(() => this.endIdleThreads(), IDLE_MS).unref();
    }
  }

  private leastBusyThread(): ConnectionThread {
    this.threads = this.threads.filter(({ hasEnded }) => !hasEnded).sort((a, b) => a.backlog - b.backlog);
    if (this.threads[0]?.backlog !== 0 && this.threads.length < MAX_THREADS)
      this.threads.unshift(new ConnectionThread({ path: this.path, purpose: 'slowReader' }));
    return required(this.threads[0], 'thread');
  }

  private endIdleThreads(): void {
    for (const thread of this.threads) if (thread.backlog === 0) void thread.close();
    this.threads = this.threads.filter(({ backlog }) => backlog > 0);
  }
}
