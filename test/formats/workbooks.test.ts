import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readOds } from '../../src/formats/table/files/read-ods.js';
import { readXls } from '../../src/formats/table/files/read-xls.js';
import { readXlsx, workbookPartOf } from '../../src/formats/table/files/read-xlsx.js';
import { Archive } from '../../src/formats/zip.js';
import { zipOf } from '../support/archives.js';
import { BACKENDS, scratchFile } from '../support/places.js';
import { exportText, importText, siteWith } from '../support/site.js';
import {
  compoundOf,
  double,
  inlineCell,
  longs,
  odsCell,
  odsContent,
  odsOf,
  odsRow,
  shorts,
  wide,
  xlsOf,
  xlsRecord,
  xlsText,
  xlsxOf,
} from '../support/workbooks.js';

const READERS = {
  xls: readXls,
  ods: (file, options) => Archive.with(file.path, (archive) => readOds(archive, file, options)),
  xlsx: (file, options) =>
    Archive.with(file.path, async (archive) => readXlsx(archive, await workbookPartOf(archive), file, options)),
};

/** The cells of the first sheet that is read, by row number. */
async function read(format, content, only) {
  const warnings = [];
  const sink = { warn: (code, _message, example) => warnings.push(`${code}: ${example}`) };
  const [{ rows }] = await READERS[format]({ path: scratchFile('input', content), name: 'v' }, { sink, only });
  return { rows: Object.fromEntries(rows.map(({ number, cells }) => [number, cells])), warnings };
}

const SHARED = [['<c t="s"><v>0</v></c>']];

test.each([
  ['in another letter case', { rename: (path) => path.replace('shared', 'Shared').replace('xl/work', 'XL/Work') }],
  ['in another folder', { main: 'book/main.xml' }],
])('the parts of an .xlsx are found %s', async (_how, options) => {
  expect((await read('xlsx', xlsxOf(SHARED, { strings: ['Boats'], ...options }))).rows).toEqual({ 1: ['Boats'] });
});

test.each(['sharedStrings', 'sheet'])('an .xlsx without its %s is refused, not read as empty', async (part) => {
  const content = xlsxOf(SHARED, { strings: ['Boats'], rename: (path) => path.replace(`${part}.xml`, 'lost.xml') });
  await expect(read('xlsx', content)).rejects.toThrow(/damaged .* missing/);
});

test('a formula without a stored result is reported with its cell', async () => {
  const formula = (result, type = 'n') => `<c t="${type}"><f>A1</f>${result}</c>`;
  const texts = ['a', 'b', 'c'].map(inlineCell);
  const cells = [formula('<v/>'), formula(''), formula('<v>0</v>'), formula('<v/>', 'str')];
  expect(await read('xlsx', xlsxOf([texts, cells]))).toEqual({
    rows: { 1: ['a', 'b', 'c'], 2: ['', '', '0'] },
    warnings: ['A', 'B'].map((column) => `uncalculated-formula: sheet "S", row 2, column ${column}`),
  });
  const settings = '<calcPr fullCalcOnLoad="1"/>';
  await expect(read('xlsx', xlsxOf([[texts[0]], [cells[2]]], { settings }))).rejects.toMatchObject({
    message: expect.stringContaining('no stored result'),
    place: 'sheet "S", row 2, column A',
  });
});

test('the built-in dates and times of every region come as ISO 8601', async () => {
  const [dates, times] = [
    [14, 27, 30, 31, 55, 57, 58, 81],
    [45, 46, 47],
  ];
  const cells = [...dates.map(() => 45_000), 0.0625, 1.5, 0.0625].map((days, s) => `<c s="${s}"><v>${days}</v></c>`);
  expect((await read('xlsx', xlsxOf([cells], { formats: [...dates, ...times] }))).rows[1]).toEqual([
    ...dates.map(() => '2023-03-15'),
    ...['01:30:00', '36:00:00', '01:30:00'],
  ]);
});

describe.each(BACKENDS)('on %s', (backend) => {
  test.each(['xlsx', 'csv'])('labels that look like errors or escapes come back from %s', async (format) => {
    const labels = ['#N/A', "'#REF!", '_x0085_', 'a\u0085b', '\u0001_x005F_x0042_', '_X0041_'];
    const turtle = labels.map((label, id) => `:c${id} a skos:Concept ; skos:prefLabel ${JSON.stringify(label)}@en .`);
    const [site, copy] = [await siteWith(backend, turtle.join('\n')), await siteWith(backend)];
    await importText(copy.database, await exportText(site.database, { format }), { name: `v.${format}` });
    for (const [id, label] of labels.entries())
      expect((await copy.read(`c${id}`)).properties['skos:prefLabel']).toEqual([{ value: label, lang: 'en' }]);
  });
});

