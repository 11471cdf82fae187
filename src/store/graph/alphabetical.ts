// Lists the concepts of a scheme from A to Z, reading them in order from the index of sort keys.

import { type RawBuilder, sql } from 'kysely';
import type { Outline } from '../../model/resource.js';
import type { Label } from '../../model/text/language.js';
import type { Condition } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import type { Page } from '../db/sql.js';
import { allOf, rowsOf } from '../db/sql.js';
import { IS_SORTED_LABEL, IS_SORTED_SYNONYM, TERM_OWNER } from '../db/term-sql.js';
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
  /** Whether alternative labels are entries of their own. */
  withSynonyms?: boolean;
}

export interface IndexEntry extends Outline {
  /** The alternative label under which it is listed here. */
  synonym?: Label;
}

/** An entry without its concept's outline. It has `text` if it stands under an alternative label. */
export interface IndexRow {
  resource: number;
  lang: string;
  text: string | null;
}

/** One walk through the index per tag, merged. */
function pageOfIndex(range: IndexRange, filter: TreeFilter, page: Page): RawBuilder<unknown> {
  const start = keyStart(sql`t.sort_key`);
  const walk = (lang: string, terms: Condition): RawBuilder<unknown> => {
    const keys = range.keysIn(lang);
    const limit = page.offset + page.limit;
    const rowsUpTo = (end: RawBuilder<unknown> | undefined): RawBuilder<unknown> => {
      const isInRange =
        keys &&
        sql<boolean>`${start} between ${keyStart(sql`${keys.from}`)} and ${end} and t.sort_key >= ${keys.from} and t.sort_key < ${keys.to}`;
      return sql`term t cross join resource r
        where t.project = ${range.project} and t.lang = ${lang} and r.id = ${TERM_OWNER} and r.kind = 'concept'
          and ${allOf([terms, isInRange, passesFilter('r', filter)])}`;
    };
    // PostgreSQL takes any range for short, and sorts all of it. So the index alone first tells where the page ends.
    const endOfPage =
      keys &&
      sql`(select max(head) from (
        select ${start} as head from ${rowsUpTo(keyStart(sql`${keys.to}`))} order by ${start} limit ${limit}) heads)`;
    return sql`select r.id as resource, t.id as term, t.sort_key, t.lang, t.text from ${rowsUpTo(endOfPage)}
      order by ${start}, t.sort_key, t.id limit ${limit}`;
  };
  const walks = range.languages.flatMap((lang, index) => {
    const preferredTags = range.languages.slice(0, index);
    const isFirstTag =
      preferredTags.length === 0
        ? undefined
        : sql<boolean>`not exists (select 1 from ${SHOWN_TERMS} and k.lang in (${sql.join(preferredTags)}))`;
    return [
      walk(lang, allOf([IS_SORTED_LABEL, isFirstTag])),
      ...(range.withSynonyms ? [walk(lang, IS_SORTED_SYNONYM)] : []),
    ];
  });
  const merged = walks.map((each, index) => sql`select * from (${each}) ${sql.raw(`walk${index}`)}`);
  return sql`(${sql.join(merged, sql` union all `)} order by sort_key, term limit ${page.limit} offset ${page.offset}) page`;
}

export function toEntry(outline: Outline, { lang, text }: Omit<IndexRow, 'resource'>): IndexEntry {
  return text === null ? outline : { ...outline, synonym: [lang, text] };
}

/** Concepts in the order of their labels. */
export async function alphabetical(
  reader: Reader,
  range: IndexRange,
  filter: TreeFilter,
  page: Page,
): Promise<IndexEntry[]> {
  if (range.languages.length === 0) return [];
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & Omit<IndexRow, 'resource'>>`
    select ${OUTLINE_COLUMNS}, page.lang, page.text from ${pageOfIndex(range, filter, page)}
    cross join resource r where r.id = page.resource order by page.sort_key, page.term`,
  );
  return rows.map((row) => toEntry(toOutline(row), row));
}

/** The same entries in little memory, for a page of any length. */
export async function indexRows(
  reader: Reader,
  range: IndexRange,
  filter: TreeFilter,
  page: Page,
): Promise<IndexRow[]> {
  if (range.languages.length === 0) return [];
  return rowsOf(
    reader,
    sql<IndexRow>`select resource, lang, text from ${pageOfIndex(range, filter, page)} order by sort_key, term`,
  );
}
