import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { open } from '../../src/core/database.js';
import { MIGRATIONS, migrate } from '../../src/store/db/migrate.js';
import { openStore } from '../../src/store/db/open.js';
import { readSetting, writeSetting } from '../../src/store/db/settings.js';
import { insertRows } from '../../src/store/db/sql.js';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { onPostgres } from '../support/postgres.js';
import { concepts } from '../support/rdf.js';
import { importText, names, siteWith } from '../support/site.js';

describe.each(BACKENDS)('on %s', (backend) => {
  test('a later migration runs once and keeps the data, and then this release refuses the database', async () => {
    const site = await siteWith(backend, concepts('a'));
    const later = [...MIGRATIONS, () => ['alter table project add column extra integer']];
    await Promise.all([migrate(site.database, later), migrate(site.database, later)]);
    expect([await readSetting(site.database.reader, 'format'), await site.search('a')]).toEqual([
      String(later.length),
      ['a'],
    ]);
    await expect(open(site.location)).rejects.toThrow(/newer release .*Upgrade Termarium/);
  });

  test('a migration that fails leaves nothing behind', async () => {
    const { database } = await siteWith(backend);
    await expect(
      migrate(database, [...MIGRATIONS, () => ['create table half (id integer)', 'not sql']]),
    ).rejects.toThrow('syntax error');
    expect(await database.reader.dialect.tableNames(database.reader.db)).not.toContain('half');
    expect(await readSetting(database.reader, 'format')).toBe(String(MIGRATIONS.length));
  });

  test("another program's database is refused", async () => {
    const site = await siteWith(backend);
    await site.database.write(({ db }) => sql`drop table termarium`.execute(db));
    await expect(open(site.location)).rejects.toThrow("another program's tables");
  });

  test('sort keys from other locale data are made again on opening', async () => {
    const site = await siteWith(backend, concepts('b a c'));
    const index = async () => names((await site.get('/schemes/v/index')).items);
    await site.database.write(async (tx) => {
      await sql`update term set sort_key = 'x'`.execute(tx.db);
      await writeSetting(tx, 'collation', 'older');
    });
    expect(await index()).toEqual(['b', 'a', 'c']);
    await (await open(site.location)).close();
    expect(await index()).toEqual(['a', 'b', 'c']);
  });

  test("a bulk insert that fails takes the import's whole transaction with it", async () => {
    const store = await openStore(await emptyLocation(backend), { forImport: true });
    onTestFinished(store.close);
    const insert = (tx, name) => insertRows(tx, 'termarium', [{ name, value: '' }]);
    const clashing = store.write(async (tx) => {
      for (const name of ['before', 'format', 'after']) await insert(tx, name);
    });
    await expect(clashing).rejects.toThrow();
    await store.write((tx) => insert(tx, 'next'));
    expect(await store.reader.db.selectFrom('termarium').select('name').orderBy('name').execute()).toEqual([
      { name: 'format' },
      { name: 'next' },
    ]);
  });
});

test('a PostgreSQL database that is not in UTF-8 is refused', async () => {
  const location = await emptyLocation('postgres');
  await onPostgres(
    location,
    "create database latin encoding 'LATIN1' locale_provider libc locale 'C' template template0",
  );
  await expect(open(location.replace(/\w+$/, 'latin'))).rejects.toThrow('its encoding is LATIN1');
});

test('while PostgreSQL is away the server says so, and afterwards it recovers', async () => {
  const site = await siteWith('postgres', concepts('a'));
  site.app.log.level = 'silent';
  const [, server, name] = /(.*)\/(.*)/.exec(site.location);
  const allow = (flag) => onPostgres(`${server}/postgres`, `alter database ${name} allow_connections ${flag}`);
  const statuses = async () => [
    (await fetch(`${site.url}/health`)).status,
    (await site.send('GET', '/projects')).status,
  ];
  await allow(false);
  await onPostgres(
    `${server}/postgres`,
    `select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = '${name}'`,
  );
  expect(await statuses()).toEqual([503, 503]);
  await allow(true);
  expect(await statuses()).toEqual([200, 200]);
});

test.each(BACKENDS)('an IRI with half a surrogate pair is refused on %s, also as a value', async (backend) => {
  const site = await siteWith(backend);
  const json = JSON.stringify({ '@id': 'urn:x:a', 'urn:x:p': { '@id': 'urn:x:\ud800' } });
  await expect(importText(site.database, json, { name: 'v.jsonld' })).rejects.toThrow('half a surrogate pair');
});
