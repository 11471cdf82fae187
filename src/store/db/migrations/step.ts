// Declares what a migration is made of.

import type { Connection } from '../connection.js';

/**
 * A statement of SQL, or code that fills in rows. Code sees the tables as the steps before it left them, so it should
 * name its columns and not call queries that a later format may change.
 */
export type MigrationStep = string | ((tx: Connection) => Promise<void>);
