import { describe, expect, test } from 'vitest';
import { apiClient, leanFetch } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';
import { SECRET, watch, worldOf } from './world.js';
import { filled, OPEN_TO_ALL, validWrite } from './writes.js';

const RANKS = ['anonymous', 'guest', 'user', 'editor', 'administrator', 'root'];

function mayWrite(actor, lowest) {
  if (lowest === 'any administrator') return actor === 'outsider' || mayWrite(actor, 'administrator');
  return RANKS.indexOf(actor) >= RANKS.indexOf(lowest);
}

test.each([
  ['sqlite', false],
  ['sqlite', true],
  ['postgres', false],
  ['postgres', true],
])(
  'every route writes for the roles that may, and for nobody else (%s, private: %s)',
  async (backend, isPrivate) => {
    const world = await worldOf(backend, isPrivate);
    const wasWritten = await watch(world.site, backend);
    const writes = world.routes.filter(([method, url]) => method !== 'GET' && !OPEN_TO_ALL.test(url));
    const surprises = [];
    for (const [method, url] of writes) {
      const [lowest, { params, ...request }] = validWrite(world, method, url);
      for (const [actor, key] of Object.entries(world.keys)) {
        const { status, raw } = await apiClient(world.site.url, '', key).send(method, filled(url, params), request);
        const isStranger = isPrivate && ['anonymous', 'outsider', 'guest'].includes(actor);
        const fault =
          (await wasWritten()) !== mayWrite(actor, lowest) || status >= 500
            ? 'wrong outcome'
            : isStranger && raw.includes(SECRET) && 'leak';
        if (fault) surprises.push(`${method} ${url} as ${actor}: ${fault}: ${status} ${raw.slice(0, 160)}`);
      }
    }
    expect(writes.length).toBeGreaterThan(200);
    expect(surprises).toEqual([]);
  },
  600_000,
);

function pathValues({ project, projectIri, change, members }, url) {
  const ids = Object.entries(members).flatMap(([kind, { id }]) => (url.startsWith(`/openskos/${kind}`) ? id : []));
  const values = {
    id: [...ids, 'hush', change],
    iri: [`${V}hush`, `${V}mid`],
    value: [projectIri, project.shortcode, 'hush'],
    c_id: ['mid'],
    suffix: ['html'],
    lang: ['en'],
    letter: ['a'],
    '*': ['mid', `${V}mid`, `entityIRI=${V}mid`],
  };
  const varied = [...url.matchAll(/:(\w+)|\*/g)].map(([, name = '*']) => [name, values[name] ?? ['hush']]);
  return varied.reduce(
    (all, [name, own]) => all.flatMap((each) => own.map((value) => ({ ...each, [name]: value }))),
    [{}],
  );
}

/** Routes refuse parameters that they do not know, so each gets every one of these. */
function queriesOf({ project, projectIri, members }) {
  const ends = ['hush', 'mid', 'top', 'group', 'tag', 'near'].map((name) => V + name);
  const extend = JSON.stringify({
    ids: [...ends, 'urn:x:open'],
    properties: [{ id: 'prefLabel' }, { id: 'exactMatch' }],
  });
  return [
    {},
    ...[...ends, 'urn:x:open'].map((uri) => ({ uri })),
    ...[`${V}top`, 'urn:x:open'].flatMap((uri) => [
      { uri, project: uri === 'urn:x:open' ? 'v' : 'hush' },
      { uri, property: 'skos:exactMatch' },
      { uri, props: 'all' },
      { subject: uri, props: 'all' },
      { object: uri, props: 'all' },
      { match: uri },
      { id: uri },
    ]),
    { uuid: members.concept.id },
    { uri: `${V}top`, project: 'hush', addRelated: `${V}mid` },
    { level: 4 },
    { props: 'all' },
    { project: 'hush' },
    { project: 'v', inferred: true },
    { scheme: 'hush' },
    { sets: 'hush' },
    { projectIri },
    { projectShortcode: project.shortcode },
    { entityIRI: `${V}mid` },
    { entityIRI: `${V}mid`, projectId: 'hush' },
    { projectId: 'hush', changedAfter: '2000-01-01T00:00:00Z' },
    ...['text', 'q', 'label', 'prefix'].flatMap((name) => [{ [name]: 'a' }, { [name]: 'middle' }]),
    { query: '*' },
    { query: 'a*', vocab: 'hush' },
    { lang: 'en' },
    { queries: JSON.stringify({ a: { query: 'a middle' }, b: { query: `${V}mid` } }) },
    { extend },
  ];
}

