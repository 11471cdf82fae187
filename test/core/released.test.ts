import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { EXAMPLE_FILE } from '../../src/core/installation.js';
import { MIGRATIONS } from '../../src/store/db/migrate.js';
import { ROOT, run, TERMARIUM } from '../support/command.js';
import { asPostgres } from '../support/first-format.js';
import { apiClient, changesOf } from '../support/http.js';
import { emptyLocation, scratchFile } from '../support/places.js';
import { canonical, parse } from '../support/rdf.js';
import { importText, openSite } from '../support/site.js';

const FIXTURES = join(ROOT, 'test', 'fixtures');
const FORMATS = readdirSync(FIXTURES).flatMap((name) => /^format-(\d+)\.db/.exec(name)?.[1] ?? []);
const unpacked = (name) => gunzipSync(readFileSync(join(FIXTURES, `${name}.gz`)));

const WAYS = {
  'as a SQLite file': (file) => file,
  'on PostgreSQL': asPostgres,
  async 'as a backup restored to PostgreSQL'(file) {
    const location = await emptyLocation('postgres');
    expect((await run([...TERMARIUM, '--db', location, 'restore', file])).stderr).toBe('');
    return location;
  },
};

test('every storage format has a fixture', () => {
  expect(FORMATS).toHaveLength(MIGRATIONS.length);
});

describe.each(FORMATS)('a database of format %s', (format) => {
  test.each(Object.keys(WAYS))('opens whole %s', async (way) => {
    const { answers, graph, last } = JSON.parse(unpacked(`format-${format}.json`));
    const location = await WAYS[way](scratchFile('old.db', unpacked(`format-${format}.db`)), Number(format));
    const site = await openSite(location, { baseUrl: 'https://terms.example.org' });
    onTestFinished(site.close);
    const body = { name: 'curator', password: 'the password of the fixture' };
    const client = apiClient(site.url, '', (await site.anonymous.ok('POST', '/session', { body })).token);
    // A later release may add members to an answer.
    for (const [path, answer] of Object.entries(answers)) expect(await client.get(path), path).toMatchObject(answer);
    expect(await site.graph({ project: 'instruments', bookkeeping: true })).toEqual(
      await canonical(await parse(graph)),
    );
    await site.undo(last);
    await site.edit({ op: 'restore', uri: 'https://example.org/instruments/theorbo' });
    expect([await site.search('ud'), await site.search('theorbo')]).toEqual([
      [],
      ['https://example.org/instruments/theorbo'],
    ]);
  });
});

test.each(Object.keys(WAYS))('the editions, tombstones and imports of format 1 can be undone %s', async (way) => {
  const site = await openSite(await WAYS[way](scratchFile('old.db', unpacked('format-1.db')), 1));
  onTestFinished(site.close);
  const graphs = () => Promise.all(['instruments', 'drafts'].map((project) => site.graph({ project })));
  const before = await graphs();
  const [instruments] = (await changesOf(site, 'instruments')).map(({ id }) => id);
  const later = [...(await changesOf(site, 'instruments')).slice(1), ...(await changesOf(site, 'drafts'))];
  const { localWork } = await importText(site.database, readFileSync(EXAMPLE_FILE), {
    project: 'instruments',
    replace: true,
    dryRun: true,
  });
  expect(localWork.items.map(({ label }) => label)).toEqual(expect.arrayContaining(['oud']));

  const undos = [];
  for (const { id } of later.reverse()) undos.push((await site.undo(id)).id);
  expect(await graphs()).toEqual([await canonical(await parse(readFileSync(EXAMPLE_FILE, 'utf8'))), []]);
  // Its first import brought a concept whose use is registered.
  expect((await site.send('POST', `/changes/${instruments}/undo`)).body.detail).toMatch(/in use by https:..catalogue/);
  for (const id of undos.reverse()) await site.undo(id);
  expect(await graphs()).toEqual(before);
});
