// Reads what stands at the other end of a resource's links, whichever end states them. Deleted resources are left out.

import type { RawBuilder } from 'kysely';
import { sql } from 'kysely';
import { unique } from '../../model/iterables.js';
import type { Side } from '../../model/rdf/relations.js';
import { IN_SCHEME, type LinkStatement, statementsOfLink, UNSTATED_LINK } from '../../model/rdf/relations.js';
import type { Outline } from '../../model/resource.js';
import type { TreeOrder } from '../../model/tree/sibling-order.js';
import { HOLDING_RELATIONS } from '../../model/wording/stored-texts.js';
import type { Condition } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import type { Page } from '../db/sql.js';
import { ALWAYS, allOf, among, countOf, oneOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { endColumns } from './links.js';
import { IS_PRESENT } from './memberships.js';
import type { OutlineRow } from './resources.js';
import { OUTLINE_COLUMNS, toOutline } from './resources.js';
import { sortKeys } from './tree.js';

/** A resource at the other end of a link, with the relation and direction that lead to it. */
export interface Neighbour extends Outline, Side {}

/** The other end of a link of the resource `owner`. */
export interface End extends Neighbour {
  owner: number;
  /** The bits of the forms in which the link is stated. */
  stated: number;
  /** Its id in the scheme that was asked about, if it is in that scheme. */
  localId: string | null;
}

export interface EndChoice {
  /** All if absent. A scheme's members are never among its ends. */
  sides?: readonly Side[];
  scheme?: number;
}

interface SideRow {
  relation: string;
  inverted: number;
}

/** Outgoing links keep the order in which they were made, and incoming ones that of their positions. */
const OUTGOING = sql.raw(
  "l.source as owner, l.target as id, 0 as inverted, l.ordinal, '' as position, l.relation, l.stated, l.graphs",
);
const INCOMING = sql.raw(
  "l.target as owner, l.source as id, 1 as inverted, 0 as ordinal, coalesce(l.position, '') as position, l.relation, l.stated, l.graphs",
);
const STORED_ORDER = sql.raw('n.inverted, n.ordinal, n.position, n.id');

/** A scheme's members are listed by its tree and index, not as its neighbours. */
const NOT_MEMBERS = sql.raw<boolean>(`l.relation <> '${IN_SCHEME}'`);

/** The links of these resources in one direction that pass the test. Both directions have the same columns. */
function linksFrom(
  reader: Reader,
  owners: number[] | RawBuilder<number>,
  { inverted }: Pick<Side, 'inverted'>,
  test: Condition,
): RawBuilder<unknown> {
  const { own } = endColumns(inverted);
  const isOwn = Array.isArray(owners) ? among(reader, own, owners) : sql`${sql.raw(own)} = ${owners}`;
  return sql`select ${inverted ? INCOMING : OUTGOING} from link l where ${isOwn} and ${test}`;
}

type FormsRow = Pick<Tables['link'], 'graphs'>;

function refinedIn({ graphs }: FormsRow): LinkStatement[] {
  if (graphs === null) return [];
  return statementsOfLink({ ...UNSTATED_LINK, graphs: JSON.parse(graphs) }).filter(
    ({ statedAs }) => statedAs !== undefined,
  );
}

export interface FewNeighbours {
  /** All in the stored order, or undefined if there are too many. */
  all: Neighbour[] | undefined;
  /** Whether any of the links that were read is stated with a refining property. */
  hasRefined: boolean;
}

export type NeighbourRow = OutlineRow & SideRow & FormsRow;

/** Reads one link more than `most` in each direction, which shows whether there are too many. */
export function fewNeighboursQuery(reader: Reader, owner: RawBuilder<number>, most: number): RawBuilder<NeighbourRow> {
  const limit = sql.lit(most + 1);
  return sql`select ${OUTLINE_COLUMNS}, n.relation, n.inverted, n.graphs from (
      select * from (${linksFrom(reader, owner, { inverted: false }, ALWAYS)} limit ${limit}) outgoing
      union all
      select * from (${linksFrom(reader, owner, { inverted: true }, NOT_MEMBERS)} limit ${limit}) incoming
    ) n cross join resource r where r.id = n.id order by ${STORED_ORDER}`;
}

/** `known` are the rows of that query, if they have been read already. */
export async function fewNeighbours(
  reader: Reader,
  id: number,
  most: number,
  known?: NeighbourRow[],
): Promise<FewNeighbours> {
  const rows = known ?? (await rowsOf(reader, fewNeighboursQuery(reader, sql`${id}`, most)));
  const hasRefined = rows.some((row) => refinedIn(row).length > 0);
  if (rows.length > most) return { all: undefined, hasRefined };
  // With a spread in place of `assign`, V8 leaves garbage that outlives the request.
  const all = rows
    .filter(({ status }) => status !== 'deleted')
    .map((row) => Object.assign(toOutline(row), { relation: row.relation, inverted: row.inverted === 1 }));
  return { all, hasRefined };
}

export interface RefinedNeighbour extends Neighbour {
  statements: LinkStatement[];
}

/** The neighbours whose links are stated with refining properties, with those statements. */
export async function refinedNeighbours(reader: Reader, id: number): Promise<RefinedNeighbour[]> {
  const hasManners = sql<boolean>`l.graphs is not null`;
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & SideRow & FormsRow>`
    select ${OUTLINE_COLUMNS}, n.relation, n.inverted, n.graphs from (
      ${linksFrom(reader, [id], { inverted: false }, hasManners)}
      union all ${linksFrom(reader, [id], { inverted: true }, allOf([hasManners, NOT_MEMBERS]))}
    ) n cross join resource r where r.id = n.id and r.status <> 'deleted' order by ${STORED_ORDER}`,
  );
  return rows.map((row) =>
    Object.assign(toOutline(row), { relation: row.relation, inverted: row.inverted === 1, statements: refinedIn(row) }),
  );
}

