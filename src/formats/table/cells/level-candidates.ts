// Picks the columns that may be levels, and says why some were taken as such.

import { parseStatus } from '../../../model/status.js';
import { booleanIn, isNoParent } from '../columns/cell-words.js';
import { type Column, isLabel, nameOf, type Table } from '../columns/table.js';
import { hintIn } from './header-hints.js';
import type { Nesting } from './nesting.js';
import { type CellKind, profileOf, sampleOf, shareOf } from './profile.js';
import { isUnknown } from './reread.js';

const MAX_TRIED_COLUMNS = 40;
/** Texts of a greater mean length are notes. */
const MAX_LABEL_LENGTH = 150;

function isFlag(text: string): boolean {
  return booleanIn(text) !== undefined || parseStatus(text) !== undefined || isNoParent(text);
}

export function candidatesOf(table: Table, kinds: CellKind[]): Column[] {
  const isFree = (column: Column): boolean =>
    isUnknown(column) || (isLabel(column) && column.how !== 'chosen' && column.lang === undefined);
  const fits = (column: Column): boolean => {
    const { kind, meanLength, texts } = profileOf(table, column);
    if (kind === 'words' && shareOf(sampleOf(texts), isFlag) > 1 / 2) return false;
    return kinds.includes(kind) && meanLength <= MAX_LABEL_LENGTH;
  };
  return table.columns
    .filter((column) => isFree(column) && !['note', 'outside'].includes(hintIn(column.header) ?? '') && fits(column))
    .slice(0, MAX_TRIED_COLUMNS);
}

export function explain(table: Table, { columns, explanation }: Nesting): void {
  const names = columns.map((column) => nameOf(table, column)).join(', ');
  table.reasons.push(`The cells of ${names} ${explanation}, so they are levels. --flat turns this off.`);
}
