import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/places.js';
import { runs } from '../support/random.js';
import { canonical, concepts, graphOf, PREFIXES, parse } from '../support/rdf.js';
import { exportText, importText, siteWith } from '../support/site.js';

const FORMATS = ['turtle', 'trig', 'n3', 'ntriples', 'nquads', 'rdfxml', 'jsonld', 'trix'];
const WITH_GRAPHS = ['trig', 'nquads', 'jsonld', 'trix'];

const AWKWARD = String.raw`${concepts('a b c')}
  :a skos:broader :b; skos:related :b, :a; skos:narrowMatch <http://example.com/z>; dct:replaces :c .
  :b skos:narrower :a, :c; skos:related :a; skos:broader "text, not a link"; skos:inScheme :undeclared .
  :a skos:altLabel "  padded\r\n\ttwice  "@en-GB, "<b>&amp;\"]]></b>", ""@de, "𠮷 \\ \u0085\u2028"@ja .
  :a skos:notation "007"^^xsd:integer, "1.0"^^xsd:double, "yes"^^xsd:boolean, "x"^^:own, "<p>a &amp; b</p>"^^rdf:XMLLiteral .
  :a :nested [ a :T; :deeper [ :list (1 [ :p :a ] (2 3) ()) ] ], [], []; :twins [ :p 1 ], [ :p 1 ]; a [ :anonymous "type" ] .
  :a :shared _:s . :b :shared _:s . _:s :back :a; :self _:s .
  _:r1 :ring _:r2 . _:r2 :ring _:r1 .
  [ :unreferenced "one" ] . [ :unreferenced "one" ] .
  [ a skos:Concept; skos:prefLabel "nameless"; skos:broader :a ] .
  :c xl:prefLabel [ a xl:Label; xl:literalForm "blank label"@fr ]; :broken [ rdf:first 1; rdf:rest [ rdf:first 2 ] ] .
  :c :deep ${'[ :deep '.repeat(40)}1${' ]'.repeat(40)} .
  :list a skos:OrderedCollection; skos:memberList (:c :a); skos:member :a, :b .
  :twice a skos:OrderedCollection; skos:memberList (:a :b :a) . :none a skos:OrderedCollection; skos:memberList () .
  <skos:odd> <dct:odd> <rdf:odd>, <http://example.org/v/a%20b.>, <http://example.org/v/é/-x>, <http://example.org/v/?a=1&b=2> .`;

const GRAPHS = `${concepts('a b')} :a skos:broader :b; skos:altLabel "everywhere" .
  :g1 { :a skos:broader :b; skos:altLabel "everywhere"; :nested [ :p (1 2) ]; :split _:x . :list skos:memberList (:a :b) }
  _:g2 { :b skos:narrower :a . _:x :p 1 } :a :cites _:g2 .`;

