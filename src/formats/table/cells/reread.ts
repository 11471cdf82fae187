// Changes what a table's columns mean, and adds columns that are worked out from others.

import type { Meaning } from '../columns/headers.js';
import { asKept, type Column, type Table } from '../columns/table.js';

/** Whether neither its header nor an option has given the column a meaning. */
export function isUnknown({ how }: Column): boolean {
  return how === 'kept';
}

function replace(table: Table, column: Column, by: Column): Column {
  table.columns = table.columns.map((each) => (each === column ? by : each));
  return by;
}

export function reread(table: Table, column: Column, meaning: Meaning): Column {
  const { index, header, isDerived, how } = column;
  return replace(table, column, { index, header, isDerived, ...meaning, how: how === 'chosen' ? how : 'guessed' });
}

export function forget(table: Table, column: Column): Column {
  return replace(table, column, { ...asKept(column), isDerived: column.isDerived });
}

/** Adds a column with a cell for each row. Messages about it point at the column that it comes from. */
export function derive(table: Table, from: Column, meaning: Meaning, cells: string[]): Column {
  const { grid, rows, columns } = table;
  const index = columns.reduce((last, each) => Math.max(last, each.index), 0) + 1;
  for (const [place, row] of rows.entries()) row.cells[index] = cells[place] ?? '';
  grid.origins ??= new Map();
  grid.origins.set(index, grid.origins.get(from.index) ?? from.index);
  const how = from.how === 'chosen' ? 'chosen' : 'guessed';
  const column: Column = { ...meaning, index, header: from.header, how, isDerived: true };
  table.columns = [...columns, column];
  return column;
}
