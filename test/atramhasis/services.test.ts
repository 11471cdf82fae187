import { describe, expect, test } from 'vitest';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, difference, graphOf, V } from '../support/rdf.js';
import { importText, siteWith } from '../support/site.js';

const label = (text, language = 'en', type = 'prefLabel') => ({ type, language, label: text });
const ids = (refs) => refs.map(({ id }) => id);

async function serving(backend, turtle) {
  const site = await siteWith(backend, turtle);
  return { site, api: apiClient(site.url, '', site.key), v: apiClient(site.url, '/conceptschemes/v', site.key) };
}

describe.each(BACKENDS)('on %s', (backend) => {
  test("the specification's examples", async () => {
    const { site, api } = await serving(backend);
    await api.ok('POST', '/providers', {
      body: { id: 'TREES', conceptscheme_uri: 'urn:x-demo:trees', uri_pattern: 'urn:x-atramhasis-demo:TREES:%s' },
    });
    const larch = { type: 'concept', broader: [], narrower: [], related: [], labels: [label('The Larch')], notes: [] };
    const created = await api.send('POST', '/conceptschemes/TREES/c', { body: larch });
    expect([created.status, created.headers.get('location')]).toEqual([201, `${site.url}/conceptschemes/TREES/c/1`]);
    expect(created.body).toMatchObject({ ...larch, id: '1', uri: 'urn:x-atramhasis-demo:TREES:1' });
    const taunt = await api.send('POST', '/conceptschemes/TREES/c', {
      body: { ...larch, labels: [label('Hamster', 'en-FR', 'tauntLabel')] },
    });
    expect([taunt.status, taunt.body]).toEqual([
      400,
      { message: 'Concept could not be validated', errors: [{ labels: 'Invalid labeltype.' }] },
    ]);
    const both = { ...larch, labels: [label('The Larch'), label('De Lariks', 'nl')] };
    expect(await api.ok('PUT', '/conceptschemes/TREES/c/1', { body: both })).toMatchObject(both);
    expect(await api.send('DELETE', '/conceptschemes/TREES/c/1')).toMatchObject({
      status: 200,
      body: { ...both, id: '1' },
    });
    expect((await api.send('GET', '/conceptschemes/TREES/c/1')).status).toBe(404);

    expect(await api.get('/languages')).toEqual(
      expect.arrayContaining([
        { id: 'nl', name: 'Dutch' },
        { id: 'de', name: 'German' },
      ]),
    );
    expect((await api.get('/languages', { sort: '-name' }))[0].name).toBe('Vlaams');
    expect(await api.get('/languages/la')).toEqual({ id: 'la', name: 'Latin' });
    const flemish = { id: 'nl-BE', name: 'Dutch (Flanders)' };
    expect([
      await api.ok('PUT', '/languages/nl-BE', { body: flemish }),
      await api.ok('DELETE', '/languages/nl-BE'),
    ]).toEqual([flemish, flemish]);
    expect((await api.send('DELETE', '/languages/nl-BE')).status).toBe(404);

    await api.ok('DELETE', '/providers/TREES');
    await api.ok('PUT', '/providers/TREES', {
      body: { id: 'TREES', conceptscheme_uri: 'urn:x-demo:trees', uri_pattern: 'urn:x-atramhasis-demo:TREES:%s' },
    });
    expect(
      (
        await api.ok('POST', '/conceptschemes/TREES/c', {
          body: { ...larch, labels: [label('Lehtikuusi', 'fi', 'altLabel')] },
        })
      ).id,
    ).toBe('2');
    expect((await api.get('/languages/fi')).name).toBe('Finnish');
  });

  test('keys, roles, read-only schemes, revisions and use', async () => {
    const { site, api, v } = await serving(backend, concepts('a b'));
    const a = await v.send('GET', '/c/a');
    const put = (client, headers) => client.send('PUT', '/c/a', { body: { ...a.body, labels: [label('A')] }, headers });
    const as = (key) => apiClient(site.url, '/conceptschemes/v', key);
    expect([(await put(as())).status, (await put(as((await site.as('editor')).key))).status]).toEqual([401, 403]);
    const etag = { 'if-match': a.headers.get('etag') };
    expect([(await put(v, etag)).status, (await put(v, etag)).status]).toEqual([200, 412]);
    await site.ok('POST', '/resource/usages', {
      query: { uri: `${V}a` },
      body: { usedBy: 'https://example.org/record/1' },
    });
    expect(await v.send('DELETE', '/c/a')).toMatchObject({
      status: 409,
      body: { referenced_in: ['https://example.org/record/1'] },
    });
    expect((await api.send('DELETE', '/providers/v')).status).toBe(409);
    await api.ok('PUT', '/providers/v', { body: { ...(await api.get('/providers/v')), subject: ['external'] } });
    for (const [method, path] of [
      ['POST', '/c'],
      ['PUT', '/c/b'],
      ['DELETE', '/c/b'],
      ['PUT', ''],
    ])
      expect((await v.send(method, path, { body: method === 'DELETE' ? undefined : a.body })).status).toBe(405);
    expect([
      ids(await api.get('/providers', { subject: 'external' })),
      ids(await api.get('/c', { 'providers.subject': 'hidden' })),
    ]).toEqual([['v'], []]);
    await site.ok('PATCH', '/projects/v', { body: { private: true } });
    const outsider = apiClient(site.url, '');
    for (const path of ['/conceptschemes', '/c', '/providers']) expect(await outsider.get(path)).toEqual([]);
    for (const path of ['/conceptschemes/v/c/a', `/uris/${V}a`])
      expect((await outsider.send('GET', path)).status).toBe(404);
  });

  test('a PUT leaves what this API cannot see, and untidy data stays editable', async () => {
    const { site, v } = await serving(
      backend,
      `:s a skos:ConceptScheme; dct:title "S"; skos:hasTopConcept :a, :b .
      :a a skos:Concept; xl:prefLabel :name; skos:altLabel "x"@zz-nope, ""; skos:notation "1"; skos:related :outside; skos:note "1 < 2 & <b>", :remark; :size 3 .
      :name xl:literalForm "a"@en . :b a skos:Concept; skos:prefLabel "b"@en, "bee"@en .`,
    );
    const before = await site.graph();
    const a = await v.get('/c/a');
    await v.ok('PUT', '/c/a', { body: { ...a, labels: [label('A'), a.labels[1]], broader: [{ id: 'b' }] } });
    await v.ok('PUT', '/c/b', { body: await v.get('/c/b') });
    await v.ok('PUT', '', { body: { ...(await v.get('')), labels: [label('T', 'und')] } });
    expect(difference(before, await site.graph())).toEqual({
      removed: await graphOf(':name xl:literalForm "a"@en . :s skos:hasTopConcept :a; dct:title "S" .'),
      added: await graphOf(':name xl:literalForm "A"@en . :a skos:broader :b . :s dct:title "T" .'),
    });
    const noted = await v.ok('PUT', '/c/b', {
      body: {
        ...(await v.get('/c/b')),
        notes: [
          { type: 'note', language: 'en', note: '<a href="javascript:x()" onclick="y()">z</a><script>w</script>' },
        ],
      },
    });
    expect(noted.notes).toEqual([{ type: 'note', language: 'en', note: '<a>z</a>', markup: 'HTML' }]);
  });

  test('a change of type keeps what is below, and can be undone', async () => {
    const { site, v } = await serving(
      backend,
      `${concepts('top a b')} :a skos:broader :top; skos:exactMatch <urn:x:a> . :b skos:broader :a .`,
    );
    const before = await site.graph();
    expect(await v.ok('PUT', '/c/a', { body: { type: 'collection', labels: [label('a')] } })).toMatchObject({
      type: 'collection',
      members: [{ id: 'b' }],
      superordinates: [],
    });
    expect([ids(await v.get('/displaytop')), ids(await v.get('/c', { type: 'collection' })), await site.top()]).toEqual(
      [['top', 'a'], ['a'], ['b', 'top']],
    );
    await site.undo((await site.get('/changes', { project: 'v', limit: 1 })).items[0].id);
    expect([await site.graph(), await site.top(), await v.get('/c/top/expand')]).toEqual([
      before,
      ['top'],
      ['top', 'a', 'b'],
    ]);
  });

  test('ids with slashes, symbols in searches, cycles, formulas and pages', async () => {
    const { site, v } = await serving(
      backend,
      `:a a skos:Concept; dct:identifier "x/1"; skos:prefLabel "50% wool"@en; skos:broader :b .
      :b a skos:Concept; dct:identifier "10"; skos:prefLabel "=50 a_b"@en; skos:broader :a . :c a skos:Concept; dct:identifier "9"; skos:prefLabel "a b"@en .`,
    );
    for (const id of ['x/1', 'x%2F1'])
      expect([(await v.get(`/c/${id}`)).id, await v.get(`/c/${id}/expand`)]).toEqual(['x/1', ['x/1', '10']]);
    expect((await v.send('GET', '/c/x/1.ttl')).raw).toContain('50% wool');
    const search = async (query) => ids(await v.get('/c/', query));
    expect([
      await search({ label: '%' }),
      await search({ label: '50%' }),
      await search({ label: 'a_b' }),
      await search({ sort: 'id' }),
    ]).toEqual([['x/1'], ['x/1'], ['10'], ['9', '10', 'x/1']]);
    expect(await v.get('/tree')).toMatchObject([
      { id: 'x%2F1', children: [{ id: 'x%2F1|10', children: [] }] },
      { id: '9' },
    ]);
    expect((await v.send('GET', '/c.csv')).raw).toContain(`"'=50 a_b"`);
    const page = await v.send('GET', '/c/9', { headers: { accept: 'text/html,*/*;q=0.8' } });
    expect([page.status, page.headers.get('location')]).toEqual([
      303,
      `${site.url}/concept?uri=${encodeURIComponent(`${V}c`)}`,
    ]);
  });
});

test('a fault in a JSON file is named by its place', async () => {
  const site = await siteWith('sqlite');
  const load = (records) => importText(site.database, JSON.stringify(records), { name: 'trees.json' });
  await expect(
    load([
      { id: 1, labels: [] },
      { id: 2, labels: [{ label: 5 }] },
    ]),
  ).rejects.toThrow('trees.json: [1].labels[0].label');
  await expect(
    load([
      { id: 1, labels: [] },
      { id: '1', labels: [] },
    ]),
  ).rejects.toThrow('[1].id: 1 is used twice');
});
