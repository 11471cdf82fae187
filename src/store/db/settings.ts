// Reads and writes the named values that belong to the database as a whole, such as its format.

import { sql } from 'kysely';
import type { Connection } from './connection.js';
import { rowsOf } from './sql.js';

/**
 * `icd` holds the site's iCAT-X definitions, and `released UUID` the released entities of the project with that uuid.
 * `rereading` is `due` from a migration until `core` has read the stored statements anew.
 */
type Setting = 'format' | 'collation' | 'rereading' | 'icd' | `released ${string}`;

export async function readSetting(connection: Connection, name: Setting): Promise<string | undefined> {
  return (await rowsOf(connection, sql<{ value: string }>`select value from termarium where name = ${name}`))[0]?.value;
}

export async function writeSetting({ db }: Connection, name: Setting, value: string): Promise<void> {
  await db
    .insertInto('termarium')
    .values({ name, value })
    .onConflict((clash) => clash.column('name').doUpdateSet({ value }))
    .execute();
}
