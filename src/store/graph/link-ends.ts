import { type RawBuilder, sql } from 'kysely';
import { IN_SCHEME, type Side } from '../../model/rdf/relations.js';
import type { Outline } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import { allOf, among, rowsOf } from '../db/sql.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from './resources.js';

/** The other end of a link of the resource `owner`. */
export interface End extends Outline, Side {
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

/** The live ends of the links of many resources, each resource's in their stored order. */
export async function endsAround(connection: Connection, ids: number[], { sides, scheme }: EndChoice): Promise<End[]> {
  const half = (inverted: boolean): RawBuilder<unknown>[] => {
    const relations = sides?.filter((side) => side.inverted === inverted).map(({ relation }) => relation);
    if (relations?.length === 0) return [];
    const columns = inverted
      ? `l.target as owner, l.source as id, 1 as inverted, 0 as ordinal, coalesce(l.position, '') as position`
      : `l.source as owner, l.target as id, 0 as inverted, l.ordinal, '' as position`;
    const tests = allOf([
      among(connection, inverted ? 'l.target' : 'l.source', ids),
      relations && among(connection, 'l.relation', relations),
      inverted ? sql<boolean>`l.relation <> ${sql.lit(IN_SCHEME)}` : undefined,
    ]);
    return [sql`select ${sql.raw(columns)}, l.relation, l.stated from link l where ${tests}`];
  };
  const halves = [...half(false), ...half(true)];
  if (halves.length === 0 || ids.length === 0) return [];
  const localId =
    scheme === undefined
      ? sql`null`
      : sql`(select m.local_id from membership m where m.resource = r.id and m.scheme = ${scheme} and m.state > 0)`;
  const rows = await rowsOf(
    connection,
    sql<OutlineRow & { owner: number; relation: string; inverted: number; stated: number; local_id: string | null }>`
      select ${OUTLINE_COLUMNS}, n.owner, n.relation, n.inverted, n.stated, ${localId} as local_id
      from (${sql.join(halves, sql` union all `)}) n cross join resource r
      where r.id = n.id and r.status <> 'deleted' order by n.inverted, n.ordinal, n.position, n.id`,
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
