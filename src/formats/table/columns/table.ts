// Defines a table whose header has been found and whose columns have a meaning.

import type { ColumnReport, Layout } from '../../../model/import/report.js';
import { BROADER } from '../../../model/rdf/relations.js';
import type { Grid, Row } from '../files/grid.js';
import { columnLetter, letterOf, textAt } from '../files/grid.js';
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
  /** It is not in the file, but worked out from columns that are. */
  isDerived?: boolean;
}

export interface Table {
  grid: Grid;
  preamble: Preamble;
  header: Row | undefined;
  above: Row[];
  /** Comments, rows of help under the header, and a total or a note under the table. */
  skipped: Row[];
  rows: Row[];
  columns: Column[];
  /** It says all that it means in the terms of RDF, as our own exports do, so nothing is read into its cells. */
  isExplicit: boolean;
  /** Where the columns alone would not tell it. */
  layout?: Layout;
  /** The type of the rows that give none, if they are not concepts. */
  rowType?: string;
  /** Why it is read as it is, where the headers do not say, in whole sentences. */
  reasons: string[];
}

export function isLabel({ property, subjectIn }: Column): boolean {
  return property === PREF_LABEL && subjectIn === undefined;
}

export function isKey({ role }: Column): boolean {
  return role === 'uri' || role === 'id' || role === 'code';
}

export function isParental({ property }: Column): boolean {
  return property === BROADER || property === 'skos:narrower';
}

/** A single column such as "Category" is not enough, since it may be any attribute. */
export function showsHierarchy({ columns }: Pick<Table, 'columns'>): boolean {
  const levels = columns.filter((column) => isLabel(column) && column.level !== undefined);
  if (levels.length > 1 || levels.some(({ isVague }) => !isVague)) return true;
  return columns.some((column) => isParental(column) || column.role === 'depth' || column.role === 'indented');
}

const MAX_NAMED_LENGTH = 40;

/** How a message speaks of a column. */
export function nameOf({ grid }: Pick<Table, 'grid'>, { index, header }: Column): string {
  const name = `column ${letterOf(grid, index)}`;
  return header === '' ? name : `${name} (${JSON.stringify(header.slice(0, MAX_NAMED_LENGTH).toWellFormed())})`;
}

export function textsIn(rows: Row[], index: number): string[] {
  return rows.map((row) => textAt(row, index)).filter((text) => text !== '');
}

/** A column without a known meaning gives the values of a property that is named after its header. */
export function asKept({ index, header }: Pick<Column, 'index' | 'header'>, how: Column['how'] = 'kept'): Column {
  return { index, header, how, role: 'keep', property: ownProperty(header || `column ${columnLetter(index)}`) };
}
