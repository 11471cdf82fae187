// Crawls the site as a search engine does: from robots.txt through the sitemap to the pages.
import { decodeXML } from 'entities';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { siteWith, text } from '../support/site.js';

const BASE = 'https://example.net/terms';

const DATA = `:v a skos:ConceptScheme; skos:prefLabel "Birds"@en; dct:description "All \\"birds\\" & <more>"@en .
  :owl a skos:Concept; skos:prefLabel "owl"@en; skos:definition "<p>Hunts <b>at</b> night.</p>"^^rdf:HTML .
  <${V}a&b#c> a skos:Concept; skos:prefLabel "odd"@en; skos:definition "${'word '.repeat(100)}"@en .
  :group a skos:Collection; skos:member :owl .
  :draft a skos:Concept; openskos:status "candidate" .`;

async function crawled(backend) {
  const site = await siteWith(backend, DATA, { baseUrl: BASE });
  await site.ok('POST', '/projects', { body: { code: 'hush', private: true } });
  await site.load(`:hush a skos:ConceptScheme . ${concepts('secret')}`, { project: 'hush', schemeId: 'hush' });
  await site.load(`:aside a skos:ConceptScheme . ${concepts('unlisted')}`, { project: 'aside', schemeId: 'aside' });
  await site.ok('PATCH', '/schemes/aside', { body: { hidden: true } });
  // Even a key that may see everything gets the public sitemap.
  const send = (url) => apiClient(site.url, '', site.key).send('GET', url.replace(BASE, ''));
  return { site, send, read: async (url) => (await send(url)).raw };
}

const valuesIn = (markup, pattern) => [...markup.matchAll(pattern)].map(([, value]) => decodeXML(value));
const locations = (xml) => valuesIn(xml, /<loc>(.*?)<\/loc>/g);
const canonical = (html) => valuesIn(html, /<link rel="canonical" href="(.*?)"/g)[0];
const description = (html) => valuesIn(html, /<meta name="description" content="(.*?)"/g)[0];
const pageOf = (name) => `${BASE}/concept?${new URLSearchParams({ uri: V + name })}`;

test.each(BACKENDS)(
  'the sitemap leads to the canonical pages of public vocabularies, in parts (%s)',
  async (backend) => {
    const { site, send, read } = await crawled(backend);
    // A gap in the ids stands in for a large vocabulary.
    await site.database.write(async ({ db, dialect }) => {
      await sql`update resource set id = 45000 where uri = ${`${V}secret`}`.execute(db);
      await dialect.continueIds(db, 'resource', 45_000);
    });
    await site.edit({ op: 'create', uri: 'late', scheme: 'v', properties: { 'skos:prefLabel': [text('late', 'en')] } });
    const robots = await read('/robots.txt');
    expect(robots).toContain('Disallow: /terms/search?');
    const parts = locations(await read(/^Sitemap: (.*)$/m.exec(robots)[1]));
    const pages = await Promise.all(parts.map(async (part) => locations(await read(part))));
    expect(pages).toEqual([
      [`${BASE}/`, `${BASE}/vocabularies/v`],
      ['owl', 'a&b#c', 'group'].map(pageOf),
      [pageOf('late')],
    ]);
    for (const page of pages.flat()) expect(canonical(await read(page))).toBe(page);
    expect((await send('/sitemap-concepts.xml?project=hush')).status).toBe(404);
    expect(locations(await read('/sitemap-concepts.xml?project=aside'))).toEqual([]);
  },
);

test('a public page describes itself in plain text, and the others keep search engines away', async () => {
  const { read } = await crawled('sqlite');
  expect(description(await read('/vocabularies/v'))).toBe('All "birds" & <more>');
  expect(description(await read(pageOf('owl')))).toBe('Hunts at night.');
  expect(description(await read(pageOf('a&b#c')))).toMatch(/^(word ){50,59}word…$/);
  expect(canonical(await read(`${pageOf('owl')}&scheme=v&deprecated=exclude&lang=de`))).toBe(
    `${pageOf('owl')}&lang=de`,
  );
  const others = [
    ...['secret', 'unlisted', 'draft', 'absent'].map(pageOf),
    '/vocabularies/hush',
    '/search?q=owl',
    '/users',
  ];
  for (const path of others) {
    const html = await read(path);
    expect([html.includes('content="noindex"'), canonical(html), description(html)], path).toEqual([
      true,
      undefined,
      undefined,
    ]);
  }
});
