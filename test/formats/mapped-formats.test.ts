import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readFile } from '../../src/formats/read.js';
import { propertyName } from '../../src/model/rdf/namespaces.js';
import { zipOf } from '../support/archives.js';
import { BACKENDS, scratchFile } from '../support/places.js';
import { V } from '../support/rdf.js';
import { exportText, importText, siteWith } from '../support/site.js';
import { iso2709, marcCollection, marcXml, TREE, VOCABULARY_FILES } from '../support/vocabulary-files.js';

const FILES = Object.entries(VOCABULARY_FILES);

/** What the file says, as `property value@language` by subject, and its warnings as `code: example`. */
async function read(content, { name = 'upload', ...options } = {}) {
  const [subjects, warnings] = [{}, new Set()];
  const short = (uri) => uri.replace(/^x:/, '');
  const sink = {
    statement(subject, predicate, { uri, value, lang }) {
      subjects[short(subject)] ??= [];
      subjects[short(subject)].push(`${propertyName(predicate)} ${uri ? short(uri) : value}${lang ? `@${lang}` : ''}`);
    },
    warn: (code, _message, example) => warnings.add(`${code}: ${example}`),
    hint: () => undefined,
  };
  const file = { path: scratchFile('input', content), name };
  const format = await readFile(file, sink, { base: 'x:', lang: 'en', ...options }, () => undefined);
  return { format, subjects, warnings: [...warnings] };
}

/** The labels of each concept's parents by its own, as the API has them, from the top down. */
async function treeOf(site, project) {
  const tree = {};
  const visit = async (items, parents) => {
    for (const { uri, label } of items) {
      tree[label.value] = [...(tree[label.value] ?? []), ...parents];
      await visit((await site.get('/resource/children', { uri, project })).items, [label.value]);
    }
  };
  await visit((await site.get(`/schemes/${project}/top`)).items, []);
  return tree;
}

describe.each(BACKENDS)('on %s', (backend) => {
  test('each format gives the tree, and its next edition changes the same resources', async () => {
    const site = await siteWith(backend);
    for (const [index, [name, content]] of FILES.entries()) {
      const project = `p${index}`;
      const first = await importText(site.database, content, { name: `first-${index}`, project, lang: 'en' });
      expect([name, first.format, first.concepts, first.warnings]).toEqual([name, name.split(' ')[0], 4, []]);
      const options = { name: 'second', project, lang: 'en', replace: true };
      const second = await importText(site.database, content.replace('Carts', 'Wains'), options);
      expect([name, second.added, second.updated, second.removed]).toEqual([name, 0, 1, 0]);
      const { Carts, ...rest } = TREE;
      expect([name, await treeOf(site, project)]).toEqual([name, { ...rest, Wains: Carts }]);
    }
  });

  test.each(['marcxml', 'jskos'])('an export as %s reads back with its tree, order and wording', async (format) => {
    const site = await siteWith(
      backend,
      `:s a skos:ConceptScheme ; skos:prefLabel "All"@en ; skos:hasTopConcept :a .
      :a a skos:Concept ; skos:prefLabel "A & <B>"@en, "Ä--ö"@de-CH, "bare" ; skos:altLabel "first"@en, "$a"@fr ;
        skos:hiddenLabel "frist"@en ; skos:notation "01" ; skos:narrower :c, :b ; skos:exactMatch <http://e.org/x> ;
        skos:definition [ <http://www.w3.org/1999/02/22-rdf-syntax-ns#value> "In a node"@en ] ; skos:scopeNote "Two\\nlines"@en .
      :b a skos:Concept ; <http://www.w3.org/2008/05/skos-xl#prefLabel> :label ; skos:related :c ; skos:broadMatch <http://e.org/y> .
      :label <http://www.w3.org/2008/05/skos-xl#literalForm> "Twin"@en .
      :c a skos:Concept ; skos:prefLabel "Twin"@en ; <http://www.w3.org/2002/07/owl#deprecated> true .
      :d a skos:Concept ; skos:prefLabel "Nur deutsch"@de ; skos:broader :b, :c .`,
    );
    const { raw, headers } = await site.send('GET', '/export', { query: { scheme: 'v', format } });
    expect(headers.get('content-type')).toMatch(format === 'jskos' ? /ndjson/ : /marcxml/);
    const copy = await siteWith(backend);
    expect(await importText(copy.database, raw, { name: 'v' })).toMatchObject({ format, concepts: 4 });
    expect(await copy.top()).toEqual(['a']);
    for (const name of ['a', 'b', 'c']) expect(await copy.children(name)).toEqual(await site.children(name));
    const { subjects } = await read(await exportText(copy.database, { format: 'ntriples' }), { name: 'v.nt' });
    expect(subjects[`${V}a`]).toEqual(
      expect.arrayContaining([
        ...['A & <B>@en', 'Ä--ö@de-CH', 'bare'].map((label) => `skos:prefLabel ${label}`),
        ...['skos:altLabel first@en', 'skos:altLabel $a@fr', 'skos:hiddenLabel frist@en', 'skos:notation 01'],
        ...['skos:definition In a node@en', 'skos:scopeNote Two\nlines@en', 'skos:exactMatch http://e.org/x'],
      ]),
    );
    expect(subjects[`${V}b`]).toEqual(
      expect.arrayContaining(['skos:prefLabel Twin@en', `skos:related ${V}c`, 'skos:broadMatch http://e.org/y']),
    );
    expect(subjects[`${V}c`]).toContain('owl:deprecated true');
    expect((await site.send('GET', '/export', { query: { format, inferred: 'true' } })).status).toBe(400);
  });
});

