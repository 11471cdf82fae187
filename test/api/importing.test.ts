import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/places.js';
import { concepts, graphOf, PREFIXES } from '../support/rdf.js';
import { exportText, importText, siteWith, text, uriOf } from '../support/site.js';

const warningsOf = ({ warnings }) => Object.fromEntries(warnings.map(({ code, count }) => [code, count]));

describe.each(BACKENDS)('on %s', (backend) => {
  test('an upload is imported off the serving thread, and its report is kept', async () => {
    const site = await siteWith(backend);
    const body = gzipSync(
      `${PREFIXES} :s a skos:ConceptScheme; dct:title "Tiere"@de . :a a skos:Concept; skos:prefLabel "Eule"@de .`,
    );
    const query = { name: 'My Animals.ttl.gz', schemeId: 'ANIMALS' };
    expect(await site.ok('POST', '/imports', { query: { ...query, dryRun: true }, body })).toMatchObject({
      dryRun: true,
      added: 2,
    });
    expect((await site.get('/projects')).items).toEqual([]);
    const report = await site.ok('POST', '/imports', { query, body, headers: { 'content-type': 'application/json' } });
    expect(report).toMatchObject({
      project: 'my-animals',
      format: 'turtle',
      triples: 4,
      concepts: 1,
      collections: 0,
      schemes: 1,
      warnings: [],
    });
    expect(await site.get('/projects/my-animals')).toMatchObject({
      title: 'Tiere',
      defaultLanguage: 'de',
      languages: ['de'],
      shortcode: '0001',
    });
    expect([await site.top('ANIMALS'), (await site.get('/imports', { project: 'my-animals' })).items]).toMatchObject([
      ['a'],
      [{ author: 'admin', report }],
    ]);
  });

  test('a broken or empty upload, or one that fails late, changes nothing', async () => {
    const site = await siteWith(backend, concepts('a'));
    const upload = async (body, query) =>
      (await site.send('POST', '/imports', { query: { project: 'w', ...query }, body })).body;
    expect(await upload(`${PREFIXES}${concepts('b')}oops`)).toMatchObject({ status: 400, line: 11 });
    expect((await upload('')).detail).toContain('the file is empty');
    expect((await upload(PREFIXES)).detail).toContain('no RDF statements');
    expect(await upload(PREFIXES + concepts('b'), { schemeId: 'v' })).toMatchObject({
      status: 409,
      detail: expect.stringContaining('"v" is taken'),
    });
    expect([(await site.get('/projects')).items.length, await site.search('b'), await site.graph()]).toEqual([
      1,
      [],
      await graphOf(concepts('a')),
    ]);
  });

  test('the same file again changes nothing, also after an edit; nor does the same graph in another format', async () => {
    const turtle = `${concepts('a b')} :a skos:broader :b; dct:source [ rdfs:label "book" ], [ rdfs:label "book" ] . [ :about :a ] . :g skos:memberList (:a :b) .`;
    const site = await siteWith(backend, turtle);
    await site.edit({ op: 'set', uri: 'a', property: 'skos:prefLabel', values: [text('renamed', 'en')] });
    const state = async () => [
      await site.graph(),
      await site.read('a'),
      await site.get('/changes', { project: 'v' }),
      await site.get('/projects/v'),
      await site.get('/schemes'),
    ];
    const before = await state();
    expect(await site.load(turtle)).toMatchObject({ added: 0, updated: 0, concepts: 2 });
    expect(
      await importText(site.database, await exportText(site.database, { format: 'rdfxml' }), { name: 'v.rdf' }),
    ).toMatchObject({ added: 0, updated: 0 });
    expect(await state()).toEqual(before);
  });

  test('a second file adds to the first, and only what it changes gets a revision and history', async () => {
    const first = `${concepts('a b same')} :s a skos:ConceptScheme . :b skos:broader :a, :later; xl:altLabel :l .`;
    const second = `${concepts('c later same')} :a skos:prefLabel "A"@de; skos:narrower :b, :c . :l a xl:Label; xl:literalForm "alias"@en .`;
    const site = await siteWith(backend, first);
    const { uuid } = await site.read('a');
    await site.load(second, { name: 'more.ttl', project: 'v' });
    expect(await site.graph()).toEqual(await graphOf(first + second));
    expect([await site.read('a', { lang: 'de' }), await site.read('same')]).toMatchObject([
      { uuid, revision: 2, label: { value: 'A' } },
      { revision: 1 },
    ]);
    expect([
      await site.children('a', { order: 'position' }),
      await site.children('later'),
      await site.search('alias'),
    ]).toEqual([['b', 'c'], ['b'], ['b']]);
    expect((await site.get('/resource/history', { uri: uriOf('a') })).items).toMatchObject([
      { kind: 'import', entries: [{ added: { 'skos:prefLabel': [text('A', 'de')] } }] },
    ]);
  });

  test('a file that describes a deleted concept brings it back', async () => {
    const site = await siteWith(backend, concepts('a b'));
    await site.edit({ op: 'delete', uri: 'a' });
    expect(warningsOf(await site.load(concepts('a')))).toEqual({ restored: 1 });
    expect([await site.top(), await site.graph()]).toEqual([['a', 'b'], await graphOf(concepts('a b'))]);
  });

  test('untidy data is kept and reported', async () => {
    const site = await siteWith(
      backend,
      `${concepts('a b')} :a skos:prefLabel "second"@en; skos:broader :nowhere . :b skos:inScheme :named; skos:broader :b .
      :bare a skos:Concept . :untyped skos:prefLabel "u" . <relative> :p 1 .`,
    );
    expect(warningsOf(site.report)).toEqual({
      'doubled-label': 1,
      'missing-label': 1,
      'dangling-link': 1,
      'undescribed-scheme': 1,
      untyped: 1,
      'relative-iri': 1,
      cycle: 1,
    });
    expect(await site.top()).toEqual(['a', 'b', 'bare']);
  });

  test('concepts that none of several schemes claims get one of their own', async () => {
    const site = await siteWith(
      backend,
      `${concepts('a b c')} :s a skos:ConceptScheme . :t a skos:ConceptScheme . :a skos:inScheme :s . :c skos:broader :b .`,
    );
    expect(warningsOf(site.report)).toEqual({ 'made-scheme': 1 });
    expect([
      await site.top('s'),
      await site.top('t'),
      await site.top('v'),
      await site.children('b', { scheme: 'v' }),
    ]).toEqual([['a'], [], ['b'], ['c']]);
  });

  test('uuids, stamps and identifiers come from the data where it has them', async () => {
    const uuid = '6192cbfd-4d7d-29dc-495f-2b678a73f05b';
    const turtle = `${concepts('seven other')} <http://example.org/v/7> a skos:Concept . :other dct:identifier "7" .
      :seven dct:identifier "7"; openskos:uuid "${uuid}\\n "; dct:dateSubmitted "2007-11-24T01:08:44+01:00"; dct:creator :someone .`;
    const site = await siteWith(backend, turtle);
    expect(await site.get('/resource', { uuid })).toMatchObject({
      uri: uriOf('seven'),
      stamps: { created: { at: '2007-11-24T00:08:44.000Z', by: uriOf('someone') } },
    });
    const ids = await Promise.all(
      ['seven', 'other', '7'].map(async (name) => (await site.read(name)).schemes[0].localId),
    );
    expect(ids).toEqual(['7', 'other', uriOf('7')]);
    await site.load(turtle, { project: 'copy' });
    expect((await site.read('seven', { project: 'copy' })).uuid).not.toBe(uuid);
  });

  test('a hierarchy thousands deep imports, and its paths end', async () => {
    const site = await siteWith(
      backend,
      concepts('c0') +
        Array.from({ length: 5000 }, (_, n) => `:c${n + 1} a skos:Concept; skos:broader :c${n} .`).join('\n'),
    );
    expect((await site.get('/resource/paths', { uri: uriOf('c5000') })).paths[0]).toHaveLength(5001);
    expect((await site.tryEdit({ op: 'move', uri: 'c0', to: 'c5000' })).body.faults[0].rule).toBe('cycle');
  });

  test('paths that multiply are cut off', async () => {
    const levels = Array.from(
      { length: 40 },
      (_, n) =>
        `${concepts(`l${n + 1} r${n + 1}`)} :l${n + 1} skos:broader :l${n}, :r${n} . :r${n + 1} skos:broader :l${n}, :r${n} .`,
    );
    const site = await siteWith(backend, concepts('l0 r0') + levels.join('\n'));
    expect(await site.get('/resource/paths', { uri: uriOf('l40') })).toMatchObject({
      truncated: true,
      paths: { length: 100 },
    });
  });

  test('an export that its client abandons frees its turn', async () => {
    const site = await siteWith(
      backend,
      Array.from({ length: 4000 }, (_, n) => `:c${n} a skos:Concept; skos:note "${'x'.repeat(2000)}" .`).join('\n'),
    );
    for (let client = 0; client < 5; client++) await (await fetch(`${site.url}/api/v1/export`)).body.cancel();
    const { headers, raw } = await site.send('GET', '/export', { query: { format: 'ntriples' } });
    expect([headers.get('content-disposition'), raw.split('\n').length]).toEqual(['attachment; filename="v.nt"', 8001]);
  });
});
