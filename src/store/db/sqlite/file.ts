// Opens one connection to a SQLite file, with the settings for its purpose and a cache of prepared statements.

import Database from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { explainBinding } from './binding.js';
import { watchClock } from './deadline.js';

/** The page cache of each kind of connection, in KiB. `slowReader` takes over the queries that `reader` gave up. */
const CACHES = { reader: 48_000, slowReader: 4000, snapshot: 8000, writer: 8000, importer: 32_000 };
export type Purpose = keyof typeof CACHES;

const CACHED_STATEMENTS = 400;
const CACHED_MATCHERS = 64;

type Row = Record<string, unknown>;

export interface Statement {
  reader: boolean;
  all(parameters: readonly unknown[]): Row[];
  run(parameters: readonly unknown[]): Database.RunResult;
  iterate(parameters: readonly unknown[]): IterableIterator<Row>;
}

/** One connection to the file, which prepares each statement once. */
export interface SqliteFile {
  prepare(text: string): Statement;
  /** Queries still running at this time throw an error that `isOverdue` recognises. After this call it can only read. */
  setDeadline(time: number): void;
  readonly inTransaction: boolean;
  close(): void;
}

/** Rows are made here from arrays: the driver's own row objects are slower to make and to read. */
function prepare(file: Database.Database, text: string): Statement {
  const statement = file.prepare<[readonly unknown[]], unknown[]>(text);
  const names = statement.reader
    ? statement
        .raw()
        .columns()
        .map(({ name }) => name)
    : [];
  const template: Row = { ...Object.fromEntries(names.map((name) => [name, null])) };
  const toRow = (values: unknown[]): Row => {
    const row = { ...template };
    for (const [index, name] of names.entries()) if (values[index] !== null) row[name] = values[index];
    return row;
  };
  const all = (parameters: readonly unknown[]): Row[] => statement.all(parameters).map(toRow);
  return {
    reader: statement.reader,
    all,
    run: (parameters) => statement.run(parameters),
    iterate: (parameters) => all(parameters).values(),
  };
}

/** Whether the text has a match of each line of the pattern, one after the other. */
function matcherFor(pattern: string): (text: string) => boolean {
  const parts = pattern.split('\n').map((part) => new RegExp(part, 'g'));
  return (text) => {
    let from = 0;
    for (const part of parts) {
      part.lastIndex = from;
      if (!part.test(text)) return false;
      // The space that ends one match may begin the next.
      from = part.lastIndex - 1;
    }
    return true;
  };
}

function pragmasFor(purpose: Purpose): string[] {
  // The page size counts only for a new file.
  const common = ['page_size = 8192', 'synchronous = FULL', 'foreign_keys = ON', `cache_size = -${CACHES[purpose]}`];
  // A writer never waits inside SQLite, which would block the thread.
  const writing = ['journal_size_limit = 16000000', 'threads = 2', 'busy_timeout = 0'];
  return purpose === 'writer' || purpose === 'importer' ? [...common, ...writing] : common;
}

function connectTo(path: string): Database.Database {
  try {
    return new Database(path);
  } catch (error) {
    throw explainBinding(error);
  }
}

export function openFile(path: string, purpose: Purpose): SqliteFile {
  const file = connectTo(path);
  try {
    for (const pragma of pragmasFor(purpose)) file.pragma(pragma);
  } catch (error) {
    file.close();
    throw error;
  }
  const matchers = new LRUCache<string, (text: string) => boolean>({ max: CACHED_MATCHERS, memoMethod: matcherFor });
  file.function('matches_in_order', { deterministic: true }, (text: string, pattern: string) =>
    Number((matchers.get(pattern) ?? matchers.memo(pattern))(text)),
  );
  const patterns = new LRUCache<string, RegExp>({ max: CACHED_MATCHERS, memoMethod: (text) => new RegExp(text, 'u') });
  file.function('matches_pattern', { deterministic: true }, (text: string, pattern: string) =>
    Number((patterns.get(pattern) ?? patterns.memo(pattern)).test(text)),
  );
  let setWatchedDeadline: ((deadline: number) => void) | undefined;
  const statements = new LRUCache<string, Statement>({
    max: CACHED_STATEMENTS,
    memoMethod: (text) => prepare(file, text),
  });
  return {
    prepare: (text) => statements.get(text) ?? statements.memo(text),
    setDeadline(time): void {
      setWatchedDeadline ??= watchClock(file);
      setWatchedDeadline(time);
    },
    get inTransaction(): boolean {
      return file.inTransaction;
    },
    close: () => void file.close(),
  };
}