test.each(FILES)('%s is known by its content, however it was saved', async (_name, content) => {
  const plain = await read(content);
  const forms = [
    gzipSync(content),
    zipOf({ 'data/v.xml': content }),
    `\ufeff${content}`,
    `\r\n${content}\r\n`,
    iconv.encode(content, 'utf-16le', { addBOM: true }),
    iconv.encode(content, 'utf-16be'),
  ];
  for (const form of forms) expect(await read(form, { name: 'v.txt' })).toEqual(plain);
});

test('an archive is read without the schema and the picture beside its vocabulary', async () => {
  const { format, warnings } = await read(
    zipOf({ 'v.obo': VOCABULARY_FILES['obo without a header'], 'schema.xml': '<xs:schema a=""/>', 'logo.png': 'x' }),
  );
  expect([format, warnings]).toEqual(['obo', ['skipped-file: logo.png', 'skipped-file: schema.xml']]);
});

test('MARC gives headings, notes, links and mappings, and reports the rest', async () => {
  const { subjects, warnings } = await read(
    marcCollection([
      marcXml([
        ['001', 'n 1'],
        ['040', '$aX$bger'],
        ['053', '$aVM1'],
        ['150', '$aBoote$xGeschichte$zRhein'],
        ['450', '$aKahn$gBoot'],
        ['450', '$aBoats$9L:eng'],
        ['550', '$0(Y)7$aFahrzeuge$4obge$wr'],
        ['550', '$wg$aNowhere'],
        ['680', '$iAuch$aFähren'],
        ['750', '$aBoats$0http://e.org/boats$4=EQ'],
      ]),
      marcXml(
        [
          ['001', '7'],
          ['003', 'Y'],
          ['024', '$ahttp://e.org/7$2uri'],
          ['150', '$aVehikel'],
        ],
        { leader: 'dz  a' },
      ),
      marcXml(
        [
          ['001', 'b'],
          ['100', '$aAuthor'],
          ['245', '$aTitle'],
        ],
        { leader: 'nam a' },
      ),
    ]),
  );
  expect(subjects.n1.slice(2)).toEqual([
    'dcterms:identifier n1',
    'skos:prefLabel Boote--Geschichte--Rhein@de',
    'skos:altLabel Kahn (Boot)@de',
    'skos:altLabel Boats@en',
    'skos:scopeNote Auch Fähren@de',
    'skos:exactMatch http://e.org/boats',
    'skos:broader http://e.org/7',
  ]);
  expect(subjects['http://e.org/7']).toContain('owl:deprecated true');
  expect(warnings).toEqual([
    'skipped-record: record 3 (b), one of the bibliographic records',
    'unknown-reference: Boote--Geschichte--Rhein → Nowhere',
    'left-out: field 053 (1×), as in n1',
  ]);
});

