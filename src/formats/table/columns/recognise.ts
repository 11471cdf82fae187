// Makes a table of a grid: tells its data from the rows around it, and finds what each column means.

import { invalid } from '../../../model/errors.js';
import type { FileOptions } from '../../../model/import/options.js';
import { helpRowsUnder } from '../cells/header-by-cells.js';
import { judgeCells } from '../cells/judge.js';
import { profileOf } from '../cells/profile.js';
import { reread } from '../cells/reread.js';
import { columnLetter, faultAt, filledCells, type Grid, type Row, textAt } from '../files/grid.js';
import { applyOpentheso } from '../layouts/opentheso.js';
import { applyParameters } from '../layouts/skos-play.js';
import { headerRowOf, isComment, startsWithIri } from './header-row.js';
import { type Meaning, PREF_LABEL, readChoice, readHeader } from './headers.js';
import { languageIn } from './languages.js';
import type { Preamble } from './preamble.js';
import { isStaircase, reconciled, withStaircase } from './reconcile.js';
import type { Column, Table } from './table.js';
import { asKept, isKey, isLabel, showsHierarchy } from './table.js';

const MAX_ROWS_ABOVE_ANNIF = 20;
const MAX_TITLE_CELLS = 2;
const QUOTED_LENGTH = 60;

/** The columns of Annif's files, which have no header. */
const ANNIF: Meaning[] = [{ role: 'uri' }, { property: PREF_LABEL }, { property: 'skos:notation' }];

/** The columns that have this header or, failing that, this letter. */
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
        `column "${name}": "${choice}" is not understood; try id, code, label@en, synonyms, parent, "level 1", path, skos:note, keep or ignore`,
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
        `"${textAt(row, extra).slice(0, QUOTED_LENGTH)}" stands beyond the last header; put a cell that holds ${JSON.stringify(grid.delimiter)} in quotation marks, or give the column a header`,
      );
  }
}

/** The last row, if it has no label and starts with "Total", or is a sentence set apart in the column of the ids. */
function footerOf(rows: Row[], columns: Column[]): Row[] {
  const [previous, last] = rows.slice(-2);
  const labels = columns.some(isLabel) ? columns.filter(isLabel) : columns.slice(1).filter((column) => !isKey(column));
  if (!previous || !last || labels.length === 0 || labels.some(({ index }) => /\p{L}/u.test(textAt(last, index))))
    return [];
  const [first = '', ...rest] = filledCells(last);
  const isNote = rest.length === 0 && first.includes(' ') && last.number > previous.number + 1;
  return isNote || /^(grand )?(total|sum|summe|gesamt|totaal)\b/i.test(first) ? [last] : [];
}

/** Where the data starts if the rows are those of an Annif file: at the first IRI, with only titles above it. */
function annifStartOf(body: Row[]): number | undefined {
  const start = body.slice(0, MAX_ROWS_ABOVE_ANNIF).findIndex(startsWithIri);
  const isAnnif = start >= 0 && body.slice(0, start).every((row) => filledCells(row).length <= MAX_TITLE_CELLS);
  return isAnnif ? start : undefined;
}

function withoutRepeatedHeader(rows: Row[], header: Row | undefined): Row[] {
  const repeated = header?.cells.join('\n');
  return rows.filter(({ cells }) => cells[0] !== header?.cells[0] || cells.join('\n') !== repeated);
}

/** The header of each column that is not wholly empty, by its index and from left to right. */
function headersOf(header: Row | undefined, rows: Row[]): Map<number, string> {
  const used = new Set<number>();
  for (const { cells } of header ? [header, ...rows] : rows)
    for (const [index, cell] of cells.entries()) if (!used.has(index) && cell.trim() !== '') used.add(index);
  return new Map([...used].sort((a, b) => a - b).map((index) => [index, header ? textAt(header, index) : '']));
}

/** Without a header, one column or a staircase of them is taken for a list of labels. */
function guessList(rows: Row[], indexes: number[]): Meaning[] {
  return indexes.length === 1 || isStaircase(rows, indexes) ? [{ property: PREF_LABEL }] : [];
}

function asChosen(column: Pick<Column, 'index' | 'header'>, choice: Meaning): Column {
  return choice.role === 'keep' ? asKept(column, 'chosen') : { ...column, ...choice, how: 'chosen' };
}

/** Each column by itself. `guesses` stand in for the headers of a table that has none. */
function columnsOf(
  headers: Map<number, string>,
  choices: Map<number, Meaning>,
  guesses: Meaning[] | undefined,
  preamble: Preamble,
): Column[] {
  return [...headers].map(([index, header], position): Column => {
    const column = { index, header };
    const choice = choices.get(index);
    if (choice) return asChosen(column, choice);
    const meaning = guesses ? guesses[position] : readHeader(header, preamble.prefixes);
    if (meaning) return { ...column, ...meaning, how: guesses || meaning.isVague ? 'guessed' : 'recognised' };
    // SKOS Play takes the first column for the subject, whatever its header.
    return position === 0 && preamble.scheme ? { ...column, role: 'uri', how: 'guessed' } : asKept(column);
  });
}

