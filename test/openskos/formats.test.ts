import formats from '@rdfjs/formats';
import parent from '@zazuko/env';
import Environment from '@zazuko/env/Environment.js';
import alcaeus from 'alcaeus';
import { DataFactory } from 'n3';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { sharedSite } from '../support/corpus.js';
import { canonical, parse, V } from '../support/rdf.js';
import { ANIMALS, openSkos } from './client.js';

const HOSTILE = `:odd a skos:Concept; skos:inScheme :zoo; skos:prefLabel "<script>\\"&\\n"@en; rdfs:seeAlso <javascript:alert(1)>, <dc:odd>;
  :steps (1 "two" [ :flag true ]); :weight "1.50"^^xsd:decimal .`;
const site = sharedSite('sqlite', (each) => each.load(ANIMALS + HOSTILE));

function parseTrix(xml) {
  const [quads, terms, parser] = [[], [], new SaxesParser()];
  let content = '';
  parser.on('opentag', () => {
    content = '';
  });
  parser.on('text', (piece) => {
    content += piece;
  });
  parser.on('closetag', ({ name, attributes }) => {
    const { namedNode, blankNode, literal, quad } = DataFactory;
    if (name === 'uri') terms.push(namedNode(content));
    if (name === 'id') terms.push(blankNode(content));
    if (name === 'plainLiteral') terms.push(literal(content, attributes['xml:lang']));
    if (name === 'typedLiteral') terms.push(literal(content, namedNode(attributes.datatype)));
    if (name === 'triple') quads.push(quad(...terms.splice(0)));
  });
  parser.write(xml).close();
  return quads;
}

const FORMATS = [
  ['application/ld+json', 'json-ld', (text) => parse(text, 'jsonld')],
  ['application/rdf+xml', 'rdf', (text) => parse(text, 'rdfxml')],
  ['text/turtle', 'ttl', parse],
  ['text/n3', 'n3', parse],
  ['application/n-triples', 'nt', parse],
  ['application/n-quads', 'n-quads', parse],
  ['application/trig', 'trig', parse],
  ['application/trix', 'trix', parseTrix],
];

test.each([
  '/concepts?props=all&limit=5&offset=1',
  '/concepts?text=nothing',
  `/concept?uri=${V}odd&level=2`,
  '/collections?level=4',
  '/relations?props=label',
  '/institutions?level=4',
  '/users?level=2',
  '/relationtypes',
  '/vocab',
])('every format of %s has the same graph', async (path) => {
  const graphs = [];
  for (const [type, , read] of FORMATS) {
    const { raw, headers } = await openSkos(site).send('GET', path, { headers: { accept: type } });
    expect([headers.get('content-type'), headers.get('vary')]).toEqual([
      `${type}; charset=utf-8`,
      expect.stringMatching(/^Accept(,|$)/),
    ]);
    graphs.push(await canonical(await read(raw)));
  }
  expect(graphs[0].length).toBeGreaterThan(5);
  for (const graph of graphs) expect(graph).toEqual(graphs[0]);
});

test('format= counts before a suffix, and that before Accept', async () => {
  const typeOf = async (path, accept = 'text/turtle') =>
    (await openSkos(site).send('GET', path, { headers: { accept } })).headers.get('content-type').split(';')[0];
  for (const [type, name] of FORMATS) {
    for (const path of [
      `/concepts.${name}`,
      `/set/v.${name}`,
      `/concepts/autocomplete.${name}?text=a`,
      `/concepts.html?format=${name}`,
    ])
      expect(await typeOf(path), path).toBe(type);
  }
  expect(await typeOf('/sets', 'text/turtle;q=0.2, application/trig;q=0.9')).toBe('application/trig');
  for (const accept of [
    '*/*',
    'application/json',
    'application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"',
  ])
    expect(await typeOf('/sets', accept)).toBe('application/ld+json');
});

test('every link of the HTML pages into the API works, and text stays text', async () => {
  const get = (url) =>
    openSkos(site).send('GET', url, { headers: { accept: 'text/html,application/xml;q=0.9,*/*;q=0.8' } });
  const seen = new Set([`${site.url}/openskos`, `${site.url}/openskos/concepts?limit=3&props=all`]);
  for (const url of seen) {
    const { status, raw, headers } = await get(url);
    expect([url, status]).toEqual([url, 200]);
    if (!headers.get('content-type').startsWith('text/html')) continue;
    expect(raw).not.toMatch(/<script|href="javascript/);
    for (const [, href] of raw.matchAll(/href="([^"#]*)/g))
      if (href.startsWith(site.url)) seen.add(href.replaceAll('&amp;', '&'));
  }
  expect([...seen].filter((url) => url.includes('odd')).length).toBe(9);
  expect(await get('/concept/<b>')).toMatchObject({ status: 404, raw: expect.stringContaining('&lt;b&gt;') });
});

test('the Hydra client alcaeus pages through a list', async () => {
  const environment = new Environment(alcaeus(), { parent });
  environment.formats.import(formats);
  const { hydra } = environment.ns;
  const names = [];
  for (let url = `${site.url}/openskos/concepts?limit=3`; url; ) {
    const { representation } = await environment.hydra.loadResource(url);
    const [collection] = representation.ofType(hydra.Collection);
    expect(collection.totalItems).toBe(7);
    names.push(...collection.member.map(({ id }) => id.value.replace(V, '')));
    url = collection.view[0].pointer.out(hydra.next).value;
  }
  expect(names.sort()).toEqual(['animal', 'bird', 'cat', 'cow', 'dog', 'mammal', 'odd']);
});