const legacy = (heading, leader = 'nz   ') =>
  iso2709(
    [
      ['001', '1'],
      ['150', `$a${heading}`],
    ],
    { leader, encoding: 'latin1' },
  );

test('MARC-8 is read in the Latin script, and an encoding that is named goes first', async () => {
  const { subjects, warnings } = await read(legacy('\xa1\xe2od\xe2z, H\x1bb2\x1bsO'));
  expect([subjects[1].at(-1), warnings]).toEqual(['skos:prefLabel Łódź, H₂O@en', ['encoding: Łódź, H₂O']]);
  expect((await read(legacy('Café'), { encoding: 'latin1' })).subjects[1]).toContain('skos:prefLabel Café@en');
});

test('OBO gives wording and links without its escapes, comments and modifiers, and reports the rest', async () => {
  const { subjects, warnings } = await read(`format-version: 1.4
ontology: toy
idspace: Y http://e.org/y/

[Term]
id: X:1
name: 5" nail\\, {long} ! a comment
def: "Says \\"stop! now\\"" [PMID:1, Z:a] {by="me"}
synonym: "spike" NARROW []
xref: W:9 "elsewhere"
is_a: Y:2
relationship: part_of X:3 ! box
is_obsolete: true
disjoint_from: X:3

[Typedef]
id: part_of`);
  const OBO = 'http://purl.obolibrary.org/obo/';
  expect(subjects[`${OBO}X_1`].slice(1)).toEqual([
    `skos:inScheme ${OBO}toy.owl`,
    'skos:notation X:1',
    'skos:prefLabel 5" nail, {long}@en',
    'skos:definition Says "stop! now"@en',
    'dcterms:source PMID:1, Z:a',
    'skos:altLabel spike@en',
    'http://www.geneontology.org/formats/oboInOwl#hasDbXref W:9',
    'skos:broader http://e.org/y/2',
    `skos:related ${OBO}X_3`,
    'owl:deprecated true',
  ]);
  expect(warnings.join()).toMatch(/(?=.*NARROW)(?=.*kind part_of)(?=.*disjoint_from)(?=.*\[Typedef])/);
});

test('ClaML keeps an exclusion apart from what a class includes, and reports modifiers', async () => {
  const { subjects, warnings } = await read(`<ClaML><Meta name="lang" value="de"/><Modifier code="M"/>
    <Class code="A"><SuperClass code="Z"/><ModifiedBy code="M"/>
      <Rubric kind="preferred"><Label>Boote</Label></Rubric>
      <Rubric kind="inclusion"><Label><Fragment>Kahn:</Fragment><Fragment>flach</Fragment></Label></Rubric>
      <Rubric kind="exclusion"><Label>Flöße<Reference class="in brackets">B</Reference></Label></Rubric></Class></ClaML>`);
  expect(subjects.A.slice(3)).toEqual([
    'skos:prefLabel Boote@de',
    'skos:altLabel Kahn: flach@de',
    'skos:scopeNote exclusion: Flöße (B)@de',
  ]);
  expect(warnings.join()).toMatch(/(?=.*unknown-reference: A → Z)(?=.*<Modifier>)(?=.*<ModifiedBy>)/);
});

