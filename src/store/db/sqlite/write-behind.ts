// Lets an import prepare its next statements while another thread runs the last ones.

import type { CompiledQuery, QueryResult } from 'kysely';
import { required } from '../../../model/errors.js';
import { isDeferred } from '../deferred.js';
import type { Runner } from './driver.js';
import { ConnectionThread, resultIn } from './thread.js';
import type { Answer, SentStatement } from './worker.js';

/** Waking the other thread is costly, so statements travel together until they have this many values. */
const VALUES_PER_MESSAGE = 10_000;
/** Bounds the memory of statements that wait. */
const MAX_UNANSWERED = 60;

/**
 * Writes on another thread. Deferred statements return at once; if one fails, so does every statement
 * after it up to the rollback, the commit included.
 */
export class WriteBehind implements Runner {
  private readonly thread: ConnectionThread;
  private readonly unanswered: Promise<Answer<unknown>>[] = [];
  private unsent: SentStatement[] = [];
  private unsentValues = 0;

  constructor(path: string) {
    // Started at once, so that it is ready when the file has been read.
    this.thread = new ConnectionThread({ path, purpose: 'importer' });
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const { sql, parameters } = query;
    this.unsent.push({ sql, parameters });
    this.unsentValues += parameters.length;
    if (!isDeferred(query)) {
      this.unanswered.length = 0;
      return resultIn(await this.send<Row>());
    }
    // A statement without values works on whole tables, and the sooner it starts the better.
    if (this.unsentValues < VALUES_PER_MESSAGE && parameters.length > 0) return { rows: [] };
    this.unanswered.push(this.send());
    if (this.unanswered.length > MAX_UNANSWERED) {
      const oldest = required(this.unanswered.shift(), 'answer');
      resultIn(await oldest);
    }
    return { rows: [] };
  }

  close(): Promise<void> {
    return this.thread.close();
  }

  private send<Row>(): Promise<Answer<Row>> {
    const statements = this.unsent;
    this.unsent = [];
    this.unsentValues = 0;
    return this.thread.ask(statements);
  }
}
