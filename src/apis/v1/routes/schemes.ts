// These routes read and configure schemes, and list their tops and their alphabetical index.

import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { getScheme, listSchemes } from '../../../core/read/schemes.js';
import { listAlphabetically } from '../../../core/read/tree/alphabetical.js';
import { listTop } from '../../../core/read/tree/levels.js';
import { configureScheme } from '../../../core/write/edit.js';
import type { Api } from '../../shared/api.js';
import { flag, lang, paging, projectCode, statusChoice, treeOptions } from '../parameters.js';
import { listOf, schemeSettings, shownText, summary, treePage } from '../shapes.js';

const MAX_LETTERS = 100;

const tags = ['Schemes'];
const params = z.object({ id: z.string() });
const scheme = z.object({ ...schemeSettings.shape, uri: z.string(), project: z.string(), label: shownText });
const details = scheme.extend({ counts: z.object({ concepts: z.int(), collections: z.int() }) }).meta({ id: 'Scheme' });

export function schemeRoutes(api: Api, database: Database): void {
  api.get(
    '/schemes',
    {
      schema: {
        tags,
        summary: 'The schemes that you can read',
        querystring: z.strictObject({ project: projectCode.optional(), lang }),
        response: { 200: listOf(scheme) },
      },
    },
    async ({ actor, query }) => ({ items: await listSchemes(database, actor, query) }),
  );

  api.get(
    '/schemes/:id',
    {
      schema: {
        tags,
        summary: 'A scheme with its settings and counts',
        params,
        querystring: z.strictObject({ lang }),
        response: { 200: details },
      },
    },
    (request) => getScheme(database, request.actor, request.params.id, request.query.lang),
  );

  api.patch(
    '/schemes/:id',
    {
      schema: {
        tags,
        summary: "Change a scheme's settings",
        params,
        body: schemeSettings.partial(),
        response: { 200: details },
      },
    },
    async ({ actor, params: { id }, body }) => {
      await configureScheme(database, actor, id, body);
      return getScheme(database, actor, body.id ?? id);
    },
  );

  api.get(
    '/schemes/:id/top',
    {
      schema: {
        tags,
        summary: 'The top of the tree, or the outermost collections',
        params,
        querystring: z.strictObject({ kind: z.enum(['concept', 'collection']).optional(), ...treeOptions }),
        response: { 200: treePage },
      },
    },
    (request) => listTop(database, request.actor, request.params.id, request.query),
  );

  api.get(
    '/schemes/:id/index',
    {
      schema: {
        tags,
        summary: 'The concepts that have a label in a language, from A to Z',
        params,
        querystring: z.strictObject({
          lang,
          letter: z.string().min(1).max(MAX_LETTERS).optional().describe('Only labels that start with these letters'),
          synonyms: flag.describe('List a concept under each of its alternative labels too'),
          ...statusChoice,
          ...paging,
        }),
        response: { 200: listOf(summary.extend({ synonym: shownText.optional() })).extend({ hasMore: z.boolean() }) },
      },
    },
    (request) => listAlphabetically(database, request.actor, request.params.id, request.query),
  );
}
