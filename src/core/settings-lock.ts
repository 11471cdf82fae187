// Lets a write that first compares the settings with what its sender saw keep them still until it commits.

import { ACCOUNTS_LOCK, DATABASE_LOCK } from '../store/db/locks.js';
import type { Database } from './database.js';

const LOCKS = { institutions: DATABASE_LOCK, 'search profiles': ACCOUNTS_LOCK, users: ACCOUNTS_LOCK };

/** The database is the stand-in that `atomically` gives. A project's settings are held by `withProject`. */
export function holdSettings(transaction: Database, of: keyof typeof LOCKS): Promise<void> {
  return transaction.write((tx) => tx.dialect.lock(tx.db, LOCKS[of]));
}
