import { describe, expect, test, vi } from 'vitest';
import { jobCounts } from '../../src/core/jobs/queue.js';
import { MOST_RESOURCES_AT_ONCE } from '../../src/core/write/edit.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, parse } from '../support/rdf.js';
import { siteWith, uriOf } from '../support/site.js';

const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');
const running = (kind) => jobCounts().find((each) => each.kind === kind && each.state === 'running').count;

/** Fails unless the work runs as a job. */
async function asJob(work) {
  const [result] = await Promise.all([
    work,
    vi.waitUntil(() => running('writing') > 0, { timeout: 60_000, interval: 5 }),
  ]);
  return result;
}

test('a crowded body is refused before anything is made of it', async () => {
  const site = await siteWith('sqlite', concepts('a'));
  const objects = `[${'{},'.repeat(1_000_000)}{}]`;
  const answerTo = async (path, body, key, type = 'application/json') => {
    const answer = await apiClient(site.url, '', key).send('POST', path, { body, headers: { 'content-type': type } });
    return `${answer.status} ${answer.raw}`;
  };
  const FORM = 'application/x-www-form-urlencoded';
  for (const path of ['/v2/authentication', '/api/v1/session']) expect(await answerTo(path, objects)).toMatch(/^413/);
  for (const path of ['/api/v1/changes', '/admin/lists']) {
    expect(await answerTo(path, objects)).toMatch(/^401/);
    expect(await answerTo(path, objects, site.key)).toMatch(/^413.*400,000 values/);
  }
  expect(await answerTo('/reconcile', `queries=${objects}`, undefined, FORM)).toMatch(/^413.*50,000 commas/);
  expect(await answerTo('/reconcile', 'a=1&'.repeat(2000), undefined, FORM)).toMatch(/^413.*1,000 fields/);
});

test('a small body that is sent in chunks signs in', async () => {
  const site = await siteWith('sqlite');
  const password = 'a long password';
  await site.ok('POST', '/users', { body: { name: 'ann', password } });
  for (const [path, name] of [
    ['/api/v1/session', 'name'],
    ['/v2/authentication', 'username'],
  ]) {
    const body = new Blob([JSON.stringify({ [name]: 'ann', password })]).stream();
    const headers = { 'content-type': 'application/json' };
    expect((await fetch(site.url + path, { method: 'POST', headers, body, duplex: 'half' })).status).toBe(200);
  }
});

test('HEAD on an export starts no job', async () => {
  const site = await siteWith('sqlite', concepts('a'));
  for (const path of ['/api/v1/export', '/rest/v1/v/data?format=text/turtle']) {
    const { status, headers } = await fetch(site.url + path, { method: 'HEAD' });
    expect([status, headers.get('content-type'), running('reading')]).toEqual([200, 'text/turtle; charset=utf-8', 0]);
  }
});

test.each([
  ['a.json', () => `[${'{},'.repeat(17_000_000)}{}]`, '32 million values'],
  ['a.ttl', () => `<a:a> <a:b> <a:c> .\n<a:a> <a:b> """${'a\n'.repeat(70 << 20)}`, /line 2.*over 128 MiB/],
  [
    'a.rdf',
    () => `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n<!--${'a'.repeat(140 << 20)}`,
    /over 128 MiB/,
  ],
])('the upload %s is refused at the limit that it passes', async (name, content, message) => {
  const site = await siteWith('sqlite');
  const headers = { 'content-type': 'application/octet-stream' };
  const { body } = await site.send('POST', '/imports', { query: { name }, body: content(), headers });
  expect(body.detail).toMatch(message);
});

describe.each(BACKENDS)('on %s', (backend) => {
  test('the closures of a deep hierarchy are streamed, and whole in every format', async () => {
    const DEPTH = 220;
    const chain = lines(DEPTH - 1, (n) => `:c${n + 1} a skos:Concept; skos:broader :c${n} .`);
    const site = await siteWith(backend, `:c0 a skos:Concept .\n${chain}`);
    const answerIn = async (format) => {
      const query = { limit: 1000, props: 'broaderTransitive,narrowerTransitive', format };
      const answer = await apiClient(site.url, '/openskos').send('GET', '/concepts', { query });
      expect(answer.headers.get('transfer-encoding')).toBe('chunked');
      return answer;
    };
    const pairs = (DEPTH * (DEPTH - 1)) / 2;
    const members = (await answerIn('jsonld')).body['hydra:member'];
    const quads = await parse((await answerIn('turtle')).raw);
    for (const name of ['broaderTransitive', 'narrowerTransitive']) {
      expect(members.flatMap((member) => member[`skos:${name}`] ?? [])).toHaveLength(pairs);
      expect(quads.filter(({ predicate }) => predicate.value === SKOS + name)).toHaveLength(pairs);
    }
    expect((await answerIn('html')).raw.split('<dd>').length).toBeGreaterThan(2 * pairs);
  });

  test('a large merge, a large deletion and their undoing run as jobs, and lose nothing', async () => {
    const size = MOST_RESOURCES_AT_ONCE + 1;
    const children = lines(size, (n) => `:c${n} a skos:Concept; skos:broader :top .`);
    const site = await siteWith(backend, `${concepts('top other')}\n${children}`);
    const childrenOf = async (name) => (await site.read(name)).links['skos:narrower']?.total ?? 0;
    const merge = await asJob(site.edit({ op: 'merge', uri: 'top', into: 'other' }));
    expect(await childrenOf('other')).toBe(size);
    await asJob(site.undo(merge));
    expect([await childrenOf('top'), await childrenOf('other')]).toEqual([size, 0]);

    const deletion = { op: 'delete', uri: 'top', subtree: true };
    const refused = await asJob(site.tryEdit(deletion, { op: 'move', uri: 'other', to: 'nowhere' }));
    expect([refused.body.detail, await childrenOf('top')]).toEqual([expect.stringContaining('nowhere'), size]);
    const deleted = await asJob(site.edit(deletion));
    expect(await site.top()).toEqual(['other']);
    await asJob(site.undo(deleted));
    expect(await childrenOf('top')).toBe(size);
  });

  test('a concept with thousands of labels is reconciled by any of them', async () => {
    const site = await siteWith(
      backend,
      `${concepts('a')}\n${lines(5000, (n) => `:a skos:altLabel "synonym ${n}"@en .`)}`,
    );
    const queries = JSON.stringify({ exact: { query: 'synonym 4321' }, near: { query: 'synonm 4321' } });
    expect(await apiClient(site.url, '/reconcile').get('/v', { queries })).toMatchObject({
      exact: { result: [{ id: uriOf('a'), match: true }] },
      near: { result: [{ id: uriOf('a'), match: false }] },
    });
  });
});
