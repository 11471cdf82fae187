import { addAllProviders, cdk } from 'cocoda-sdk';
import { describe, expect, test } from 'vitest';
import { ANIMALS } from '../openskos/client.js';
import { describeWithCorpus, importCorpus, sharedSite } from '../support/corpus.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { canonical, parse, V } from '../support/rdf.js';

const MORE =
  ':Pet rdfs:subClassOf skos:Concept; rdfs:label "Pet"@en . :dog a :Pet . :hound a skos:Concept; skos:prefLabel "Hound"@en; skos:broader :dog .';
const names = (items) => items.map(({ uri }) => uri.replace(V, '')).join(' ');

describe.each(BACKENDS)('on %s', (backend) => {
  const site = sharedSite(backend, async (each) => {
    await each.load(ANIMALS + MORE);
    await each.load(':secret a skos:Concept; skos:prefLabel "dog secret"@en .', { project: 'hidden' });
    await each.ok('PATCH', '/projects/hidden', { body: { private: true } });
  });
  const api = () => apiClient(site.url, '/rest/v1');
  const about = (route, name, lang = 'en') => api().get(`/v/${route}`, { uri: V + name, lang });

  test('vocabularies, types, tops and groups', async () => {
    expect((await api().get('/vocabularies', { lang: 'en' })).vocabularies).toEqual([
      { uri: 'v', id: 'v', title: 'Zoo' },
      { uri: 'farm', id: 'farm', title: 'Farm' },
    ]);
    expect(await api().get('/v/')).toMatchObject({
      id: 'v',
      title: 'Zoo',
      defaultLanguage: 'en',
      languages: ['en', 'nl'],
      conceptschemes: [{ uri: `${V}zoo`, prefLabel: 'Zoo' }],
    });
    for (const path of ['/types', '/v/types'])
      expect((await api().get(path, { lang: 'en' })).types[2]).toEqual({
        uri: `${V}Pet`,
        label: 'Pet',
        superclass: 'http://www.w3.org/2004/02/skos/core#Concept',
      });
    expect((await api().get('/v/topConcepts', { lang: 'nl', scheme: '' })).topconcepts).toEqual([
      { uri: `${V}animal`, label: 'dier', topConceptOf: `${V}zoo`, notation: '10', hasChildren: true },
    ]);
    expect((await api().get('/v/groups')).groups).toEqual([
      { uri: `${V}all`, prefLabel: 'all', hasMembers: true, childGroups: [`${V}pets`] },
      { uri: `${V}pets`, prefLabel: 'pets', hasMembers: true },
    ]);
    expect([
      names((await about('groupMembers', 'pets')).members),
      (await about('groupMembers', 'all')).members[1],
    ]).toEqual([
      'dog cat',
      { uri: `${V}pets`, type: ['skos:Collection'], prefLabel: 'pets', isSuper: false, hasMembers: true },
    ]);
  });

  test('labels and the hierarchy', async () => {
    for (const answer of [await about('label', 'dog'), await api().get('/label', { uri: `${V}dog` })])
      expect(answer).toMatchObject({
        uri: `${V}dog`,
        prefLabel: 'dog',
        altLabel: ['hound', 'canis'],
        hiddenLabel: ['dgo'],
      });
    expect((await about('broader', 'dog', 'nl')).broader).toEqual([{ uri: `${V}mammal`, prefLabel: 'zoogdier' }]);
    expect([
      names((await about('narrower', 'mammal')).narrower),
      names((await about('related', 'cat')).related),
    ]).toEqual(['cat dog', 'dog']);
    expect((await about('children', 'mammal')).narrower.map(({ hasChildren }) => hasChildren)).toEqual([false, true]);
    expect((await about('broaderTransitive', 'mammal')).broaderTransitive).toEqual({
      [`${V}mammal`]: { uri: `${V}mammal`, prefLabel: 'mammal', notation: '9', broader: [`${V}animal`] },
      [`${V}animal`]: { uri: `${V}animal`, prefLabel: 'animal', notation: '10' },
    });
    expect(names(Object.values((await about('narrowerTransitive', 'mammal')).narrowerTransitive))).toBe(
      'mammal dog cat hound',
    );
    expect((await about('hierarchy', 'dog')).broaderTransitive[`${V}animal`]).toMatchObject({
      top: `${V}zoo`,
      narrower: [{ label: 'Éagle bird', hasChildren: false }, { label: 'mammal' }],
    });
  });

  test.each([
    ['/search?query=dog*&type=&parent=', 'dog'],
    ['/search?query=bird', ''],
    ['/search?query=*bird', 'bird'],
    ['/search?query=eag*ird', 'bird'],
    ['/search?query=*OU*&lang=en', 'hound dog cat'],
    ['/search?query=hond&lang=en', ''],
    ['/search?query=c*&vocab=farm', 'cow'],
    ['/search?query=c*&vocab=farm v&maxhits=1&offset=1', 'cow'],
    ['/v/search?query=*&type=skos:Collection', 'all pets'],
    [`/v/search?query=*&type=${V}Pet`, 'dog'],
    [`/v/search?parent=${V}mammal`, 'cat dog hound'],
    [`/v/search?query=d*&group=${V}all`, 'dog'],
  ])('%s', async (path, expected) => {
    expect(names((await api().get(path)).results)).toBe(expected);
  });

  test('a hit says what matched, and lookup stops at the first tier', async () => {
    expect((await api().get('/search', { query: 'mous*', fields: 'broader' })).results).toEqual([
      {
        uri: `${V}cat`,
        type: ['skos:Concept'],
        localname: 'cat',
        prefLabel: 'cat',
        altLabel: 'mouser',
        lang: 'en',
        vocab: 'v',
        broader: [{ uri: `${V}mammal`, prefLabel: 'mammal' }],
      },
    ]);
    expect((await api().get('/search', { query: 'hond', labellang: 'en' })).results[0]).toMatchObject({
      prefLabel: 'dog',
      matchedPrefLabel: 'hond',
      lang: 'nl',
    });
    const lookUp = async (label) => names((await api().get('/v/lookup', { label })).result);
    expect([await lookUp('hound'), await lookUp('MOUSER')]).toEqual(['hound', 'cat']);
  });

  test('data has the same graph in each format, and the whole vocabulary without a uri', async () => {
    const data = (format, uri = `${V}dog`) => api().send('GET', '/v/data', { query: { format, uri } });
    const json = await data('application/json');
    expect(json.body.graph[0]).toMatchObject({
      uri: `${V}dog`,
      broader: { uri: `${V}mammal` },
      narrower: { uri: `${V}hound` },
      hiddenLabel: { lang: 'en', value: 'dgo' },
      inScheme: { uri: `${V}zoo` },
    });
    expect(json.body.graph).toContainEqual({
      uri: `${V}zoo`,
      type: 'skos:ConceptScheme',
      prefLabel: { lang: 'en', value: 'Zoo' },
    });
    const graph = await canonical(await parse(json.raw, 'jsonld'));
    expect([
      await canonical(await parse((await data('text/turtle')).raw)),
      await canonical(await parse((await data('application/rdf+xml')).raw, 'rdfxml')),
    ]).toEqual([graph, graph]);
    expect(await canonical(await parse((await data('text/turtle', '')).raw))).toEqual(
      await site.graph({ scheme: 'v' }),
    );
    for (const route of ['hierarchy', 'children', 'label'])
      expect((await parse(JSON.stringify(await about(route, 'dog')), 'jsonld')).length).toBeGreaterThan(1);
  });

  test('errors are plain text, and private projects do not exist', async () => {
    const cases = [
      ['/vocabularies', 400],
      ['/search', 400],
      ['/search?query=a&callback=alert(1)', 400],
      ['/search?query=a&maxhits=x', 400],
      ['/search?query=a&vocab=hidden', 400],
      ['/hidden/', 404],
      [`/data?uri=${V}secret`, 404],
      [`/label?uri=${V}secret`, 404],
      [`/v/broader?uri=${V}dodo`, 404],
      ['/v/lookup?label=nothing', 404],
      ['/v/nothing', 404],
      [`/data?uri=${V}dog&format=text/csv`, 406],
    ];
    for (const [path, status] of cases)
      expect((await api().send('GET', path)).raw, path).toMatch(new RegExp(`^${status} [A-Za-z ]+ : .`));
    expect((await api().send('GET', '/v/?callback=show')).raw).toMatch(/^\/\*\*\/show\(\{.*\}\);$/);
    expect(names((await apiClient(site.url, '/rest/v1', site.key).get('/search?query=dog*')).results)).toBe(
      'dog secret',
    );
  });
});

