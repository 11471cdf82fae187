// Every change can be undone, exactly, and no undo spoils later work.
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/places.js';
import { concepts, graphOf } from '../support/rdf.js';
import { link, siteWith, text, uriOf } from '../support/site.js';
import { codesOf, replace, SCHEME, treesOf, tryUndo } from './support.js';

const FIRST = `${SCHEME} ${concepts('a b')} :b skos:broader :a .`;

describe.each(BACKENDS)('on %s', (backend) => {
  test('a first import can be undone and redone, and the next file starts afresh', async () => {
    const site = await siteWith(backend, `${FIRST} :b xl:altLabel :l . :l a xl:Label; xl:literalForm "alias"@en .`);
    const before = await site.graph();
    const undone = await site.undo(site.report.change);
    expect([await site.graph(), await treesOf(site), await site.search('alias')]).toEqual([[], [], []]);
    const redone = await site.undo(undone.id);
    expect([await site.graph(), await treesOf(site), await site.search('alias')]).toEqual([before, ['s: a(b)'], ['b']]);
    await site.undo(redone.id);
    const next = `${SCHEME} :a a skos:Concept; skos:prefLabel "other"@en; skos:exactMatch :b .`;
    const report = await site.load(next);
    expect([report.added, codesOf(report), await site.graph(), await site.top()]).toEqual([
      2,
      [],
      await graphOf(next),
      ['a'],
    ]);
    expect((await site.read('a')).links['skos:exactMatch'].total).toBe(1);
  });

  test('an addition can be undone, also one that described what was only linked to', async () => {
    const first = `${FIRST} :a skos:related :x .`;
    const site = await siteWith(backend, first);
    const { change } = await site.load(
      `${concepts('c x')} :c skos:broader :b . :x skos:broader :a . :a skos:note "n" .`,
    );
    const child = await site.edit({
      op: 'create',
      uri: 'd',
      parent: 'c',
      properties: { 'skos:prefLabel': [text('d')] },
    });
    expect((await tryUndo(site, change)).status).toBe(409);
    expect((await tryUndo(await site.as('editor'), change)).status).toBe(403);
    await site.undo(child);
    await site.edit({ op: 'add', uri: 'a', property: 'skos:note', values: [text('later')] });
    await site.undo(change);
    expect([await site.graph(), await treesOf(site)]).toEqual([
      await graphOf(`${first} :a skos:note "later" .`),
      ['s: a(b)'],
    ]);
    expect((await site.read('a')).links['skos:related'].items).toMatchObject([{ kind: 'external' }]);
  });

  test('undoing an edition that brought a deleted concept back, and then the deletion, gives the first graph', async () => {
    const site = await siteWith(backend, FIRST);
    const deletion = await site.edit({ op: 'delete', uri: 'b' });
    const { change } = await replace(site, `${SCHEME} ${concepts('a')} :b a skos:Concept; skos:prefLabel "other"@en .`);
    await site.undo(change);
    await site.undo(deletion);
    expect([await site.graph(), await site.search('other'), await site.search('b')]).toEqual([
      await graphOf(FIRST),
      [],
      ['b'],
    ]);
  });

  test.each([
    ['cycle', FIRST, { op: 'move', uri: 'a', to: 'b' }],
    [
      'doubled-label',
      ':a skos:prefLabel "eins"@de .',
      { op: 'add', uri: 'a', property: 'skos:prefLabel', values: [text('zwei', 'de')] },
    ],
    [
      'repeated-notation',
      ':a skos:notation "1" .',
      { op: 'add', uri: 'b', property: 'skos:notation', values: [text('1')] },
    ],
  ])('undoing an edition is refused if that makes a %s with a later edit', async (rule, dropped, edit) => {
    const rest = `${SCHEME} ${concepts('a b')}`;
    const site = await siteWith(backend, rest + dropped);
    const { change } = await replace(site, rest);
    await site.edit(edit);
    const before = await site.graph();
    expect([(await tryUndo(site, change)).body.faults, await site.graph()]).toMatchObject([[{ rule }], before]);
  });

  test('but it brings back the faults that the earlier edition had by itself', async () => {
    const untidy = `${FIRST} :a skos:broader :b; skos:prefLabel "eins"@de, "zwei"@de .`;
    const site = await siteWith(backend, untidy);
    const { change } = await replace(site, FIRST);
    await site.edit({ op: 'add', uri: 'a', property: 'skos:altLabel', values: [text('later', 'en')] });
    await site.undo(change);
    expect(await site.graph()).toEqual(await graphOf(`${untidy} :a skos:altLabel "later"@en .`));
  });

  test.each([
    ['among the tops', { op: 'move', uri: 'c', to: 's', index: 1 }],
    ['under a parent', { op: 'move', uri: 'c', to: 'a' }],
  ])('the move of a top concept cannot be undone after it was moved again %s', async (_where, second) => {
    const site = await siteWith(backend, `${SCHEME} ${concepts('a b c')}`);
    const first = await site.edit({ op: 'move', uri: 'c', to: 's', index: 0 });
    const later = await site.edit(second);
    expect((await tryUndo(site, first)).status).toBe(409);
    await site.undo(later);
    await site.undo(first);
    expect(await site.top('v', { order: 'position' })).toEqual(['a', 'b', 'c']);
  });

  test('creating what a link already led to can be undone, and the link stays', async () => {
    const site = await siteWith(backend, FIRST);
    await site.edit({ op: 'add', uri: 'a', property: 'skos:closeMatch', values: [link('x')] });
    const before = await site.graph();
    const creation = await site.edit({
      op: 'create',
      uri: 'x',
      parent: 'a',
      properties: { 'skos:prefLabel': [text('x')] },
    });
    const undone = await site.undo(creation);
    expect([await site.graph(), (await site.send('GET', '/resource', { query: { uri: uriOf('x') } })).status]).toEqual([
      before,
      404,
    ]);
    await site.undo(undone.id);
    expect([await treesOf(site), await site.search('x')]).toEqual([['s: a(b x)'], ['x']]);
  });
});
