import { invalid } from '../../../model/errors.js';
import type { FileOptions } from '../../../model/import/options.js';
import type { ColumnReport } from '../../../model/import/report.js';
import { unique } from '../../../model/iterables.js';
import type { Prefixes } from '../../../model/rdf/namespaces.js';
import { BROADER } from '../../../model/rdf/relations.js';
import { parseStatus } from '../../../model/status.js';
import { columnLetter, faultAt, filledCells, type Grid, type Row, textAt } from '../files/grid.js';
import { headerRowOf, startsWithIri } from './header-row.js';
import { headerFor, type Meaning, PREF_LABEL, readChoice, readHeader } from './headers.js';
import { iriIn, ownProperty } from './iris.js';
import { languageIn } from './languages.js';
import type { Preamble } from './preamble.js';
import { booleanIn, typeIn } from './property-kinds.js';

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

function asKept({ index, header }: Pick<Column, 'index' | 'header'>, how: Column['how'] = 'kept'): Column {
  return { index, header, how, role: 'keep', property: ownProperty(header || `column ${columnLetter(index)}`) };
}

/** What every cell must be for a vague header to mean what it seems to. */
function testFor({ role, property }: Column, prefixes: Prefixes): (text: string) => boolean {
  if (role === 'depth') return (text) => /^\d{1,3}$/.test(text);
  if (role === 'language') return (text) => languageIn(text) !== undefined;
  if (property === 'rdf:type') return (text) => typeIn(text, prefixes) !== undefined;
  if (property === 'openskos:status') return (text) => parseStatus(text) !== undefined;
  if (property === 'owl:deprecated') return (text) => booleanIn(text) !== undefined;
  return (text) => iriIn(text.split(/[\s,;|]+/)[0] ?? '', prefixes) !== undefined;
}

/** Which of two columns that claim one job has the better right to it. */
function claimOf({ how, header, isVague }: Column): number {
  return how === 'chosen' ? 3 : /pref|vorzug|voorkeur/i.test(header) ? 2 : isVague ? 0 : 1;
}

/** Settles what the headers alone leave open. A column that loses its meaning is kept as an unknown one. */
function reconciled(columns: Column[], rows: Row[], prefixes: Prefixes): Column[] {
  const levels = unique(columns.flatMap((column) => (isLabel(column) ? (column.level ?? []) : [])));
  const hasLabel = columns.some((column) => isLabel(column) && column.level === undefined);
  const hasParents = columns.some(({ property }) => property === BROADER);
  const jobOf = (column: Column): string | undefined =>
    column.role || isLabel(column) ? `${isLabel(column) ? column.lang : column.role} ${column.level}` : undefined;
  const holds = (column: Column): boolean => {
    if (column.how === 'chosen' || column.role === 'keep' || column.role === 'code')
      return column.level === undefined || levels.includes(column.level);
    if (column.level !== undefined) {
      const isStray = hasLabel && (hasParents || (column.isVague === true && levels.length < 2));
      if (isStray || !levels.includes(column.level)) return false;
    }
    const rivals = jobOf(column) === undefined ? [] : columns.filter((other) => jobOf(other) === jobOf(column));
    if (rivals.some((other) => (claimOf(other) - claimOf(column) || column.index - other.index) > 0)) return false;
    if (column.role === 'depth' && (hasParents || levels.length > 0)) return false;
    if (!column.isVague || isLabel(column) || column.level !== undefined) return true;
    return textsIn(rows, column.index).every(testFor(column, prefixes));
  };
  return columns.map((column) => (holds(column) ? column : asKept(column)));
}

/** Whether each row has one of these columns at most, as when labels are indented by moving them to the right. */
function isStaircase(rows: Row[], indexes: number[]): boolean {
  return indexes.length > 1 && rows.every((row) => indexes.filter((index) => textAt(row, index) !== '').length <= 1);
}

function withStaircase(columns: Column[], rows: Row[]): Column[] {
  const start = columns.findIndex((column) => isLabel(column) && column.level === undefined);
  const end = columns.findIndex(({ header, how }, at) => at > start && (header !== '' || how === 'chosen'));
  const steps = start < 0 ? [] : columns.slice(start, end < 0 ? undefined : end);
  const indexes = steps.map(({ index }) => index);
  if (!isStaircase(rows, indexes)) return columns;
  return columns.map((column): Column => {
    const level = steps.indexOf(column) + 1;
    if (level === 0) return column;
    return { ...column, role: undefined, property: PREF_LABEL, lang: steps[0]?.lang, level, how: 'guessed' };
  });
}

const ANNIF: Meaning[] = [{ role: 'uri' }, { property: PREF_LABEL }, { property: 'skos:notation' }];

/** By header, else by letter. */
export function indexesNamed(name: string, headers: Map<number, string>): number[] {
  const named = [...headers.keys()].filter((index) => headers.get(index)?.toLowerCase() === name.trim().toLowerCase());
  return named.length > 0 ? named : [...headers.keys()].filter((index) => columnLetter(index) === name.trim());
}

