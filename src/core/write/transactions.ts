// Two kinds of transaction: one that spans several edits, and one that is rolled back if it changed nothing.

import { required } from '../../model/errors.js';
import type { Connection, Store } from '../../store/db/connection.js';
import type { Database } from '../database.js';

/**
 * Runs several reads and writes as one transaction. The work gets a stand-in for the database, on which reads see its
 * own writes. It must let every error through, since the steps cannot be undone one by one.
 */
export function atomically<T>(database: Database, work: (view: Database) => Promise<T>): Promise<T> {
  return database.write((tx) =>
    work({
      location: database.location,
      reader: tx,
      write: (step) => step(tx),
      snapshot: (step) => step(tx),
      close: () => database.close(),
    }),
  );
}

/** Thrown only to make the store roll back. */
const DISCARD = new Error('Nothing to keep');

/** Returns the result of the work in any case, but rolls its writes back unless `shouldCommit` accepts that result. */
export async function writeIf<T>(
  store: Store,
  shouldCommit: (result: T) => boolean,
  work: (tx: Connection) => Promise<T>,
): Promise<T> {
  const discarded: T[] = [];
  try {
    return await store.write(async (tx) => {
      const result = await work(tx);
      if (shouldCommit(result)) return result;
      discarded.push(result);
      throw DISCARD;
    });
  } catch (error) {
    if (error !== DISCARD) throw error;
    return required(discarded[0], 'result');
  }
}
