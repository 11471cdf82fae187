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

/** How many characters of a term the index `term_start` holds. */
export const HEAD_LENGTH = 32;
/** That index has preferred and alternative labels by length, up to this one. Each length takes a look-up of its own. */
const FIELDS_BY_LENGTH = 2;
const LONGEST_CLASS = 24;
const CLASSES_PER_FIELD = 64;

/** The first two columns of that index for the term `t`: one number for its field and its length, and its start. */
export const NAME_CLASS: RawBuilder<number> = sql.raw<number>(
  `(t.field * ${CLASSES_PER_FIELD} + case when t.field < ${FIELDS_BY_LENGTH} then length(substr(t.words, 1, ${LONGEST_CLASS})) else 0 end)`,
);
export const HEAD: RawBuilder<string> = sql.raw<string>(`substr(t.words, 1, ${HEAD_LENGTH})`);

export function headOf(words: string): string {
  return [...words].slice(0, HEAD_LENGTH).join('');
}

/** The values of `NAME_CLASS` for the names in these fields that are as long as the text, or longer than it. */
export function nameClasses(fields: readonly number[], text: string, length: 'same' | 'longer'): number[] {
  const shortest = Math.min([...text].length + (length === 'same' ? 0 : 1), LONGEST_CLASS);
  const longest = length === 'same' ? shortest : LONGEST_CLASS;
  const classes: number[] = [];
  for (const field of fields) {
    if (field >= FIELDS_BY_LENGTH) classes.push(field * CLASSES_PER_FIELD);
    else for (let each = shortest; each <= longest; each++) classes.push(field * CLASSES_PER_FIELD + each);
  }
  return classes;
}

/** That the term `t` has a sort key because its resource goes by it, or as a synonym. Each has its own index. */
export const IS_SORTED_LABEL: RawBuilder<boolean> = sql<boolean>`t.sort_key is not null and t.text is null`;
export const IS_SORTED_SYNONYM: RawBuilder<boolean> = sql<boolean>`t.sort_key is not null and t.text is not null`;
