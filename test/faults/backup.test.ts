import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { countFailure } from '../../src/store/records/wrong-passwords.js';
import { worldOf } from '../guards/world.js';
import { run, TERMARIUM } from '../support/command.js';
import { apiClient } from '../support/http.js';
import { emptyLocation, scratchFile, scratchFolder } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { openSite, siteWith, text } from '../support/site.js';

const termarium = (location, ...args) => run([...TERMARIUM, '--db', location, ...args]);

async function copyOf(site, backend) {
  const [file, location] = [join(scratchFolder(), 'backup.db'), await emptyLocation(backend)];
  expect(await termarium(site.location, 'backup', file)).toMatchObject({ code: 0, stderr: '' });
  const bytes = readFileSync(file);
  expect(await termarium(location, 'restore', file)).toMatchObject({ code: 0, stderr: '' });
  expect([readFileSync(file).equals(bytes), statSync(file).mode & 0o077]).toEqual([true, 0]);
  return location;
}

async function serving(location) {
  const site = await openSite(location);
  onTestFinished(site.close);
  return site;
}

/** Every table that the database has, so that a new one cannot be forgotten. */
async function contentOf({ database: { reader } }) {
  const content = {};
  for (const table of await reader.dialect.tableNames(reader.db))
    if (!/^sqlite_|_tokens/.test(table))
      content[table] = (await sql`select * from ${sql.id(table)}`.execute(reader.db)).rows
        .map((row) => JSON.stringify(row))
        .sort();
  return content;
}

test('everything survives the way from SQLite to PostgreSQL and back', async () => {
  const { site, keys } = await worldOf('sqlite', true);
  const row = {
    linearizationId: 'MMS',
    isIncludedInLinearization: 'TRUE',
    isGrouping: 'FALSE',
    isAuxiliaryAxisChild: 'FALSE',
  };
  const linearizations = [{ ...row, linearizationPathParent: `${V}top`, codingNote: null }];
  await site.ok('PATCH', '/resource/icd', { query: { uri: `${V}mid` }, body: { linearizations } });
  const edition = '<urn:x:open> a skos:Concept; skos:prefLabel "an open two"@en; skos:exactMatch :top .';
  await site.ok('POST', '/changes', {
    body: {
      project: 'v',
      operations: [{ op: 'add', uri: 'urn:x:open', property: 'skos:note', values: [text('ours')] }],
    },
  });
  await site.load(edition, { replace: true, keepLocal: true });
  // Only servers on PostgreSQL write these counts.
  await site.database.write((tx) => countFailure(tx, ['someone'], Date.now() + 60_000));
  const revoked = await site.ok('POST', '/users/victim/keys');
  await site.ok('DELETE', `/users/victim/keys/${revoked.id}`);
  const answersOf = async ({ url }) => {
    const answers = [];
    for (const path of [
      `/api/v1/resource?uri=${V}mid`,
      `/api/v1/resource/history?uri=${V}mid`,
      `/api/v1/resource/threads?uri=${V}mid`,
      `/icat/projects/hush?entityIRI=${V}mid`,
      '/api/v1/search?text=classif*',
      '/api/v1/autocomplete?text=iddl',
      '/api/v1/export?project=hush&bookkeeping=true',
    ]) {
      const { status, headers, raw } = await apiClient(url, '', keys.user).send('GET', path);
      answers.push([path, status === 200 && raw.includes('classified'), headers.get('etag'), raw]);
    }
    return answers;
  };
  const [answers, { credential, ...content }] = [await answersOf(site), await contentOf(site)];
  expect([
    answers.filter(([, isFull]) => !isFull),
    Object.entries(content).filter(([, rows]) => rows.length === 0),
  ]).toEqual([[], []]);

  const onPostgres = await serving(await copyOf(site, 'postgres'));
  for (const copy of [onPostgres, await serving(await copyOf(onPostgres, 'sqlite'))]) {
    expect(await answersOf(copy)).toEqual(answers);
    expect(await contentOf(copy)).toEqual({ ...content, credential: expect.arrayContaining(credential) });
    // Opening the site made a key, which must not have taken the id of the revoked one.
    expect((await copy.get('/users/admin/keys')).items.map(({ id }) => id)).not.toContain(revoked.id);
    await copy.edit({
      op: 'create',
      uri: 'new',
      parent: 'mid',
      properties: { 'skos:prefLabel': [text('brandnew', 'en')] },
    });
    await copy.edit({ op: 'set', uri: 'leaf', property: 'skos:prefLabel', values: [text('renamed', 'en')] });
    expect([await copy.search('*andne*'), await copy.search('leaf')]).toEqual([['new'], []]);
  }
});

test.each(['sqlite', 'postgres'])('a backup of %s that is made under writes holds one state', async (backend) => {
  const site = await siteWith(backend, concepts(Array.from({ length: 5000 }, (_, n) => `c${n}`).join(' ')));
  let isDone = false;
  const copying = copyOf(site, 'sqlite').finally(() => {
    isDone = true;
  });
  const note = (uri, count) => ({ op: 'set', uri, property: 'skos:note', values: [text(`count${count}`)] });
  for (let count = 1; !isDone; count++) await site.edit(note('c0', count), note('c4999', count));
  const copy = await serving(await copying);
  const { revision, properties } = await copy.read('c0');
  expect([(await copy.read('c4999')).revision, properties['skos:note']]).toEqual([
    revision,
    [text(`count${revision - 1}`)],
  ]);
  expect(await copy.search(`count${revision - 1}`, { fields: 'note' })).toEqual(['c0', 'c4999']);
});

test('a restore overwrites nothing, and a backup never replaces a database in use', async () => {
  const [site, file] = [await siteWith('sqlite', concepts('a')), join(scratchFolder(), 'backup.db')];
  await termarium(site.location, 'backup', file);
  const empty = await emptyLocation('sqlite');
  const cut = readFileSync(file).subarray(0, 100_000);
  for (const [location, command, path, message] of [
    [site.location, 'restore', file, 'has projects or users'],
    [site.location, 'backup', site.location, 'is a database in use'],
    [site.location, 'backup', scratchFolder(), 'is not a file'],
    [empty, 'restore', scratchFile('a.ttl', '<a> <b> <c> .'), 'is not a backup'],
    [empty, 'restore', 'none.db', 'Cannot read none.db'],
    [empty, 'restore', scratchFile('cut.db', cut), 'Cannot open the backup'],
  ])
    expect(await termarium(location, command, path)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
  expect([await site.search('a'), (await termarium(empty, 'restore', file)).code]).toEqual([['a'], 0]);
});
