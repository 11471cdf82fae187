// Reads tables that have a column of codes for each level.

import { BROADER } from '../../../model/rdf/relations.js';
import { type Column, isKey, isLabel, showsHierarchy, type Table } from '../columns/table.js';
import { candidatesOf, explain } from './level-candidates.js';
import { raggedAmong, staircaseAmong } from './nesting.js';
import { NEARLY_ALL, profileOf } from './profile.js';
import { derive, isUnknown, reread } from './reread.js';

/** The codes on the way to each row. An empty cell on the left repeats the row above. */
function codePathsOf(table: Table, columns: Column[]): string[][] {
  let open: string[] = [];
  return table.rows.map((_, row) => {
    const own = columns.map((column) => profileOf(table, column).cells[row] ?? '');
    const first = own.findIndex((code) => code !== '');
    open = own.map((code, level) => (level < first ? (open[level] ?? '') : code));
    return open;
  });
}

function joined(path: string[]): string {
  return path.filter((code) => code !== '').join('.');
}

/** Columns of codes that nest, with the labels in a column of their own. */
export function findCodeLevels(table: Table): void {
  if (showsHierarchy(table) || !table.columns.some((column) => profileOf(table, column).kind === 'words')) return;
  const candidates = candidatesOf(table, ['code', 'iri']).filter(isUnknown);
  const nesting = staircaseAmong(table, candidates) ?? raggedAmong(table, candidates);
  if (!nesting || new Set(codePathsOf(table, nesting.columns).map(String)).size < table.rows.length * NEARLY_ALL)
    return;
  explain(table, nesting);
  readCodeLevels(table, nesting.columns);
}

/** The columns go from the top down. */
export function readCodeLevels(table: Table, columns: Column[]): void {
  const [top] = columns;
  if (!top) return;
  const paths = codePathsOf(table, columns).map((path) => path.filter((code) => code !== ''));
  // Where each level counts from 1 again, only the whole path is a code.
  const areWhole = new Set(paths.map((path) => path.at(-1))).size === new Set(paths.map(joined)).size;
  const codeOf = (path: string[]): string => (areWhole ? (path.at(-1) ?? '') : joined(path));
  const codes = paths.map(codeOf);
  const present = new Set(codes);
  const parents = paths.map(
    (path) => path.map((_, end) => codeOf(path.slice(0, end))).findLast((code) => present.has(code)) ?? '',
  );
  const areIris = profileOf(table, top).kind === 'iri';
  const key = derive(table, top, areIris ? { role: 'uri' } : { role: 'code', property: 'skos:notation' }, codes);
  derive(table, top, { property: BROADER, pointsInto: key.index }, parents);
  for (const column of columns) reread(table, column, { role: 'step' });
  table.layout = 'levels';
}

/** Where the codes beside each level's labels count from 1 again under every parent, only their path is an id. */
export function qualifyLevelCodes(table: Table): void {
  const columns = table.columns
    .filter((column) => column.level !== undefined && isKey(column) && column.role !== 'uri')
    .sort((a, b) => (a.level ?? 0) - (b.level ?? 0));
  if (columns.length === 0 || new Set(columns.map(({ level }) => level)).size < columns.length) return;
  const paths = codePathsOf(table, columns);
  const ids = columns.map((column, place) =>
    profileOf(table, column).cells.map((code, row) => code && joined(paths[row]?.slice(0, place + 1) ?? [])),
  );
  const labelled = columns.flatMap((column) => {
    const label = table.columns.find((each) => isLabel(each) && each.level === column.level) ?? column;
    const labels = profileOf(table, label).cells;
    return profileOf(table, column).cells.flatMap((code, row) => (code === '' ? [] : `${code}\n${labels[row]}`));
  });
  const codes = new Set(columns.flatMap((column) => profileOf(table, column).texts));
  if (codes.size >= new Set(labelled).size * NEARLY_ALL) return;
  for (const [place, column] of columns.entries()) {
    derive(table, column, { role: 'id', property: 'dcterms:identifier', level: column.level }, ids[place] ?? []);
    Object.assign(column, { role: undefined, property: 'skos:notation' });
  }
  table.reasons.push('The codes repeat under different parents, so a concept is identified by the codes of its path.');
}
