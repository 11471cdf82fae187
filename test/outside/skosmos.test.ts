// What clients of Skosmos expect, Dataverse among them.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ANIMALS } from '../openskos/client.js';
import { sharedSite } from '../support/corpus.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { parse, V } from '../support/rdf.js';
import { names } from '../support/site.js';

const ODD = `${V}odd#c++&d`;
const MORE = `
:Pet rdfs:subClassOf skos:Concept; rdfs:label "Pet"@en . :Lapdog rdfs:subClassOf :Pet . :dog a :Pet, :Other .
:doggo a :Lapdog; skos:prefLabel "doggo"@en; skos:broader :dog; owl:deprecated true; dct:modified "2024-01-01" .
:quagga a skos:Concept; skos:prefLabel "quagga"@en; skos:broader :mammal; openskos:status "obsolete" .
:nine a skos:Concept; skos:prefLabel "9-banded armadillo"@en; skos:broader :mammal; dct:created "2019-05-06T07:08:09Z" .
<${ODD}> a skos:Concept; skos:prefLabel "(odd)"@en; skos:inScheme :farm; dct:created "2020-01-01" .
:dog skos:closeMatch <urn:x:wolf>, <urn:x:secret> .`;

describe.each(BACKENDS)('on %s', (backend) => {
  const site = sharedSite(backend, async (each) => {
    await each.load(ANIMALS + MORE);
    await each.load(
      `<urn:x:wild> a skos:ConceptScheme; dct:title "Wild"@en .
      <urn:x:wolf> a skos:Concept; skos:prefLabel "wolf"@en, "de wolf"@nl; skos:notation "W" .`,
      { project: 'wild' },
    );
    await each.load('<urn:x:secret> a skos:Concept; skos:prefLabel "classified"@en .', { project: 'hidden' });
    await each.ok('PATCH', '/projects/hidden', { body: { private: true } });
  });
  const api = (key) => apiClient(site.url, '/rest/v1', key);
  const found = async (query) => (await api().get('/v/search', query)).results;

  test('a search leaves out the deprecated, and takes `fields=prefLabel` and `scheme`', async () => {
    expect(await found({ query: 'dog*', fields: 'prefLabel' })).toMatchObject([
      { localname: 'dog', prefLabel: 'dog', prefLabels: { en: 'dog', nl: 'hond' } },
    ]);
    expect((await api().send('GET', '/v/lookup?label=doggo')).status).toBe(404);
    const inSchemes = async (scheme) => names(await found({ query: 'c*', lang: 'en', scheme }));
    expect(await inSchemes(`${V}farm`)).toEqual(['cow']);
    expect((await inSchemes(`${V}farm ${V}zoo`)).sort()).toEqual(['cat', 'cow', 'dog']);
    expect(await found({ query: 'wolf', scheme: 'urn:x:wild' })).toEqual([]);
  });

  test('`limit` keeps the nearest of a closure', async () => {
    const closure = async (route, name, limit) => (await api().get(`/v/${route}`, { uri: V + name, limit }))[route];
    const below = await closure('narrowerTransitive', 'animal', 3);
    expect(names(Object.values(below)).sort()).toEqual(['animal', 'bird', 'mammal']);
    expect(below[`${V}mammal`].narrower).toContain(`${V}dog`);
    expect(await closure('broaderTransitive', 'dog', 99)).toEqual(await closure('broaderTransitive', 'dog', ''));
    expect((await api().send('GET', `/v/narrowerTransitive?uri=${V}dog&limit=-1`)).raw).toMatch(/^400.*limit/);
  });

  test('the statistics count by type and by language', async () => {
    expect(await api().get('/v/vocabularyStatistics')).toMatchObject({
      id: 'v',
      title: 'Zoo',
      concepts: { class: 'http://www.w3.org/2004/02/skos/core#Concept', count: 8, deprecatedCount: 2 },
      conceptGroups: { count: 2, deprecatedCount: 0 },
      subTypes: [
        { type: `${V}Pet`, label: 'Pet', count: 1, deprecatedCount: 0 },
        { type: `${V}Lapdog`, count: 1, deprecatedCount: 1 },
      ],
    });
    const { languages } = await api().get('/v/labelStatistics', { lang: 'nl' });
    expect(languages.map(({ language, properties }) => [language, ...properties.map(({ labels }) => labels)])).toEqual([
      ['en', 8, 1, 1],
      ['en-GB', 0, 1, 0],
      ['nl', 3, 0, 0],
    ]);
    expect(languages[0].literal).toBe('Engels');
  });

  test('the index has letters, digits and symbols, with alternative labels as entries', async () => {
    const letters = async (id, lang) => (await api().get(`/${id}/index/`, { lang })).indexLetters.join(' ');
    expect([await letters('v', 'en'), await letters('v', 'nl'), await letters('farm', 'en')]).toEqual([
      'A C D E H M 0-9',
      'C D H Z',
      'C !*',
    ]);
    const under = async (path, query) => (await api().get(path, query)).indexConcepts;
    expect(await under('/v/index/m')).toEqual([
      { uri: `${V}mammal`, localname: 'mammal', prefLabel: 'mammal', lang: 'en' },
      { uri: `${V}cat`, localname: 'cat', prefLabel: 'cat', altLabel: 'mouser', lang: 'en' },
    ]);
    expect(names(await under('/v/index/D'))).toEqual(['dog']);
    expect([names(await under('/v/index/0-9')), (await under('/farm/index/!*'))[0].uri]).toEqual([['nine'], ODD]);
    expect(await under('/v/index/*', { offset: 1, limit: 2 })).toEqual((await under('/v/index/*')).slice(1, 3));
    expect(await api().get('/v/index/X', { callback: 'show' })).toMatch(
      /^\/\*\*\/show\(\{.*"indexConcepts":\[\]\}\);$/,
    );
  });

  test('`new` and `modified` list the current concepts of one scheme, the latest first', async () => {
    const changes = async (path, query) => (await api().get(path, query)).changeList;
    expect(names(await changes('/v/new'))).toEqual(['nine', 'mammal', 'animal']);
    expect(await changes('/v/new', { offset: 1, limit: 1, lang: 'nl' })).toEqual([
      { uri: `${V}mammal`, prefLabel: 'zoogdier', date: '2018-03-05T10:00:00+00:00' },
    ]);
    expect(names(await changes('/v/modified'))).toEqual(['mammal']);
  });

  test('mappings name their targets as far as the reader may see them', async () => {
    const about = (query, key) => api(key).get('/v/mappings', { uri: `${V}dog`, ...query });
    const answer = await about({ clang: 'nl' });
    expect(answer.mappings).toMatchObject([
      { type: ['skos:exactMatch'], hrefLink: 'http://other.org/dog', vocabName: 'other.org' },
      {
        type: ['skos:closeMatch'],
        from: { memberSet: [{ uri: `${V}dog` }] },
        to: { memberSet: [{ uri: 'urn:x:wolf', notation: 'W', prefLabel: { nl: 'de wolf' } }] },
        fromScheme: { uri: `${V}zoo` },
        toScheme: { uri: 'urn:x:wild' },
        vocabName: 'Wild',
      },
      { prefLabel: 'urn:x:secret' },
    ]);
    expect(JSON.parse(answer.graph).graph[0].uri).toBe(`${V}dog`);
    expect((await about({}, site.key)).mappings[2].prefLabel).toBe('classified');
    expect((await about({ external: 'false' })).mappings[1].prefLabel).toBe('urn:x:wolf');
  });

  test('the new answers are JSON-LD, and `data` varies by Accept', async () => {
    for (const path of [
      'vocabularyStatistics',
      'labelStatistics',
      'index/',
      'index/D',
      'new',
      'search?query=dog&fields=prefLabel',
    ]) {
      const answer = { ...(await api().get(`/v/${path}`)), uri: V };
      expect((await parse(JSON.stringify(answer), 'jsonld')).length, path).toBeGreaterThan(1);
    }
    for (const path of ['/v/data', `/v/data?uri=${V}dog`, `/data?uri=${V}dog`])
      expect((await api().send('HEAD', path)).headers.get('vary'), path).toMatch(/\bAccept(,|$)/);
  });

  test("the manual's configuration for Dataverse is complete, and finds what it asks for", async () => {
    const manual = readFileSync(new URL('../../docs/cataloguing-tools.md', import.meta.url), 'utf8');
    const [entry] = JSON.parse(/## Dataverse.*?```json(.*?)```/s.exec(manual)[1]);
    const required =
      'field-name term-uri-field js-url protocol retrieval-uri allow-free-text languages vocabs managed-fields retrieval-filtering';
    expect(Object.keys(entry)).toEqual(expect.arrayContaining(required.split(' ')));
    const url = entry['retrieval-uri']
      .replace(entry['cvoc-url'], `${site.url}/`)
      .replace('{encodeUrl:0}', encodeURIComponent(ODD));
    const answer = await api().ok('GET', url, { headers: { accept: 'application/json+ld, application/json' } });
    // A step with `=` picks the first element that has the value.
    const step = (node, part) => {
      const [key, value] = part.split('=');
      return value ? node.find((each) => each[key] === value.replace('@id', ODD)) : node[key];
    };
    const filtered = (name) => entry['retrieval-filtering'][name].params[0].split('/').slice(1).reduce(step, answer);
    expect(['termName', 'vocabularyName', 'vocabularyUri'].map(filtered)).toEqual([
      { lang: 'en', value: '(odd)' },
      { lang: 'en', value: 'Farm' },
      `${V}farm`,
    ]);
  });
});
