// Recognises the CSV files of Opentheso, in which `##` parts values and a concept names its collections.

import { SKOS } from '../../../model/rdf/namespaces.js';
import { derive } from '../cells/reread.js';
import { typeIn } from '../columns/cell-words.js';
import { readHeader } from '../columns/headers.js';
import { isLinking, isListed } from '../columns/property-kinds.js';
import { type Column, isKey, isLabel, type Table } from '../columns/table.js';
import { type Row, textAt } from '../files/grid.js';

const SEPARATOR = '##';
const MEMBER = 'skos:member';
const PREFIXES = {
  geo: 'http://www.w3.org/2003/01/geo/wgs84_pos#',
  'iso-thes': 'http://purl.org/iso25964/skos-thes#',
};

function isConceptRow({ columns, preamble }: Table): (row: Row) => boolean {
  const types = columns.find(({ property }) => property === 'rdf:type');
  return (row) => types !== undefined && typeIn(textAt(row, types.index), preamble.prefixes) === `${SKOS}Concept`;
}

function isOpentheso(table: Table): boolean {
  const { columns, rows, grid, preamble } = table;
  const named = columns.filter(({ header }) => /^skos:/i.test(header));
  if (grid.isOwnExport || preamble.scheme !== undefined || named.length < 2) return false;
  const isConcept = isConceptRow(table);
  const showsIt = ({ property = '', separator, index }: Column): boolean => {
    if (property === MEMBER && rows.some((row) => isConcept(row) && textAt(row, index) !== '')) return true;
    const isSplit = separator === undefined && (isLinking(property) || isListed(property));
    return isSplit && rows.some((row) => row.cells[index]?.includes(SEPARATOR));
  };
  return named.some(showsIt);
}

function turnMembersRound(table: Table, column: Column): void {
  const isConcept = isConceptRow(table);
  const groups = table.rows.map((row) => (isConcept(row) ? textAt(row, column.index) : ''));
  for (const row of table.rows.filter(isConcept)) row.cells[column.index] = '';
  derive(table, column, { property: MEMBER, isInverse: true, separator: SEPARATOR }, groups);
}

export function applyOpentheso(table: Table): void {
  if (!isOpentheso(table)) return;
  table.columns = table.columns.map((column): Column => {
    const { index, header, how } = column;
    if (how === 'chosen' || isLabel(column) || isKey(column)) return column;
    const meaning = how === 'kept' ? readHeader(header, { ...table.preamble.prefixes, ...PREFIXES }) : undefined;
    const read: Column =
      meaning && /:/.test(header) && !meaning.role ? { ...meaning, index, header, how: 'recognised' } : column;
    return { ...read, separator: read.separator ?? SEPARATOR };
  });
  for (const column of table.columns.filter(({ property, how }) => property === MEMBER && how !== 'chosen'))
    turnMembersRound(table, column);
  table.layout = 'opentheso';
  table.reasons.push(`As in Opentheso, "${SEPARATOR}" parts values, and ${MEMBER} on a concept names its collections.`);
}
