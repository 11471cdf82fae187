// Opens the database and makes it ready for use, checks that it answers, and explains its errors.

import { invalid, messageOf, systemCodeOf, TermariumError } from '../model/errors.js';
import { COLLATION_VERSION } from '../model/text/collation.js';
import { DEFAULT_CONNECTIONS, LEAST_CONNECTIONS, type Store } from '../store/db/connection.js';
import { DATABASE_LOCK } from '../store/db/locks.js';
import { describeLocation, namesServer, openStore } from '../store/db/open.js';
import { unrestricted } from '../store/db/reader.js';
import { readSetting, writeSetting } from '../store/db/settings.js';
import { insertAccount } from '../store/records/accounts.js';
import { insertInstitution, listInstitutions } from '../store/records/institutions.js';
import { findProjects } from '../store/records/projects.js';
import { rebuildLabelKeys, rebuildSortKeys } from '../store/search/term-index.js';

/** The layers above only pass this on. */
export type Database = Store;

export { DEFAULT_CONNECTIONS, describeLocation, namesServer };

export const FIRST_USER = 'admin';
export const DEFAULT_QUERY_TIMEOUT = 10;
const MAX_QUERY_TIMEOUT = 86_400;

export interface DatabaseOptions {
  /** The seconds that one reading query may take, 10 by default; 0 is no limit. Imports, exports and checks have none. */
  queryTimeout?: number;
  /** The most connections to PostgreSQL, with those of jobs: 24 by default, and 4 at least. Further work waits its turn. */
  connections?: number;
}

/** Fills a new database, and rebuilds the sort keys of one that was last used with another collation. */
async function prepare(store: Store): Promise<void> {
  if ((await readSetting(store.reader, 'collation')) === COLLATION_VERSION) return;
  await store.write(async (tx) => {
    await tx.dialect.lock(tx.db, DATABASE_LOCK);
    if ((await readSetting(tx, 'collation')) === COLLATION_VERSION) return;
    if ((await listInstitutions(tx)).length === 0) {
      const institution = await insertInstitution(tx, {
        code: 'main',
        name: 'Main institution',
        statusWorkflow: false,
        properties: {},
      });
      await insertAccount(tx, { name: FIRST_USER, email: null, role: 'root', institution, passwordHash: null });
    }
    await rebuildSortKeys(tx);
    for (const project of await findProjects(unrestricted(tx), {})) await rebuildLabelKeys(tx, project);
    await writeSetting(tx, 'collation', COLLATION_VERSION);
  });
}

/** Does what a migration has left to do. */
export async function finishUpgrade(store: Store): Promise<void> {
  if ((await readSetting(store.reader, 'rereading')) !== 'due') return;
  const { rereadProject } = await import('./write/reread/reread.js');
  await store.write(async (tx) => {
    await tx.dialect.lock(tx.db, DATABASE_LOCK);
    if ((await readSetting(tx, 'rereading')) !== 'due') return;
    for (const project of await findProjects(unrestricted(tx), {})) await rereadProject(tx, project);
    await writeSetting(tx, 'rereading', 'done');
  });
}

/** A new database gets one institution and the user `admin`, who has no password yet. */
export async function open(
  location: string,
  { queryTimeout = DEFAULT_QUERY_TIMEOUT, connections = DEFAULT_CONNECTIONS }: DatabaseOptions = {},
): Promise<Database> {
  if (!(queryTimeout >= 0 && queryTimeout <= MAX_QUERY_TIMEOUT))
    throw invalid(`The query timeout is a number of seconds from 0 to ${MAX_QUERY_TIMEOUT}`);
  if (!Number.isInteger(connections) || connections < LEAST_CONNECTIONS)
    throw invalid(`The number of database connections is a whole number, ${LEAST_CONNECTIONS} at least`);
  const store = await openStore(location, { queryTimeout, connections });
  try {
    await prepare(store);
    await finishUpgrade(store);
    return { ...store, isShared: true };
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** Throws if the database does not answer. */
export async function ping(database: Database): Promise<void> {
  await readSetting(database.reader, 'format');
}

export function isUp(database: Database): Promise<boolean> {
  return ping(database).then(
    () => true,
    () => false,
  );
}

/** Turns a driver's error into one of ours, where users can act on its cause. */
export function explain(database: Database, error: unknown): unknown {
  if (/^(ENOSPC|EDQUOT|EFBIG)$/.test(systemCodeOf(error)))
    return new TermariumError('unavailable', `The disk is full: ${messageOf(error)}`);
  return database.reader.dialect.explain(error);
}
