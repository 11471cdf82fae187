// Reads one level of a tree: the tops of a scheme, a concept's children, or a collection's members.

import type { RawBuilder } from 'kysely';
import { sql } from 'kysely';
import { BROADER, MEMBER_OF } from '../../model/rdf/relations.js';
import type { Outline } from '../../model/resource.js';
import type { Status } from '../../model/status.js';
import type { TreeOrder } from '../../model/tree/sibling-order.js';
import { sortSiblings } from '../../model/tree/sibling-order.js';
import type { Condition } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import type { Page } from '../db/sql.js';
import { allOf, among, countOf, oneOf, rowsOf } from '../db/sql.js';
import { FORMER, IS_TOP_CONCEPT, isInScheme, isTop } from './memberships.js';
import type { Siblings } from './positions.js';
import type { OutlineRow } from './resources.js';
import { OUTLINE_COLUMNS, toOutline } from './resources.js';
import { labelKey, notationColumn } from './sort-keys.js';

export interface TreeFilter {
  statuses: readonly Status[];
  /** Leaves out what is not in this scheme. */
  scheme?: number;
}

/** A list of siblings, with which of them to show and in what order. */
export interface Level {
  siblings: Siblings;
  filter: TreeFilter;
  order: TreeOrder;
  /** Of the tops of a scheme, takes only the top concepts in the sense of SKOS. */
  onlyTopConcepts?: boolean;
}

export interface Branch extends Outline {
  hasChildren: boolean;
}

type BranchRow = OutlineRow & { has_children: number | null };

/** Up to this many siblings are read at once and sorted here, which is quicker than having their keys looked up. */
const MOST_TO_SORT_HERE = 100;
const RELATION_TO_CHILDREN = sql.raw(`case r.kind when 'concept' then '${BROADER}' else '${MEMBER_OF}' end`);

export function passesFilter(alias: string, { statuses, scheme }: TreeFilter): Condition {
  return allOf([oneOf(`${alias}.status`, statuses), scheme === undefined ? undefined : isInScheme(alias, scheme)]);
}

/** The level's resources as `r`, joined to the rows that have their `position`. */
function rowsOfLevel({ siblings, filter, onlyTopConcepts }: Omit<Level, 'order'>): RawBuilder<unknown> {
  if ('scheme' in siblings) {
    return sql`membership m cross join resource r
      where m.scheme = ${siblings.scheme} and ${onlyTopConcepts ? IS_TOP_CONCEPT : isTop(siblings.kind)} and r.id = m.resource
      and ${passesFilter('r', { statuses: filter.statuses })}`;
  }
  const kinds = oneOf('r.kind', siblings.relation === BROADER ? ['concept'] : ['concept', 'collection']);
  return sql`link s cross join resource r
    where s.target = ${siblings.target} and s.relation = ${siblings.relation} and r.id = s.source
    and ${kinds} and ${passesFilter('r', filter)}`;
}

/** The columns `first_key` and `second_key` of the resource `r`. */
export function sortKeys({ by, notationOrder, preference }: TreeOrder): RawBuilder<unknown> {
  if (by === 'position') return sql`position as first_key, 0 as second_key`;
  if (by === 'label') return sql`${labelKey(preference)} as first_key, 0 as second_key`;
  return sql`${notationColumn(notationOrder)} as first_key, ${labelKey(preference)} as second_key`;
}

function branchColumns(filter: TreeFilter): RawBuilder<unknown> {
  // The order keeps PostgreSQL on the index: expecting an early match, it would otherwise scan all links for each leaf.
  return sql`${OUTLINE_COLUMNS}, (
    select 1 from link l cross join resource c
    where l.target = r.id and l.relation = ${RELATION_TO_CHILDREN} and c.id = l.source and c.kind in ('concept', r.kind)
    and ${passesFilter('c', filter)} order by l.position limit 1) as has_children`;
}

function toBranch(row: BranchRow): Branch {
  return Object.assign(toOutline(row), { hasChildren: row.has_children === 1 });
}

export async function branchesOf(reader: Reader, level: Level, page: Page): Promise<Branch[]> {
  const { filter, order } = level;
  const first = await rowsOf(
    reader,
    sql<BranchRow>`select ${branchColumns(filter)} from ${rowsOfLevel(level)} order by position limit ${MOST_TO_SORT_HERE + 1}`,
  );
  if (first.length <= MOST_TO_SORT_HERE)
    return sortSiblings(first.map(toBranch), order).slice(page.offset, page.offset + page.limit);
  // The page is chosen first, so that only its rows are read in full.
  const rows = await rowsOf(
    reader,
    sql<BranchRow>`
    select ${branchColumns(filter)} from (
      select r.id, ${sortKeys(order)} from ${rowsOfLevel(level)}
      order by first_key nulls last, second_key nulls last, r.id limit ${page.limit} offset ${page.offset}
    ) page cross join resource r where r.id = page.id order by first_key nulls last, second_key nulls last, r.id`,
  );
  return rows.map(toBranch);
}

export function countBranches(reader: Reader, level: Omit<Level, 'order'>): Promise<number> {
  return countOf(reader, rowsOfLevel(level));
}

/** The place, from 0, at which `branchesOf` lists the resource; undefined if it does not. */
export async function indexInLevel(reader: Reader, level: Level, uri: string): Promise<number | undefined> {
  const [row] = await rowsOf(
    reader,
    sql<{ place: number }>`
    select place from (
      select uri, row_number() over (order by first_key nulls last, second_key nulls last, id) as place
      from (select r.id, r.uri, ${sortKeys(level.order)} from ${rowsOfLevel(level)}) keyed
    ) ranked where uri = ${uri}`,
  );
  return row && row.place - 1;
}

export interface ChildLink {
  parent: number;
  id: number;
  /** Its membership's state in the scheme that was asked about; `FORMER` if it is not a concept there. */
  state: number;
  parentCount: number;
}

/** The levels below many concepts at once, in the stored order and without labels, for those who need a whole tree. */
export function childLinksOf(reader: Reader, scheme: number, parents: number[]): Promise<ChildLink[]> {
  return rowsOf(
    reader,
    sql<ChildLink>`
    select l.target as parent, l.source as id,
      coalesce((select m.state from membership m where m.resource = l.source and m.scheme = ${scheme} and m.kind = 'concept'), ${sql.lit(FORMER)}) as state,
      (select count(*) from link x where x.source = l.source and x.relation = ${BROADER}) as "parentCount"
    from link l where ${among(reader, 'l.target', parents)} and l.relation = ${BROADER} order by l.target, l.position`,
  );
}
