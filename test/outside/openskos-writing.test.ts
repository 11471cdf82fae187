// What a client of OpenSKOS expects after its writes, and a site after its export is imported.
import { describe, expect, test } from 'vitest';
import { ANIMALS, openSkos, short, texts } from '../openskos/client.js';
import { describeWithCorpus, importCorpus, sharedSite } from '../support/corpus.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { siteWith } from '../support/site.js';

const at = (name) => `/concept?uri=${encodeURIComponent(V + name)}`;
const LABEL_ID = '0552a6d0-17c6-44a6-b41d-c51ea1adfb5c';

describe.each(BACKENDS)('on %s', (backend) => {
  test("a stamp gives the account's URI, and a name that came with a file stays a literal", async () => {
    const site = await siteWith(backend);
    const api = openSkos(site, (await site.as('administrator', { name: 'ann' })).key);
    await site.load(`${concepts('a')} :a openskos:modifiedBy "ann"; dct:modified "2999-01-01" .`);
    const ann = { '@id': (await api.get('/user'))['@id'] };
    expect((await api.one('a'))['openskos:modifiedBy']).toBe('ann');
    const [scheme] = (await api.one('a'))['skos:inScheme'];
    await api.post('/concepts', `:b skos:prefLabel "b"@en; skos:inScheme <${scheme['@id']}> .`);
    await api.ok('DELETE', at('b'));
    const stamps = { 'dcterms:creator': [ann], 'openskos:modifiedBy': ann, 'openskos:deletedBy': ann };
    for (const query of [{}, { props: 'users' }]) expect(await api.one('b', query)).toMatchObject(stamps);
    expect(await api.list('/concepts', { 'openskos:deletedBy': ann['@id'] })).toEqual(['b']);

    const root = openSkos(site);
    await root.ok('DELETE', '/user/ann');
    await site.as('guest', { name: 'ann' });
    expect((await root.one('b'))['dcterms:creator']).toEqual(['ann']);
  });

  test('a deleted concept keeps its scheme and its name, and a PUT brings it back', async () => {
    const site = await siteWith(backend, ANIMALS);
    const api = openSkos(site);
    const before = await site.graph({ project: 'v' });
    const living = await api.one('cat');
    await api.ok('DELETE', at('cat'));
    const deleted = await api.one('cat');
    expect([deleted['skos:inScheme'].map(short), texts(deleted['skos:prefLabel'])]).toEqual([['zoo'], ['cat']]);
    expect((await api.put(at('cat'), deleted)).body).toEqual(deleted);

    for (const body of [living, { ...deleted, 'openskos:status': 'candidate' }]) {
      expect((await api.put(at('cat'), body)).body['openskos:status']).toBe('candidate');
      expect(await site.graph({ project: 'v' })).toEqual(before);
      await api.ok('DELETE', at('cat'));
    }
    const { body } = await api.put(
      at('cat'),
      ':cat skos:prefLabel "puss"@en; skos:inScheme :zoo; skos:broader :bird .',
    );
    expect([texts(body['skos:prefLabel']), body['skos:broader'].map(short)]).toEqual([['puss'], ['bird']]);
    expect(
      (await api.put(at('dodo'), { ...(await api.one('dodo')), 'openskos:status': 'obsolete' })).body[
        'openskos:status'
      ],
    ).toBe('obsolete');

    await api.ok('DELETE', at('cow'));
    await site.ok('PATCH', '/institutions/main', { body: { statusWorkflow: true } });
    const refused = await api.put(at('cow'), { ...(await api.one('cow')), 'openskos:status': 'approved' });
    expect([refused.status, refused.body.description]).toEqual([409, expect.stringContaining('workflow')]);
  });

  test('what is only implied survives a PUT, and is stated once it has to be', async () => {
    const note = `skos:changeNote "Forward: ${V}b"@en`;
    const site = await siteWith(
      backend,
      `${concepts('a b c d')} :a openskos:status "redirected"; ${note} . :c skos:broader :b; skos:broaderTransitive :b .`,
    );
    const api = openSkos(site);
    const before = await site.graph({ project: 'v' });
    await api.ok('PUT', '/concepts', { body: await api.get('/concepts', { props: 'all' }) });
    expect(await site.graph({ project: 'v' })).toEqual(before);
    const query = { subject: `${V}a`, predicate: 'isReplacedBy', object: `${V}b` };
    expect((await api.send('DELETE', '/relations', { query })).body.description).toContain('change note');
    const { 'skos:changeNote': _note, ...withoutNote } = await api.one('a');
    expect((await api.put(at('a'), withoutNote)).body['openskos:isReplacedBy']).toEqual([{ '@id': `${V}b` }]);

    const [scheme] = (await api.get('/conceptschemes', { props: 'all' }))['hydra:member'];
    const list = await api.get('/conceptscheme', { uri: scheme['@id'], props: 'all' });
    list['skos:hasTopConcept'].push({ '@id': `${V}c` });
    const { body } = await api.put('/conceptschemes', list);
    expect(body['skos:hasTopConcept'].map(short).sort()).toEqual(['a', 'b', 'c', 'd']);
  });

  test("a site's export keeps its ids and titles, and the import tells of a set that it merges", async () => {
    const site = await siteWith(
      backend,
      `:set a openskos:set; openskos:code "own"; dct:title "own" .
      :s a skos:ConceptScheme; dct:title "Scheme"@en; openskos:set :set .
      :a a skos:Concept; skos:inScheme :s; openskos:set :set; xl:prefLabel <${V}labels/${LABEL_ID}> .
      <${V}labels/${LABEL_ID}> a xl:Label; xl:literalForm "a"@en .
      :b a skos:Concept; skos:inScheme :s; openskos:set :named .`,
    );
    const api = openSkos(site);
    expect(texts((await api.get(`/label/${LABEL_ID}`))['skosxl:literalForm'])).toEqual(['a']);
    expect((await api.get('/set/own'))['dcterms:title']).toEqual(['own']);
    expect(site.report.warnings.filter(({ code }) => code === 'merged-set')).toMatchObject([
      { examples: [`${V}named`] },
    ]);
  });
});

describeWithCorpus('real exports', () => {
  describe.each(BACKENDS)('on %s', (backend) => {
    const site = sharedSite(backend, async (each) => {
      each.report = await importCorpus(each, 'openskos/gtaa-2017-statuses.ttl');
      await importCorpus(each, 'openskos/picturae-test-tenant.ttl');
      await importCorpus(each, 'vocabularies/uat.rdf.gz');
    });

    test('GTAA has its successors, the test tenant its ids, and UAT its tops', async () => {
      const api = openSkos(site);
      const redirected = await api.get('/concepts', { statuses: 'redirected', props: 'isReplacedBy' });
      expect(redirected['hydra:member'].filter((each) => each['openskos:isReplacedBy'])).toHaveLength(77);
      expect(site.report.warnings.find(({ code }) => code === 'merged-set').examples).toEqual([
        expect.stringContaining('beng:gtaa'),
      ]);
      expect(texts((await api.get(`/label/${LABEL_ID}`))['skosxl:literalForm'])).toEqual(['words']);
      expect((await api.get('/set/test'))['dcterms:title']).toEqual(['test']);
      expect((await api.get('/conceptscheme/uat', { level: 2 }))['skos:hasTopConcept']).toHaveLength(11);
      expect((await apiClient(site.url, '/rest/v1').get('/uat/topConcepts')).topconcepts).toHaveLength(11);
    });
  });
});
