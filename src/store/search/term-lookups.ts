// Answers questions other than searches from the table of terms: about languages, notations and names.

import { sql } from 'kysely';
import { unique } from '../../model/iterables.js';
import { literalsOf } from '../../model/rdf/values.js';
import { FIELDS, FIRST_NOTE_FIELD } from '../../model/search/terms.js';
import { searchForm } from '../../model/text/folding.js';
import type { Condition, Connection } from '../db/connection.js';
import { among, rowsOf } from '../db/sql.js';
import {
  belongsTo,
  HEAD,
  headOf,
  IS_NAME,
  IS_SORTED_LABEL,
  IS_SORTED_SYNONYM,
  NAME_CLASS,
  nameClasses,
  TERM_OWNER,
} from '../db/term-sql.js';
import { IS_PRESENT } from '../graph/memberships.js';

/** Skips through one of the indexes of sort keys. */
async function tagsOf(connection: Connection, project: number, terms: Condition): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{ lang: string }>`
    with recursive found (lang) as (
      select min(lang) from term t where project = ${project} and ${terms}
      union all
      select (select min(lang) from term t where project = ${project} and ${terms} and lang > found.lang)
      from found where found.lang is not null)
    select lang from found where lang is not null`,
  );
  return rows.map(({ lang }) => lang);
}

/** The tags of the labels that a project's resources go by, in order. */
export async function languagesOf(
  connection: Connection,
  project: number,
  { withSynonyms = false } = {},
): Promise<string[]> {
  const tags = await tagsOf(connection, project, IS_SORTED_LABEL);
  return withSynonyms ? unique([...tags, ...(await tagsOf(connection, project, IS_SORTED_SYNONYM))]).sort() : tags;
}

/** The other concepts of these schemes that have this notation. */
export async function notationSharers(
  connection: Connection,
  resource: number,
  notation: string,
  schemes: readonly number[],
): Promise<string[]> {
  const words = searchForm(notation);
  const [nameClass] = nameClasses([FIELDS.indexOf('notation')], words, 'same');
  const rows = await rowsOf(
    connection,
    sql<{ uri: string; text: string; document: string }>`
    select r.uri, t.text, r.document from term t cross join resource r
    where ${IS_NAME} and ${NAME_CLASS} = ${nameClass} and ${HEAD} = ${headOf(words)}
      and r.id = ${TERM_OWNER} and r.id <> ${resource} and r.kind = 'concept'
      and exists (select 1 from membership m where m.resource = r.id and ${IS_PRESENT} and ${among(connection, 'm.scheme', schemes)})
    order by r.id`,
  );
  const isSame = (text: string): boolean => text.trim() === notation.trim();
  // The code of a residual is indexed as a notation, but is not one of its entity's.
  const isStated = (document: string): boolean =>
    literalsOf(JSON.parse(document), 'skos:notation').some(({ value }) => isSame(value));
  return rows.filter(({ text, document }) => isSame(text) && isStated(document)).map(({ uri }) => uri);
}

export interface FoldedName {
  resource: number;
  term: number;
  field: number;
  lang: string;
  words: string;
  /** Null for a label that the resource goes by. */
  text: string | null;
}

/** The labels and notations of these resources, folded. */
export function namesOf(connection: Connection, ids: number[]): Promise<FoldedName[]> {
  return rowsOf(
    connection,
    sql<FoldedName>`select r.id as resource, t.id as term, t.field, t.lang, t.words, t.text from resource r cross join ${connection.dialect.termsBy('r')}
      where ${among(connection, 'r.id', ids)} and ${belongsTo('t', 'r')} and +t.field < ${sql.lit(FIRST_NOTE_FIELD)}`,
  );
}
