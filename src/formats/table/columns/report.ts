// Describes for the import report how each column was read.

import type { ColumnReport } from '../../../model/import/report.js';
import type { Row } from '../files/grid.js';
import { columnLetter } from '../files/grid.js';
import { headerFor } from './headers.js';
import type { Column, Table } from './table.js';
import { textsIn } from './table.js';

const MAX_HEADER_LENGTH = 200;
const MAX_EXAMPLE_LENGTH = 100;

export function reportColumn(rows: Row[], { index, header, how }: Column, readAs: string): ColumnReport {
  const texts = textsIn(rows, index);
  return {
    column: columnLetter(index),
    header: header.slice(0, MAX_HEADER_LENGTH).toWellFormed(),
    readAs,
    how,
    filled: texts.length,
    example: texts[0]?.slice(0, MAX_EXAMPLE_LENGTH).toWellFormed() ?? null,
  };
}

export function reportColumns({ rows, columns }: Table): ColumnReport[] {
  return columns.map((column) => reportColumn(rows, column, headerFor(column)));
}
