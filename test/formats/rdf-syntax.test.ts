// Slips in RDF files, relative IRIs, and JSON-LD whose context is remote.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readFile } from '../../src/formats/read.js';
import { corpusPath, describeWithCorpus } from '../support/corpus.js';
import { scratchFile } from '../support/places.js';
import { chooser } from '../support/random.js';
import { importText, labels, siteWith } from '../support/site.js';

const E = 'http://e.org/';
const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

/** Each statement as a line, and the examples of each warning. */
async function read(name, content, options = {}) {
  const found = { lines: [], warnings: {} };
  const sink = {
    statement: (subject, predicate, value) => found.lines.push([subject, predicate, ...Object.values(value)].join(' ')),
    prefix: () => undefined,
    warn(code, _message, example) {
      found.warnings[code] = [...(found.warnings[code] ?? []), example];
    },
  };
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  await readFile({ path: scratchFile('input', text), name }, sink, options, () => undefined);
  return found;
}

const xml = (body) => `<rdf:RDF xmlns:rdf="${RDF}" xmlns:e="${E}">${body}</rdf:RDF>`;
const about = (body) => xml(`<rdf:Description rdf:about="${E}a">${body}</rdf:Description>`);

test.each([
  ['v.ttl', `<${E}a> <${E}p> 1 .\n<${E}a> <${E}p> <${E}b> <${E}c> .`, /line 2: .*a comma/],
  ['v.trig', `<${E}a> <${E}p> <${E}b> <${E}c> .`, /a comma/],
  ['v.nq', `@prefix : <${E}> .\n:a :p :b :c .`, /line 2: .*a comma/],
  ['download', `@prefix : <${E}> .\n:a :p "x" :c .`, /line 2: .*a comma/],
  ['v.ttl', `<${E}a> <${E}p> "x"@en^^<${E}t> .`, /tag or a datatype, not both/],
  ['v.nq', `<${E}a> <${E}p> "x"@en^^<${E}t> .`, /tag or a datatype, not both/],
  ['v.ttl', `<${E}a> <${E}p> ("x"@en^^<${E}t>) .`, /tag or a datatype, not both/],
  ['v.nq', `<${E}a> <${E}p> <${E}b>^^<${E}t> .`, /must follow a text/],
])('a slip in %s is refused (%#)', async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});

test.each([
  [
    'without rdf:RDF',
    `<Concept xmlns="${SKOS}" xmlns:r="${RDF}" xmlns:e="${E}" r:about="${E}a" e:p="x"/>`,
    [`${E}a ${RDF}type ${SKOS}Concept`, `${E}a ${E}p x`],
  ],
  [
    'with bare attributes',
    xml(`<rdf:Description about="${E}a"><e:p resource="${E}b"/></rdf:Description>`),
    [`${E}a ${E}p ${E}b`],
  ],
  ['with a base on a property', about(`<e:p xml:base="${E}x/" rdf:resource="b"/>`), [`${E}a ${E}p ${E}x/b`]],
  ['with another parse type', about('<e:p rdf:parseType="Other"><b/></e:p>'), [`${E}a ${E}p <b></b> ${RDF}XMLLiteral`]],
])('RDF/XML %s is read', async (_how, content, lines) => {
  expect((await read('v.rdf', content)).lines).toEqual(lines);
});

test.each([
  [about('<e:p>box <e:i/></e:p>'), ['line 1: box']],
  [about('\nkites'), ['line 2: kites']],
  [about(`<e:p rdf:resource="${E}b">kites</e:p>`), ['line 1: kites']],
  [about('<e:p lang="en">kites</e:p>'), ['line 1: lang="en"']],
  [about(' <e:p>kites</e:p> <e:p rdf:parseType="Literal">a <b c="d">e</b> f</e:p> '), undefined],
])('what RDF/XML has no place for is named (%#)', async (content, examples) => {
  expect((await read('v.rdf', content)).warnings['dropped-xml']).toEqual(examples);
});

describe('a relative IRI', () => {
  test.each([
    ['v.ttl', `<x> <${E}p> 1 .`],
    ['v.ttl', `<${E}a> <x> 1 .`],
    ['v.ttl', `<${E}a> <${E}p> <x> .`],
    ['v.ttl', `<${E}a> <${E}p> "1"^^<x> .`],
    ['v.ttl', `@prefix : <./> . <${E}a> <${E}p> :x .`],
    ['v.ttl', `@base <y> . <${E}a> <${E}p> <x> .`],
    ['v.nq', `<${E}a> <${E}p> "1" <x> .`],
    ['v.rdf', about('<e:p rdf:resource="x"/>')],
    ['v.rdf', about('<e:p rdf:datatype="x">1</e:p>')],
    ['v.rdf', xml(`<rdf:Description rdf:about="${E}a" rdf:type="x"/>`)],
    ['v.jsonld', { '@id': `${E}a`, [`${E}p`]: { '@id': 'x' } }],
    ['v.trix', `<TriX><graph><triple><uri>${E}a</uri><uri>${E}p</uri><uri>x</uri></triple></graph></TriX>`],
  ])('in %s warns, and a base resolves it (%#)', async (name, content) => {
    const without = await read(name, content);
    expect(without).toEqual({
      lines: [expect.stringContaining('file:///x')],
      warnings: { 'relative-iri': ['file:///x'] },
    });
    expect(await read(name, content, { givenBase: `${E}base/` })).toEqual({
      lines: [without.lines[0].replace('file:///', `${E}base/`)],
      warnings: {},
    });
  });

  test("follows the file's own base, and a written file: IRI is not relative", async () => {
    const content = `@base <${E}> . @prefix unused: <#> . <a> <p> <file:///x> .`;
    const expected = { lines: [`${E}a ${E}p file:///x`], warnings: {} };
    expect([await read('v.ttl', content), await read('v.ttl', content, { givenBase: 'urn:b:' })]).toEqual([
      expected,
      expected,
    ]);
  });

  test('is resolved when the import is repeated with a base', async () => {
    const turtle = '<kites> a skos:Concept; skos:prefLabel "Kites"@en .';
    const site = await siteWith('sqlite', turtle);
    expect((await site.load(turtle, { base: E })).added).toBe(1);
    expect((await site.read(`${E}kites`)).label.value).toBe('Kites');
    expect((await site.load(turtle, { base: E })).change).toBe(null);
  });
});

