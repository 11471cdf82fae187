// Serves the page of search results.

import { z } from 'zod';
import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { readSummary } from '../../core/read/resources.js';
import { listSchemes } from '../../core/read/schemes.js';
import { MAX_SEARCH_OFFSET, SEARCH_ORDERS } from '../../core/read/search/search.js';
import { getVocabulary, listLanguages } from '../../core/read/vocabularies.js';
import type { Actor } from '../../model/access.js';
import { TermariumError } from '../../model/errors.js';
import { looksLikeQuery, parseQuery } from '../../model/search/query.js';
import { STATUSES } from '../../model/status.js';
import type { ContentOf } from '../common/page.js';
import { findHits } from '../presenters/hits.js';
import { paging, text, turnsAt } from './parameters.js';
import { sendPage } from './send-page.js';

const HITS_PER_PAGE = 25;

const querystring = paging.extend({
  q: z.string().trim().default(''),
  scheme: text,
  branch: text,
  group: text,
  fields: text,
  in: text,
  kind: z.enum(['concept', 'collection']).optional(),
  status: z.enum(STATUSES).optional(),
  order: z.enum(SEARCH_ORDERS).optional(),
});

async function hitsFor(
  database: Database,
  actor: Actor,
  query: z.output<typeof querystring>,
): Promise<Partial<ContentOf<'search'>>> {
  const { q, scheme, branch, group, kind, status, order, offset, deprecated, lang } = query;
  const { items, total, hasMore } = await findHits(database, actor, q, {
    ...{ scheme, branch, group, order, offset, deprecated, limit: HITS_PER_PAGE, total: true },
    fields: query.fields?.split(','),
    lang: query.in,
    labelLang: lang ?? query.in,
    kind: kind ? [kind] : ['concept', 'collection'],
    status: status && [status],
  });
  return {
    hits: items,
    total,
    turns: turnsAt(offset, HITS_PER_PAGE, hasMore && offset + HITS_PER_PAGE <= MAX_SEARCH_OFFSET),
  };
}

type Results = Partial<ContentOf<'search'>>;

/** A faulty query is taken as plain text. The reader is told of the fault, unless a label is written that way. */
function checkSyntax(q: string, { hits = [] }: Results): void {
  const isOwnText = hits.some(({ match }) => match?.value.toLowerCase().includes(q.toLowerCase()));
  if (looksLikeQuery(q) && !isOwnText) parseQuery(q);
}

/** The hits, and what is wrong with the search. */
async function resultsFor(database: Database, actor: Actor, query: z.output<typeof querystring>): Promise<Results> {
  let results: Results = {};
  try {
    results = await hitsFor(database, actor, query);
    checkSyntax(query.q, results);
    return results;
  } catch (error) {
    if (!(error instanceof TermariumError) || error.code !== 'invalid') throw error;
    const instead = results.total ? '. These results take it as plain text.' : '';
    return { ...results, problem: error.message.replace(/^text: /, 'In the search, ') + instead };
  }
}

export function searchRoutes(pages: Api, database: Database): void {
  pages.get('/search', { schema: { querystring } }, async ({ actor, query }, reply) => {
    const { lang, deprecated: _deprecated, offset: _offset, ...filters } = query;
    const { q, scheme } = filters;
    const vocabulary = scheme === undefined ? undefined : await getVocabulary(database, actor, scheme, lang);
    const schemes = await listSchemes(database, actor, { lang });
    const uri = filters.branch ?? filters.group;
    const within =
      uri === undefined ? undefined : await readSummary(database, actor, { uri, project: vocabulary?.project, lang });
    const content: ContentOf<'search'> = { view: 'search', filters, within, schemes, hits: [], total: 0, turns: {} };
    if (q !== '') Object.assign(content, await resultsFor(database, actor, query));
    if (content.problem && content.total === 0) reply.code(400);
    const languages = vocabulary?.languages ?? (await listLanguages(database, actor));
    return sendPage(reply, { title: q === '' ? 'Search' : `Search for “${q}”`, vocabulary, languages, content });
  });
}
