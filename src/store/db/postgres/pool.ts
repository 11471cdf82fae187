// Keeps a process's connections to PostgreSQL within one limit, whatever they are used for.

import type { PostgresPoolClient } from 'kysely';
import type pg from 'pg';
import { messageOf, systemCodeOf } from '../../../model/errors.js';
import { connectorFor, NoConnection } from './connect.js';
import { PreparingClient } from './prepared.js';
import { Turns, type Use } from './turns.js';

const IDLE_MS = 10_000;
const MOST_MS_TO_END = 2000;
const TOO_MANY_CONNECTIONS = '53300';
/** After the database has refused a connection, those that are open have to do for so long. */
const MAKE_DO_MS = 1000;

/** A kind of connection. One that was set up for a use is never given to another. */
export interface Purpose {
  use: Exclude<Use, 'job'>;
  waitMs: number;
  prepares: boolean;
  setUp(client: pg.Client): Promise<unknown>;
}

interface Pooled {
  purpose: Purpose;
  client: pg.Client;
  queries: PostgresPoolClient;
  isBroken: boolean;
  idleSince: number;
}

export class Pool {
  readonly turns: Turns;
  private readonly connect: (waitMs: number) => Promise<pg.Client>;
  /** The one that has been idle longest comes first. */
  private idle: Pooled[] = [];
  /** These count against the database's limit until they have ended. */
  private readonly ending: Set<Promise<void>> = new Set();
  private readonly sweep: NodeJS.Timeout;
  private makingDo: NodeJS.Timeout | undefined;
  private inUse = 0;
  private onUnused: (() => void) | undefined;

  constructor(url: string, limit: number) {
    this.turns = new Turns(limit);
    this.connect = connectorFor(url);
    this.sweep = setInterval(() => this.endIdle(({ idleSince }) => idleSince < Date.now() - IDLE_MS), IDLE_MS).unref();
  }

  /** Waits for a turn. If others have used up the database's own limit, it waits for one of our connections. */
  async acquire(purpose: Purpose): Promise<PostgresPoolClient> {
    const deadline = Date.now() + purpose.waitMs;
    let refusal: unknown;
    this.inUse += 1;
    let turn = this.turns.take(purpose.use, deadline);
    while (await turn) {
      try {
        return (this.takeIdle(purpose) ?? (await this.open(purpose))).queries;
      } catch (error) {
        if (systemCodeOf(error) !== TOO_MANY_CONNECTIONS) {
          this.finish(purpose);
          throw error;
        }
        refusal = error;
        this.makeDo();
        turn = this.turns.take(purpose.use, deadline, true);
        this.turns.end(purpose.use);
      }
    }
    this.finish();
    const cause = refusal ? messageOf(refusal) : 'all connections are busy';
    throw new NoConnection(`${cause}, and none came free in ${purpose.waitMs / 1000} seconds`);
  }

  /** Waits until a job may open connections of its own. The function that it resolves with takes them back. */
  async lend(): Promise<() => void> {
    await this.turns.take('job');
    await this.makeRoom();
    return () => this.turns.end('job');
  }

  /** Lets the work that has a connection, or waits for one, finish first. */
  async close(): Promise<void> {
    if (this.inUse > 0) {
      await new Promise<void>((resolve) => {
        this.onUnused = resolve;
      });
    }
    clearInterval(this.sweep);
    clearTimeout(this.makingDo);
    this.endIdle(() => true);
    await Promise.all(this.ending);
  }

  private takeIdle(purpose: Purpose): Pooled | undefined {
    const index = this.idle.findLastIndex((each) => each.purpose === purpose);
    return index < 0 ? undefined : this.idle.splice(index, 1)[0];
  }

  private async makeRoom(): Promise<void> {
    const surplus = this.idle.length - this.turns.spare;
    this.endIdle((_each, index) => index < surplus);
    await Promise.all(this.ending);
  }

  private async open(purpose: Purpose): Promise<Pooled> {
    await this.makeRoom();
    const client = await this.connect(purpose.waitMs);
    const queries = new PreparingClient(client, purpose.prepares, (isWornOut) => this.release(pooled, isWornOut));
    const pooled: Pooled = { purpose, client, queries, isBroken: false, idleSince: 0 };
    client.on('error', () => {
      pooled.isBroken = true;
      this.endIdle((each) => each === pooled);
    });
    await purpose.setUp(client).catch((error: unknown) => {
      this.end(pooled);
      throw error;
    });
    return pooled;
  }

  private release(pooled: Pooled, isWornOut: boolean): void {
    pooled.idleSince = Date.now();
    if (isWornOut || pooled.isBroken) this.end(pooled);
    else this.idle.push(pooled);
    this.finish(pooled.purpose);
  }

  private finish(purpose?: Purpose): void {
    if (purpose) this.turns.end(purpose.use);
    this.inUse -= 1;
    if (this.inUse === 0) this.onUnused?.();
  }

  private makeDo(): void {
    // The turn that was refused is still counted as taken.
    this.turns.setRoom(this.turns.taken - 1 + this.idle.length);
    this.makingDo ??= setTimeout(() => {
      this.makingDo = undefined;
      this.turns.setRoom();
    }, MAKE_DO_MS);
  }

  private endIdle(shouldEnd: (pooled: Pooled, index: number) => boolean): void {
    const ended = this.idle.filter(shouldEnd);
    this.idle = this.idle.filter((each) => !ended.includes(each));
    for (const pooled of ended) this.end(pooled);
  }

  private end({ client }: Pooled): void {
    // A server that has vanished never confirms the end, and must not hold up new connections.
    const cutOff = setTimeout(() => client.connection.stream.destroy(), MOST_MS_TO_END);
    const ending: Promise<void> = client.end().finally(() => {
      clearTimeout(cutOff);
      this.ending.delete(ending);
    });
    this.ending.add(ending);
  }
}
