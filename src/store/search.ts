import { type RawBuilder, sql } from 'kysely';
import type { Visibility } from '../model/access.js';
import { filterRanges } from '../model/language.js';
import { groupBy, required } from '../model/lists.js';
import { matchesByAbsence, type Phrase, phrasesIn, type Query, type TextSearch } from '../model/query.js';
import type { Kind, Outline } from '../model/resource.js';
import type { Status } from '../model/status.js';
import { FIELDS, FIRST_NOTE_FIELD, type Field } from '../model/terms.js';
import { spellingOf } from '../model/text.js';
import { labelKey, notationColumn } from './ordering.js';
import { holdsPhrase, tokensFor } from './phrases.js';
import {
  CONTEXT_COLUMNS,
  type ContextRow,
  type Located,
  OUTLINE_COLUMNS,
  type OutlineRow,
  toContext,
  toOutline,
} from './resources.js';
import { allOf, among, anyOf, countOf, inRange, oneOf, type Page, rowsOf, visibleTo } from './sql.js';
import type { Condition, Connection, TokenQuery } from './store.js';
import { HEAD_LENGTH, labelIn } from './terms.js';
import type { TreeOrder } from './tree.js';

export interface FieldChoice {
  field: Field;
  lang?: string;
}

export interface SearchSpec {
  text: TextSearch;
  fields: FieldChoice[];
  visibility: Visibility;
  project?: number;
  scheme?: number;
  kinds: readonly Kind[];
  statuses: readonly Status[];
}

/** A resource, and the best of its terms that matched, if one did. */
export interface Match {
  resource: number;
  term: number | null;
}

export interface Hit extends Located<Outline> {
  match: { field: Field; lang: string; text: string } | null;
}

const HEAD = sql.raw(`substr(t.words, 1, ${HEAD_LENGTH})`);
const LAST_CHARACTER = '\u{10ffff}';

function firstPerResource(rows: Match[]): Match[] {
  const seen = new Set<number>();
  return rows.filter(({ resource }) => !seen.has(resource) && seen.add(resource));
}

/** Rows are terms and a page is resources, so this asks for more rows until the page is full or they run out. */
async function collect(
  wanted: number,
  read: (limit: number) => Promise<Match[]>,
  firstLimit: number,
): Promise<Match[]> {
  for (let limit = firstLimit; ; limit *= 4) {
    const rows = await read(limit);
    const matches = firstPerResource(rows);
    if (matches.length >= wanted || rows.length < limit) return matches;
  }
}

/**
 * One search as SQL. Terms rank by closeness (spelled the same, folded the same, starting with the
 * text, holding it together, the rest), then by field, then alphabetically.
 */
export class Search {
  private readonly connection: Connection;
  private readonly spec: SearchSpec;
  private tokens: Map<Phrase, TokenQuery | undefined> | undefined;

  constructor(connection: Connection, spec: SearchSpec) {
    this.connection = connection;
    this.spec = spec;
  }

  async best(page: Page): Promise<Match[]> {
    const wanted = page.offset + page.limit;
    const { whole, start } = this.spec.text;
    const isIndexed = this.spec.fields.every(({ field }) => FIELDS.indexOf(field) < FIRST_NOTE_FIELD);
    let matches: Match[] = [];
    if (whole !== undefined && start !== undefined && start.length < HEAD_LENGTH && isIndexed) {
      matches = await collect(wanted, (limit) => this.leading(whole, start, limit), wanted * 2);
    }
    if (matches.length < wanted) matches = await collect(wanted, (limit) => this.ranked(limit), wanted * 4);
    return matches.slice(page.offset, wanted);
  }

  async sorted({ by, notationOrder, preference }: TreeOrder, page: Page): Promise<Match[]> {
    const byNotation = by === 'notation' ? sql`${notationColumn(notationOrder)} nulls last,` : sql``;
    const rows = await rowsOf(
      this.connection,
      sql<{ id: number }>`
      select r.id from ${await this.matchingResources()}
      order by ${byNotation} ${labelKey(preference)} nulls last, r.id limit ${page.limit} offset ${page.offset}`,
    );
    const ids = rows.map(({ id }) => id);
    const terms = groupBy(
      await this.ranked(Number.MAX_SAFE_INTEGER, among(this.connection, '+r.id', ids)),
      ({ resource }) => resource,
    );
    return ids.map((resource) => ({ resource, term: terms.get(resource)?.[0]?.term ?? null }));
  }

  async count(): Promise<number> {
    return countOf(this.connection, await this.matchingResources());
  }

  /** The head of the ranking, read in order from an index: for a common start of labels it is all that a page needs. */
  private leading(whole: string, start: string, limit: number): Promise<Match[]> {
    const source = sql`term t cross join resource r
      where t.field < 5 and ${this.inFields()} and ${this.inProjects('t')} and r.id = t.resource and ${this.isWanted()}`;
    return rowsOf(
      this.connection,
      sql<Match>`
      select resource, term from (
        select * from (
          select t.resource, t.id as term, case t.spelling when ${this.spelling()} then 0 else 1 end as tier, t.field, ${HEAD} as head
          from ${source} and ${HEAD} = ${whole} order by tier, t.field, t.id limit ${limit}) equal
        union all
        select * from (
          select t.resource, t.id, 2, t.field, ${HEAD} from ${source} and ${HEAD} > ${start} and ${HEAD} < ${start + LAST_CHARACTER}
          order by t.field, ${HEAD}, t.id limit ${limit}) longer
      ) found order by tier, field, head, term limit ${limit}`,
    );
  }

