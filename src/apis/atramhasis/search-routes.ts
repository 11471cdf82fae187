// These routes search in one scheme or in all, and export a scheme as CSV or RDF.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { readableSchemes } from '../../core/read/filtered-lists.js';
import { seenBy } from '../../core/read/reader.js';
import { FORMAT_FACTS } from '../../formats/rdf/formats.js';
import { writeRdf } from '../../formats/rdf/write.js';
import { JSON_TYPE } from '../shared/answers.js';
import type { Api } from '../shared/api.js';
import { baseUrlOf, pageUrlOf } from '../shared/base-url.js';
import { BATCH_SIZE, inBatches, jsonArray, sendStream } from '../shared/streams.js';
import {
  formatOf,
  ITEMS,
  languageOf,
  languageQuery,
  openScheme,
  schemeParams,
  tags,
  type View,
  viewOf,
} from './context.js';
import { csvOf } from './csv.js';
import { CONTEXT_PATH } from './jsonld.js';
import { subjectsOf } from './provider-routes.js';
import { dumpOf, RDF_PREFIXES } from './rdf.js';
import { describeScheme } from './scheme-routes.js';
import { type ItemHit, rangeIn, refsOf, searchItems, searchQuery } from './search.js';
import { type Ref, ref } from './shapes.js';

/** The end of the range is echoed even past the total, because the dgrid client relies on that. */
async function sendHits(
  request: FastifyRequest,
  reply: FastifyReply,
  views: View[],
  query: z.output<typeof searchQuery>,
): Promise<void> {
  const range = rangeIn(request.headers.range);
  const { hits, total } = await searchItems(views, query, range);
  reply.header('content-range', `items ${range?.start ?? 0}-${range?.end ?? Math.max(total - 1, 0)}/${total}`);
  const shown = async (batch: ItemHit[]): Promise<Ref[]> => {
    const refs = (await refsOf(batch)).map((hit) => hit.ref);
    if (refs[0] && batch[0] === hits[0]) refs[0]['@context'] = baseUrlOf(request) + CONTEXT_PATH;
    return refs;
  };
  return hits.length > BATCH_SIZE
    ? sendStream(reply, jsonArray(inBatches(hits, shown)))
    : reply.type(JSON_TYPE).send(JSON.stringify(await shown(hits)));
}

async function sendDump(reply: FastifyReply, view: View, format: 'turtle' | 'rdfxml'): Promise<void> {
  const text = writeRdf(dumpOf(view, await describeScheme(view)), format, RDF_PREFIXES);
  return sendStream(reply, text, `${FORMAT_FACTS[format].mediaType}; charset=utf-8`);
}

export function searchRoutes(api: Api, database: Database): void {
  const response = { 200: z.array(ref) };
  const common = { tags, params: schemeParams, querystring: searchQuery };

  api.get(
    ITEMS,
    { schema: { ...common, summary: 'Search in one scheme; page with `Range: items=0-24`', response } },
    async (request, reply) => {
      const view = await openScheme(database, request, request.params.scheme_id, 'framework');
      const [, format] = formatOf(request);
      if (format === 'html') return reply.redirect(pageUrlOf(request, view.scheme.uri), 303);
      return format === 'turtle' || format === 'rdfxml'
        ? sendDump(reply, view, format)
        : sendHits(request, reply, [view], request.query);
    },
  );

  const everywhere = searchQuery.extend({
    'providers.ids': z.string().optional().describe('Comma-separated scheme ids or URIs'),
    'providers.subject': z.string().optional(),
  });
  api.get(
    '/c',
    { schema: { tags, querystring: everywhere, summary: 'Search in all schemes', response } },
    async (request, reply) => {
      const names = request.query['providers.ids'];
      const subject = request.query['providers.subject'];
      const ids = names?.split(',').map((name) => name.trim());
      const schemes = (await readableSchemes(database, request.actor)).filter(
        ({ uri, settings }) =>
          (!names || ids?.includes(settings.id) || ids?.includes(uri)) &&
          (!subject || subjectsOf(settings).includes(subject)),
      );
      const scoped = seenBy(database, request.actor);
      const views = schemes.map((scheme) => viewOf(scoped, scheme, languageOf(request)));
      return sendHits(request, reply, views, request.query);
    },
  );

  api.get(`${ITEMS}.csv`, { schema: { ...common, summary: 'The hits of a search as CSV' } }, async (request, reply) => {
    const view = await openScheme(database, request, request.params.scheme_id, 'framework');
    const { hits } = await searchItems([view], request.query, undefined);
    reply.header('content-disposition', 'attachment;filename="atramhasis_export.csv"');
    const ids = hits.map(({ id }) => id);
    return sendStream(reply, csvOf(view, ids), 'text/csv; charset=utf-8');
  });

  for (const format of ['turtle', 'rdfxml'] as const) {
    const schema = {
      ...common,
      querystring: languageQuery,
      summary: `The whole scheme as ${FORMAT_FACTS[format].mediaType}`,
    };
    api.get(`${ITEMS}.${FORMAT_FACTS[format].endings[0]}`, { schema }, async (request, reply) =>
      sendDump(reply, await openScheme(database, request, request.params.scheme_id, 'framework'), format),
    );
  }
}
