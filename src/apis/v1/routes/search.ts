// These routes search by words, and complete typed text.

import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { SEARCH_ORDERS, search } from '../../../core/read/search/search.js';
import { KINDS } from '../../../model/resource.js';
import { FIELDS } from '../../../model/search/terms.js';
import type { Api } from '../../shared/api.js';
import { address, commaList, flag, projectCode, statusChoice, wholeNumber } from '../parameters.js';
import { listOf, shownText, summary } from '../shapes.js';

const tags = ['Search'];

const options = {
  fields: commaList(z.string())
    .optional()
    .describe(
      `Comma-separated, each with an optional @language: label, notes, ${FIELDS.join(', ')}. By default label,notation`,
    ),
  lang: z.string().optional().describe('Search this language and untagged text, and show labels in it'),
  labelLang: z.string().optional().describe('Show labels in this language, without confining the search'),
  project: projectCode.optional(),
  scheme: address.scheme,
  branch: z.string().optional().describe('The URI of a concept: search only that and what is below it'),
  group: z.string().optional().describe('The URI of a collection: search only its members'),
  fuzzy: flag.describe('Also find starts of words in any order, other forms and spellings, typing errors, and URIs'),
  kind: commaList(z.enum(KINDS))
    .optional()
    .describe('Comma-separated: concept (the default), collection, scheme, label, relationType'),
  ...statusChoice,
  order: z.enum(SEARCH_ORDERS).optional(),
  total: flag.describe('Count all hits, which takes longer than finding the best'),
  offset: wholeNumber.optional(),
  limit: wholeNumber.optional().describe('20 by default'),
};

const hit = summary.extend({
  project: z.string(),
  match: shownText.extend({ field: z.enum(FIELDS) }).nullable(),
  near: z.boolean().optional().describe('With fuzzy: whether it was found for something other than what was typed'),
});
const result = listOf(hit).extend({ hasMore: z.boolean(), total: z.int().optional() }).meta({ id: 'SearchResult' });

export function searchRoutes(api: Api, database: Database): void {
  api.get(
    '/search',
    {
      schema: {
        tags,
        summary: 'Search by words',
        querystring: z.strictObject({
          text: z.string().describe('Words, `*` wildcards, "phrases", brackets, AND, OR and NOT'),
          ...options,
        }),
        response: { 200: result },
      },
    },
    ({ actor, query }) => search(database, actor, query.text, query),
  );

  api.get(
    '/autocomplete',
    {
      schema: {
        tags,
        summary: 'Find text anywhere in a label',
        querystring: z.strictObject({ text: z.string().describe('Taken as typed'), ...options }),
        response: { 200: result },
      },
    },
    ({ actor, query }) => search(database, actor, query.text, { ...query, substring: true }),
  );
}