describe('a remote context', () => {
  const OWN = 'https://own.example/context';
  const node = (context, rest) => ({ '@context': context, '@id': `${E}a`, ...rest });

  test.each([
    ['http://schema.org/', { inDefinedTermSet: `${E}s` }, `http://schema.org/inDefinedTermSet ${E}s`],
    ['https://www.w3.org/2004/02/skos/core#', { prefLabel: { de: 'Drachen' } }, `${SKOS}prefLabel Drachen de`],
    ['https://www.openactive.io/ns/oa.jsonld', { broader: [`${E}b`] }, `${SKOS}broader ${E}b`],
    ['https://linked.art/ns/v1/linked-art.json', { broader: [{ id: `${E}b` }] }, `${SKOS}broader ${E}b`],
    [['https://gbv.github.io/jskos/context.json'], { broader: [{ uri: `${E}b` }] }, `${SKOS}broader ${E}b`],
    [{ '@version': 1.1, '@import': 'https://openactive.io/' }, { name: 'x' }, 'https://schema.org/name x'],
  ])('%s is known', async (context, rest, line) => {
    const { lines, warnings } = await read('v.jsonld', node(context, rest));
    expect([lines, Object.keys(warnings)]).toEqual([[`${E}a ${line}`], ['known-context']]);
  });

  test('that is known names the keys that it drops', async () => {
    const { warnings } = await read('v.jsonld', node('https://openactive.io/', { prefLabel: 'x', colour: 'red' }));
    expect(warnings['dropped-json']).toEqual(['colour']);
  });

  test.each([
    ['an unknown one', OWN, `${E}term`],
    ['a relative one', 'context.json', `${E}term`],
    ['a known one', 'https://schema.org', `${E}term`],
    ['the unknown one of two', [OWN, 'https://linked.art/ns/v1/linked-art.json'], `${E}term`],
    ['none', undefined, `${E}term`],
  ])('that is given takes the place of %s', async (_which, named, property) => {
    for (const context of [{ term: property }, `\ufeff{"@context": [{"term": "${property}"}]}`])
      expect((await read('v.jsonld', node(named, { term: 'x' }), { context })).lines).toEqual([`${E}a ${property} x`]);
  });

  test('that is given damaged is used or refused, never a crash', async () => {
    const { pick, below } = chooser();
    const whole = JSON.stringify({
      '@context': ['https://schema.org', { e: E, term: { '@id': 'e:p', '@type': '@id' } }],
    });
    for (let round = 0; round < 150; round++) {
      const at = below(whole.length);
      const context =
        whole.slice(0, at) + pick(['', '"', '[', '@', ':', 'null', '\\u0000']) + whole.slice(at + below(4));
      const outcome = await read('v.jsonld', node(OWN, { term: 'x' }), { context }).catch((error) => error);
      expect(outcome instanceof Error ? outcome.code : 'invalid', context).toBe('invalid');
    }
  });

  test('is given to the API as JSON, never as a path or URL, and makes another import of the same file', async () => {
    const site = await siteWith('sqlite');
    const body = JSON.stringify(node(OWN, { '@type': `${SKOS}Concept`, term: 'Drachen ü' }));
    const contextFor = (property) => JSON.stringify({ '@context': { ü: E, term: SKOS + property } });
    const send = (query, start = '') =>
      site.send('POST', '/imports', { query: { project: 'v', ...query }, body: start + body });
    const refusals = [
      [{ context: scratchFile('context.json', contextFor('note')) }, 'no path or URL'],
      [{ context: `${site.url}/api/v1/projects` }, 'no path or URL'],
      [{ context: `{"@context": "${site.url}/x"}` }, 'names the remote context'],
      [{ context: '{\n"a" 1}' }, 'context, line 2'],
      [{ contextLength: 9999 }, 'shorter'],
      [{ contextLength: 99_999_999 }, '4 MiB'],
    ];
    for (const [query, cause] of refusals) expect((await send(query)).body.detail).toContain(cause);
    const context = contextFor('prefLabel');
    await send({ contextLength: Buffer.byteLength(context) }, context);
    expect((await site.read(`${E}a`)).label.value).toBe('Drachen ü');
    expect((await send({ context })).body.change).toBe(null);
    const other = await importText(site.database, body, { project: 'v', context: JSON.parse(contextFor('note')) });
    expect(other.updated).toBe(1);
  });
});

describeWithCorpus('published JSON-LD', () => {
  test("OpenActive's list comes in whole, without its context", async () => {
    const site = await siteWith('sqlite');
    const content = readFileSync(corpusPath('files/published/openactive-activities.jsonld'));
    const report = await importText(site.database, content, { name: 'v.jsonld' });
    expect([report.concepts, report.warnings.map(({ code }) => code)]).toEqual([
      768,
      ['known-context', 'dangling-link'],
    ]);
    expect(labels((await site.get('/schemes/v/top', { limit: 200 })).items)).toHaveLength(146);
  });
});