describeWithCorpus('cocoda-sdk', () => {
  const site = sharedSite('sqlite', (each) => importCorpus(each, 'vocabularies/stw.ttl.gz'));
  const scheme = { uri: 'http://zbw.eu/stw', VOCID: 'stw' };
  addAllProviders();

  test('browses and searches', async () => {
    const registry = cdk.initializeRegistry({ provider: 'SkosmosApi', api: `${site.url}/rest/v1/`, schemes: [scheme] });
    const [listed] = await registry.getSchemes();
    expect(listed.prefLabel.en).toContain('Thesaurus for Economics');
    const tops = await registry.getTop({ scheme });
    expect(tops.map(({ uri }) => uri).sort()).toEqual(
      (await site.get('/schemes/stw/top', { limit: 1000 })).items.map(({ uri }) => uri).sort(),
    );
    const [hit] = await registry.search({ search: 'unemployment ins', scheme });
    expect(hit.prefLabel.en).toBe('Unemployment insurance');
    const concept = { uri: hit.uri, inScheme: [scheme] };
    const [details] = await registry.getConcepts({ concepts: [concept] });
    expect(details.prefLabel.de).toBe('Arbeitslosenversicherung');
    const [parent] = details.broader;
    expect((await registry.getAncestors({ concept })).map(({ uri }) => uri)).toContain(parent.uri);
    expect(
      (await registry.getNarrower({ concept: { uri: parent.uri, inScheme: [scheme] } })).map(({ uri }) => uri),
    ).toContain(hit.uri);
    expect((await registry.suggest({ search: 'unemployment ins', scheme }))[3]).toContain(hit.uri);
    expect((await registry.getTypes({ scheme })).length).toBeGreaterThan(0);
  });

  test('reconciles', async () => {
    const registry = cdk.initializeRegistry({
      provider: 'ReconciliationApi',
      uri: 'urn:x:us',
      api: `${site.url}/reconcile/stw?lang={language}`,
      schemes: [scheme],
    });
    const best = async (label) => {
      const [mapping] = await registry.getMappings({
        from: { uri: 'urn:x:a', prefLabel: { en: label }, inScheme: [{ uri: 'urn:x:other' }] },
        mode: 'or',
      });
      return [
        (await site.read(mapping.to.memberSet[0].uri, { lang: 'en' })).label.value,
        mapping.type[0].split('#')[1],
      ];
    };
    expect([await best('unemployment insurance'), await best('Insurance, unemploiment')]).toEqual([
      ['Unemployment insurance', 'exactMatch'],
      ['Unemployment insurance', 'closeMatch'],
    ]);
  });
});
