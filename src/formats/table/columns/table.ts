// Defines a table whose header has been found and whose columns have a meaning.

import type { ColumnReport } from '../../../model/import/report.js';
import type { Grid, Row } from '../files/grid.js';
import { columnLetter, textAt } from '../files/grid.js';
import type { Meaning } from './headers.js';
import { PREF_LABEL } from './headers.js';
import { ownProperty } from './iris.js';
import type { Preamble } from './preamble.js';

export interface Column extends Meaning {
  index: number;
  header: string;
  how: ColumnReport['how'];
  /** Where its header names no language: whether that was asked for, or is only assumed. */
  defaultLanguage?: 'asked' | 'assumed';
}

export interface Table {
  grid: Grid;
  preamble: Preamble;
  header: Row | undefined;
  above: Row[];
  /** A total or a note under the table. */
  footer: Row[];
  rows: Row[];
  columns: Column[];
}

export function isLabel({ property }: Column): boolean {
  return property === PREF_LABEL;
}

export function isKey({ role }: Column): boolean {
  return role === 'uri' || role === 'id' || role === 'code';
}

export function textsIn(rows: Row[], index: number): string[] {
  return rows.map((row) => textAt(row, index)).filter((text) => text !== '');
}

/** A column without a known meaning gives the values of a property that is named after its header. */
export function asKept({ index, header }: Pick<Column, 'index' | 'header'>, how: Column['how'] = 'kept'): Column {
  return { index, header, how, role: 'keep', property: ownProperty(header || `column ${columnLetter(index)}`) };
}
