import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readHeader } from '../../src/formats/table/columns/headers.js';
import { zipOf } from '../support/archives.js';
import { parentsIn, read, workbook } from './table-support.js';

const CLEAN = 'Code,Preferred label (en),Synonyms,Parent\n001,Café,"bar; inn, small",\n010,Tea room,,001\n';
const SAID = [
  '001 altLabel bar@en',
  '001 altLabel inn, small@en',
  '001 notation 001',
  '001 prefLabel Café@en',
  '010 broader <001>',
  '010 notation 010',
  '010 prefLabel Tea room@en',
];
const separatedBy = (sign) => CLEAN.replace(/,(?! small)/g, sign);

test.each(
  Object.entries({
    'as it is': CLEAN,
    'with a byte-order mark and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
    'with the line ends of an old Mac': CLEAN.replaceAll('\n', '\r'),
    'with semicolons, in Windows-1252': iconv.encode(separatedBy(';'), 'windows-1252'),
    'with tabs, in UTF-16': iconv.encode(separatedBy('\t'), 'utf-16le', { addBOM: true }),
    'with a line that names the delimiter': `sep=|\n${separatedBy('|')}`,
    'under titles, with empty rows and a total': `Places,,,\nVersion:,2\n\n${CLEAN.replace('\n010', '\n,,,\n010')}Total,,,2\n`,
    'with stray spaces': separatedBy(' , '),
    'with headers in capitals': CLEAN.replace(/.*/, (header) => header.toUpperCase()),
    'with its zeros protected, and lost in the parent': CLEAN.replace('001', '="001"').replace(',001', ',1'),
    'with the parent by its label': CLEAN.replace(',001', ',café'),
    zipped: zipOf({ 'places.csv': CLEAN }),
  }),
)('a table gives the same %s', async (_how, content) => {
  expect(await read(content, { name: 'download' })).toMatchObject({ says: SAID, layout: 'parents' });
});

test.each([
  ['prefLabel@en', { property: 'skos:prefLabel', lang: 'en' }],
  ['SKOS:PREFLABEL@pt-br', { property: 'skos:prefLabel', lang: 'pt-BR' }],
  ['label_pt_BR', { property: 'skos:prefLabel', lang: 'pt-BR' }],
  ['German name', { property: 'skos:prefLabel', lang: 'de' }],
  ['Français', { property: 'skos:prefLabel', lang: 'fr' }],
  ['Alternative labels [nl]', { property: 'skos:altLabel', lang: 'nl' }],
  ['Synonym 2', { property: 'skos:altLabel' }],
  ['parent_id', { property: 'skos:broader' }],
  ['Broader terms', { property: 'skos:broader' }],
  ['Scope note (optional)', { property: 'skos:scopeNote' }],
  ['Level 2 code', { role: 'code', level: 2 }],
  ['dct:source(separator=";")', { property: 'dcterms:source', separator: ';' }],
  ['Weight (kg)', undefined],
])('the header %s is understood', (header, meaning) => {
  expect(readHeader(header)).toEqual(meaning && expect.objectContaining(meaning));
});

test.each([
  ['levels', 'Level 1,Level 2,Level 3\nA,B,C\na,B,D\nE,,'],
  ['levels', 'Category,Subcategory,Name\nA,B,C\n,,D\nE,,'],
  ['levels', 'Term,,\nA,,\n,B,\n,,C\n,,D\nE,,'],
  ['levels', 'A\n\tB\n\t\tC\n\t\tD\nE'],
  ['indented', 'Label\nA\n  B\n    C\n    D\nE'],
  ['indented', 'Level,Label\n1,A\n2,B\n3,C\n3,D\n1,E'],
  ['parents', 'Label,Parent\nC,B\nD,B\nB,A\nA,NULL\nE,-'],
])('a tree in the layout %s is found (%#)', async (layout, content) => {
  const found = await read(content);
  expect([found.layout, parentsIn(found), found.says.length]).toEqual([layout, ['B A', 'C B', 'D B'], 8]);
});

test('a label in two places is one concept, unless something tells them apart', async () => {
  const found = await read(
    'Level 1,Level 2,Note\nA,Both,\nB,Both,\nA,Other,\nB,Other,\nA,Mercury,metal\nB,Mercury,planet',
  );
  expect([parentsIn(found), found.warnings]).toEqual([
    ['A/Mercury A', 'A/Other A', 'B/Mercury B', 'B/Other B', 'Both A', 'Both B'],
    ['merged-label'],
  ]);
  expect(found.says.filter((line) => line.includes(' note '))).toHaveLength(2);
});

test('the layouts of SKOS Play, Annif and SSSOM are read', async () => {
  const play =
    'ConceptScheme URI,http://e.org/s\nPREFIX,e,http://e.org/\ndct:creator,e:me\n\nURI,skos:prefLabel@en,"skos:broader(separator="","")"\ne:a,A,"e:b, e:c"';
  expect(await read(play)).toMatchObject({
    layout: 'xls2rdf',
    schemes: ['http://e.org/s'],
    says: ['a broader <b>', 'a broader <c>', 'a prefLabel A@en', 's creator <me>'],
  });
  expect(
    await read('<http://e.org/a>\t"Q" ship\t01\n<http://e.org/b>\tb, c\n', { name: 'upload', lang: 'fi' }),
  ).toMatchObject({
    layout: 'annif',
    says: ['a notation 01', 'a prefLabel "Q" ship@fi', 'b prefLabel b, c@fi'],
  });
  const sssom =
    '#curie_map:\n#  A: http://a.org/\n#license: x\nsubject_id\tpredicate_id\tobject_id\tpredicate_modifier\tconfidence\nA:1\tskos:ExactMatch\tA:2\t\t1\nA:1\tskos:exactMatch\tA:3\tNot\t1';
  expect(await read(sssom)).toMatchObject({
    layout: 'sssom',
    says: ['1 exactMatch <2>'],
    warnings: ['skipped-row', 'ignored-column'],
  });
});

