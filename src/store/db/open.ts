// Opens a SQLite file or a PostgreSQL URL as a store.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { invalid, messageOf, systemCodeOf, TermariumError } from '../../model/errors.js';
import type { Store, StoreOptions } from './connection.js';
import { migrate } from './migrate.js';

/** Settings as libpq or ADO.NET write them, such as `host=db password=…` and `Server=db;…`. */
const SETTINGS =
  /^\s*(host|hostaddr|port|dbname|database|user|username|user id|password|passfile|service|server|data source|ssl\w*|options|application_name|connect_timeout)\s*=/i;
/** A URL that has lost its scheme or a slash, such as `user:password@host/name`. */
const BROKEN_URL = /^(postgres(ql)?:|[^/\\:@]+:[^/\\]*@)/i;

/** Whether it is meant to name a server, in whatever form. A file that exists is a file, whatever its name. */
export function namesServer(location: string): boolean {
  return location.includes('://') || ((SETTINGS.test(location) || BROKEN_URL.test(location)) && !existsSync(location));
}

/** For messages and logs: a URL without its password and parameters. */
export function describeLocation(location: string): string {
  if (location.includes('://')) return location.replace(/(:\/\/[^:/@]*):.*@/, '$1@').replace(/\?.*/, '');
  return namesServer(location) ? location.replace(/([=:]).*/s, '$1…') : location;
}

export function isPostgresUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//.test(location);
}

// Each driver is loaded only when it is used.
async function connect(location: string, options: StoreOptions): Promise<Store> {
  if (isPostgresUrl(location)) return (await import('./postgres/store.js')).openPostgres(location, options);
  if (location === '' || location === ':memory:' || namesServer(location))
    throw invalid('give a file path or a postgres:// URL, such as postgres://user:password@host/name');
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
