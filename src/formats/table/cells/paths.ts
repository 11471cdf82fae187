// Turns a column of paths, such as "Toys > Kites", into a column per level.

import { BROADER } from '../../../model/rdf/relations.js';
import { PREF_LABEL } from '../columns/headers.js';
import { type Column, isLabel, nameOf, showsHierarchy, type Table } from '../columns/table.js';
import { faultAt } from '../files/grid.js';
import { hintIn, languageHintIn } from './header-hints.js';
import { NEARLY_ALL, profileOf, sampleOf, shareOf } from './profile.js';
import { derive, isUnknown, reread } from './reread.js';

/** Labels seldom hold these. */
const CLEAR_SEPARATORS = [' -> ', ' >> ', ' > ', '»', '›', '→', '::', '\\'];
const DOUBTFUL_SEPARATORS = ['>', '|', '/', '--', ' : ', ':', ' - '];
const MAX_STEPS = 100;
/** Of all cells, at least this share must be paths, and of their first steps at most this share may be distinct. */
const LEAST_PATHS = 0.3;
const MOST_STARTS = 0.25;

function stepsOf(text: string, separator: string): string[] {
  return text
    .split(separator)
    .map((step) => step.trim())
    .filter((step) => step !== '');
}

/** Paths show by their parents having cells of their own, or else by starting alike. */
function arePaths(texts: string[], separator: string): boolean {
  if (shareOf(sampleOf(texts), (text) => text.includes(separator)) < LEAST_PATHS) return false;
  const all = texts.map((text) => stepsOf(text, separator));
  const paths = all.filter((steps) => steps.length > 1);
  const present = new Set(all.map((steps) => steps.join('\n')));
  const closure = shareOf(paths, (steps) => present.has(steps.slice(0, -1).join('\n')));
  const starts = new Set(paths.map(([first]) => first)).size;
  if (CLEAR_SEPARATORS.includes(separator)) return closure > 0 || starts < paths.length;
  if (paths.length < 2) return false;
  const distinct = present.size;
  return closure >= NEARLY_ALL || (paths.length >= all.length * NEARLY_ALL && starts <= distinct * MOST_STARTS);
}

function separatorOf(texts: string[]): string | undefined {
  return [...CLEAR_SEPARATORS, ...DOUBTFUL_SEPARATORS].find((separator) => arePaths(texts, separator));
}

export function hasPaths(texts: string[]): boolean {
  return separatorOf(texts) !== undefined;
}

function split(table: Table, column: Column, separator: string, lang: string | undefined): void {
  const paths = profileOf(table, column).cells.map((text) => stepsOf(text, separator));
  const tooDeep = table.rows.find((_, place) => (paths[place]?.length ?? 0) > MAX_STEPS);
  if (tooDeep) throw faultAt(table.grid, tooDeep, column.index, `a path may have ${MAX_STEPS} steps at most`);
  const depth = paths.reduce((most, steps) => Math.max(most, steps.length), 0);
  for (let level = 1; level <= depth; level++) {
    const labels = paths.map((steps) => steps[level - 1] ?? '');
    derive(table, column, { property: PREF_LABEL, lang, level }, labels);
  }
  reread(table, column, { role: 'path', separator, lang });
  table.layout = 'paths';
  if (column.how !== 'chosen')
    table.reasons.push(
      `The cells of ${nameOf(table, column)} are paths, with "${separator.trim()}" between the steps.`,
    );
}

function mayHoldPaths(table: Table, column: Column): boolean {
  if ((column.how === 'chosen' && !column.isDerived) || column.role === 'indented') return false;
  const isFree = isLabel(column) || (isUnknown(column) && hintIn(column.header) !== 'note');
  return isFree && profileOf(table, column).kind === 'words';
}

/** Beside a column of labels, a list of synonyms or keywords could pass for paths that only start alike. */
function separatorIn(table: Table, column: Column): string | undefined {
  const { texts, cells } = profileOf(table, column);
  const separator = separatorOf(texts);
  const label = table.columns.find((each) => isLabel(each) && !each.isVague);
  if (!separator || !label || isLabel(column) || CLEAR_SEPARATORS.includes(separator)) return separator;
  const labels = profileOf(table, label).cells;
  const endsInLabel = (place: number): boolean => stepsOf(cells[place] ?? '', separator).at(-1) === labels[place];
  return shareOf([...cells.keys()], endsInLabel) >= NEARLY_ALL ? separator : undefined;
}

function languageOfPaths({ columns }: Table, column: Column): string | undefined {
  const own = column.lang ?? languageHintIn(column.header);
  if (own !== undefined || (isLabel(column) && column.level === undefined)) return own;
  return columns.find((each) => isLabel(each) && !each.isVague)?.lang;
}

export function splitChosenPaths(table: Table): void {
  for (const column of table.columns.filter(({ role }) => role === 'path')) {
    const { texts } = profileOf(table, column);
    const isUsed = (separator: string): boolean => texts.some((text) => text.includes(separator));
    const separator = column.separator ?? [...CLEAR_SEPARATORS, ...DOUBTFUL_SEPARATORS].find(isUsed) ?? '>';
    split(table, column, separator, languageOfPaths(table, column));
  }
}

/** A column of parents may name each by its path. */
function parentPaths(table: Table): [Column, string][] {
  const [column, another] = table.columns.filter(({ property }) => property === BROADER);
  if (!column || another || column.how === 'chosen' || table.columns.some(({ level }) => level)) return [];
  const { texts, kind } = profileOf(table, column);
  const separator = kind === 'words' ? CLEAR_SEPARATORS.find((each) => arePaths(texts, each)) : undefined;
  const labels = table.columns.filter(isLabel).flatMap((each) => profileOf(table, each).texts);
  return separator && !labels.some((label) => label.includes(separator)) ? [[column, separator]] : [];
}

/** Takes the first column of paths in each language. */
export function splitPaths(table: Table): void {
  const found = showsHierarchy(table)
    ? parentPaths(table)
    : table.columns
        .filter((column) => mayHoldPaths(table, column))
        .map((column): [Column, string | undefined] => [column, separatorIn(table, column)]);
  const languages = new Set<string | undefined>();
  for (const [column, separator] of found) {
    const lang = languageOfPaths(table, column);
    if (separator === undefined || languages.has(lang)) continue;
    languages.add(lang);
    split(table, column, separator, lang);
  }
}
