import { describe, expect, test } from 'vitest';
import { changesOf } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { difference, graphOf, V } from '../support/rdf.js';
import { siteWith } from '../support/site.js';
import { ANIMALS, openSkos, short, texts } from './client.js';

const TYPES = [
  'application/ld+json',
  'application/rdf+xml',
  'text/turtle',
  'text/n3',
  'application/n-triples',
  'application/n-quads',
  'application/trig',
  'application/trix',
];
const en = (value) => ({ '@value': value, '@language': 'en' });
const fox = (more = '') => `:fox skos:prefLabel "fox"@en; skos:inScheme :zoo ${more} .`;

async function zoo(backend) {
  const site = await siteWith(backend, ANIMALS);
  const api = openSkos(site);
  const change = async (name, edit, query, kind = 'concept') => {
    const node = await api.one(name, query, kind);
    return api.put(`/${kind}s`, { ...node, ...(typeof edit === 'function' ? edit(node) : edit) });
  };
  return { site, api, change };
}

describe.each(BACKENDS)('on %s', (backend) => {
  test('GET then PUT changes nothing, in every format and for every kind', async () => {
    const { site, api } = await zoo(backend);
    const before = await site.graph();
    const paths = [
      ...'dog cat cow mammal dodo'.split(' ').map((name) => `/concept?uri=${V}${name}`),
      `/collection?uri=${V}pets`,
      `/label?uri=${V}catLabel`,
      `/conceptscheme?uri=${V}zoo`,
    ];
    for (const type of TYPES) {
      for (const path of [...paths, '/set/v', '/institution/main', '/user/admin']) {
        const read = await api.send('GET', `${path}${path.includes('?') ? '&' : '?'}level=2`, {
          headers: { accept: type },
        });
        const written = await api.send('PUT', path, {
          body: read.raw,
          headers: { 'content-type': type, accept: type, 'if-match': read.headers.get('etag') },
        });
        expect([written.status, written.headers.get('etag')], `${type} ${path} ${written.raw}`).toEqual([
          200,
          read.headers.get('etag'),
        ]);
      }
    }
    expect((await api.put('/concepts', await api.get('/concepts', { props: 'all', skosxl: 'no' }))).status).toBe(200);
    expect([await site.graph(), (await changesOf(site)).length]).toEqual([before, 1]);
  });

  test('a PUT changes only what differs', async () => {
    const { site, api, change } = await zoo(backend);
    const before = await site.graph();
    await change('dog', {
      'skos:note': [en('Bites')],
      'skos:related': [],
      'skos:narrower': undefined,
      'dcterms:modified': '1999-01-01',
    });
    await change('cat', { 'skos:prefLabel': [en('feline')] }, { props: 'all', skosxl: 'no' });
    await change('cow', (cow) => ({
      'skosxl:prefLabel': [{ ...cow['skosxl:prefLabel'][0], 'skosxl:literalForm': [en('cattle')] }],
    }));
    expect(difference(before, await site.graph())).toEqual({
      removed: await graphOf(
        ':dog skos:Note "Barks"@en; skos:related :cat . :catLabel xl:literalForm "cat"@en . :cowLabel xl:literalForm "cow"@en .',
      ),
      added: await graphOf(
        ':dog skos:note "Bites"@en . :catLabel xl:literalForm "feline"@en . :cowLabel xl:literalForm "cattle"@en .',
      ),
    });
    expect((await api.one('dog'))['openskos:modifiedBy']['@id']).toBe((await api.get('/user'))['@id']);
    await change('cat', { 'skos:prefLabel': [en('puss')] });
    await change(
      'cat',
      { 'skos:prefLabel': [en('mouser')], 'skos:altLabel': [en('puss')] },
      { props: 'all', skosxl: 'no' },
    );
    const cat = await api.one('cat');
    expect([cat['skosxl:altLabel'].map(short), texts(cat['skos:prefLabel']), cat['skosxl:prefLabel']]).toEqual([
      ['catLabel'],
      ['mouser'],
      undefined,
    ]);
    const pets = await change(
      'pets',
      { 'skos:memberList': [{ '@list': [{ '@id': `${V}cat` }, { '@id': `${V}dog` }] }] },
      undefined,
      'collection',
    );
    expect(pets.body['skos:memberList'][0]['@list'].map(short)).toEqual(['cat', 'dog']);
    const stale = await api.put('/concepts', cat, { headers: { 'if-match': '"1"' } });
    expect([stale.status, stale.body.code]).toEqual([412, 'stale']);
  });

  test('a site is built from nothing', async () => {
    const site = await siteWith(backend);
    const api = openSkos(site);
    const created = async (path, body) => {
      const answer = await api.post(path, body);
      expect(answer.status, answer.raw).toBe(201);
      if (!answer.body['hydra:member'])
        expect((await api.get(answer.headers.get('location')))['@id']).toBe(answer.body['@id']);
      return answer.body;
    };
    await created(
      '/institutions',
      ':museum openskos:code "mu"; openskos:name "Museum"; openskos:enableskosxl true; openskos:enableStatussesSystem true .',
    );
    await created(
      '/sets',
      ':set openskos:code "art"; dct:title "Art"; openskos:tenant "mu"; openskos:conceptBaseUri "http://art.example/c" .',
    );
    await created('/conceptschemes', ':styles dct:title "Styles"@en; openskos:set :set .');
    const two = await created(
      '/concepts',
      `_:a a skos:Concept; skos:inScheme :styles; xl:prefLabel [ xl:literalForm "cubism"@en ]; skos:broader _:b; :era 1907 .
      _:b a skos:Concept; skos:inScheme :styles; skos:prefLabel "modern"@en .`,
    );
    expect(
      two['hydra:member'].map((node) => [node['@id'], node['skos:notation'], node['openskos:status']]).sort(),
    ).toEqual([
      ['http://art.example/c/1', ['1'], 'candidate'],
      ['http://art.example/c/2', ['2'], 'candidate'],
    ]);
    const [cubism] = (await api.get('/autocomplete', { text: 'cub' }))['hydra:member'];
    expect(cubism['skosxl:prefLabel'][0]['@id']).toMatch(/^http:\/\/art.example\/c\/[0-9a-f-]{36}$/);
    expect((await api.list('/concepts', { topConcepts: 'yes' })).length).toBe(1);
    await created('/collections', `:picks dct:title "Picks"@en; openskos:set :set; skos:member <${cubism['@id']}> .`);
    await created(
      '/labels',
      `:alt xl:literalForm "cubes"@en; openskos:set :set; openskos:isAltLabelOf <${cubism['@id']}> .`,
    );
    expect(await api.list('/concepts', { text: 'cubes', collections: `${V}picks` })).toEqual([cubism['@id']]);

    const remove = async (path, uri) => (await api.send('DELETE', path, { query: uri && { uri } })).status;
    const [parent] = await api.list('/concepts', { text: 'modern' });
    const steps = [
      ['/institution/mu'],
      ['/set/art'],
      ['/conceptscheme', `${V}styles`],
      ['/concepts', parent],
      ['/label', `${V}alt`],
    ];
    for (const step of steps) expect(await remove(...step), step[0]).toBe(409);
    expect(await remove('/concept', cubism['@id'])).toBe(200);
    expect(await api.get('/concept', { uri: cubism['@id'] })).toMatchObject({
      'openskos:status': 'deleted',
      'openskos:deletedBy': { '@id': (await api.get('/user'))['@id'] },
    });
    expect((await created('/concepts', '[] skos:inScheme :styles; skos:prefLabel "x"@en .'))['@id']).toBe(
      'http://art.example/c/3',
    );
    for (const step of [
      ['/concept', 'http://art.example/c/3'],
      ['/collection', `${V}picks`],
      ...steps.slice(0, 4).reverse(),
    ])
      expect(await remove(...step), step[0]).toBe(200);
    expect((await api.list('/institutions')).length).toBe(1);
  });

  test('a refused request changes nothing', async () => {
    const { site, api } = await zoo(backend);
    const before = await site.graph();
    const cases = [
      ['post', ':dog skos:prefLabel "dog"@en; skos:inScheme :zoo .', 409, 'exists'],
      ['post', fox('; skos:notation "9"'), 409, 'notation'],
      ['post', ':fox skos:prefLabel "fox"@en .', 400, 'inScheme'],
      ['post', ':fox skos:inScheme :zoo; skos:altLabel "fox"@en .', 400, 'prefLabel'],
      ['post', ':fox skos:inScheme :none; skos:prefLabel "fox"@en .', 400, 'no concept scheme'],
      ['post', fox('; openskos:set :none'), 400, 'no set'],
      ['post', fox('; openskos:tenant "none"'), 400, 'no institution'],
      ['post', fox('; skos:altLabel "tod"'), 400, 'language tag'],
      ['post', fox('; skos:prefLabel "tod"@en'), 400, 'one preferred label'],
      ['post', fox('; skos:altLabel " "@en'), 400, 'empty'],
      ['post', fox('; skos:broader :cow'), 400, 'shares no scheme'],
      ['post', fox('; skos:broader :none'), 400, 'no resource'],
      ['post', fox('; skos:related :fox'), 400, 'itself'],
      ['post', fox('; skos:broader :dog; skos:narrower :animal'), 400, 'cycle'],
      ['post', fox('; openskos:status "deleted"'), 400, 'deleting'],
      ['post', fox('; openskos:status "redirected"'), 400, 'successor'],
      ['post', fox('; skos:note "a\\u0000"@en'), 400, 'NUL'],
      ['post', `${fox()} :wolf skos:inScheme :zoo; skos:prefLabel "a"@en, "b"@en .`, 400, 'wolf'],
      ['post', ':fox a skos:ConceptScheme .', 400, 'type'],
      ['post', ':fox skos:prefLabel', 400, 'line'],
      ['post', { '@context': `${site.url}/context`, '@id': `${V}fox` }, 400, 'never loaded'],
      ['post', { '@id': `${V}fox`, prefLabel: 'fox' }, 400, 'prefLabel'],
      ['put', fox(), 404, 'no concept'],
      ['put', ':dog skos:prefLabel "dog"@en .', 400, 'props=all'],
    ];
    for (const [method, body, status, cause] of cases)
      expect((await api[method]('/concepts', body)).body, JSON.stringify(body)).toMatchObject({
        status,
        description: expect.stringContaining(cause),
      });
    const entity = `<!DOCTYPE r [<!ENTITY x SYSTEM "${site.url}/health">]><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="http://www.w3.org/2004/02/skos/core#">
      <s:Concept><s:inScheme rdf:resource="${V}zoo"/><s:prefLabel xml:lang="en">a&x;</s:prefLabel></s:Concept></rdf:RDF>`;
    expect(
      (await api.send('POST', '/concepts', { body: entity, headers: { 'content-type': 'application/rdf+xml' } }))
        .status,
    ).toBe(400);
    expect((await api.post('/concepts', fox(), { headers: { 'content-type': 'text/csv' } })).status).toBe(415);
    expect((await api.post('/concepts', fox(), { headers: { accept: 'text/html' } })).status).toBe(406);
    expect((await api.put(`/concept?uri=${V}dog`, fox())).status).toBe(400);
    expect(await site.graph()).toEqual(before);
  });

  test('roles and the status workflow', async () => {
    const { site, api, change } = await zoo(backend);
    await api.put('/institutions', { ...(await api.get('/institution/main')), 'openskos:enableStatussesSystem': true });
    const add = async (name, role, by = api, more = '') =>
      by.post('/users', `[] <http://xmlns.com/foaf/0.1/name> "${name}"; openskos:role "${role}" ${more}.`);
    const as = async (...user) => openSkos(site, (await add(...user)).body['openskos:apikey']);
    const [reader, editor, chief] = [
      await as('Rita Reader', 'user'),
      await as('ed', 'editor'),
      await as('chief', 'administrator'),
    ];
    expect((await reader.post('/concepts', fox())).status).toBe(403);
    const proposed = (await editor.post('/concepts', fox('; openskos:status "approved"'))).body;
    const me = await editor.get('/user');
    expect([proposed['openskos:status'], proposed['dcterms:creator']]).toEqual(['candidate', [{ '@id': me['@id'] }]]);
    expect([
      me['openskos:apikey'],
      await api.list('/concepts', { creator: me['openskos:uuid'], dateSubmitted: 'PT1H' }),
    ]).toEqual([undefined, ['fox']]);
    expect((await editor.put('/concepts', { ...proposed, 'skos:altLabel': [en('tod')] })).status).toBe(200);
    expect((await editor.put('/concepts', { ...proposed, 'openskos:status': 'approved' })).status).toBe(403);
    const to = (status, more) => change('fox', { 'openskos:status': status, ...more });
    expect([(await to('obsolete')).status, (await to('deleted')).status, (await to('redirected')).status]).toEqual([
      409, 409, 400,
    ]);
    const admin = { '@id': (await api.get('/user'))['@id'] };
    expect((await to('approved')).body).toMatchObject({
      'openskos:acceptedBy': admin,
      'dcterms:dateAccepted': { '@type': 'xsd:dateTime' },
    });
    await to('redirected', { 'openskos:isReplacedBy': { '@id': `${V}dog` } });
    expect(await api.list('/relations', { types: 'replaces' })).toEqual(['dog']);
    expect((await to('obsolete')).body['openskos:acceptedBy']).toEqual(admin);
    expect((await to('deleted')).body['openskos:dateDeleted']['@type']).toBe('xsd:dateTime');

    expect([(await reader.list('/users')).length, (await chief.list('/users')).length]).toEqual([1, 4]);
    expect((await reader.send('GET', `/user/${me['openskos:uuid']}`)).status).toBe(403);
    expect((await editor.put('/users', { ...me, 'openskos:role': 'administrator' })).status).toBe(403);
    expect((await add('boss', 'root', chief)).status).toBe(403);
    expect((await chief.post('/institutions', '[] openskos:code "x"; openskos:name "x" .')).status).toBe(403);
    expect(
      (await (await as('clerk', 'user', api, '; openskos:usertype "editor"')).send('GET', '/concepts')).status,
    ).toBe(403);
    expect([(await chief.send('DELETE', '/user/ed')).status, (await editor.send('GET', '/user')).status]).toEqual([
      200, 401,
    ]);
    expect((await api.send('DELETE', '/user/admin')).status).toBe(409);
  });

  test('other institutions, private sets and two editions', async () => {
    const { site, api } = await zoo(backend);
    await api.post(
      '/institutions',
      '[] openskos:code "far"; openskos:name "Far"; openskos:disableSearchInOtherTenants true .',
    );
    const far = openSkos(site, (await site.as('administrator', { institution: 'far' })).key);
    await far.post('/sets', '[] openskos:code "v"; dct:title "Far V" .');
    expect([await far.list('/concepts'), (await far.list('/sets')).length, short(await far.one('dog'))]).toEqual([
      [],
      1,
      'dog',
    ]);
    expect((await far.send('GET', '/concepts?institutions=main')).status).toBe(403);
    expect((await far.post('/concepts', fox())).status).toBe(403);
    expect([(await api.send('GET', '/set/v')).status, (await api.get('/set/far:v'))['dcterms:title']]).toEqual([
      400,
      ['Far V'],
    ]);

    await site.load(ANIMALS, { project: 'second' });
    expect((await api.post('/concepts', fox())).body.sets).toEqual(['main:v', 'main:second']);
    const dog = await api.one('dog');
    expect([
      (await api.put('/concepts', dog)).status,
      (await api.put('/concepts', { ...dog, 'openskos:set': undefined })).status,
    ]).toEqual([200, 400]);
    for (const code of ['main:v', 'second']) await site.ok('PATCH', `/projects/${code}`, { body: { private: true } });
    const outsider = openSkos(site, null);
    for (const path of ['/concepts', '/labels', '/relations', '/conceptschemes', '/concepts?conceptSchemes=v'])
      expect((await outsider.get(path))['hydra:totalItems']).toBe(0);
    expect((await outsider.send('GET', `/concept/${dog['openskos:uuid']}`)).status).toBe(404);
  });

  test('relation types and relations', async () => {
    const { site, api } = await zoo(backend);
    const MI = '@prefix mi: <http://mi.example/> .';
    expect((await api.post('/relations', `${MI} :dog mi:fasterThan :cat .`)).status).toBe(400);
    await site.load(':s a skos:ConceptScheme . :x a skos:Concept; skos:prefLabel "x"@en .', { project: 'types' });
    const type = await api.post(
      '/relationtypes',
      `${MI} mi:fasterThan rdfs:label "faster"@en; owl:inverseOf mi:slowerThan; openskos:set "types" .`,
    );
    expect([type.status, (await api.get('/relationtype/fasterThan'))['@id']]).toEqual([
      201,
      'http://mi.example/fasterThan',
    ]);
    expect((await api.post('/relations', `${MI} :dog mi:fasterThan :cat; skos:related :bird .`)).status).toBe(201);
    expect(await api.list('/relations', { object: `${V}cat`, types: 'mi:fasterThan' })).toEqual(['dog']);
    expect(await api.list('/relations', { object: `${V}dog`, types: 'mi:slowerThan' })).toEqual(['cat']);
    expect((await api.one('cat', { props: 'mi:slowerThan' }))['http://mi.example/slowerThan'].map(short)).toEqual([
      'dog',
    ]);
    expect((await api.send('DELETE', '/relationtype/fasterThan')).status).toBe(409);
    expect((await api.send('DELETE', '/relationtype/broader')).status).toBe(403);
    const unlink = async (subject, predicate, object) =>
      (await api.send('DELETE', '/relations', { query: { subject: V + subject, predicate, object: V + object } }))
        .status;
    expect([
      await unlink('bird', 'related', 'dog'),
      await unlink('bird', 'related', 'dog'),
      await unlink('dog', 'mi:fasterThan', 'cat'),
    ]).toEqual([200, 404, 200]);
    expect((await api.send('DELETE', '/relationtype/fasterThan')).status).toBe(200);
  });

  test('a request may narrow a search profile', async () => {
    const { site, api } = await zoo(backend);
    const add = (query) => api.post('/searchprofiles', `[] openskos:name "Zoo"; openskos:query "${query}" .`);
    expect((await add('statuses=fine')).body.description).toContain('openskos:query: statuses');
    const profile = (
      await add(
        'conceptSchemes=v&statuses=approved&fields=label@en,note&dateSubmitted=2017,2018&toBeChecked=no&lang=en',
      )
    ).body;
    const searchProfile = profile['openskos:uuid'];
    const anyone = openSkos(site, null);
    expect(
      await anyone.list('/concepts', { searchProfile, conceptSchemes: `${V}zoo,${V}farm`, text: 'animal' }),
    ).toEqual(['animal']);
    expect(await anyone.list('/concepts', { searchProfile, text: 'dier' })).toEqual([]);
    expect(await anyone.list('/conceptschemes', { searchProfile })).toEqual(['zoo']);
    for (const [parameter, value] of Object.entries({
      statuses: 'candidate',
      conceptSchemes: 'farm',
      fields: 'prefLabel@nl',
      dateSubmitted: '2019',
      toBeChecked: 'yes',
      lang: 'nl',
    }))
      expect(
        (await anyone.send('GET', '/concepts', { query: { searchProfile, [parameter]: value } })).body,
      ).toMatchObject({ status: 400, parameter });
    await api.put(`/searchprofile/${searchProfile}`, { ...profile, 'openskos:query': 'statuses=candidate' });
    expect([await anyone.list('/concepts', { searchProfile }), await api.list('/searchprofiles')]).toEqual([
      ['cat'],
      [profile['@id']],
    ]);
    await api.ok('DELETE', `/searchprofile/${searchProfile}`);
    expect(await api.list('/searchprofiles')).toEqual([]);
  });

  test('a file with several sets becomes several projects, unless one is named', async () => {
    const site = await siteWith(backend);
    const part = (
      name,
      tenant,
    ) => `:${name} a openskos:set; openskos:code "${name}"; dct:title "${name}"; openskos:tenant "${tenant}" .
      :${name}1 a skos:Concept; openskos:set :${name}; xl:prefLabel :${name}Label; skos:note [ rdf:value "n" ] . :${name}Label xl:literalForm "${name}"@en .`;
    const file = part('a', 'north') + part('b', 'south');
    const report = await site.load(file);
    expect([report.concepts, report.triples]).toEqual([2, 20]);
    const api = openSkos(site);
    expect([
      await api.list('/concepts', { institutions: 'south', sets: `${V}b`, text: 'b' }),
      await site.graph({ project: 'a' }),
    ]).toEqual([['b1'], await graphOf(part('a', 'north'))]);
    expect((await site.load(file)).added).toBe(0);
    await site.load(file, { project: 'both' });
    expect(await site.graph({ project: 'both' })).toEqual(await graphOf(file));
  });
});
