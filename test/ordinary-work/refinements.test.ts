// Checks that what RDF says in other words than those of SKOS is understood, and is still exported as it came.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { timeIn } from '../../src/model/rdf/dates.js';
import { ROOT } from '../support/command.js';
import { asPostgres } from '../support/first-format.js';
import { changesOf } from '../support/http.js';
import { BACKENDS, scratchFile } from '../support/places.js';
import { canonical, concepts, difference, graphOf, parse, V } from '../support/rdf.js';
import { exportText, importText, link, names, openSite, siteWith, text } from '../support/site.js';
import { codesOf, importCopy, importSheet, replace, treesOf } from './support.js';
import { A, serving, WRITERS } from './writers.js';

const OTHERS = `@prefix iso: <http://purl.org/iso25964/skos-thes#> . @prefix gvp: <http://vocab.getty.edu/ontology#> .
@prefix obo: <http://purl.obolibrary.org/obo/> . @prefix oio: <http://www.geneontology.org/formats/oboInOwl#> .
@prefix mads: <http://www.loc.gov/mads/rdf/v1#> . @prefix s: <https://schema.org/> .`;
const SCHEME = `${OTHERS} :v a skos:ConceptScheme .`;
const DEFINITION = 'http://purl.obolibrary.org/obo/IAO_0000115';
const FIXTURES = join(ROOT, 'test', 'fixtures');
const EVERY_KIND = readFileSync(join(FIXTURES, 'refined.ttl'), 'utf8');

