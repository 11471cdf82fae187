import type { CompiledQuery, QueryResult } from 'kysely';
import { isDeferred } from '../deferred.js';
import type { Runner } from './driver.js';
import { ConnectionThread, resultIn } from './thread.js';
import type { Answer, Order } from './worker.js';

/** Waking the other thread is dear, so statements travel together until they have this many values. */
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
  private unsent: Order[] = [];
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
    // One without values works on whole tables, and the sooner it starts the better.
    if (this.unsentValues < VALUES_PER_MESSAGE && parameters.length > 0) return { rows: [] };
    const answer = this.send();
    if (this.unanswered.push(answer) > MAX_UNANSWERED) resultIn(await (this.unanswered.shift() ?? answer));
    return { rows: [] };
  }

  close(): Promise<void> {
    return this.thread.close();
  }

  private send<Row>(): Promise<Answer<Row>> {
    const orders = this.unsent;
    [this.unsent, this.unsentValues] = [[], 0];
    return this.thread.ask(orders);
  }
}
