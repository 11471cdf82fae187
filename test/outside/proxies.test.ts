// Sends what proxies add to a request, and asks for compressed answers as they and browsers do.
import { once } from 'node:events';
import http from 'node:http';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip, gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { open } from '../../src/core/database.js';
import { conflict } from '../../src/model/errors.js';
import { buildApp } from '../../src/server/app.js';
import { emptyLocation } from '../support/places.js';
import { V } from '../support/rdf.js';
import { siteWith } from '../support/site.js';

const LONG = `:a a skos:Concept; skos:prefLabel "a"@en; skos:definition "${'long '.repeat(20_000)}"@en .
  :b a skos:Concept; skos:prefLabel "b"@en; skos:definition "${'short '.repeat(300)}"@en .`;
const GZIP = { 'accept-encoding': 'gzip, deflate, br' };

/** Unlike `fetch`, this neither asks for compression nor undoes it. */
async function begin(url, headers, method = 'GET') {
  const [response] = await once(http.request(url, { method, headers }).end(), 'response');
  return response;
}

async function ask(...request) {
  const response = await begin(...request);
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

test("a proxy's Basic credentials leave a visitor anonymous, or signed in by their cookie", async () => {
  const site = await siteWith('sqlite', LONG);
  const basic = (name) => ({ authorization: `Basic ${btoa(`${name}:of the proxy`)}` });
  const paths = ['/', '/api/v1/projects', '/openskos/concepts', '/conceptschemes', '/admin/lists', '/icat/projects'];
  for (const path of [...paths, '/rest/v1/vocabularies?lang=en', '/reconcile'])
    expect((await ask(site.url + path, basic('staging'))).status, path).toBe(200);
  const users = (headers) => ask(`${site.url}/api/v1/users`, { ...basic('staging'), ...headers });
  expect([(await users()).status, (await users({ cookie: `termarium_session=${site.key}` })).status]).toEqual([
    401, 200,
  ]);
  // For DSP these are attempts to sign in, and tell nobody which addresses have an account.
  for (const name of ['admin', 'nobody@example.org'])
    expect((await ask(`${site.url}/admin/lists`, basic(name))).status).toBe(401);
});

test('an ETag still matches after a proxy has added a coding to it', async () => {
  const site = await siteWith('sqlite', LONG);
  for (const path of [`/api/v1/resource?uri=${V}b`, `/openskos/concept?uri=${V}b`]) {
    const { etag } = (await ask(site.url + path)).headers;
    const tags = [`W/${etag}`, ...['-gzip', '-br', '-zstd', '-other'].map((end) => etag.replace(/"$/, `${end}"`))];
    const answers = await Promise.all(tags.map((tag) => ask(site.url + path, { 'if-none-match': tag })));
    expect(answers.map(({ status }) => status)).toEqual([304, 304, 304, 304, 200]);
  }
});

test('pages, answers and exports are compressed for those who ask, with the same ETag and for HEAD too', async () => {
  const site = await siteWith('sqlite', LONG);
  const paths = [`/concept?uri=${V}a`, `/api/v1/resource?uri=${V}a`, `/api/v1/resource?uri=${V}b`, '/api/v1/export'];
  for (const url of paths.map((path) => site.url + path)) {
    const [plain, packed, head] = await Promise.all([ask(url), ask(url, GZIP), ask(url, GZIP, 'HEAD')]);
    expect(String(gunzipSync(packed.body))).toBe(String(plain.body));
    expect([plain, packed, head].map(({ headers }) => headers['content-encoding'])).toEqual([
      undefined,
      'gzip',
      'gzip',
    ]);
    for (const { headers } of [plain, packed, head])
      expect([headers.etag, headers.vary]).toEqual([plain.headers.etag, expect.stringContaining('Accept-Encoding')]);
    expect([head.body.length, head.headers['content-length']]).toEqual([0, packed.headers['content-length']]);
  }
  const url = site.url + paths[1];
  const again = await ask(url, { ...GZIP, 'if-none-match': (await ask(url, GZIP)).headers.etag });
  expect([again.status, again.headers.vary]).toEqual([304, 'Accept-Encoding']);
});

test('nothing is compressed against the wish of the client, twice, or where another site could learn from it', async () => {
  const site = await siteWith('sqlite', LONG);
  const coding = async (path, headers) =>
    (await ask(site.url + path, { ...GZIP, ...headers })).headers['content-encoding'];
  const page = `/concept?uri=${V}a`;
  const cookie = `termarium_session=${site.key}`;
  expect([
    await coding(page, { 'accept-encoding': 'gzip;q=0, br' }),
    await coding('/api/v1/export?format=xlsx'),
    await coding(page, { cookie, 'sec-fetch-site': 'cross-site' }),
    await coding(page, { cookie, 'sec-fetch-site': 'same-origin' }),
  ]).toEqual([undefined, undefined, undefined, 'gzip']);
  const [script] = /\/assets\/[^"]+\.js/.exec(String((await ask(site.url)).body));
  expect(gunzipSync((await ask(site.url + script, GZIP)).body)).toEqual((await ask(site.url + script)).body);
});

test('a compressed stream arrives piece by piece, ends with its reader, and can still fail in plain words', async () => {
  const database = await open(await emptyLocation('sqlite'));
  const app = await buildApp(database, { logLevel: 'silent' });
  onTestFinished(() => app.close().then(database.close));
  const source = new PassThrough();
  const failing = new Readable({ read: () => failing.destroy(conflict('It cannot start')) });
  app.get('/pieces', (_request, reply) => reply.type('text/plain').send(source));
  app.get('/failing', (_request, reply) => reply.type('text/plain').send(failing));
  const url = await app.listen({ host: '127.0.0.1', port: 0 });

  source.write('first');
  const response = await begin(`${url}/pieces`, GZIP);
  expect(String(await once(response.pipe(createGunzip()), 'data'))).toBe('first');
  response.destroy();
  await new Promise((resolve) => source.on('close', resolve));
  const failure = await ask(`${url}/failing`, GZIP);
  expect([failure.status, failure.headers['content-encoding'], JSON.parse(failure.body).detail]).toEqual([
    409,
    undefined,
    'It cannot start',
  ]);
});
