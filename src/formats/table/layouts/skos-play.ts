// Applies what the headers of SKOS Play (xls2rdf) say beside a property: a `^` before it, and parameters after it.

import { derive } from '../cells/reread.js';
import { readHeader, splitParameters } from '../columns/headers.js';
import type { Column, Table } from '../columns/table.js';
import { columnLetter, faultAt, textAt } from '../files/grid.js';

const KNOWN_PARAMETERS = 'separator id lookupcolumn subjectcolumn ignoreif ignoreifparenthesis copyto aslist'.split(
  ' ',
);

function parametersOf({ header }: Column): Map<string, string> {
  return splitParameters(header).parameters;
}

/** A parameter names a column by its `id`, its property or its letter. */
function columnNamed(table: Table, from: Column, name: string | undefined): number | undefined {
  if (name === undefined) return undefined;
  const others = table.columns.filter((column) => column.index !== from.index && !column.isDerived);
  const property = readHeader(name, table.preamble.prefixes)?.property;
  const found =
    others.find((column) => parametersOf(column).get('id') === name) ??
    others.find(({ header }) => splitParameters(header).plain.trim() === name) ??
    others.find(({ index }) => columnLetter(index) === name) ??
    others.find((column) => property !== undefined && column.property === property);
  if (!found && table.header) throw faultAt(table.grid, table.header, from.index, `there is no column "${name}"`);
  return found?.index;
}

function rewriteCells({ rows, preamble: { base } }: Table, column: Column): void {
  const parameters = parametersOf(column);
  const dropsBrackets = parameters.get('ignoreifparenthesis') === 'true';
  for (const row of rows) {
    const text = textAt(row, column.index);
    if (text === parameters.get('ignoreif') || (dropsBrackets && /^\(.*\)$/s.test(text))) row.cells[column.index] = '';
    else if (base && /^<[^\s<>:]*>$/.test(text)) row.cells[column.index] = `<${base}${text.slice(1)}`;
  }
}

function withDirection(table: Table, column: Column): Column {
  const { header, index, how } = column;
  if (how !== 'kept') return column;
  const meaning = header.startsWith('^') ? readHeader(header.slice(1), table.preamble.prefixes) : undefined;
  if (meaning?.property) return { ...meaning, index, header, how: 'recognised', isInverse: true };
  // A header such as "-" switches a helper column off.
  const isOff = table.preamble.scheme !== undefined && /^[^\p{L}\d]+$/u.test(header);
  return isOff ? { index, header, how: 'ignored', role: 'ignore' } : column;
}

export function applyParameters(table: Table): void {
  const isPlay = table.preamble.scheme !== undefined;
  table.columns = table.columns.map((column) => withDirection(table, column));
  for (const column of table.columns.filter(({ how }) => how !== 'chosen')) {
    const parameters = parametersOf(column);
    if (!isPlay && parameters.size === 0) continue;
    rewriteCells(table, column);
    column.hasTaggedCells = isPlay;
    column.isList = parameters.get('aslist') === 'true';
    column.pointsInto = columnNamed(table, column, parameters.get('lookupcolumn'));
    column.subjectIn = columnNamed(table, column, parameters.get('subjectcolumn'));
    const property = readHeader(parameters.get('copyto') ?? '', table.preamble.prefixes)?.property;
    if (property === undefined) continue;
    const cells = table.rows.map((row) => textAt(row, column.index));
    derive(table, column, { ...column, role: undefined, property }, cells);
  }
}

/** Each parameter that has no effect here, with its column. */
export function unknownParameters({ columns }: Table): string[] {
  return columns
    .filter(({ isDerived }) => !isDerived)
    .filter((column) => [...parametersOf(column).keys()].some((name) => !KNOWN_PARAMETERS.includes(name)))
    .map(({ header }) => header);
}