test('FHIR gives designations and statuses, and reports other properties', async () => {
  const concept = {
    code: 'a b',
    display: 'Boat',
    designation: [{ language: 'de', value: 'Boot' }, { value: 'Vessel' }],
    property: [
      { code: 'status', valueCode: 'retired' },
      { code: 'weight', valueDecimal: 2 },
    ],
  };
  const { subjects, warnings } = await read(
    JSON.stringify({ resourceType: 'CodeSystem', url: 'x:cs', concept: [concept] }),
  );
  expect(subjects['cs#a%20b'].slice(3)).toEqual([
    'skos:prefLabel Boat@en',
    'skos:prefLabel Boot@de',
    'skos:altLabel Vessel@en',
    'owl:deprecated true',
  ]);
  expect(warnings).toEqual(['left-out: the property "weight" (1×), as in a b']);
});

test('JSKOS takes a parent that is only outlined, passes over placeholders, and reports other fields', async () => {
  const { subjects, warnings } = await read(
    '{"notation": ["1"], "prefLabel": {"en": "a } \\" b", "-": "…"}, "location": {}, "broader": [{"uri": "x:p", "prefLabel": {"und": "P"}}]}',
  );
  expect(subjects[1].filter((each) => /Label|broader/.test(each))).toEqual([
    'skos:prefLabel a } " b@en',
    'skos:broader p',
  ]);
  expect(subjects.p).toContain('skos:prefLabel P');
  expect(warnings).toEqual(['left-out: "location" (1×), as in x:1']);
});

test('objects, lines and records are whole where the pieces of a large file meet', async () => {
  const ids = Array.from({ length: 3000 }, (_, id) => id);
  const label = (id) => `ä "${id}" {${'\\'.repeat(id % 3)}${'x'.repeat(80)}`;
  const files = [
    JSON.stringify(ids.map((id) => ({ notation: [`${id}`], prefLabel: { en: label(id) } }))),
    ids.map((id) => `[Term]\r\nid: ${id}\r\nname: ${label(id).replaceAll('\\', '\\\\')}\r\n`).join(''),
    Buffer.concat(
      ids.map((id) =>
        iso2709([
          ['001', `${id}`],
          ['150', `$a${label(id)}`],
        ]),
      ),
    ),
  ];
  const concept = ids.map((id) => ({ code: `${id}`, display: label(id) }));
  for (const file of [...files, JSON.stringify({ concept, resourceType: 'CodeSystem' })]) {
    const { subjects } = await read(file);
    expect(ids.filter((id) => !subjects[id].includes(`skos:prefLabel ${label(id)}@en`))).toEqual([]);
  }
});

const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c4890000000149444154', 'hex');
const OWL_XML =
  '<Ontology xmlns="http://www.w3.org/2002/07/owl#" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>';

