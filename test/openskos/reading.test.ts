import { DateTime } from 'luxon';
import { describe, expect, test } from 'vitest';
import { parsePeriod } from '../../src/apis/openskos/query/dates.js';
import { sharedSite } from '../support/corpus.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';
import { ANIMALS, openSkos, short, texts } from './client.js';

const ALL = 'animal cat cow dog bird mammal';

describe.each(BACKENDS)('on %s', (backend) => {
  const site = sharedSite(backend, (each) => each.load(ANIMALS), { prefixes: { zoo: V } });
  const api = () => openSkos(site, null);

  test.each([
    ['', ALL],
    ['text=', ALL],
    ['text=dog', 'dog'],
    ['text=eagle', 'bird'],
    ['text=m*', 'mammal cat'],
    ['text=m*&order=score:asc', 'cat mammal'],
    ['text=NOT *o*', 'animal bird'],
    ['text=dog&fields=label,note', 'dog bird'],
    ['text=milk&fields=definition@en', 'mammal'],
    ['text=hond&fields=prefLabel@en', ''],
    ['text=hound&fields=altLabel(en)', 'dog'],
    ['text=9&fields=notation', 'mammal'],
    ['institutions=main,nobody', ALL],
    ['institions=nobody', ''],
    ['sets=main:v', ALL],
    ['set=other', ''],
    [`conceptScheme=${V}farm`, 'cow'],
    ['conceptSchemes=zoo:farm,v', ALL],
    ['conceptSchemes=zoo:nothing', ''],
    ['collections=zoo:all', 'cat dog bird'],
    ['collection=zoo:pets&statuses=approved', 'dog'],
    ['statuses=candidate,deleted', 'cat dodo'],
    ['statuses=deleted&conceptSchemes=v', 'dodo'],
    ['dateSubmitted=2018', 'mammal'],
    ['dateSubmitted=2017-03,2018-03-04', 'animal'],
    ['dateSubmitted=,2018-03-05T10:00:00Z', 'animal mammal'],
    ['dateSubmitted=2018-03-05T11:00:00+01:00', 'mammal'],
    ['modified=P200Y', 'mammal'],
    ['modified=today', ''],
    ['dateAccepted=2018-12', 'dog'],
    ['openskos:deleted=2020', 'dodo'],
    ['creator=Ann', 'animal'],
    ['creator=u7', 'mammal'],
    ['creator=Una,http://example.org/users/u8', 'mammal'],
    ['openskos:modifiedBy=Bob', 'mammal'],
    ['openskos:acceptedBy=Ann', 'dog'],
    ['openskos:deletedBy=Bob', 'dodo'],
    ['toBeChecked=yes', 'mammal'],
    ['topConcepts=yes', 'animal cow'],
    ['orphanedConcepts=yes', 'cow'],
    ['orphanedConcepts=no&topConcepts=no&toBeChecked=no', 'cat dog bird'],
    ['order=prefLabel:desc', 'mammal bird dog cow cat animal'],
    ['order=prefLabel@nl', 'animal dog cow mammal cat bird'],
    ['order=prefLabel@nl:desc', 'mammal cow dog animal cat bird'],
    ['lang=nl', 'animal dog cow mammal cat bird'],
    ['order=altLabel@en:desc&limit=2', 'cat dog'],
    ['order=hiddenLabel&limit=1', 'dog'],
    ['order=notation&limit=3', 'mammal animal cat'],
    ['order=uri:desc&limit=3', 'mammal dog cow'],
    ['order=institution,set,conceptScheme&limit=2', 'cow animal'],
    ['order=collection,uri:desc&limit=3', 'bird dog cat'],
    ['order=dateSubmitted:desc&limit=2', 'mammal animal'],
    ['order=modified,dateAccepted&limit=2', 'mammal dog'],
    ['order=openskos:deleted:desc&statuses=deleted,candidate', 'dodo cat'],
    ['order=status:desc,creator&limit=3', 'cat animal mammal'],
    ['offset=4', 'bird mammal'],
    ['last=4', 'bird mammal'],
    ['last=zoo:cow&limit=2', 'dog bird'],
    ['text=m*&last=zoo:mammal', 'cat'],
    ['limit=0', ''],
  ])('concepts?%s', async (query, expected) => {
    expect((await api().list(`/concepts?${query}`)).join(' ')).toBe(expected);
  });

  test.each([
    ['/autocomplete?text=AMM', 'mammal'],
    ['/concepts/autocomplete?text=ou&fields=altLabel', 'cat dog'],
    ['/concepts/autocomplete?text=o&statuses=candidate', 'cat'],
    ['/labels', 'catLabel cowLabel'],
    ['/labels?text=cow', 'cowLabel'],
    ['/labels?order=literalForm:desc&statuses=alive', 'cowLabel catLabel'],
    ['/labels?statuses=candidate', 'catLabel'],
    ['/labels?statuses=deleted', ''],
    ['/labels/autocomplete?text=c&conceptSchemes=zoo:farm', 'cowLabel'],
    ['/labels?collections=zoo:all', 'catLabel'],
    ['/conceptschemes?sets=v', 'farm zoo'],
    ['/collections/?institutions=main&last=zoo:all', 'pets'],
    ['/relations', 'animal cat dog bird mammal'],
    ['/relations?object=zoo:mammal&types=broader', 'cat dog'],
    ['/relations?object=zoo:animal&types=broaderTransative', 'cat dog bird mammal'],
    ['/relations?object=zoo:dog', 'cat mammal'],
    ['/relations?object=http://other.org/dog&types=mappingRelation', 'dog'],
    ['/relations?object=zoo:zoo&types=topConceptOf', 'animal'],
    ['/relations?types=hasTopConcept', 'farm zoo'],
    ['/relations?types=member,openskos:isPrefLabelOf', 'all catLabel cowLabel pets'],
    ['/relations?types=openskos:inCollection&object=zoo:all', 'bird pets'],
    ['/relations?types=labelRelation', 'catLabel'],
    ['/relations?types=hiddenLabel', 'dog'],
    ['/relations?types=openskos:inSet&object=v&limit=2', 'all animal'],
    ['/relations?subject=zoo:dog&object=zoo:bird', ''],
  ])('%s', async (path, expected) => {
    expect((await api().list(path)).join(' ')).toBe(expected);
  });

  test.each([
    ['/concepts?colour=red', 'colour'],
    ['/concepts?token=x', 'token'],
    ['/concepts?limit=1&limit=2', 'limit'],
    ['/concepts?limit=-1', 'limit'],
    ['/concepts?offset=x', 'offset'],
    ['/concepts?last=zoo:nothing', 'last'],
    ['/concepts?last=zoo:dog&offset=1', 'last'],
    ['/concepts?level=3', 'level'],
    ['/sets?level=5', 'level'],
    ['/institutions?sets=v', 'sets'],
    ['/concepts?text=(a', 'text'],
    ['/concepts?text=a OR', 'text'],
    [`/concepts?text=${'a'.repeat(1001)}`, 'text'],
    [`/concepts?text=${'('.repeat(17)}a${')'.repeat(17)}`, 'text'],
    ['/autocomplete', 'text'],
    ['/concepts?fields=colour', 'fields'],
    ['/concepts?props=colour', 'props'],
    ['/concepts?props=nowhere:colour', 'props'],
    ['/concepts?props=prefLabel@e_n', 'props'],
    ['/concepts?lang=', 'lang'],
    ['/concepts?order=colour', 'order'],
    ['/concepts?order=uri@en', 'order'],
    ['/concepts?statuses=fine', 'statuses'],
    ['/concepts?modified=2018-13', 'modified'],
    ['/concepts?modified=2019,2018', 'modified'],
    ['/concepts?topConcepts=maybe', 'topConcepts'],
    ['/concepts?searchProfile=nothing', 'searchProfile'],
    ['/concepts?skosxl=yes', 'skosxl'],
    ['/concepts?skosxl=yes&institutions=main&text=nothing', 'skosxl'],
    ['/concept', 'uri'],
    ['/relations?statuses=approved', 'statuses'],
    ['/relations?types=zoo:legs', 'types'],
  ])('%s is refused, and names the parameter', async (path, parameter) => {
    const { status, body } = await api().send('GET', path);
    expect([status, body]).toEqual([
      400,
      { status: 400, code: 'invalid', parameter, description: expect.stringContaining(parameter) },
    ]);
  });

  test('the other status codes', async () => {
    const cases = [
      ['GET', '/concept/nothing', {}, 404],
      ['GET', '/concept?uri=zoo:zoo', {}, 404],
      ['GET', '/relations?subject=zoo:nothing', {}, 404],
      ['GET', '/concepts.pdf', {}, 404],
      ['GET', '/users', {}, 401, 'www-authenticate'],
      ['GET', '/searchprofiles', {}, 401],
      ['GET', '/concepts', { 'x-api-key': 'wrong' }, 401, 'www-authenticate'],
      ['POST', '/concepts', {}, 401],
      ['PUT', '/relations', {}, 405, 'allow'],
      ['POST', '/statuses', {}, 405, 'allow'],
      ['DELETE', '/concepts', { 'x-api-key': site.key }, 405, 'allow'],
      ['GET', '/concepts?format=pdf', {}, 406],
      ['GET', '/concepts', { accept: 'image/png' }, 406],
    ];
    for (const [method, path, headers, status, header = 'access-control-allow-origin'] of cases) {
      const answer = await api().send(method, path, { headers });
      expect([answer.status, answer.body.status, answer.headers.has(header)], path).toEqual([status, status, true]);
    }
  });

  test('levels and props choose the properties', async () => {
    const keys = async (query) =>
      Object.keys(await api().one('dog', query))
        .filter((key) => !key.startsWith('@'))
        .sort();
    expect(await keys({ props: 'uri' })).toEqual([]);
    expect(await keys({ props: 'semanticRelation', level: 1 })).toEqual([
      'skos:broader',
      'skos:exactMatch',
      'skos:related',
    ]);
    expect(await keys({ props: 'note,zoo:legs,users,dates' })).toEqual([
      'dcterms:dateAccepted',
      'openskos:acceptedBy',
      'skos:note',
      'zoo:legs',
    ]);
    expect(await keys({ props: 'inScheme,openskos:inSkosCollection,openskos:institution,openskos:set' })).toEqual([
      'dcterms:publisher',
      'openskos:inCollection',
      'openskos:set',
      'openskos:tenant',
      'skos:inScheme',
    ]);
    const [first, second] = [await keys({}), await keys({ level: 2 })];
    expect([first.includes('skos:altLabel'), first.includes('skos:broader'), second.includes('skos:broader')]).toEqual([
      true,
      false,
      true,
    ]);
    expect(await keys({ props: 'all' })).toEqual(second);
    expect(second).not.toContain('skos:broaderTransitive');
    expect((await api().one('dog', { props: 'broaderTransitive' }))['skos:broaderTransitive'].map(short)).toEqual([
      'mammal',
      'animal',
    ]);
    expect(
      (await api().one('animal', { props: 'narrowerTransitive' }))['skos:narrowerTransitive'].map(short).sort(),
    ).toEqual(['bird', 'cat', 'dog', 'mammal']);
    const labels = await api().one('dog', { props: 'prefLabel@nl,altLabel', lang: 'en' });
    expect([texts(labels['skos:prefLabel']), texts(labels['skos:altLabel'])]).toEqual([['hond'], ['canis', 'hound']]);
    expect((await api().get('/concepts', { text: 'mammal' }))['hydra:member']).toEqual([
      {
        '@id': `${V}mammal`,
        '@type': 'skos:Concept',
        'skos:prefLabel': [
          { '@value': 'mammal', '@language': 'en' },
          { '@value': 'zoogdier', '@language': 'nl' },
        ],
        'skos:definition': [{ '@value': 'It feeds its young on milk', '@language': 'en' }],
      },
    ]);
    expect(await api().one('mammal')).toMatchObject({
      'openskos:toBeChecked': true,
      'openskos:tenant': 'main',
      'dcterms:modified': { '@value': '2019-01-01T00:00:00.000Z', '@type': 'xsd:dateTime' },
    });
    expect((await api().one('dodo'))['openskos:status']).toBe('deleted');
  });

  test('a resource answers to its id on both routes', async () => {
    const dog = await api().one('dog');
    const id = dog['openskos:uuid'];
    for (const path of [`/concept/${id}`, `/concepts/${id.toUpperCase()}/`, `/concept/${id}.json`])
      expect(await api().get(path, { props: 'all' })).toEqual(dog);
    expect(await api().get('/concepts', { uri: dog['@id'], props: 'all' })).toEqual(dog);
    const { headers } = await api().send('GET', `/concept/${id}`);
    expect(
      (await api().send('GET', `/concept/${id}`, { headers: { 'if-none-match': headers.get('etag') } })).status,
    ).toBe(304);
  });

  test('SKOS-XL labels show as plain ones, and are embedded at level 2', async () => {
    const [plain, full] = [await api().one('cat', {}), await api().one('cat')];
    expect([texts(plain['skos:prefLabel']), plain['skosxl:prefLabel']]).toEqual([['cat'], undefined]);
    expect(full['skosxl:prefLabel']).toMatchObject([
      { '@id': `${V}catLabel`, 'skosxl:literalForm': [{ '@value': 'cat' }] },
    ]);
    expect((await api().one('cat', { level: 2, skosxl: 'no' }))['skosxl:prefLabel']).toBeUndefined();
    expect(
      await api().one('catLabel', { props: 'openskos:isPrefLabelOf,labelRelation,status' }, 'label'),
    ).toMatchObject({
      'openskos:isPrefLabelOf': [{ '@id': `${V}cat` }],
      'skosxl:labelRelation': [{ '@id': `${V}cowLabel` }],
      'openskos:status': 'alive',
    });
  });

  test('relations embed their ends', async () => {
    const [dog] = (
      await api().get('/relations', {
        subject: 'zoo:dog',
        types: 'semanticRelation,prefLabel,openskos:tenant',
        props: 'prefLabel@en',
      })
    )['hydra:member'];
    expect(dog).toMatchObject({
      'skos:broader': [{ '@id': `${V}mammal`, '@type': 'skos:Concept', 'skos:prefLabel': [{ '@value': 'mammal' }] }],
      'skos:related': [{ 'skos:prefLabel': [{ '@value': 'cat' }] }],
      'skos:exactMatch': [{ '@id': 'http://other.org/dog' }],
      'openskos:tenant': { '@id': expect.stringMatching(/^urn:uuid:/) },
    });
    const [cat] = (await api().get('/relations', { subject: 'zoo:cat', types: 'prefLabel,inScheme', props: 'title' }))[
      'hydra:member'
    ];
    expect([short(cat['skosxl:prefLabel'][0]), texts(cat['skos:inScheme'][0]['dcterms:title'])]).toEqual([
      'catLabel',
      ['Zoo'],
    ]);
  });

  test('levels 3 and 4 page through the children', async () => {
    const children = (node) => node['openskos:children']['hydra:member'];
    const pets = await api().one('pets', { level: 4, limit: 1 }, 'collection');
    expect(pets['skos:memberList'][0]['@list'].map(short)).toEqual(['dog', 'cat']);
    expect(children(pets)).toMatchObject([{ '@id': `${V}dog`, 'skos:broader': [{ '@id': `${V}mammal` }] }]);
    expect(children(await api().get(pets['openskos:children']['hydra:view']['hydra:next'])).map(short)).toEqual([
      'cat',
    ]);
    const schemes = (await api().get('/conceptschemes', { level: 3 }))['hydra:member'];
    expect(schemes.map((scheme) => children(scheme).map(short).join(' '))).toEqual([
      'cow',
      'animal cat dog bird mammal',
    ]);
    expect(children(schemes[1])[1]['skos:broader']).toBeUndefined();
    expect(children(await api().get('/conceptscheme/v', { level: 3, last: 'zoo:bird' })).map(short)).toEqual([
      'mammal',
    ]);
    for (const set of [
      await api().get('/set/v', { level: 3 }),
      (await api().get('/sets', { level: 3 }))['hydra:member'][0],
    ])
      expect(children(set).map(short)).toEqual(['all', 'farm', 'pets', 'zoo']);
    expect(children(await api().get('/institution/main', { level: 4 }))).toMatchObject([{ 'openskos:code': 'v' }]);
  });

  test('paging links keep the other parameters', async () => {
    const page = await api().get('/concepts?lang=en&limit=2&offset=2');
    const link = (offset) => `${site.url}/openskos/concepts?lang=en&limit=2&offset=${offset}`;
    expect([page['@id'], page['hydra:totalItems']]).toEqual([`${site.url}/openskos/concepts?lang=en`, 6]);
    expect(page['hydra:view']).toEqual({
      '@id': link(2),
      '@type': 'hydra:PartialCollectionView',
      'hydra:first': link(0),
      'hydra:previous': link(0),
      'hydra:next': link(4),
      'hydra:last': link(4),
      'openskos:memberOrder': [`${V}cow`, `${V}dog`],
    });
    expect((await api().get(link(4)))['hydra:view']['hydra:next']).toBeUndefined();
    expect((await api().get('/concepts?limit=5000'))['hydra:view']['@id']).toContain('limit=1000');
    for (const query of ['limit=0', 'limit=0&text=*o*', 'offset=50&text=*o*'])
      expect((await api().get(`/concepts?${query}`))['hydra:totalItems']).toBe(query.includes('text') ? 4 : 6);
  });

  test('the fixed lists, the vocabulary and the entry point', async () => {
    const members = async (path) => (await api().get(path))['hydra:member'];
    expect((await members('/roles')).map((role) => role['rdf:value'])).toEqual([
      'guest',
      'user',
      'editor',
      'administrator',
      'root',
    ]);
    expect(
      (await members('/statuses')).find((status) => status['rdf:value'] === 'obsolete')['openskos:nextStatus'],
    ).toEqual(['deleted']);
    expect(await members('/prefixes')).toContainEqual(
      expect.objectContaining({ 'openskos:prefix': 'zoo', 'openskos:namespace': V }),
    );
    expect((await api().get('/relationtype/broadMatch'))['owl:inverseOf'][0]['@id']).toMatch(/#narrowMatch$/);
    expect(await api().get('/ping')).toMatchObject({ name: 'Termarium', status: 'ok' });
    const described = (await api().get('/vocab'))['dcterms:hasPart'].map((term) => term['@id'].split('#')[1]);
    for (const { '@id': list } of (await api().get('/'))['hydra:collection']) {
      const { status, raw } = await openSkos(site).send(
        'GET',
        /(concept|label|set)s$/.test(list) ? `${list}?props=all` : list,
      );
      expect([list, status]).toEqual([list, 200]);
      expect(described).toEqual(expect.arrayContaining([...raw.matchAll(/"openskos:(\w+)"/g)].map(([, name]) => name)));
    }
  });
});

test.each([
  ['today', '2024-03-06T00:00:00.000Z', '2024-03-06T23:59:59.999Z'],
  ['Yesterday', '2024-03-05T00:00:00.000Z', '2024-03-05T23:59:59.999Z'],
  ['this week', '2024-03-04T00:00:00.000Z', '2024-03-10T23:59:59.999Z'],
  ['last-week', '2024-02-26T00:00:00.000Z', '2024-03-03T23:59:59.999Z'],
  ['lastMonth,thisMonth', '2024-02-01T00:00:00.000Z', '2024-03-31T23:59:59.999Z'],
  ['lastYear,thisYear', '2023-01-01T00:00:00.000Z', '2024-12-31T23:59:59.999Z'],
  ['-P1M2DT1H', '2024-02-04T11:00:00.000Z', undefined],
  ['2018-02,', '2018-02-01T00:00:00.000Z', undefined],
])('the period %s', (text, from, to) => {
  const period = parsePeriod('modified', text, DateTime.fromISO('2024-03-06T12:00:00Z', { zone: 'utc' }));
  expect([period.from, period.to]).toEqual([Date.parse(from), to && Date.parse(to)]);
});
