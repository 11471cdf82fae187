// Pairs a connection with the reader's scope. Queries that choose what to show take the pair, so none can forget it.

import { sql } from 'kysely';
import type { Scope } from '../../model/scope.js';
import { FULL_SCOPE } from '../../model/scope.js';
import type { Condition, Connection } from './connection.js';
import { ALWAYS } from './sql.js';

export interface Reader extends Connection {
  scope: Scope;
}

/** For questions that only the whole database can answer, such as whether a name is free. */
export interface UnrestrictedReader extends Reader {
  scope: typeof FULL_SCOPE;
}

export function withScope({ db, dialect, answer }: Connection, scope: Scope): Reader {
  return { db, dialect, answer, scope };
}

export function unrestricted({ db, dialect }: Connection): UnrestrictedReader {
  return { db, dialect, scope: FULL_SCOPE };
}

/** That the scope holds the project with this alias. */
export function projectInScope({ privateProjects }: Scope, alias = 'p'): Condition {
  if (privateProjects === 'all') return ALWAYS;
  const project = sql.raw(alias);
  if (privateProjects === 'none') return sql<boolean>`${project}.private = 0`;
  return sql<boolean>`(${project}.private = 0 or ${project}.institution = ${privateProjects})`;
}
