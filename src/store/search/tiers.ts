// Reads the hits of a search in the order of their rank: tier by tier, and only as far as a page needs.

import { type RawBuilder, sql } from 'kysely';
import { type Anchor, anchorsOf, isSettledByAnchors, type Query } from '../../model/search/query.js';
import { FIRST_NOTE_FIELD } from '../../model/search/terms.js';
import type { Punctuated } from '../../model/search/text-search.js';
import { isDeprecated } from '../../model/status.js';
import { spellingOf } from '../../model/text/folding.js';
import type { Condition, TermSource } from '../db/connection.js';
import { ALWAYS, LAST_CHARACTER, rowsOf } from '../db/sql.js';
import { RANK_ID_BITS } from '../db/term-ids.js';
import { HEAD, HEAD_LENGTH, headOf, IS_NAME, NAME_CLASS, nameClasses, TERM_OWNER } from '../db/term-sql.js';
import type { Match } from './hits.js';
import { DEPRECATION, type SearchConditions } from './search-conditions.js';

/** A tier may rank in several steps. Within each, deprecated resources come after the others. */
export type RankedMatch = Match & { step: number; deprecation: number };

/** Reads the first rows of one tier of the ranking, in order. */
type Tier = (limit: number) => Promise<RankedMatch[]>;

/** The steps of the first tier. Those of all others come after them. */
const STEPS = { sameSpelling: 0, equal: 1, starting: 2, reordered: 3, sameStarts: 4, inOrder: 5, other: 6 };

/** A resource may match through several terms, so a tier is first asked for this many times the rows of the page. */
const FIRST_ROWS_FACTOR = 1.5;
const MORE_ROWS_FACTOR = 3;

const COLUMNS = sql`r.id as resource, t.id as term, t.field, t.lang, ${DEPRECATION} as deprecation`;

export function isWholeLabel({ step }: RankedMatch): boolean {
  return step <= STEPS.equal;
}

/** The labels that equal the text or start with it, the shortest first within a field. Their index leaves notes out. */
function startingWith(search: SearchConditions, whole: string, start: string, test: Condition): Tier {
  const { reader } = search;
  const source = (length: 'same' | 'longer'): RawBuilder<unknown> =>
    sql`term t cross join resource r
      where ${IS_NAME} and ${NAME_CLASS} ${reader.dialect.inList(nameClasses(search.nameFields(), whole, length))}
        and ${search.isSearched('t')} and ${search.inProjects('t')} and ${test} and r.id = ${TERM_OWNER} and ${search.isWanted()}`;
  const fillsHead = [...start].length >= HEAD_LENGTH;
  const isLonger = fillsHead
    ? sql`${HEAD} = ${headOf(start)} and t.words like ${`${start}_%`}`
    : sql`${HEAD} > ${start} and ${HEAD} < ${start + LAST_CHARACTER}`;
  const order = fillsHead ? sql`length(t.words)` : HEAD;
  const spelling = spellingOf(search.spec.text.typed ?? '');
  return (limit) =>
    rowsOf(
      reader,
      sql<RankedMatch>`
      select resource, term, field, lang, deprecation, step from (
        select * from (
          select ${COLUMNS}, ${NAME_CLASS} as class, ${order} as head,
            case t.spelling when ${spelling} then ${sql.lit(STEPS.sameSpelling)} else ${sql.lit(STEPS.equal)} end as step
          from ${source('same')} and ${HEAD} = ${headOf(whole)} and t.words = ${whole}
          order by step, t.field, t.id limit ${limit}) equal
        union all
        select * from (
          select ${COLUMNS}, ${NAME_CLASS}, ${order}, ${sql.lit(STEPS.starting)} from ${source('longer')} and ${isLonger}
          order by ${NAME_CLASS}, ${order}, t.id limit ${limit}) longer
      ) found order by step, class, head, term limit ${limit}`,
    );
}

/** Runs the query when its tier is first read. The terms are looked up once, however often more rows are needed. */
function lazyTier(
  search: SearchConditions,
  terms: () => Promise<TermSource>,
  query: (source: TermSource, limit: number) => RawBuilder<RankedMatch>,
): Tier {
  let source: TermSource | undefined;
  return async (limit) => {
    source ??= await terms();
    return rowsOf(search.reader, query(source, limit));
  };
}

/** The values that pass one of the tests, the shortest first within a field. */
function holding(search: SearchConditions, anchors: Anchor[], test: Condition): Tier {
  return lazyTier(
    search,
    () => search.termsHolding(anchors, { isRanked: true }),
    ({ from, where, owner, inOrderOfRank }, limit) => sql`
      select ${COLUMNS}, ${sql.lit(STEPS.other)} as step from ${from} cross join ${owner}
      where ${where} and ${test} and r.id = ${TERM_OWNER} and ${search.isWanted()} ${inOrderOfRank} limit ${limit}`,
  );
}

