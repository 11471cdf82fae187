// Reads and writes usages, by which other applications register that they rely on a resource.

import { sql } from 'kysely';
import type { Connection } from '../db/connection.js';
import { among, countOf, type Page, rowsOf } from '../db/sql.js';

export interface Usage {
  usedBy: string;
  author: string;
  createdAt: number;
}

export function usagesOf({ db }: Connection, resource: number, page: Page): Promise<Usage[]> {
  return db
    .selectFrom('usage')
    .select(['used_by as usedBy', 'author', 'created_at as createdAt'])
    .where('resource', '=', resource)
    .orderBy('used_by')
    .limit(page.limit)
    .offset(page.offset)
    .execute();
}

export function countUsages(connection: Connection, resource: number): Promise<number> {
  return countOf(connection, sql`usage where resource = ${resource}`);
}

/** Those of the URIs that have registered a usage of something in the project. */
export async function registeredUsers(connection: Connection, project: number, uris: string[]): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{ used_by: string }>`select distinct u.used_by from usage u cross join resource r
      where ${among(connection, 'u.used_by', uris)} and r.id = u.resource and r.project = ${project}`,
  );
  return rows.map((row) => row.used_by);
}

export async function insertUsage({ db }: Connection, resource: number, usedBy: string, author: string): Promise<void> {
  await db
    .insertInto('usage')
    .values({ resource, used_by: usedBy, author, created_at: Date.now() })
    .onConflict((clash) => clash.doNothing())
    .execute();
}

/** Returns its author, or undefined if there was none. */
export async function deleteUsage({ db }: Connection, resource: number, usedBy: string): Promise<string | undefined> {
  const deleted = await db
    .deleteFrom('usage')
    .where('resource', '=', resource)
    .where('used_by', '=', usedBy)
    .returning('author')
    .executeTakeFirst();
  return deleted?.author;
}
