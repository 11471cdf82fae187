// Runs a text search as SQL, to rank, sort or count its hits.

import { type RawBuilder, sql } from 'kysely';
import { groupBy } from '../../model/iterables.js';
import type { Kind } from '../../model/resource.js';
import { anchorsOf, type Phrase, type Query, type TextSearch } from '../../model/search/query.js';
import { FIELDS, FIRST_NOTE_FIELD, type FieldChoice } from '../../model/search/terms.js';
import type { Status } from '../../model/status.js';
import { spellingOf } from '../../model/text/folding.js';
import { filterRanges } from '../../model/text/language.js';
import type { TreeOrder } from '../../model/tree/sibling-order.js';
import type { Condition, TokenQuery, TokenSource } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { projectInScope } from '../db/reader.js';
import { ALWAYS, allOf, among, anyOf, countOf, inRange, LAST_CHARACTER, oneOf, type Page, rowsOf } from '../db/sql.js';
import { belongsTo, IS_NAME, rankOf, TERM_OWNER, termsOfResource } from '../db/term-sql.js';
import { IS_PRESENT_OR_DELETED, isInScheme } from '../graph/memberships.js';
import { labelKey, notationColumn } from '../graph/sort-keys.js';
import type { Match } from './hits.js';
import { holdsPhrase, tokensFor } from './phrases.js';
import { HEAD_LENGTH } from './term-index.js';

export interface SearchSpec {
  text: TextSearch;
  fields: FieldChoice[];
  project?: number;
  /** In place of `project`. Without either, all projects of the scope are searched. */
  projects?: readonly number[];
  scheme?: number;
  /** A further test of the resource `r`. */
  filter?: Condition;
  kinds: readonly Kind[];
  statuses: readonly Status[];
}

/** Reads the first rows of one tier of the ranking, in order. */
type Tier = (limit: number) => Promise<Match[]>;

const HEAD = sql.raw(`substr(t.words, 1, ${HEAD_LENGTH})`);

/** A resource may match through several terms, so a tier is first asked for this many times the rows of the page. */
const FIRST_ROWS_FACTOR = 1.5;
const MORE_ROWS_FACTOR = 3;

/** What is added to the number of a term's field to give its score. */
const SCORES = { equal: sql.lit(0), starting: sql.lit(100), other: sql.lit(200) };

/** Whether a term must hold all of several phrases, or any one. */
type Quantifier = 'all' | 'any';

function headOf(words: string): string {
  return [...words].slice(0, HEAD_LENGTH).join('');
}

/**
 * One search as SQL. Hits rank in tiers: labels that equal the text (those spelled the same first), labels
 * that start with it, values that hold all of it, and the rest. Each tier is read from an index in order,
 * and only as far as the page needs.
 */
export class RankedSearch {
  private readonly reader: Reader;
  private readonly spec: SearchSpec;
  private readonly anchors: Phrase[] | undefined;

  constructor(reader: Reader, spec: SearchSpec) {
    this.reader = reader;
    this.spec = spec;
    this.anchors = anchorsOf(spec.text.query);
  }

  /** A page of hits, the best first. */
  async best(page: Page): Promise<Match[]> {
    const wanted = page.offset + page.limit;
    const found = new Map<number, Match>();
    for (const tier of this.tiers()) {
      // Rows are terms and a page is resources, so this asks for more until the page is full or the rows run out.
      for (let limit = Math.ceil(wanted * FIRST_ROWS_FACTOR); found.size < wanted; limit *= MORE_ROWS_FACTOR) {
        const rows = await tier(limit);
        for (const row of rows) if (!found.has(row.resource)) found.set(row.resource, row);
        if (rows.length < limit) break;
      }
    }
    return [...found.values()].slice(page.offset, wanted);
  }

