// Marks statements whose answer nobody needs, so that an import can go on while the database runs them.

import type { CompiledQuery } from 'kysely';
import type { Db } from './connection.js';

/** It may return before the statement has run. If that fails, a later statement or the commit does. */
export async function runDeferred(db: Db, statement: CompiledQuery): Promise<void> {
  const marked: CompiledQuery & { isDeferred: true } = { ...statement, isDeferred: true };
  await db.executeQuery(marked);
}

export function isDeferred(statement: CompiledQuery): boolean {
  return 'isDeferred' in statement;
}
