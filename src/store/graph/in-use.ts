import { type RawBuilder, sql } from 'kysely';
import type { Visibility } from '../../model/access.js';
import { mentionsIn, USING_RELATIONS } from '../../model/icd/vocabulary.js';
import { fitsIndex } from '../../model/rdf/uri.js';
import type { Resource } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import { among, insertRows, oneOf, rowsOf, visibleTo } from '../db/sql.js';

/** The resources must have no rows in `mention` at the moment. */
export function addMentions(tx: Connection, resources: Resource[]): Promise<void> {
  const rows = resources.flatMap(({ id, tombstone, properties }) =>
    tombstone ? [] : [...mentionsIn(properties)].filter(fitsIndex).map((uri) => ({ resource: id, uri })),
  );
  return insertRows(tx, 'mention', rows);
}

export async function replaceMentions(tx: Connection, resource: Resource): Promise<void> {
  await rowsOf(tx, sql`delete from mention where resource = ${resource.id}`);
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

export interface Use {
  /** The URI of what is used, and of what uses it. */
  used: string;
  user: string;
}

/**
 * What refers to these resources and is not among them: links from outside their schemes, in their own project or, by URI,
 * in another; and iCAT-X content. Schemes and labels do not count, and a symmetric link counts for the end that did not state it.
 */
export function referrersOf(
  connection: Connection,
  ids: number[],
  ignored: number[],
  visibility: Visibility,
  most: number,
): Promise<Use[]> {
  const isUser = sql`r.kind in ('concept', 'collection') and r.status <> 'deleted' and not (${among(connection, 'r.id', [...ids, ...ignored])})`;
  const linking = (own: string, other: string, forms: string): RawBuilder<unknown> => sql`
    select me.uri as used, r.uri as referrer
    from resource me cross join resource same cross join project p cross join link l cross join resource r
    where ${among(connection, 'me.id', ids)} and same.uri = me.uri and (same.id = me.id or same.kind = 'external')
      and p.id = same.project and ${visibleTo(visibility)}
      and ${sql.raw(`${own} = same.id and r.id = ${other} and (${forms})`)} and ${isUser}
      and (${oneOf('l.relation', USING_RELATIONS)} or not exists (
        select 1 from membership mine cross join membership theirs
        where mine.resource = me.id and mine.state > 0 and theirs.resource = r.id and theirs.scheme = mine.scheme and theirs.state > 0))`;
  return rowsOf(
    connection,
    sql<Use>`select used, referrer as "user" from (
      ${linking('l.target', 'l.source', 'l.stated <> 2')} union ${linking('l.source', 'l.target', 'l.stated & 2 <> 0')}
      union select me.uri, r.uri from resource me cross join mention n cross join resource r
        where ${among(connection, 'me.id', ids)} and n.uri = me.uri and r.id = n.resource and r.project = me.project and ${isUser}
    ) found order by used, referrer limit ${most}`,
  );
}

export function registeredUses(connection: Connection, ids: number[], most: number): Promise<Use[]> {
  return rowsOf(
    connection,
    sql<Use>`select r.uri as used, u.used_by as "user" from usage u cross join resource r
      where ${among(connection, 'u.resource', ids)} and r.id = u.resource order by r.uri, u.used_by limit ${most}`,
  );
}
