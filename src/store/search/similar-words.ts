// Finds the indexed words that a misspelt word may stand for.

import { sql } from 'kysely';
import type { Connection } from '../db/connection.js';
import { among, LAST_CHARACTER, rowsOf } from '../db/sql.js';
import { gramQuery } from './phrases.js';

const MOST_WORDS = 2000;

/**
 * The words in use that are about as long as this one, and share its start or its end. A single typing error leaves
 * one of the two intact.
 */
export async function similarWords(
  connection: Connection,
  projects: readonly number[],
  word: string,
): Promise<string[]> {
  const letters = [...word];
  const middle = Math.floor(letters.length / 2);
  const start = letters.slice(0, middle).join('');
  const end = letters.slice(Math.min(middle + 1, letters.length - 1)).join('');
  const fits = sql`length(t.word) between ${letters.length - 1} and ${letters.length + 1} limit ${MOST_WORDS}`;
  const { from, where } = connection.dialect.withTokens('word', gramQuery(end));
  const rows = await rowsOf(
    connection,
    sql<{ word: string }>`
      select * from (select t.word from word t
        where ${among(connection, 't.project', projects)} and t.word >= ${start} and t.word < ${start + LAST_CHARACTER} and ${fits}) starting
      union select * from (select t.word from ${from}
        where ${where} and t.word like ${`%${end}`} and ${among(connection, '+t.project', projects)} and ${fits}) ending`,
  );
  return rows.map((row) => row.word);
}
