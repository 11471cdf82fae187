import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/places.js';
import { concepts, graphOf } from '../support/rdf.js';
import { link, names, siteWith, text, uriOf } from '../support/site.js';

const TREE = `${concepts('root a b shared below other')} :s a skos:ConceptScheme .
  :a skos:broader :root; dct:identifier "7"; skos:related :other; xl:altLabel :l . :l a xl:Label; xl:literalForm "alias"@en .
  :b skos:broader :a . :shared skos:broader :a, :other . :below skos:broader :shared .
  :g a skos:OrderedCollection; skos:memberList (:b :a :other) .`;

describe.each(BACKENDS)('on %s', (backend) => {
  test('a tombstone is out of the tree, search, links and export, and comes back whole', async () => {
    const site = await siteWith(backend, TREE);
    const deleted = await site.ok('DELETE', '/resource', { query: { uri: uriOf('a') } });
    expect(deleted).toMatchObject({
      status: 'deleted',
      label: { value: 'a' },
      links: {},
      stamps: { deleted: { by: 'admin' } },
    });
    expect([await site.top(), await site.search('a OR alias'), await site.children('g')]).toEqual([
      ['b', 'other', 'root'],
      [],
      ['b', 'other'],
    ]);
    expect((await site.graph()).filter((line) => /\/v\/[al]>/.test(line))).toEqual([]);
    expect(names((await site.get('/resources', { project: 'v', scheme: 'v', status: 'deleted' })).items)).toEqual([
      'a',
    ]);
    expect(
      (await site.tryEdit({ op: 'add', uri: 'b', property: 'skos:related', values: [link('a')] })).body.detail,
    ).toContain('is deleted');
    await site.edit({ op: 'restore', uri: 'a' });
    expect([await site.graph(), await site.top(), await site.search('alias')]).toEqual([
      await graphOf(TREE),
      ['other', 'root'],
      ['a'],
    ]);
  });

  test('the URI and id of a deleted concept are not given again', async () => {
    const site = await siteWith(backend, TREE);
    await site.edit({ op: 'delete', uri: 'a' });
    const properties = { 'skos:prefLabel': [text('new', 'en')], 'dcterms:identifier': [text('7')] };
    expect((await site.tryEdit({ op: 'create', uri: 'a', properties })).status).toBe(409);
    await site.edit({ op: 'create', uri: 'fresh', properties });
    expect([
      (await site.read('fresh')).schemes[0].localId,
      (await site.get('/resource', { scheme: 'v', id: '7' })).uri,
    ]).toEqual(['fresh', uriOf('a')]);
  });

  test('deleting a subtree spares what has a parent outside, and restores in any order', async () => {
    const site = await siteWith(backend, TREE);
    const deleteAll = () => site.edit({ op: 'delete', uri: 'root', subtree: true });
    const change = await deleteAll();
    expect(names((await site.get('/resources', { project: 'v' })).items)).toEqual(['shared', 'below', 'other']);
    await site.undo(change);
    expect(await site.graph()).toEqual(await graphOf(TREE));
    await deleteAll();
    for (const uri of ['root', 'b', 'a']) await site.edit({ op: 'restore', uri });
    expect(await site.graph()).toEqual(await graphOf(TREE));
  });

  test('undoing a change that linked a concept and then deleted it does not bring the link', async () => {
    const site = await siteWith(backend, TREE);
    await site.undo(await site.edit({ op: 'move', uri: 'b', to: 'other' }, { op: 'delete', uri: 'b' }));
    expect(await site.graph()).toEqual(await graphOf(TREE));
  });

  test('deleting and restoring in one change leaves the concept as it was', async () => {
    const site = await siteWith(backend, TREE);
    const both = [
      { op: 'delete', uri: 'a' },
      { op: 'restore', uri: 'a' },
    ];
    expect(await site.edit(...both)).toBeNull();
    await site.edit(...both, { op: 'status', uri: 'below', status: 'obsolete' });
    expect([await site.graph(), await site.top()]).toEqual([
      await graphOf(`${TREE} :below owl:deprecated true .`),
      ['other', 'root'],
    ]);
  });

  test('a registered usage guards a concept, also inside a subtree', async () => {
    const site = await siteWith(backend, TREE);
    const query = { uri: uriOf('b') };
    const usedBy = 'https://catalogue.example/record/1';
    for (const _twice of [1, 2]) await site.ok('POST', '/resource/usages', { query, body: { usedBy } });
    expect(await site.get('/resource/usages', query)).toMatchObject({
      inUse: true,
      total: 1,
      items: [{ usedBy, author: 'admin' }],
    });
    expect((await site.tryEdit({ op: 'delete', uri: 'root', subtree: true })).body).toMatchObject({
      status: 409,
      code: 'in-use',
      usedBy: [usedBy],
    });
    await site.undo(await site.edit({ op: 'delete', uri: 'b', force: true }));
    await site.ok('DELETE', '/resource/usages', { query: { ...query, usedBy } });
    expect((await site.tryEdit({ op: 'delete', uri: 'b' })).status).toBe(200);
  });

  test("a mapping from another project is use, and shows that project's label", async () => {
    const site = await siteWith(backend, TREE);
    await site.load(
      `${concepts('before zafter')} :before skos:exactMatch :b . :zafter skos:exactMatch :b; skos:broadMatch :other .`,
      { project: 'mapper' },
    );
    expect((await site.read('before')).links['skos:exactMatch'].items).toMatchObject([
      { project: 'v', label: { value: 'b' } },
    ]);
    expect((await site.tryEdit({ op: 'delete', uri: 'b' })).body.usedBy).toEqual([uriOf('before'), uriOf('zafter')]);
    expect((await site.get('/resource/usages', { uri: uriOf('other') })).linkedFrom).toEqual([uriOf('zafter')]);
    expect((await site.tryEdit({ op: 'delete', uri: 'zafter' })).status).toBe(200);
  });

  test('a scheme goes only when it is empty, and a label only when nothing has it', async () => {
    const site = await siteWith(backend, TREE);
    expect([
      (await site.tryEdit({ op: 'delete', uri: 's' })).status,
      (await site.tryEdit({ op: 'delete', uri: 'l' })).status,
    ]).toEqual([409, 409]);
    const change = await site.edit(
      ...['root', 'other'].map((uri) => ({ op: 'delete', uri, subtree: true })),
      { op: 'delete', uri: 'g' },
      { op: 'delete', uri: 's' },
    );
    expect([(await site.get('/schemes')).items, await site.graph()]).toEqual([[], []]);
    await site.undo(change);
    expect([await site.graph(), await site.top()]).toEqual([await graphOf(TREE), ['other', 'root']]);
  });

  test('a concept imported with the status deleted is hidden, exported, and can be restored', async () => {
    const turtle = `${concepts('gone child')} :gone openskos:status "deleted" . :child skos:broader :gone .`;
    const site = await siteWith(backend, turtle);
    expect([await site.top(), (await site.read('child')).links, await site.graph()]).toEqual([
      ['child'],
      {},
      await graphOf(turtle),
    ]);
    const change = await site.edit({ op: 'restore', uri: 'gone' });
    expect([await site.top(), await site.children('gone')]).toEqual([['gone'], ['child']]);
    await site.undo(change);
    expect([await site.top(), await site.graph()]).toEqual([['child'], await graphOf(turtle)]);
  });

  test('erasing a project leaves the others as they were', async () => {
    const site = await siteWith(backend, TREE);
    await site.load(concepts('shared apart'), { project: 'kept' });
    await site.ok('POST', '/resource/threads', { query: { uri: uriOf('a') }, body: { body: 'note' } });
    await site.ok('DELETE', '/projects/v');
    expect([await site.search('shared OR root'), await site.search('*part'), await site.graph()]).toEqual([
      ['shared'],
      ['apart'],
      await graphOf(concepts('shared apart')),
    ]);
    await site.load(TREE);
    expect([await site.search('*oot'), await site.graph({ project: 'v' })]).toEqual([['root'], await graphOf(TREE)]);
  });
});
