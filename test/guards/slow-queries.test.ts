import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { explain } from '../../src/core/database.js';
import { rowsOf } from '../../src/store/db/sql.js';
import { run, TERMARIUM } from '../support/command.js';
import { describeWithCorpus, importCorpus } from '../support/corpus.js';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { onPostgres } from '../support/postgres.js';
import { siteWith } from '../support/site.js';

const COUNT = 200;
const CHAIN = Array.from(
  { length: COUNT },
  (_, n) => `:c${n} a skos:Concept; skos:prefLabel "word${n}"@en; skos:broader :c${n + 1} .`,
).join('\n');

/** Reads every combination of so many of the table's rows. */
function combinations({ database }, table, ways) {
  const from = Array.from({ length: ways }, (_, n) => `${table} t${n}`).join(' cross join ');
  return rowsOf(database.reader, sql`select count(*) as total from ${sql.raw(from)}`).catch((error) =>
    explain(database, error),
  );
}

describe.each(BACKENDS)('on %s', (backend) => {
  test('endless queries are stopped with an error that names the limit, and the server goes on', async () => {
    const site = await siteWith(backend, CHAIN, { queryTimeout: 2 });
    const tables = ['resource', 'term', 'word', 'link', 'membership'];
    const endless = Promise.all(tables.map((table) => combinations(site, table, 6)));
    expect(await Promise.race([endless, site.search('word7')])).toEqual(['c7']);
    for (const error of await endless)
      expect(error).toMatchObject({ code: 'unavailable', message: expect.stringContaining('2 seconds at most') });
    expect(await site.search('w* AND word8')).toEqual(['c8']);
  });

  test('a slow query gets its whole answer, from the latest state', async () => {
    const site = await siteWith(backend, CHAIN, { queryTimeout: 600 });
    expect(await combinations(site, 'link', 3)).toEqual([{ total: COUNT ** 3 }]);
    await site.edit({ op: 'delete', uri: 'c0' });
    expect(await combinations(site, 'link', 3)).toEqual([{ total: (COUNT - 1) ** 3 }]);
  });

  test('wildcards between characters do not make a long text take for ever', async () => {
    const note = `二${'一'.repeat(20_000)}三`;
    const site = await siteWith(backend, `:a a skos:Concept; skos:prefLabel "a"@ja; skos:note "${note}"@ja .`);
    expect(await site.search('一*一*一*一*二', { fields: 'notes' })).toEqual([]);
    expect(await site.search('二*一*一*一*三', { fields: 'notes' })).toEqual(['a']);
  });
});

test('a timeout that is no number is refused', async () => {
  const env = { TERMARIUM_DB: await emptyLocation('sqlite') };
  const { stderr } = await run([...TERMARIUM, 'serve', '--port', '0', '--query-timeout', 'soon'], { env });
  expect(stderr).toContain('The query timeout is a number of seconds');
});

describeWithCorpus('PostgreSQL after a vacuum, which changes its plans', () => {
  test('searches that read all labels of Iconclass are answered, not stopped', async () => {
    const site = await siteWith('postgres', undefined, { queryTimeout: 30 });
    await importCorpus(site, 'vocabularies/iconclass.ttl.gz');
    await onPostgres(site.location, 'vacuum analyze');
    expect(await site.search('*ing')).toHaveLength(20);
    const page = await (await fetch(`${site.url}/openskos/autocomplete?text=ou&limit=5`)).json();
    expect(page['hydra:member']).toHaveLength(5);
  }, 300_000);
});
