// Finds the column that a column of parents points into, and a column of parents or depths that no header announces.

import { BROADER } from '../../../model/rdf/relations.js';
import { components } from '../../../model/tree/cycles.js';
import { isNoParent } from '../columns/cell-words.js';
import { PREF_LABEL } from '../columns/headers.js';
import { type Column, isKey, isLabel, isParental, nameOf, showsHierarchy, type Table } from '../columns/table.js';
import { hintIn } from './header-hints.js';
import { asKey } from './keys.js';
import { NEARLY_ALL, profileOf, sampleOf, shareOf } from './profile.js';
import { isUnknown, reread } from './reread.js';

/** A column that rows are named by has few repeats, though a row may be repeated for a second parent. */
const LEAST_VARIETY = 0.6;
/** Without a hint, fewer links than this share of the rows are more likely cross-references. */
const LEAST_LINKED = 0.4;
/** Ranks and grades are numbers of one digit, and so point into any column of row numbers. */
const SMALL_NUMBER = /^\d$/;
const LEAST_OUTLINE_ROWS = 8;
const LEAST_OUTLINE_DEPTHS = 3;
/** Each pair of columns is tried. */
const MAX_TRIED_COLUMNS = 60;

function targetsFor(table: Table, pointer: Column): Column[] {
  const mayBeTarget = (column: Column): boolean =>
    column !== pointer &&
    column.level === undefined &&
    (isKey(column) || isLabel(column) || (column.role === 'keep' && profileOf(table, column).variety >= LEAST_VARIETY));
  return table.columns
    .slice(0, MAX_TRIED_COLUMNS)
    .filter(mayBeTarget)
    .sort((a, b) => Number(isKey(b)) - Number(isKey(a)));
}

/** The share of the pointer's cells that name a row by the target. A copy of the pointer names nothing new. */
function hitRate(table: Table, pointer: Column, target: Column): number {
  const { values, cells: own } = profileOf(table, target);
  const { cells } = profileOf(table, pointer);
  const places = sampleOf([...cells.keys()].filter((place) => cells[place] && !isNoParent(cells[place])));
  const others = places.filter((place) => cells[place] !== own[place]);
  if (others.length < places.length / 2) return 0;
  const isNamed = (text = ''): boolean => values.has(text) || values.has(text.split(/\s*[|;,\n]/, 1)[0] ?? '');
  return shareOf(others, (place) => isNamed(cells[place]));
}

function pointInto(table: Table, pointer: Column, target: Column): void {
  pointer.pointsInto = target.index;
  if (!isUnknown(target)) return;
  const hasNoLabels = profileOf(table, target).kind !== 'words' || table.columns.some(isLabel);
  if (hasNoLabels && !table.columns.some(isKey)) asKey(table, target);
  table.reasons.push(`The cells of ${nameOf(table, pointer)} name rows by ${nameOf(table, target)}.`);
}

/** Whatever its header says, the column that parents point into tells the rows apart. */
export function findParentTargets(table: Table): void {
  for (const pointer of table.columns.filter((column) => isParental(column) && column.pointsInto === undefined)) {
    let best = { rate: 1 / 2, target: pointer };
    for (const target of targetsFor(table, pointer)) {
      const rate = hitRate(table, pointer, target);
      if (rate > best.rate) best = { rate, target };
      if (rate === 1) break;
    }
    if (best.target !== pointer) pointInto(table, pointer, best.target);
  }
}

/** In a list of pairs such as "Parent" and "Child", each row is about its child, and the tops have no row. */
export function findPairs(table: Table): void {
  const parent = table.columns.find(({ property, pointsInto }) => property === BROADER && pointsInto === undefined);
  const child = table.columns.find(({ property, how }) => property === 'skos:narrower' && how !== 'chosen');
  if (!parent || !child || table.columns.some(isKey) || profileOf(table, child).fullness < 1) return;
  const areWords = profileOf(table, child).kind === 'words';
  if (table.columns.some(isLabel) && (areWords || hitRate(table, parent, child) <= 1 / 2)) return;
  if (areWords) reread(table, child, { property: PREF_LABEL });
  else asKey(table, child);
  parent.pointsInto = child.index;
  parent.createsMissing = areWords;
  table.reasons.push(`Each row is about what ${nameOf(table, child)} names.`);
}

