// Finds the row that holds a table's headers, below any titles and notes.

import { invalid } from '../../../model/errors.js';
import type { FileOptions } from '../../../model/import/options.js';
import { headerByCells } from '../cells/header-by-cells.js';
import { filledCells, type Grid, type Row } from '../files/grid.js';
import { isAnchor, readHeader, splitParameters } from './headers.js';
import { iriIn } from './iris.js';
import { MAX_ROWS_ABOVE_HEADER, type Preamble } from './preamble.js';

interface Candidate {
  row: Row;
  cells: string[];
  /** How many of its cells are headers that are understood beyond doubt. */
  clear: number;
  /** How many are understood at all. */
  known: number;
  /** Whether one of them tells rows apart. */
  hasAnchor: boolean;
}

const MAX_JUDGED_CELLS = 200;
/** A header with little to show for it must be among the first rows, and below the very first after an empty row. */
const WEAK_HEADER_ROWS = 10;
const VERY_FIRST_ROWS = 3;

export function startsWithIri(row: Row): boolean {
  return iriIn(filledCells(row)[0] ?? '', {}) !== undefined;
}

export function isComment({ cells: [first = ''] }: Row): boolean {
  return /^(#+|\/\/) +\S/.test(first);
}

/** How many cells name a property by a prefix, as the header of SKOS Play does. */
export function termsIn(row: Row, { prefixes }: Pick<Preamble, 'prefixes'>): number {
  const isTerm = (cell: string): boolean =>
    /^\^?[\w.-]+:(?!\/\/)/.test(cell) && iriIn(splitParameters(cell).plain.replace(/^\^/, ''), prefixes) !== undefined;
  return row.cells.slice(1, MAX_JUDGED_CELLS).filter((cell) => isTerm(cell.trim())).length;
}

function judge(row: Row, { prefixes }: Preamble, chosen: string[]): Candidate {
  const cells = filledCells(row);
  // An IRI can be a header, but is more often data.
  const judged = cells.slice(0, MAX_JUDGED_CELLS).filter((cell) => iriIn(cell, {}) === undefined);
  const meanings = judged.flatMap((cell) => readHeader(cell.replace(/^\^/, ''), prefixes) ?? []);
  const named = cells.filter((cell) => chosen.includes(cell.toLowerCase())).length;
  return {
    row,
    cells,
    clear: meanings.filter(({ isVague }) => !isVague).length + named,
    known: meanings.length + named,
    hasAnchor: named > 0 || meanings.some(isAnchor),
  };
}

/** Whether a row is a title above the `clear` header: a comment, a pair such as "Version:" and "2", or set apart. */
function isTitle(candidate: Candidate, clear: Candidate | undefined, rows: Candidate[]): boolean {
  if (candidate === clear) return false;
  if (/^#\s|:$/.test(candidate.cells[0] ?? '')) return true;
  if (!clear) return false;
  const hasGap = clear.row.number - candidate.row.number !== rows.indexOf(clear) - rows.indexOf(candidate);
  return candidate.cells.length < clear.cells.length || !candidate.hasAnchor || hasGap;
}

/** Undefined if the table starts with its data. */
export function headerRowOf(grid: Grid, preamble: Preamble, { headerRow, columns = {} }: FileOptions): Row | undefined {
  if (headerRow === 0) return undefined;
  if (headerRow !== undefined) {
    const row = grid.rows.find(({ number }) => number === headerRow);
    if (!row) throw invalid(`${grid.file.name}: row ${headerRow} is empty, so it cannot be the header`);
    return row;
  }
  const top = grid.rows.slice(0, MAX_ROWS_ABOVE_HEADER).filter((row) => !preamble.rows.has(row));
  const firstData = top.findIndex(startsWithIri);
  const chosen = Object.keys(columns).map((name) => name.trim().toLowerCase());
  const rows = (firstData < 0 ? top : top.slice(0, firstData)).map((row) => judge(row, preamble, chosen));
  const wide = rows.filter(({ cells }) => cells.length > 1);
  const clear = wide.find((each) => each.clear > 1 && each.hasAnchor);
  // A header for people may stand above the one that names the properties.
  const technical = wide.find(({ row, cells, hasAnchor }) => hasAnchor && termsIn(row, preamble) >= cells.length / 4);
  if (preamble.scheme !== undefined) return (technical ?? clear ?? wide.findLast((each) => each.clear > 0))?.row;
  const first = wide.find((each) => !isTitle(each, clear, rows));
  if (first && technical && rows.indexOf(technical) === rows.indexOf(first) + 1 && technical.clear > 1)
    return technical.row;
  if (first && (first.clear > 0 || first.known > 1 || chosen.length > 0)) return first.row;
  const isApart = (index: number): boolean => (rows[index]?.row.number ?? 0) - (rows[index - 1]?.row.number ?? 0) > 1;
  const weak = rows
    .slice(0, WEAK_HEADER_ROWS)
    .find((each, index) => each.hasAnchor && each.clear > 0 && (index < VERY_FIRST_ROWS || isApart(index)))?.row;
  return (
    headerByCells(
      top.filter((row) => !isComment(row)),
      preamble,
    ) ?? weak
  );
}