  /** A page of hits in the order of their labels or notations. */
  async sorted({ by, notationOrder, preference }: TreeOrder, page: Page): Promise<Match[]> {
    const hits = await this.allHits();
    const byNotation = by === 'notation' ? sql`${notationColumn(notationOrder)} nulls last,` : sql``;
    const rows = await rowsOf(
      this.reader,
      sql<{ id: number }>`
      select r.id from ${hits}
      order by ${byNotation} ${labelKey(preference)} nulls last, r.id limit ${page.limit} offset ${page.offset}`,
    );
    const ids = rows.map(({ id }) => id);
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

  async count(): Promise<number> {
    return countOf(this.reader, await this.allHits());
  }

  /** All hits as the resources `r`, each with `found.score`: the lower, the better. */
  scoredHits(): Promise<RawBuilder<unknown>> {
    return this.allHits({ isScored: true });
  }

  /** The same score, for one resource `r`. */
  scoreOfResource(): RawBuilder<unknown> {
    return this.anchors
      ? sql`(select min(${this.score('k')}) from ${termsOfResource('all')} and ${this.isMatch()})`
      : sql`0`;
  }

  /** Lowest for a label that equals the text, then for one that starts with it. The field decides among equals. */
  private score(alias: string): RawBuilder<unknown> {
    const { whole, start } = this.spec.text;
    const words = sql.raw(`${alias}.words`);
    const field = sql.raw(`${alias}.field`);
    if (whole === undefined || start === undefined) return field;
    return sql`${field} + case when ${field} >= ${sql.lit(FIRST_NOTE_FIELD)} then ${SCORES.other} when ${words} = ${whole} then ${SCORES.equal}
      when ${words} like ${`${start.trimEnd()}%`} then ${SCORES.starting} else ${SCORES.other} end`;
  }

  /** That the term `k` is one through which the resource is a hit. */
  private isMatch(): Condition {
    return allOf([
      this.isSearched('k'),
      anyOf((this.anchors ?? []).map((phrase) => holdsPhrase(this.reader, 'k', phrase))),
    ]);
  }

  private *tiers(): Generator<Tier> {
    const { query, whole, start, together } = this.spec.text;
    if (whole !== undefined && start !== undefined) yield (limit) => this.labelsStartingWith(whole, start, limit);
    if (together.length > 0) yield this.tierHolding(together, 'all', ALWAYS);
    if (this.anchors)
      yield this.tierHolding(this.anchors, 'any', query.type === 'phrase' ? ALWAYS : this.satisfies(query));
    else yield (limit) => this.oldestHits(limit);
  }

  /** For a query such as `NOT c`, whose hits have no matching term to be ranked by. */
  private async oldestHits(limit: number): Promise<Match[]> {
    const hits = await this.allHits();
    return rowsOf(
      this.reader,
      sql<Match>`select r.id as resource, null as term from ${hits} order by r.id limit ${limit}`,
    );
  }

  /** The labels that equal the text or start with it, alphabetically within a field. Their index leaves notes out. */
  private labelsStartingWith(whole: string, start: string, limit: number): Promise<Match[]> {
    const fillsHead = [...start].length >= HEAD_LENGTH;
    const source = sql`term t cross join resource r
      where ${IS_NAME} and ${this.isSearched('t')} and ${this.inProjects('t')} and r.id = ${TERM_OWNER} and ${this.isWanted()}`;
    const longer = fillsHead
      ? sql`${HEAD} = ${headOf(start)} and t.words like ${`${start}_%`}`
      : sql`${HEAD} > ${start} and ${HEAD} < ${start + LAST_CHARACTER}`;
    return rowsOf(
      this.reader,
      sql<Match>`
      select resource, term, field, lang from (
        select * from (
          select r.id as resource, t.id as term, t.field, t.lang, '' as head,
            case t.spelling when ${spellingOf(this.spec.text.typed ?? '')} then 0 else 1 end as tier
          from ${source} and ${HEAD} = ${headOf(whole)} and t.words = ${whole} order by tier, t.field, t.id limit ${limit}) equal
        union all
        select * from (select r.id, t.id, t.field, t.lang, ${HEAD}, 2 from ${source} and ${longer} order by t.field, ${HEAD}, t.id limit ${limit}) longer
      ) found order by tier, field, head, term limit ${limit}`,
    );
  }

  /** The values that hold the phrases, the shortest first within a field. */
  private tierHolding(phrases: Phrase[], quantifier: Quantifier, condition: Condition): Tier {
    let source: TokenSource | undefined;
    return async (limit) => {
      source ??= await this.termsHolding(phrases, quantifier, { isRanked: true });
      return rowsOf(
        this.reader,
        sql<Match>`
        select r.id as resource, t.id as term, t.field, t.lang from ${source.from} cross join resource r
        where ${source.where} and r.id = ${TERM_OWNER} and ${this.isWanted()} and ${condition} order by ${source.rank} limit ${limit}`,
      );
    };
  }

  private async termsHolding(
    phrases: Phrase[],
    quantifier: Quantifier,
    { isRanked = false } = {},
  ): Promise<TokenSource> {
    const tokens: TokenQuery[] = [];
    for (const phrase of phrases) {
      const found = await tokensFor(this.reader, phrase, this.inProjects('t'));
      if (found) tokens.push(found);
    }
    const isNarrowed = quantifier === 'all' ? tokens.length > 0 : tokens.length === phrases.length;
    const source = isNarrowed
      ? this.reader.dialect.withTokens('term', quantifier === 'all' ? { all: tokens } : { any: tokens }, isRanked)
      : this.allTerms();
    const holds = phrases.map((phrase) => holdsPhrase(this.reader, 't', phrase));
    return {
      ...source,
      where: allOf([
        source.where,
        this.isSearched('t'),
        this.inProjects('t'),
        quantifier === 'all' ? allOf(holds) : anyOf(holds),
      ]),
    };
  }

  /** Reads the terms project by project, so that a small one does not pay for a large one beside it. */
  private allTerms(): TokenSource {
    return {
      from: sql`project p cross join resource o cross join ${this.reader.dialect.termsBy('o')}`,
      where: sql<boolean>`${this.inProjects('p', 'id')} and o.project = p.id and ${belongsTo('t', 'o')}`,
      rank: sql.raw<number>(rankOf('t')),
    };
  }

  private async allHits({ isScored = false } = {}): Promise<RawBuilder<unknown>> {
    const { query } = this.spec.text;
    const conditions = allOf([this.isWanted(), query.type === 'phrase' ? undefined : this.satisfies(query)]);
    if (!this.anchors) {
      return sql`(select 0 as score) found cross join project p cross join resource r
        where ${this.inProjects('p', 'id')} and r.project = p.id and ${conditions}`;
    }
    const { from, where } = await this.termsHolding(this.anchors, 'any');
    return sql`(select ${TERM_OWNER} as id, ${isScored ? sql`min(${this.score('t')})` : sql`0`} as score
      from ${from} where ${where} group by 1) found cross join resource r where r.id = found.id and ${conditions}`;
  }

  /** That the resource `r` fits the query. Only its own terms are read, so a common word beside a rare one costs little. */
  private satisfies(query: Query): Condition {
    if (query.type === 'not') return sql<boolean>`not (${this.satisfies(query.part)})`;
    if (query.type !== 'phrase') {
      const parts = query.parts.map((part) => this.satisfies(part));
      return query.type === 'and' ? allOf(parts) : anyOf(parts);
    }
    return sql<boolean>`(select 1 from ${termsOfResource('all')} and ${this.isSearched('k')} and ${holdsPhrase(this.reader, 'k', query)} order by k.id limit 1) is not null`;
  }

  /** That the term is one of those to search in. */
  private isSearched(alias: string): Condition {
    const { pattern, length } = this.spec.text;
    const words = sql.raw(`${alias}.words`);
    return allOf([
      this.inFields(alias),
      pattern === undefined ? undefined : sql<boolean>`${words} like ${pattern}`,
      length && sql<boolean>`length(${words}) between ${length[0]} and ${length[1]}`,
    ]);
  }

  private inFields(alias: string): Condition {
    const numbers = (choices: FieldChoice[]): Condition =>
      oneOf(
        `${alias}.field`,
        choices.map(({ field }) => FIELDS.indexOf(field)),
      );
    const groups = [...groupBy(this.spec.fields, ({ lang }) => lang)];
    if (groups.every(([lang]) => lang === undefined)) return numbers(this.spec.fields);
    const inLanguages = groups.map(([lang, choices]) =>
      allOf([
        groups.length > 1 ? numbers(choices) : undefined,
        lang === undefined ? undefined : anyOf(filterRanges(lang).map((range) => inRange(`${alias}.lang`, range))),
      ]),
    );
    return allOf([numbers(this.spec.fields), anyOf(inLanguages)]);
  }

  /** The plus keeps the database from reading a whole project by this column. */
  private inProjects(alias: string, name = 'project'): Condition {
    const { project, projects } = this.spec;
    if (projects) return among(this.reader, `+${alias}.${name}`, projects);
    const column = sql.raw(`+${alias}.${name}`);
    if (project !== undefined) return sql<boolean>`${column} = ${project}`;
    return sql<boolean>`${column} in (select p.id from project p where ${projectInScope(this.reader.scope)})`;
  }

  /** That the resource `r` passes all tests apart from the text and the project. */
  private isWanted(): Condition {
    const { kinds, statuses, scheme } = this.spec;
    const inScheme = scheme === undefined ? undefined : isInScheme('r', scheme, IS_PRESENT_OR_DELETED);
    return allOf([oneOf('r.kind', kinds), oneOf('r.status', statuses), inScheme, this.spec.filter]);
  }
}
