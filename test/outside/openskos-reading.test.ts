// What a client of OpenSKOS, and the data of an OpenSKOS site, expect of the answers.
import { describe, expect, test } from 'vitest';
import { ANIMALS, openSkos, short, texts } from '../openskos/client.js';
import { sharedSite } from '../support/corpus.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';
import { names } from '../support/site.js';

const MORE = `
:zoo skos:hasTopConcept :animal .
:pup a skos:Concept; skos:inScheme :zoo; skos:prefLabel "pup"@en; openskos:status "redirected";
  skos:changeNote "Forward:\\n   ${V}dog \\n"@en, "Seen by Ann"@en .
:puss a skos:Concept; skos:inScheme :zoo; skos:prefLabel "puss"@en; openskos:status "obsolete"; skos:changeNote "Doorsturen: ${V}cat"@nl .
:cur a skos:Concept; skos:inScheme :zoo; skos:prefLabel "cur"@en; openskos:status "redirected";
  skos:changeNote "Forward: ${V}cat"@en; dct:isReplacedBy :dog .
:stray a skos:Concept; skos:inScheme :zoo; skos:prefLabel "<b>stray"@en; skos:changeNote "Forward: ${V}dog"@en; skos:broaderTransitive :bird .
:dog skos:broaderTransitive :animal .
:listed a skos:Collection; skos:inScheme :zoo; skos:prefLabel "listed"@en; skos:memberList (:mammal :animal :dog) .`;

const ends = (node, property) => node?.[property]?.map(short);