const inNotes = (site, words) => site.search(words, { fields: 'notes' });
const wordsOn = (page) =>
  /<main.*<\/main>/s
    .exec(page)[0]
    .replace(/<!--.*?-->/g, '')
    .replace(/<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');

/** Each has the tree, and words by which `:a` is found. */
const WAYS = {
  'subclasses of skos:Concept': [
    `:Place a rdfs:Class; rdfs:subClassOf skos:Concept . :Town a rdfs:Class; rdfs:subClassOf :Place .
     :a a :Town; skos:prefLabel "Oslo"@en; skos:broader :b . :b a :Place .`,
    'made: b(a)',
    'oslo',
  ],
  'subclasses beside plain concepts': [
    `:v a skos:ConceptScheme . :Place rdfs:subClassOf skos:Concept . :a a :Place; skos:prefLabel "Oslo"@en . ${concepts('b')}`,
    'v: a b',
    'oslo',
  ],
  'subclasses, where a retired one has lost its SKOS label': [
    `:v a skos:ConceptScheme . :Place rdfs:subClassOf skos:Concept . :a a :Place; skos:prefLabel "Oslo"@en .
     :b a :Place; skos:prefLabel "Kristiania"@en; owl:deprecated true .
     :c a :Place; rdfs:label "Christiania"@en; owl:deprecated true; skos:inScheme :v .`,
    'v: a b',
    'oslo',
  ],
  'ISO 25964 and Getty links': [
    `${concepts('a b c d e')} :b iso:broaderGeneric :a . :b iso:narrowerPartitive :c . :d iso:broaderInstantial :c .
     :e gvp:broaderPreferred :d; gvp:broaderPreferredExtended :a .`,
    'made: a(b(c(d(e))))',
    'a',
  ],
  'declared sub-properties': [
    `:name rdfs:subPropertyOf skos:prefLabel . :short rdfs:subPropertyOf :alias . :alias rdfs:subPropertyOf skos:altLabel, :short .
     :partOf rdfs:subPropertyOf skos:broader . :hasPart owl:inverseOf :partOf . ${concepts('b c')}
     :a a skos:Concept; :name "World Health Organization"@en; :short "WHO"@en; :partOf :b; :hasPart :c .`,
    'made: b(a(c))',
    'who',
  ],
  'mappings that are declared to be parents': [
    `skos:broadMatch rdfs:subPropertyOf skos:broader . :wider rdfs:subPropertyOf skos:broadMatch, skos:broader .
     ${concepts('a b c')} :a skos:broadMatch :b; :wider :c .`,
    'made: a b c',
    'a',
  ],
  OBO: [
    `:b a owl:Class; rdfs:label "cell" . :a a owl:Class; rdfs:label "neuron"; rdfs:subClassOf :b;
     oio:hasExactSynonym "nerve cell"; oio:hasRelatedSynonym "nerve cell"; obo:IAO_0000115 "It signals" .`,
    'made: b(a)',
    'nerve',
  ],
  MADS: [
    `:b a mads:Topic, mads:Authority; mads:authoritativeLabel "Kites"@en .
     :a a mads:ComplexSubject; mads:authoritativeLabel "Kites--History"@en; mads:hasBroaderAuthority :b;
       mads:componentList ([ a mads:Topic; mads:authoritativeLabel "History"@en ]); mads:hasReciprocalAuthority :c;
       mads:hasVariant [ a mads:Topic, mads:Variant; mads:variantLabel "Drachen"@de ] .
     :c a mads:Topic; mads:authoritativeLabel "Tops"@en .`,
    'made: b(a) c',
    'drachen',
  ],
  'schema.org': [
    `:v a s:DefinedTermSet; s:name "Toys"; s:hasDefinedTerm :a; s:publisher :acme . :acme a s:Organization; s:name "Kites Ltd" .
     :a a s:DefinedTerm; s:name "Kites" . :w a s:DefinedTermSet . :b a s:DefinedTerm; s:name "Chess"; s:inDefinedTermSet :w .`,
    'v: a,w: b',
    'kites',
  ],
  'schema.org with a hierarchy': [
    `:v a s:DefinedTermSet; s:hasDefinedTerm :a, :b . :a a s:DefinedTerm; s:name "Kites"; skos:broader :b . :b a s:DefinedTerm .`,
    'v: b(a)',
    'kites',
  ],
  'ISO groups': [
    `${concepts('a')} :g a iso:ConceptGroup; iso:subGroup :h . :h a iso:ConceptGroup; skos:member :a .`,
    'made: a g(h(a))',
    'a',
  ],
  'bare targets of mappings': [
    `${concepts('a')} :a skos:exactMatch :x; skos:narrowMatch :y; skos:closeMatch :b; skos:broader :b .
     :x a skos:Concept . :y a skos:Concept . :b a skos:Concept .`,
    'made: b(a)',
    'a',
  ],
};

describe.each(BACKENDS)('on %s', (backend) => {
  test.each(Object.entries(WAYS))(
    '%s are understood, and stay the same graph',
    async (_name, [turtle, tree, words]) => {
      const site = await siteWith(backend, OTHERS + turtle);
      expect((await treesOf(site)).join()).toBe(tree);
      expect(await site.search(words)).toEqual(['a']);
      expect(await site.graph()).toEqual(await graphOf(OTHERS + turtle));
      expect((await replace(site, `${OTHERS}${turtle} # again`)).change).toBeNull();
    },
  );

  test('an exported sheet changes nothing, gives the same trees, and the import can be undone', async () => {
    const site = await siteWith(backend, EVERY_KIND);
    const sheet = await exportText(site.database, { format: 'csv' });
    expect((await importSheet(site, sheet)).change).toBeNull();
    await importSheet(site, sheet, { project: 'copy', replace: false });
    expect((await treesOf(site, 'copy')).join()).toBe((await treesOf(site)).join());
    await site.undo(site.report.change);
    expect(await site.graph({ project: 'v' })).toEqual([]);
  });

  test('every API corrects a text under the property that states it', async () => {
    const stated = (word) => `${SCHEME} :name rdfs:subPropertyOf skos:prefLabel . :Toy rdfs:subClassOf skos:Concept .
      :a a :Toy; :name "Chinese ${word}"@en; obo:IAO_0000115 "A tethered ${word} of paper"@en; iso:broaderGeneric :b .
      :a skos:inScheme :v . ${concepts('b')}`;
    const clients = await serving(backend, stated('word0'));
    for (const write of Object.values(WRITERS)) await write(clients);
    expect(await changesOf(clients.site)).toHaveLength(1);
    for (const [index, [name, write]] of Object.entries(WRITERS).entries()) {
      await write(clients, [`word${index}`, `word${index + 1}`]);
      await clients.is(stated(`word${index + 1}`), name);
    }
  });

  test('a text that becomes another kind of text leaves its refining property behind', async () => {
    const site = await siteWith(
      backend,
      `${SCHEME} :a a mads:Topic; mads:authoritativeLabel "kites"@en . ${concepts('b')}`,
    );
    const before = await site.graph();
    await site.edit({ op: 'merge', uri: 'a', into: 'b' });
    expect(difference(before, await site.graph()).added).toContain((await graphOf(':b skos:altLabel "kites"@en .'))[0]);
    const from = { property: 'skos:prefLabel', value: 'kites', lang: 'en' };
    await site.edit({ op: 'reword', uri: 'a', changes: [{ from, to: { ...from, property: 'skos:altLabel' } }] });
    expect((await site.graph()).join()).not.toContain('authoritativeLabel');
  });

  test('a refining link moves along, is edited by its own name, and follows editions', async () => {
    const base = `${SCHEME} ${concepts('a b c')}`;
    const site = await siteWith(backend, `${base} :c skos:broader :a; iso:broaderGeneric :a .`);
    const is = async (links) => expect(await site.graph()).toEqual(await graphOf(`${base} ${links}`));
    const moved = await site.edit({ op: 'move', uri: 'c', to: 'b' });
    await is(':c skos:broader :b; iso:broaderGeneric :b .');
    await site.undo(moved);
    await is(':c skos:broader :a; iso:broaderGeneric :a .');
    const property = 'isothes:broaderGeneric';
    expect(names((await site.read('c')).links[property].items)).toEqual(['a']);
    expect(names((await site.get('/resource/links', { uri: A, property, incoming: true })).items)).toEqual(['c']);
    await site.edit({ op: 'set', uri: 'c', property, values: [link('b')] });
    await is(':c skos:broader :a; iso:broaderGeneric :b .');
    expect(await treesOf(site)).toEqual(['v: a(c) b(c)']);
    expect((await site.tryEdit({ op: 'add', uri: 'a', property, values: [link('c')] })).body.detail).toMatch(
      /cycle|ancestor/,
    );
    await replace(site, `${base} :c iso:broaderPartitive :a .`);
    await is(':c iso:broaderPartitive :a .');
  });

  test('a refining text is read and edited by its own name too', async () => {
    const base = `${SCHEME} ${concepts('a')} :a skos:definition "plain"@en`;
    const site = await siteWith(backend, `${base}; obo:IAO_0000115 "first"@en .`);
    expect((await site.read('a')).properties[DEFINITION]).toEqual([text('first', 'en')]);
    await site.edit({ op: 'set', uri: 'a', property: DEFINITION, values: [text('second', 'en')] });
    expect(await site.graph()).toEqual(await graphOf(`${base}; obo:IAO_0000115 "second"@en .`));
    expect([await inNotes(site, 'first'), await inNotes(site, 'second')]).toEqual([[], ['a']]);
    expect(await site.graph({ inferred: true })).toContain((await graphOf(':a skos:definition "second"@en .'))[0]);
  });

  test('the type that makes a concept cannot be taken from it', async () => {
    const site = await siteWith(backend, ':Toy rdfs:subClassOf skos:Concept . :a a :Toy; skos:prefLabel "a"@en .');
    const removal = await site.tryEdit({ op: 'remove', uri: 'a', property: 'rdf:type', values: [link('Toy')] });
    expect(removal.body.detail).toMatch(/what kind of resource/);
    await site.edit({
      op: 'create',
      kind: 'concept',
      uri: 'b',
      parent: 'a',
      properties: { 'skos:prefLabel': [text('b', 'en')] },
    });
    await importCopy(site);
    expect(await treesOf(site, 'copy')).toEqual(['made: a(b)']);
  });

  test.each(['before', 'after'])('declarations may come in a file %s the data', async (order) => {
    const terms = `:Toy a owl:Class; rdfs:subClassOf skos:Concept . :partOf rdfs:subPropertyOf skos:broader .`;
    const data = `:v a skos:ConceptScheme . :a a :Toy; skos:prefLabel "kites"@en . :b a :Toy; :partOf :a .`;
    const site = await siteWith(backend);
    for (const turtle of order === 'before' ? [terms, data] : [data, terms]) await site.load(turtle, { project: 'v' });
    expect(await treesOf(site)).toEqual(['v: a(b)']);
    expect(await site.search('kites')).toEqual(['a']);
    expect(await site.graph()).toEqual(await graphOf(terms + data));
  });

  test('a note that is a resource is found, and stays so through edits and editions', async () => {
    const stated = (words) =>
      `${SCHEME} ${concepts('a')} :a skos:definition :d . :d rdf:value "${words}"@en; dct:source :book .`;
    const { site, api, page } = await serving(backend, stated('tethered'));
    expect(await inNotes(site, 'tethered')).toEqual(['a']);
    expect(wordsOn(await page())).toMatch(/tethered.*Source.*book/);
    for (const [path, query] of [
      ['/concept', { format: 'turtle' }],
      ['/rest/v1/v/data', {}],
    ])
      expect((await api.send('GET', path, { query: { uri: A, ...query } })).raw, path).toContain('tethered');
    const change = await site.edit({ op: 'set', uri: 'd', property: 'rdf:value', values: [text('flying', 'en')] });
    expect([await inNotes(site, 'tethered'), await inNotes(site, 'flying')]).toEqual([[], ['a']]);
    await site.undo(change);
    expect(await inNotes(site, 'tethered')).toEqual(['a']);
    await replace(site, stated('soaring'));
    expect([await inNotes(site, 'tethered'), await inNotes(site, 'soaring')]).toEqual([[], ['a']]);
    await site.edit({ op: 'delete', uri: 'd' });
    expect(await inNotes(site, 'soaring')).toEqual([]);
  });

  test('the bare target of a mapping becomes a concept when a file describes it', async () => {
    const site = await siteWith(backend, `${SCHEME} ${concepts('a')} :a skos:exactMatch :x . :x a skos:Concept .`);
    expect([site.report.concepts, codesOf(site.report)]).toEqual([1, []]);
    await site.load(':x skos:prefLabel "x"@en; skos:inScheme :v .', { project: 'v' });
    expect(await treesOf(site)).toEqual(['v: a x']);
  });

  // The first release imported refined.ttl as `v`, and then set the definition of kites, removed the skos:broader of
  // tops, gave tails an isothes:broaderPartitive and deleted hoops. The other projects each had one import.
  test('a database of the first release gains all this, and its history can be undone', async () => {
    const file = scratchFile('old.db', gunzipSync(readFileSync(join(FIXTURES, 'refined-by-release-1.db.gz'))));
    const site = await openSite(backend === 'sqlite' ? file : await asPostgres(file, 1));
    onTestFinished(site.close);
    expect(await treesOf(site)).toEqual(['v: outdoor(kites(tails)) toys(dolls kites(tails) tops)']);
    expect(await treesOf(site, 'places')).toEqual(['made: http://example.org/p/oslo']);
    expect(await treesOf(site, 'games')).toEqual(['http://example.org/s/set: http://example.org/s/chess']);
    expect([await site.search('kites'), await site.search('puppets')]).toEqual([['kites'], ['dolls']]);
    expect([await inNotes(site, 'aircraft'), await inNotes(site, 'play')]).toEqual([['kites'], ['toys']]);
    expect((await site.read('dolls')).kind).toBe('concept');
    const edits = (await changesOf(site, 'v')).filter(({ kind }) => kind === 'edit').map(({ id }) => id);
    expect(edits).toHaveLength(4);
    const restored = await site.edit({ op: 'restore', uri: 'hoops' });
    expect(await site.children('toys')).toContain('hoops');
    for (const id of [restored, ...edits.toSorted((a, b) => b - a)]) await site.undo(id);
    expect(await site.graph({ project: 'v' })).toEqual(await canonical(await parse(EVERY_KIND)));
    expect((await importText(site.database, `${EVERY_KIND} `, { project: 'v', replace: true })).change).toBeNull();
    await importText(site.database, EVERY_KIND, { project: 'fresh' });
    expect(await treesOf(site)).toEqual(await treesOf(site, 'fresh'));
  });
});

test('the page shows kinds of link, the members of arrays, the sources of labels and the types of notations', async () => {
  const { page } = await serving(
    'sqlite',
    `${SCHEME} ${concepts('a europe oslo bergen')} :a iso:broaderPartitive :europe; iso:subordinateArray :towns;
      xl:altLabel :l; skos:notation "NO"^^:alpha, "578"^^:numeric; dct:created "2015-02-30"^^xsd:date .
    :oslo iso:broaderInstantial :a . :alpha rdfs:label "Two letters"@en . :numeric rdfs:label "Three digits"@en .
    :towns a iso:ThesaurusArray; skos:prefLabel "by town"@en; skos:member :oslo, :bergen .
    :l xl:literalForm "Norge"@nb; dct:source :atlas . :atlas dct:title "World Atlas"@en .`,
  );
  const words = wordsOn(await page());
  for (const shown of [
    'Broader europe (partitive)',
    'Narrower oslo (instantial)',
    'Subdivided by by town bergen oslo',
    'Norge Source World Atlas',
    'NO (Two letters) 578 (Three digits)',
    'Created 2015-02-30',
  ])
    expect(words).toContain(shown);
});

test('of several dates of modification the latest counts', async () => {
  const site = await siteWith('sqlite', EVERY_KIND);
  expect((await site.read(`${V}toys`)).stamps.modified.at).toBe('2017-06-15T00:00:00.000Z');
});

test.each([
  ['2017-06-15-08:00', '2017-06-15T00:00:00Z'],
  ['2017-06-15T10:30:00+02:00[Europe/Amsterdam]', '2017-06-15T08:30:00Z'],
  ['2017-06-15T10:30:00.25+0200', '2017-06-15T08:30:00.250Z'],
  ['2017-06-15 10:30', '2017-06-15T10:30:00Z'],
  ['2015-02-30', undefined],
  ['2015-02-28T25:00:00Z', undefined],
])('the date %s is read as %s', (written, time) => {
  expect(timeIn(written)).toBe(time && Date.parse(time));
});
