// Declares what SQLite and PostgreSQL each provide: a store that gives out connections, and a dialect of SQL.

import type { Kysely, RawBuilder } from 'kysely';
import { TermariumError } from '../../model/errors.js';
import type { TokenQuery } from '../../model/search/query.js';
import type { Tables } from './tables.js';

export type Db = Kysely<Tables>;
export type Condition = RawBuilder<boolean>;

/** A table with a column of space-separated tokens, and that column. */
export const TOKEN_COLUMNS = { term: 'words', word: 'grams' } as const;
export type TokenTable = keyof typeof TOKEN_COLUMNS;

export interface TokenSource {
  from: RawBuilder<unknown>;
  where: Condition;
}

export interface TermChoice {
  /** Whether the terms will be read in the order of their rank. */
  isRanked: boolean;
  /** These two only spare the index work. Other terms may still come, so the query must test for them itself. */
  withNotes: boolean;
  /** Primary tags. */
  languages?: string[];
}

export interface TermSource extends TokenSource {
  /** That of `rankOf`. */
  rank: RawBuilder<number>;
  /** The term's resource as `r`, for a join that keeps the order of the terms. */
  owner: RawBuilder<unknown>;
  /** The `order by` clause, or nothing if the terms come in that order anyway. */
  inOrderOfRank: RawBuilder<unknown>;
}

export interface Insertion {
  table: keyof Tables;
  /** The keys of every row, in their order. */
  columns: string[];
  rows: object[];
  onConflict: string;
}

/** All that differs between the databases. */
export interface Dialect {
  /** Column types. Text compares by code point; `serial` is a primary key that is never used twice. */
  types: { serial: string; integer: string; text: string };
  /** Ends the definition of a table that is best stored in the order of its primary key. */
  clustered: string;
  /** Inserts many rows. If it fails, the transaction cannot go on. */
  insert(db: Db, insertion: Insertion): Promise<void>;
  /** The right side of a test against a list, as one parameter, so that the statement's text stays the same. */
  inList(values: readonly (string | number)[]): RawBuilder<unknown>;
  /** The patterns are regular expressions that begin and end with a space. Any words may stand between their matches. */
  matchesInOrder(words: RawBuilder<string>, patterns: string[]): Condition;
  /** That the part stands somewhere in the text, in the same case. */
  contains(text: RawBuilder<string>, part: string): Condition;
  /** That the regular expression matches somewhere in the text. */
  matches(text: RawBuilder<string>, pattern: string): Condition;
  /**
   * That an item of a column's JSON array passes the test. `textAt` gives the item as a string or, if the items are
   * arrays themselves, the string at an index of it.
   */
  anyInJson(column: string, test: (textAt: (index?: number) => RawBuilder<string>) => Condition): Condition;
  /**
   * All rows of the query, in their order, as one value of another query; null if there are none. It saves a round trip,
   * so a database that has none leaves it out.
   */
  rowsAsColumn?(query: RawBuilder<unknown>): RawBuilder<unknown>;
  tableNames(db: Db): Promise<string[]>;
  /** Rising ids for new resources. */
  allocateIds(db: Db, count: number): Promise<number[]>;
  /** The highest id that the table's `serial` has given out, or 0. */
  lastId(db: Db, table: keyof Tables): Promise<number>;
  continueIds(db: Db, table: keyof Tables, lastId: number): Promise<void>;
  /** Until the transaction ends, others that ask for the same lock wait. The keys are in locks.ts. */
  lock(db: Db, key: number): Promise<void>;
  createTokenIndex(table: TokenTable): string[];
  /** The statements that take the terms' token index from storage format 1 to 2. */
  splitTermIndex(): string[];
  /** To be called after inserting the rows, or before deleting them. */
  syncTokens(db: Db, table: TokenTable, action: 'add' | 'remove', rows: Condition): Promise<void>;
  /** The distinct words with these tokens among their grams, under the alias `t`. */
  wordsWithTokens(query: TokenQuery): TokenSource;
  /** The terms with these tokens, under the alias `t`. */
  termsWithTokens(query: TokenQuery, choice: TermChoice): TermSource;
  /** Whether the index yields the hits of a few whole words much sooner than those of their common start. */
  prefersWholeWords: boolean;
  /** The terms, as `t`, for a join by `belongsTo` that reads them resource by resource. */
  termsBy(resource: string): RawBuilder<unknown>;
  /** Runs work that inserts about this many terms in the cheapest way. The work must not search. */
  bulkLoad<T>(db: Db, terms: number, work: () => Promise<T>): Promise<T>;
  /** Tells the query planner about tables that have just grown. */
  analyse(db: Db, tables: (keyof Tables)[]): Promise<void>;
  /** Turns a driver's error into one of ours, where its cause is one that users can act on. */
  explain(error: unknown): unknown;
}

export interface Connection {
  db: Db;
  dialect: Dialect;
  /** Stands for the one answer that this connection reads for, if it may remember what it has looked up. */
  answer?: object;
}

/** How long a write waits for others, such as a large import, before it gives up. */
export const LOCK_WAIT_MS = 120_000;

/** A job reads through one connection while it writes, or holds a snapshot, through the other. */
export const CONNECTIONS_PER_JOB = 2;
/** One job, one write and one read can then go on together. */
export const LEAST_CONNECTIONS: number = CONNECTIONS_PER_JOB + 2;
export const DEFAULT_CONNECTIONS = 24;

export interface StoreOptions {
  /** The most connections to PostgreSQL, with those that are lent to jobs. */
  connections?: number;
  /** Bulk statements may return before they have run; if one fails, a later one or the commit does. */
  forImport?: boolean;
  /** A query of the `reader` that takes more seconds than this throws `unavailable`. There is no limit by default. */
  queryTimeout?: number;
}

export function tookTooLong(seconds: number): TermariumError {
  return new TermariumError(
    'unavailable',
    `A query may take ${seconds} seconds at most; ask for less, or try again when the server is less busy`,
  );
}

export interface Store {
  /** The file path or URL that it was opened with. */
  location: string;
  /** Whether its thread has other work, which a long write should not hold up. Never so within a transaction. */
  isShared?: boolean;
  /** Whether it is usual for other programs to keep their tables beside ours. */
  allowsOtherTables?: boolean;
  /** Where connections are limited, waits until a job may open its own. The result is to be called when it has ended. */
  lendConnections?: () => Promise<() => void>;
  /** Sees committed data only and never waits for a writer. Each query sees the latest commit. */
  reader: Connection;
  /**
   * One transaction: durable when the promise resolves, undone entirely if the work throws. Waiting for
   * another writer does not block the thread, and throws `unavailable` after `LOCK_WAIT_MS`.
   * The work must not start another write.
   */
  write<T>(work: (tx: Connection) => Promise<T>): Promise<T>;
  /** All queries of the work see the same state. */
  snapshot<T>(work: (connection: Connection) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Writes the query in the syntax of a database's token index. */
export function renderTokens(
  query: TokenQuery,
  syntax: { and: string; or: string; token(text: string, prefix: boolean): string },
): string {
  if ('token' in query) return syntax.token(query.token, query.prefix);
  const [parts, operator] = 'all' in query ? [query.all, syntax.and] : [query.any, syntax.or];
  return `(${parts.map((part) => renderTokens(part, syntax)).join(operator)})`;
}
