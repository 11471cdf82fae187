// Tables are judged by their cells: what is found without a known header, what is left alone, and what is refused.
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { chooser, runs } from '../support/random.js';
import { read, treeIn } from './table-support.js';

const TREE = 'Bird(Owl(Barn Tawny)) Fish(Eel)';
const LABELS = ['Bird', 'Owl', 'Barn', 'Tawny', 'Fish', 'Eel'];
const coded = (codes, header = 'Code,Label') =>
  [header, ...codes.split(' ').map((code, place) => `${code},${LABELS[place]}`)].join('\n');
const listed = (codes) => `Code,Label\n${codes.map((code) => `${code},Name ${code}`).join('\n')}`;
const upTo = (last, first = 1) => Array.from({ length: last - first + 1 }, (_, place) => first + place);
const parentOf = ({ says }, code) => says.find((line) => line.startsWith(`${code} broader`))?.replace(/.*<(.*)>/, '$1');

const CODES = {
  dots: '01 01.1 01.1.1 01.1.2 02 02.1',
  'dots, and digits after them': '01 01.1 01.11 01.12 02 02.1',
  prefixes: '1 11 111 112 2 21',
  'letters and digits': 'A A01 A01A A01B B B01',
  'closing zeros': '100 110 111 112 200 210',
  'closing zeros and check digits': '03000000-1 03100000-2 03110000-5 03120000-8 09000000-3 09100000-0',
  'closing zeros, and a first zero that was dropped': '9000 9100 9110 9120 10000 10100',
  'closing zeros in pairs': '10.00.00 10.10.00 10.10.10 10.10.11 11.00.00 11.01.00',
  'a closing .0': '1.0 1.1 1.1.1 1.1.2 2.0 2.1',
  fillers: '11---- 113/// 1131// 1132// 21---- 211///',
  'an x for what is open': '00-XX 00Axx 00A05 00A06 01-XX 01-01',
  ranges: 'A00-B99 A00-A09 A00 A01 C00-D48 C15',
  'lettered sections': 'A 01 01.1 01.2 B 05',
  'Roman sections': 'I 01 0101 0102 II 06',
};

test.each(Object.entries(CODES))('codes with %s give their tree, unless that is turned off', async (_, codes) => {
  const found = await read(coded(codes));
  expect([found.layout, treeIn(found), found.warnings]).toEqual(['codes', TREE, []]);
  expect(found.sheets[0].reasons.join()).toContain('The codes in column A ("Code")');
  expect(treeIn(await read(coded(codes), { flat: true }))).toBe(LABELS.toSorted().join(' '));
});

