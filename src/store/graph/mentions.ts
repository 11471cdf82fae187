// Keeps track of the IRIs inside blank nodes. They have no link rows, but what they name counts as in use.

import { sql } from 'kysely';
import { mentionsIn } from '../../model/icd/vocabulary.js';
import { fitsIndex } from '../../model/rdf/uri.js';
import type { Resource } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import { runDeferred } from '../db/deferred.js';
import { among, insertRows, rowsOf } from '../db/sql.js';

/** The resources must have no rows in `mention` at the moment. */
export function addMentions(tx: Connection, resources: Resource[]): Promise<void> {
  const rows = resources.flatMap(({ id, tombstone, properties }) =>
    tombstone ? [] : [...mentionsIn(properties)].filter(fitsIndex).map((uri) => ({ resource: id, uri })),
  );
  return insertRows(tx, 'mention', rows);
}

export async function replaceMentions(tx: Connection, resource: Resource): Promise<void> {
  await runDeferred(tx.db, sql`delete from mention where resource = ${resource.id}`.compile(tx.db));
  await addMentions(tx, [resource]);
}

/** Those of the URIs that another resource of the project mentions. */
export async function mentionedByOthers(
  connection: Connection,
  { id, project }: Resource,
  uris: string[],
): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{ uri: string }>`select distinct n.uri from mention n cross join resource r
      where ${among(connection, 'n.uri', uris)} and r.id = n.resource and r.project = ${project} and r.id <> ${id}`,
  );
  return rows.map(({ uri }) => uri);
}
