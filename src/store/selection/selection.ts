// Filters, orders and pages a list of resources in the database.

import { type RawBuilder, sql } from 'kysely';
import { STATUSES } from '../../model/status.js';
import type { Condition } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { allOf, among, countOf, oneOf, rowsOf } from '../db/sql.js';
import { IS_SORTED_LABEL, TERM_OWNER } from '../db/term-sql.js';
import { IS_PRESENT } from '../graph/memberships.js';
import { keyStart } from '../graph/sort-keys.js';
import { HIT_SCORE, RankedSearch } from '../search/ranked-search.js';
import type { SearchSpec } from '../search/search-conditions.js';
import { languagesOf } from '../search/term-lookups.js';
import type { Criteria, OrderKey, Window } from './criteria.js';
import {
  byAlias,
  comesAfter,
  type KeyValue,
  orderByList,
  type SortColumn,
  selectList,
  sortColumns,
} from './order-columns.js';
import { type Restriction, restrictionsOf } from './restrictions.js';

/** Up to this many resources are sorted; more are read from an index in order, where one has that order. */
const MOST_TO_SORT = 1000;
const MAX_WALKS = 100;
const NO_SCORE = sql`0`;

export interface Selected {
  ids: number[];
  total: number;
}

/** A pass through one index, which yields a project's resources in the order of their labels. */
interface Walk {
  from: RawBuilder<unknown>;
  key: RawBuilder<unknown>;
}

/** The resources among which a search looks, by all criteria but the text. */
export function searchedPart(reader: Reader, criteria: Criteria): Omit<SearchSpec, 'text' | 'fields'> {
  const { projects, kinds, statuses } = criteria;
  return { projects, kinds, statuses, filter: allOf(restrictionsOf(reader, criteria).map(({ test }) => test)) };
}

/** A list of resources that the database filters, orders and pages. */
export class Selection {
  /** Absent without text. It finds the best hits without counting or sorting them all. */
  readonly search: RankedSearch | undefined;
  private readonly reader: Reader;
  private readonly criteria: Criteria;
  private readonly restrictions: Restriction[];

  constructor(reader: Reader, criteria: Criteria) {
    this.reader = reader;
    this.criteria = criteria;
    this.restrictions = restrictionsOf(reader, criteria);
    const { text } = criteria;
    this.search =
      text && new RankedSearch(reader, { ...searchedPart(reader, criteria), text: text.search, fields: text.fields });
  }

  async page(keys: readonly OrderKey[], window: Window): Promise<Selected> {
    const cursor = window.after === undefined ? undefined : await this.cursorAt(window.after, keys);
    const columns = sortColumns(keys, this.search ? HIT_SCORE : NO_SCORE);
    if (this.search) return this.pageBySorting(await this.search.scoredHits(), columns, window, cursor);
    const total = await this.count();
    if (total === 0 || window.limit === 0) return { ids: [], total };
    const walks = total > MOST_TO_SORT ? await this.indexWalks(keys[0]) : undefined;
    const walked = walks && (await this.pageByWalking(walks, keys[0], columns, window, cursor));
    if (walked) return { ids: walked, total };
    const { ids } = await this.pageBySorting(this.source(), columns, window, cursor);
    return { ids, total };
  }

  /** The values of the sort columns for the resource that a page resumes after. */
  private async cursorAt(id: number, keys: readonly OrderKey[]): Promise<KeyValue[]> {
    const columns = sortColumns(keys, this.search?.scoreOfResource() ?? NO_SCORE);
    const [row] = await rowsOf(
      this.reader,
      sql<Record<string, KeyValue>>`select ${selectList(columns)} from resource r where r.id = ${id}`,
    );
    return columns.map((_, index) => row?.[`k${index}`] ?? null);
  }

  /** All selected resources as `r`, for a `from` clause. */
  private source(): RawBuilder<unknown> {
    const { projects, kinds, statuses } = this.criteria;
    const leading = this.restrictions.find(({ ids }) => ids);
    const tests = allOf([
      among(this.reader, leading ? '+r.project' : 'r.project', projects),
      oneOf('r.kind', kinds),
      oneOf('r.status', statuses),
      // Former members are among a scheme's ids when deleted resources are wanted.
      ...this.restrictions.filter((each) => each !== leading || statuses.includes('deleted')).map(({ test }) => test),
    ]);
    return leading
      ? sql`(${leading.ids}) chosen cross join resource r where r.id = chosen.id and ${tests}`
      : sql`resource r where ${tests}`;
  }

  private count(): Promise<number> {
    const { schemes, projects, kinds, statuses } = this.criteria;
    const isWholeScheme =
      schemes?.length === 1 &&
      this.restrictions.length === 1 &&
      STATUSES.every((status) => statuses.includes(status) === (status !== 'deleted'));
    if (!isWholeScheme) return countOf(this.reader, this.source());
    return countOf(
      this.reader,
      sql`scheme s cross join membership m where s.resource = ${schemes[0]} and ${among(this.reader, 's.project', projects)}
        and m.scheme = s.resource and ${oneOf('m.kind', kinds)} and ${IS_PRESENT}`,
    );
  }

