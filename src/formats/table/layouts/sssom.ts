// Reads a set of mappings in the SSSOM table format.

import { required } from '../../../model/errors.js';
import { Coverage } from '../../../model/import/table-coverage.js';
import { type Prefixes, propertyIri, RDF, RDFS } from '../../../model/rdf/namespaces.js';
import { MAPPINGS } from '../../../model/rdf/relations.js';
import { namespaceOf } from '../../../model/rdf/uri.js';
import { CONCEPT } from '../../../model/resource.js';
import { canonicalLanguage } from '../../../model/text/language.js';
import { placeOf } from '../../faults.js';
import type { Sink } from '../../rdf/intake.js';
import { iriIn, termIn, USUAL_PREFIXES } from '../columns/iris.js';
import { reportColumn } from '../columns/report.js';
import { cellOf, faultAt, filledCells, type Grid, type Row, rowWith, sheetName, textAt } from '../files/grid.js';

function headerOf(grid: Grid): Row | undefined {
  return rowWith(grid, /^subject[ _-]?id$/i, /^predicate[ _-]?id$/i, /^object[ _-]?id$/i);
}

export function isSssom(grid: Grid): boolean {
  return headerOf(grid) !== undefined;
}

/** The `curie_map` of the comments at the top. They are meant to be YAML, but published ones are not always. */
function prefixesIn(comments: Row[]): Prefixes {
  const lines = comments.map((row) => filledCells(row).join(' ').replace(/^#/, ''));
  const start = lines.findIndex((line) => /^\s*curie_map\s*:/i.test(line));
  const indentOf = (line = ''): number => line.length - line.trimStart().length;
  const end = lines.findIndex((line, index) => index > start && indentOf(line) <= indentOf(lines[start]));
  const entries =
    start < 0
      ? ''
      : lines
          .slice(start, end < 0 ? undefined : end)
          .join('\n')
          .replace(/curie_map\s*:/i, '');
  const pairs = entries.matchAll(/["']?([\w.-]{1,100})["']?\s*:\s+["']?([a-z][\w+.-]*:[^\s"',}]+)/gi);
  return Object.fromEntries([...pairs].map(([, name = '', namespace = '']) => [name, namespace]));
}

/** A mapping set gives links. With `describes` its subjects become concepts, so that it can be browsed by itself. */
export function readSssom(grid: Grid, sink: Sink, lang: string | undefined, describes: boolean): void {
  const header = required(headerOf(grid), 'header');
  const at = grid.rows.indexOf(header);
  const declared = prefixesIn(grid.rows.slice(0, at));
  const rows = grid.rows.slice(at + 1);
  const prefixes = { ...USUAL_PREFIXES, ...declared };
  const names = header.cells.map((_, index) => textAt(header, index).toLowerCase().replace(/[ _-]/g, ''));
  const cell = (row: Row, name: string): string => textAt(row, names.indexOf(name));
  const read = (row: Row, name: string, parse: typeof iriIn): string => {
    const found = parse(cell(row, name), prefixes);
    if (found !== undefined) return found;
    const problem =
      cell(row, name) === ''
        ? 'the cell is empty'
        : `"${cell(row, name)}" is no IRI, and the curie_map at the top of the file lacks its prefix`;
    throw faultAt(grid, row, names.indexOf(name), problem);
  };
  const namespaceIn = (row: Row, name: string, iri: string): string =>
    Object.entries(declared).find(([prefix]) => cell(row, name).startsWith(`${prefix}:`))?.[1] ??
    (namespaceOf(iri) || iri);
  const coverage = new Coverage();
  const subjects = new Set<string>();
  const objects = new Set<string>();
  const language = lang === undefined ? {} : { lang: canonicalLanguage(lang) };
  for (const property of MAPPINGS) coverage.addLinks(property);
  for (const row of rows) {
    if (/^not$/i.test(cell(row, 'predicatemodifier')) || filledCells(row).includes('sssom:NoTermFound')) {
      sink.warn('skipped-row', 'Rows that deny a mapping were not read', placeOf(cellOf(grid, row)));
      continue;
    }
    const subject = read(row, 'subjectid', iriIn);
    const property = read(row, 'predicateid', termIn);
    const object = read(row, 'objectid', iriIn);
    sink.statement(subject, propertyIri(property), { uri: object });
    const label = cell(row, 'subjectlabel');
    if (describes) sink.statement(subject, `${RDF}type`, { uri: CONCEPT });
    if (describes && label !== '') sink.statement(subject, `${RDFS}label`, { value: label, ...language });
    sink.covers(subject, coverage);
    coverage.addLinks(property);
    subjects.add(namespaceIn(row, 'subjectid', subject));
    objects.add(namespaceIn(row, 'objectid', object));
  }
  coverage.between = { subjects: [...subjects], objects: [...objects] };
  for (const [name, namespace] of Object.entries(declared)) sink.prefix(name, namespace);
  const meanings = new Map(
    Object.entries({ subjectid: 'uri', predicateid: 'property', objectid: 'value', predicatemodifier: 'negation' }),
  );
  if (describes) meanings.set('subjectlabel', 'rdfs:label');
  const columns = names.flatMap((name, index) => {
    const readAs = meanings.get(name);
    const text = textAt(header, index);
    if (text === '') return [];
    if (!readAs) sink.warn('ignored-column', 'Columns were not read', text);
    return reportColumn(rows, { index, header: text, how: readAs ? 'recognised' : 'ignored' }, readAs ?? 'ignore');
  });
  sink.sheet({ name: sheetName(grid), layout: 'sssom', headerRow: header.number, rows: rows.length, columns });
}