  private async ranked(limit: number, only?: Condition): Promise<Match[]> {
    await this.findTokens();
    const { query } = this.spec.text;
    const sought = phrasesIn(query)
      .filter(({ negated }) => !negated)
      .map(({ phrase }) => phrase);
    const resources = allOf([this.isWanted(), query.type === 'phrase' ? undefined : this.satisfies(query), only]);
    const byAbsence = matchesByAbsence(query)
      ? sql`union all select r.id, null, 9, 0, '' from resource r where ${resources} and ${this.inProjects('r')}`
      : sql``;
    return rowsOf(
      this.connection,
      sql<Match>`
      select t.resource, t.id as term, ${this.tier()} as tier, t.field, ${HEAD} as head from term t cross join resource r
      where ${this.holdsAny(sought)} and r.id = t.resource and ${resources}
      ${byAbsence} order by 3, 4, 5, 1, 2 limit ${limit}`,
    );
  }

  private async matchingResources(): Promise<RawBuilder<unknown>> {
    await this.findTokens();
    return sql`resource r where ${this.satisfies(this.spec.text.query)} and ${this.inProjects('r')} and ${this.isWanted()}`;
  }

  private async findTokens(): Promise<void> {
    if (this.tokens) return;
    this.tokens = new Map();
    for (const { phrase } of phrasesIn(this.spec.text.query)) {
      this.tokens.set(phrase, await tokensFor(this.connection, phrase, this.inProjects('t')));
    }
  }

  private spelling(): number {
    return spellingOf(this.spec.text.typed ?? '');
  }

  private tier(): RawBuilder<number> {
    const { whole, start, together } = this.spec.text;
    const spelled =
      whole === undefined
        ? sql``
        : sql`
      when t.words = ${whole} then case t.spelling when ${this.spelling()} then 0 else 1 end
      when t.words like ${`${start}%`} then 2`;
    return sql<number>`case ${spelled} when ${allOf(together.map((phrase) => holdsPhrase(this.connection, phrase)))} then 3 else 4 end`;
  }

  private holdsAny(phrases: Phrase[]): Condition {
    const any = phrases.flatMap((phrase) => this.tokens?.get(phrase) ?? []);
    const candidates =
      any.length > 0 && any.length === phrases.length
        ? this.connection.dialect.hasTokens('term', 't', { any })
        : undefined;
    return allOf([
      candidates,
      this.inFields(),
      this.inProjects('t'),
      anyOf(phrases.map((phrase) => holdsPhrase(this.connection, phrase))),
    ]);
  }

  private satisfies(query: Query): Condition {
    if (query.type === 'phrase')
      return sql<boolean>`r.id in (select t.resource from term t where ${this.holdsAny([query])})`;
    if (query.type === 'not') return sql<boolean>`not (${this.satisfies(query.part)})`;
    const parts = query.parts.map((part) => this.satisfies(part));
    return query.type === 'and' ? allOf(parts) : anyOf(parts);
  }

  private inFields(): Condition {
    const numbers = (choices: FieldChoice[]): Condition =>
      oneOf(
        't.field',
        choices.map(({ field }) => FIELDS.indexOf(field)),
      );
    const groups = [...groupBy(this.spec.fields, ({ lang }) => lang)];
    const inLanguages = groups.map(([lang, choices]) =>
      allOf([
        groups.length > 1 ? numbers(choices) : undefined,
        lang === undefined ? undefined : anyOf(filterRanges(lang).map((range) => inRange('t.lang', range))),
      ]),
    );
    return allOf([numbers(this.spec.fields), anyOf(inLanguages)]);
  }

  /** The plus keeps SQLite from reading a whole project by this column. */
  private inProjects(alias: string): Condition {
    const { project, visibility } = this.spec;
    const column = sql.raw(`+${alias}.project`);
    if (project !== undefined) return sql<boolean>`${column} = ${project}`;
    return sql<boolean>`${column} in (select p.id from project p where ${visibleTo(visibility)})`;
  }

  private isWanted(): Condition {
    const { kinds, statuses, scheme } = this.spec;
    const inScheme =
      scheme === undefined
        ? undefined
        : sql<boolean>`
      exists (select 1 from membership m where m.resource = r.id and m.scheme = ${scheme} and (m.state > 0 or r.status = 'deleted'))`;
    return allOf([oneOf('r.kind', kinds), oneOf('r.status', statuses), inScheme]);
  }
}

interface HitRow extends OutlineRow, ContextRow {
  field: number | null;
  lang: string | null;
  text: string | null;
}

export async function loadHits(connection: Connection, matches: Match[]): Promise<Hit[]> {
  if (matches.length === 0) return [];
  const terms = matches.flatMap(({ term }) => term ?? []);
  const bare = matches.filter(({ term }) => term === null).map(({ resource }) => resource);
  const withoutTerm =
    bare.length === 0
      ? sql``
      : sql`
    union all select ${OUTLINE_COLUMNS}, ${CONTEXT_COLUMNS}, null, null, null from resource r cross join project p
    where ${among(connection, 'r.id', bare)} and p.id = r.project`;
  const rows = await rowsOf(
    connection,
    sql<HitRow>`
    select ${OUTLINE_COLUMNS}, ${CONTEXT_COLUMNS}, t.field, t.lang, t.text from term t cross join resource r cross join project p
    where ${among(connection, 't.id', terms)} and r.id = t.resource and p.id = r.project ${withoutTerm}`,
  );
  const byResource = new Map(rows.map((row) => [row.id, row]));
  // A row is missing if an edit removed its term since the ranking was read.
  return matches
    .flatMap(({ resource }) => byResource.get(resource) ?? [])
    .map((row) => {
      const resource = toOutline(row);
      const lang = row.lang ?? '';
      const match =
        row.field === null
          ? null
          : { field: required(FIELDS[row.field], 'field'), lang, text: row.text ?? labelIn(resource.labels, lang) };
      return { resource, project: toContext(row), match };
    });
}
