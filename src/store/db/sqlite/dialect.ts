// Implements the dialect for SQLite, where the token index is an FTS5 table.

import { CompiledQuery, type RawBuilder, sql } from 'kysely';
import { conflict, messageOf, systemCodeOf, TermariumError } from '../../../model/errors.js';
import { batches } from '../../../model/iterables.js';
import type { TokenQuery } from '../../../model/search/query.js';
import {
  type Condition,
  type Db,
  type Dialect,
  renderTokens,
  TOKEN_COLUMNS,
  type TokenSource,
  type TokenTable,
} from '../connection.js';
import { runDeferred } from '../deferred.js';
import { RANK_ID_BITS } from '../term-ids.js';
import { rankOf } from '../term-sql.js';
import { SLOW_TO_START } from './deadline.js';

const ROWS_PER_INSERT = 50;
const FEWEST_TERMS_TO_REBUILD = 20_000;
const SORTING_CACHE_KIB = 4000;
/** How many bytes of new entries FTS5 gathers in memory before it writes them. */
const PENDING_TOKEN_BYTES = 32_000_000;
/** A prefix with fewer characters than this is slow to look up, and so are this many longer ones together. */
const SHORT_PREFIX_LENGTH = 3;
const SLOW_PREFIX_COUNT = 3;

async function scalar(db: Db, query: string): Promise<number> {
  const { rows } = await sql<{ value: number | null }>`select (${sql.raw(query)}) as value`.execute(db);
  return rows[0]?.value ?? 0;
}

function prefixesIn(query: TokenQuery): string[] {
  if ('token' in query) return query.prefix ? [query.token] : [];
  return ('all' in query ? query.all : query.any).flatMap(prefixesIn);
}

/** The index merges all hits of a prefix before it yields one, which is slow for one short prefix or for several. */
function isSlowToStart(query: TokenQuery): boolean {
  const prefixes = prefixesIn(query);
  return prefixes.length >= SLOW_PREFIX_COUNT || prefixes.some(({ length }) => length < SHORT_PREFIX_LENGTH);
}

function withTokens(table: TokenTable, query: TokenQuery): TokenSource {
  const match = renderTokens(query, {
    and: ' AND ',
    or: ' OR ',
    token: (text, prefix) => `"${text.replaceAll('"', '""')}"${prefix ? '*' : ''}`,
  });
  const where = sql<boolean>`f.${sql.raw(table)}_tokens match ${match} and t.id = f.rowid & ${sql.lit(2 ** RANK_ID_BITS - 1)}`;
  const mark = table === 'term' && isSlowToStart(query) ? SLOW_TO_START : '';
  return { from: sql.raw(`${table}_tokens f ${mark} cross join ${table} t`), where };
}

