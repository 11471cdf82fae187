// Limits how often a password may be guessed, by user and by network address.

import { LRUCache } from 'lru-cache';
import pLimit, { type LimitFunction } from 'p-limit';
import { TermariumError } from '../../model/errors.js';

const WINDOW_MS = 15 * 60_000;
/** The limit for a user alone is the highest, so that guesses from one address cannot lock them out. */
const MOST_FAILURES = { pair: 10, address: 50, user: 100 };
const MAX_WAITING = 200;
const MAX_COUNTERS = 50_000;
const CHECKS_AT_ONCE = 2;

/** Counts wrong passwords within this process. */
export class Attempts {
  private readonly failures: LRUCache<string, number> = new LRUCache({
    max: MAX_COUNTERS,
    ttl: WINDOW_MS,
    noUpdateTTL: true,
  });
  /** Taking turns keeps a burst from passing the limit, and slow hashes from taking every thread. */
  private readonly turns: LimitFunction = pLimit(CHECKS_AT_ONCE);

  /** Runs the check unless the user or the address has failed it too often. */
  async check(user: string, address: string, isRight: () => Promise<boolean>): Promise<boolean> {
    const limits = new Map([
      [`pair ${address} ${user}`, MOST_FAILURES.pair],
      [`address ${address}`, MOST_FAILURES.address],
      [`user ${user}`, MOST_FAILURES.user],
    ]);
    this.refuseIfReached(limits);
    if (this.turns.pendingCount >= MAX_WAITING)
      throw new TermariumError('unavailable', 'Too many people are signing in; try again in a moment');
    return this.turns(async () => {
      this.refuseIfReached(limits);
      if (await isRight()) return true;
      for (const key of limits.keys()) this.failures.set(key, (this.failures.get(key) ?? 0) + 1);
      return false;
    });
  }

  private refuseIfReached(limits: Map<string, number>): void {
    const reached = [...limits].filter(([key, most]) => (this.failures.get(key) ?? 0) >= most);
    if (reached.length === 0) return;
    const retryAfter = Math.ceil(Math.max(...reached.map(([key]) => this.failures.getRemainingTTL(key))) / 1000);
    throw new TermariumError('too-many', `Too many wrong passwords; try again in ${Math.ceil(retryAfter / 60)} min`, {
      retryAfter,
    });
  }
}