const TABLES = {
  'unknown headers over codes': coded(CODES.dots, 'Numer,Opis'),
  'no header over codes': coded(CODES.dots, ''),
  'a title, a row number and qualified headers':
    'Animals 2031,,\nNo.,Zoo code,Zoo title\n1,1,Bird\n2,11,Owl\n3,111,Barn\n4,112,Tawny\n5,2,Fish\n6,21,Eel',
  'depths, sorted by level': 'Level,Code,Label\n1,1,Bird\n1,2,Fish\n2,11,Owl\n2,21,Eel\n3,111,Barn\n3,112,Tawny',
  'a code and its label in a cell': 'Term\n1 Bird\n1.1 Owl\n1.1.1 Barn\n1.1.2 Tawny\n2 Fish\n2.1 Eel',
  'the code after the label': 'Bird (1)\nOwl (1.1)\nBarn (1.1.1)\nTawny (1.1.2)\nFish (2)\nEel (2.1)',
  'coded levels': 'Level 1,Level 2,Level 3\n01 Bird,05 Owl,07 Barn\n01 Bird,05 Owl,08 Tawny\n02 Fish,09 Eel,',
  'paths with ids and a comment':
    '# Zoo, 2031\n7 - Bird\n3 - Bird > Owl\n9 - Bird > Owl > Barn\n4 - Bird > Owl > Tawny\n8 - Fish > Eel',
  'paths of leaves only': 'Bird > Owl > Barn\nBird > Owl > Tawny\nFish > Eel',
  'paths with slashes': 'Name\n/Bird\n/Bird/Owl\n/Bird/Owl/Barn\n/Bird/Owl/Tawny\n/Fish\n/Fish/Eel',
  'a path beside the label':
    'Name,Where\nBird,Bird\nOwl,Bird|Owl\nBarn,Bird|Owl|Barn\nTawny,Bird|Owl|Tawny\nFish,Fish\nEel,Fish|Eel',
  'parents as paths': 'Name,Parent\nBird,\nOwl,Bird\nBarn,Bird > Owl\nTawny,Bird > Owl\nFish,\nEel,Fish',
  'parents under unknown headers, in any order':
    'Nadřazený,Název,Klíč\n,Bird,k7\nk7,Owl,k3\nk3,Barn,k9\nk3,Tawny,k4\n,Fish,k8\nk8,Eel,k1',
  'parents by label under unknown headers': 'Term,Valt onder\nBird,\nOwl,Bird\nBarn,Owl\nTawny,Owl\nFish,\nEel,Fish',
  'parents that point past the id':
    'ID,Ref,Label,Parent\n1,4,Bird,\n2,6,Owl,4\n3,1,Barn,6\n4,2,Tawny,6\n5,9,Fish,\n6,3,Eel,9',
  'tops that are their own parents': 'id,label,parent\n1,Bird,1\n2,Owl,1\n3,Barn,2\n4,Tawny,2\n5,Fish,5\n6,Eel,5',
  'levels with a row each, in reverse':
    'Art,Ordnung,Klasse\n,,Bird\n,Owl,Bird\nBarn,Owl,Bird\nTawny,Owl,Bird\n,,Fish\n,Eel,Fish',
  'levels without a header': 'Bird,,\nBird,Owl,\nBird,Owl,Barn\nBird,Owl,Tawny\nFish,,\nFish,Eel,',
  'a staircase under unknown headers': 'Klasse,Ordnung,Art\nBird,,\n,Owl,\n,,Barn\n,,Tawny\nFish,,\n,Eel,',
  'a staircase of codes': 'Section,Division,Group,Activity\nA,,,Bird\n,7,,Owl\n,,3,Barn\n,,4,Tawny\nB,,,Fish\n,9,,Eel',
  'levels that count from 1 again':
    'Div,Grp,Cls,Title\n1,,,Bird\n1,1,,Owl\n1,1,1,Barn\n1,1,2,Tawny\n2,,,Fish\n2,1,,Eel',
  'codes beside the levels that count from 1 again':
    'L1 code,L1 name,L2 code,L2 name,L3 code,L3 name\n1,Bird,1,Owl,1,Barn\n1,Bird,1,Owl,2,Tawny\n2,Fish,1,Eel,,',
  'levels that are typed again in another way':
    'Realm,Kin,Sort\nBird,,\nBIRD,Owl,\nBIRD,Owl.,Barn\nBIRD,Owl.,Tawny\nFish,,\nfish,Eel,',
  'pairs of parent and child': 'Parent,Child\nBird,Owl\nOwl,Barn\nOwl,Tawny\nFish,Eel',
  'pairs of ids': 'Parent ID,Child ID,Name\n,7,Bird\n7,3,Owl\n3,9,Barn\n3,4,Tawny\n,8,Fish\n8,1,Eel',
  'dashes for depth': 'Bird\n- Owl\n- - Barn\n- - Tawny\nFish\n- Eel',
  'dots for depth': 'Bird\n.Owl\n..Barn\n..Tawny\nFish\n.Eel',
  'indented bullets': '* Bird\n  * Owl\n    * Barn\n    * Tawny\n* Fish\n  * Eel',
  'drawn branches': 'Bird\n└── Owl\n    ├── Barn\n    └── Tawny\nFish\n└── Eel',
  'a row of help': coded(CODES.dots, 'Code,Label\nThe number of the class,What it is called'),
  'a second header': coded(CODES.dots, 'Code,Label\nNotation,Bezeichnung'),
  'apostrophes for quotation marks': coded(CODES.dots).replace(/^([\d.]+),(.*)/gm, "'$1','$2'"),
};

test.each(Object.entries(TABLES))('a table with %s gives its tree, however it was saved', async (_, content) => {
  const forms = [
    content,
    `\ufeff${content.replaceAll('\n', '\r\n')}\r\n`,
    iconv.encode(content, 'utf-16', { addBOM: true }),
  ];
  if (!content.startsWith('#')) forms.push(content.replaceAll(',', ';'), content.replaceAll(',', '\t'));
  for (const form of forms) expect(treeIn(await read(form)), String(form)).toBe(TREE);
});

test('columns that group every row are levels, each with its code', async () => {
  const found = await read(
    'Seg,Segment,Fam,Family,Item\n10,Bird,11,Owl,Barn\n10,Bird,11,Owl,Tawny\n10,Bird,12,Tit,Blue\n10,Bird,12,Tit,Coal\n20,Fish,21,Eel,Moray\n20,Fish,21,Eel,Conger',
  );
  expect(treeIn(found)).toBe('Bird(Owl(Barn Tawny) Tit(Blue Coal)) Fish(Eel(Conger Moray))');
  expect(found.says).toContain('12 broader <10>');
});

