// Reads those of the projects' distinct words that resemble a typed one.

import { type RawBuilder, sql } from 'kysely';
import type { WordProbe, WordProbes } from '../../model/search/word-probes.js';
import type { Connection } from '../db/connection.js';
import { among, LAST_CHARACTER, rowsOf } from '../db/sql.js';
import { gramQuery } from './phrases.js';

const MOST_WORDS_PER_PROBE = 3000;
const ANY_LENGTH = 1000;

function sourceOf(connection: Connection, projects: readonly number[], probe: WordProbe): RawBuilder<unknown> {
  if ('start' in probe) {
    return sql`word t where ${among(connection, 't.project', projects)}
      and t.word >= ${probe.start} and t.word < ${(probe.lastStart ?? probe.start) + LAST_CHARACTER}`;
  }
  const { from, where } = connection.dialect.wordsWithTokens(gramQuery(probe.piece));
  const stretch = sql`substr(t.word, cast(${probe.from + 1} as integer), cast(${probe.to - probe.from} as integer))`;
  return sql`${from} where ${where} and ${stretch} like ${`%${probe.piece}%`} and ${among(connection, '+t.project', projects)}`;
}

export async function similarWords(
  connection: Connection,
  projects: readonly number[],
  { words, probes, cutAfter }: WordProbes,
): Promise<string[]> {
  // Where a probe finds too many, the order makes both databases keep the same ones.
  const probed = probes.map(
    (probe, index) => sql`union select * from (
      select substr(t.word, 1, cast(${cutAfter} as integer)) from ${sourceOf(connection, projects, probe)}
        and length(t.word) between ${probe.shortest} and ${probe.longest ?? ANY_LENGTH}
      order by length(t.word), t.word limit ${sql.lit(MOST_WORDS_PER_PROBE)}) ${sql.raw(`probe${index}`)}`,
  );
  const rows = await rowsOf(
    connection,
    sql<{ word: string }>`select t.word from word t
      where ${among(connection, 't.project', projects)} and t.word ${connection.dialect.inList(words)}
      ${sql.join(probed, sql` `)}`,
  );
  return rows.map(({ word }) => word);
}
