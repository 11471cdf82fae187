// Copies a whole database into another, which may be of the other kind.

import { sql } from 'kysely';
import type { Connection } from './connection.js';
import { ALWAYS, insertRows, rowsOf } from './sql.js';
import type { Tables } from './tables.js';

const BATCH_SIZE = 2000;

/** Each table's primary key. A table comes after those that it refers to. */
const KEYS: { [Name in keyof Tables]: (keyof Tables[Name] & string)[] } = {
  termarium: ['name'],
  institution: ['id'],
  account: ['id'],
  credential: ['id'],
  wrong_password: ['counter'],
  project: ['id'],
  resource: ['id'],
  link: ['source', 'relation', 'target'],
  scheme: ['resource'],
  membership: ['resource', 'scheme'],
  term: ['id'],
  word: ['id'],
  change: ['id'],
  change_entry: ['change', 'resource'],
  local_work: ['change', 'resource'],
  administration_event: ['id'],
  thread: ['id'],
  comment: ['id'],
  usage: ['resource', 'used_by'],
  search_profile: ['uuid'],
  language: ['tag'],
  mention: ['resource', 'uri'],
};

export const TABLES: (keyof Tables)[] = Object.keys(KEYS).filter((name): name is keyof Tables => name in KEYS);
const SERIAL_TABLES = TABLES.filter((name) => name !== 'term' && KEYS[name].join() === 'id');

async function copyRows<Name extends keyof Tables>(from: Connection, to: Connection, table: Name): Promise<void> {
  const columns = KEYS[table];
  const key = sql.join(columns.map((column) => sql.id(column)));
  for (let after = ALWAYS; ; ) {
    const rows = await rowsOf(
      from,
      sql<Tables[Name]>`select * from ${sql.id(table)} where ${after} order by ${key} limit ${BATCH_SIZE}`,
    );
    const last = rows.at(-1);
    if (!last) return;
    await insertRows(to, table, rows);
    after = sql<boolean>`(${key}) > (${sql.join(columns.map((column) => last[column]))})`;
  }
}

/** Makes `to`, which has no project, the same as `from`, ids included. Both have this release's format. */
export async function copyAll(from: Connection, to: Connection): Promise<void> {
  const { db, dialect } = to;
  for (const table of TABLES.toReversed()) await sql`delete from ${sql.id(table)}`.execute(db);
  await dialect.bulkLoad(db, Number.POSITIVE_INFINITY, async () => {
    for (const table of TABLES) await copyRows(from, to, table);
  });
  for (const table of ['term', 'word'] as const) await dialect.syncTokens(db, table, 'add', ALWAYS);
  for (const table of SERIAL_TABLES) await dialect.continueIds(db, table, await from.dialect.lastId(from.db, table));
  await dialect.analyse(db, TABLES);
}
