// Opens a SQLite file or a PostgreSQL URL as a store.

import { resolve } from 'node:path';
import { invalid, messageOf, systemCodeOf, TermariumError } from '../../model/errors.js';
import type { Store, StoreOptions } from './connection.js';
import { migrate } from './migrate.js';

/** For messages and logs: a URL without its password and parameters. */
export function describeLocation(location: string): string {
  return location.includes('://') ? location.replace(/(:\/\/[^:/@]*):.*@/, '$1@').replace(/\?.*/, '') : location;
}

export function isPostgresUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//.test(location);
}

// Each driver is loaded only when it is used.
async function connect(location: string, options: StoreOptions): Promise<Store> {
  if (isPostgresUrl(location)) return (await import('./postgres/store.js')).openPostgres(location, options);
  if (location === '' || location === ':memory:' || location.includes('://'))
    throw invalid('give a file path or a postgres:// URL');
  return (await import('./sqlite/store.js')).openSqlite(resolve(location), options);
}

/** Opens the database, creating it or bringing it up to this release's format. */
export async function openStore(location: string, options: StoreOptions = {}): Promise<Store> {
  let store: Store | undefined;
  try {
    store = await connect(location, options);
    await migrate(store);
    return store;
  } catch (error) {
    await store?.close();
    throw new TermariumError(
      'unavailable',
      `Cannot open the database ${describeLocation(location)}: ${messageOf(error) || systemCodeOf(error)}`,
    );
  }
}
