// Keeps, with each edition, how the project differed from it afterwards. The next edition starts from there.

import { sql } from 'kysely';
import type { LinkDifference, ResourceDifference } from '../../model/editing/net-difference.js';
import type { Connection } from '../db/connection.js';
import { insertRows, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';

export interface StoredLocalWork extends ResourceDifference {
  links: LinkDifference[];
}

export function saveLocalWork(tx: Connection, change: number, work: Map<number, StoredLocalWork>): Promise<void> {
  const rows = [...work].map(([resource, difference]) => ({
    change,
    resource,
    difference: JSON.stringify(difference),
  }));
  return insertRows(
    tx,
    'local_work',
    rows,
    'on conflict (change, resource) do update set difference = excluded.difference',
  );
}

export async function localWorkAfter(connection: Connection, change: number): Promise<Map<number, StoredLocalWork>> {
  const rows = await rowsOf(
    connection,
    sql<Tables['local_work']>`select * from local_work where change = ${change} order by resource`,
  );
  return new Map(rows.map(({ resource, difference }) => [resource, JSON.parse(difference)]));
}