test('the report says how each column was read, and an option overrides it', async () => {
  const content = 'ID,Occupation,Under,Status,Secret\n1,Cook,,busy,x\n2,Baker,1,idle,y';
  const verdicts = ({ sheets }) => sheets[0].columns.map(({ readAs, how }) => `${readAs} ${how}`);
  const guessed = await read(content);
  expect(verdicts(guessed)).toEqual(['id recognised', 'skos:prefLabel guessed', 'keep kept', 'keep kept', 'keep kept']);
  expect(guessed.says).toContain('2 status idle');
  const chosen = await read(content, { columns: { under: 'parent', B: 'label@de', Secret: 'ignore' } });
  expect(verdicts(chosen).slice(1)).toEqual([
    'skos:prefLabel@de chosen',
    'skos:broader chosen',
    'keep kept',
    'ignore chosen',
  ]);
  expect(chosen.says.filter((line) => line.startsWith('2 '))).toEqual([
    '2 broader <1>',
    '2 identifier 2',
    '2 prefLabel Baker@de',
    '2 status idle',
  ]);
  expect((await read('7;x\n8;y', { headerRow: 0, columns: { A: 'code', B: 'label' } })).says).toContain(
    '7 prefLabel x',
  );
});

test('rows that repeat an id add to it, each in its language', async () => {
  const { says } = await read('id,language,label,parent\n1,en,owl,9\n1,German,Eule,');
  expect(says).toEqual(['1 broader <9>', '1 identifier 1', '1 prefLabel Eule@de', '1 prefLabel owl@en']);
});

test.each([
  ['id,label\n1,a\n\n1,b', 'row 4, column B: this is the same concept as row 2'],
  ['id,label\n1,a\n2,b, c', 'row 3, column C: "c" stands beyond the last header'],
  ['id,label\n1,"a\n2,b', 'row 2, column B: a quotation mark opens'],
  ['id,label\n1,"a\n2,"b"\n3,c', 'row 2, column B: a quotation mark opens'],
  ['id,label,parent\n1,a,\n2,a,\n3,b,a', 'row 4, column C: "a" may mean several concepts'],
  ['id,label\n1,#REF!', 'row 2, column B: the cell holds the error #REF!'],
  ['label\nA\n    B\n  C', 'row 4, column A: the label is indented like none'],
  ['level 1,level 2\n,B\nA,', 'row 2, column B: no row above'],
  ['Kingdom,Phylum\nAnimalia,Chordata', 'row 1: none of "Kingdom", "Phylum" is a known header'],
  ['subject_id\tpredicate_id\tobject_id\nA:1\tskos:exactMatch\tB:1', 'row 2, column A: "A:1" is no IRI'],
  ['en_list,de_list,en_1\nL,L,', 'row 1: the column "de_1" is missing'],
  ['en_list,de_list,en_1,de_1\nL,L,,\nL,L,a,', 'row 3, column D: the text in "de" is missing'],
  ['en_list,en_1,en_2\nL,,\nL,a,b', 'row 3, column B: "L > a" has no row of its own'],
  ['en_list,en_1\nL,\nL,a\nL,a', 'row 4, column B: "L > a" is in row 3 already'],
  ['ID (optional),en_list,en_1\nx,L,\nx,L,a', 'row 3: the ID "x" is also that of v.csv, row 2'],
])('an ambiguous table is refused with the cause, row and column (%#)', async (content, message) => {
  await expect(read(content)).rejects.toMatchObject({
    code: 'invalid',
    message: expect.stringContaining(`v.csv, ${message}`),
  });
});

test('a choice that fits no column, or means nothing, is refused', async () => {
  await expect(read(CLEAN, { columns: { Parnet: 'ignore' } })).rejects.toThrow('no such column, only Code');
  await expect(read(CLEAN, { columns: { Parent: 'whatever' } })).rejects.toThrow('"whatever" is not understood');
});

test('a workbook is read as it shows: zeros, dates, merged cells and indentation', async () => {
  const shown = await workbook([
    ['Code', 'Label', 'Parent', 'Created'],
    [{ value: 1, format: '000' }, 'A', null, { value: new Date('2021-03-04'), format: 'dd/mm/yyyy' }],
    [{ value: 1.1, format: '0.00' }, 'B', { value: '001', rowSpan: 2 }, null],
    [0.1 + 0.2, 'C', null, null],
  ]);
  const found = await read(shown, { name: 'v.xlsx' });
  expect([parentsIn(found), found.says]).toEqual([
    ['0.3 001', '1.10 001'],
    expect.arrayContaining(['001 created 2021-03-04']),
  ]);
  expect(parentsIn(await read(await workbook([['Term'], ['A'], [{ value: 'B', indent: 1 }]])))).toEqual(['B A']);
});

test('each sheet with a table is a scheme, notes are passed over, and one sheet can be chosen', async () => {
  const content = await workbook([
    { sheet: 'About', data: [['Made by us']] },
    {
      sheet: 'Colours',
      data: [
        ['id', 'label'],
        [1, 'red'],
      ],
    },
    {
      sheet: 'Sizes',
      data: [
        ['id', 'label'],
        [1, 'big'],
      ],
    },
  ]);
  expect(await read(content)).toMatchObject({ schemes: ['x:colours', 'x:sizes'], warnings: ['skipped-sheet'] });
  expect((await read(content, { sheet: 'sizes' })).says).toEqual(['1 identifier 1', '1 prefLabel big']);
  await expect(read(content, { sheet: 'Shapes' })).rejects.toThrow('it has "About", "Colours", "Sizes"');
});
