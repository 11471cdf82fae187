// Builds small workbooks in each format, part by part, for the tests of their readers.
import { zipOf } from './archives.js';

const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function relationships(targets) {
  const lines = Object.entries(targets).map(
    ([type, target]) => `<Relationship Id="id-${type}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships>${lines.join('')}</Relationships>`;
}

/** Rows are lists of `<c>` elements, and a cell's `s` is an index into `formats`. `rename` moves the parts. */
export function xlsxOf(rows, { strings = [], formats = [], settings = '', rename = (path) => path, main } = {}) {
  const workbook = main ?? 'xl/workbook.xml';
  const [folder, name] = workbook.split('/');
  const parts = {
    '_rels/.rels': relationships({ officeDocument: workbook }),
    [workbook]: `<workbook xmlns:r="${RELATIONSHIPS}"><sheets><sheet name="S" r:id="id-worksheet"/></sheets>${settings}</workbook>`,
    [`${folder}/_rels/${name}.rels`]: relationships({
      worksheet: 'sheet.xml',
      styles: 'styles.xml',
      sharedStrings: 'sharedStrings.xml',
    }),
    [`${folder}/styles.xml`]: `<styleSheet><cellXfs>${formats.map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    [`${folder}/sharedStrings.xml`]: `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    [`${folder}/sheet.xml`]: `<worksheet><sheetData>${rows.map((cells) => `<row>${cells.join('')}</row>`).join('')}</sheetData></worksheet>`,
  };
  return zipOf(Object.fromEntries(Object.entries(parts).map(([path, content]) => [rename(path), content])));
}

export const inlineCell = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;

export const ODS_TYPE = 'application/vnd.oasis.opendocument.spreadsheet';

export function odsContent(tables, styles = '') {
  return `<office:document office:mimetype="${ODS_TYPE}"><office:automatic-styles>${styles}</office:automatic-styles>
<office:body><office:spreadsheet>${tables}</office:spreadsheet></office:body></office:document>`;
}

export const odsOf = (...content) => zipOf({ mimetype: ODS_TYPE, 'content.xml': odsContent(...content) });
export const odsRow = (cells, attributes = '') => `<table:table-row ${attributes}>${cells.join('')}</table:table-row>`;
export const odsCell = (text, attributes = 'office:value-type="string"') =>
  `<table:table-cell ${attributes}><text:p>${text}</text:p></table:table-cell>`;

export const shorts = (...numbers) => Buffer.from(Uint16Array.from(numbers).buffer);
export const longs = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer);
export const double = (number) => Buffer.from(Float64Array.of(number).buffer);
/** Text as Excel 97 writes it after its length: a flag, and UTF-16. */
export const wide = (text) => Buffer.concat([Buffer.of(1), Buffer.from(text, 'utf16le')]);

export function xlsRecord(type, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([shorts(type, body.length), body]);
}

/** A compound file with one stream, of at most 60 KiB. */
export function compoundOf(name, content) {
  const [SECTOR, FREE, END] = [512, -1, -2];
  const sectors = Math.max(8, Math.ceil(content.length / SECTOR));
  const header = Buffer.alloc(SECTOR, 0xff).fill(0, 0, 76);
  header.write('d0cf11e0a1b11ae1', 'hex');
  shorts(0x3e, 3, 0xfffe, 9, 6).copy(header, 24);
  longs(1, 1, 0, 4096, END, 0, END, 0, 0).copy(header, 44);
  const table = Buffer.alloc(SECTOR, 0xff);
  longs(-3, END, ...Array.from({ length: sectors - 1 }, (_, index) => index + 3), END).copy(table);
  const directory = Buffer.alloc(SECTOR);
  for (const [index, [title, type, child, start, size]] of [
    ['Root Entry', 5, 1, END, 0],
    [name, 2, FREE, 2, sectors * SECTOR],
  ].entries()) {
    directory.write(title, index * 128, 'utf16le');
    Buffer.concat([shorts(title.length * 2 + 2, type), longs(FREE, FREE, child)]).copy(directory, index * 128 + 64);
    longs(start, size).copy(directory, index * 128 + 116);
  }
  return Buffer.concat([header, table, directory, content], (3 + sectors) * SECTOR);
}

/** `sheets` has the records of each sheet by its name. One whose name starts with "_" is hidden. */
export function xlsOf(globals, sheets, version = 0x600) {
  const part = (kind, records) => Buffer.concat([xlsRecord(0x809, shorts(version, kind)), ...records, xlsRecord(0x0a)]);
  const bodies = Object.values(sheets).map((records) => part(0x10, records));
  const head = (start) =>
    part(5, [
      ...globals,
      ...Object.keys(sheets).map((name, index) =>
        xlsRecord(
          0x85,
          longs(start + Buffer.concat(bodies.slice(0, index)).length),
          Buffer.of(name.startsWith('_') ? 1 : 0, 0, name.length),
          version === 0x600 ? wide(name) : Buffer.from(name),
        ),
      ),
    ]);
  return compoundOf(version === 0x600 ? 'Workbook' : 'Book', Buffer.concat([head(head(0).length), ...bodies]));
}

export const xlsText = (row, column, text) => xlsRecord(0x204, shorts(row, column, 0, text.length), wide(text));