describe.each(BACKENDS)('on %s', (backend) => {
  async function expectRoundTrips(site, expected, formats) {
    for (const format of formats) {
      const written = await exportText(site.database, { project: 'v', format });
      if (format !== 'trix')
        expect(await canonical(await parse(written, format)), `${format}, read by a library`).toEqual(
          format === 'jsonld' ? expected.map((line) => line.replace('"1.0"^^', '"1.0E0"^^')).sort() : expected,
        );
      // Gzipped and under a name that says nothing, so the content has to tell the format.
      const report = await importText(site.database, gzipSync(written), { name: 'download', project: format });
      expect(report.triples, format).toBe(expected.length);
      expect(await site.graph({ project: format }), `${format}, read back`).toEqual(expected);
    }
  }

  test('an awkward graph survives every format', async () => {
    await expectRoundTrips(await siteWith(backend, AWKWARD), await graphOf(AWKWARD), FORMATS);
  });

  test('named graphs survive the formats that have them, and merge in the others', async () => {
    const site = await siteWith(backend, GRAPHS);
    await expectRoundTrips(site, await graphOf(GRAPHS), WITH_GRAPHS);
    const merged = await graphOf(GRAPHS.replace(/(:g1|_:g2) \{(.*?)\}/g, '$2 .'));
    const triples = await parse(await exportText(site.database, { project: 'v', format: 'ntriples' }));
    expect([await canonical(triples), triples.length]).toEqual([merged, merged.length]);
    expect(await site.get('/resource/children', { uri: 'http://example.org/v/b' })).toMatchObject({ total: 1 });
  });

  test('random graphs survive', async () => {
    const site = await siteWith(backend);
    const node = fc.constantFrom(':a', ':b', ':c', '_:x', '_:y', '_:z');
    const property = fc.constantFrom(
      'a',
      'rdf:first',
      'rdf:rest',
      'skos:broader',
      'skos:narrower',
      'skos:related',
      'skos:member',
      'skos:memberList',
      'skos:inScheme',
      'skos:hasTopConcept',
      'skos:prefLabel',
      'xl:prefLabel',
      'xl:literalForm',
      'rdfs:subClassOf',
      ':p',
    );
    const object = fc.oneof(node, node, fc.constantFrom('"t"', '"t"@en', 'rdf:nil', '(:a :b)', '(_:x)'));
    const statement = fc.oneof(
      fc.tuple(node, property, object),
      fc.tuple(
        node,
        fc.constant('a'),
        fc.constantFrom('skos:Concept', 'skos:Collection', 'skos:ConceptScheme', 'owl:Class'),
      ),
    );
    const quad = fc
      .tuple(statement, fc.constantFrom('', '', '', ':g'))
      .map(([parts, graph]) => `${graph} { ${parts.join(' ')} }`);
    let run = 0;
    const survives = async (lines) => {
      const project = `p${run++}`;
      await site.load(lines.join('\n'), { project });
      expect(await site.graph({ project })).toEqual(await graphOf(lines.join('\n')));
    };
    await fc.assert(
      fc.asyncProperty(fc.array(quad, { minLength: 1, maxLength: 20, size: 'max' }), survives),
      runs(8, 100),
    );
  });

  test('what XML cannot hold is refused by name, and other formats keep it', async () => {
    const turtle = String.raw`:a :p "bell \u0007 nul \u0000" .`;
    const site = await siteWith(backend, turtle);
    await expect(exportText(site.database, { format: 'rdfxml' })).rejects.toThrow(
      'http://example.org/v/a has text with a control character',
    );
    expect(await site.graph()).toEqual(await graphOf(turtle));
  });

  test("exports use the file's prefixes, or readable ones of their own", async () => {
    const site = await siteWith(
      backend,
      `${concepts('a')} :a dct:source "x"; <http://www.w3.org/ns/prov#wasDerivedFrom> :b .`,
    );
    expect(await exportText(site.database)).toContain(
      ':a\n    a skos:Concept ;\n    skos:prefLabel "a"@en ;\n    dct:source "x" ;\n    prov:wasDerivedFrom :b .',
    );
    await importText(site.database, await exportText(site.database, { format: 'ntriples' }), { name: 'plain.nt' });
    expect(await exportText(site.database, { project: 'plain' })).toContain(
      'plain:a\n    a skos:Concept ;\n    skos:prefLabel "a"@en ;\n    dcterms:source "x"',
    );
  });

  test('inferred facts come only on request', async () => {
    const stated =
      ':s a skos:ConceptScheme . :a a skos:Concept; xl:prefLabel :l . :l a xl:Label; xl:literalForm "a"@en . :b a skos:Concept; skos:broader :a; skos:related :a .';
    const site = await siteWith(backend, stated);
    expect(await site.graph({ inferred: true })).toEqual(
      await graphOf(`${stated}
      :s skos:hasTopConcept :a . :a skos:prefLabel "a"@en; skos:narrower :b; skos:related :b; skos:inScheme :s; skos:topConceptOf :s . :b skos:inScheme :s .`),
    );
  });

  test('with bookkeeping and inferred facts, uuids, stamps and order move to another database', async () => {
    const [site, other] = [
      await siteWith(backend, `${concepts('p a b')} :a skos:broader :p . :b skos:broader :p .`),
      await siteWith(backend),
    ];
    await site.edit({ op: 'move', uri: 'b', to: 'p', index: 0 });
    await importText(other.database, await exportText(site.database, { bookkeeping: true, inferred: true }));
    const { uuid, stamps } = await site.read('b');
    expect([await other.read('b'), await other.children('p', { order: 'position' })]).toMatchObject([
      { uuid, stamps },
      ['b', 'a'],
    ]);
  });

  test('one scheme exports with what its descriptions need, and nothing of the other', async () => {
    const first = `:s a skos:ConceptScheme . :a a skos:Concept; skos:inScheme :s; xl:prefLabel :l; :note [ :by _:who ], [ :also _:who ]; skos:closeMatch :z . _:who :name "N" .
      :l a xl:Label; xl:literalForm "a" . :b a skos:Concept; skos:broader :a .`;
    const site = await siteWith(
      backend,
      `${first} :t a skos:ConceptScheme . :z a skos:Concept; skos:inScheme :t; xl:prefLabel :m . :m xl:literalForm "z" .`,
    );
    expect(await site.graph({ scheme: 'v' })).toEqual(await graphOf(first));
    expect(await canonical(await parse(await site.anonymous.get('/export', { scheme: 'v' })))).toEqual(
      await canonical(await parse(PREFIXES + first)),
    );
  });
});
