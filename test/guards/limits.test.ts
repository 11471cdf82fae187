import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run, serve, TERMARIUM } from '../support/command.js';
import { apiClient } from '../support/http.js';
import { BACKENDS, emptyLocation, scratchFolder } from '../support/places.js';
import { onPostgres } from '../support/postgres.js';
import { concepts, PREFIXES, V } from '../support/rdf.js';
import { openSite, siteWith } from '../support/site.js';

test('wrong passwords are limited on every way in, and other addresses and keys go on working', async () => {
  const site = await openSite(await emptyLocation('sqlite'), { trustProxy: '127.0.0.1' });
  onTestFinished(site.close);
  const password = 'a long password';
  await site.ok('POST', '/users', { body: { name: 'ann', password } });
  const from = (address) => ({ 'x-forwarded-for': address });
  const signIn = (body, address = '192.0.2.1') =>
    site.anonymous.send('POST', '/session', { body, headers: from(address) });
  const burst = await Promise.all(
    Array.from({ length: 30 }, (_, guess) => signIn({ name: 'ann', password: `guess ${guess}` })),
  );
  // Two are checked at a time, so one may be under way when the tenth fails.
  expect([10, 11]).toContain(burst.filter(({ status }) => status === 401).length);
  const refused = await signIn({ name: 'ann', password });
  expect([refused.status, refused.body.code, Number(refused.headers.get('retry-after')) > 600]).toEqual([
    429,
    'too-many',
    true,
  ]);
  const other = (method, path, headers, body) =>
    apiClient(site.url, '').send(method, path, { body, headers: { ...from('192.0.2.1'), ...headers } });
  const form = { 'content-type': 'application/x-www-form-urlencoded', 'sec-fetch-site': 'same-origin' };
  expect([
    (await other('POST', '/v2/authentication', {}, { username: 'ann', password })).status,
    (await other('GET', '/admin/lists', { authorization: `Basic ${btoa(`ann:${password}`)}` })).status,
    (await other('POST', '/sign-in', form, String(new URLSearchParams({ name: 'ann', password })))).status,
    (await signIn({ name: 'ann', password }, '192.0.2.2')).status < 300,
    (await site.send('GET', '/session', { headers: from('192.0.2.1') })).status,
  ]).toEqual([429, 429, 429, true, 200]);
});

const jobsOn = async (site) => {
  const metrics = await apiClient(site.url, '', site.key).get('/metrics');
  return Number(/termarium_jobs\{kind="reading",state="running"\} (\d+)/.exec(metrics)[1]);
};

test('metrics need a key, and count requests by route', async () => {
  const site = await siteWith('sqlite', concepts('a'));
  await site.get('/projects/v');
  const metrics = await apiClient(site.url, '', (await site.as('guest')).key).get('/metrics');
  expect(metrics).toContain(
    'termarium_request_seconds_count{method="GET",route="/api/v1/projects/:code",status="200"} 1',
  );
  expect(metrics).toMatch(/termarium_database_up 1\n/);
  expect(metrics).toMatch(/process_resident_memory_bytes \d/);
  expect((await fetch(`${site.url}/metrics`)).status).toBe(401);
});

