// An edition or an old sheet meets work that was done in the project: it names that, and can keep it.
import { describe, expect, test } from 'vitest';
import { run, TERMARIUM } from '../support/command.js';
import { BACKENDS, scratchFile } from '../support/places.js';
import { concepts, graphOf, PREFIXES, V } from '../support/rdf.js';
import { exportText, importText, link, siteWith, text } from '../support/site.js';
import { codesOf, importSheet, replace, SCHEME, treesOf } from './support.js';

const FIRST = `${SCHEME} ${concepts('a b c d')} :c skos:broader :a . :d skos:altLabel "typo"@en .`;
const SECOND = `${FIRST} ${concepts('fresh')} :a skos:note "new" .`;
const GERMAN = { op: 'add', uri: 'a', property: 'skos:prefLabel', values: [text('A', 'de')] };
const KEEP = { keepLocal: true };

const named = ({ items }) =>
  items.map(({ uri, action, reason, authors }) => `${uri.replace(V, '')} ${action ?? reason} ${authors}`).sort();
const settle = (site, { operations }) => site.ok('POST', '/changes', { body: { project: 'v', operations } });

describe.each(BACKENDS)('on %s', (backend) => {
  async function workedOn() {
    const site = await siteWith(backend, FIRST);
    const ann = await site.as('administrator', { name: 'ann' });
    await ann.edit(GERMAN);
    await site.edit(
      { op: 'move', uri: 'c', to: 'b' },
      { op: 'create', uri: 'own', parent: 'a', properties: { 'skos:prefLabel': [text('own', 'en')] } },
      { op: 'delete', uri: 'd' },
    );
    await site.load(':b skos:exactMatch <http://other.org/b> .');
    // What was undone is no work to keep.
    await site.undo(await site.edit({ op: 'add', uri: 'b', property: 'skos:note', values: [text('oops')] }));
    return site;
  }
  const WORK = ['a updated ann', 'b updated (operator)', 'c updated admin', 'd deleted admin', 'own created admin'];

  test('the dry run and the report name the work that an edition overwrites, with its authors', async () => {
    const site = await workedOn();
    const upload = (query) =>
      site.ok('POST', '/imports', { query: { project: 'v', ...query }, body: PREFIXES + SECOND });
    const { localWork } = await upload({ replace: true, dryRun: true });
    expect([localWork.kept, named(localWork), localWork.items.find(({ label }) => label === 'a').differences]).toEqual([
      false,
      WORK,
      [{ property: 'skos:prefLabel', removed: [], added: [{ text: 'A', lang: 'de' }] }],
    ]);
    expect((await upload({ dryRun: true })).localWorkIfReplaced).toEqual(localWork);
    const report = await upload({ replace: true });
    expect([report.localWork, codesOf(report), await site.graph()]).toEqual([
      localWork,
      ['restored', 'local-work'],
      await graphOf(SECOND),
    ]);
    expect((await replace(site, FIRST, KEEP)).localWork).toBeUndefined();
  });

  test('kept work lasts through further editions, until the publisher says the same', async () => {
    const site = await workedOn();
    const rest = `${SCHEME} ${concepts('a b c own')} :c skos:broader :b . :own skos:broader :a . :b skos:exactMatch <http://other.org/b> .`;
    const german = ':a skos:prefLabel "A"@de .';
    const report = await replace(site, SECOND, KEEP);
    expect([named(report.localWork), report.localWork.clashes.total, await site.graph()]).toEqual([
      WORK,
      0,
      await graphOf(`${rest} ${german} ${concepts('fresh')} :a skos:note "new" .`),
    ]);
    expect((await replace(site, SECOND, KEEP)).change).toBeNull();
    await replace(site, FIRST + german, KEEP);
    expect(await site.graph()).toEqual(await graphOf(rest + german));
    const last = await replace(site, FIRST, KEEP);
    expect(await site.graph()).toEqual(await graphOf(rest));
    await site.undo(last.change);
    await site.edit({ op: 'restore', uri: 'd' });
    expect(await site.search('typo')).toEqual(['d']);
  });

  const relabel = (uri, property, value) => ({ op: 'set', uri, property, values: [text(value, 'en')] });
  test.each([
    ['changed', 'a', GERMAN, `${FIRST} :a skos:prefLabel "Ah"@de .`],
    ['changed', 'd', relabel('d', 'skos:altLabel', 'type'), FIRST.replace('typo', 'topo')],
    ['moved', 'c', { op: 'move', uri: 'c', to: 'b' }, FIRST.replace('broader :a', 'broader :d')],
    ['moved', 'b', { op: 'move', uri: 'b', to: 'a' }, `${FIRST} :b skos:broader :d .`],
    ['removed', 'b', relabel('b', 'skos:note', 'mine'), FIRST.replace(concepts('b'), '')],
    ['deleted', 'b', { op: 'delete', uri: 'b' }, `${FIRST} :b skos:note "news" .`],
    ['fault', 'b', { op: 'move', uri: 'b', to: 'd' }, `${FIRST} :d skos:broader :b .`],
    ['fault', 'b', relabel('b', 'skos:altLabel', 'bee'), FIRST.replace('"b"@en', '"bee"@en')],
  ])(
    'a clash (%s, of %s) keeps the local side, and comes with the edit that takes the other',
    async (reason, name, edit, edition) => {
      const site = await siteWith(backend, FIRST);
      await site.edit(edit);
      const edited = await site.graph();
      const own = edited.filter((line) => line.startsWith(`<${V}${name}>`) && !line.includes('prefLabel> "b"'));
      const { localWork } = await replace(site, `${edition} :a skos:example "next" .`, KEEP);
      expect([named(localWork.clashes), await site.graph()]).toEqual([
        [`${name} ${reason} admin`],
        expect.arrayContaining(own),
      ]);
      await settle(site, localWork.clashes.items[0]);
      expect(await site.graph()).toEqual(await graphOf(`${edition} :a skos:example "next" .`));
    },
  );

  test.each([
    ['an edition', FIRST, { replace: true }],
    ['an addition', '', {}],
  ])('%s that brings nothing but a clash is kept, with both sides', async (_kind, rest, options) => {
    const site = await siteWith(backend, FIRST);
    await site.edit(GERMAN);
    const edited = await site.graph();
    const { change, localWork } = await site.load(`${rest} :a skos:prefLabel "Ah"@de .`, { ...options, ...KEEP });
    const [clash] = localWork.clashes.items;
    expect(clash.differences).toMatchObject([{ removed: [{ text: 'A' }], added: [{ text: 'Ah' }] }]);
    expect((await site.get('/imports', { project: 'v' })).items[0]).toMatchObject({ change, report: { localWork } });
    const settling = await settle(site, clash);
    expect(await site.graph()).toEqual(await graphOf(`${FIRST} :a skos:prefLabel "Ah"@de .`));
    await site.undo(settling.change);
    await site.undo(change);
    expect(await site.graph()).toEqual(edited);
    await expect(site.undo(change)).rejects.toThrow('is left to undo');
  });

  test('a file that has the local definition beside another one does not clash with it', async () => {
    const site = await siteWith(backend, FIRST);
    await site.edit(relabel('a', 'skos:definition', 'ours'));
    const edition = `${FIRST} :a skos:definition "ours"@en, "theirs"@en .`;
    expect([(await replace(site, edition, KEEP)).localWork, await site.graph()]).toEqual([
      undefined,
      await graphOf(edition),
    ]);
  });

  test('a clash is reported once', async () => {
    const site = await siteWith(backend, FIRST);
    await site.edit(GERMAN, { op: 'move', uri: 'c', to: 'b' });
    const edition = `${FIRST.replace('broader :a', 'broader :d')} :a skos:prefLabel "Ah"@de .`;
    expect((await replace(site, `${edition} :b skos:note "1" .`, KEEP)).localWork.clashes.total).toBe(2);
    expect((await replace(site, `${edition} :b skos:note "2" .`, KEEP)).localWork).toMatchObject({
      total: 2,
      clashes: { total: 0 },
    });
    expect(await treesOf(site)).toEqual(['s: a b(c) d']);
  });

  test('the order of a list stays where it was changed here', async () => {
    const list = (members) =>
      `${FIRST} :g a skos:OrderedCollection; skos:prefLabel "g"; skos:memberList (${members}) .`;
    const site = await siteWith(backend, list(':a :b :c'));
    await site.edit({ op: 'move', uri: 'c', to: 'g', index: 0 });
    const { localWork } = await replace(site, list(':a :b :c :d'), KEEP);
    expect([named(localWork), await site.children('g')]).toEqual([['c updated admin'], ['c', 'a', 'b', 'd']]);
  });

  test.each(['csv', 'xlsx'])(
    "an exported %s sheet does not silently take back a colleague's later edits",
    async (format) => {
      const site = await siteWith(backend, `${FIRST} :c xl:altLabel :l . :l a xl:Label; xl:literalForm "alias"@en .`);
      const old = await exportText(site.database, { format });
      const ann = await site.as('administrator', { name: 'ann' });
      await ann.edit(
        relabel('a', 'skos:prefLabel', 'Ay'),
        { op: 'move', uri: 'c', to: 'b' },
        { op: 'remove', uri: 'c', property: 'skosxl:altLabel', values: [link('l')] },
        { op: 'create', uri: 'own', parent: 'a', properties: { 'skos:prefLabel': [text('own', 'en')] } },
        { op: 'delete', uri: 'd' },
      );
      const before = await site.graph();
      const bringBack = (options) => importSheet(site, old, { name: `v.${format}`, ...options });
      const work = ['a updated ann', 'c updated ann', 'd deleted ann', 'own created ann'];
      expect(named((await bringBack({ dryRun: true })).localWork)).toEqual(work);
      expect(named((await bringBack({ dryRun: true, replace: false })).localWork)).toEqual(work.slice(0, -1));
      const report = await bringBack(KEEP);
      expect([named(report.localWork), report.localWork.clashes.total, await site.graph()]).toEqual([work, 0, before]);
    },
  );

  test('a sheet may correct what it was exported with, and that is local work for the next edition', async () => {
    const site = await siteWith(backend, FIRST);
    await site.edit(GERMAN);
    const sheet = await exportText(site.database, { format: 'csv' });
    await site.edit(relabel('b', 'skos:prefLabel', 'bee'));
    const report = await importSheet(site, sheet.replace(',A,', ',Ah,'), KEEP);
    expect([named(report.localWork), report.localWork.clashes.total, codesOf(report)]).toEqual([
      ['b updated admin'],
      0,
      [],
    ]);
    await replace(site, SECOND, KEEP);
    expect(await site.graph()).toEqual(
      await graphOf(`${SECOND.replace('"b"@en', '"bee"@en')} :a skos:prefLabel "Ah"@de .`),
    );
  });

  test('a vocabulary that is published as sheets has editions too', async () => {
    const site = await siteWith(backend);
    await importText(site.database, 'id,label\n1,one\n2,two', { name: 'v.csv', lang: 'en' });
    const [one] = await site.search('one');
    await site.edit(relabel(one, 'skos:prefLabel', 'uno'));
    await importSheet(site, 'id,label\n1,one\n2,deux', KEEP);
    await importSheet(site, 'id,label\n1,one\n2,zwei', KEEP);
    expect((await site.get('/schemes/v/top')).items.map(({ label }) => label.value)).toEqual(['uno', 'zwei']);
  });

  test('the command names the work and the option that keeps it', async () => {
    const site = await siteWith(backend, FIRST);
    await site.edit(GERMAN);
    const file = scratchFile('v.ttl', `${PREFIXES}${SECOND} :a skos:prefLabel "Ah"@de .`);
    const say = async (...options) =>
      (await run([...TERMARIUM, '--db', site.location, 'import', file, '--replace', ...options])).stdout;
    expect(await say('--dry-run')).toMatch(
      /would be overwritten; --keep-local keeps it:\n.*: updated by admin\n.*\+ "A"@de/,
    );
    expect(await say('--keep-local')).toMatch(/1 clash to settle.*\n.*\(admin\)\n.*- "A"@de {2}\+ "Ah"@de/);
  });
});
