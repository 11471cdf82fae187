// Follows IRIs as clients of Linked Data do, directly and through proxies.
import { describe, expect, test } from 'vitest';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, parse, V } from '../support/rdf.js';
import { siteWith } from '../support/site.js';
import { browserTest, visit } from '../web/browser.js';

const BASE = 'https://example.net/terms';

const get = (site, path, headers, key) => apiClient(site.url, '', key).send('GET', path, { headers });

test('a character set or a profile in Accept does not hide the format, in any API', async () => {
  const site = await siteWith('sqlite', concepts('a'));
  const paths = [
    `/concept?uri=${V}a`,
    '/conceptschemes/v/c/a',
    `/rest/v1/data?uri=${V}a`,
    `/openskos/concept?uri=${V}a`,
  ];
  const wishes = {
    'text/turtle;charset=utf-8': /^text\/turtle/,
    'text/html;q=0.1, text/turtle ; charset="UTF-8" ; q=0.9': /^text\/turtle/,
    'application/ld+json; profile="http://www.w3.org/ns/json-ld#expanded a,b;q=0"': /^application\/ld\+json/,
    'text/turtle;charset=utf-8;q=0, application/rdf+xml;q=0.2': /^application\/rdf\+xml/,
    'application/json': /^application\/(ld\+)?json/,
  };
  for (const path of paths) {
    for (const [accept, type] of Object.entries(wishes))
      expect((await get(site, path, { accept })).headers.get('content-type'), `${path} ${accept}`).toMatch(type);
  }
  const { raw } = await get(site, paths[0], { accept: 'application/json' });
  expect((await parse(raw, 'jsonld')).map(({ object }) => object.value)).toContain('a');
  const ofBrowser = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
  expect((await get(site, paths[0], { accept: ofBrowser })).headers.get('content-type')).toMatch(/^text\/html/);
});

test("another site's script may read what is public, but never with the visitor's session", async () => {
  const site = await siteWith('sqlite', `<${BASE}/id/a> a skos:Concept .`, { baseUrl: BASE });
  const origin = 'https://elsewhere.example';
  const cookie = `termarium_session=${site.key}`;
  const allowed = ({ headers }) => ['origin', 'credentials'].map((name) => headers.get(`access-control-allow-${name}`));
  for (const path of ['/id/a', '/id/absent', `/concept?uri=${BASE}/id/a&format=turtle`, '/api/v1/export']) {
    expect(allowed(await get(site, path, { origin })), path).toEqual(['*', null]);
    const asking = { origin, 'access-control-request-method': 'GET', 'access-control-request-headers': 'accept' };
    const preflight = await apiClient(site.url, '').send('OPTIONS', path, { headers: asking });
    expect([preflight.status, ...allowed(preflight)], path).toEqual([204, '*', null]);
  }
  expect(allowed(await get(site, '/api/v1/projects', { cookie }))).toEqual([null, null]);
  expect((await get(site, '/api/v1/users', { cookie, origin })).status).toBe(401);
});

describe.each(BACKENDS)('on %s', (backend) => {
  test('the RDF at an address describes all IRIs that add a fragment to it, as far as the reader may see', async () => {
    const trees = `${BASE}/id/trees`;
    const many = Array.from({ length: 300 }, (_, index) => `${trees}#t${index}`);
    const site = await siteWith(
      backend,
      `<${trees}> a skos:ConceptScheme . <${trees}2#other> a skos:Concept . :shared a xl:Label; xl:literalForm "tree" .
      <${trees}#gone> a skos:Concept .
      ${many.map((uri) => `<${uri}> a skos:Concept; skos:inScheme <${trees}>; xl:altLabel :shared .`).join('\n')}`,
      { baseUrl: BASE },
    );
    await site.edit({ op: 'delete', uri: `${trees}#gone` });
    await site.ok('POST', '/projects', { body: { code: 'hush', private: true } });
    await site.load(`<${trees}#secret> a skos:Concept . <${BASE}/id/hush#a> a skos:Concept .`, { project: 'hush' });
    const typed = async (key) => {
      const quads = await parse((await get(site, '/id/trees', { accept: 'text/turtle' }, key)).raw);
      return quads.filter(({ predicate }) => predicate.value.endsWith('#type')).map(({ subject }) => subject.value);
    };
    expect((await typed()).sort()).toEqual([trees, ...many, `${V}shared`].sort());
    expect(await typed(site.key)).toContain(`${trees}#secret`);
    expect((await get(site, '/id/trees')).raw).not.toContain('secret');
    const statuses = async (key) => [
      (await get(site, '/id/hush', {}, key)).status,
      (await get(site, '/id/hush?fragment=a', {}, key)).status,
    ];
    expect([await statuses(), await statuses(site.key)]).toEqual([
      [404, 404],
      [200, 303],
    ]);
  });

  test('an IRI is found however a client or a proxy has encoded it', async () => {
    const asked = {
      '/id/oak_(tree)': '/id/oak_%28tree%29',
      '/id/elm_%28tree%29': '/id/elm_(tree)',
      '/id/a,b(c)+d': '/id/a,b%28c%29%2Bd',
      '/id/b%C3%A4ume(alt)': '/id/bäume%28alt%29',
      '/id/x(1)': '/id/x(1)',
      '/id/x%281%29': '/id/x%281%29',
      '/id/doc(1)?fragment=%C3%A4': '/id/doc%281%29#ä',
      '/id/labelled': '/id/labelled',
    };
    const turtle = Object.values(asked).map((path) => `<${BASE}${path}> a skos:Concept .`);
    turtle.push(
      `<${BASE}/id/labelled> xl:prefLabel <${BASE}/id/labelled#en> . <${BASE}/id/labelled#en> xl:literalForm "x" .`,
    );
    const site = await siteWith(backend, turtle.join('\n'), { baseUrl: BASE });
    for (const [path, stored] of Object.entries(asked)) {
      const location = (await get(site, path)).headers.get('location');
      expect(location && new URL(location).searchParams.get('uri'), path).toBe(BASE + stored);
    }
    expect((await get(site, '/id/doc(1)')).status).toBe(200);
  });
});

browserTest('an IRI with a fragment leads a browser to its concept, whatever the URI of the scheme', async () => {
  const site = await siteWith('sqlite');
  const trees = `${site.url}/id/trees`;
  await site.load(`:v a skos:ConceptScheme . <${trees}#ähorn> a skos:Concept; skos:prefLabel "maple"@en .`);
  const { page, titled } = await visit(site);
  await page.goto(`${trees}#ähorn`);
  await titled('maple');
  expect(new URL(page.url()).searchParams.get('uri')).toBe(`${trees}#ähorn`);
  const plain = await visit(site, { javaScriptEnabled: false });
  await plain.open(`${trees}#ähorn`);
  await plain.link('maple').click();
  await plain.titled('maple');
});
