// Reads and writes the counts of wrong passwords that the servers of one database share.

import type { Connection } from '../db/connection.js';
import { PASSWORDS_LOCK } from '../db/locks.js';
import { among } from '../db/sql.js';

export interface FailureCount {
  counter: string;
  failures: number;
  expiresAt: number;
}

/** Those of the counters that are running. */
export function failureCounts(connection: Connection, counters: string[]): Promise<FailureCount[]> {
  return connection.db
    .selectFrom('wrong_password')
    .select(['counter', 'failures', 'expires_at as expiresAt'])
    .where(among(connection, 'counter', counters))
    .where('expires_at', '>', Date.now())
    .execute();
}

/** A counter that starts now runs until `expiresAt`. Those that have run out are removed. */
export async function countFailure(tx: Connection, counters: string[], expiresAt: number): Promise<FailureCount[]> {
  await tx.dialect.lock(tx.db, PASSWORDS_LOCK);
  await tx.db.deleteFrom('wrong_password').where('expires_at', '<=', Date.now()).execute();
  return tx.db
    .insertInto('wrong_password')
    .values(counters.map((counter) => ({ counter, failures: 1, expires_at: expiresAt })))
    .onConflict((clash) =>
      clash.column('counter').doUpdateSet((row) => ({ failures: row('wrong_password.failures', '+', 1) })),
    )
    .returning(['counter', 'failures', 'expires_at as expiresAt'])
    .execute();
}
