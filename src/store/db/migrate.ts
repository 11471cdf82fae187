// Brings a database up to this release's format.

import { sql } from 'kysely';
import { TermariumError } from '../../model/errors.js';
import type { Connection, Dialect, Store } from './connection.js';
import { TABLES } from './copy.js';
import { DATABASE_LOCK } from './locks.js';
import { initial } from './migrations/001-initial.js';
import { second } from './migrations/002-second.js';
import type { MigrationStep } from './migrations/step.js';
import { readSetting, writeSetting } from './settings.js';

export type Migration = (dialect: Dialect) => MigrationStep[];

/** A database's format is the number of these that it has had. A released one is never edited. */
export const MIGRATIONS: readonly Migration[] = [initial, second];

/** How many of another program's tables an error names. */
const TABLES_NAMED = 3;

function checkIsFree({ allowsOtherTables }: Store, tables: string[]): void {
  const inTheWay = allowsOtherTables ? TABLES.filter((name) => tables.includes(name)) : tables;
  if (inTheWay.length === 0) return;
  const advice = allowsOtherTables
    ? ' under names that Termarium needs; give it a schema of its own'
    : '; give Termarium an empty one';
  throw new TermariumError(
    'unavailable',
    `it holds another program's tables (${inTheWay.slice(0, TABLES_NAMED).join(', ')})${advice}`,
  );
}

async function formatOf(store: Store, connection: Connection, known: number): Promise<number> {
  const tables = await connection.dialect.tableNames(connection.db);
  if (!tables.includes('termarium')) {
    checkIsFree(store, tables);
    return 0;
  }
  const format = Number(await readSetting(connection, 'format'));
  if (format > known) {
    throw new TermariumError(
      'unavailable',
      `it was written by a newer release (storage format ${format}; this one reads up to ${known}). Upgrade Termarium to use it`,
    );
  }
  return format;
}

/** All pending migrations happen in one transaction, once, however many servers start together. */
export async function migrate(store: Store, migrations: readonly Migration[] = MIGRATIONS): Promise<void> {
  if ((await formatOf(store, store.reader, migrations.length)) === migrations.length) return;
  await store.write(async (tx) => {
    await tx.dialect.lock(tx.db, DATABASE_LOCK);
    for (const migration of migrations.slice(await formatOf(store, tx, migrations.length))) {
      for (const step of migration(tx.dialect)) {
        if (typeof step === 'string') await sql.raw(step).execute(tx.db);
        else await step(tx);
      }
    }
    await writeSetting(tx, 'format', String(migrations.length));
  });
}
