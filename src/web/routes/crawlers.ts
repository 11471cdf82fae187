// Serves robots.txt and the sitemap, which lead search engines to the public vocabularies.

import escapeHtml from 'escape-html';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { REVALIDATE } from '../../apis/shared/answers.js';
import type { Api } from '../../apis/shared/api.js';
import { sendStream } from '../../apis/shared/streams.js';
import type { Database } from '../../core/database.js';
import { listedVocabularies, sitemapParts, sitemapUris } from '../../core/linked-data/sitemap.js';
import { withQuery } from '../common/urls.js';
import { count } from './parameters.js';
import { siteOf } from './send-page.js';

/** These are dear to answer, endless in number, or other views of the same page. */
const NOT_FOR_CRAWLERS = ['/api/', '/openskos/', '/web/', '/search?', '/sign-in', '/*deprecated=', '/*tab='];
/** The sitemap protocol takes no address of this length. */
const TOO_LONG = 2048;

const ENTRIES = { sitemapindex: 'sitemap', urlset: 'url' };

type Addresses = AsyncIterable<string[]> | string[][];

function sendSitemap(reply: FastifyReply, root: keyof typeof ENTRIES, batches: Addresses): FastifyReply {
  const entryFor = (address: string): string =>
    address.length < TOO_LONG ? `<${ENTRIES[root]}><loc>${escapeHtml(address)}</loc></${ENTRIES[root]}>\n` : '';
  const pieces = async function* (): AsyncGenerator<string> {
    yield `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n`;
    for await (const addresses of batches) yield addresses.map(entryFor).join('');
    yield `</${root}>\n`;
  };
  return sendStream(reply.header('cache-control', REVALIDATE), pieces(), 'application/xml; charset=utf-8');
}

async function* partAddresses(database: Database, baseUrl: string): AsyncGenerator<string[]> {
  yield [`${baseUrl}/sitemap-vocabularies.xml`];
  for await (const part of sitemapParts(database)) yield [withQuery(`${baseUrl}/sitemap-concepts.xml`, { ...part })];
}

async function* pageAddresses(batches: AsyncIterable<string[]>, baseUrl: string): AsyncGenerator<string[]> {
  for await (const uris of batches) yield uris.map((uri) => withQuery(`${baseUrl}/concept`, { uri }));
}

/** A sitemap may list only addresses below its own folder, so all its parts stand at the top. */
export function crawlerRoutes(web: Api, database: Database): void {
  web.get('/robots.txt', (request, reply) => {
    const { baseUrl, basePath } = siteOf(request);
    const rules = NOT_FOR_CRAWLERS.map((path) => `Disallow: ${basePath}${path}\n`).join('');
    return reply.type('text/plain; charset=utf-8').send(`User-agent: *\n${rules}\nSitemap: ${baseUrl}/sitemap.xml\n`);
  });

  web.get('/sitemap.xml', (request, reply) =>
    sendSitemap(reply, 'sitemapindex', partAddresses(database, siteOf(request).baseUrl)),
  );

  web.get('/sitemap-vocabularies.xml', async (request, reply) => {
    const { baseUrl } = siteOf(request);
    const fronts = (await listedVocabularies(database)).map(
      (id) => `${baseUrl}/vocabularies/${encodeURIComponent(id)}`,
    );
    return sendSitemap(reply, 'urlset', [[`${baseUrl}/`, ...fronts]]);
  });

  const querystring = z.object({ project: z.string(), part: count.default(0) });
  web.get('/sitemap-concepts.xml', { schema: { querystring } }, async (request, reply) => {
    const uris = await sitemapUris(database, request.query);
    return sendSitemap(reply, 'urlset', pageAddresses(uris, siteOf(request).baseUrl));
  });
}
