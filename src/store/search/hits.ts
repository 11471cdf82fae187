// Turns the ids that a search has ranked into hits, each with its resource and the text that matched.

import { sql } from 'kysely';
import { required } from '../../model/errors.js';
import type { Outline } from '../../model/resource.js';
import { FIELDS, type Field } from '../../model/search/terms.js';
import type { Connection } from '../db/connection.js';
import type { Reader } from '../db/reader.js';
import { among, rowsOf } from '../db/sql.js';
import { FIRST_UNSHOWN, TERM_STRIDE } from '../db/term-ids.js';
import type { ContextRow } from '../graph/project-context.js';
import { contextColumns, toContext } from '../graph/project-context.js';
import { type Located, OUTLINE_COLUMNS, type OutlineRow, toOutline } from '../graph/resources.js';
import { labelIn } from './term-index.js';

/** A resource, and the best of its terms that matched, if one did. */
export type Match = { resource: number; isNear?: boolean } & (
  | { term: number; field: number; lang: string }
  | { term: null }
);

export interface Hit extends Located<Outline> {
  match: { field: Field; lang: string; text: string } | null;
  /** Whether a forgiving search has found it for something other than what was typed. */
  isNear: boolean;
}

/** The texts of the matching terms by id, apart from those that their resource's labels hold. */
async function textsOf(connection: Connection, matches: Match[]): Promise<Map<number, string>> {
  const ids = matches.flatMap(({ term }) => (term !== null && term % TERM_STRIDE >= FIRST_UNSHOWN ? term : []));
  if (ids.length === 0) return new Map();
  const rows = await rowsOf(
    connection,
    sql<{ id: number; text: string }>`select id, text from term where ${among(connection, 'id', ids)}`,
  );
  return new Map(rows.map(({ id, text }) => [id, text]));
}

export async function loadHits(reader: Reader, matches: Match[]): Promise<Hit[]> {
  if (matches.length === 0) return [];
  const ids = matches.map(({ resource }) => resource);
  const rows = await rowsOf(
    reader,
    sql<OutlineRow & ContextRow>`
    select ${OUTLINE_COLUMNS}, ${contextColumns(reader.scope)} from resource r cross join project p
    where ${among(reader, 'r.id', ids)} and p.id = r.project`,
  );
  const byId = new Map(rows.map((row) => [row.id, row]));
  const texts = await textsOf(reader, matches);
  return matches.flatMap((found) => {
    const row = byId.get(found.resource);
    // Its project may have been erased since the ranking was read.
    if (!row) return [];
    const resource = toOutline(row);
    const match =
      found.term === null
        ? null
        : {
            field: required(FIELDS[found.field], 'field'),
            lang: found.lang,
            text: texts.get(found.term) ?? labelIn(resource.labels, found.lang),
          };
    return { resource, project: toContext(row), match, isNear: found.isNear ?? false };
  });
}
