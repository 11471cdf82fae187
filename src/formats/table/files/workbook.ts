// Collects the cells of a workbook into grids, with the same choice of sheets and the same limits for every format.

import { type Decode, decoderFor } from '../../encoding.js';
import { type CellAddress, CellError, placeOf, SourceError } from '../../faults.js';
import type { Sink } from '../../rdf/intake.js';
import type { SourceFile } from '../../source.js';
import type { Archive } from '../../zip.js';
import { markedAsText } from './formula-guard.js';
import {
  checkLimit,
  columnLetter,
  type Grid,
  MAX_CELLS,
  MAX_CHARACTERS,
  MAX_COLUMNS,
  MAX_ROWS,
  type Row,
} from './grid.js';

/** Excel's own limit. */
const MAX_INDENT = 250;
const MAX_PART_BYTES = 2 ** 30;
const RECALCULATE = 'open the workbook in a spreadsheet program, and save it again';

export interface WorkbookOptions {
  /** The name of the one sheet to read. */
  only?: string;
  sink?: Sink;
  /** A reader may stop after so many rows of each sheet. */
  mostRows?: number;
}

export interface CellStyle {
  numberFormat: string | undefined;
  indent: number;
}

/** The cell of a text, with its indentation as spaces. */
export function textCell(text: string, indent = 0): string {
  return '  '.repeat(Math.max(0, Math.min(indent, MAX_INDENT))) + markedAsText(text);
}

/** The text of one part of a zipped workbook. */
export async function* textOfPart(archive: Archive, path: string): AsyncGenerator<string> {
  const entry = archive.find(path);
  if (!entry) throw new SourceError('this part is missing');
  checkLimit(entry.uncompressedSize, MAX_PART_BYTES, 'bytes in a sheet');
  let decode: Decode | undefined;
  for await (const bytes of archive.bytesOf(entry)) {
    decode ??= decoderFor(bytes, {});
    yield decode(bytes);
  }
}

/** Takes cells in any order. Rows count from 1, and columns from 0. */
export class Sheet {
  readonly name: string;
  readonly uncalculated: CellAddress[] = [];
  private readonly book: Workbook;
  private readonly rows: Map<number, Row> = new Map();
  private readonly merged: { column: number; first: number; last: number }[] = [];

  constructor(name: string, book: Workbook) {
    this.name = name;
    this.book = book;
  }

  get rowCount(): number {
    return this.rows.size;
  }

  put(number: number, column: number, text: string): void {
    if (text.trim() === '') return;
    checkLimit(column + 1, MAX_COLUMNS, 'columns');
    let row = this.rows.get(number);
    if (!row) {
      row = { number, cells: [] };
      this.rows.set(number, row);
      checkLimit(this.rows.size, MAX_ROWS, 'rows');
    }
    const { cells } = row;
    this.book.count(Math.max(1, column + 1 - cells.length), text.length);
    while (cells.length < column) cells.push('');
    cells[column] = text;
  }

  /** For a formula whose result the file lacks. */
  putUncalculated(row: number, column: number): void {
    checkLimit(column + 1, MAX_COLUMNS, 'columns');
    checkLimit(this.uncalculated.push({ sheet: this.name, row, column: columnLetter(column) }), MAX_ROWS, 'formulas');
  }

  /** For a formula's error in words that the readers of tables do not know, such as `#WERT!`. */
  putFailed(row: number, column: number, error: string): void {
    const place = placeOf({ sheet: this.name, row, column: columnLetter(Math.min(column, MAX_COLUMNS)) });
    this.book.options.sink?.warn(
      'failed-formula',
      'Formulas have failed, and were read as empty cells',
      `${place}: ${error}`,
    );
  }

  merge(column: number, first: number, last: number): void {
    if (last > first) checkLimit(this.merged.push({ column, first, last }), MAX_CELLS, 'merged cells');
  }

  /** A cell that is merged with those below it speaks for each of their rows. */
  finish(): Row[] {
    const rows = [...this.rows.values()].sort((a, b) => a.number - b.number);
    const places = new Map(rows.map(({ number }, index) => [number, index]));
    for (const { column, first, last } of this.merged) {
      const top = places.get(first);
      const text = top === undefined ? undefined : rows[top]?.cells[column];
      if (top === undefined || !text) continue;
      for (let at = top + 1, row = rows[at]; row && row.number <= last; row = rows[++at])
        this.put(row.number, column, text);
    }
    return rows;
  }
}

export class Workbook {
  readonly options: WorkbookOptions;
  private readonly file: SourceFile;
  private readonly names: string[] = [];
  private readonly sheets: Sheet[] = [];
  private cells = 0;
  private characters = 0;

  constructor(file: SourceFile, options: WorkbookOptions) {
    this.file = file;
    this.options = options;
  }

  /** A sheet to fill, if this one is to be read: it is the one that was named, or else visible. */
  sheet(name: string, { isHidden }: { isHidden: boolean }): Sheet | undefined {
    const { only, sink } = this.options;
    checkLimit(this.names.push(name), MAX_COLUMNS, 'sheets');
    if (only === undefined && isHidden) sink?.warn('skipped-sheet', 'Sheets were not read', `${name} (hidden)`);
    if (only === undefined ? isHidden : name.toLowerCase() !== only.toLowerCase()) return undefined;
    const sheet = new Sheet(name, this);
    this.sheets.push(sheet);
    return sheet;
  }

  count(cells: number, characters: number): void {
    this.cells += cells;
    this.characters += characters;
    checkLimit(this.cells, MAX_CELLS, 'cells');
    checkLimit(this.characters, MAX_CHARACTERS, 'characters');
  }

  grids(): Grid[] {
    const { only } = this.options;
    if (this.sheets.length === 0) {
      const names = this.names.map((name) => `"${name}"`).join(', ');
      throw new SourceError(
        `there is no ${only === undefined ? 'visible sheet' : `sheet "${only}"`}; it has ${names || 'none'}`,
      );
    }
    this.reportUncalculated();
    return this.sheets.map((sheet) => ({ file: this.file, sheet: sheet.name, rows: sheet.finish() }));
  }

  /** Where such formulas make up half of the workbook, too little is left to be read right. */
  private reportUncalculated(): void {
    const formulas = this.sheets.flatMap(({ uncalculated }) => uncalculated);
    const [first] = formulas;
    if (first && formulas.length >= this.cells)
      throw new CellError(`the formula has no stored result; ${RECALCULATE}`, first);
    for (const cell of formulas)
      this.options.sink?.warn(
        'uncalculated-formula',
        `Formulas have no stored result, and were read as empty cells; ${RECALCULATE}`,
        placeOf(cell),
      );
  }
}