function choicesFor(headers: Map<number, string>, preamble: Preamble, options: FileOptions): Map<number, Meaning> {
  const choices = new Map<number, Meaning>();
  for (const [name, choice] of Object.entries(options.columns ?? {})) {
    const meaning = readChoice(choice, preamble.prefixes);
    if (!meaning)
      throw invalid(
        `column "${name}": "${choice}" is not understood; try id, code, label@en, synonyms, parent, "level 1", skos:note, keep or ignore`,
      );
    for (const index of indexesNamed(name, headers)) choices.set(index, meaning);
  }
  return choices;
}

function checkWidths(grid: Grid, header: Row, rows: Row[]): void {
  for (const row of rows) {
    const extra = row.cells.findIndex((_, index) => index >= header.cells.length && textAt(row, index) !== '');
    if (extra >= 0)
      throw faultAt(
        grid,
        row,
        extra,
        `"${textAt(row, extra).slice(0, 60)}" stands beyond the last header; put a cell that holds ${JSON.stringify(grid.delimiter)} in quotation marks, or give the column a header`,
      );
  }
}

/** The last row, if it has no label and starts with "Total", or is a sentence set apart in the column of the ids. */
function footerOf(rows: Row[], columns: Column[]): Row[] {
  const [previous, last] = rows.slice(-2);
  const labels = columns.filter(isLabel);
  if (!previous || !last || labels.length === 0 || labels.some(({ index }) => /\p{L}/u.test(textAt(last, index))))
    return [];
  const [first = '', ...rest] = filledCells(last);
  const isNote = rest.length === 0 && first.includes(' ') && last.number > previous.number + 1;
  return isNote || /^(grand )?(total|sum|summe|gesamt|totaal)\b/i.test(first) ? [last] : [];
}

/** Finds the header, and what each column means. Undefined if the grid has no layout that we know. */
export function tableOf(grid: Grid, preamble: Preamble, options: FileOptions): Table | undefined {
  const header = headerRowOf(grid, preamble, options);
  const body = grid.rows.filter((row) => !preamble.rows.has(row));
  const firstIri = header ? -1 : body.slice(0, 20).findIndex(startsWithIri);
  const isAnnif = firstIri >= 0 && body.slice(0, firstIri).every((row) => filledCells(row).length <= 2);
  const start = header ? body.indexOf(header) + 1 : isAnnif ? firstIri : 0;
  const repeated = header?.cells.join('\n');
  const rows = body.slice(start).filter(({ cells }) => cells[0] !== header?.cells[0] || cells.join('\n') !== repeated);

  const used = new Set<number>();
  for (const { cells } of header ? [header, ...rows] : rows)
    for (const [index, cell] of cells.entries()) if (!used.has(index) && cell.trim() !== '') used.add(index);
  const indexes = [...used].sort((a, b) => a - b);
  const headers = new Map(indexes.map((index) => [index, header ? textAt(header, index) : '']));
  const choices = choicesFor(headers, preamble, options);
  const isList = indexes.length === 1 || isStaircase(rows, indexes);
  if (!header && !isAnnif && !isList && choices.size === 0) return undefined;

  const guesses = header ? [] : isAnnif ? ANNIF : isList ? [{ property: PREF_LABEL }] : [];
  const read = [...headers].map(([index, text], place): Column => {
    const [chosen, known] = [choices.get(index), header ? readHeader(text, preamble.prefixes) : guesses[place]];
    const column = { index, header: text };
    if (chosen) return chosen.role === 'keep' ? asKept(column, 'chosen') : { ...column, ...chosen, how: 'chosen' };
    // SKOS Play takes the first column for the subject, whatever its header.
    if (place === 0 && preamble.scheme && !known) return { ...column, role: 'uri', how: 'guessed' };
    return known ? { ...column, ...known, how: header && !known.isVague ? 'recognised' : 'guessed' } : asKept(column);
  });
  const columns = withStaircase(reconciled(read, rows, preamble.prefixes), rows);
  if (header && grid.delimiter !== undefined && !columns.some(({ level, header: text }) => level && text === ''))
    checkWidths(grid, header, rows);
  const [above, footer] = [body.slice(0, header ? start - 1 : start), footerOf(rows, columns)];
  return { grid, preamble, header, above, footer, rows: rows.slice(0, rows.length - footer.length), columns };
}

export function reportColumn(rows: Row[], { index, header, how }: Column, readAs: string): ColumnReport {
  const texts = textsIn(rows, index);
  return {
    column: columnLetter(index),
    header: header.slice(0, 200).toWellFormed(),
    readAs,
    how,
    filled: texts.length,
    example: texts[0]?.slice(0, 100).toWellFormed() ?? null,
  };
}

export function reportColumns({ rows, columns }: Table): ColumnReport[] {
  return columns.map((column) => reportColumn(rows, column, headerFor(column)));
}
