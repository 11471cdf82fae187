// Reads the templates of VocExcel and its relatives: one vocabulary in sheets for its description, its concepts, their
// mappings, its collections and its prefixes.

import type { FileOptions } from '../../../model/import/options.js';
import { type Prefixes, SKOS } from '../../../model/rdf/namespaces.js';
import { hasScheme } from '../../../model/rdf/uri.js';
import { readHeader } from '../columns/headers.js';
import { iriIn, ownProperty, USUAL_PREFIXES } from '../columns/iris.js';
import { MAX_ROWS_ABOVE_HEADER, type Preamble } from '../columns/preamble.js';
import { isListed } from '../columns/property-kinds.js';
import { tableOf } from '../columns/recognise.js';
import type { Column, Table } from '../columns/table.js';
import { faultAt, filledCells, type Grid, type Row, textAt } from '../files/grid.js';
import { shownNumber } from '../files/number-formats.js';

const SCHEME_ROW = /^(vocabulary|concept ?scheme) [ui]ri\W*$/i;
const CONCEPT_HEADER = /^concept [ui]ri\W*$/i;
const COLLECTION_HEADER = /^collection [ui]ri\W*$/i;
const NOT_CONTENT = /example|^notes$|read ?me|documentation|introduction/i;

/** The templates' own words, without case, spaces and signs, in the terms of SKOS Play. */
const SCHEME_FIELDS = new Map(
  Object.entries({
    title: 'skos:prefLabel',
    preferredlabel: 'skos:prefLabel',
    description: 'skos:definition',
    definition: 'skos:definition',
    created: 'dcterms:created^^xsd:date',
    createddate: 'dcterms:created^^xsd:date',
    modified: 'dcterms:modified^^xsd:date',
    modifieddate: 'dcterms:modified^^xsd:date',
    creator: 'dcterms:creator',
    publisher: 'dcterms:publisher',
    version: 'owl:versionInfo',
    provenance: 'dcterms:provenance',
    historynote: 'skos:historyNote',
    derivedfrom: 'prov:wasDerivedFrom',
    cataloguepid: 'dcterms:identifier',
  }),
);
const COLUMNS = new Map(
  Object.entries({
    collectioniri: 'uri',
    collectionuri: 'uri',
    members: 'skos:member',
    membersiris: 'skos:member',
    memberiris: 'skos:member',
    provenance: 'dcterms:provenance',
    citation: 'dcterms:bibliographicCitation',
    otherids: 'dcterms:identifier(separator=",")',
    sourcevocaburi: 'dcterms:source',
    sourcevocabiri: 'dcterms:source',
    homevocaburi: 'rdfs:isDefinedBy',
    homevocabiri: 'rdfs:isDefinedBy',
  }),
);

function wordOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z]/g, '');
}

function rowStarting({ rows }: Grid, pattern: RegExp): Row | undefined {
  return rows.slice(0, MAX_ROWS_ABOVE_HEADER).find((row) => pattern.test(textAt(row, 0)));
}

function prefixesIn(sheets: Grid[]): Prefixes {
  const pairs = sheets
    .filter((sheet) => /^namespace/i.test(textAt(rowStarting(sheet, /^prefix$/i) ?? { number: 0, cells: [] }, 1)))
    .flatMap(({ rows }) => rows.map((row) => [textAt(row, 0).replace(/:$/, ''), textAt(row, 1)]));
  return Object.fromEntries(pairs.filter(([, namespace = '']) => hasScheme(namespace)));
}

/** The rows that describe the scheme, as SKOS Play would have them. */
function schemeRowsOf(sheet: Grid, start: Row): Row[] {
  const end = rowStarting(sheet, CONCEPT_HEADER)?.number ?? Number.POSITIVE_INFINITY;
  return sheet.rows
    .filter((row) => row.number > start.number && row.number < end && textAt(row, 1) !== '')
    .map((row) => {
      const field = SCHEME_FIELDS.get(wordOf(textAt(row, 0))) ?? `<${ownProperty(textAt(row, 0))}>`;
      const text = textAt(row, 1);
      // Some templates do not format their dates.
      const isSerial = field.endsWith('xsd:date') && /^\d{5}$/.test(text);
      const value = isSerial ? shownNumber(text, 'yyyy-mm-dd', 0) : text;
      const isDate = /^\d{4}-\d\d-\d\d$/.test(value);
      return { number: row.number, cells: [isDate ? field : field.replace('^^xsd:date', ''), value] };
    });
}

