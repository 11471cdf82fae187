// Describes for the import report how each column was read.

import type { ColumnReport } from '../../../model/import/report.js';
import { CellError } from '../../faults.js';
import type { Row } from '../files/grid.js';
import { columnLetter } from '../files/grid.js';
import { headerFor } from './headers.js';
import type { Column, Table } from './table.js';
import { textsIn } from './table.js';

const MAX_HEADER_LENGTH = 200;
const MAX_EXAMPLE_LENGTH = 100;
const MAX_LISTED_COLUMNS = 20;
const MAX_LISTED_HEADER_LENGTH = 30;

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
  return columns.filter(({ isDerived }) => !isDerived).map((column) => reportColumn(rows, column, headerFor(column)));
}

/** A refusal of the table says how its columns were read, since that is often the cause. */
export async function showingColumns<T>(table: Table, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const columns = reportColumns(table);
    if (!(error instanceof CellError) || columns.length === 0) throw error;
    const listed = columns.slice(0, MAX_LISTED_COLUMNS).map(({ column, header, readAs }) => {
      const quoted = header && ` ${JSON.stringify(header.slice(0, MAX_LISTED_HEADER_LENGTH).toWellFormed())}`;
      return `${column}${quoted} as ${readAs}`;
    });
    const more = columns.length > listed.length ? ', …' : '';
    throw new CellError(`${error.message}. The columns were read so: ${listed.join(', ')}${more}`, error.cell);
  }
}
