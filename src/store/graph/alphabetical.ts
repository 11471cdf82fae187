// Lists the concepts of a scheme from A to Z, reading them in order from the index of sort keys.

import { sql } from 'kysely';
import type { Outline } from '../../model/resource.js';
import type { Reader } from '../db/reader.js';
import type { Page } from '../db/sql.js';
import { allOf, rowsOf } from '../db/sql.js';
import { TERM_OWNER } from '../db/term-sql.js';
import type { OutlineRow } from './resources.js';
import { OUTLINE_COLUMNS, toOutline } from './resources.js';
import { keyStart, SHOWN_TERMS } from './sort-keys.js';
import type { TreeFilter } from './tree.js';
import { passesFilter } from './tree.js';

export interface IndexRange {
  project: number;
  /** The tags to list, the most wanted first. A concept is listed once, under the first that it has. */
  languages: string[];
  /** The sort keys to include for each tag. */
  keysIn(lang: string): { from: string; to: string } | undefined;
}

/** Concepts in the order of their labels: one walk through the index per tag, merged. */
export async function alphabetical(
  reader: Reader,
  range: IndexRange,
  filter: TreeFilter,
  page: Page,
): Promise<Outline[]> {
  if (range.languages.length === 0) return [];
  const start = keyStart(sql`t.sort_key`);
  const walks = range.languages.map((lang, index) => {
    const keys = range.keysIn(lang);
    const preferredTags = range.languages.slice(0, index);
    const conditions = allOf([
      keys &&
        sql<boolean>`${start} between ${keyStart(sql`${keys.from}`)} and ${keyStart(sql`${keys.to}`)} and t.sort_key >= ${keys.from} and t.sort_key < ${keys.to}`,
      preferredTags.length === 0
        ? undefined
        : sql<boolean>`not exists (select 1 from ${SHOWN_TERMS} and k.lang in (${sql.join(preferredTags)}))`,
      passesFilter('r', filter),
    ]);
    return sql`select * from (
      select r.id as resource, t.sort_key from term t cross join resource r
      where t.project = ${range.project} and t.lang = ${lang} and t.sort_key is not null and r.id = ${TERM_OWNER} and r.kind = 'concept' and ${conditions}
      order by ${start}, t.sort_key, t.id limit ${page.offset + page.limit}) ${sql.raw(`walk${index}`)}`;
  });
  const rows = await rowsOf(
    reader,
    sql<OutlineRow>`
    select ${OUTLINE_COLUMNS}
    from (${sql.join(walks, sql` union all `)} order by sort_key, resource limit ${page.limit} offset ${page.offset}) page
    cross join resource r where r.id = page.resource order by page.sort_key, r.id`,
  );
  return rows.map(toOutline);
}
