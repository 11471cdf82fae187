// Serves what the pages' scripts ask for beyond /api/v1. These routes change with the scripts, and are no public API.

import { z } from 'zod';
import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { entityBelow, readIcdTables } from '../../core/icd/tables.js';
import { relatedAncestorsAfter } from '../../core/read/related-ancestors.js';
import { MAX_PAGE_SIZE } from '../../core/read/summaries.js';
import { indexBeside, readBranch } from '../../core/read/tree/windows.js';
import { previewUri } from '../../core/write/operations/new-identity.js';
import { notFound } from '../../model/errors.js';
import { readWithLabels } from '../presenters/details.js';
import { suggest } from '../presenters/hits.js';
import { choices, count, text } from './parameters.js';

const kind = z.enum(['concept', 'collection']).optional();
const branch = choices.extend({ scheme: z.string(), parent: text, kind });

const uris = z.union([z.string().transform((uri) => [uri]), z.array(z.string()).max(MAX_PAGE_SIZE)]).optional();

export function lookupRoutes(web: Api, database: Database): void {
  const stretch = branch.extend({ offset: count.optional(), limit: count.optional() });
  web.get('/web/branch', { schema: { querystring: stretch } }, ({ actor, query }) =>
    readBranch(database, actor, query),
  );

  const beside = branch.extend({ sibling: z.string(), side: z.enum(['before', 'after']), moving: text });
  web.get('/web/place', { schema: { querystring: beside } }, async ({ actor, query }) => ({
    index: await indexBeside(database, actor, query),
  }));

  web.get('/web/new-uri', { schema: { querystring: branch } }, ({ actor, query }) =>
    previewUri(database, actor, { ...query, kind: query.kind ?? 'concept' }),
  );

  const typed = choices.extend({
    q: z.string(),
    scheme: text,
    branch: text,
    group: text,
    kind,
    prefer: text,
    in: text,
    fields: text,
  });
  web.get('/web/suggestions', { schema: { querystring: typed } }, async ({ actor, query }) => ({
    items: await suggest(database, actor, query.q, query.prefer, {
      ...query,
      fields: query.fields?.split(','),
      lang: query.in,
      labelLang: query.lang,
      kind: query.kind ? [query.kind] : ['concept', 'collection'],
    }),
  }));

  const address = choices.extend({ uri: z.string(), project: z.string() });
  web.get('/web/resource', { schema: { querystring: address } }, ({ actor, query }) =>
    readWithLabels(database, actor, query),
  );
  const planned = address.extend({ addParent: uris, dropParent: uris, addRelated: uris, dropRelated: uris });
  web.get('/web/related-ancestors', { schema: { querystring: planned } }, ({ actor, query }) =>
    relatedAncestorsAfter(database, actor, query),
  );
  web.get('/web/icd', { schema: { querystring: address } }, async ({ actor, query }) => {
    const tables = await readIcdTables(database, actor, query);
    if (!tables) throw notFound(`${query.uri} is not an ICD entity, or has been deleted`);
    return tables;
  });
  web.get('/web/child', { schema: { querystring: address } }, ({ actor, query }) =>
    entityBelow(database, actor, query),
  );
}
