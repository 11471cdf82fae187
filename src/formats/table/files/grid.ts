// Defines the grid of cells that CSV files and workbooks are read into, with its limits and cell addresses.

import { basename } from 'node:path';
import { TermariumError } from '../../../model/errors.js';
import { cellText } from '../../../model/import/table-coverage.js';
import { type CellAddress, CellError } from '../../faults.js';
import { inFile, type SourceFile } from '../../source.js';

/** A table is held in memory, because a row may name a parent that comes later. */
export const MAX_CHARACTERS: number = 128 * 2 ** 20;
export const MAX_CELLS = 20_000_000;
/** Excel's own limits. */
export const MAX_ROWS: number = 2 ** 20;
export const MAX_COLUMNS: number = 2 ** 14;

const MAX_SEARCHED_ROWS = 500;
const ALPHABET_SIZE = 26;
const LETTER_A = 'A'.charCodeAt(0);

export interface Row {
  /** As a spreadsheet program shows it. */
  number: number;
  /** Untrimmed, because space at the start may be indentation. */
  cells: string[];
}

/** The rows of a sheet or CSV file that are not empty. */
export interface Grid {
  file: SourceFile;
  sheet?: string;
  delimiter?: string;
  rows: Row[];
  /** For each column that was added to the rows, the index of the file's column that it comes from. */
  origins?: Map<number, number>;
  /** Whether it has the mark that our own exports have. */
  isOwnExport?: boolean;
}

export function checkLimit(count: number, limit: number, what: string): void {
  if (count > limit)
    throw new TermariumError(
      'too-large',
      `A spreadsheet may have ${limit.toLocaleString('en')} ${what} at most; split it, or convert it to RDF`,
    );
}

export function textAt({ cells }: Row, index: number): string {
  return cellText(cells[index] ?? '');
}

export function filledCells({ cells }: Row): string[] {
  return cells.map(cellText).filter((text) => text !== '');
}

export function columnLetter(index: number): string {
  const start = index < ALPHABET_SIZE ? '' : columnLetter(Math.floor(index / ALPHABET_SIZE) - 1);
  return start + String.fromCharCode(LETTER_A + (index % ALPHABET_SIZE));
}

export function columnIndex(letters: string): number {
  return (
    [...letters.toUpperCase()].reduce((sum, letter) => sum * ALPHABET_SIZE + letter.charCodeAt(0) - LETTER_A + 1, 0) - 1
  );
}

/** The letter under which the user finds the column. */
export function letterOf({ origins }: Pick<Grid, 'origins'>, index: number): string {
  return columnLetter(origins?.get(index) ?? index);
}

type Sheet = Pick<Grid, 'sheet' | 'origins'>;

export function cellOf(grid: Sheet, row: Row, index?: number): CellAddress {
  return { sheet: grid.sheet, row: row.number, column: index === undefined ? undefined : letterOf(grid, index) };
}

export function faultAt(grid: Sheet, row: Row, index: number | undefined, message: string): CellError {
  return new CellError(message, cellOf(grid, row, index));
}

export function sheetName({ file, sheet }: Grid): string {
  return sheet === undefined ? basename(file.name) : `${basename(file.name)}, ${sheet}`;
}

/** The first of the top rows that has a cell for each pattern. */
export function rowWith({ rows }: Grid, ...patterns: RegExp[]): Row | undefined {
  return rows
    .slice(0, MAX_SEARCHED_ROWS)
    .find((row) => patterns.every((pattern) => filledCells(row).some((cell) => pattern.test(cell))));
}

/** A fault that the work finds is told with the name of the grid's file. */
export async function inFileOf<T>({ file }: Grid, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw inFile(file, error);
  }
}
