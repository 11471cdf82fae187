import { describe, expect, onTestFinished, test } from 'vitest';
import { DATA_HEADER } from '../../src/web/common/page.js';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { parse, V } from '../support/rdf.js';
import { labels, names, openSite, siteWith, text, uriOf } from '../support/site.js';
import { conceptPath, PASSWORD } from './browser.js';

const get = (site, path, headers) => fetch(site.url + path, { headers, redirect: 'manual' });
const dataOf = async (site, path, headers) => (await get(site, path, { [DATA_HEADER]: '1', ...headers })).json();
const post = (site, path, fields, headers) =>
  fetch(site.url + path, { method: 'POST', body: new URLSearchParams(fields), headers, redirect: 'manual' });

const concept = (name, rest) => `:${name} a skos:Concept; ${rest} .\n`;
const OWL = concept('owl', 'skos:prefLabel "owl"@en, "búho"@es');

const setPassword = (site) => site.ok('PATCH', '/users/admin', { body: { password: PASSWORD } });

async function siteAt(baseUrl, turtle) {
  const site = await openSite(await emptyLocation('sqlite'), { baseUrl });
  onTestFinished(site.close);
  await site.load(turtle);
  return site;
}

describe.each(BACKENDS)('what pages read from %s', (backend) => {
  test('a hidden vocabulary is left off the home page, and keeps its own', async () => {
    const site = await siteWith(backend, OWL);
    const listed = async () => (await dataOf(site, '/')).content.cards.map(({ id }) => id);
    expect(await listed()).toEqual(['v']);
    await site.ok('PATCH', '/schemes/v', { body: { hidden: true } });
    expect([await listed(), (await get(site, '/vocabularies/v')).status]).toEqual([[], 200]);
  });

  test('the tree opens on the stretch of siblings that holds the concept, and places count from the whole list', async () => {
    const children = Array.from({ length: 700 }, (_, n) =>
      concept(`c${n}`, `skos:prefLabel "item ${1700 - n}"@en; skos:broader :root`),
    );
    const site = await siteWith(backend, concept('root', 'skos:prefLabel "root"@en') + children.join(''));
    const { tree } = await dataOf(site, conceptPath('c200'));
    const { offset, total, items } = new Map(tree.branches).get(uriOf('root'));
    expect([offset + names(items).indexOf('c200'), total, items.length]).toEqual([499, 700, 100]);

    const place = async (sibling, side, moving) => {
      const query = new URLSearchParams({
        scheme: 'v',
        parent: uriOf('root'),
        sibling: uriOf(sibling),
        side,
        moving: uriOf(moving),
      });
      return (await dataOf(site, `/web/place?${query}`)).index;
    };
    expect([await place('c300', 'before', 'c500'), await place('c300', 'after', 'c5')]).toEqual([300, 300]);
  });

  test("the index has the initials of the language's own alphabet", async () => {
    const words = ['apa', 'ägg', 'Étang', 'chata', 'zon', '1984'];
    const site = await siteWith(
      backend,
      words.map((word, n) => concept(`c${n}`, `skos:prefLabel "${word}"@sv, "${word}"@de, "${word}"@cs`)).join(''),
    );
    const index = async (query) => (await dataOf(site, `/vocabularies/v/index?${query}`)).content;
    expect((await index('lang=sv')).initials).toEqual(['1', 'A', 'C', 'E', 'Z', 'Ä']);
    expect((await index('lang=cs')).initials).toEqual(['1', 'A', 'E', 'CH', 'Z']);
    expect(labels((await index('lang=de')).items)).toEqual(['ägg', 'apa']);
  });

  test('counts per language, recent changes and deprecations follow edits', async () => {
    const site = await siteWith(
      backend,
      OWL + concept('bat', 'skos:prefLabel "bat"@en; <http://purl.org/dc/terms/modified> "2001-02-03"'),
    );
    const content = async (section) => (await dataOf(site, `/vocabularies/v${section}`)).content;
    expect((await content('')).languages).toMatchObject([
      { lang: 'en', named: 2, alternative: 0 },
      { lang: 'es', named: 1 },
    ]);
    expect(names((await content('/recent')).items)).toEqual(['bat']);
    await site.edit(
      { op: 'add', uri: 'owl', property: 'skos:altLabel', values: [text('hooter', 'en')] },
      { op: 'status', uri: 'owl', status: 'obsolete', replacedBy: 'bat' },
    );
    expect((await content('')).languages[0]).toEqual({ lang: 'en', named: 2, alternative: 1, definitions: 0 });
    expect(names((await content('/recent')).items)).toContain('owl');
    expect((await content('/deprecated')).items).toMatchObject([
      { uri: uriOf('owl'), successors: [{ uri: uriOf('bat') }] },
    ]);
    const hidden = await dataOf(site, '/vocabularies/v/index?letter=o&deprecated=exclude');
    expect([hidden.content.items, names(hidden.tree.branches[0][1].items)]).toEqual([[], ['bat']]);
  });

  test('hits are marked whatever their accents, and come with their parent', async () => {
    const site = await siteWith(
      backend,
      concept('sweet', 'skos:prefLabel "desserts"@fr') +
        concept('a', 'skos:prefLabel "Crème brûlée (œufs)"@fr; skos:broader :sweet'),
    );
    const hit = async (q) => (await dataOf(site, `/web/suggestions?q=${q}`)).items[0];
    expect(await hit('me brul')).toMatchObject({
      marked: ['Crè', 'me brûl', 'ée (œufs)'],
      parents: [{ uri: uriOf('sweet') }],
      isExact: false,
    });
    expect((await hit('oeuf creme')).marked).toEqual(['', 'Crème', ' brûlée (', 'œuf', 's)']);
    const { content } = await dataOf(site, '/search?q="creme');
    expect(content.problem).toContain('never closed');
  });
});

