import { type RawBuilder, sql } from 'kysely';

/**
 * A term's id is its resource's id times this, plus a number. So a resource's terms lie together, need no
 * index of their own, and an index entry tells whose term it is.
 */
export const TERM_STRIDE = 0x10000;

/** The terms that a resource goes by have the numbers below this. */
export const FIRST_UNSHOWN = 0x400;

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

/** The bits of a rank that hold the term's id. */
export const RANK_ID_BITS = 48;

/** One number that orders terms by field, then shortest first, then by id. */
export function rankOf(alias: string): string {
  const length = `case when length(${alias}.words) < 255 then length(${alias}.words) else 255 end`;
  return `((${alias}.field * 256 + ${length}) * ${2 ** RANK_ID_BITS} + ${alias}.id)`;
}