/** How many rows the pointer gives a parent, if they form a tree that chance or cross-references would not. */
function treeSize(table: Table, pointer: Column, target: Column): number {
  if (hitRate(table, pointer, target) < NEARLY_ALL) return 0;
  const keys = profileOf(table, target).cells;
  const { cells, texts } = profileOf(table, pointer);
  const links = keys
    .map((key, place): [string, string] => [key, cells[place] ?? ''])
    .filter(([key, parent]) => parent !== '' && parent !== key && !isNoParent(parent));
  const parents = new Map(links);
  const above = (key: string): string[] => [parents.get(key) ?? []].flat();
  if (components(keys, above).some(({ length }) => length > 1)) return 0;
  if (hintIn(pointer.header) === 'parent') return links.length;
  const withChildren = new Set(parents.values());
  const branches = withChildren.size < parents.size || [...withChildren].some((key) => parents.has(key));
  if (!branches || links.length < Math.max(2, keys.length * LEAST_LINKED)) return 0;
  if (!texts.every((text) => SMALL_NUMBER.test(text))) return links.length;
  const tops = keys.filter((_, place) => !cells[place] || isNoParent(cells[place]));
  return shareOf(tops, (key) => withChildren.has(key)) >= 1 / 2 ? links.length : 0;
}

export function findParentColumn(table: Table): void {
  if (showsHierarchy(table)) return;
  const mayPoint = (column: Column): boolean =>
    (isUnknown(column) || (column.isVague === true && column.level !== undefined)) &&
    hintIn(column.header) !== 'outside';
  const [best] = table.columns
    .slice(0, MAX_TRIED_COLUMNS)
    .filter(mayPoint)
    .flatMap((pointer) =>
      targetsFor(table, pointer).map((target) => ({ pointer, target, size: treeSize(table, pointer, target) })),
    )
    .filter(({ size }) => size > 0)
    // A column of the nearest parents has more distinct values than one of the tops.
    .sort(
      (a, b) => b.size - a.size || profileOf(table, b.pointer).values.size - profileOf(table, a.pointer).values.size,
    );
  if (!best) return;
  table.reasons.push(
    `The cells of ${nameOf(table, best.pointer)} name other rows and form a tree, so they are parents.`,
  );
  pointInto(table, reread(table, best.pointer, { property: BROADER }), best.target);
}

/** Numbers that start at their lowest, never rise by more than one, and fall again. */
function areDepths(cells: string[]): boolean {
  if (cells.length < LEAST_OUTLINE_ROWS || !cells.every((text) => /^\d\d?$/.test(text))) return false;
  const depths = cells.map(Number);
  const [top = 0] = depths;
  const steps = depths.map((depth, place) => depth - (depths[place - 1] ?? top));
  // Numbers within each group rise and fall too, but never stand still.
  const isOutline = steps.every((step) => step <= 1) && steps.some((step) => step < 0) && steps.includes(0, 1);
  return isOutline && top <= 1 && depths.every((depth) => depth >= top) && new Set(depths).size >= LEAST_OUTLINE_DEPTHS;
}

export function findDepthColumn(table: Table): void {
  if (showsHierarchy(table)) return;
  const column = table.columns.find((each) => isUnknown(each) && areDepths(profileOf(table, each).cells));
  if (!column) return;
  reread(table, column, { role: 'depth' });
  table.reasons.push(`The numbers in ${nameOf(table, column)} rise and fall as the depths of an outline do.`);
}
