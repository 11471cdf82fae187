// Reads and writes link rows, each of which joins two resources by one relation, however it is stated.

import { type RawBuilder, sql } from 'kysely';
import { batches } from '../../model/iterables.js';
import { type Form, type LinkState, type Side, TWO_WAY_RELATIONS, XL_RELATIONS } from '../../model/rdf/relations.js';
import type { Properties } from '../../model/rdf/values.js';
import type { Condition, Connection } from '../db/connection.js';
import { runDeferred } from '../db/deferred.js';
import { among, anyOf, insertRows, oneOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { unpackDocument } from './documents.js';

export interface LinkKey {
  source: number;
  relation: string;
  target: number;
}

export interface Link extends LinkKey, LinkState {}

/** A link with the URI of the end that was not asked for. */
export interface NamedLink extends Link {
  otherUri: string;
}

type LinkRow = Tables['link'];

/** The columns of `link l` that hold the end from which a link is seen, and the other end. */
export interface EndColumns {
  own: string;
  other: string;
}

export const SEEN_FROM_SOURCE: EndColumns = { own: 'l.source', other: 'l.target' };
export const SEEN_FROM_TARGET: EndColumns = { own: 'l.target', other: 'l.source' };

export function endColumns(inverted: boolean): EndColumns {
  return inverted ? SEEN_FROM_TARGET : SEEN_FROM_SOURCE;
}

function toLink(row: LinkRow): Link {
  const { source, relation, target, stated, position, ordinal, graphs } = row;
  return { source, relation, target, stated, position, ordinal, graphs: graphs === null ? null : JSON.parse(graphs) };
}

function toRow({ source, relation, target, stated, position, ordinal, graphs }: Link): LinkRow {
  return { source, relation, target, stated, position, ordinal, graphs: graphs && JSON.stringify(graphs) };
}

function isKey({ source, relation, target }: LinkKey): Condition {
  return sql<boolean>`source = ${source} and relation = ${relation} and target = ${target}`;
}

export function saveLinks(tx: Connection, links: Link[]): Promise<void> {
  return insertRows(
    tx,
    'link',
    links.map(toRow),
    `on conflict (source, relation, target) do update
    set stated = excluded.stated, position = excluded.position, ordinal = excluded.ordinal, graphs = excluded.graphs`,
  );
}

const LINKS_PER_DELETE = 50;

export async function deleteLinks(tx: Connection, keys: LinkKey[]): Promise<void> {
  for (const batch of batches(keys, LINKS_PER_DELETE)) {
    const rows = anyOf(batch.map((key) => sql<boolean>`(${isKey(key)})`));
    await runDeferred(tx.db, sql`delete from link where ${rows}`.compile(tx.db));
  }
}

export async function findLink(connection: Connection, key: LinkKey): Promise<Link | undefined> {
  const [row] = await rowsOf(connection, sql<LinkRow>`select * from link where ${isKey(key)}`);
  return row && toLink(row);
}

async function namedLinks(
  connection: Connection,
  ids: number[],
  { inverted }: Pick<Side, 'inverted'>,
  filter: RawBuilder<unknown>,
): Promise<NamedLink[]> {
  const { own, other } = endColumns(inverted);
  const order = `${inverted ? 'l.position' : 'l.ordinal'}, ${other}`;
  const rows = await rowsOf(
    connection,
    sql<LinkRow & { uri: string }>`
    select l.*, r.uri from link l cross join resource r
    where ${among(connection, own, ids)} and r.id = ${sql.raw(other)} ${filter} order by ${sql.raw(order)}`,
  );
  return rows.map((row) => Object.assign(toLink(row), { otherUri: row.uri }));
}

/** Links from these resources, in their stored order. */
export function outgoingLinks(connection: Connection, ids: number[]): Promise<NamedLink[]> {
  return namedLinks(connection, ids, { inverted: false }, sql``);
}

/** Links to these resources, in their stored order. */
export function incomingLinks(connection: Connection, ids: number[]): Promise<NamedLink[]> {
  return namedLinks(connection, ids, { inverted: true }, sql``);
}

export function linksOnSide(connection: Connection, ids: number[], { relation, inverted }: Side): Promise<NamedLink[]> {
  return namedLinks(connection, ids, { inverted }, sql`and l.relation = ${relation}`);
}

/** The links to these resources that they may state themselves. */
export function linksStatedBack(connection: Connection, ids: number[]): Promise<NamedLink[]> {
  return namedLinks(connection, ids, { inverted: true }, sql`and ${oneOf('l.relation', TWO_WAY_RELATIONS)}`);
}

export async function nextOrdinal(connection: Connection, source: number, relation: string): Promise<number> {
  const [row] = await rowsOf(
    connection,
    sql<{
      highest: number | null;
    }>`select max(ordinal) as highest from link where source = ${source} and relation = ${relation}`,
  );
  return (row?.highest ?? -1) + 1;
}

/** Every link of the relation that can be reached from these resources, going up or with `inverted` down. */
export async function reachableLinks(
  connection: Connection,
  ids: number[],
  { relation, inverted }: Side,
): Promise<LinkKey[]> {
  const { own, other } = endColumns(inverted);
  const from = sql.raw(own);
  const to = sql.raw(other);
  // `union` drops what it has seen, so a cycle ends the walk.
  const rows = await rowsOf(
    connection,
    sql<{ source: number; target: number }>`
    with recursive reached (id) as (
      select id from resource where ${among(connection, 'id', ids)}
      union select ${to} from reached cross join link l where ${from} = reached.id and l.relation = ${relation})
    select l.source, l.target from reached cross join link l where ${from} = reached.id and l.relation = ${relation}
    order by l.ordinal, l.target, l.source`,
  );
  return rows.map(({ source, target }) => ({ source, relation, target }));
}

export function linkKeysFrom(
  connection: Connection,
  ids: number[],
  relations: string[],
): Promise<(LinkKey & { position: string | null })[]> {
  return rowsOf(
    connection,
    sql<LinkKey & { position: string | null }>`
    select source, relation, target, position from link where ${among(connection, 'source', ids)} and ${oneOf('relation', relations)}`,
  );
}

export interface LabelLink extends LinkKey {
  properties: Properties;
}

/** The live SKOS-XL labels that these resources link to, or what else they link to by `relations`. */
export async function labelLinks(
  connection: Connection,
  ids: number[],
  relations: readonly string[] = XL_RELATIONS,
): Promise<LabelLink[]> {
  const rows = await rowsOf(
    connection,
    sql<LinkKey & { document: string; labels: string }>`
    select l.source, l.relation, l.target, r.document, r.labels from link l cross join resource r
    where ${among(connection, 'l.source', ids)} and ${oneOf('l.relation', relations)} and r.id = l.target and r.status <> 'deleted'`,
  );
  return rows.map(({ document, labels, ...key }) => ({
    ...key,
    properties: unpackDocument(document, JSON.parse(labels)),
  }));
}

/** The forms in which the links of a relation to this target are stated; 0 if there are none. */
export async function formsInUse(connection: Connection, target: number, relation: string): Promise<number> {
  const rows = await rowsOf(
    connection,
    sql<{ stated: number }>`select distinct stated from link where target = ${target} and relation = ${relation}`,
  );
  return rows.reduce((forms, { stated }) => forms | stated, 0);
}

/** Those of the targets that have a link which is stated in this form. */
export async function targetsStatedIn(connection: Connection, targets: number[], form: Form): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{ target: number }>`select distinct target from link
      where ${among(connection, 'target', targets)} and relation = ${form.relation} and (stated & ${sql.lit(form.bit)}) <> 0`,
  );
  return rows.map(({ target }) => target);
}

/** The ids of the resources that link to these SKOS-XL labels, or to these targets of `relations`. */
export async function labelOwners(
  connection: Connection,
  labels: number[],
  relations: readonly string[] = XL_RELATIONS,
): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{ source: number }>`
    select distinct source from link where ${among(connection, 'target', labels)} and ${oneOf('relation', relations)} order by source`,
  );
  return rows.map(({ source }) => source);
}
