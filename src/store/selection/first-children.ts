// Lists the first few resources in each of many projects, schemes or collections with one query.

import { type RawBuilder, sql } from 'kysely';
import { MEMBER_OF } from '../../model/rdf/relations.js';
import type { Connection } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { among, rowsOf } from '../db/sql.js';
import { IS_PRESENT } from '../graph/memberships.js';

export type ParentKind = 'project' | 'scheme' | 'collection';

function childrenIn(
  connection: Connection,
  kind: ParentKind,
  parents: number[],
  ordered: number[],
): RawBuilder<unknown> {
  if (kind === 'project')
    return sql`r.project as parent, 0 as position from resource r where ${among(connection, 'r.project', parents)} and r.kind in ('scheme', 'collection')`;
  if (kind === 'scheme') {
    return sql`m.scheme as parent, 0 as position from membership m cross join resource r
      where ${among(connection, 'm.scheme', parents)} and m.kind = 'concept' and ${IS_PRESENT} and r.id = m.resource`;
  }
  return sql`l.target as parent, case when ${among(connection, 'l.target', ordered)} then l.position end as position
    from link l cross join resource r
    where ${among(connection, 'l.target', parents)} and l.relation = ${MEMBER_OF} and r.id = l.source and r.kind = 'concept'`;
}

/**
 * The first few children of each parent, by label. A project's children are its schemes and collections, and theirs
 * are their concepts. The collections in `ordered` keep their own order.
 */
export function firstChildren(
  reader: Reader,
  kind: ParentKind,
  parents: number[],
  most: number,
  ordered: number[],
): Promise<{ parent: number; id: number; total: number }[]> {
  return rowsOf(
    reader,
    sql<{ parent: number; id: number; total: number }>`
      select parent, id, total from (
        select parent, id, count(*) over (partition by parent) as total,
          row_number() over (partition by parent order by position, label_key nulls last, uri) as place
        from (select r.id, r.label_key, r.uri, ${childrenIn(reader, kind, parents, ordered)} and r.status <> 'deleted') children) numbered
      where place <= ${most} order by parent, place`,
  );
}
