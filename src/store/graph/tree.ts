import { type RawBuilder, sql } from 'kysely';
import { BROADER, MEMBER_OF } from '../../model/rdf/relations.js';
import type { Outline } from '../../model/resource.js';
import type { Status } from '../../model/status.js';
import { sortSiblings, type TreeOrder } from '../../model/tree/sibling-order.js';
import type { Condition, Connection } from '../db/connection.js';
import { allOf, countOf, oneOf, type Page, rowsOf } from '../db/sql.js';
import { TERM_OWNER } from '../db/term-sql.js';
import { TOP } from './memberships.js';
import type { Siblings } from './positions.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from './resources.js';
import { keyStart, labelKey, notationColumn, SHOWN_TERMS } from './sort-keys.js';

export interface TreeFilter {
  statuses: readonly Status[];
  /** Leaves out what is not in this scheme. */
  scheme?: number;
}

export interface Branch extends Outline {
  hasChildren: boolean;
}

function passes(alias: string, { statuses, scheme }: TreeFilter): Condition {
  const inScheme =
    scheme === undefined
      ? undefined
      : sql<boolean>`
    exists (select 1 from membership m where m.resource = ${sql.raw(alias)}.id and m.scheme = ${scheme} and m.state > 0)`;
  return allOf([oneOf(`${alias}.status`, statuses), inScheme]);
}

export function from(siblings: Siblings, filter: TreeFilter): RawBuilder<unknown> {
  if ('scheme' in siblings) {
    return sql`membership s cross join resource r
      where s.scheme = ${siblings.scheme} and s.kind = ${siblings.kind} and s.state = ${TOP} and r.id = s.resource and ${passes('r', { statuses: filter.statuses })}`;
  }
  const kinds = oneOf('r.kind', siblings.relation === BROADER ? ['concept'] : ['concept', 'collection']);
  return sql`link s cross join resource r
    where s.target = ${siblings.target} and s.relation = ${siblings.relation} and r.id = s.source and ${kinds} and ${passes('r', filter)}`;
}

export function sortColumns({ by, notationOrder, preference }: TreeOrder): RawBuilder<unknown> {
  if (by === 'position') return sql`s.position as first_key, 0 as second_key`;
  if (by === 'label') return sql`${labelKey(preference)} as first_key, 0 as second_key`;
  return sql`${notationColumn(notationOrder)} as first_key, ${labelKey(preference)} as second_key`;
}

const DOWNWARD = sql.raw(`case r.kind when 'concept' then '${BROADER}' else '${MEMBER_OF}' end`);

/** Up to this many siblings are read at once and sorted here, which is quicker than having their keys looked up. */
const FEW = 100;

type BranchRow = OutlineRow & { has_children: number | null };

function branchColumns(filter: TreeFilter): RawBuilder<unknown> {
  // The order keeps PostgreSQL on the index: expecting an early match, it would otherwise scan all links for each leaf.
  return sql`${OUTLINE_COLUMNS}, (
    select 1 from link l cross join resource c
    where l.target = r.id and l.relation = ${DOWNWARD} and c.id = l.source and c.kind in ('concept', r.kind) and ${passes('c', filter)}
    order by l.position limit 1) as has_children`;
}

function toBranch(row: BranchRow): Branch {
  return Object.assign(toOutline(row), { hasChildren: row.has_children === 1 });
}

export async function branches(
  connection: Connection,
  siblings: Siblings,
  filter: TreeFilter,
  order: TreeOrder,
  page: Page,
): Promise<Branch[]> {
  const first = await rowsOf(
    connection,
    sql<BranchRow>`select ${branchColumns(filter)} from ${from(siblings, filter)} order by s.position limit ${FEW + 1}`,
  );
  if (first.length <= FEW) return sortSiblings(first.map(toBranch), order).slice(page.offset, page.offset + page.limit);
  // The page is chosen first, so that only its rows are read in full.
  const rows = await rowsOf(
    connection,
    sql<BranchRow>`
    select ${branchColumns(filter)} from (
      select r.id, ${sortColumns(order)} from ${from(siblings, filter)}
      order by first_key nulls last, second_key nulls last, r.id limit ${page.limit} offset ${page.offset}
    ) page cross join resource r where r.id = page.id
    order by first_key nulls last, second_key nulls last, r.id`,
  );
  return rows.map(toBranch);
}

export function countBranches(connection: Connection, siblings: Siblings, filter: TreeFilter): Promise<number> {
  return countOf(connection, from(siblings, filter));
}

export interface IndexRange {
  project: number;
  /** The tags to list, the most wanted first. A concept is listed once, under the first that it has. */
  languages: string[];
  /** The sort keys to include for each tag. */
  keysIn(lang: string): { from: string; to: string } | undefined;
}

/** Concepts in the order of their labels: one walk through the index per tag, merged. */
export async function alphabetical(
  connection: Connection,
  range: IndexRange,
  filter: TreeFilter,
  page: Page,
): Promise<Outline[]> {
  if (range.languages.length === 0) return [];
  const start = keyStart(sql`t.sort_key`);
  const walks = range.languages.map((lang, index) => {
    const keys = range.keysIn(lang);
    const better = range.languages.slice(0, index);
    const conditions = allOf([
      keys &&
        sql<boolean>`${start} between ${keyStart(sql`${keys.from}`)} and ${keyStart(sql`${keys.to}`)} and t.sort_key >= ${keys.from} and t.sort_key < ${keys.to}`,
      better.length === 0
        ? undefined
        : sql<boolean>`not exists (select 1 from ${SHOWN_TERMS} and k.lang in (${sql.join(better)}))`,
      passes('r', filter),
    ]);
    return sql`select * from (
      select r.id as resource, t.sort_key from term t cross join resource r
      where t.project = ${range.project} and t.lang = ${lang} and t.sort_key is not null and r.id = ${TERM_OWNER} and r.kind = 'concept' and ${conditions}
      order by ${start}, t.sort_key, t.id limit ${page.offset + page.limit}) ${sql.raw(`walk${index}`)}`;
  });
  const rows = await rowsOf(
    connection,
    sql<OutlineRow>`
    select ${OUTLINE_COLUMNS}
    from (${sql.join(walks, sql` union all `)} order by sort_key, resource limit ${page.limit} offset ${page.offset}) page
    cross join resource r where r.id = page.resource order by page.sort_key, r.id`,
  );
  return rows.map(toOutline);
}