test('levels whose values seldom repeat are levels too, down to the leaves', async () => {
  const rows = [
    'Bird,Owl,Barn,Ash',
    'Bird,Owl,Barn,Red',
    'Bird,Owl,Tawny,Grey',
    'Bird,Tit,Blue,Sky',
    'Fish,Eel,Moray,Sea',
  ];
  const tree = 'Bird(Owl(Barn(Ash Red) Tawny(Grey)) Tit(Blue(Sky))) Fish(Eel(Moray(Sea)))';
  expect(treeIn(await read(['Kingdom,Phylum,Class,Order', ...rows].join('\n')))).toBe(tree);
  const names = rows.join().split(',');
  const codeOf = (name) => String(100 + 7 * names.indexOf(name));
  const withCodes = rows.map((row) => row.replace(/\w+/g, (name) => `${codeOf(name)},${name}`));
  const found = await read(['Seg,Segment,Fam,Family,Gen,Genus,Var,Variety', ...withCodes].join('\n'));
  expect([treeIn(found), parentOf(found, codeOf('Ash'))]).toEqual([tree, codeOf('Barn')]);
});

test('in an outline, 1.10 follows 1.9 and 11 follows 10', async () => {
  const found = await read(listed(['1', ...upTo(12).map((each) => `1.${each}`), ...upTo(12, 2)]));
  expect(['1.10', '1.12', '11'].map((code) => parentOf(found, code))).toEqual(['1', '1', undefined]);
});

test.each(
  Object.entries({
    'numbers that were counted out': listed(upTo(130)),
    'counted numbers with gaps': listed([1, 2, 3, 4, 5, 7, 14, 17, 23, 26, 38, 45, 59]),
    'counted numbers of one width': listed(upTo(1120, 1000)),
    'counted numbers with a letter': listed(upTo(25).map((each) => `T${each}`)),
    'steps of ten': listed(upTo(14).map((each) => each * 10)),
    'codes of languages': listed(['en', 'eng', 'de', 'ger', 'fr', 'dut', 'spa'].map((code) => code.toUpperCase())),
    'a column of ranks': `ID,Label,Rank\n${upTo(20)
      .map((each) => `${each},Name ${each},${(each * 7) % 4 || ''}`)
      .join('\n')}`,
    'a few cross-references': `ID,Label,Compare\n${upTo(20)
      .map((each) => `k${each},Name ${each},${each > 17 ? 'k2' : ''}`)
      .join('\n')}`,
    'an attribute': 'Label,Colour\nOwl,brown\nEel,brown\nTit,blue\nJay,blue\nCod,grey',
    'labels with slashes': 'Label\nInput/output\nAC/DC\nEither/or\nOwl',
    'labels that start with numbers': 'Label\n1812 Overture\n2001 Odyssey\n100 metres',
    'affixes among words': 'Label\nArt\n-ism\nBiology\n-ology\n.NET',
    'lists of keywords': `Label,Tags\n${upTo(12)
      .map((each) => `Name ${each},zoo|cage ${each}`)
      .join('\n')}`,
    'our own export':
      'URI,rdf:type,skos:prefLabel,skos:notation\nurn:a:1,skos:Concept,Bird,1\nurn:a:2,skos:Concept,Owl,1.1',
  }),
)('%s make no hierarchy', async (_, content) => {
  const { layout, sheets, says } = await read(content);
  expect([layout, sheets[0].tree.tops]).toEqual(['flat', content.split('\n').length - 1]);
  expect(says.join()).not.toMatch(/prefLabel (Overture|output)/);
});

test('codes that nest in part are not read so in silence, and an option reads them so', async () => {
  const content = listed(['1', ...upTo(6).map((each) => `1.${each}`), '2.1', '2.2', '3.1']);
  expect(await read(content)).toMatchObject({ layout: 'flat', warnings: ['possible-hierarchy'] });
  const asked = await read(content, { columns: { A: 'nested code' } });
  expect([parentOf(asked, '1.6'), asked.warnings]).toEqual(['1', Array(3).fill('stray-code')]);
});

test('a column of distinct IRIs is the URI, unless it leads elsewhere', async () => {
  const content = 'Adres,Label\nhttp://e.org/1,Owl\nhttp://e.org/2,Eel';
  expect((await read(content)).says).toEqual(['1 prefLabel Owl', '2 prefLabel Eel']);
  expect((await read(content.replace('Adres', 'Wikidata'))).says).toContain('Owl wikidata <1>');
});

