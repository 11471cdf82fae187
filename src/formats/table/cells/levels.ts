// Reads columns that nest as the levels of a hierarchy, whatever their headers say.

import { BROADER } from '../../../model/rdf/relations.js';
import { levelNumberIn, PREF_LABEL } from '../columns/headers.js';
import { type Column, isLabel, nameOf, showsHierarchy, type Table } from '../columns/table.js';
import { languageHintIn } from './header-hints.js';
import { candidatesOf, explain } from './level-candidates.js';
import { groupsAmong, type Nesting, outlineAmong, pathsOf, raggedAmong, staircaseAmong } from './nesting.js';
import { determinacy, NEARLY_ALL, profileOf } from './profile.js';
import { forget, isUnknown, reread } from './reread.js';

/** One grouping column may be any attribute. It is a level only if the table has no more than it and its leaves. */
function groupsWithLeaves(table: Table, candidates: Column[]): Nesting | undefined {
  const nesting = groupsAmong(table, candidates);
  if (!nesting) return undefined;
  const others = candidates.filter((column) => !nesting.columns.includes(column));
  const groups = nesting.columns.filter((column) => profileOf(table, column).values.size > 1);
  const hasLabel = table.columns.some(
    (column) => isLabel(column) && column.level === undefined && !nesting.columns.includes(column),
  );
  const isPair = !hasLabel && candidates.length === 2 && candidates[0] === groups[0];
  if (groups.length < 2 && !isPair) return undefined;
  return { ...nesting, columns: hasLabel ? nesting.columns : downToLeaves(table, nesting.columns, others) };
}

/** Below the groups come columns whose values seldom repeat, until the rows are told apart. */
function downToLeaves(table: Table, groups: Column[], others: Column[]): Column[] {
  const levels = [...groups];
  const pathsIn = (columns: Column[]): number =>
    new Set(pathsOf(columns.map((column) => profileOf(table, column).cells))).size;
  for (const column of others) {
    const { fullness, variety } = profileOf(table, column);
    if (fullness < 1 || variety <= 1 / 2) continue;
    if (levels.length === groups.length || pathsIn([...levels, column]) > pathsIn(levels)) levels.push(column);
    if (pathsIn(levels) >= table.rows.length * NEARLY_ALL) break;
  }
  return levels;
}

/** A code or a translation belongs to the level that it changes with. */
function addCompanions(table: Table, levels: Column[]): void {
  for (const [place, level] of levels.entries()) {
    const own = profileOf(table, level).cells;
    const paths = pathsOf(levels.slice(0, place + 1).map((each) => profileOf(table, each).cells));
    const isCompanion = (column: Column): boolean => {
      const { cells } = profileOf(table, column);
      const isAlongside = cells.every((text, row) => (text === '') === (own[row] === ''));
      return isAlongside && determinacy(cells, own) >= NEARLY_ALL && determinacy(paths, cells) >= NEARLY_ALL;
    };
    const free = table.columns.filter((column) => isUnknown(column) && column.level === undefined);
    for (const column of free.filter(isCompanion)) takeAsCompanion(table, column, place + 1);
  }
}

function takeAsCompanion(table: Table, column: Column, level: number): void {
  const { kind, cells, texts } = profileOf(table, column);
  const lang = languageHintIn(column.header);
  const hasRole = (role: string, at: number = level): boolean =>
    table.columns.some((each) => each.level === at && each.role === role);
  const followsCodes = kind === 'code' && hasRole('code', level - 1);
  // A column that differs in every row may be the rows' own key, which is found later.
  if (new Set(cells).size === cells.length && kind !== 'words' && !followsCodes) return;
  if (kind === 'iri' && !hasRole('uri')) reread(table, column, { role: 'uri', level });
  else if (kind === 'code' && !hasRole('code') && texts.length > 0)
    reread(table, column, { role: 'code', property: 'skos:notation', level });
  else if (lang) reread(table, column, { property: PREF_LABEL, lang, level });
  else column.level = level;
}

function bestNesting(table: Table): Nesting | undefined {
  const candidates = candidatesOf(table, ['words']);
  const isHeaded = (column: Column): boolean => isLabel(column) && !column.isVague;
  // A column of labels that every row fills is the leaves, and the levels stand above it.
  const free = candidates.filter((column) => !isHeaded(column) || profileOf(table, column).fullness < 1);
  const hasLabel = free.length < candidates.length;
  const outline = outlineAmong(table, free);
  const found = [
    staircaseAmong(table, free),
    raggedAmong(table, candidates),
    outline && (!hasLabel || outline.columns.length > 2) ? outline : undefined,
    groupsWithLeaves(table, free),
  ];
  return found.filter((each) => each !== undefined).sort((a, b) => b.columns.length - a.columns.length)[0];
}

/** Headers such as "Category" and "Subcategory" stand, unless the cells show more levels than they do. */
export function findLevels(table: Table): void {
  const headed = table.columns.filter(({ level }) => level !== undefined);
  if (showsHierarchy({ columns: table.columns.filter((column) => !headed.includes(column) || !column.isVague) }))
    return;
  const nesting = bestNesting(table);
  const labels = headed.filter(isLabel);
  if (!nesting || (labels.length > 1 && nesting.columns.length <= labels.length)) return;
  explain(table, nesting);
  for (const column of headed.filter((each) => !nesting.columns.includes(each))) forget(table, column);
  const levels = nesting.columns.map((column, place) =>
    reread(table, column, { property: PREF_LABEL, lang: languageHintIn(column.header), level: place + 1 }),
  );
  addCompanions(table, levels);
}

/** A column such as "Level 2 owner" is unknown, but speaks of that level. */
export function placeUnknownColumns({ columns }: Table): void {
  const levels = columns.filter(({ how }) => how === 'recognised').map(({ level }) => level);
  for (const column of columns.filter(isUnknown)) {
    const level = levelNumberIn(column.header);
    if (levels.includes(level)) column.level ??= level;
  }
}

/** Beside the labels, a single column such as "Category" names parents, which need no rows of their own. */
export function readCategory(table: Table, { flat }: { flat?: boolean }): void {
  const levels = table.columns.filter(({ level }) => level !== undefined);
  const [category, another] = levels.filter(isLabel);
  const hasLabel = table.columns.some((column) => isLabel(column) && column.level === undefined);
  if (!category?.isVague || another || !hasLabel) return;
  const hasOther = showsHierarchy({ columns: table.columns.filter((column) => !levels.includes(column)) });
  const [kept] = [category, ...levels.filter((each) => each !== category)].map((column) => forget(table, column));
  if (flat || hasOther || !kept || profileOf(table, kept).kind !== 'words') return;
  reread(table, kept, { property: BROADER, createsMissing: true });
  table.reasons.push(`The categories in ${nameOf(table, kept)} are parents. --flat turns this off.`);
}