/** The relations in which the resource has links, in each direction. */
export async function usedSides(reader: Reader, id: number): Promise<Side[]> {
  const rows = await rowsOf(
    reader,
    sql<SideRow>`
    select distinct relation, inverted from (${linksFrom(reader, [id], { inverted: false }, ALWAYS)}) outgoing
    union all select distinct relation, inverted from (${linksFrom(reader, [id], { inverted: true }, NOT_MEMBERS)}) incoming
    order by 2, 1`,
  );
  return rows.map(({ relation, inverted }) => ({ relation, inverted: inverted === 1 }));
}

/** Each neighbour once as `n`, also if it is linked on several of the sides. */
function distinctNeighbours(reader: Reader, id: number, sides: Side[]): RawBuilder<unknown> {
  const links = sides.map((side) => linksFrom(reader, [id], side, sql`l.relation = ${side.relation}`));
  return sql`(
    select x.id, min(x.inverted) as inverted, max(x.ordinal) as ordinal, max(x.position) as position
    from (${sql.join(links, sql` union all `)}) x cross join resource r
    where r.id = x.id and r.status <> 'deleted' group by x.id) n`;
}

/** Without `order`, in the stored one. */
export async function neighboursOn(
  reader: Reader,
  id: number,
  sides: Side[],
  page: Page,
  order?: TreeOrder,
): Promise<Outline[]> {
  const keys = order ? sql`, ${sortKeys(order)}` : sql``;
  const sorting = order ? sql`first_key nulls last, second_key nulls last, n.id` : STORED_ORDER;
  const rows = await rowsOf(
    reader,
    sql<OutlineRow>`
    select ${OUTLINE_COLUMNS} from (
      select n.* ${keys} from ${distinctNeighbours(reader, id, sides)} cross join resource r where r.id = n.id
      order by ${sorting} limit ${page.limit} offset ${page.offset}) n
    cross join resource r where r.id = n.id order by ${sorting}`,
  );
  return rows.map(toOutline);
}

export function countNeighbours(reader: Reader, id: number, sides: Side[]): Promise<number> {
  return countOf(reader, distinctNeighbours(reader, id, sides));
}

/** Most reads ask for the links to labels and notes alone. As constants, those cost much less than as a parameter. */
function hasRelation(reader: Reader, relations: string[]): Condition {
  const areTexts = relations.every((relation) => HOLDING_RELATIONS.includes(relation));
  return areTexts ? oneOf('l.relation', unique(relations)) : among(reader, 'l.relation', relations);
}

/** The ends of the links of many resources, each resource's in their stored order. */
export async function endsAround(reader: Reader, ids: number[], { sides, scheme }: EndChoice): Promise<End[]> {
  const directions = [false, true].flatMap((inverted) => {
    const relations = sides?.filter((side) => side.inverted === inverted).map(({ relation }) => relation);
    if (relations?.length === 0) return [];
    const test = allOf([relations && hasRelation(reader, relations), inverted ? NOT_MEMBERS : undefined]);
    return [linksFrom(reader, ids, { inverted }, test)];
  });
  if (directions.length === 0 || ids.length === 0) return [];
  const localId =
    scheme === undefined
      ? sql`null`
      : sql`(select m.local_id from membership m where m.resource = r.id and m.scheme = ${scheme} and ${IS_PRESENT})`;
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & SideRow & { owner: number; stated: number; local_id: string | null }>`
    select ${OUTLINE_COLUMNS}, n.owner, n.relation, n.inverted, n.stated, ${localId} as local_id
    from (${sql.join(directions, sql` union all `)}) n cross join resource r
    where r.id = n.id and r.status <> 'deleted' order by ${STORED_ORDER}`,
  );
  return rows.map((row) =>
    Object.assign(toOutline(row), {
      owner: row.owner,
      relation: row.relation,
      inverted: row.inverted === 1,
      stated: row.stated,
      localId: row.local_id,
    }),
  );
}