/** A notation's type stands in a column of its own. */
function typeNotations({ columns, rows }: Table): void {
  const types = columns.find(({ header }) => wordOf(header) === 'notationtype');
  const notations = columns.find(({ property }) => property === 'skos:notation');
  if (notations) notations.role = undefined;
  if (!types || !notations) return;
  for (const row of rows.filter((each) => textAt(each, types.index) && textAt(each, notations.index)))
    row.cells[notations.index] = `"${textAt(row, notations.index)}"^^${textAt(row, types.index)}`;
  Object.assign(types, { role: 'ignore', property: undefined, how: 'recognised' });
}

function inOwnWords(column: Column, rows: Row[]): Column {
  const { index, header, how, property = '' } = column;
  if (how === 'chosen') return column;
  const meaning = readHeader(COLUMNS.get(wordOf(header)) ?? '');
  if (meaning) return { ...meaning, index, header, how: 'recognised' };
  if (!isListed(property)) return column;
  for (const row of rows) row.cells[index] = textAt(row, index).replaceAll('\n', ',');
  return { ...column, separator: ',' };
}

/** The table under this header. The oldest templates have the collections below the concepts, in one sheet. */
function tableUnder(sheet: Grid, header: Row, preamble: Preamble, options: FileOptions): Table[] {
  const below = sheet.rows.filter(({ number }) => number > header.number);
  const end = below.findIndex((row) => COLLECTION_HEADER.test(textAt(row, 0)));
  const all = end < 0 ? below : below.slice(0, end);
  // The row of help has sentences, or nothing, where the others have their IRI.
  const isHelp = (row: Row, place: number): boolean => place === 0 && /^$|\s/.test(textAt(row, 0));
  const rows = all.filter((row, place) => !isHelp(row, place) && filledCells(row).length > 1);
  const grid = { ...sheet, rows: [header, ...rows] };
  const table = rows.length > 0 && tableOf(grid, preamble, { ...options, headerRow: header.number });
  if (!table) return [];
  table.columns = table.columns.map((column) => inOwnWords(column, rows));
  typeNotations(table);
  const rowType = COLLECTION_HEADER.test(textAt(header, 0)) ? `${SKOS}Collection` : undefined;
  return [{ ...table, layout: 'vocexcel', rowType }];
}

/** The tables of one workbook's `sheets`, the concepts first. None if it is not such a template. */
export function vocExcelTables(sheets: Grid[], options: FileOptions): Table[] {
  const content = sheets.filter(({ sheet }) => sheets.length === 1 || !NOT_CONTENT.test(sheet ?? ''));
  const about = content.find((sheet) => rowStarting(sheet, SCHEME_ROW));
  const start = about && rowStarting(about, SCHEME_ROW);
  const hasOwnWords = start && (/^vocabulary|\*/i.test(textAt(start, 0)) || !rowStarting(about, CONCEPT_HEADER));
  if (!about || !start || !hasOwnWords || !content.some((sheet) => rowStarting(sheet, CONCEPT_HEADER))) return [];
  const declared = prefixesIn(content);
  const prefixes = { ...USUAL_PREFIXES, ...declared };
  const scheme = iriIn(textAt(start, 1), prefixes);
  if (scheme === undefined) throw faultAt(about, start, 1, "the vocabulary's IRI is missing, or is not an IRI");
  const preamble: Preamble = { scheme, prefixes, declared, rows: new Set() };
  const under = (pattern: RegExp): Table[] =>
    content.flatMap((sheet) => {
      const header = sheet.rows.find((row) => pattern.test(textAt(row, 0)));
      return header ? tableUnder(sheet, header, preamble, options) : [];
    });
  const [first, ...rest] = [...under(CONCEPT_HEADER), ...under(COLLECTION_HEADER)];
  if (!first) throw faultAt(about, start, undefined, 'the template has no concepts yet');
  return [{ ...first, above: schemeRowsOf(about, start) }, ...rest];
}