export const dialect: Dialect = {
  types: { serial: 'integer primary key autoincrement', integer: 'integer', text: 'text' },
  clustered: 'without rowid',
  async insert(db, { table, columns, rows, onConflict }): Promise<void> {
    const tuple = `(${columns.map(() => '?').join()})`;
    for (const batch of batches(rows, ROWS_PER_INSERT)) {
      const parameters: unknown[] = [];
      for (const row of batch) parameters.push(...Object.values(row));
      // With `or rollback`, SQLite need not prepare to undo this statement alone.
      const statement = `insert or rollback into ${table} (${columns.join()}) values ${tuple}${`,${tuple}`.repeat(batch.length - 1)} ${onConflict}`;
      await runDeferred(db, CompiledQuery.raw(statement, parameters));
    }
  },
  inList: (values) => sql`in (select value from json_each(${JSON.stringify(values)}))`,
  // The patterns are matched one by one, because a single regular expression could backtrack without a way to stop it.
  matchesInOrder: (words, patterns) => sql<boolean>`matches_in_order(${words}, ${patterns.join('\n')})`,
  contains: (text, part) => sql<boolean>`instr(${text}, ${part}) > 0`,
  matches: (text, pattern) => sql<boolean>`matches_pattern(${text}, ${pattern})`,
  anyInJson(column, test): Condition {
    const textAt = (index?: number): RawBuilder<string> =>
      sql.raw(index === undefined ? 'item.value' : `(item.value ->> ${index})`);
    return sql<boolean>`exists (select 1 from json_each(${sql.raw(column)}) item where ${test(textAt)})`;
  },
  async tableNames(db): Promise<string[]> {
    const { rows } = await sql<{ name: string }>`select name from sqlite_schema where type = 'table'`.execute(db);
    return rows.map(({ name }) => name);
  },
  async allocateIds(db, count): Promise<number[]> {
    const highest = await scalar(db, 'select max(id) from resource');
    return Array.from({ length: count }, (_, index) => highest + 1 + index);
  },
  lastId: (db, table) => scalar(db, `select seq from sqlite_sequence where name = '${table}'`),
  async continueIds(db, table, lastId): Promise<void> {
    await sql`delete from sqlite_sequence where name = ${table}`.execute(db);
    await sql`insert into sqlite_sequence values (${table}, cast(${lastId} as integer))`.execute(db);
  },
  // A write transaction holds the whole file already.
  lock: () => Promise.resolve(),
  createTokenIndex: (table) => [
    `create virtual table ${table}_tokens using fts5(${TOKEN_COLUMNS[table]}, content='', tokenize=ascii, detail=none, columnsize=0)`,
    `insert into ${table}_tokens(${table}_tokens, rank) values ('hashsize', ${PENDING_TOKEN_BYTES})`,
  ],
  splitTermIndex: () => [],
  async syncTokens(db, table, action, rows): Promise<void> {
    const index = sql.raw(`${table}_tokens`);
    const column = sql.raw(TOKEN_COLUMNS[table]);
    const command = sql.raw(action === 'add' ? 'null' : "'delete'");
    // The index yields its entries in the order of their rowids, so with ranks for rowids a search can stop at its limit.
    const rowid = sql.raw(table === 'term' ? rankOf(table) : 'id');
    const statement = sql`insert into ${index}(${index}, rowid, ${column}) select ${command}, ${rowid}, ${column} from ${sql.raw(table)} where ${rows} order by 2`;
    await runDeferred(db, statement.compile(db));
  },
  wordsWithTokens: (query) => withTokens('word', query),
  termsWithTokens: (query) => ({
    ...withTokens('term', query),
    rank: sql<number>`f.rowid`,
    owner: sql`resource r`,
    inOrderOfRank: sql`order by f.rowid`,
  }),
  prefersWholeWords: true,
  termsBy: () => sql`term t`,
  async bulkLoad<T>(db: Db, terms: number, work: () => Promise<T>): Promise<T> {
    if (terms < FEWEST_TERMS_TO_REBUILD || terms < (await scalar(db, 'select count(*) from term')) / 2) return work();
    // Sorting everything once beats inserting at random places. Readers keep the old indexes until the commit.
    const { rows } = await sql<{
      name: string;
      sql: string;
    }>`select name, sql from sqlite_schema where type = 'index' and tbl_name = 'term' and sql is not null`.execute(db);
    for (const index of rows) await sql`drop index ${sql.id(index.name)}`.execute(db);
    const [cache] = (await sql<{ cache_size: number }>`pragma cache_size`.execute(db)).rows;
    const result = await work();
    // SQLite sorts in pieces the size of its cache. Small ones suit the processor's cache, and go to other threads.
    await runDeferred(db, CompiledQuery.raw(`pragma cache_size = -${SORTING_CACHE_KIB}`));
    for (const index of rows) await runDeferred(db, CompiledQuery.raw(index.sql));
    await runDeferred(db, CompiledQuery.raw(`pragma cache_size = ${cache?.cache_size}`));
    return result;
  },
  // The queries fix their own join order, so plans need no statistics.
  analyse: () => Promise.resolve(),
  explain(error): unknown {
    const code = systemCodeOf(error);
    if (code === 'SQLITE_CONSTRAINT_UNIQUE') return conflict('Something with that name or id exists already');
    if (!/^SQLITE_(FULL|BUSY|IOERR|READONLY|CANTOPEN|CORRUPT|NOTADB)/.test(code)) return error;
    return new TermariumError('unavailable', `The database cannot be used: ${messageOf(error)}`);
  },
};
