// Counts resources and labels, and lists the latest concepts, for the statistics of a vocabulary.

import { sql } from 'kysely';
import type { Kind, Outline } from '../../model/resource.js';
import { FIELDS } from '../../model/search/terms.js';
import type { Status } from '../../model/status.js';
import type { Connection } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { among, oneOf, type Page, rowsOf } from '../db/sql.js';
import { FIRST_UNSHOWN, TERM_STRIDE } from '../db/term-ids.js';
import { belongsTo } from '../db/term-sql.js';
import { IS_PRESENT } from './memberships.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from './resources.js';
import type { TreeFilter } from './tree.js';

export interface LanguageCounts {
  /** `''` for untagged text. */
  lang: string;
  /** The concepts that have a name in it. */
  named: number;
  preferred: number;
  alternative: number;
  hidden: number;
  definitions: number;
}

export function countByLanguage(reader: Reader, ids: number[]): Promise<LanguageCounts[]> {
  return rowsOf(
    reader,
    sql<LanguageCounts>`
    select t.lang,
      count(*) filter (where t.id % ${sql.lit(TERM_STRIDE)} < ${sql.lit(FIRST_UNSHOWN)}) as named,
      count(*) filter (where t.field = ${sql.lit(FIELDS.indexOf('prefLabel'))}) as preferred,
      count(*) filter (where t.field = ${sql.lit(FIELDS.indexOf('altLabel'))}) as alternative,
      count(*) filter (where t.field = ${sql.lit(FIELDS.indexOf('hiddenLabel'))}) as hidden,
      count(*) filter (where t.field = ${sql.lit(FIELDS.indexOf('definition'))}) as definitions
    from resource r cross join ${reader.dialect.termsBy('r')} where ${among(reader, 'r.id', ids)} and ${belongsTo('t', 'r')} group by t.lang`,
  );
}

/** So many resources are alike in these respects. */
export interface TypeCount {
  kind: Kind;
  status: Status;
  /** The IRIs of their types, without the usual one of their kind. */
  types: string[];
  total: number;
}

export async function countByType(reader: Reader, ids: number[]): Promise<TypeCount[]> {
  const rows = await rowsOf(
    reader,
    sql<Omit<TypeCount, 'types'> & { types: string | null }>`
    select kind, status, types, count(*) as total from resource where ${among(reader, 'id', ids)} group by kind, status, types`,
  );
  return rows.map((row) => ({ ...row, types: JSON.parse(row.types ?? '[]') }));
}

/** The concepts that have this stamp, the latest first. It walks the index `resource_created` or `resource_modified`. */
export async function latestStamped(
  reader: Reader,
  project: number,
  event: 'created' | 'modified',
  { statuses, scheme }: Required<TreeFilter>,
  page: Page,
): Promise<(Outline & { at: number })[]> {
  const at = sql.raw(`r.${event}_at`);
  // Written like this, neither test can take the place of the index as the way to the rows.
  const passes = sql`${oneOf("r.status || ''", statuses)}
    and (select 1 from membership m where m.resource = r.id and m.scheme = ${scheme} and ${IS_PRESENT}) is not null`;
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & { at: number }>`select ${OUTLINE_COLUMNS}, ${at} as at from resource r
      where r.project = ${project} and r.kind = 'concept' and ${at} is not null and ${passes}
      order by ${at} desc, r.id desc limit ${page.limit} offset ${page.offset}`,
  );
  return rows.map((row) => ({ ...toOutline(row), at: row.at }));
}

export interface Dated extends Outline {
  at: number;
  isNew: boolean;
}

/** The concepts that were modified or created last, the latest first. Those without a date are left out. */
export async function latestConcepts(reader: Reader, scheme: number, page: Page): Promise<Dated[]> {
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & { at: number; created_at: number | null }>`
    select ${OUTLINE_COLUMNS}, page.at, r.created_at from (
      select r.id, coalesce(r.modified_at, r.created_at) as at from membership m cross join resource r
      where m.scheme = ${scheme} and m.kind = 'concept' and ${IS_PRESENT} and r.id = m.resource
        and coalesce(r.modified_at, r.created_at) is not null
      order by 2 desc, 1 desc limit ${page.limit} offset ${page.offset}
    ) page cross join resource r where r.id = page.id order by page.at desc, r.id desc`,
  );
  return rows.map((row) => ({ ...toOutline(row), at: row.at, isNew: row.at === row.created_at }));
}

export async function countMembers(connection: Connection, scheme: number): Promise<Map<Kind, number>> {
  const rows = await rowsOf(
    connection,
    sql<{ kind: Kind; total: number }>`
    select kind, count(*) as total from membership m where scheme = ${scheme} and ${IS_PRESENT} group by kind`,
  );
  return new Map(rows.map(({ kind, total }) => [kind, total]));
}

export async function countByKind(connection: Connection, project: number): Promise<Map<Kind, number>> {
  const rows = await rowsOf(
    connection,
    sql<{ kind: Kind; total: number }>`
    select kind, count(*) as total from resource where project = ${project} and status <> 'deleted' group by kind`,
  );
  return new Map(rows.map(({ kind, total }) => [kind, total]));
}
