// Builds the SQL that relates terms to their resources and ranks them.

import { type RawBuilder, sql } from 'kysely';
import { FIRST_NOTE_FIELD } from '../../model/search/terms.js';
import { FIRST_UNSHOWN, RANK_ID_BITS, TERM_STRIDE } from './term-ids.js';

/** That the term belongs to the resource, both given by alias; with `shown`, that the resource goes by it. */
export function belongsTo(term: string, resource: string, which: 'all' | 'shown' = 'all'): RawBuilder<boolean> {
  const first = `${resource}.id * ${TERM_STRIDE}`;
  const last = (which === 'all' ? TERM_STRIDE : FIRST_UNSHOWN) - 1;
  return sql.raw<boolean>(`${term}.id between ${first} and ${first} + ${last}`);
}

/** The terms of the resource `r`, under the alias `k`. */
export function termsOfResource(which: 'all' | 'shown'): RawBuilder<unknown> {
  return sql`term k where ${belongsTo('k', 'r', which)}`;
}

/** The id of the resource that the term `t` belongs to. */
export const TERM_OWNER: RawBuilder<number> = sql.raw<number>(`t.id / ${TERM_STRIDE}`);

/** Longer terms rank as equally long, so that the length takes one byte of a rank. */
const MAX_RANKED_LENGTH = 255;

/** One number that orders terms by field, then shortest first, then by id. */
export function rankOf(alias: string): string {
  const length = `length(${alias}.words)`;
  const capped = `case when ${length} < ${MAX_RANKED_LENGTH} then ${length} else ${MAX_RANKED_LENGTH} end`;
  return `((${alias}.field * ${MAX_RANKED_LENGTH + 1} + ${capped}) * ${2 ** RANK_ID_BITS} + ${alias}.id)`;
}

/** That the term `t` is a label or a notation. It must match the condition of the index `term_start`. */
export const IS_NAME: RawBuilder<boolean> = sql.raw<boolean>(`t.field < ${FIRST_NOTE_FIELD}`);
