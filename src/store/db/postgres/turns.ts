// Decides whose turn it is when reads, writes, snapshots and jobs share a limited number of connections.

import { CONNECTIONS_PER_JOB } from '../connection.js';

export type Use = 'reader' | 'writer' | 'snapshot' | 'job';

interface Waiter {
  use: Use;
  start(): void;
}

/** So many of a use run at once, or that share of a large limit. More would only crowd the database. */
const USUAL = { reader: 8, writer: 6, snapshot: 4 };
const USUAL_LIMIT = 24;

function sizeOf(use: Use): number {
  return use === 'job' ? CONNECTIONS_PER_JOB : 1;
}

/**
 * A write, a snapshot or a job may last long, and may itself wait for a read. So one connection is always left to
 * reads, and jobs leave another to writes. Otherwise the turns go in the order of asking.
 */
export class Turns {
  limit: number;
  /** Less than the limit while the database is refusing further connections. */
  private room: number = Number.POSITIVE_INFINITY;
  private readonly held: Record<Use, number> = { reader: 0, writer: 0, snapshot: 0, job: 0 };
  private readonly waiting: Set<Waiter> = new Set();
  /** Those who had their turn but got no connection. They go first. */
  private readonly retrying: Set<Waiter> = new Set();

  constructor(limit: number) {
    this.limit = limit;
  }

  get taken(): number {
    return this.held.reader + this.held.writer + this.held.snapshot + this.held.job;
  }

  /** How many further connections may be open beside those that are in use. */
  get spare(): number {
    return Math.min(this.limit, this.room) - this.taken;
  }

  /** Resolves with false if the turn has not come by the deadline. */
  take(use: Use, deadline?: number, isRetry = false): Promise<boolean> {
    const queue = isRetry ? this.retrying : this.waiting;
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const waiter: Waiter = {
        use,
        start(): void {
          clearTimeout(timer);
          queue.delete(waiter);
          resolve(true);
        },
      };
      queue.add(waiter);
      this.advance();
      if (deadline === undefined || !queue.has(waiter)) return;
      timer = setTimeout(() => {
        queue.delete(waiter);
        resolve(false);
        this.advance();
      }, deadline - Date.now());
    });
  }

  end(use: Use): void {
    this.held[use] -= sizeOf(use);
    this.advance();
  }

  /** Makes do with so many connections, or with no number goes back to the limit. */
  setRoom(room: number = Number.POSITIVE_INFINITY): void {
    this.room = room;
    this.advance();
  }

  private mostFor(use: Use): number {
    if (use === 'job') return this.limit - 2;
    return Math.floor(USUAL[use] * Math.max(1, this.limit / USUAL_LIMIT));
  }

  private advance(): void {
    let isLongWorkStopped = false;
    for (const waiter of this.inOrder()) {
      const { use } = waiter;
      const size = sizeOf(use);
      if (this.held[use] + size > this.mostFor(use)) continue;
      if (use !== 'reader') isLongWorkStopped ||= !this.leavesOneToReads(size);
      if (use !== 'reader' && isLongWorkStopped) continue;
      if (size > this.spare) return;
      this.held[use] += size;
      waiter.start();
    }
  }

  private *inOrder(): Generator<Waiter> {
    yield* this.retrying;
    yield* this.waiting;
  }

  /** Where the database grants a single connection, a write has to get that too. */
  private leavesOneToReads(size: number): boolean {
    const longWork = this.taken - this.held.reader + size;
    return longWork === 1 || longWork < Math.min(this.limit, this.room);
  }
}