test('labels, a category, synonyms, a translation and a description are told apart', async () => {
  const content = 'Object name,Category,Also called,French,Description\nTeapot,Ceramics,Pot,Théière,For tea';
  expect((await read(content, { lang: 'en' })).says).toEqual([
    'Ceramics prefLabel Ceramics@en',
    'Teapot altLabel Pot@en',
    'Teapot broader <Ceramics>',
    'Teapot definition For tea@en',
    'Teapot prefLabel Teapot@en',
    'Teapot prefLabel Théière@fr',
  ]);
});

test.each([
  ['Code,Description_EN,Description_FR\n1,Owl,Hibou', ['Hibou@fr', 'Owl@en']],
  ['Code,Name (en),Name (dk)\n1,Owl,Ugle', ['Owl@en', 'Ugle@da']],
  ['Code,Label,\n,en,de\n1,Owl,Eule', ['Eule@de', 'Owl@en']],
  ['Code,Label,Label language code\n1,Eule,de', ['Eule@de']],
  [iconv.encode('Code,Label (en),Label (ru)\n1,Owl,Сова', 'windows-1251'), ['Owl@en', 'Сова@ru']],
])('each label gets its language (%#)', async (content, labels) => {
  const { says } = await read(content, { lang: 'en' });
  expect(says.filter((line) => line.includes('prefLabel'))).toEqual(labels.map((label) => `1 prefLabel ${label}`));
});

test.each([
  [
    'would become only 2 concepts',
    `Name,Ort\n${upTo(12)
      .map((each) => `${each % 2 ? 'Owl' : 'Eel'},Town ${each}`)
      .join('\n')}`,
    { columns: { B: 'label', A: 'keep' } },
  ],
  ['most parents have no row', 'Term,Parent\nOwl,Bird\nEel,Fish\nOak,Tree', { createParents: true }],
  ['look like codes', 'A-17\nB-23\nC-99', { columns: { A: 'label' } }],
  ['look like markup', '[Birds]\n<term>owl</term>\n<term>tit</term>\n<term>jay</term>', { columns: { A: 'label' } }],
])('a table is refused if its rows %s, and an option settles it', async (cause, content, options) => {
  const message = new RegExp(`row \\d+, column [AB]: .*${cause}.*--.*The columns were read so: A`);
  await expect(read(content)).rejects.toMatchObject({ code: 'invalid', message: expect.stringMatching(message) });
  expect((await read(content, options)).sheets[0].tree.concepts).toBeGreaterThan(2);
});

test('the report shows the start of the tree, and concepts without a label are named', async () => {
  expect((await read(coded(CODES.dots))).sheets[0].tree).toEqual({
    concepts: 6,
    tops: 2,
    depth: 3,
    start: [
      { label: 'Bird', depth: 1, children: 1 },
      { label: 'Owl', depth: 2, children: 2 },
      { label: 'Barn', depth: 3, children: 0 },
      { label: 'Fish', depth: 1, children: 1 },
      { label: 'Eel', depth: 2, children: 0 },
    ],
  });
  expect((await read('ID,Label,Definition\n1,,Hunts at night')).warnings).toEqual(['missing-label']);
});

test('what the report says of each column, given as options, reads the table the same way', async () => {
  for (const content of Object.values(TABLES).slice(0, 16)) {
    const { sheets, says } = await read(content);
    const columns = Object.fromEntries(sheets[0].columns.map(({ column, readAs }) => [column, readAs]));
    expect((await read(content, { columns, headerRow: sheets[0].headerRow ?? 0 })).says, content).toEqual(says);
  }
});

test('a damaged table is read, or refused with a message of ours', async () => {
  const { seed, numRuns } = runs(1, 600);
  const { below, pick } = chooser(seed);
  const tables = [...Object.values(TABLES), ...Object.values(CODES).map((codes) => coded(codes))];
  const outcomes = new Set();
  for (let run = 0; run < numRuns; run++) {
    const parts = pick(tables).split(/\b/);
    for (let count = below(4); count >= 0; count--)
      parts[below(parts.length)] = pick(['', '\n', ',', "'", '0', ' > ', '-', '# ', '\n BT ', pick(parts)]);
    outcomes.add(
      await read(parts.join('')).then(
        () => 'read',
        (error) => error.code ?? `${error.stack} ${parts.join('')}`,
      ),
    );
  }
  expect([...outcomes].sort()).toEqual(['invalid', 'read']);
});
