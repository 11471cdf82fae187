import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusPath, describeWithCorpus, importCorpus, sharedSite } from '../support/corpus.js';
import { BACKENDS } from '../support/places.js';
import { openSkos, texts } from './client.js';

describeWithCorpus('OpenSKOS on real data', () => {
  describe.each(BACKENDS)('on %s', (backend) => {
    const site = sharedSite(backend, async (each) => {
      for (const name of [
        'vocabularies/unesco.nt.gz',
        'openskos/gtaa-2017-statuses.ttl',
        'openskos/picturae-test-tenant.ttl',
        'openskos/clavas-organisations.rdf',
      ])
        await importCorpus(each, name);
    });
    const members = async (path, query) => (await openSkos(site).get(path, query))['hydra:member'];

    test.each([
      ['unesco', 'main', 'water'],
      ['gtaa-2017-statuses', 'beng', 'ajax'],
    ])("the editor's requests on %s", async (set, tenant, text) => {
      const api = openSkos(site);
      expect([(await api.get('/ping')).status, (await api.get('/user'))['openskos:role']]).toEqual(['ok', 'root']);
      const institution = (await api.get(`/institution/${tenant}`, { level: 1 }))['openskos:uuid'];
      expect((await members('/institutions', { level: 1 })).map((each) => each['openskos:code'])).toEqual([
        'beng',
        'main',
        'pic',
      ]);
      const { 'openskos:uuid': setId } = (await members('/sets', { institutions: institution, level: 1 })).find(
        (each) => each['openskos:code'] === set,
      );
      expect((await api.get(`/set/${setId}`, { level: 1 }))['openskos:tenant']).toBe(tenant);
      const searchProfile = (
        await api.post('/searchprofiles', `[] openskos:name "${set}"; openskos:query "sets=${set}" .`)
      ).body['openskos:uuid'];
      expect((await members('/searchprofiles')).map((each) => each['@id'])).toContain(
        (await api.get(`/searchprofile/${searchProfile}`))['@id'],
      );
      const schemes = await members('/conceptschemes', { level: 1, searchProfile });
      expect(await members('/conceptschemes', { level: 1, institions: institution })).toEqual(
        expect.arrayContaining(schemes),
      );
      const scheme = await api.get(`/conceptscheme/${schemes[0]['openskos:uuid']}`, { level: 1 });
      expect(
        (await members('/concepts', { conceptScheme: scheme['openskos:uuid'], props: 'prefLabel' }))[0][
          'skos:prefLabel'
        ].length,
      ).toBeGreaterThan(0);

      const [hit] = await members('/concepts', { text, props: 'prefLabel,openskos:uuid', searchProfile });
      expect(texts(hit['skos:prefLabel']).join().toLowerCase()).toContain(text);
      expect(await members('/concepts', { text, props: 'prefLabel,openskos:uuid' })).toContainEqual(hit);
      const [linked] = await members('/concepts', { sets: set, orphanedConcepts: 'no', props: 'openskos:uuid' });
      const id = linked['openskos:uuid'];
      const concept = await api.get(`/concept/${id}`, { level: 2 });
      const [from] = await members('/relations', { subject: id, types: 'semanticRelation', props: 'prefLabel' });
      const ends = (node) =>
        ['broader', 'narrower', 'related'].flatMap((name) => node[`skos:${name}`] ?? []).map((end) => end['@id']);
      expect([ends(from).length > 0, ends(from)]).toEqual([true, ends(concept)]);
      for (const subject of await members('/relations', { object: id, types: 'semanticRelation', props: 'prefLabel' }))
        expect(ends(subject)).toEqual([concept['@id']]);
      await api.post(
        '/relationtypes',
        '@prefix mi: <http://mi.example/> . mi:fasterThan rdfs:label "faster than"@en .',
      );
      await api.post('/relations', `<${hit['@id']}> <http://mi.example/fasterThan> <${concept['@id']}> .`);
      expect(await members('/relations', { object: id, types: 'mi:fasterThan', props: 'prefLabel' })).toMatchObject([
        { '@id': hit['@id'] },
      ]);
    });

    test('an installation keeps its institution, set, uuids, statuses and stamps', async () => {
      const api = openSkos(site);
      expect(await api.get('/institution/3b99e79f-d4e5-4daf-bd31-71e82c0da4a8')).toMatchObject({
        '@id': 'http://tenant/3b99e79f-d4e5-4daf-bd31-71e82c0da4a8',
        'openskos:code': 'pic',
      });
      expect(await api.get('/set/test')).toMatchObject({
        '@id': 'http://localhost:9000/test',
        'openskos:tenant': 'pic',
        'openskos:allow_oai': false,
      });
      expect(await api.get('/concept/1140f199-fc3a-4f67-8fc9-25435e7fbc2c')).toMatchObject({
        'dcterms:dateAccepted': { '@value': '2019-11-14T10:44:01.000Z' },
      });
      expect((await api.get('/concept/6192cbfd-4d7d-29dc-495f-2b678a73f05b'))['openskos:status']).toBe('redirected');
      const total = async (query) => (await api.get('/concepts', { ...query, limit: 0 }))['hydra:totalItems'];
      expect([
        await total({ sets: 'http://data.beeldengeluid.nl/gtaa', statuses: 'redirected' }),
        await total({ institutions: 'pic' }),
      ]).toEqual([77, 15]);
      const byName = await total({ creator: 'rschrijver' });
      expect([byName > 0, await total({ creator: '9cfe2651-d65b-4a51-879b-a4e8c9b9d706' })]).toEqual([true, byName]);
    });

    test("real clients' bodies are taken, and real data is put back unchanged", async () => {
      const api = openSkos(site);
      const before = await site.graph({ project: 'test' });
      for (const path of ['/concepts', '/labels', '/conceptschemes'])
        await api.ok('PUT', path, { body: await api.get(path, { sets: 'test', props: 'all' }) });
      expect(await site.graph({ project: 'test' })).toEqual(before);
      const post = (path, name) =>
        api.ok('POST', path, {
          body: readFileSync(corpusPath(`openskos/${name}`)),
          headers: { 'content-type': 'application/rdf+xml' },
        });
      expect(await post('/institutions', 'post-institution.rdf')).toMatchObject({
        'openskos:name': 'Meertens YL',
        'openskos:enableStatussesSystem': true,
      });
      expect((await post('/sets', 'post-set.rdf'))['openskos:code']).toBe('set4');
      const concept = await post('/concepts', 'post-concept-xl.rdf');
      expect([concept['@id'], texts(concept['skos:prefLabel'])]).toEqual([
        `http://data.beeldengeluid.nl/gtaa/${concept['skos:notation'][0]}`,
        ['Testlabel1'],
      ]);
    });

    test.each([
      { sets: 'unesco' },
      { sets: 'unesco,clavas-organisations', order: 'prefLabel:desc' },
      { sets: 'unesco,clavas-organisations', order: 'prefLabel@es' },
      { conceptSchemes: 'clavas-organisations', order: 'prefLabel@nl:desc,uri:desc' },
      { sets: 'unesco', order: 'modified:desc' },
    ])('`last` and `offset` page through %o alike, missing nothing', async (query) => {
      const api = openSkos(site);
      const first = await api.get('/concepts', { ...query, props: 'uri', limit: 900 });
      const walk = async (url) => {
        const page = await api.get(url);
        return [
          ...page['hydra:view']['openskos:memberOrder'],
          ...(page['hydra:view']['hydra:next'] ? await walk(page['hydra:view']['hydra:next']) : []),
        ];
      };
      const [head, next] = [first['hydra:view']['openskos:memberOrder'], first['hydra:view']['hydra:next']];
      const rest = await walk(next);
      expect(await walk(next.replace('offset=900', `last=${encodeURIComponent(head.at(-1))}`))).toEqual(rest);
      expect(new Set([...head, ...rest]).size).toBe(first['hydra:totalItems']);
      // With text, the database sorts instead of walking an index.
      const sorted = await api.get('/concepts', {
        order: 'prefLabel',
        ...query,
        text: 'NOT qqqq',
        props: 'uri',
        limit: 900,
        offset: 900,
      });
      expect(sorted['hydra:view']['openskos:memberOrder']).toEqual(rest.slice(0, 900));
    });
  });
});