test('an .xls gives each kind of cell as the sheet shows it', async () => {
  const style = (format, indent = 0) => xlsRecord(0xe0, shorts(0, format, 0, 0, indent));
  const globals = [
    xlsRecord(0x41e, shorts(164, 3), wide('000')),
    ...[style(0), style(164), style(14), style(0, 2)],
    // The first text goes on in the next record, with two bytes to a character. The second has a formatting run.
    xlsRecord(0xfc, longs(2, 2), shorts(4), Buffer.from('\0Bo')),
    xlsRecord(0x3c, wide('łt'), shorts(1), Buffer.of(8), shorts(1), Buffer.from('x'), longs(0)),
  ];
  const cells = [
    xlsRecord(0xfd, shorts(3, 1, 3), longs(1)),
    xlsRecord(0xfd, shorts(0, 0, 0), longs(0)),
    xlsRecord(0xbd, shorts(1, 1, 1), longs((7 << 2) | 2), shorts(0), longs((-150 << 2) | 3), shorts(2)),
    xlsRecord(0x203, shorts(1, 3, 2), double(45_000)),
    xlsRecord(0x27e, shorts(1, 4, 0), double(2.5).subarray(4)),
    xlsRecord(0x06, shorts(3, 2, 0, 0, 0, 0, 0xffff)),
    xlsRecord(0x207, shorts(3), wide('sum')),
    xlsRecord(0x205, shorts(3, 3, 0), Buffer.of(0x2a, 1)),
    xlsRecord(0xe5, shorts(1, 0, 1, 0, 0)),
    ...[xlsRecord(0x809, shorts(0x600, 0x20)), xlsText(9, 0, 'in a chart'), xlsRecord(0x0a)],
  ];
  const content = xlsOf(globals, { _notes: [xlsText(0, 0, 'hidden')], Terms: cells });
  expect(await read('xls', content)).toEqual({
    rows: { 1: ['Bołt'], 2: ['Bołt', '007', '-1.5', '2023-03-15', '2.5'], 4: ['', '    x', 'sum', '#N/A'] },
    warnings: ['skipped-sheet: _notes (hidden)'],
  });
  expect((await read('xls', content, '_NOTES')).rows).toEqual({ 1: ['hidden'] });
});

test('an .xls of Excel 95 is read in its code page', async () => {
  const sheet = [xlsRecord(0x204, shorts(0, 0, 0, 2), Buffer.of(0xc4, 0xe0))];
  expect((await read('xls', xlsOf([xlsRecord(0x42, shorts(1251))], { S: sheet }, 0x500))).rows).toEqual({ 1: ['Да'] });
});

test.each([
  [xlsOf([xlsRecord(0x2f)], {}), 'password'],
  [compoundOf('EncryptedPackage', Buffer.of(1)), 'password'],
  [compoundOf('WordDocument', Buffer.of(1)), 'Word document'],
  [xlsOf([], { S: [] }).subarray(0, 2000), 'damaged or cut short'],
])('a compound file that cannot be read says why (%#)', async (content, message) => {
  await expect(read('xls', content)).rejects.toThrow(message);
});

test('an .ods gives each kind of cell as the sheet shows it', async () => {
  const styles = `<style:style style:name="off"><style:table-properties table:display="false"/></style:style>
    <style:style style:name="in"><style:paragraph-properties fo:margin-left="0.706cm"/></style:style>`;
  const rows = [
    odsRow([
      odsCell('a<text:s text:c="2"/><text:span>b</text:span></text:p><text:p>c', 'table:number-rows-spanned="2"'),
      odsCell('007', 'office:value-type="float" office:value="7" table:number-columns-repeated="2"'),
      '<table:table-cell><office:annotation><text:p>a comment</text:p></office:annotation></table:table-cell>',
    ]),
    odsRow([
      '<table:covered-table-cell/>',
      odsCell('15.03.23', 'office:value-type="date" office:date-value="2023-03-15"'),
      odsCell('1:30', 'office:value-type="time" office:time-value="PT01H30M00S"'),
      odsCell('#WERT!', 'table:formula="of:=A1" office:value-type="string"'),
      '<table:table-cell table:formula="of:=A1"/>',
    ]),
    odsRow([odsCell('x', 'table:style-name="in"')], 'table:number-rows-repeated="2"'),
    odsRow(['<table:table-cell table:number-columns-repeated="16384"/>'], 'table:number-rows-repeated="1048572"'),
  ];
  const tables = `<table:table table:name="Off" table:style-name="off"/><table:table table:name="S">${rows.join('')}</table:table>`;
  expect(await read('ods', odsOf(tables, styles))).toEqual({
    rows: { 1: ['a  b\nc', '007', '007'], 2: ['a  b\nc', '2023-03-15', '01:30:00'], 3: ['    x'], 4: ['    x'] },
    warnings: [
      'skipped-sheet: Off (hidden)',
      'failed-formula: sheet "S", row 2, column D: #WERT!',
      'uncalculated-formula: sheet "S", row 2, column E',
    ],
  });
});

test('the repeated cells of an .ods count towards the limits', async () => {
  const row = odsRow([odsCell('x', 'table:number-columns-repeated="20000"')]);
  await expect(read('ods', odsOf(`<table:table>${row}</table:table>`))).rejects.toMatchObject({ code: 'too-large' });
});

test('a workbook is imported by its content, also gzipped or in an archive', async () => {
  const site = await siteWith('sqlite');
  const labels = ['Label', 'Boats', 'Carts'];
  const table = `<table:table table:name="S">${labels.map((label) => odsRow([odsCell(label)])).join('')}</table:table>`;
  const books = [
    ['xls', xlsOf([], { S: labels.map((label, row) => xlsText(row, 0, label)) })],
    ['ods', odsOf(table)],
    ['ods', odsContent(table)],
    ['xlsx', xlsxOf(labels.map((label) => [inlineCell(label)]))],
  ];
  for (const [format, book] of books)
    for (const content of [book, gzipSync(book), zipOf({ [`v.${format}`]: book, 'w.csv': 'Label\nWains' })]) {
      const report = await importText(site.database, content, { name: 'upload', dryRun: true });
      expect([report.format, report.concepts]).toEqual([format, content.includes('w.csv') ? 3 : 2]);
    }
});
