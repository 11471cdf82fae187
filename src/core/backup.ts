// Writes backups and restores them. A backup is a SQLite database, so a later release reads it through the same
// migrations as any other.

import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, copyFile, mkdir, open as openFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { conflict, invalid, messageOf } from '../model/errors.js';
import type { Connection, Store } from '../store/db/connection.js';
import { copyAll } from '../store/db/copy.js';
import { DATABASE_LOCK } from '../store/db/locks.js';
import { openStore } from '../store/db/open.js';
import { unrestricted } from '../store/db/reader.js';
import { keysOf, listAccounts } from '../store/records/accounts.js';
import { findProjects } from '../store/records/projects.js';
import { type Database, describeLocation, finishUpgrade } from './database.js';
import { explainFileError } from './file-errors.js';

const SQLITE_HEADER = 'SQLite format 3\0';
const OWNER_ONLY = 0o600;

/** The file is private, because it holds hashes of passwords. Whatever is left of it afterwards is removed. */
async function withTemporaryFile(path: string, work: () => Promise<void>): Promise<void> {
  await writeFile(path, '', { mode: OWNER_ONLY, flag: 'wx' });
  try {
    await work();
  } finally {
    for (const ending of ['', '-wal', '-shm']) await rm(path + ending, { force: true });
  }
}

async function withStore(opening: Promise<Store>, work: (store: Store) => Promise<void>): Promise<void> {
  const store = await opening;
  await work(store).finally(() => store.close());
}

/** Writes one consistent state, while others go on writing. An earlier file stays until the new one is whole. */
export async function backUp(database: Database, file: string): Promise<void> {
  const path = resolve(file);
  if (path === database.location || existsSync(`${path}-wal`))
    throw invalid(`${file} is a database in use; name another file for the backup`);
  const partial = `${path}.${randomUUID()}.part`;
  try {
    if (existsSync(path) && !(await stat(path)).isFile()) throw invalid(`${file} is not a file`);
    await mkdir(dirname(path), { recursive: true });
    await withTemporaryFile(partial, async () => {
      await withStore(openStore(partial), (copy) => database.snapshot((from) => copy.write((to) => copyAll(from, to))));
      await rename(partial, path);
    });
  } catch (error) {
    throw explainFileError(error, `write ${file}`);
  }
}

/** Whether the database has no projects, and no user other than a first one who cannot sign in yet. */
async function isUnused(tx: Connection): Promise<boolean> {
  const [first, second] = await listAccounts(tx);
  if (second || (await findProjects(unrestricted(tx), {})).length > 0) return false;
  return !first || (first.passwordHash === null && (await keysOf(tx, first.id)).length === 0);
}

async function isSqlite(path: string): Promise<boolean> {
  const file = await openFile(path);
  const { buffer } = await file.read({ buffer: Buffer.alloc(SQLITE_HEADER.length) }).finally(() => file.close());
  return buffer.toString('latin1') === SQLITE_HEADER;
}

/** Fills a database that nobody has used yet, whole or not at all. The backup itself is only read. */
export async function restore(database: Database, file: string): Promise<void> {
  const copy = join(tmpdir(), `termarium-${randomUUID()}.db`);
  await withTemporaryFile(copy, async () => {
    try {
      if (!(await isSqlite(file))) throw invalid(`${file} is not a backup; "termarium import" takes vocabularies`);
      if (existsSync(`${file}-wal`)) throw invalid(`${file} is a database in use; make a backup of it first`);
      await copyFile(file, copy);
      await chmod(copy, OWNER_ONLY);
    } catch (error) {
      throw explainFileError(error, `read ${file}`);
    }
    const opening = openStore(copy).catch((error: unknown) =>
      Promise.reject(invalid(messageOf(error).replace(`the database ${copy}`, `the backup ${file}`))),
    );
    await withStore(opening, async (backup) => {
      await finishUpgrade(backup);
      await database.write(async (tx) => {
        await tx.dialect.lock(tx.db, DATABASE_LOCK);
        if (!(await isUnused(tx)))
          throw conflict(`${describeLocation(database.location)} has projects or users; restore into a new database`);
        await copyAll(backup.reader, tx);
      });
    });
  });
}
