import { sql } from 'kysely';
import type { Visibility } from '../../model/access.js';
import { groupBy } from '../../model/helpers.js';
import type { Resource } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import { rowsOf, visibleTo } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { type ContextRow, type Located, toContext, toResource } from './resources.js';
import { type PlaceRow, type SchemePlace, toPlace } from './schemes.js';

export type Address = { uri: string } | { uuid: string } | { id: number };

export interface Found extends Located<Resource> {
  places: SchemePlace[];
}

type Row = Tables['resource'] & ContextRow & (PlaceRow | { scheme: null });

/** The resource with its schemes, in each visible project that describes it, oldest project first. */
export async function locate(connection: Connection, address: Address, visibility: Visibility): Promise<Found[]> {
  const match =
    'uri' in address
      ? sql`r.uri = ${address.uri}`
      : 'uuid' in address
        ? sql`r.uuid = ${address.uuid}`
        : sql`r.id = ${address.id}`;
  const rows = await rowsOf(
    connection,
    sql<Row>`
    select r.*, p.code, p.institution, p.default_language, m.scheme, m.local_id, m.state, s.settings, named.uri as scheme_uri
    from resource r cross join project p
    left join membership m on m.resource = r.id and m.state > 0
    left join scheme s on s.resource = m.scheme
    left join resource named on named.id = m.scheme
    where ${match} and p.id = r.project and r.kind <> 'external' and ${visibleTo(visibility)}`,
  );
  rows.sort((a, b) => a.project - b.project || (a.scheme ?? 0) - (b.scheme ?? 0));
  return [...groupBy(rows, ({ id }) => id).values()].flatMap((group) => {
    const places = group.flatMap((row) => (row.scheme === null ? [] : toPlace(row.id, row)));
    return group.slice(0, 1).map((row) => ({ resource: toResource(row), project: toContext(row), places }));
  });
}
