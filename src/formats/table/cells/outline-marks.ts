// Reads the bullets, dashes, dots or drawn branches before labels as their indentation.

import type { KnownScheme } from '../../read-options.js';
import { isLabel, nameOf, showsHierarchy, type Table } from '../columns/table.js';
import { profileOf, sampleOf, shareOf } from './profile.js';

const MARKS = /^[\s.*•·◦▪–—│├└┬─╰-]*/;
const LEAST_MARKED = 0.3;
/** A mark that touches its word may belong to it, as in "-ism" or ".NET", unless it goes this many levels deep. */
const LEAST_DEPTHS_WITHOUT_SPACE = 3;

function formOutline(marks: string[]): boolean {
  const widths = marks.map(({ length }) => length);
  const [top = 0] = widths;
  const written = marks.filter((mark) => mark.trim() !== '');
  if (written.length < Math.max(2, marks.length * LEAST_MARKED) || widths.some((width) => width < top)) return false;
  return shareOf(written, (mark) => /[\s─]$/.test(mark)) === 1 || new Set(widths).size >= LEAST_DEPTHS_WITHOUT_SPACE;
}

export function readOutlineMarks(table: Table, known: KnownScheme | undefined): void {
  const labels = table.columns.filter((column) => isLabel(column) && column.level === undefined);
  const [column] = labels;
  if (!column || column.how === 'chosen' || showsHierarchy(table)) return;
  const marksIn = (index: number): string[] => table.rows.map(({ cells }) => MARKS.exec(cells[index] ?? '')?.[0] ?? '');
  const marks = marksIn(column.index);
  if (!formOutline(marks)) return;
  const { kind, texts } = profileOf(table, column);
  const isKnownWithMark = (text: string): boolean => MARKS.exec(text)?.[0] !== '' && !!known?.withLabel(text);
  if (kind !== 'words' || sampleOf(texts).some(isKnownWithMark)) return;
  for (const { index } of labels.filter((each) => formOutline(marksIn(each.index))))
    for (const { cells } of table.rows)
      cells[index] = (cells[index] ?? '').replace(MARKS, (mark) => mark.replace(/[^\t]/g, ' '));
  if (new Set(marks.map(({ length }) => length)).size > 1) column.role = 'indented';
  table.reasons.push(
    `The marks before the labels in ${nameOf(table, column)} are those of an outline. --flat keeps them as text.`,
  );
}
