// New editions and added files change what they speak of, and lose nothing else.
import { describe, expect, test } from 'vitest';
import { openSkos } from '../openskos/client.js';
import { BACKENDS } from '../support/places.js';
import { concepts, graphOf } from '../support/rdf.js';
import { exportText, importText, link, siteWith } from '../support/site.js';
import { codesOf, importSheet, replace, SCHEME, treesOf } from './support.js';

const TWO_SCHEMES = `${SCHEME} :t a skos:ConceptScheme . ${concepts('a b')} :a skos:inScheme :s . :b skos:inScheme :t .`;

describe.each(BACKENDS)('on %s', (backend) => {
  test('a scheme that an edition does not mention stays, unless its removal is forced', async () => {
    const site = await siteWith(backend, TWO_SCHEMES);
    const edition = await exportText(site.database, { scheme: 'v' });
    expect(codesOf(await importText(site.database, edition, { replace: true }))).toEqual(['other-scheme']);
    expect(await site.graph()).toEqual(await graphOf(TWO_SCHEMES));
    await importText(site.database, edition, { replace: true, force: true });
    expect(await treesOf(site)).toEqual(['s: a']);
  });

  test('so does one that shares a concept with the edition, and one whose concepts have all left', async () => {
    const turtle = `${TWO_SCHEMES} ${concepts('both')} :both skos:inScheme :s, :t .`;
    const site = await siteWith(backend, turtle);
    await importText(site.database, await exportText(site.database, { scheme: 'v' }), { replace: true });
    expect(await site.graph()).toEqual(await graphOf(turtle));
    const report = await replace(site, `:u a skos:ConceptScheme . ${concepts('a')} :a skos:inScheme :u .`);
    expect([codesOf(report), await treesOf(site)]).toEqual([
      ['other-scheme', 'missing-scheme'],
      ['s: both', 't: b both', 'u: a'],
    ]);
  });

  test('a file is added again once an edition or an undo has taken it out, but not after an edit', async () => {
    const first = `${SCHEME} ${concepts('a')}`;
    const mappings = ':a skos:exactMatch <http://other.org/x> .';
    const site = await siteWith(backend, first);
    const add = (options) => site.load(mappings, { project: 'v', name: 'mappings.ttl', ...options });
    await add();
    await replace(site, first);
    expect((await add({ once: true })).change).toBeNull();
    await site.undo((await add()).change);
    await add();
    expect(await site.graph()).toEqual(await graphOf(first + mappings));
    await site.edit({ op: 'remove', uri: 'a', property: 'skos:exactMatch', values: [link('http://other.org/x')] });
    expect((await add()).change).toBeNull();
  });

  test('where missing resources stay, a subject without a type keeps its kind and what it does not speak of', async () => {
    const first = `${SCHEME} ${concepts('a b')} :a skos:broader :b .`;
    const site = await siteWith(backend, `${first} :a skos:prefLabel "alt"@de .`);
    const { warnings } = await replace(site, ':a skos:prefLabel "A"@de .', { keepMissing: true });
    expect(warnings).toEqual([]);
    expect([await site.graph(), await treesOf(site)]).toEqual([
      await graphOf(`${first} :a skos:prefLabel "A"@de .`),
      ['s: b(a)'],
    ]);
  });

  const WHOLE = `${SCHEME} ${concepts('a b c')} :b skos:broader :a; skos:note "n"; xl:altLabel :l . :c skos:broader :b .
    :l a xl:Label; xl:literalForm "alias"@en .`;

  test('a deleted concept that an added file speaks of comes back whole, and that can be undone', async () => {
    const site = await siteWith(backend, WHOLE);
    const deletion = await site.edit({ op: 'delete', uri: 'b' });
    const without = await site.graph();
    const mapping = ':b skos:exactMatch <http://other.org/x> .';
    const report = await site.load(mapping);
    expect([codesOf(report), await site.graph(), await treesOf(site), await site.search('alias')]).toEqual([
      ['restored'],
      await graphOf(WHOLE + mapping),
      ['s: a(b(c))'],
      ['b'],
    ]);
    await site.undo(report.change);
    expect(await site.graph()).toEqual(without);
    await site.undo(deletion);
    expect(await site.graph()).toEqual(await graphOf(WHOLE));
  });

  test('so does one that a sheet has a row for', async () => {
    const site = await siteWith(backend, WHOLE);
    await site.edit({ op: 'delete', uri: 'b' });
    await importSheet(site, 'URI,Label (fr)\nhttp://example.org/v/b,bé', { keepMissing: true });
    expect(await site.graph()).toEqual(await graphOf(`${WHOLE} :b skos:prefLabel "bé"@fr .`));
  });

  test("an edition's stamps come from the file, and go with it", async () => {
    const first = `${SCHEME} ${concepts('a b')}`;
    const site = await siteWith(backend, first);
    const accepted = () => openSkos(site).list('/concepts', { dateAccepted: '2020' });
    const { change } = await replace(
      site,
      `${first} :a dct:dateAccepted "2020-02-02"; dct:modified "2021-01-01"; dct:creator :ann .`,
    );
    expect([await accepted(), (await site.read('a')).stamps]).toMatchObject([
      ['a'],
      {
        accepted: { at: '2020-02-02T00:00:00.000Z' },
        modified: { at: '2021-01-01T00:00:00.000Z' },
        created: { by: 'http://example.org/v/ann' },
      },
    ]);
    const undone = await site.undo(change);
    expect([await accepted(), (await site.read('a')).stamps.created]).toEqual([[], undefined]);
    await site.undo(undone.id);
    expect(await accepted()).toEqual(['a']);
    await replace(site, first);
    expect(await accepted()).toEqual([]);
  });
});
