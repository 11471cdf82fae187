// Opens a SQLite file as a store, with one connection for reads and one for which writes queue.

import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CompiledQuery, Kysely, SqliteDialect } from 'kysely';
import { systemCodeOf } from '../../../model/errors.js';
import { type Connection, type Db, LOCK_WAIT_MS, type Store, type StoreOptions } from '../connection.js';
import type { Tables } from '../tables.js';
import { FixedPlanCompiler } from './compiler.js';
import { dialect } from './dialect.js';
import { dbOn } from './driver.js';
import { openFile, type Purpose } from './file.js';
import { LimitedReader } from './limited-reader.js';
import { PausingWriter } from './pausing-writer.js';
import { WriteBehind } from './write-behind.js';

class FixedPlanDialect extends SqliteDialect {
  override createQueryCompiler(): FixedPlanCompiler {
    return new FixedPlanCompiler();
  }
}

function connect(path: string, purpose: Purpose): Db {
  return new Kysely<Tables>({
    dialect: new FixedPlanDialect({ database: () => Promise.resolve(openFile(path, purpose)) }),
  });
}

async function execute(db: Db, statement: string): Promise<void> {
  await db.executeQuery(CompiledQuery.raw(statement));
}

const MAX_PAUSE_MS = 50;

/** Polls, because SQLite's own waiting would block the thread that also serves reads. */
async function executeWhenFree(db: Db, statement: string, deadline: number): Promise<void> {
  for (let pause = 1; ; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
    try {
      return await execute(db, statement);
    } catch (error) {
      if (!systemCodeOf(error).startsWith('SQLITE_BUSY') || Date.now() > deadline) throw error;
      await sleep(pause);
    }
  }
}

async function transact<T>(
  db: Db,
  begin: string,
  deadline: number,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  await executeWhenFree(db, begin, deadline);
  try {
    const result = await work({ db, dialect });
    await execute(db, 'commit');
    return result;
  } catch (error) {
    // After some errors SQLite has rolled back by itself, and then this fails.
    await execute(db, 'rollback').catch(() => undefined);
    throw error;
  }
}

/** For an import the writer gets a thread of its own, so that SQLite stores one batch while the next is prepared. */
export async function openSqlite(path: string, { forImport, queryTimeout }: StoreOptions): Promise<Store> {
  mkdirSync(dirname(path), { recursive: true });
  const reader = queryTimeout ? dbOn(await LimitedReader.open(path, queryTimeout)) : connect(path, 'reader');
  await executeWhenFree(reader, 'pragma journal_mode = WAL', Date.now() + LOCK_WAIT_MS).catch(
    async (error: unknown) => {
      await reader.destroy().catch(() => undefined);
      throw error;
    },
  );
  const writer = forImport ? dbOn(new WriteBehind(path)) : dbOn(await PausingWriter.open(path));
  // Kysely closes only a connection that it has used.
  await writer.connection().execute(() => Promise.resolve());
  let writes: Promise<unknown> = Promise.resolve();
  return {
    location: path,
    reader: { db: reader, dialect },
    write<T>(work: (tx: Connection) => Promise<T>): Promise<T> {
      const deadline = Date.now() + LOCK_WAIT_MS;
      // There is one writing connection, so this process's writes queue for it.
      const result = writes
        .then(() => transact(writer, 'begin immediate', deadline, work))
        .catch((error: unknown) => Promise.reject(dialect.explain(error)));
      writes = result.catch(() => undefined);
      return result;
    },
    async snapshot<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
      const db = connect(path, 'snapshot');
      try {
        return await transact(db, 'begin', Date.now() + LOCK_WAIT_MS, work);
      } finally {
        await db.destroy();
      }
    },
    async close(): Promise<void> {
      await writes;
      await reader.destroy();
      await writer.destroy();
    },
  };
}
