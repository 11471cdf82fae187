// Runs a text search as SQL, to rank, sort or count its hits.

import { type RawBuilder, sql } from 'kysely';
import { type Anchor, anchorsOf, isSettledByAnchors } from '../../model/search/query.js';
import { FIRST_NOTE_FIELD } from '../../model/search/terms.js';
import type { TreeOrder } from '../../model/tree/sibling-order.js';
import type { Condition } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { allOf, among, countOf, type Page, rowsOf } from '../db/sql.js';
import { rankOf, TERM_OWNER, termsOfResource } from '../db/term-sql.js';
import { labelKey, notationColumn } from '../graph/sort-keys.js';
import type { Match } from './hits.js';
import { DEPRECATION, SearchConditions, type SearchSpec } from './search-conditions.js';
import { bestMatches, type RankedMatch } from './tiers.js';

/** What is added to the number of a term's field to give its score. */
const SCORES = {
  equal: sql.lit(0),
  deprecated: sql.lit(50),
  starting: sql.lit(100),
  other: sql.lit(200),
  otherPunctuation: sql.lit(300),
};

/** The score of a hit among `scoredHits`: the lower, the better. */
export const HIT_SCORE: RawBuilder<unknown> = sql`(found.score + ${SCORES.deprecated} * ${DEPRECATION})`;

export class RankedSearch {
  readonly conditions: SearchConditions;
  private readonly reader: Reader;
  private readonly spec: SearchSpec;
  private readonly anchors: Anchor[] | undefined;

  constructor(reader: Reader, spec: SearchSpec) {
    this.conditions = new SearchConditions(reader, spec);
    this.reader = reader;
    this.spec = spec;
    this.anchors = anchorsOf(spec.text.query);
  }

  /** A page of hits, the best first. */
  async best({ offset, limit }: Page): Promise<RankedMatch[]> {
    return (await bestMatches(this.conditions, offset + limit)).slice(offset);
  }

  /** A page of hits in the order of their labels or notations. */
  async sorted(order: TreeOrder, page: Page): Promise<Match[]> {
    const ids = await this.inOrder(await this.allHits(), order, page);
    const terms = await rowsOf(
      this.reader,
      sql<Match>`
      select r.id as resource, t.id as term, t.field, t.lang from resource r cross join term t
      where ${among(this.reader, 'r.id', ids)}
        and t.id = (select k.id from ${termsOfResource('all')} and ${this.isMatch()} order by ${sql.raw(rankOf('k'))} limit 1)`,
    );
    const byResource = new Map(terms.map((match) => [match.resource, match]));
    return ids.map((resource) => byResource.get(resource) ?? { resource, term: null });
  }

  /** Puts any resources in the order that `sorted` gives to hits. */
  sortedIds(ids: number[], order: TreeOrder): Promise<number[]> {
    return this.inOrder(sql`resource r where ${among(this.reader, 'r.id', ids)}`, order, {
      offset: 0,
      limit: ids.length,
    });
  }

  async count(): Promise<number> {
    return countOf(this.reader, await this.allHits());
  }

  /** Those of the resources whose texts match. */
  async hitsAmong(ids: number[]): Promise<Set<number>> {
    if (ids.length === 0) return new Set();
    const rows = await rowsOf(
      this.reader,
      sql<{ id: number }>`select r.id from resource r
        where ${among(this.reader, 'r.id', ids)} and ${this.conditions.satisfies(this.spec.text.query)}`,
    );
    return new Set(rows.map(({ id }) => id));
  }

  /** All hits as the resources `r`, each with its `HIT_SCORE`. */
  scoredHits(): Promise<RawBuilder<unknown>> {
    return this.allHits({ isScored: true });
  }

  /** The same score, for one resource `r`. */
  scoreOfResource(): RawBuilder<unknown> {
    const score = this.anchors
      ? sql`(select min(${this.score('k')}) from ${termsOfResource('all')} and ${this.isMatch()})`
      : sql`0`;
    return sql`(${score} + ${SCORES.deprecated} * ${DEPRECATION})`;
  }

  private async inOrder(source: RawBuilder<unknown>, order: TreeOrder, page: Page): Promise<number[]> {
    const byNotation = order.by === 'notation' ? sql`${notationColumn(order.notationOrder)} nulls last,` : sql``;
    const rows = await rowsOf(
      this.reader,
      sql<{ id: number }>`
      select r.id from ${source}
      order by ${byNotation} ${labelKey(order.preference)} nulls last, r.id limit ${page.limit} offset ${page.offset}`,
    );
    return rows.map(({ id }) => id);
  }

  /** Lowest for a label that equals the text, then for one that starts with it. The field decides among equals. */
  private score(alias: string): RawBuilder<unknown> {
    const { whole, start, punctuated } = this.spec.text;
    const words = sql.raw(`${alias}.words`);
    const field = sql.raw(`${alias}.field`);
    if (whole === undefined || start === undefined) return field;
    const forPunctuation = punctuated
      ? sql`+ case when ${this.conditions.holdsAny(alias, [punctuated.phrase])} and ${this.conditions.holdsAsTyped(alias, punctuated)}
          then 0 else ${SCORES.otherPunctuation} end`
      : sql``;
    return sql`${field} + case when ${field} >= ${sql.lit(FIRST_NOTE_FIELD)} then ${SCORES.other} when ${words} = ${whole} then ${SCORES.equal}
      when ${words} like ${`${start.trimEnd()}%`} then ${SCORES.starting} else ${SCORES.other} end ${forPunctuation}`;
  }

  /** That the term `k` is one through which the resource is a hit. */
  private isMatch(): Condition {
    return allOf([this.conditions.holdsAny('k', this.anchors ?? []), this.conditions.isSearched('k')]);
  }

  private async allHits({ isScored = false } = {}): Promise<RawBuilder<unknown>> {
    const { conditions } = this;
    const { query } = this.spec.text;
    if (!this.anchors) return sql`(select 0 as score) found cross join ${conditions.everyHit()}`;
    const tests = allOf([conditions.isWanted(), isSettledByAnchors(query) ? undefined : conditions.satisfies(query)]);
    const { from, where } = await conditions.termsHolding(this.anchors, { isRanked: false });
    return sql`(select ${TERM_OWNER} as id, ${isScored ? sql`min(${this.score('t')})` : sql`0`} as score
      from ${from} where ${where} group by 1) found cross join resource r where r.id = found.id and ${tests}`;
  }
}
