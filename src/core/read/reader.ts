// Binds the database to an actor's scope. Every read starts here, and passes the result on.

import type { Actor } from '../../model/access.js';
import { scopeOf } from '../../model/scope.js';
import type { Connection } from '../../store/db/connection.js';
import type { Reader } from '../../store/db/reader.js';
import { withScope } from '../../store/db/reader.js';
import type { Database } from '../database.js';

/** The database as one actor sees it. */
export interface ScopedDatabase extends Database {
  reader: Reader;
  snapshot<T>(work: (reader: Reader) => Promise<T>): Promise<T>;
}

/** Binds a transaction or a snapshot to the actor's scope. */
export function readerOn(connection: Connection, actor: Actor): Reader {
  return withScope(connection, scopeOf(actor));
}

export function readerFor(database: Database, actor: Actor): Reader {
  return readerOn(database.reader, actor);
}

/** Binds the whole database, for a request that reads in several steps. */
export function seenBy(database: Database, actor: Actor): ScopedDatabase {
  return {
    location: database.location,
    isShared: database.isShared,
    lendConnections: database.lendConnections,
    reader: readerFor(database, actor),
    write: (work) => database.write(work),
    snapshot: (work) => database.snapshot((connection) => work(readerOn(connection, actor))),
    close: () => database.close(),
  };
}

/** For one actor's many reads with no write between them. Their project, scheme and resource are looked up once. */
export function forOneAnswer(database: Database, actor: Actor): ScopedDatabase {
  const scoped = seenBy(database, actor);
  scoped.reader.answer = {};
  return scoped;
}
