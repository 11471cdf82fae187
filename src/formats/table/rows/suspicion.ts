// Refuses a reading of a table that has most likely gone wrong, and names the option that settles it.

import { counted } from '../../../model/text/plurals.js';
import { isCode, NEARLY_ALL, profileOf, sampleOf, shareOf } from '../cells/profile.js';
import { isUnknown } from '../cells/reread.js';
import { type Column, isKey, isLabel, type Table } from '../columns/table.js';
import { faultAt, letterOf, textAt } from '../files/grid.js';
import type { LinkCells } from './link-cells.js';
import type { RowNode } from './tree.js';

/** Fewer than these say nothing about how a table was read. */
const LEAST_ROWS = 3;
const LEAST_MERGED_ROWS = 10;
const LEAST_DANGLING = 3;
const LEAST_MARKUP = 0.3;
const QUOTED_LENGTH = 60;

/** A tag, a bracket alone, a line of a program or of a file of settings. */
const MARKUP = /^<[/?!]?[a-z][^>]*>|^[[\]{}(),;]+$|^"[^"]+"\s*:|^[a-z_][\w.-]*(: \S|\s?=)|[{;]$|^@\w+ /;

function choice({ grid }: Table, { index }: Column, meaning: string): string {
  return `--column ${letterOf(grid, index)}=${meaning}`;
}

/** A header that says "Label" may stand over codes. Over a single column, it may be the first line of any file. */
export function checkLabels(table: Table): void {
  const isDoubted = ({ how }: Column): boolean =>
    how === 'guessed' || (how === 'recognised' && table.columns.length === 1);
  for (const column of table.columns.filter((each) => isLabel(each) && isDoubted(each) && !each.level)) {
    const texts = sampleOf(profileOf(table, column).texts);
    const looks: [string, (text: string) => boolean, number][] = [
      ['markup', (text) => MARKUP.test(text), LEAST_MARKUP],
      ['codes', (text) => column.how === 'guessed' && isCode(text) && /\d/.test(text), NEARLY_ALL],
    ];
    for (const [what, test, least] of texts.length < LEAST_ROWS ? [] : looks) {
      const row = shareOf(texts, test) >= least && table.rows.find((each) => test(textAt(each, column.index)));
      if (!row) continue;
      const example = JSON.stringify(textAt(row, column.index).slice(0, QUOTED_LENGTH));
      const advice = `if they are the labels, say so with ${choice(table, column, 'label')}`;
      throw faultAt(table.grid, row, column.index, `the cells look like ${what}, such as ${example}; ${advice}`);
    }
  }
}

/** Rows may repeat a concept to give more synonyms or parents. An unknown column that tells them apart says otherwise. */
export function checkMerging(table: Table, nodes: RowNode[]): void {
  const { rows, columns, grid } = table;
  const concepts = new Set(nodes.filter(({ hasRow }) => hasRow).map(({ uri }) => uri)).size;
  const naming = columns.filter((column) => isKey(column) || isLabel(column));
  const [name] = [...naming.filter(isKey), ...naming];
  const row = table.header ?? rows[0];
  if (!name || !row || rows.length < LEAST_MERGED_ROWS || concepts >= rows.length / 2) return;
  if (table.isExplicit || naming.some(({ how }) => how === 'chosen')) return;
  const isFiner = (column: Column): boolean => profileOf(table, column).values.size > concepts * 2;
  const finer = columns.find((column) => isUnknown(column) && isFiner(column));
  if (!finer && naming.every(({ how }) => how === 'recognised')) return;
  const own = choice(table, name, isKey(name) ? (name.role ?? 'id') : 'label');
  const other = finer ? choice(table, finer, profileOf(table, finer).kind === 'words' ? 'label' : 'id') : '--column';
  throw faultAt(
    grid,
    row,
    name.index,
    `${counted(rows.length, 'row')} would become only ${counted(concepts, 'concept')}; name the column that tells them apart with ${other}, or confirm this reading with ${own}`,
  );
}

export function checkParents(table: Table, { dangling }: LinkCells): void {
  const [first] = dangling.values();
  if (!first || dangling.size < LEAST_DANGLING || first.column.how === 'chosen') return;
  const { column, row, name } = first;
  const named = profileOf(table, column).values.size;
  if (dangling.size <= named / 2) return;
  throw faultAt(
    table.grid,
    row,
    column.index,
    `most parents have no row, such as ${JSON.stringify(name.slice(0, QUOTED_LENGTH))}; --create-parents creates them, ${choice(table, column, 'keep')} says that they are no parents, and ${choice(table, column, 'parent')} leaves them dangling`,
  );
}
