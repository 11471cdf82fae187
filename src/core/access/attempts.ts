// Checks passwords, and limits how often one may be guessed, by user and by network address.

import { LRUCache } from 'lru-cache';
import pLimit, { type LimitFunction } from 'p-limit';
import { TermariumError } from '../../model/errors.js';
import { isPostgresUrl } from '../../store/db/open.js';
import { countFailure, type FailureCount, failureCounts } from '../../store/records/wrong-passwords.js';
import type { Database } from '../database.js';
import { hashToken, verifyPassword } from './secrets.js';

const WINDOW_MS = 15 * 60_000;
/** The limit for a user alone is the highest, so that guesses from one address cannot lock them out. */
const MOST_FAILURES = { pair: 10, address: 50, user: 100 };
const MAX_WAITING = 200;
const MAX_COUNTERS = 50_000;
const CHECKS_AT_ONCE = 2;

export interface PasswordAttempt {
  /** A user's name or e-mail address. */
  name: string;
  password: string;
  /** The network address that it comes from. */
  address: string;
}

interface Counters {
  read(counters: string[]): Promise<FailureCount[]>;
  /** Returns the new counts. */
  raise(counters: string[]): Promise<FailureCount[]>;
}

function sharedCounters(database: Database): Counters {
  return {
    read: (counters) => failureCounts(database.reader, counters),
    raise: (counters) => database.write((tx) => countFailure(tx, counters, Date.now() + WINDOW_MS)),
  };
}

/** SQLite has one writer at a time, so there a count in the database would wait for every import. */
function ownCounters(): Counters {
  const counts = new LRUCache<string, FailureCount>({ max: MAX_COUNTERS });
  const running = (counter: string): FailureCount => {
    const count = counts.get(counter);
    return count && count.expiresAt > Date.now() ? count : { counter, failures: 0, expiresAt: Date.now() + WINDOW_MS };
  };
  return {
    read: async (counters) => counters.map(running),
    async raise(counters): Promise<FailureCount[]> {
      const raised = counters.map(running).map((count) => ({ ...count, failures: count.failures + 1 }));
      for (const count of raised) counts.set(count.counter, count);
      return raised;
    },
  };
}

interface Guard {
  counters: Counters;
  /** Taking turns keeps slow hashes from taking every thread. */
  turns: LimitFunction;
}

const guards = new WeakMap<Database, Guard>();

function guardOf(database: Database): Guard {
  const guard = guards.get(database) ?? {
    counters: isPostgresUrl(database.location) ? sharedCounters(database) : ownCounters(),
    turns: pLimit(CHECKS_AT_ONCE),
  };
  guards.set(database, guard);
  return guard;
}

/** The counters go by what was typed, not by the account, so they do not tell which names and addresses have one. */
function limitsFor({ name, address }: PasswordAttempt): Map<string, number> {
  const user = name.toLowerCase();
  return new Map([
    [hashToken(`pair ${address} ${user}`), MOST_FAILURES.pair],
    [hashToken(`address ${address}`), MOST_FAILURES.address],
    [hashToken(`user ${user}`), MOST_FAILURES.user],
  ]);
}

function refuseIfReached(limits: Map<string, number>, counts: FailureCount[]): void {
  const reached = counts.filter(({ counter, failures }) => failures >= (limits.get(counter) ?? 0));
  if (reached.length === 0) return;
  const retryAfter = Math.ceil((Math.max(...reached.map(({ expiresAt }) => expiresAt)) - Date.now()) / 1000);
  throw new TermariumError('too-many', `Too many wrong passwords; try again in ${Math.ceil(retryAfter / 60)} min`, {
    retryAfter,
  });
}

/** The one way to check a password. It refuses if the user or the address has failed too often. */
export async function isRightPassword(
  database: Database,
  attempt: PasswordAttempt,
  stored: string | null,
): Promise<boolean> {
  const { counters, turns } = guardOf(database);
  const limits = limitsFor(attempt);
  const checkLimits = async (): Promise<void> => refuseIfReached(limits, await counters.read([...limits.keys()]));
  await checkLimits();
  if (turns.pendingCount >= MAX_WAITING)
    throw new TermariumError('unavailable', 'Too many people are signing in; try again in a moment');
  return turns(async () => {
    await checkLimits();
    // Other guesses may reach the limit while this one is hashed, and then its outcome is not told.
    if (await verifyPassword(attempt.password, stored)) {
      await checkLimits();
      return true;
    }
    const counts = await counters.raise([...limits.keys()]);
    const earlier = counts.map((count) => ({ ...count, failures: count.failures - 1 }));
    refuseIfReached(limits, earlier);
    return false;
  });
}
