// Finds resources by the address that a client of Linked Data asks for, which lacks an IRI's fragment.

import { sql } from 'kysely';
import type { Kind, Resource } from '../../model/resource.js';
import type { Reader } from '../db/reader.js';
import { projectInScope } from '../db/reader.js';
import { ALWAYS, among, oneOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { toResource } from '../graph/resources.js';

/** Those of the URIs that a visible project describes, or did until they were deleted. */
export async function describedUris(reader: Reader, uris: string[]): Promise<string[]> {
  const rows = await rowsOf(
    reader,
    sql<{ uri: string }>`select r.uri from resource r cross join project p
    where ${among(reader, 'r.uri', uris)} and p.id = r.project and r.kind <> 'external' and ${projectInScope(reader.scope)}`,
  );
  return rows.map(({ uri }) => uri);
}

export interface FragmentChoice {
  /** All by default. */
  kinds?: readonly Kind[];
  after?: string;
  limit: number;
}

/** The resources whose URIs are this address with a fragment, by URI. Of several with one URI, the oldest project's. */
export async function fragmentsOf(reader: Reader, address: string, choice: FragmentChoice): Promise<Resource[]> {
  const { kinds, after = `${address}#`, limit } = choice;
  // "$" is the character after "#".
  const rows = await rowsOf(
    reader,
    sql<Tables['resource']>`select r.* from resource r cross join project p
    where r.uri > ${after} and r.uri < ${`${address}$`} and p.id = +r.project and r.kind <> 'external' and r.tombstone is null
      and ${kinds ? oneOf('r.kind', kinds) : ALWAYS} and ${projectInScope(reader.scope)}
    order by r.uri, r.project limit ${sql.lit(limit)}`,
  );
  return rows.filter(({ uri }, index) => uri !== rows[index - 1]?.uri).map(toResource);
}