function open({ url }, request) {
  const socket = connect(new URL(url).port, '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => socket.destroy());
  socket.write(request);
  return socket;
}

test.each(BACKENDS)('a client that stalls or vanishes gives back its job and connection (%s)', async (backend) => {
  const long = 'x'.repeat(40_000);
  const site = await siteWith(
    backend,
    Array.from({ length: 600 }, (_, n) => `:c${n} a skos:Concept; :text "${long}" .`).join('\n'),
  );
  const expectJobs = (count) => vi.waitFor(async () => expect(await jobsOn(site)).toBe(count), { timeout: 60_000 });
  const EXPORT = 'GET /api/v1/export HTTP/1.1\r\nhost: x\r\n\r\n';
  const vanishing = open(site, EXPORT);
  await expectJobs(1);
  vanishing.destroy();
  await expectJobs(0);

  site.app.server.timeout = 1000;
  open(site, EXPORT);
  await expectJobs(1);
  await expectJobs(0);
  const upload = `POST /api/v1/imports?name=a.ttl HTTP/1.1\r\nhost: x\r\nauthorization: Bearer ${site.key}\r\ncontent-length: 99\r\n\r\n:a`;
  await once(open(site, upload).resume(), 'close');
  const transactions =
    "select query from pg_stat_activity where datname = current_database() and state = 'idle in transaction'";
  if (backend === 'postgres') expect((await onPostgres(site.location, transactions)).rows).toEqual([]);
});

test('a client that is still sending too large a body gets the refusal, and one that goes on is cut off', async () => {
  const site = await siteWith('sqlite');
  const sendWhole = (size) => {
    const head = `POST /api/v1/session HTTP/1.1\r\nhost: x\r\ncontent-type: application/json\r\ncontent-length: ${size}\r\n\r\n`;
    const socket = open(site, head).pause();
    return new Promise((resolve) => socket.write(Buffer.alloc(size), (error) => resolve({ socket, error })));
  };
  const { socket, error } = await sendWhole(40 << 20);
  expect(error).toBeFalsy();
  const [answer] = await once(socket.resume(), 'data');
  expect(String(answer)).toMatch(/^HTTP\/1.1 413/);
  expect(['EPIPE', 'ECONNRESET']).toContain((await sendWhole(160 << 20)).error?.code);
});

test('a client that waits for us is not taken for stalled', async () => {
  const site = await siteWith('sqlite', concepts('c1'));
  site.app.server.timeout = 1000;
  const held = site.database.write(() => new Promise((resolve) => setTimeout(resolve, 2500)));
  const waiting = open(
    site,
    `DELETE /api/v1/resource?uri=${V}c1 HTTP/1.1\r\nhost: x\r\nauthorization: Bearer ${site.key}\r\n\r\n`,
  );
  const [[answer]] = await Promise.all([once(waiting, 'data'), held]);
  expect(String(answer)).toMatch(/^HTTP\/1.1 20/);
});

test.each(BACKENDS)('a server with 128 MB of heap refuses what is past a limit, and goes on (%s)', async (backend) => {
  const env = { TERMARIUM_DB: await emptyLocation(backend), TMPDIR: scratchFolder() };
  const key = (await run([...TERMARIUM, 'key', 'create'], { env })).stdout.trim();
  const { url } = await serve([TERMARIUM[0], '--max-old-space-size=128', TERMARIUM[1], 'serve', '--example'], { env });
  const { send } = apiClient(url, '', key);
  const as = (type, body) => ({ body, headers: { 'content-type': type } });
  const nested = (start, end, depth = 200_000) => start.repeat(depth) + end.repeat(depth);
  const entities = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join('');
  const laughs = `<!DOCTYPE r [<!ENTITY e0 "ha">${entities}]><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Description r:about="urn:x:a" r:value="&e12;"/></r:RDF>`;
  const upload = (name, body) => ['POST', `/api/v1/imports?name=${name}`, as('application/octet-stream', body)];
  const cases = {
    'a large body': ['POST', '/api/v1/changes', as('application/json', `"${'x'.repeat(5 << 20)}"`)],
    'deep JSON': ['POST', '/admin/lists', as('application/json', nested('[', ']'))],
    'deep JSON-LD': ['POST', '/openskos/concepts', as('application/ld+json', nested('[', ']'))],
    'deep Turtle': [
      'POST',
      '/openskos/concepts',
      as('text/turtle', `${PREFIXES} :a :b ${nested('(', ')', 1_000_000)} .`),
    ],
    'a long list': ['POST', '/openskos/concepts', as('text/turtle', `${PREFIXES} :a :b (${'1 '.repeat(1_500_000)}) .`)],
    'deep queries': ['POST', '/reconcile', as('application/x-www-form-urlencoded', `queries=${nested('[', ']')}`)],
    'XML entities in a body': ['POST', '/openskos/concepts', as('application/rdf+xml', laughs)],
    'XML entities in a file': upload('a.rdf', laughs),
    'a deep file': upload('a.jsonld', nested('[', ']')),
    'a file that inflates': upload('a.ttl.gz', Buffer.concat(Array(3000).fill(gzipSync(Buffer.alloc(1 << 20, 'a'))))),
    'a file that outgrows the heap': upload('a.jsonld', `{"urn:x:p": "${'a'.repeat(100 << 20)}"}`),
    'a deep search': ['GET', `/openskos/concepts?text=${nested('(', ')', 400)}`],
    'a long search': ['GET', `/api/v1/search?text=${'a*+OR+'.repeat(100)}a`],
  };
  for (const [name, request] of Object.entries(cases))
    expect([400, 413], name).toContain((await send(...request)).status);
  expect((await send('GET', '/api/v1/search?text=violin')).body.items.length).toBeGreaterThan(0);
  expect(readdirSync(env.TMPDIR)).toEqual([]);
});
