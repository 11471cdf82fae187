import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { corpusPath, describeWithCorpus, sharedSite } from '../support/corpus.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';

const DATA = `:s a skos:ConceptScheme; skos:prefLabel "Things"@en . :t a skos:ConceptScheme .
:finance a skos:Concept; skos:inScheme :s; skos:prefLabel "Public finance"@en, "Öffentliche Finanzen"@de; skos:altLabel "Fiscal affairs"@en; skos:notation "F.12";
  skos:definition "<b>Money</b> of the state"@en; skos:exactMatch <http://other.org/finance> .
:bank a skos:Concept; skos:broader :finance; skos:prefLabel "Bank"@en . :shore a skos:Concept; skos:inScheme :t; skos:prefLabel "bank"@en .
:gift a skos:Concept; skos:inScheme :s; skos:prefLabel "Gift"@en . :poison a skos:Concept; skos:inScheme :s; skos:prefLabel "Poison"@en, "Gift"@de .
:c a skos:Concept; skos:inScheme :s; skos:prefLabel "C"@en . :tax a skos:Concept; skos:inScheme :s; skos:prefLabel "Tax"@en, "税金"@ja .
:old a skos:Concept; skos:inScheme :s; skos:prefLabel "Tithe"@en; owl:deprecated true .`;

function client(site, key) {
  const api = apiClient(site.url, '/reconcile', key, { text: 'application/x-www-form-urlencoded' });
  const post = (path, name, json) =>
    api.send('POST', path, { body: new URLSearchParams({ [name]: JSON.stringify(json) }).toString() });
  return { ...api, post };
}

const EXTEND = {
  ids: [`${V}finance`, `${V}bank`, 'urn:x:none'],
  properties: [{ id: 'skos:prefLabel', settings: { lang: 'de' } }, { id: 'broader' }, { id: 'skos:exactMatch' }],
};

describe.each(BACKENDS)('on %s', (backend) => {
  const site = sharedSite(backend, async (each) => {
    await each.load(DATA);
    await each.load(':secret a skos:Concept; skos:prefLabel "Secret"@en .', { project: 'hidden' });
    await each.ok('PATCH', '/projects/hidden', { body: { private: true } });
  });

  test.each([
    ['', { query: ' PUBLIC  finance' }, 'finance', true],
    ['', { query: 'offentliche finanzen' }, 'finance', true],
    ['', { query: 'fiscal affairs' }, 'finance', true],
    ['', { query: `${V}finance` }, 'finance', true],
    ['', { query: '税金' }, 'tax', true],
    ['', { query: 'f.12' }, 'finance', false],
    ['', { query: 'Finance, public' }, 'finance', false],
    ['', { query: 'affiars fiscal' }, 'finance', false],
    ['', { query: 'Xublic finance' }, 'finance', false],
    ['', { query: 'public finances of towns' }, 'finance', false],
    ['', { query: 'tux' }, 'tax', false],
    ['', { query: 'C++' }, 'c', false],
    ['', { query: 'Tithe' }, 'old', false],
    ['', { query: 'bank', limit: 1 }, 'bank', false],
    ['', { query: 'bank', type: `${V}t` }, 'shore', true],
    ['/t', { query: 'bank' }, 'shore', true],
    ['', { query: 'bank', properties: [{ pid: 'skos:broader', v: 'public finance' }] }, 'bank', true],
    ['', { query: 'Tax', properties: [{ pid: 'skos:notation', v: 7 }] }, 'tax', false],
    ['', { properties: [{ pid: 'skos:exactMatch', v: [{ id: 'http://other.org/finance' }] }] }, 'finance', false],
    ['', { query: 'gift' }, 'gift', false],
    ['?lang=de', { query: 'gift' }, 'poison', true],
    ['', { query: 'secret' }, undefined, undefined],
    ['', { query: `${V}secret` }, undefined, undefined],
    ['', { query: '' }, undefined, undefined],
  ])('%s %j finds %s', async (path, query, name, match) => {
    const [best, ...rest] = (await client(site).post(path, 'queries', { q: query })).body.q.result;
    expect([best?.id.replace(V, ''), best?.match, rest.filter((other) => other.match)]).toEqual([name, match, []]);
  });

  test('the manifest leads to suggestions, previews and extension', async () => {
    const api = client(site);
    const manifest = await api.get('/v', { lang: 'de' });
    expect([manifest.name, (await api.get('')).defaultTypes.map(({ name }) => name)]).toEqual([
      'Things',
      ['Things', 't'],
    ]);
    const call = ({ service_url, service_path }, query) =>
      api.get(`${service_url}${service_path}?${new URLSearchParams(query)}`);
    expect((await call(manifest.suggest.entity, { prefix: 'ban' })).result).toEqual([
      {
        id: `${V}bank`,
        name: 'Bank',
        description: 'under Öffentliche Finanzen',
        notable: [{ id: `${V}s`, name: 'Things' }],
      },
    ]);
    expect((await call(manifest.suggest.entity, { prefix: 'ban', cursor: 1 })).result).toEqual([]);
    expect((await call(manifest.suggest.type, { prefix: 'thi' })).result).toEqual([{ id: `${V}s`, name: 'Things' }]);
    expect((await call(manifest.suggest.property, { prefix: 'scope' })).result).toEqual([
      { id: 'skos:scopeNote', name: 'scope note' },
    ]);
    expect((await call(manifest.extend.propose_properties, { limit: 2 })).properties.length).toBe(2);
    const preview = await api.get((await api.get('')).preview.url.replace('{{id}}', encodeURIComponent(`${V}finance`)));
    expect(preview).toContain('&lt;b&gt;Money');
    expect((await api.post('', 'extend', EXTEND)).body.rows).toEqual({
      [`${V}finance`]: {
        'skos:prefLabel': [{ str: 'Öffentliche Finanzen' }],
        broader: [],
        'skos:exactMatch': [{ str: 'http://other.org/finance' }],
      },
      [`${V}bank`]: {
        'skos:prefLabel': [],
        broader: [{ id: `${V}finance`, name: 'Public finance' }],
        'skos:exactMatch': [],
      },
      'urn:x:none': { 'skos:prefLabel': [], broader: [], 'skos:exactMatch': [] },
    });
    expect((await api.get('', { queries: '{"q":{"query":"tax"}}' })).q.result[0]).toMatchObject({
      name: 'Tax',
      score: 100,
    });
  });

  test('refusals say why', async () => {
    const api = client(site);
    const many = Object.fromEntries(Array.from({ length: 101 }, (_, index) => [`q${index}`, { query: 'a' }]));
    expect(await api.post('', 'queries', many)).toMatchObject({
      status: 413,
      body: { message: expect.stringContaining('100 at most') },
    });
    expect((await api.post('', 'queries', { q: { limit: 1 } })).body.message).toBe(
      'queries.q: it needs a query or properties',
    );
    expect((await api.send('GET', '?queries={')).body.message).toContain('not JSON');
    for (const path of ['/hidden', `/view/preview?id=${V}secret`])
      expect((await api.send('GET', path)).status).toBe(404);
    expect(
      (await api.post('', 'extend', { ids: [`${V}secret`], properties: [{ id: 'prefLabel' }] })).raw,
    ).not.toContain('Secret');
    expect(
      (await client(site, site.key).post('/hidden', 'queries', { q: { query: 'secret' } })).body.q.result.length,
    ).toBe(1);
  });
});

