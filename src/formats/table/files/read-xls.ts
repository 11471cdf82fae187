// Reads the sheets of an Excel 5 to 2003 workbook (.xls) into grids, with each cell as the sheet shows it.

import { readFile, stat } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { SourceError } from '../../faults.js';
import type { SourceFile } from '../../source.js';
import { CompoundFile } from './compound-file.js';
import { checkLimit, type Grid, MAX_CELLS } from './grid.js';
import { BUILT_IN_FORMATS, DAYS_FROM_1900_TO_1904, shownNumber } from './number-formats.js';
import { type CellStyle, type Sheet, textCell, Workbook, type WorkbookOptions } from './workbook.js';
import { RECORD, recordsFrom, type XlsRecord } from './xls-records.js';

/** The file is held in memory. */
const MAX_FILE_BYTES = 256 * 2 ** 20;
const EXCEL_97 = 0x600;
const WORKSHEET = 0;
const HIDDEN_BITS = 3;
const INDENT_BITS = 15;
/** In a style, the bytes between the number format and the indent. */
const BYTES_BEFORE_INDENT = 4;
/** A style and a packed number. */
const PACKED_CELL_BYTES = 6;
/** A formula's result is a double, unless it has this mark. Then its first byte gives the kind. */
const RESULT = { markAt: 6, mark: 0xffff, valueAt: 2, text: 0, boolean: 1, error: 2, emptyText: 3 };
const USUAL_CODE_PAGE = 'windows-1252';
const CODE_PAGES = new Map([
  [10_000, 'macintosh'],
  [32_768, 'macintosh'],
  [32_769, USUAL_CODE_PAGE],
]);
const ERRORS = new Map([
  [0x00, '#NULL!'],
  [0x07, '#DIV/0!'],
  [0x0f, '#VALUE!'],
  [0x17, '#REF!'],
  [0x1d, '#NAME?'],
  [0x24, '#NUM!'],
]);
const WITH_PASSWORD = 'this is an Office file with a password; save a copy without one';
/** What else a compound file may be, by a stream that it has. */
const OTHER_DOCUMENTS = Object.entries({
  encryptedpackage: WITH_PASSWORD,
  worddocument: 'this is a Word document (.doc), not a vocabulary file',
  'powerpoint document': 'this is a PowerPoint presentation (.ppt), not a vocabulary file',
});

interface Book {
  sheets: { name: string; start: number; isHidden: boolean }[];
  strings: string[];
  formats: Map<number, string>;
  styles: CellStyle[];
  dayOffset: number;
  /** Undefined from Excel 97 on, which writes Unicode. */
  codePage: string | undefined;
}

function codePageOf(id: number): string {
  const name = CODE_PAGES.get(id) ?? `cp${id}`;
  if (iconv.encodingExists(name)) return name;
  throw new SourceError(`the workbook's code page ${id} is not known; save it as .xlsx`);
}

function addSheet(record: XlsRecord, book: Book): void {
  const start = record.long();
  const isHidden = (record.byte() & HIDDEN_BITS) !== 0;
  if (record.byte() !== WORKSHEET) return;
  book.sheets.push({ name: record.text(record.byte(), book.codePage), start, isHidden });
}

function addStyle(record: XlsRecord, { styles, formats, codePage }: Book): void {
  const _font = record.short();
  const numberFormat = formats.get(record.short());
  record.bytes(BYTES_BEFORE_INDENT);
  styles.push({ numberFormat, indent: codePage === undefined ? record.byte() & INDENT_BITS : 0 });
}

function addNumberFormat(record: XlsRecord, { formats, codePage }: Book): void {
  const id = record.short();
  formats.set(id, record.text(codePage === undefined ? record.short() : record.byte(), codePage));
}

function addStrings(record: XlsRecord, { strings }: Book): void {
  const _uses = record.long();
  const count = record.long();
  while (strings.length < count && !record.isDone)
    checkLimit(strings.push(record.text(record.short(), undefined)), MAX_CELLS, 'cells');
}

const BOOK_RECORDS = new Map([
  [RECORD.sheet, addSheet],
  [RECORD.style, addStyle],
  [RECORD.numberFormat, addNumberFormat],
  [RECORD.sharedTexts, addStrings],
]);

function readBook(stream: Buffer): Book {
  const formats = new Map(BUILT_IN_FORMATS);
  const book: Book = { sheets: [], strings: [], formats, styles: [], dayOffset: 0, codePage: undefined };
  for (const record of recordsFrom(stream, 0)) {
    if (record.type === RECORD.password) throw new SourceError(WITH_PASSWORD);
    if (record.type === RECORD.start && record.short() < EXCEL_97) book.codePage = USUAL_CODE_PAGE;
    if (record.type === RECORD.codePage && book.codePage) book.codePage = codePageOf(record.short());
    if (record.type === RECORD.dateMode) book.dayOffset = record.short() * DAYS_FROM_1900_TO_1904;
    BOOK_RECORDS.get(record.type)?.(record, book);
  }
  return book;
}