/** The values in which the typed words start words. Labels that have no other words, or begin with them, come first. */
function withWordStarts(search: SearchConditions, together: Anchor, starts: string[]): Tier {
  const typed = starts.join(' ');
  const step = sql`case when t.field >= ${sql.lit(FIRST_NOTE_FIELD)} then ${sql.lit(STEPS.other)}
    when length(t.words) = ${[...typed].length} then ${sql.lit(STEPS.reordered)}
    when t.words not like ${`${starts.join('% ')}%`} then ${sql.lit(STEPS.other)}
    when t.words not like ${`%${' %'.repeat(typed.split(' ').length)}`} then ${sql.lit(STEPS.sameStarts)}
    else ${sql.lit(STEPS.inOrder)} end`;
  return lazyTier(
    search,
    () => search.termsHolding([together], { isRanked: false }),
    ({ from, where, owner, rank }, limit) => sql`
      select ${COLUMNS}, ${step} as step from ${from} cross join ${owner}
      where ${where} and r.id = ${TERM_OWNER} and ${search.isWanted()} order by step, ${rank} limit ${limit}`,
  );
}

/** The hits of a query that several values may satisfy together. Each resource is tested once, however many it has. */
function satisfying(search: SearchConditions, anchors: Anchor[], query: Query): Tier {
  return lazyTier(
    search,
    () => search.termsHolding(anchors, { isRanked: false }),
    ({ from, where, rank }, limit) => sql`
      select ${COLUMNS}, ${sql.lit(STEPS.other)} as step from (
        select ${TERM_OWNER} as id, min(${rank}) as rank from ${from} where ${where} group by 1 order by 2
        limit ${sql.lit(Number.MAX_SAFE_INTEGER)}
      ) best cross join resource r cross join term t
      where r.id = best.id and t.id = best.rank & ${sql.lit(2 ** RANK_ID_BITS - 1)}
        and ${search.isWanted()} and ${search.satisfies(query)} order by best.rank limit ${limit}`,
  );
}

/** For a query such as `NOT c`, whose hits have no matching term to be ranked by. */
function oldest(search: SearchConditions): Tier {
  return (limit) =>
    rowsOf(
      search.reader,
      sql<RankedMatch>`select r.id as resource, null as term, 0 as deprecation, ${sql.lit(STEPS.other)} as step
        from ${search.everyHit()} order by r.id limit ${limit}`,
    );
}

function* punctuatedTiers(search: SearchConditions, punctuated: Punctuated): Generator<Tier> {
  const { whole, start } = search.spec.text;
  const test = search.holdsAsTyped('t', punctuated);
  const isOpen = punctuated.phrase.words.at(-1)?.endsWith('*');
  if (whole !== undefined && start !== undefined) yield startingWith(search, whole, isOpen ? start : `${whole} `, test);
  yield holding(search, [punctuated.phrase], test);
}

function* tiersOf(search: SearchConditions): Generator<Tier> {
  const { query, whole, start, together, wordStarts, punctuated } = search.spec.text;
  if (punctuated) yield* punctuatedTiers(search, punctuated);
  if (whole !== undefined && start !== undefined) yield startingWith(search, whole, start, ALWAYS);
  if (together) yield wordStarts ? withWordStarts(search, together, wordStarts) : holding(search, [together], ALWAYS);
  const anchors = anchorsOf(query);
  if (!anchors) yield oldest(search);
  else if (isSettledByAnchors(query)) yield holding(search, anchors, ALWAYS);
  else yield satisfying(search, anchors, query);
}

/** Those of the first rows of a tier whose place is certain, in order. More rows may bring more of the last step. */
function settled(rows: RankedMatch[], isComplete: boolean): RankedMatch[] {
  const lastStep = rows.at(-1)?.step;
  return rows
    .filter(({ step, deprecation }) => isComplete || step !== lastStep || deprecation === 0)
    .sort((a, b) => a.step - b.step || a.deprecation - b.deprecation);
}

/** The best hits, each with the term that gives it its rank. */
export async function bestMatches(search: SearchConditions, wanted: number): Promise<RankedMatch[]> {
  const found = new Map<number, RankedMatch>();
  const hasOnlyDeprecated = search.spec.statuses.every(isDeprecated);
  // Rows are terms and a page is resources, so this asks for more until the page is full or the rows run out.
  const read = async (tier: Tier): Promise<void> => {
    for (let limit = Math.ceil(wanted * FIRST_ROWS_FACTOR); found.size < wanted; limit *= MORE_ROWS_FACTOR) {
      const rows = await tier(limit);
      for (const row of settled(rows, rows.length < limit || hasOnlyDeprecated))
        if (!found.has(row.resource)) found.set(row.resource, row);
      if (rows.length < limit) return;
    }
  };
  for (const tier of tiersOf(search)) {
    await read(tier);
    if (found.size >= wanted) break;
  }
  return [...found.values()].slice(0, wanted);
}