  private async pageBySorting(
    source: RawBuilder<unknown>,
    columns: SortColumn[],
    window: Window,
    cursor: KeyValue[] | undefined,
  ): Promise<Selected> {
    const rows = await rowsOf(
      this.reader,
      sql<{ id: number; total: number }>`
        select id, total from (select r.id, ${selectList(columns)}, count(*) over () as total from ${source}) listed
        where ${allOf([cursor && comesAfter(byAlias(columns), cursor)])}
        order by ${orderByList(byAlias(columns))} limit ${window.limit} offset ${window.offset}`,
    );
    const isFromStart = !cursor && window.offset === 0 && window.limit > 0;
    return {
      ids: rows.map(({ id }) => id),
      total: rows[0]?.total ?? (isFromStart ? 0 : await countOf(this.reader, source)),
    };
  }

  /** The walks that together yield the resources in the order of the key; undefined if no index has that order. */
  private async indexWalks(key: OrderKey | undefined): Promise<Walk[] | undefined> {
    const { projects, kinds } = this.criteria;
    if (!key || projects.length * kinds.length > MAX_WALKS) return undefined;
    if (isDefaultLabel(key)) {
      return projects.flatMap((project) =>
        kinds.map((kind) => ({
          key: sql`r.label_key`,
          from: sql`resource r where r.project = ${project} and ${oneOf('r.kind', [kind])}`,
        })),
      );
    }
    if (key.by !== 'prefLabel') return undefined;
    const walks: Walk[] = [];
    for (const project of projects) {
      const tags = (await languagesOf(this.reader, project)).filter(
        (tag) => tag === key.lang || tag.startsWith(`${key.lang}-`),
      );
      if (tags.length > 1) return undefined;
      for (const tag of tags) {
        const from = sql`term t cross join resource r where t.project = ${project} and t.lang = ${tag}
          and ${IS_SORTED_LABEL} and r.id = ${TERM_OWNER} and ${oneOf('r.kind', kinds)}`;
        walks.push({ from, key: sql`t.sort_key` });
      }
    }
    return walks.length > 0 ? walks : undefined;
  }

  /** Merges the walks, then adds resources without the label. Undefined if an offset reaches past those with it. */
  private async pageByWalking(
    walks: Walk[],
    key: OrderKey | undefined,
    columns: SortColumn[],
    window: Window,
    cursor: KeyValue[] | undefined,
  ): Promise<number[] | undefined> {
    const [first, ...rest] = columns;
    if (!first || !key) return undefined;
    // The concatenation keeps the database from preferring the index on statuses.
    const tests = allOf([
      oneOf("r.status || ''", this.criteria.statuses),
      ...this.restrictions.map(({ test }) => test),
    ]);
    const parts = walks.map(({ from, key: value }, index) => {
      const own = [{ ...first, value }, ...rest];
      const start: Condition = cursor
        ? sql<boolean>`${keyStart(value)} ${sql.raw(first.descending ? '<=' : '>=')} ${keyStart(sql`${cursor[0]}`)} and ${comesAfter(own, cursor)}`
        : sql<boolean>`${keyStart(value)} >= ''`;
      return sql`select * from (select r.id, ${selectList(own)} from ${from} and ${start} and ${tests}
        order by ${keyStart(value)} ${sql.raw(first.descending ? 'desc' : 'asc')}, ${orderByList(own)}
        limit ${window.offset + window.limit}) ${sql.raw(`walk${index}`)}`;
    });
    const rows = await rowsOf(
      this.reader,
      sql<{ id: number }>`select id from (${sql.join(parts, sql` union all `)}) merged
        order by ${orderByList(byAlias(columns))} limit ${window.limit} offset ${window.offset}`,
    );
    const ids = rows.map(({ id }) => id);
    if (ids.length === window.limit) return ids;
    if (ids.length === 0 && window.offset > 0) return undefined;
    const unlabelled = isDefaultLabel(key)
      ? sql`resource r where ${among(this.reader, 'r.project', this.criteria.projects)} and ${oneOf('r.kind', this.criteria.kinds)}
          and ${keyStart(first.value)} is null and ${tests}`
      : sql`${this.source()} and ${first.value} is null`;
    const tail = await this.pageBySorting(
      unlabelled,
      columns,
      { offset: 0, limit: window.limit - ids.length },
      cursor?.[0] === null ? cursor : undefined,
    );
    return [...ids, ...tail.ids];
  }
}

function isDefaultLabel(key: OrderKey): boolean {
  return key.by === 'shownLabel' ? key.lang === key.projectDefault : key.by === 'prefLabel' && key.lang === undefined;
}
