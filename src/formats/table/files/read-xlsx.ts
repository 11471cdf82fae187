// Reads the sheets of an Excel workbook into grids, with each cell as the sheet shows it.

import { posix } from 'node:path';
import { format, isDateFormat } from 'numfmt';
import { SaxesParser } from 'saxes';
import { messageOf, TermariumError } from '../../../model/errors.js';
import { type Decode, decoderFor } from '../../encoding.js';
import { SourceError } from '../../faults.js';
import type { Sink } from '../../rdf/intake.js';
import { checkDepth } from '../../rdf/xml.js';
import type { SourceFile } from '../../source.js';
import type { Archive } from '../../zip.js';
import {
  checkLimit,
  columnIndex,
  type Grid,
  MAX_CELLS,
  MAX_CHARACTERS,
  MAX_COLUMNS,
  MAX_ROWS,
  type Row,
} from './grid.js';

const WORKBOOK = 'xl/workbook.xml';
const MAX_PART_BYTES = 2 ** 30;
const DAYS_FROM_1900_TO_1904 = 1462;
/** Excel's own limits. */
const MAX_INDENT = 250;
const SIGNIFICANT_DIGITS = 15;

/** The built-in number formats that change digits. Those from 14 to 22 are dates and times. */
const BUILT_IN_FORMATS = new Map<number, string>([
  [1, '0'],
  [2, '0.00'],
  [9, '0%'],
  [10, '0.00%'],
  ...[14, 15, 16, 17, 22].map((id): [number, string] => [id, 'yyyy-mm-dd']),
  ...[18, 19, 20, 21].map((id): [number, string] => [id, 'hh:mm:ss']),
]);

type Attributes = Record<string, string | undefined>;

interface Visitor {
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  /** `text` is what the element holds after its last child. */
  close?(name: string, text: string, parent: string | undefined): void;
  isDone?(): boolean;
}

/** Streams one XML part of the workbook, if it has it. Names come without their prefix. */
async function walk(archive: Archive, path: string, visitor: Visitor): Promise<void> {
  const entry = archive.entries.get(path);
  if (!entry) return;
  checkLimit(entry.uncompressedSize, MAX_PART_BYTES, 'bytes in a sheet');
  const parser = new SaxesParser();
  const open: string[] = [];
  let text = '';
  const addText = (piece: string): void => {
    text += piece;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    const local = name.slice(name.indexOf(':') + 1);
    visitor.open?.(local, attributes, open.at(-1));
    open.push(local);
    checkDepth(open.length);
    text = '';
  });
  parser.on('closetag', () => {
    const name = open.pop() ?? '';
    visitor.close?.(name, text, open.at(-1));
  });
  let decode: Decode | undefined;
  try {
    for await (const bytes of archive.bytesOf(entry)) {
      decode ??= decoderFor(bytes, {});
      parser.write(decode(bytes));
      if (visitor.isDone?.()) return;
    }
    parser.close();
  } catch (error) {
    throw error instanceof TermariumError
      ? error
      : new SourceError(`the workbook is damaged (${path}: ${messageOf(error)})`);
  }
}

