// Tells a header, and the rows of help under it, from the data by how they differ from the cells below them.

import { Tally } from '../../../model/iterables.js';
import { looseLabelOf } from '../columns/cell-words.js';
import { readHeader } from '../columns/headers.js';
import { iriIn } from '../columns/iris.js';
import type { Preamble } from '../columns/preamble.js';
import { textsIn } from '../columns/table.js';
import { filledCells, type Row, textAt } from '../files/grid.js';
import { isCode, kindOfTexts, shareOf } from './profile.js';

const JUDGED_ROWS = 200;
const JUDGED_COLUMNS = 100;
const MAX_TITLE_ROWS = 10;
const MAX_HELP_ROWS = 3;
/** A title fills less than this share of the table's width. */
const LEAST_WIDTH = 0.75;
/** In a column that groups rows, at least this share of the cells repeat. */
const LEAST_REPEATING = 0.75;
const INSTRUCTION = /^[[(]?(required|optional|mandatory|obligatoire|facultatif|pflicht\w*|enter |e\.g\.)/i;

function textsBelow(rows: Row[], index: number): string[] {
  return textsIn(rows.slice(0, JUDGED_ROWS), index);
}

function filledIndexes(row: Row): number[] {
  return [...row.cells.slice(0, JUDGED_COLUMNS).keys()].filter((index) => textAt(row, index) !== '');
}

function holdsNames(texts: string[], { prefixes }: Preamble): boolean {
  const kind = kindOfTexts(texts, prefixes);
  return texts.length > 1 && (kind === 'code' || kind === 'iri');
}

function isUnlikeRowsBelow(row: Row, below: Row[], preamble: Preamble): boolean {
  const columns = filledIndexes(row).map((index) => ({ own: textAt(row, index), texts: textsBelow(below, index) }));
  const isData = ({ own, texts }: (typeof columns)[number]): boolean =>
    !/\p{L}|^#$/u.test(own) || texts.includes(own) || iriIn(own, {}) !== undefined;
  if (columns.some(isData)) return false;
  const standsOut = ({ own, texts }: (typeof columns)[number]): boolean => {
    // Capitals such as "SIC" look like a code, but not like codes with digits.
    const isWord = !isCode(own) || (/^\p{L}{2,}$/u.test(own) && texts.every((text) => /\d/.test(text)));
    if (holdsNames(texts, preamble)) return isWord;
    const counts = new Tally<string>();
    const labels = texts.map(looseLabelOf);
    for (const label of labels) counts.add(label);
    return shareOf(labels, (label) => counts.of(label) > 1) >= LEAST_REPEATING;
  };
  const isFullerThanAll = below.length > 1 && below.every((each) => filledCells(each).length < columns.length - 1);
  return isFullerThanAll || columns.some(standsOut);
}

/** The first row of about the table's width, if it has words where the rows below have codes or repeat themselves. */
export function headerByCells(rows: Row[], preamble: Preamble): Row | undefined {
  const widths = rows.slice(0, JUDGED_ROWS).map((row) => filledCells(row).length);
  const least = Math.max(2, Math.max(...widths) * LEAST_WIDTH);
  const place = widths.slice(0, MAX_TITLE_ROWS).findIndex((width) => width >= least);
  const row = rows[place];
  return row && isUnlikeRowsBelow(row, rows.slice(place + 1, place + 1 + JUDGED_ROWS), preamble) ? row : undefined;
}

/** How many of the row's cells say what the header above them says, in other words. */
function echoesOf(header: Row, row: Row): number {
  return filledIndexes(row).filter((index) => {
    const [own, above] = [row, header].map((each) => readHeader(textAt(each, index)));
    return own && above && !own.isVague && own.property === above.property && own.role === above.role;
  }).length;
}

function isHelp(header: Row, row: Row, below: Row[], preamble: Preamble): boolean {
  const cells = filledCells(row);
  if (shareOf(cells, (text) => INSTRUCTION.test(text)) > 1 / 2 || echoesOf(header, row) > 1) return true;
  if (cells.length < 2 || cells.some((text) => !/\p{L}/u.test(text) || iriIn(text, preamble.prefixes))) return false;
  // The first column of names counts, because a later one may hold anything.
  const index = filledIndexes(header).find((each) => holdsNames(textsBelow(below, each), preamble));
  const own = index === undefined ? '' : textAt(row, index);
  const isFull =
    index !== undefined && textsBelow(below, index).length >= Math.min(below.length, JUDGED_ROWS) - MAX_HELP_ROWS;
  return isFull && !isCode(own) && (/\p{Ll}\s+\p{L}/u.test(own) || readHeader(own)?.role !== undefined);
}

/** The rows right under the header that explain it or repeat it in other words. */
export function helpRowsUnder(header: Row, rows: Row[], preamble: Preamble): Row[] {
  const start = rows.slice(0, MAX_HELP_ROWS + JUDGED_ROWS);
  const belowAll = start.slice(Math.min(MAX_HELP_ROWS, Math.max(1, start.length - 2)));
  const first = start.slice(0, MAX_HELP_ROWS);
  const end = first.findIndex(
    (row) =>
      !isHelp(
        header,
        row,
        belowAll.filter((each) => each !== row),
        preamble,
      ),
  );
  return end < 0 ? first : first.slice(0, end);
}