describe.each(BACKENDS)('on %s', (backend) => {
  const site = sharedSite(backend, (each) => each.load(ANIMALS + MORE));
  const api = () => openSkos(site);
  const relations = async (query) => (await api().get('/relations', query))['hydra:member'];

  test('a label relation is a SKOS-XL link or a literal', async () => {
    const [cow] = await relations({ subject: `${V}cow`, types: 'prefLabel' });
    expect([ends(cow, 'skosxl:prefLabel'), texts(cow['skos:prefLabel'])]).toEqual([['cowLabel'], ['koe']]);
    const [cat] = await relations({ object: `${V}catLabel`, types: 'label' });
    expect(Object.keys(cat)).toEqual(['@id', '@type', 'skosxl:prefLabel']);
    const [named] = await relations({ subject: `${V}cow`, types: 'prefLabel', props: 'prefLabel' });
    expect(texts(named['skos:prefLabel'])).toEqual(['cow', 'koe']);
  });

  test('a note that forwards a deprecated concept gives its successor, unless a link does', async () => {
    const successors = async (name) => ends(await api().one(name), 'openskos:isReplacedBy');
    expect(await Promise.all(['pup', 'puss', 'cur', 'stray'].map(successors))).toEqual([
      ['dog'],
      ['cat'],
      ['dog'],
      undefined,
    ]);
    expect((await relations({ types: 'isReplacedBy' })).map(short)).toEqual(['cur', 'pup', 'puss']);
    expect((await relations({ types: 'isReplacedBy', object: `${V}cat` })).map(short)).toEqual(['puss']);
    expect(
      (await relations({ types: 'replaces' })).map((each) => [short(each), ends(each, 'openskos:replaces')]),
    ).toEqual([
      ['cat', ['puss']],
      ['dog', ['cur', 'pup']],
    ]);
    expect((await site.read('pup')).links['dcterms:isReplacedBy'].items).toMatchObject([{ label: { value: 'dog' } }]);
    const { graph } = await apiClient(site.url, '/rest/v1').get('/data', {
      uri: `${V}pup`,
      format: 'application/json',
    });
    expect(graph[0]['dct:isReplacedBy']).toEqual({ uri: `${V}dog` });
    expect((await site.graph({ project: 'v' })).filter((line) => line.includes('isReplacedBy'))).toHaveLength(1);
  });

  test('an ordered collection lists its children in its order, on every page', async () => {
    const children = (node) => node['openskos:children']['hydra:member'].map(short);
    const of = async (name, query) => children(await api().one(name, { level: 3, ...query }, 'collection'));
    expect(await of('pets')).toEqual(['dog', 'cat']);
    expect(await of('listed', { offset: 1 })).toEqual(['animal', 'dog']);
    expect(await of('listed', { last: `${V}mammal`, limit: 1 })).toEqual(['animal']);
    expect((await api().get('/collections', { level: 4 }))['hydra:member'].map(children)).toEqual([
      ['bird'],
      ['mammal', 'animal', 'dog'],
      ['dog', 'cat'],
    ]);
  });

  test('a scheme that states its top concepts has no others, though its tree reaches all', async () => {
    const tops = async (name) => ends(await api().one(name, { level: 2 }, 'conceptscheme'), 'skos:hasTopConcept');
    expect([await tops('zoo'), await tops('farm')]).toEqual([['animal'], ['cow']]);
    expect([
      ends(await api().one('pup'), 'skos:topConceptOf'),
      ends(await api().one('cow'), 'skos:topConceptOf'),
    ]).toEqual([undefined, ['farm']]);
    expect(await api().list('/concepts', { topConcepts: 'yes' })).toEqual(['animal', 'cow']);
    for (const query of [{ types: 'topConceptOf' }, { types: 'topConceptOf', object: `${V}zoo` }]) {
      const list = await api().get('/relations', query);
      expect(list['hydra:totalItems']).toBe(list['hydra:member'].length);
    }
    const skosmos = apiClient(site.url, '/rest/v1/v');
    expect(names((await skosmos.get('/topConcepts')).topconcepts)).toEqual(['animal']);
    expect((await skosmos.get('/hierarchy', { uri: `${V}stray` })).broaderTransitive[`${V}stray`].top).toBeUndefined();
    expect(await site.top()).toEqual(expect.arrayContaining(['animal', 'pup', 'stray']));
  });

  test('a set is related to its institution, which a resource names in two ways', async () => {
    const { '@id': set } = await api().get('/set/v');
    const { '@id': institution, 'openskos:name': name } = await api().get('/institution/main');
    for (const subject of ['v', set])
      expect(await relations({ subject, types: 'openskos:tenant', props: 'name' })).toMatchObject([
        { '@id': set, 'openskos:tenant': { '@id': institution, 'openskos:name': name } },
      ]);
    expect([await relations({ subject: set }), await relations({ subject: institution })]).toEqual([[], []]);
    const page = (query) => api().list('/relations', { object: institution, types: 'openskos:tenant', ...query });
    const all = await page();
    expect([all[0], await page({ limit: 2 }), await page({ offset: 2, limit: 2 })]).toEqual([
      set,
      all.slice(0, 2),
      all.slice(2, 4),
    ]);
    expect([await page({ last: set }), await page({ last: V + all[1] })]).toEqual([all.slice(1), all.slice(2)]);
    expect(await api().one('dog', { props: 'openskos:institution' })).toMatchObject({
      'openskos:tenant': 'main',
      'dcterms:publisher': [{ '@id': institution }],
    });
  });

  test('a stated transitive link shows like any other, and joins the closure', async () => {
    const above = async (name, query) => ends(await api().one(name, query), 'skos:broaderTransitive');
    for (const query of [{ level: 2 }, { props: 'all' }]) expect(await above('dog', query)).toEqual(['animal']);
    expect(await above('dog', { level: 1 })).toBeUndefined();
    expect(await above('dog', { props: 'broaderTransitive' })).toEqual(['animal', 'mammal']);
    expect((await relations({ object: `${V}bird`, types: 'broaderTransitive' })).map(short)).toEqual(['stray']);
  });

  test('pages call resources by their labels', async () => {
    const page = async (path, query) => {
      const html = await api().get(path, { ...query, format: 'html' });
      const links = [...html.matchAll(/<a [^>]*title=[^>]*>(.*?)<\/a>/g)].map(([, text]) => text.replace(/<.*?>/g, ''));
      expect(links.filter((text) => /^urn:|127\.0\.0\.1|example\.org/.test(text))).toEqual([]);
      return [/<h1>(.*?)<\/h1>/.exec(html)[1], ...links];
    };
    const dog = await page('/concept', { uri: `${V}dog`, level: 2, lang: 'nl' });
    expect([dog[0], dog]).toEqual(['hond', expect.arrayContaining(['zoogdier', 'cat', 'Zoo', 'pets'])]);
    const list = await page('/concepts', { props: 'uri', limit: 1, offset: 0 });
    expect([list[0], list]).toEqual(['Concepts', expect.arrayContaining(['&lt;b&gt;stray', 'Next page'])]);
    for (const [path, title] of [
      ['/', 'OpenSKOS 2 API'],
      ['/conceptschemes', 'Concept schemes'],
      ['/statuses', 'Statuses'],
      ['/user', 'admin'],
    ])
      expect((await page(path))[0]).toBe(title);
    expect((await page('/set/v', { level: 4 }))[0]).toBe('Zoo');
  });
});
