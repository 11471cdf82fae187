// Shares a PostgreSQL with others: its connections, and a database's tables.
import { randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { open } from '../../src/core/database.js';
import { Turns } from '../../src/store/db/postgres/turns.js';
import { run, TERMARIUM } from '../support/command.js';
import { emptyLocation, scratchFolder, siteLocation } from '../support/places.js';
import { onPostgres } from '../support/postgres.js';
import { concepts, PREFIXES } from '../support/rdf.js';
import { openSite, text } from '../support/site.js';

/** A site whose role may have five connections. */
async function limitedSite() {
  const own = await siteLocation('postgres');
  const role = `r${randomUUID().replaceAll('-', '')}`;
  await onPostgres(own, `create role ${role} login connection limit 5 in role test`);
  const site = await openSite(own.replace('test@', `${role}@`));
  onTestFinished(site.close);
  await site.load(concepts('a b c'));
  return site;
}

/** Searches, edits, an export and an upload, all at once. */
async function statusesOfRush(site) {
  const note = (index) => ({ op: 'add', uri: 'a', property: 'skos:note', values: [text(`note ${index}`)] });
  const answers = await Promise.all([
    site.send('GET', '/export', { query: { project: 'v' } }),
    site.send('POST', '/imports', { query: { name: 'w.ttl' }, body: `${PREFIXES} <urn:x:w> a skos:Concept .` }),
    ...Array.from({ length: 24 }, () => site.send('GET', '/search', { query: { text: 'a*' } })),
    ...Array.from({ length: 8 }, (_, index) => site.tryEdit(note(index))),
  ]);
  return [...new Set(answers.map(({ status }) => status))];
}

test("requests and jobs wait their turn within a PostgreSQL role's limit, also if others use some of it", async () => {
  const site = await limitedSite();
  const other = new pg.Client(site.location);
  await other.connect();
  onTestFinished(() => other.end());
  expect(await statusesOfRush(site)).toEqual([200]);
});

test('a server and its jobs keep to the PostgreSQL connections that were set', async () => {
  const location = await siteLocation('postgres');
  const site = await openSite(`${location}?application_name=counted`, { connections: 4 });
  onTestFinished(site.close);
  await site.load(concepts('a b c'));
  const watcher = new pg.Client(location);
  await watcher.connect();
  onTestFinished(() => watcher.end());
  let statuses: number[] | undefined;
  const rush = statusesOfRush(site).then((all) => {
    statuses = all;
  });
  const counts = [];
  while (!statuses) {
    const { rows } = await watcher.query(
      "select pg_sleep(0.005), count(*) from pg_stat_activity where application_name = 'counted'",
    );
    counts.push(Number(rows[0].count));
  }
  await rush;
  expect(statuses).toEqual([200]);
  expect(Math.max(...counts)).toBeLessThanOrEqual(4);
  await expect(open(location, { connections: 3 })).rejects.toThrow('4 at least');
});

test('jobs leave a connection to writes, writes leave one to reads, and a job is not passed over for good', async () => {
  const turns = new Turns(4);
  const now = (use) => turns.take(use, Date.now());
  expect([await now('job'), await now('job'), await now('writer'), await now('snapshot'), await now('reader')]).toEqual(
    [true, false, true, false, true],
  );
  turns.end('job');
  expect(await now('writer')).toBe(true);
  const job = turns.take('job');
  expect(await now('writer')).toBe(false);
  turns.end('writer');
  expect(await job).toBe(true);
});

test("other programs' tables in PostgreSQL count only if they clash, and a schema of our own avoids that", async () => {
  const location = await emptyLocation('postgres');
  await onPostgres(location, 'create table spatial_ref_sys (srid integer); create table comment (body text)');
  await expect(open(location)).rejects.toThrow("another program's tables (comment) under names that Termarium needs");
  const inSchema = `${location}?options=-csearch_path%3Dterms`;
  await expect(open(inSchema)).rejects.toThrow('names no schema that exists');
  await onPostgres(location, 'create schema terms; create table terms.spatial_ref_sys (srid integer)');
  const site = await openSite(inSchema);
  onTestFinished(site.close);
  await site.ok('POST', '/imports', { query: { name: 'v.ttl' }, body: PREFIXES + concepts('owl') });
  expect(await site.search('owl')).toEqual(['owl']);
});

test.each([
  [['project', 'add', 'x'], 'host=127.0.0.1 user=ann password=sesame'],
  [['project', 'list'], 'password = sesame dbname=terms'],
  [['project', 'add', 'x'], 'ann:sesame@127.0.0.1/terms'],
])('%j takes "%s" for no file, and does not repeat its password', async (command, location) => {
  const cwd = scratchFolder();
  const { code, stderr } = await run([...TERMARIUM, ...command, '--db', location], { cwd });
  expect([code, stderr, readdirSync(cwd)]).toEqual([1, expect.stringMatching(/^(?!.*sesame).*postgres:\/\/ URL/), []]);
});
