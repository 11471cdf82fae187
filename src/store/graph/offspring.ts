import { sql } from 'kysely';
import { BROADER } from '../../model/rdf/relations.js';
import type { Connection } from '../db/connection.js';
import { among, rowsOf } from '../db/sql.js';
import { TOP } from './memberships.js';

export interface Offspring {
  parent: number;
  id: number;
  /** In the scheme that was asked about; 0 if it is not a concept there. */
  state: number;
  parents: number;
}

/** All that stands under these concepts, in the stored order. */
export function offspringOf(connection: Connection, scheme: number, parents: number[]): Promise<Offspring[]> {
  return rowsOf(
    connection,
    sql<Offspring>`
      select l.target as parent, l.source as id,
        coalesce((select m.state from membership m where m.resource = l.source and m.scheme = ${scheme} and m.kind = 'concept'), 0) as state,
        (select count(*) from link x where x.source = l.source and x.relation = ${BROADER}) as parents
      from link l where ${among(connection, 'l.target', parents)} and l.relation = ${BROADER} order by l.target, l.position`,
  );
}

export async function topIds(connection: Connection, scheme: number): Promise<number[]> {
  const rows = await rowsOf(
    connection,
    sql<{
      resource: number;
    }>`select resource from membership where scheme = ${scheme} and kind = 'concept' and state = ${TOP} order by position`,
  );
  return rows.map(({ resource }) => resource);
}
