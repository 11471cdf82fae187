// Builds the SQL that says which terms and resources a search looks at, and which of them match.

import { type RawBuilder, sql } from 'kysely';
import { groupBy, unique } from '../../model/iterables.js';
import type { Kind } from '../../model/resource.js';
import type { AsTyped } from '../../model/search/as-typed.js';
import type { Anchor, Query, TokenQuery } from '../../model/search/query.js';
import { FIELDS, FIRST_NOTE_FIELD, type FieldChoice, NOTE_FIELDS } from '../../model/search/terms.js';
import type { TextSearch } from '../../model/search/text-search.js';
import { isDeprecated, STATUSES, type Status } from '../../model/status.js';
import { filterRanges, primaryOf } from '../../model/text/language.js';
import type { Condition, TermSource } from '../db/connection.js';
import { projectInScope, type Reader } from '../db/reader.js';
import { allOf, among, anyOf, inRange, oneOf } from '../db/sql.js';
import { TERM_STRIDE } from '../db/term-ids.js';
import { belongsTo, rankOf, termsOfResource } from '../db/term-sql.js';
import { IS_PRESENT_OR_DELETED, isInScheme } from '../graph/memberships.js';
import { hasShownLabel } from '../graph/traits.js';
import { holds, tokensFor } from './phrases.js';

export interface SearchSpec {
  text: TextSearch;
  fields: FieldChoice[];
  /** Without them, all projects of the scope are searched. */
  projects?: readonly number[];
  scheme?: number;
  /** A further test of the resource `r`. */
  filter?: Condition;
  kinds: readonly Kind[];
  statuses: readonly Status[];
}

/** 1 if the resource `r` is deprecated, and else 0. */
export const DEPRECATION: RawBuilder<number> = sql`case when ${oneOf('r.status', STATUSES.filter(isDeprecated))} then 1 else 0 end`;

export class SearchConditions {
  readonly reader: Reader;
  readonly spec: SearchSpec;

  constructor(reader: Reader, spec: SearchSpec) {
    this.reader = reader;
    this.spec = spec;
  }

  /** The numbers of the searched fields that hold labels or notations. */
  nameFields(): number[] {
    const numbers = unique(this.spec.fields.map(({ field }) => FIELDS.indexOf(field)));
    return numbers.filter((number) => number < FIRST_NOTE_FIELD).sort((a, b) => a - b);
  }

  /** The searched terms, as `t`, that have the tokens. Without tokens, all of them. */
  termsWith(tokens: TokenQuery | undefined, { isRanked }: { isRanked: boolean }): TermSource {
    const { fields } = this.spec;
    const withNotes = fields.some(({ field }) => NOTE_FIELDS.includes(field));
    const tags = fields.flatMap(({ lang }) => lang ?? []);
    const languages = tags.length < fields.length ? undefined : unique(['', ...tags.map(primaryOf)]);
    const source = tokens
      ? this.reader.dialect.termsWithTokens(tokens, { isRanked, withNotes, languages })
      : this.allTerms();
    return { ...source, where: allOf([source.where, this.inProjects('t'), this.isSearched('t')]) };
  }

  /** The searched terms, as `t`, that pass one of the tests. */
  async termsHolding(anchors: Anchor[], order: { isRanked: boolean }): Promise<TermSource> {
    const tokens: TokenQuery[] = [];
    for (const anchor of anchors) {
      const found = await tokensFor(this.reader, anchor, this.inProjects('t'));
      if (found) tokens.push(found);
    }
    const source = this.termsWith(tokens.length === anchors.length ? { any: tokens } : undefined, order);
    return { ...source, where: allOf([this.holdsAny('t', anchors), source.where]) };
  }

  holdsAny(alias: string, anchors: Anchor[]): Condition {
    return anyOf(anchors.map((anchor) => holds(this.reader, alias, anchor)));
  }

  /** That the resource `r` fits the query. Only its own terms are read, so a common word beside a rare one costs little. */
  satisfies(query: Query): Condition {
    if (query.type === 'not') return sql<boolean>`not (${this.satisfies(query.part)})`;
    if (query.type === 'anything') return this.hasTerm(undefined);
    if (query.type === 'phrase' || query.type === 'together') return this.hasTerm(holds(this.reader, 'k', query));
    const parts = query.parts.map((part) => this.satisfies(part));
    return query.type === 'and' ? allOf(parts) : anyOf(parts);
  }

  /** All hits as the resources `r`, found by testing every resource of the projects. */
  everyHit(): RawBuilder<unknown> {
    return sql`project p cross join resource r
      where ${this.inProjects('p', 'id')} and r.project = p.id and ${this.isWanted()} and ${this.satisfies(this.spec.text.query)}`;
  }

  /** That the term is one of those to search in. */
  isSearched(alias: string): Condition {
    const { pattern, literal } = this.spec.text;
    return allOf([
      this.inFields(alias),
      pattern === undefined ? undefined : sql<boolean>`${sql.raw(alias)}.words like ${pattern}`,
      literal && this.holdsAsTyped(alias, literal),
    ]);
  }

  /** The text of a term that its resource goes by is among that resource's labels. */
  holdsAsTyped(alias: string, { pattern, symbol }: AsTyped): Condition {
    const { dialect } = this.reader;
    const term = sql.raw(alias);
    const inLabels = hasShownLabel(
      this.reader,
      'holder',
      symbol,
      ({ lang, text }) => sql<boolean>`${lang} = ${term}.lang and ${dialect.matches(text, pattern)}`,
    );
    return sql<boolean>`case when ${term}.text is not null then ${dialect.matches(sql<string>`${term}.text`, pattern)}
      else (select 1 from resource holder where holder.id = ${term}.id / ${sql.lit(TERM_STRIDE)} and ${inLabels}) is not null end`;
  }

  /** The plus keeps the database from reading a whole project by this column. */
  inProjects(alias: string, name = 'project'): Condition {
    const column = `+${alias}.${name}`;
    if (this.spec.projects) return among(this.reader, column, this.spec.projects);
    return sql<boolean>`(${sql.raw(column)} in (select p.id from project p where ${projectInScope(this.reader.scope)})) is true`;
  }

  /** That the resource `r` passes all tests apart from the text and the project. */
  isWanted(): Condition {
    const { kinds, statuses, scheme, filter } = this.spec;
    const inScheme = scheme === undefined ? undefined : isInScheme('r', scheme, IS_PRESENT_OR_DELETED);
    // With `is true` PostgreSQL tests each hit in turn. As joins, it might start from all that passes these.
    const tests = inScheme || filter ? sql<boolean>`${allOf([inScheme, filter])} is true` : undefined;
    return allOf([oneOf('r.kind', kinds), oneOf('r.status', statuses), tests]);
  }

  private hasTerm(test: Condition | undefined): Condition {
    return sql<boolean>`(select 1 from ${termsOfResource('all')} and ${allOf([test, this.isSearched('k')])} order by k.id limit 1) is not null`;
  }

  /** Reads the terms project by project, so that a small one does not pay for a large one beside it. */
  private allTerms(): TermSource {
    return {
      from: sql`project p cross join resource o cross join ${this.reader.dialect.termsBy('o')}`,
      where: sql<boolean>`${this.inProjects('p', 'id')} and o.project = p.id and ${belongsTo('t', 'o')}`,
      rank: sql.raw<number>(rankOf('t')),
      owner: sql`resource r`,
      inOrderOfRank: sql.raw(`order by ${rankOf('t')}`),
    };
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
}
