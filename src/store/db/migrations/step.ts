// Declares what a migration is made of.

import type { Connection } from '../connection.js';

/**
 * A statement of SQL, or code that fills in rows. Code sees the tables as the steps before it left them, so the queries
 * that it calls must go on working on those; the fixtures of earlier formats test that.
 */
export type MigrationStep = string | ((tx: Connection) => Promise<void>);