test.each([
  ['v.xlsx', '', /^v.xlsx: the file is empty$/],
  ['v.xml', '\n \n', /the file is empty/],
  ['v.txt', '<Zthes>\n<term><termName>a</termName></term></Zthes>', /Zthes XML/],
  ['v.csv', '<terms>\n<term>a</term>\n</terms>', /XML with the root <terms>/],
  ['v.xml', '<terms xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><a>b</a></terms>', /root <terms>/],
  ['v.owl', OWL_XML, /OWL\/XML/],
  ['v.xls', '<table><tr><td>a</td></tr></table>', /web page/],
  ['v.xls', '<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook/>', /Excel 2003/],
  ['v.csv', '%PDF-1.7\nabc', /PDF document/],
  ['v.txt', '{\\rtf1 a}', /Rich Text/],
  ['v.csv', PNG, /an image \(PNG\)/],
  ['v.csv', Buffer.from(Array.from({ length: 255 }, (_, at) => ((at * 37) % 255) + 1)), /not text/],
  ['v.db', 'SQLite format 3\0\x10\0', /SQLite database/],
  ['v.zip', zipOf({ '[Content_Types].xml': '', 'word/document.xml': '' }), /Word document/],
  [
    'v.odt',
    zipOf({ mimetype: 'application/vnd.oasis.opendocument.text', 'content.xml': '' }),
    /OpenDocument file \(text\)/,
  ],
  ['v.zip', zipOf({ 'v.csv': zipOf({ 'w.csv': 'a' }) }), /archive inside an archive/],
  ['v.txt', 'Prefix(:=<http://e.org/>)\nOntology(<http://e.org/o>)', /functional syntax/],
  ['v.mrk', '=LDR  00000nz  a2200000n  4500\n=150  \\\\$aBoats', /MarcEdit/],
  ['v.yaml', 'boats:\n  - rafts', /YAML/],
  ['v.txt', '[["a", 1], ["b", 2]]', /JSON array of plain values/],
  ['v.jsonl', '{"name": "a"}\n{"name": "b"}', /JSON with an object on each line/],
  ['v.json', '{"graphs": [{"nodes": []}]}', /OBO Graphs/],
  ['v.json', '{"resourceType": "ValueSet"}', /FHIR ValueSet/],
  ['v.json', '{"resourceType": "CodeSystem", "content": "not-present"}', /lists no concepts/],
  ['v.json', '{"resourceType": "CodeSystem", "concept": [{"code": "a"}, {}]}', /concept\[1]\.code/],
  ['v.json', '{"from": {"memberSet": []}, "to": {"memberSet": []}}', /JSKOS mapping/],
  ['v.ndjson', '{"uri": "x:a", "prefLabel": {"en": "a"}}\n{"uri": "x:b" "c"}', /line 2: not valid JSON/],
  ['v.ndjson', '// exported\n{"uri": "x:a", "prefLabel": {"en": "a"}}', /line 1: not valid JSON/],
  ['v.ndjson', '// exported\r\n{"uri": "x:a", "prefLabel": {"en": "a"}}', /line 1: not valid JSON/],
  ['v.ndjson', '```\n{"uri": "x:a", "prefLabel": {"en": "a"}}\n```', /line 1: not valid JSON/],
  ['v.ndjson', '{"uri": "x:a", "prefLabel": {"en": "a"}}\n{"altLabel": 5, "uri": "x:b"}', /line 2: "altLabel"/],
  ['v.json', '[{"uri": "x:a", "prefLabel": {"en": "a"}},', /ends inside the array/],
  ['v.obo', 'format-version: 1.2\n\n[Term]\nname: a', /line 3: this \[Term] has no id/],
  ['v.obo', 'format-version: 1.2\n\n[Term]\nid: a\nstray words', /line 5: a line of OBO/],
  ['v.xml', '<ClaML>\n<Class/></ClaML>', /line 2: this <Class> has no code/],
  ['v.mrc', legacy('a', 'nam a'), /has bibliographic records/],
  ['v.mrc', legacy('\x1b(NMIR'), /record 1: it has MARC-8 text in a script other than Latin/],
  ['v.mrc', legacy('Café', 'nz  a'), /record 1: it says that it is UTF-8/],
  ['v.mrc', Buffer.concat([legacy('a'), legacy('b').subarray(0, 55)]), /record 2: the file ends inside it/],
])('%s is refused as what it is (%#)', async (name, content, message) => {
  await expect(read(content, { name })).rejects.toMatchObject({
    code: 'invalid',
    message: expect.stringMatching(message),
  });
});

test('text that only starts like another format is still read', async () => {
  const site = await siteWith('sqlite');
  for (const first of ['BMX', 'GIF89a', 'ID3 tags', 'MZ', '<none>', '[unknown]', '12345 Boats'])
    expect(await importText(site.database, `${first}\nCarts\n`, { name: 'v.txt', dryRun: true })).toMatchObject({
      concepts: 2,
    });
  expect((await read('<a> <b> </c> .', { name: 'v.ttl' })).format).toBe('turtle');
});
