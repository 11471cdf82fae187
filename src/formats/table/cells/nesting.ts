// Finds columns that nest, and puts them in order from the top down.

import type { Column, Table } from '../columns/table.js';
import { determinacy, profileOf, shareOf } from './profile.js';

export interface Nesting {
  columns: Column[];
  /** Completes "The columns …". */
  explanation: string;
}

/** Labels such as "Other" stand under many parents, so not every value has just one. */
const LEAST_DETERMINACY = 0.8;
/** A column that groups others has at most this share of distinct values. */
const MOST_GROUP_VARIETY = 0.75;
const LEAST_GROUPED_ROWS = 4;
/** Columns that fewer rows fill than this share hold remarks, and no lower levels. */
const LEAST_BELOW_TOP = 0.3;

type Cells = string[][];

function cellsOf(table: Table, columns: Column[]): Cells {
  return columns.map((column) => profileOf(table, column).cells);
}

/** For each row, the first and last of the columns that it fills. Undefined if a row fills none, or leaves a gap. */
function runsOf(cells: Cells): [first: number, last: number][] | undefined {
  const runs: [number, number][] = [];
  for (const row of cells[0]?.keys() ?? []) {
    const filled = cells.flatMap((column, level) => (column[row] ? [level] : []));
    const [first] = filled;
    if (first === undefined || filled.at(-1) !== first + filled.length - 1) return undefined;
    runs.push([first, first + filled.length - 1]);
  }
  return runs;
}

function goesDeep([top = [], ...lower]: Cells): boolean {
  return shareOf([...top.keys()], (row) => lower.some((column) => column[row] !== '')) >= LEAST_BELOW_TOP;
}

/** Whether each row goes on from the one above it, so that its empty cells on the left have something to repeat. */
function isOutline(cells: Cells): boolean {
  const runs = runsOf(cells) ?? [];
  const skips = shareOf([...runs.entries()], ([row, [first]]) => first > (runs[row - 1]?.[1] ?? -1) + 1);
  return runs[0]?.[0] === 0 && skips < 1 - LEAST_DETERMINACY && runs.some(([first]) => first > 0) && goesDeep(cells);
}

/** Each row fills just one of the columns. A level first appears after the one above it. */
export function staircaseAmong(table: Table, candidates: Column[]): Nesting | undefined {
  const firstRowOf = (column: Column): number => profileOf(table, column).cells.findIndex((text) => text !== '');
  const sparse = candidates
    .filter((column) => profileOf(table, column).fullness < 1)
    .sort((a, b) => firstRowOf(a) - firstRowOf(b));
  for (const top of sparse.filter((column) => firstRowOf(column) === 0)) {
    const columns = [top];
    let taken = profileOf(table, top).cells.map(Boolean);
    for (const column of sparse) {
      const { cells } = profileOf(table, column);
      if (cells.some((text, row) => text !== '' && taken[row])) continue;
      columns.push(column);
      taken = taken.map((isTaken, row) => isTaken || cells[row] !== '');
    }
    if (isOutline(cellsOf(table, columns))) return { columns, explanation: 'hold one cell of each row, at its depth' };
  }
  return undefined;
}

/** Neighbouring columns in which a cell is written once and then left empty for the rows below it. */
export function outlineAmong(table: Table, candidates: Column[]): Nesting | undefined {
  for (let count = candidates.length; count > 1; count--) {
    const columns = candidates.slice(0, count);
    if (isOutline(cellsOf(table, columns)))
      return { columns, explanation: 'form an outline, in which empty cells repeat the row above' };
  }
  return undefined;
}

export function pathsOf(cells: Cells): string[] {
  return (cells[0] ?? []).map((_, row) =>
    cells
      .map((column) => column[row])
      .join('\n')
      .trimEnd(),
  );
}

/** Each row gives its whole path, and the levels above it have rows of their own. */
export function raggedAmong(table: Table, candidates: Column[]): Nesting | undefined {
  const filledIn = (column: Column): number => profileOf(table, column).texts.length;
  const fullestFirst = candidates.toSorted(
    (a, b) => filledIn(b) - filledIn(a) || profileOf(table, a).variety - profileOf(table, b).variety,
  );
  const starts = candidates.filter((column) => profileOf(table, column).fullness === 1);
  const chains = starts.map((start) => {
    const columns = [start];
    for (const column of fullestFirst) if (continuesPaths(table, columns, column)) columns.push(column);
    return columns;
  });
  const [columns = []] = chains.sort((a, b) => b.length - a.length);
  return goesDeep(cellsOf(table, columns)) ? { columns, explanation: 'spell out the path of each row' } : undefined;
}

function continuesPaths(table: Table, above: Column[], column: Column): boolean {
  const last = cellsOf(table, above).at(-1) ?? [];
  const own = profileOf(table, column).cells;
  if (above.includes(column) || own.some((text, row) => text !== '' && last[row] === '')) return false;
  const paths = pathsOf(above.map((each) => profileOf(table, each).looseCells));
  const ending = paths.filter((_, row) => own[row] === '' && last[row] !== '');
  const withRows = new Set(ending);
  const parents = [...new Set(paths.filter((_, row) => own[row] !== ''))];
  // Where many rows end at one path, this column is an optional remark on them, or skips a level.
  return withRows.size >= ending.length * LEAST_DETERMINACY && shareOf(parents, (path) => withRows.has(path)) >= 1 / 2;
}

/** Every row is a leaf, and each value of a column lies within one value of the column above it. */
export function groupsAmong(table: Table, candidates: Column[]): Nesting | undefined {
  const sizeOf = (column: Column): number => profileOf(table, column).values.size;
  const groups = candidates
    .filter(
      (column) => profileOf(table, column).fullness === 1 && profileOf(table, column).variety <= MOST_GROUP_VARIETY,
    )
    .sort((a, b) => sizeOf(a) - sizeOf(b));
  const liesWithin = (column: Column, above: Column): boolean =>
    sizeOf(column) > sizeOf(above) &&
    determinacy(profileOf(table, column).cells, profileOf(table, above).cells) >= LEAST_DETERMINACY;
  // The longest chain that ends at each column.
  const chains: Column[][] = [];
  for (const column of groups) {
    const [longest = []] = chains
      .filter((chain) => liesWithin(column, chain.at(-1) ?? column))
      .sort((a, b) => b.length - a.length);
    chains.push([...longest, column]);
  }
  const [columns] = chains.sort((a, b) => b.length - a.length);
  if (!columns || table.rows.length < LEAST_GROUPED_ROWS) return undefined;
  return { columns, explanation: 'group the rows, each within the one before it' };
}
