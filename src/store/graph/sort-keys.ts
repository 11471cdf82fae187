// Builds the SQL expressions that order resources by label or by notation.

import { type RawBuilder, sql } from 'kysely';
import type { NotationOrder } from '../../model/text/collation.js';
import type { Preference } from '../../model/text/language.js';
import { inRange } from '../db/sql.js';
import { termsOfResource } from '../db/term-sql.js';

/** The terms that the resource `r` goes by, under the alias `k`. Further conditions may follow with `and`. */
export const SHOWN_TERMS: RawBuilder<unknown> = termsOfResource('shown');

/** Must match the indexes `term_order` and `resource_order`. */
const INDEXED_KEY_LENGTH = 16;
/** Ranks a language that is not in a preference after all that are. */
const LAST_STEP = 99;

/** The index `term_order` holds only the start of each key; order by this first, then by the key. */
export function keyStart(key: RawBuilder<unknown>): RawBuilder<string> {
  return sql<string>`substr(${key}, 1, ${sql.lit(INDEXED_KEY_LENGTH)})`;
}

/** The sort key of the label that `pickLabel` shows for the resource `r`. */
export function labelKey(preference: Preference): RawBuilder<string | null> {
  const [first] = preference;
  const steps = preference.map((range, index) => sql`when ${inRange('k.lang', range)} then ${sql.lit(index)}`);
  return sql<string | null>`coalesce(
    (select k.sort_key from ${SHOWN_TERMS} and k.lang = ${first?.tag ?? ''} order by k.id limit 1),
    (select k.sort_key from ${SHOWN_TERMS} order by case ${sql.join(steps, sql` `)} else ${sql.lit(LAST_STEP)} end, k.lang limit 1))`;
}

export function notationColumn(order: NotationOrder): RawBuilder<string | null> {
  return order === 'natural' ? sql<string | null>`r.notation_key` : sql<string | null>`r.notation`;
}