describeWithCorpus("the specification's schemas", () => {
  const site = sharedSite('sqlite', (each) => each.load(DATA));
  const read = (path) => JSON.parse(readFileSync(corpusPath(`reconciliation/${path}`), 'utf8'));

  test('our answers are valid, and its examples of requests are taken or refused', async () => {
    const schemas = Object.fromEntries(
      readdirSync(corpusPath('reconciliation/schemas')).map((name) => [
        name.replace('.json', ''),
        { ...read(`schemas/${name}`), $schema: undefined },
      ]),
    );
    const ajv = new Ajv({
      strict: false,
      validateSchema: false,
      validateFormats: false,
      schemas: Object.values(schemas),
    });
    const api = client(site);
    const answers = [
      ['manifest', await api.get('')],
      ['manifest', await api.get('/v?lang=de')],
      [
        'reconciliation-result-batch',
        (await api.post('', 'queries', { a: { query: 'bank' }, b: { query: 'nothing' }, c: { query: 'F.12' } })).body,
      ],
      ['suggest-entities-response', await api.get('/suggest/entity?prefix=a')],
      ['suggest-types-response', await api.get('/suggest/type')],
      ['suggest-properties-response', await api.get('/suggest/property')],
      ['data-extension-property-proposal', await api.get(`/extend/properties?type=${V}s&limit=3`)],
      ['data-extension-response', (await api.post('', 'extend', EXTEND)).body],
    ];
    for (const [name, answer] of answers)
      expect(ajv.validate(schemas[name].$id, answer) || ajv.errors, name).toBe(true);
    for (const [parameter, folder] of [
      ['queries', 'reconciliation-query-batch'],
      ['extend', 'data-extension-query'],
    ]) {
      for (const name of readdirSync(corpusPath(`reconciliation/examples/${folder}/valid`)))
        expect((await api.post('', parameter, read(`examples/${folder}/valid/${name}`))).status, name).toBe(200);
    }
    for (const name of ['empty-query', 'empty-properties'])
      expect(
        (await api.post('', 'queries', read(`examples/reconciliation-query-batch/invalid/${name}.json`))).status,
      ).toBe(400);
  });
});
