import { sql } from 'kysely';
import type { TreeOrder } from '../../model/tree/sibling-order.js';
import type { Connection } from '../db/connection.js';
import { rowsOf } from '../db/sql.js';
import type { Siblings } from './positions.js';
import { from, sortColumns, type TreeFilter } from './tree.js';

/** The place, from 0, at which `branches` lists the resource; undefined if it does not. */
export async function rankAmong(
  connection: Connection,
  siblings: Siblings,
  filter: TreeFilter,
  order: TreeOrder,
  uri: string,
): Promise<number | undefined> {
  const [row] = await rowsOf(
    connection,
    sql<{ place: number }>`
    select place from (
      select uri, row_number() over (order by first_key nulls last, second_key nulls last, id) as place
      from (select r.id, r.uri, ${sortColumns(order)} from ${from(siblings, filter)}) keyed
    ) ranked where uri = ${uri}`,
  );
  return row && row.place - 1;
}
