// Finds what uses a resource or a relation type, which decides whether it may be deleted.

import { type RawBuilder, sql } from 'kysely';
import { USING_RELATIONS } from '../../model/icd/vocabulary.js';
import { STATED_BY_TARGET } from '../../model/rdf/relations.js';
import type { Connection } from '../db/connection.js';
import type { Reader, UnrestrictedReader } from '../db/reader.js';
import { projectInScope } from '../db/reader.js';
import { among, countOf, oneOf, rowsOf } from '../db/sql.js';
import type { EndColumns } from './links.js';
import { SEEN_FROM_SOURCE, SEEN_FROM_TARGET } from './links.js';
import { FORMER } from './memberships.js';

export interface Use {
  /** The URI of what is used, and of what uses it. */
  used: string;
  user: string;
}

/**
 * What refers to these resources and is not among them: links from outside their schemes, in their own project or, by URI,
 * in another; and iCAT-X content. Schemes and labels do not count, and a symmetric link counts for the end that did not state it.
 */
export function referrersOf(reader: Reader, ids: number[], ignored: number[], most: number): Promise<Use[]> {
  const isUser = sql`r.kind in ('concept', 'collection') and r.status <> 'deleted' and not (${among(reader, 'r.id', [...ids, ...ignored])})`;
  const linking = ({ own, other }: EndColumns, forms: string): RawBuilder<unknown> => sql`
    select me.uri as used, r.uri as referrer
    from resource me cross join resource same cross join project p cross join link l cross join resource r
    where ${among(reader, 'me.id', ids)} and same.uri = me.uri and (same.id = me.id or same.kind = 'external')
      and p.id = same.project and ${projectInScope(reader.scope)}
      and ${sql.raw(`${own} = same.id and r.id = ${other} and (${forms})`)} and ${isUser}
      and (${oneOf('l.relation', USING_RELATIONS)} or not exists (
        select 1 from membership mine cross join membership theirs
        where mine.resource = me.id and mine.state <> ${sql.lit(FORMER)} and theirs.resource = r.id and theirs.scheme = mine.scheme and theirs.state <> ${sql.lit(FORMER)}))`;
  return rowsOf(
    reader,
    sql<Use>`select used, referrer as "user" from (
      ${linking(SEEN_FROM_TARGET, `l.stated <> ${STATED_BY_TARGET}`)} union ${linking(SEEN_FROM_SOURCE, `l.stated & ${STATED_BY_TARGET} <> 0`)}
      union select me.uri, r.uri from resource me cross join mention n cross join resource r
        where ${among(reader, 'me.id', ids)} and n.uri = me.uri and r.id = n.resource and r.project = me.project and ${isUser}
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

/** Whether any project of the institution has a link of this relation. They all share their relation types. */
export async function isRelationUsed(
  reader: UnrestrictedReader,
  institution: number,
  relation: string,
): Promise<boolean> {
  const found = await countOf(
    reader,
    sql`(
    select 1 from link l cross join resource r
    where l.relation = ${relation} and l.relation not like 'skos%' and r.id = l.source 
      and +r.project in (select id from project where institution = ${institution}) limit 1) used`,
  );
  return found > 0;
}
