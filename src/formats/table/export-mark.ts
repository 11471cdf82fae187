// An exported sheet ends in an empty column whose header says which state of the project it shows. When the sheet comes
// back, that tells its own edits from those that others made in the meantime.

import { MAX_ROWS_ABOVE_HEADER } from './columns/preamble.js';
import type { Grid } from './files/grid.js';
import { textAt } from './files/grid.js';

const MARK = /^Exported as of (\d{4}-\d\d-\d\dT[\d:.]+Z)$/;

export function exportMark(changedAt: number): string {
  return `Exported as of ${new Date(changedAt).toISOString()}`;
}

/** Takes the mark out of the grid and returns its time. A column that someone has written into stays. */
export function takeExportMark(grid: Grid): number | undefined {
  const header = grid.rows.slice(0, MAX_ROWS_ABOVE_HEADER).find(({ cells }) => cells.some((cell) => MARK.test(cell)));
  const index = header?.cells.findIndex((cell) => MARK.test(cell));
  if (!header || index === undefined) return undefined;
  grid.isOwnExport = true;
  const at = Date.parse(MARK.exec(textAt(header, index))?.[1] ?? '');
  if (grid.rows.every((row) => row === header || textAt(row, index) === '')) header.cells[index] = '';
  return Number.isNaN(at) ? undefined : at;
}