/** A second row of nothing but languages says which of them each column under a wide header has. */
function withLanguageRow(header: Row, [next]: Row[]): Row | undefined {
  const languages = next ? filledCells(next) : [];
  if (!next || new Set(languages).size < 2 || !languages.every(languageIn)) return undefined;
  let above = '';
  let spans = false;
  const cells = Array.from({ length: Math.max(header.cells.length, next.cells.length) }, (_, index) => {
    const own = textAt(header, index);
    const lang = textAt(next, index);
    spans ||= lang !== '' && (own === '' || own === above);
    above = own || above;
    return lang === '' ? own : `${above} (${lang})`;
  });
  return spans ? { number: header.number, cells } : undefined;
}

/** The rows of a grid, by what they are. */
type Parts = Pick<Table, 'header' | 'above' | 'skipped' | 'rows'> & { isAnnif: boolean };

function partsOf(grid: Grid, preamble: Preamble, options: FileOptions): Parts {
  const found = headerRowOf(grid, preamble, options);
  const own = grid.rows.filter((row) => !preamble.rows.has(row));
  const comments = own.filter((row) => row !== found && isComment(row));
  const body = comments.length === 0 ? own : own.filter((row) => row === found || !isComment(row));
  if (!found) {
    const start = annifStartOf(body);
    const rows = body.slice(start);
    return {
      header: undefined,
      above: body.slice(0, start ?? 0),
      skipped: comments,
      rows,
      isAnnif: start !== undefined,
    };
  }
  const below = withoutRepeatedHeader(body.slice(body.indexOf(found) + 1), found);
  const joined = withLanguageRow(found, below);
  const rows = joined ? below.slice(1) : below;
  const help = grid.isOwnExport ? [] : helpRowsUnder(found, rows, preamble);
  return {
    header: joined ?? found,
    above: body.slice(0, body.indexOf(found)),
    skipped: [...comments, ...help],
    rows: rows.slice(help.length),
    isAnnif: false,
  };
}

function isExplicit(grid: Grid, preamble: Preamble, columns: Column[]): boolean {
  const namesTypes = columns.some(({ header, how }) => /^rdf:type$/i.test(header) && how === 'recognised');
  return grid.isOwnExport || preamble.scheme !== undefined || (namesTypes && columns[0]?.role === 'uri');
}

/** Without a header, the cells must show what the rows are: by a key, a hierarchy, or an indented first column. */
function speaksForItself(table: Table): boolean {
  const [first] = table.columns;
  const hasWords = table.columns.some((column) => profileOf(table, column).kind === 'words');
  if (!first || !hasWords) return false;
  if (showsHierarchy(table) || table.columns.some(isKey)) return true;
  const isIndented = table.rows.some(({ cells }) => /^\s+\S/.test(cells[first.index] ?? ''));
  if (isIndented) reread(table, first, { property: PREF_LABEL });
  return isIndented;
}

/** Undefined if the grid has no layout that we know. */
export function tableOf(grid: Grid, preamble: Preamble, options: FileOptions): Table | undefined {
  const { isAnnif, ...parts } = partsOf(grid, preamble, options);
  const { header, rows } = parts;
  const headers = headersOf(header, rows);
  const choices = choicesFor(headers, preamble, options);
  let guesses: Meaning[] | undefined;
  if (!header) guesses = isAnnif ? ANNIF : guessList(rows, [...headers.keys()]);

  const read = columnsOf(headers, choices, guesses, preamble);
  const columns = withStaircase(reconciled(read, rows, preamble.prefixes), rows);
  if (header && grid.delimiter !== undefined && !columns.some(({ level, header: text }) => level && text === ''))
    checkWidths(grid, header, rows);
  const footer = footerOf(rows, columns);
  const table: Table = {
    ...parts,
    grid,
    preamble,
    skipped: [...parts.skipped, ...footer],
    rows: rows.slice(0, rows.length - footer.length),
    columns,
    isExplicit: isAnnif || isExplicit(grid, preamble, columns),
    reasons: [],
  };
  applyParameters(table);
  applyOpentheso(table);
  judgeCells(table, options);
  const isHeaded = read.some(({ how }) => how !== 'kept');
  if (header && !isHeaded)
    table.reasons.unshift(
      `Row ${header.number} is unlike the rows below it, so it is the header. --header-row 0 reads it as data.`,
    );
  return isHeaded || speaksForItself(table) ? table : undefined;
}
