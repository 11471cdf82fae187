// Opens and closes the database for a command.

import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { type Database, explain, namesServer, open } from '../core/database.js';
import { notFound } from '../model/errors.js';

interface DatabaseFlags {
  db: string;
  dbConnections: number;
  queryTimeout?: number;
}

/** Runs a command's work on the database that `--db` names. With `existing`, a mistyped path creates no file. */
export async function withDatabase(
  command: Command,
  use: 'existing' | 'any',
  work: (database: Database) => Promise<void>,
): Promise<void> {
  // Only `serve` has a timeout: whoever runs another command can stop it.
  const { db, dbConnections, queryTimeout = 0 } = command.optsWithGlobals<DatabaseFlags>();
  if (use === 'existing' && !namesServer(db) && !existsSync(db))
    throw notFound(`There is no database ${db}; name one with --db or TERMARIUM_DB`);
  const database = await open(db, { queryTimeout, connections: dbConnections });
  try {
    await work(database);
  } catch (error) {
    throw explain(database, error);
  } finally {
    await database.close();
  }
}
