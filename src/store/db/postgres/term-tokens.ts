// Keeps the words of terms in several GIN indexes, one for each range of ranks. A GIN index yields its hits in no
// order, so they have to be sorted. This way a search sorts one range at a time, and stops when its page is full.

import { type RawBuilder, sql } from 'kysely';
import type { TokenQuery } from '../../../model/search/query.js';
import { FIRST_NOTE_FIELD } from '../../../model/search/terms.js';
import { renderTokens, type TermChoice, type TermSource } from '../connection.js';
import { ALWAYS } from '../sql.js';
import { rankOf, TERM_OWNER } from '../term-sql.js';

/** In the order of rank. These are the conditions of stored indexes, so a change needs a migration. */
const NAME_RANGES = [
  'field = 0 and length(words) < 28',
  'field = 0 and length(words) >= 28 and length(words) < 56',
  'field = 0 and length(words) >= 56 and length(words) < 112',
  'field = 0 and length(words) >= 112',
  `field > 0 and field < ${FIRST_NOTE_FIELD}`,
];
const ALL_RANGES = [...NAME_RANGES, `field >= ${FIRST_NOTE_FIELD}`];

/** A term's language is one more token, which no word equals. */
const LANGUAGE_MARK = '@';
const VECTOR = `array_to_tsvector(string_to_array(words || ' ${LANGUAGE_MARK}' || split_part(lang, '-', 1), ' '))`;

export const TERM_INDEXES: string[] = ALL_RANGES.map((_, index) => `term_tokens_${index}`);

export function splitTermIndex(): string[] {
  const created = ALL_RANGES.map(
    (range, index) => `create index ${TERM_INDEXES[index]} on term using gin (${VECTOR}) where ${range}`,
  );
  return ['drop index term_tokens', ...created];
}

export function tsqueryOf(query: TokenQuery): string {
  return renderTokens(query, {
    and: ' & ',
    or: ' | ',
    token: (text, prefix) => `'${text.replace(/['\\]/g, '\\$&')}'${prefix ? ':*' : ''}`,
  });
}

/** Each `offset 0` keeps the planner from merging a subquery with the rest, and so from changing the order of work. */
export function termsWithTokens(query: TokenQuery, { isRanked, withNotes, languages }: TermChoice): TermSource {
  const inLanguages = languages?.map((language) => ({ token: LANGUAGE_MARK + language, prefix: false }));
  const wanted = tsqueryOf(inLanguages ? { all: [query, { any: inLanguages }] } : query);
  const ranges = (withNotes ? ALL_RANGES : NAME_RANGES).map(
    (range) => `(select id, project, field, lang, words, text, ${rankOf('term')} as rank from term
      where ${range} and ${VECTOR} @@ (select tokens from wanted) ${isRanked ? 'order by rank' : ''} offset 0)`,
  );
  const from: RawBuilder<unknown> = sql`(
    with wanted as materialized (select ${wanted}::tsquery as tokens) ${sql.raw(ranges.join(' union all '))} offset 0) t`;
  return {
    from,
    where: ALWAYS,
    rank: sql<number>`t.rank`,
    owner: sql`lateral (select * from resource where id = ${TERM_OWNER} offset 0) r`,
    inOrderOfRank: sql``,
  };
}
