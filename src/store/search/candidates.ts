// Reads what a forgiving search may add to its exact hits: labels with similar words, and resources by their URIs.

import { sql } from 'kysely';
import { MAX_QUERY_LENGTH, type TokenQuery } from '../../model/search/query.js';
import { ALWAYS, among, rowsOf } from '../db/sql.js';
import { IS_NAME, TERM_OWNER } from '../db/term-sql.js';
import { DEPRECATION, type SearchConditions } from './search-conditions.js';
import { labelIn } from './term-index.js';

export interface CandidateName {
  resource: number;
  project: number;
  term: number;
  field: number;
  lang: string;
  text: string;
  /** 1 if the resource is deprecated, and else 0. */
  deprecation: number;
}

type CandidateRow = Omit<CandidateName, 'text'> & { text: string | null; labels: string | null };

/** The searched names that have the tokens but are no exact hits, the shortest first within a field. */
export async function namesWithTokens(
  search: SearchConditions,
  tokens: TokenQuery,
  { limit, longest = MAX_QUERY_LENGTH }: { limit: number; longest?: number },
): Promise<CandidateName[]> {
  const { from, where, owner, inOrderOfRank } = search.termsWith(tokens, { isRanked: true });
  const { together } = search.spec.text;
  const isNoHit = together ? sql`not ${search.holdsAny('t', [together])}` : ALWAYS;
  const rows = await rowsOf(
    search.reader,
    sql<CandidateRow>`
    select r.id as resource, r.project, t.id as term, t.field, t.lang, t.text, ${DEPRECATION} as deprecation,
      case when t.text is null then r.labels end as labels
    from ${from} cross join ${owner}
    where ${where} and ${IS_NAME} and length(t.words) <= ${longest} and ${isNoHit} and r.id = ${TERM_OWNER} and ${search.isWanted()}
    ${inOrderOfRank} limit ${limit}`,
  );
  return rows.map(({ labels, text, ...row }) => ({
    ...row,
    text: text ?? labelIn(JSON.parse(labels ?? '[]'), row.lang),
  }));
}

/** What follows the last slash, hash or colon of the URI of `r`. It must match the index `resource_segment`. */
const LAST_SEGMENT = sql.raw(
  "substr(rtrim(r.uri, '/#'), length(rtrim(rtrim(r.uri, '/#'), replace(replace(replace(r.uri, '/', ''), '#', ''), ':', ''))) + 1)",
);
const MOST_WITH_ONE_SEGMENT = 100;

/** The wanted resources that have one of the URIs, or a URI with one of the last segments. */
export function resourcesAt(
  search: SearchConditions,
  { uris, segments }: { uris: string[]; segments: string[] },
): Promise<{ id: number; uri: string }[]> {
  const { reader } = search;
  const wanted = sql`select r.id, r.uri from resource r where ${search.inProjects('r')} and ${search.isWanted()}`;
  return rowsOf(
    reader,
    sql<{ id: number; uri: string }>`
    select * from (${wanted} and ${among(reader, 'r.uri', uris)}) whole union select * from (
      ${wanted} and r.kind in ('concept', 'collection') and ${LAST_SEGMENT} ${reader.dialect.inList(segments)}
      order by +r.id limit ${sql.lit(MOST_WITH_ONE_SEGMENT)}) ending
    order by id`,
  );
}