test('an IRI under the base URL leads to its page or its RDF, and every link keeps the base path', async () => {
  const base = 'https://example.org/terms';
  const site = await siteAt(
    base,
    `<${base}/id/héron> a skos:Concept; skos:prefLabel "heron"@en; skos:inScheme <${base}/birds#> . <${base}/birds#> a skos:ConceptScheme .`,
  );
  const follow = async (path, accept) => {
    const { status, headers } = await get(site, path, { accept });
    expect([status, headers.get('location')]).toEqual([303, expect.stringContaining(`${base}/concept?uri=`)]);
    return get(site, headers.get('location').slice(base.length), { accept });
  };
  const html = await (await follow('/id/h%C3%A9ron', 'text/html,application/xml;q=0.9')).text();
  const addresses = [...html.matchAll(/(?<!"canonical") (?:href|src|action)="([^#][^"]*)"/g)].map((match) => match[1]);
  expect([addresses.length > 10, addresses.filter((address) => !address.startsWith('/terms/'))]).toEqual([true, []]);
  expect(await parse(await (await follow('/id/h%C3%A9ron', 'text/turtle')).text())).toContainEqual(
    expect.objectContaining({ object: expect.objectContaining({ value: 'heron' }) }),
  );
  expect((await follow('/birds', '*/*')).headers.get('location')).toBe('/terms/vocabularies/v');

  const types = ['text/html', 'application/json'].map(async (accept) => {
    const { status, headers } = await get(site, '/id/stork', { accept });
    return `${status} ${headers.get('content-type').split(';')[0]}`;
  });
  expect(await Promise.all(types)).toEqual(['404 text/html', '404 application/problem+json']);

  await setPassword(site);
  const { headers } = await post(
    site,
    '/sign-in',
    { name: 'admin', password: PASSWORD, next: '/users' },
    { origin: 'https://example.org' },
  );
  expect(headers.get('location')).toBe('/terms/users');
  expect(headers.get('set-cookie').split('; ')).toEqual(
    expect.arrayContaining(['Path=/terms', 'HttpOnly', 'Secure', 'SameSite=Lax']),
  );
});

test('the cookie writes only from our own pages, and ends with signing out', async () => {
  const site = await siteWith('sqlite', OWL);
  await setPassword(site);
  const credentials = { name: 'admin', password: PASSWORD };
  const [cookie] = (await post(site, '/sign-in', credentials, { origin: site.url })).headers
    .get('set-cookie')
    .split(';');
  const body = { operations: [{ op: 'add', uri: `${V}owl`, property: 'skos:note', values: [text('x')] }] };
  const write = async (headers) =>
    (await site.anonymous.send('POST', '/changes', { body, headers: { cookie, ...headers } })).status;
  const read = async (headers) =>
    (await site.anonymous.send('GET', '/session', { headers: { cookie, ...headers } })).status;
  const foreign = { origin: 'https://elsewhere.example' };

  expect([
    await write(foreign),
    await write({ origin: 'null' }),
    await write({}),
    await write({ origin: site.url, 'sec-fetch-site': 'same-site' }),
  ]).toEqual([403, 403, 403, 403]);
  expect((await site.read('owl')).revision).toBe(1);
  expect([
    await write({ origin: site.url }),
    await write({ 'sec-fetch-site': 'same-origin' }),
    await read({}),
    await read(foreign),
  ]).toEqual([200, 200, 200, 401]);

  expect([
    (await post(site, '/sign-in', credentials, foreign)).status,
    (await post(site, '/sign-out', {}, { cookie, ...foreign })).status,
  ]).toEqual([403, 403]);
  expect(
    (await post(site, '/sign-in', { ...credentials, next: '//elsewhere.example' }, { origin: site.url })).headers.get(
      'location',
    ),
  ).toBe('/');
  await post(site, '/sign-out', {}, { cookie, origin: site.url });
  expect([await read({}), (await get(site, '/', { cookie })).status]).toEqual([401, 200]);
});

