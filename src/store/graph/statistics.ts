import { sql } from 'kysely';
import type { Outline } from '../../model/resource.js';
import { FIELDS } from '../../model/search/terms.js';
import type { Connection } from '../db/connection.js';
import { among, type Page, rowsOf } from '../db/sql.js';
import { FIRST_UNSHOWN, TERM_STRIDE } from '../db/term-ids.js';
import { belongsTo } from '../db/term-sql.js';
import { OUTLINE_COLUMNS, type OutlineRow, toOutline } from './resources.js';

export interface LanguageCounts {
  /** `''` for untagged text. */
  lang: string;
  /** The concepts that have a name in it. */
  named: number;
  alternative: number;
  definitions: number;
}

export function countByLanguage(connection: Connection, ids: number[]): Promise<LanguageCounts[]> {
  return rowsOf(
    connection,
    sql<LanguageCounts>`
    select t.lang,
      count(*) filter (where t.id % ${sql.lit(TERM_STRIDE)} < ${sql.lit(FIRST_UNSHOWN)}) as named,
      count(*) filter (where t.field = ${sql.lit(FIELDS.indexOf('altLabel'))}) as alternative,
      count(*) filter (where t.field = ${sql.lit(FIELDS.indexOf('definition'))}) as definitions
    from resource r cross join ${connection.dialect.termsBy('r')} where ${among(connection, 'r.id', ids)} and ${belongsTo('t', 'r')} group by t.lang`,
  );
}

export interface Dated extends Outline {
  at: number;
  isNew: boolean;
}

/** By their stamps, the latest first. Concepts without a date are left out. */
export async function latestConcepts(connection: Connection, scheme: number, page: Page): Promise<Dated[]> {
  const rows = await rowsOf(
    connection,
    sql<OutlineRow & { at: number; created_at: number | null }>`
    select ${OUTLINE_COLUMNS}, page.at, r.created_at from (
      select r.id, coalesce(r.modified_at, r.created_at) as at from membership m cross join resource r
      where m.scheme = ${scheme} and m.kind = 'concept' and m.state > 0 and r.id = m.resource
        and coalesce(r.modified_at, r.created_at) is not null
      order by 2 desc, 1 desc limit ${page.limit} offset ${page.offset}
    ) page cross join resource r where r.id = page.id order by page.at desc, r.id desc`,
  );
  return rows.map((row) => ({ ...toOutline(row), at: row.at, isNew: row.at === row.created_at }));
}
