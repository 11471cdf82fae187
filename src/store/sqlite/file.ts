import Database from 'better-sqlite3';
import { LRUCache } from 'lru-cache';

const CACHE_KIB = 48_000;

/** One connection to the file, which prepares each statement once. */
export interface SqliteFile {
  prepare(text: string): Database.Statement;
  readonly inTransaction: boolean;
  close(): void;
}

/** A writer never waits inside SQLite, which would block the thread; see `whenFree`. */
export function openFile(path: string, role: 'reader' | 'writer'): SqliteFile {
  const file = new Database(path, { timeout: 5000 });
  try {
    // The page size counts only for a new file.
    for (const pragma of ['page_size = 8192', 'synchronous = FULL', 'foreign_keys = ON', `cache_size = -${CACHE_KIB}`])
      file.pragma(pragma);
    if (role === 'writer')
      for (const pragma of ['journal_size_limit = 16000000', 'threads = 2', 'busy_timeout = 0']) file.pragma(pragma);
  } catch (error) {
    file.close();
    throw error;
  }
  const patterns = new LRUCache<string, RegExp>({ max: 64, memoMethod: (source) => new RegExp(source, 'u') });
  file.function('regexp', { deterministic: true }, (pattern: string, text: string) =>
    Number(patterns.memo(pattern).test(text)),
  );
  const statements = new LRUCache<string, Database.Statement>({ max: 400, memoMethod: (text) => file.prepare(text) });
  return {
    prepare: (text) => statements.memo(text),
    get inTransaction(): boolean {
      return file.inTransaction;
    },
    close: () => void file.close(),
  };
}