describe.each(BACKENDS)('on %s', (backend) => {
  test('no route tells a stranger what it tells a member about a private project', async () => {
    const world = await worldOf(backend, true);
    const ask = (actor, path, query) =>
      apiClient(world.site.url, '', world.keys[actor], { fetch: leanFetch }).send('GET', path, { query });
    const [telling, leaks] = [new Set(), []];
    // The API description and the pages' files hold no data.
    for (const [, url] of world.routes.filter(([method, url]) => method === 'GET' && !/^\/(api_doc|assets)/.test(url)))
      for (const path of pathValues(world, url).map((params) => filled(url, params))) {
        const answers = new Set();
        for (const query of queriesOf(world)) {
          const { status, raw } = await ask('administrator', path, query);
          if (status >= 500) leaks.push(`${path} ${JSON.stringify(query)}: ${status}`);
          // A name of the project tells something too, unless the request gave it.
          const names = new RegExp(
            /hush|example\.org/.test(path + JSON.stringify(query)) ? SECRET : `${SECRET}|hush|/v/mid`,
          );
          if (!names.test(raw) || answers.has(raw)) continue;
          answers.add(raw);
          telling.add(url);
          for (const actor of ['anonymous', 'outsider', 'guest'])
            if (names.test((await ask(actor, path, query)).raw))
              leaks.push(`${path} ${JSON.stringify(query)} as ${actor}`);
        }
      }
    expect(leaks).toEqual([]);
    expect(telling.size).toBeGreaterThan(120);
  }, 600_000);
});

test('every route of the APIs is in the description, or is another spelling of one', async () => {
  const { site, routes } = await worldOf('sqlite', false);
  const { paths } = await apiClient(site.url, '').get('/api_doc/json');
  const spellings =
    /:suffix|\*|:lang$|^\/openskos\/(\w+s\/:id|autocomplete)|entityChildren|^\/icat(x\/api)?\/(projects|history)/;
  const pages =
    /^\/($|api_doc|assets|web|search|vocabularies|concept$|sign-|setup|new|import|projects|users|robots|sitemap)/;
  const isDescribed = ([method, url]) =>
    [url, `${url}/`].some((path) => paths[path.replace(/:(\w+)/g, '{$1}')]?.[method.toLowerCase()]);
  const missing = routes.filter((route) => !isDescribed(route) && !spellings.test(route[1]) && !pages.test(route[1]));
  expect(missing.filter(([, url]) => !paths[url])).toEqual([]);
  for (const prefix of ['/icat', '/icatx/api'])
    expect(Object.keys(paths).filter((path) => path.startsWith(`${prefix}/`)).length).toBeGreaterThanOrEqual(9);
});

test('every link starts with the base URL', async () => {
  const world = await worldOf('sqlite', false, { baseUrl: 'https://example.net/terms' });
  const client = apiClient(world.site.url, '', world.keys.root);
  const [linking, astray] = [new Set(), new Set()];
  for (const [, url] of world.routes.filter(
    ([method, url]) => method === 'GET' && !/^\/(assets|api_doc\/static)/.test(url),
  ))
    for (const path of pathValues(world, url).map((params) => filled(url, params)))
      for (const accept of ['*/*', 'text/html'])
        for (const query of [{}, { uri: `${V}mid` }, { id: `${V}mid` }]) {
          const { headers, raw } = await client.send('GET', path, { query, headers: { accept } });
          const answer = `${raw} href="${headers.get('location') ?? ''}"`;
          if (answer.includes('example.net/terms')) linking.add(url);
          if (/127\.0\.0\.1|example\.net(?!\/terms)|(href|src|action)="\/(?!terms)/.test(answer)) astray.add(url);
        }
  expect([...astray]).toEqual([]);
  expect(linking.size).toBeGreaterThan(50);
});