/** Characters that XML cannot hold are written as `_x000B_`. */
function unescaped(text: string): string {
  return text.replace(/_x([0-9A-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

interface Style {
  numberFormat: string | undefined;
  indent: number;
}

interface Book {
  sheets: { name: string; path: string; isHidden: boolean }[];
  strings: string[];
  styles: Style[];
  dayOffset: number;
  /** How much has been read so far, for the limits. */
  characters: number;
  cells: number;
}

async function readStyles(archive: Archive, path: string, { styles }: Book): Promise<void> {
  const formats = new Map(BUILT_IN_FORMATS);
  let style: Style | undefined;
  await walk(archive, path, {
    open(name, { numFmtId, formatCode, indent }, parent): void {
      if (name === 'numFmt' && parent === 'numFmts' && formatCode) formats.set(Number(numFmtId), formatCode);
      if (name === 'alignment' && parent === 'xf' && style) style.indent = Math.min(Number(indent) || 0, MAX_INDENT);
      if (name !== 'xf') return;
      style = { numberFormat: formats.get(Number(numFmtId)), indent: 0 };
      if (parent === 'cellXfs') styles.push(style);
    },
  });
}

async function readStrings(archive: Archive, path: string, book: Book): Promise<void> {
  let string = '';
  await walk(archive, path, {
    close(name, text, parent): void {
      // `rPh` holds the pronunciation of Japanese text.
      if (name === 't' && parent !== 'rPh') string += text;
      if (name !== 'si') return;
      book.strings.push(unescaped(string));
      checkLimit(book.strings.length, MAX_CELLS, 'cells');
      book.characters += string.length;
      checkLimit(book.characters, MAX_CHARACTERS, 'characters');
      string = '';
    },
  });
}

async function readBook(archive: Archive): Promise<Book> {
  const book: Book = { sheets: [], strings: [], styles: [], dayOffset: 0, characters: 0, cells: 0 };
  const parts = new Map<string | undefined, string>();
  await walk(archive, 'xl/_rels/workbook.xml.rels', {
    open(_name, { Id, Type = '', Target = '' }): void {
      const path = posix.resolve('/xl', Target).slice(1);
      parts.set(Id, path).set(posix.basename(Type), path);
    },
  });
  await walk(archive, WORKBOOK, {
    open(element, { name = '', state = 'visible', date1904 = '', ...rest }): void {
      if (element === 'workbookPr' && /^(1|true)$/.test(date1904)) book.dayOffset = DAYS_FROM_1900_TO_1904;
      const path = parts.get(Object.entries(rest).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (element === 'sheet' && path) book.sheets.push({ name, path, isHidden: state !== 'visible' });
    },
  });
  await readStyles(archive, parts.get('styles') ?? 'xl/styles.xml', book);
  await readStrings(archive, parts.get('sharedStrings') ?? 'xl/sharedStrings.xml', book);
  return book;
}

/** Excel counts in days, with the time of day as the fraction. */
function isoPatternFor(days: number): string {
  if (days < 1) return 'hh:mm:ss';
  return Number.isInteger(days) ? 'yyyy-mm-dd' : 'yyyy-mm-dd"T"hh:mm:ss';
}

/** As the sheet shows it, so that a code formatted as `000` keeps its zeros. Dates come as ISO 8601. */
function shownNumber(text: string, pattern: string | undefined, { dayOffset }: Book): string {
  const number = Number(text);
  if (text.trim() === '' || !Number.isFinite(number)) return text;
  if (pattern === undefined || /^(general|@)$/i.test(pattern))
    return /^\d+$/.test(text) ? text : String(Number(number.toPrecision(SIGNIFICANT_DIGITS)));
  const options = { throws: false, invalid: text };
  if (!isDateFormat(pattern)) return format(pattern, number, options).trim();
  return format(isoPatternFor(number), number + dayOffset, options);
}

function shownCell({ t: type, s: styleIndex }: Attributes, text: string, book: Book): string {
  const style = book.styles[Number(styleIndex ?? 0)];
  if (type === 'b') return text === '1' ? 'true' : 'false';
  if (type === undefined || type === 'n') return shownNumber(text, style?.numberFormat, book);
  return '  '.repeat(style?.indent ?? 0) + (type === 's' ? (book.strings[Number(text)] ?? '') : unescaped(text));
}

/** A cell that is merged with those below it speaks for each of their rows. */
function fillDown(rows: Row[], ranges: string[]): void {
  const places = new Map(rows.map(({ number }, index) => [number, index]));
  let filled = 0;
  for (const range of ranges) {
    const [, letters = 'A', first, last] = /^([A-Z]{1,3})(\d+):[A-Z]+(\d+)$/.exec(range) ?? [];
    const column = columnIndex(letters);
    const top = places.get(Number(first));
    const text = top === undefined ? undefined : rows[top]?.cells[column];
    if (top === undefined || !text) continue;
    for (let at = top + 1, row = rows[at]; row && row.number <= Number(last); row = rows[++at]) {
      filled += Math.max(1, column - row.cells.length);
      checkLimit(filled, MAX_CELLS, 'merged cells');
      put(row, column, text);
    }
  }
}

function put({ cells }: Row, column: number, text: string): void {
  while (cells.length < column) cells.push('');
  cells[column] = text;
}

async function readRows(archive: Archive, path: string, book: Book, mostRows: number): Promise<Row[]> {
  const rows: Row[] = [];
  const merged: string[] = [];
  let row: Row = { number: 0, cells: [] };
  let cell: Attributes = {};
  let column = -1;
  let content: string | undefined;
  await walk(archive, path, {
    isDone: () => rows.length >= mostRows,
    open(name, attributes): void {
      if (name === 'row') {
        row = { number: Number(attributes.r ?? row.number + 1), cells: [] };
        column = -1;
      }
      if (name === 'mergeCell') merged.push(attributes.ref ?? '');
      if (name !== 'c') return;
      cell = attributes;
      content = undefined;
      column = attributes.r ? columnIndex(attributes.r.replace(/[^A-Z]/gi, '')) : column + 1;
    },
    close(name, text, parent): void {
      if (name === 'v' || (name === 't' && parent !== 'rPh')) content = (content ?? '') + text;
      if (name === 'row' && row.cells.length > 0) {
        rows.push(row);
        checkLimit(rows.length, MAX_ROWS, 'rows');
      }
      const shown = name === 'c' && content ? shownCell(cell, content, book) : '';
      if (shown.trim() === '') return;
      checkLimit(column + 1, MAX_COLUMNS, 'columns');
      book.cells += Math.max(1, column + 1 - row.cells.length);
      book.characters += content?.length ?? 0;
      checkLimit(book.cells, MAX_CELLS, 'cells');
      checkLimit(book.characters, MAX_CHARACTERS, 'characters');
      put(row, column, shown);
    },
  });
  fillDown(rows, merged);
  return rows;
}

export function isWorkbook(archive: Archive): boolean {
  return archive.entries.has(WORKBOOK);
}

/** The visible sheets, or the one that is named. */
export async function readWorkbook(
  archive: Archive,
  file: SourceFile,
  { only, sink, mostRows = Number.POSITIVE_INFINITY }: { only?: string; sink?: Sink; mostRows?: number },
): Promise<Grid[]> {
  if (!isWorkbook(archive)) throw new SourceError('this is an archive inside an archive; unpack the outer one');
  const book = await readBook(archive);
  const grids: Grid[] = [];
  for (const { name, path, isHidden } of book.sheets) {
    if (only === undefined ? !isHidden : name.toLowerCase() === only.toLowerCase())
      grids.push({ file, sheet: name, rows: await readRows(archive, path, book, mostRows) });
    else if (only === undefined) sink?.warn('skipped-sheet', 'Sheets were not read', `${name} (hidden)`);
  }
  if (grids.length > 0) return grids;
  const names = book.sheets.map(({ name }) => `"${name}"`).join(', ');
  throw new SourceError(
    `there is no ${only === undefined ? 'visible sheet' : `sheet "${only}"`}; it has ${names || 'none'}`,
  );
}
