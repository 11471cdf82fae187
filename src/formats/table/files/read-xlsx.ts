// Reads the sheets of an Excel workbook (.xlsx) into grids, with each cell as the sheet shows it.

import { posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { messageOf, TermariumError } from '../../../model/errors.js';
import { SourceError } from '../../faults.js';
import { checkDepth } from '../../rdf/xml.js';
import type { SourceFile } from '../../source.js';
import { type Attributes, localName } from '../../xml-elements.js';
import type { Archive } from '../../zip.js';
import { checkLimit, columnIndex, type Grid, MAX_CELLS, MAX_CHARACTERS } from './grid.js';
import { BUILT_IN_FORMATS, DAYS_FROM_1900_TO_1904, shownNumber } from './number-formats.js';
import { type CellStyle, type Sheet, textCell, textOfPart, Workbook, type WorkbookOptions } from './workbook.js';

const USUAL_WORKBOOK = 'xl/workbook.xml';
const TRUE = /^(1|true)$/;

interface Visitor {
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  /** `text` is what the element holds after its last child. */
  close?(name: string, text: string, parent: string | undefined): void;
  isDone?(): boolean;
}

/** Streams one XML part of the workbook. Names come without their prefix. */
async function walk(archive: Archive, path: string, visitor: Visitor): Promise<void> {
  const parser = new SaxesParser();
  const open: string[] = [];
  let text = '';
  const addText = (piece: string): void => {
    text += piece;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    const local = localName(name);
    visitor.open?.(local, attributes, open.at(-1));
    open.push(local);
    checkDepth(open.length);
    text = '';
  });
  parser.on('closetag', () => {
    const name = open.pop() ?? '';
    visitor.close?.(name, text, open.at(-1));
  });
  try {
    for await (const chunk of textOfPart(archive, path)) {
      parser.write(chunk);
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
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

interface Book {
  sheets: { name: string; path: string; isHidden: boolean }[];
  strings: string[];
  styles: CellStyle[];
  dayOffset: number;
  /** Programs that do not calculate set this, and store nothing or 0 as the result of each formula. */
  awaitsCalculation: boolean;
}

async function readStyles(archive: Archive, path: string): Promise<CellStyle[]> {
  const formats = new Map(BUILT_IN_FORMATS);
  const styles: CellStyle[] = [];
  let style: CellStyle | undefined;
  await walk(archive, path, {
    open(name, { numFmtId, formatCode, indent }, parent): void {
      if (name === 'numFmt' && parent === 'numFmts' && formatCode) formats.set(Number(numFmtId), formatCode);
      if (name === 'alignment' && parent === 'xf' && style) style.indent = Number(indent) || 0;
      if (name !== 'xf') return;
      style = { numberFormat: formats.get(Number(numFmtId)), indent: 0 };
      if (parent === 'cellXfs') styles.push(style);
    },
  });
  return styles;
}

async function readStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  let string = '';
  let characters = 0;
  await walk(archive, path, {
    close(name, text, parent): void {
      // `rPh` holds the pronunciation of Japanese text.
      if (name === 't' && parent !== 'rPh') string += text;
      if (name !== 'si') return;
      checkLimit(strings.push(unescaped(string)), MAX_CELLS, 'cells');
      characters += string.length;
      checkLimit(characters, MAX_CHARACTERS, 'characters');
      string = '';
    },
  });
  return strings;
}

/** The paths that a part refers to, by their id and by the last word of their type. `''` is the package itself. */
async function relationshipsOf(archive: Archive, part: string): Promise<Map<string | undefined, string>> {
  const { dir, base } = posix.parse(part);
  const listing = posix.join(dir, '_rels', `${base}.rels`);
  const paths = new Map<string | undefined, string>();
  if (!archive.find(listing)) return paths;
  await walk(archive, listing, {
    open(_name, { Id, Type = '', Target }): void {
      if (Target === undefined) return;
      const path = posix.resolve('/', dir, Target.replaceAll('\\', '/')).slice(1);
      paths.set(Id, path).set(posix.basename(Type), path);
    },
  });
  return paths;
}

/** The path of the archive's workbook part, if it is an Excel workbook in XML. */
export async function workbookPartOf(archive: Archive): Promise<string | undefined> {
  if (archive.find(USUAL_WORKBOOK)) return USUAL_WORKBOOK;
  const main = (await relationshipsOf(archive, '')).get('officeDocument');
  return main?.toLowerCase().endsWith('.xml') && !/^(word|ppt|visio)\//i.test(main) ? main : undefined;
}

async function readBook(archive: Archive, workbook: string): Promise<Book> {
  const parts = await relationshipsOf(archive, workbook);
  const pathOf = (type: string): string => parts.get(type) ?? posix.join(posix.dirname(workbook), `${type}.xml`);
  const book: Book = {
    sheets: [],
    styles: archive.find(pathOf('styles')) ? await readStyles(archive, pathOf('styles')) : [],
    strings: archive.find(pathOf('sharedStrings')) ? await readStrings(archive, pathOf('sharedStrings')) : [],
    dayOffset: 0,
    awaitsCalculation: false,
  };
  await walk(archive, workbook, {
    open(element, { name = '', state = 'visible', date1904 = '', fullCalcOnLoad = '', ...rest }): void {
      if (element === 'workbookPr' && TRUE.test(date1904)) book.dayOffset = DAYS_FROM_1900_TO_1904;
      if (element === 'calcPr') book.awaitsCalculation = TRUE.test(fullCalcOnLoad);
      const path = parts.get(Object.entries(rest).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (element === 'sheet' && path) book.sheets.push({ name, path, isHidden: state !== 'visible' });
    },
  });
  return book;
}

interface Cell {
  column: number;
  type: string;
  style: number;
  content: string;
  hasFormula: boolean;
}

function shownCell({ type, style, content }: Cell, { styles, strings, dayOffset }: Book): string {
  if (type === 'n') return shownNumber(content, styles[style]?.numberFormat, dayOffset);
  if (type === 'b') return String(TRUE.test(content));
  if (type === 'e') return content;
  const text = type === 's' ? strings[Number(content)] : unescaped(content);
  if (text === undefined) throw new SourceError(`a cell refers to the shared text ${content}, which is missing`);
  return textCell(text, styles[style]?.indent);
}

function isUncalculated({ hasFormula, type, content }: Cell, { awaitsCalculation }: Book): boolean {
  if (!hasFormula) return false;
  // A formula may well give an empty text.
  if (content === '') return type !== 'str' || awaitsCalculation;
  return awaitsCalculation && type === 'n' && content === '0';
}

function cellAfter(previous: number, { r: address, t: type = 'n', s: style = '0' }: Attributes): Cell {
  const letters = address?.replace(/[^A-Z]/gi, '');
  const column = letters ? columnIndex(letters) : previous + 1;
  return { column, type, style: Number(style), content: '', hasFormula: false };
}

function merge(sheet: Sheet, { ref = '' }: Attributes): void {
  const [, letters, first, last] = /^([A-Z]{1,3})(\d+):[A-Z]+(\d+)$/.exec(ref) ?? [];
  if (letters) sheet.merge(columnIndex(letters), Number(first), Number(last));
}

async function fill(sheet: Sheet, archive: Archive, path: string, book: Book, mostRows: number): Promise<void> {
  let row = 0;
  let cell = cellAfter(-1, {});
  await walk(archive, path, {
    isDone: () => sheet.rowCount > mostRows,
    open(name, attributes): void {
      if (name === 'c') cell = cellAfter(cell.column, attributes);
      else if (name === 'f') cell.hasFormula = true;
      else if (name === 'mergeCell') merge(sheet, attributes);
      else if (name === 'row') {
        row = Number(attributes.r) || row + 1;
        cell.column = -1;
      }
    },
    close(name, text, parent): void {
      if (name === 'v' || (name === 't' && parent !== 'rPh')) cell.content += text;
      if (name !== 'c') return;
      if (isUncalculated(cell, book)) sheet.putUncalculated(row, cell.column);
      else if (cell.content !== '') sheet.put(row, cell.column, shownCell(cell, book));
    },
  });
}

/** The visible sheets, or the one that is named. */
export async function readXlsx(
  archive: Archive,
  part: string,
  file: SourceFile,
  options: WorkbookOptions,
): Promise<Grid[]> {
  const book = await readBook(archive, part);
  const workbook = new Workbook(file, options);
  for (const { name, path, isHidden } of book.sheets) {
    const sheet = workbook.sheet(name, { isHidden });
    if (sheet) await fill(sheet, archive, path, book, options.mostRows ?? Number.POSITIVE_INFINITY);
  }
  return workbook.grids();
}