/** Each of these reads the value that follows a cell's place and style. */
type CellReader = (record: XlsRecord, style: CellStyle | undefined, book: Book) => string;

function numberCell(number: number, style: CellStyle | undefined, { dayOffset }: Book): string {
  return shownNumber(String(number), style?.numberFormat, dayOffset);
}

function booleanOrError(value: number, isError: boolean): string {
  return isError ? (ERRORS.get(value) ?? '#N/A') : String(value !== 0);
}

const ownText: CellReader = (record, style, { codePage }) =>
  textCell(record.text(record.short(), codePage), style?.indent);

const sharedText: CellReader = (record, style, { strings }) => {
  const text = strings[record.long()];
  if (text === undefined) throw new RangeError('a cell refers to a text that is missing');
  return textCell(text, style?.indent);
};

const CELL_RECORDS = new Map<number, CellReader>([
  [RECORD.sharedText, sharedText],
  [RECORD.text, ownText],
  [RECORD.richText, ownText],
  [RECORD.number, (record, style, book) => numberCell(record.doubleBytes().readDoubleLE(), style, book)],
  [RECORD.packedNumber, (record, style, book) => numberCell(record.packedNumber(), style, book)],
  [RECORD.booleanOrError, (record) => booleanOrError(record.byte(), record.byte() !== 0)],
]);

interface Place {
  row: number;
  column: number;
}

function placeIn(record: XlsRecord): Place {
  return { row: record.short() + 1, column: record.short() };
}

function putPackedNumbers(record: XlsRecord, sheet: Sheet, book: Book): void {
  const { row, column: first } = placeIn(record);
  for (let column = first; record.bytesLeft >= PACKED_CELL_BYTES; column++) {
    const style = book.styles[record.short()];
    sheet.put(row, column, numberCell(record.packedNumber(), style, book));
  }
}

function mergeCells(record: XlsRecord, sheet: Sheet): void {
  for (let left = record.short(); left > 0; left--) {
    const first = record.short() + 1;
    const last = record.short() + 1;
    sheet.merge(record.short(), first, last);
    const _lastColumn = record.short();
  }
}

/** Returns the cell's place if its result is a text, which a later record holds. */
function putFormula(record: XlsRecord, sheet: Sheet, book: Book): Place | undefined {
  const { row, column } = placeIn(record);
  const style = book.styles[record.short()];
  const result = record.doubleBytes();
  const kind = result.readUInt16LE(RESULT.markAt) === RESULT.mark ? result.readUInt8() : undefined;
  if (kind === RESULT.text) return { row, column };
  if (kind === undefined) sheet.put(row, column, numberCell(result.readDoubleLE(), style, book));
  else if (kind !== RESULT.emptyText)
    sheet.put(row, column, booleanOrError(result.readUInt8(RESULT.valueAt), kind === RESULT.error));
  return undefined;
}

function fill(sheet: Sheet, records: Iterable<XlsRecord>, book: Book): void {
  let awaitingText: Place | undefined;
  for (const record of records) {
    const readCell = CELL_RECORDS.get(record.type);
    if (readCell) {
      const { row, column } = placeIn(record);
      sheet.put(row, column, readCell(record, book.styles[record.short()], book));
    } else if (record.type === RECORD.packedNumbers) putPackedNumbers(record, sheet, book);
    else if (record.type === RECORD.mergedCells) mergeCells(record, sheet);
    else if (record.type === RECORD.formula) awaitingText = putFormula(record, sheet, book);
    else if (record.type === RECORD.formulaText && awaitingText)
      sheet.put(awaitingText.row, awaitingText.column, ownText(record, undefined, book));
  }
}

function workbookStream(container: CompoundFile): Buffer {
  const stream = container.stream('workbook') ?? container.stream('book');
  if (stream) return stream;
  const [, problem = 'this is an Office file, but not an Excel workbook'] =
    OTHER_DOCUMENTS.find(([name]) => container.has(name)) ?? [];
  throw new SourceError(problem);
}

/** The visible sheets, or the one that is named. Any other compound file is refused by name. */
export async function readXls(file: SourceFile, options: WorkbookOptions): Promise<Grid[]> {
  checkLimit((await stat(file.path)).size, MAX_FILE_BYTES, 'bytes as .xls');
  const bytes = await readFile(file.path);
  const workbook = new Workbook(file, options);
  try {
    const stream = workbookStream(new CompoundFile(bytes));
    const book = readBook(stream);
    for (const { name, start, isHidden } of book.sheets) {
      const sheet = workbook.sheet(name, { isHidden });
      if (sheet) fill(sheet, recordsFrom(stream, start), book);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new SourceError('this Excel workbook (.xls) is damaged or cut short; open it, and save it as .xlsx');
  }
  return workbook.grids();
}
