import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/places.js';
import { concepts, graphOf } from '../support/rdf.js';
import { link, siteWith, text, uriOf } from '../support/site.js';

const rename = (uri, value) => ({ op: 'set', uri, property: 'skos:prefLabel', values: [text(value, 'en')] });

describe.each(BACKENDS)('on %s', (backend) => {
  test('history says who, when, why and what, from the side of each resource', async () => {
    const site = await siteWith(backend, concepts('a b'));
    expect((await site.get('/resource/history', { uri: uriOf('a') })).items).toEqual([]);
    const before = Date.now();
    await site.ok('PATCH', '/resource', {
      query: { uri: uriOf('a') },
      body: { summary: 'Tidy up', set: { 'skos:prefLabel': [text('A', 'en')], 'skos:broader': [link('b')] } },
    });
    const [change] = (await site.get('/resource/history', { uri: uriOf('a') })).items;
    expect(change).toMatchObject({ author: 'admin', summary: 'Tidy up', kind: 'edit', size: 2 });
    expect(Date.parse(change.at)).toBeGreaterThanOrEqual(before);
    expect(change.entries).toMatchObject([
      {
        action: 'updated',
        revision: 2,
        removed: { 'skos:prefLabel': [text('a', 'en')] },
        added: { 'skos:prefLabel': [text('A', 'en')], 'skos:broader': [link('b')] },
      },
    ]);
    expect((await site.get('/resource/history', { uri: uriOf('b') })).items[0].entries[0].added).toEqual({
      'skos:narrower': [link('a')],
    });
  });

  test('history pages backwards and forwards by time', async () => {
    const site = await siteWith(backend, concepts('a'));
    for (const name of ['one', 'two', 'three']) await site.edit(rename('a', name));
    const newest = await site.get('/changes', { project: 'v', limit: 2 });
    const older = await site.get('/changes', { project: 'v', before: newest.items[1].at });
    expect([newest.hasMore, older.hasMore]).toEqual([true, false]);
    expect([...newest.items, ...older.items].map(({ summary }) => summary)).toEqual([
      'Edited "three"',
      'Edited "two"',
      'Edited "one"',
      'Imported v.ttl',
    ]);
    expect((await site.get('/changes', { project: 'v', after: older.items[0].at })).items).toEqual(
      newest.items.toReversed(),
    );
  });

  test('an old change can be undone while later ones stand, and the undoing undone', async () => {
    const site = await siteWith(backend, concepts('a'));
    const first = await site.edit(rename('a', 'A'));
    await site.edit({ op: 'add', uri: 'a', property: 'skos:altLabel', values: [text('later', 'en')] });
    const undone = await site.undo(first);
    expect(undone).toMatchObject({ kind: 'undo', undoes: first, summary: 'Undid: Edited "A"' });
    expect(await site.graph()).toEqual(await graphOf(`${concepts('a')} :a skos:altLabel "later"@en .`));
    await site.undo(undone.id);
    expect((await site.read('a')).label.value).toBe('A');
  });

  test('undoing is refused when it would overwrite or spoil later work', async () => {
    const site = await siteWith(backend, `${concepts('a b')} :a skos:broader :b; skos:prefLabel "alt"@de .`);
    const refusal = async (change) => (await site.send('POST', `/changes/${change}/undo`)).status;
    const renamed = await site.edit(rename('b', 'B'));
    await site.edit(rename('b', 'BB'));
    const created = await site.edit({ op: 'create', uri: 'c', properties: { 'skos:prefLabel': [text('c', 'en')] } });
    await site.edit({ op: 'add', uri: 'c', property: 'skos:related', values: [link('a')] });
    const unlinked = await site.edit({ op: 'set', uri: 'a', property: 'skos:broader', values: [] });
    await site.edit({ op: 'move', uri: 'b', to: 'a' });
    const cleared = await site.edit({ op: 'set', uri: 'a', property: 'skos:prefLabel', lang: 'de', values: [] });
    await site.edit({ op: 'add', uri: 'a', property: 'skos:prefLabel', values: [text('neu', 'de')] });
    const before = await site.graph();
    const [imported] = (await site.get('/imports', { project: 'v' })).items;
    expect([
      await refusal(renamed),
      await refusal(created),
      await refusal(unlinked),
      await refusal(cleared),
      await refusal(imported.change),
      await refusal(9999),
    ]).toEqual([409, 409, 400, 400, 409, 404]);
    expect(await site.graph()).toEqual(before);
  });

  test('a change is undone only once', async () => {
    const site = await siteWith(backend, `${concepts('a b')} :a dct:source [ rdfs:label "book" ]; skos:related :b .`);
    for (const property of ['dcterms:source', 'skos:related']) {
      const change = await site.edit({ op: 'set', uri: 'a', property, values: [] });
      await site.undo(change);
      expect((await site.send('POST', `/changes/${change}/undo`)).status).toBe(409);
    }
  });

  test('comment threads are started, answered, edited, closed and deleted', async () => {
    const site = await siteWith(backend, concepts('a'));
    const [ann, bob] = [await site.as('user', { name: 'ann' }), await site.as('user', { name: 'bob' })];
    const query = { uri: uriOf('a') };
    const markup = "<script>alert(1)</script> '; drop table comment; --";
    const { id, comments } = await ann.ok('POST', '/resource/threads', { query, body: { body: markup } });
    const answer = (await bob.ok('POST', `/threads/${id}/comments`, { body: { body: 'Agreed' } })).comments[1];
    const forbidden = [
      await bob.send('PATCH', `/comments/${comments[0].id}`, { body: { body: 'mine now' } }),
      await bob.send('DELETE', `/comments/${comments[0].id}`),
      await bob.send('PATCH', `/threads/${id}`, { body: { status: 'closed' } }),
    ];
    expect(forbidden.map(({ status }) => status)).toEqual([403, 403, 403]);
    await bob.ok('PATCH', `/comments/${answer.id}`, { body: { body: 'Agreed, mostly' } });
    await ann.ok('PATCH', `/threads/${id}`, { body: { status: 'closed' } });
    expect((await bob.get('/resource/threads', query)).items).toMatchObject([
      {
        status: 'closed',
        comments: [
          { author: 'ann', body: markup, updatedAt: null },
          { author: 'bob', body: 'Agreed, mostly', updatedAt: expect.any(String) },
        ],
      },
    ]);
    for (const comment of [answer, comments[0]]) await site.ok('DELETE', `/comments/${comment.id}`);
    expect([(await site.get('/resource/threads', query)).items, (await site.read('a')).revision]).toEqual([[], 1]);
  });
});