test('the cookie means nothing to DSP, which answers other origins with credentials', async () => {
  const site = await siteWith('sqlite', OWL);
  await site.ok('PATCH', '/projects/v', { body: { private: true } });
  const path = `/admin/lists/${encodeURIComponent((await site.get('/schemes/v')).uri)}`;
  const statusWith = async (headers) => (await get(site, path, headers)).status;
  expect([
    await statusWith({ authorization: `Bearer ${site.key}` }),
    await statusWith({ cookie: `termarium_session=${site.key}` }),
  ]).toEqual([200, 404]);
});

test('a private project, the history and the management pages are closed to outsiders', async () => {
  const site = await siteWith('sqlite', OWL);
  const statuses = (paths, headers) => Promise.all(paths.map(async (path) => (await get(site, path, headers)).status));
  const signedIn = [
    '/vocabularies/v/history',
    '/imports/1',
    '/vocabularies/v/review',
    conceptPath('owl', { tab: 'comments' }),
  ];
  const managed = ['/vocabularies/v/settings', '/users', '/users/admin', '/projects', '/projects/v', '/import', '/new'];
  const asEditor = { authorization: `Bearer ${(await site.as('editor')).key}` };
  expect(new Set(await statuses([...signedIn, ...managed]))).toEqual(new Set([303]));
  expect([new Set(await statuses(signedIn, asEditor)), new Set(await statuses(managed, asEditor))]).toEqual([
    new Set([200]),
    new Set([403]),
  ]);

  await site.ok('PATCH', '/projects/v', { body: { private: true } });
  const hidden = [
    '/vocabularies/v',
    '/vocabularies/v/index',
    conceptPath('owl', { scheme: 'v' }),
    conceptPath('owl', { format: 'turtle' }),
    '/web/branch?scheme=v',
  ];
  expect([new Set(await statuses(hidden)), new Set(await statuses(hidden, asEditor))]).toEqual([
    new Set([404]),
    new Set([200]),
  ]);
  const [home, search, suggestions] = await Promise.all(
    ['/', '/search?q=owl', '/web/suggestions?q=owl'].map((path) => dataOf(site, path)),
  );
  expect([home.content.cards, home.languages, search.content.hits, search.content.schemes, suggestions.items]).toEqual([
    [],
    [],
    [],
    [],
    [],
  ]);
});

test('a mistake in an address gets a page that names it', async () => {
  const site = await siteWith('sqlite', OWL);
  for (const [path, status, words] of [
    ['/concept', 400, 'uri'],
    [conceptPath('owl', { lang: 'not a tag' }), 400, 'language tag'],
    ['/vocabularies/v/index?offset=-1', 400, 'offset'],
    ['/search?q=a%00', 400, 'NUL'],
    [conceptPath('stork'), 404, 'stork'],
  ])
    expect((await dataOf(site, path)).content).toEqual({
      view: 'failure',
      status,
      message: expect.stringContaining(words),
    });
});

test('an import reports its progress line by line, and ends with its report or its problem', async () => {
  const site = await siteWith('sqlite');
  const send = (client, body) => client.send('POST', '/imports/stream', { query: { name: 'v.ttl' }, body });
  const linesOf = async (body) =>
    (await send(site, body)).raw
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const good = `<${V}a> a <http://www.w3.org/2004/02/skos/core#Concept> .\n`;
  const lines = await linesOf(good);
  expect([lines[0].progress.fraction < 1, lines.at(-1).report.concepts]).toEqual([true, 1]);
  expect((await linesOf(`${good.repeat(20_000)}<broken`)).at(-1).problem).toMatchObject({ status: 400, line: 20_001 });
  expect((await send(site.anonymous, good)).status).toBe(401);
});

test("every download and API address on a vocabulary's page answers", async () => {
  const site = await siteWith('sqlite', OWL);
  const html = (await (await get(site, '/vocabularies/v')).text()).replaceAll('&amp;', '&');
  const paths = [...html.matchAll(/<code>http:\/\/127[^/]+([^<]+)<|href="(\/api\/v1\/export[^"]+)"/g)].map(
    (match) => match[1] ?? match[2],
  );
  expect(paths).toHaveLength(15);
  for (const path of paths) {
    const response = await get(site, path.replace(/entityIri=$/, `$&${V}owl`));
    expect([path, response.status, (await response.text()).length > 0]).toEqual([path, 200, true]);
  }
});
