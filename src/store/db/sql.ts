// Provides the small pieces from which all queries are built and run.

import { type RawBuilder, sql } from 'kysely';
import type { LanguageRange } from '../../model/text/language.js';
import type { Condition, Connection } from './connection.js';
import type { Tables } from './tables.js';

export const ALWAYS: Condition = sql<boolean>`1 = 1`;
export const NEVER: Condition = sql<boolean>`1 = 0`;

/** Sorts after every other character, so all texts with a prefix lie below the prefix followed by this. */
export const LAST_CHARACTER = '\u{10ffff}';

export interface Page {
  offset: number;
  limit: number;
}

export const EVERY_ROW: Readonly<Page> = { offset: 0, limit: 2 ** 31 - 1 };

export async function rowsOf<Row>({ db }: Connection, query: RawBuilder<Row>): Promise<Row[]> {
  return (await query.execute(db)).rows;
}

export async function countOf(connection: Connection, from: RawBuilder<unknown>): Promise<number> {
  const [row] = await rowsOf(connection, sql<{ total: number }>`select count(*) as total from ${from}`);
  return row?.total ?? 0;
}

export function allOf(conditions: (Condition | undefined)[]): Condition {
  const given = conditions.filter((condition) => condition !== undefined);
  return given.length === 0 ? ALWAYS : sql<boolean>`(${sql.join(given, sql` and `)})`;
}

export function anyOf(conditions: Condition[]): Condition {
  return conditions.length === 0 ? NEVER : sql<boolean>`(${sql.join(conditions, sql` or `)})`;
}

/**
 * That the column has one of these constants, which are written into the statement for the planner to see. They must
 * come from our own closed sets, such as kinds and statuses.
 */
export function oneOf(column: string, constants: readonly (string | number)[]): Condition {
  if (constants.length === 0) return NEVER;
  const list = constants.map((each) => (typeof each === 'number' ? each : `'${each.replaceAll("'", "''")}'`));
  return sql.raw<boolean>(`${column} in (${list.join(', ')})`);
}

/** That the column has one of these values, which are sent as a parameter. */
export function among({ dialect }: Connection, column: string, values: readonly (string | number)[]): Condition {
  const name = sql.raw(column);
  return values.length === 1 ? sql<boolean>`${name} = ${values[0]}` : sql<boolean>`${name} ${dialect.inList(values)}`;
}

/** That the column holds a language tag of the range. The full stop is the character after the hyphen. */
export function inRange(column: string, { tag, variants }: LanguageRange): Condition {
  const name = sql.raw(column);
  return variants ? sql<boolean>`(${name} > ${`${tag}-`} and ${name} < ${`${tag}.`})` : sql<boolean>`${name} = ${tag}`;
}

/** Inserts without the query builder, whose cost per value would dominate an import. All rows have the same keys. */
export async function insertRows<Name extends keyof Tables>(
  { db, dialect }: Connection,
  table: Name,
  rows: Partial<Tables[Name]>[],
  onConflict = '',
): Promise<void> {
  const [first] = rows;
  if (first) await dialect.insert(db, { table, columns: Object.keys(first), rows, onConflict });
}
