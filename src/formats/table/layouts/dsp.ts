// Reads the Excel lists of dsp-tools: a list per sheet, and a row per node that repeats the labels of its ancestors.

import { required } from '../../../model/errors.js';
import type { ColumnReport } from '../../../model/import/report.js';
import { Tally, unique } from '../../../model/iterables.js';
import { compareText } from '../../../model/text/compare.js';
import { type DspNode, emitDspLists } from '../../dsp/lists.js';
import type { Sink } from '../../rdf/intake.js';
import { inFile } from '../../source.js';
import { reportColumn } from '../columns/report.js';
import { faultAt, type Grid, type Row, rowWith, sheetName, textAt } from '../files/grid.js';

const HEADER = /^([a-z]{2})[_ -](list|comments|\d+)$/i;
const LIST_HEADER = /^[a-z]{2}[_ -]list$/i;
const ID_HEADER = /^id(\W+optional\W?)?$/i;
/** A name is made from the label in the first of these that the sheet has. */
const NAMING_LANGUAGES = ['en', 'de', 'fr', 'it', 'rm'];

/** Column indexes by language. */
type Group = Map<string, number>;

interface Layout {
  grid: Grid;
  header: Row;
  id: number | undefined;
  /** The columns of the list's own label come first. */
  levels: Group[];
  comments: Group;
  /** The language from which names are made. */
  naming: string;
}

interface Entry {
  node: DspNode;
  /** In the naming language, from the list down. */
  path: string[];
  hasId: boolean;
  grid: Grid;
  row: Row;
}

export function isDspSheet(grid: Grid): boolean {
  return (
    rowWith(grid, LIST_HEADER, /^[a-z]{2}[_ -]1$/i) !== undefined || rowWith(grid, /^[a-z]{2}_list$/) !== undefined
  );
}

function layoutOf(grid: Grid): Layout {
  const header = required(rowWith(grid, LIST_HEADER), 'header');
  const groups = new Map<string, Group>();
  for (const index of header.cells.keys()) {
    const [, lang, group] = HEADER.exec(textAt(header, index).toLowerCase()) ?? [];
    if (lang && group) groups.set(group, (groups.get(group) ?? new Map<string, number>()).set(lang, index));
  }
  const languages = unique([...groups.values()].flatMap((group) => [...group.keys()]));
  const depth = [...groups.keys()].filter((name) => /^\d/.test(name)).length;
  const names = ['list', ...Array.from({ length: depth }, (_, level) => String(level + 1))];
  for (const name of groups.has('comments') ? [...names, 'comments'] : names) {
    const missing = languages.find((lang) => !groups.get(name)?.has(lang));
    if (missing) throw faultAt(grid, header, undefined, `the column "${missing}_${name}" is missing`);
  }
  const id = header.cells.findIndex((_, index) => ID_HEADER.test(textAt(header, index)));
  const levels = names.flatMap((name) => groups.get(name) ?? []);
  const ofList = [...(levels[0]?.keys() ?? [])];
  return {
    grid,
    header,
    id: id < 0 ? undefined : id,
    levels,
    comments: groups.get('comments') ?? new Map(),
    naming: NAMING_LANGUAGES.find((lang) => ofList.includes(lang)) ?? ofList[0] ?? '',
  };
}

/** The texts by language: in all of the group's, or in none. */
function textsOf({ grid }: Layout, row: Row, group: Group): Record<string, string> | undefined {
  const empty = [...group].filter(([, index]) => textAt(row, index) === '');
  if (empty.length === group.size) return undefined;
  if (empty[0])
    throw faultAt(grid, row, empty[0][1], `the text in "${empty[0][0]}" is missing, and another language has one`);
  return Object.fromEntries([...group].map(([lang, index]) => [lang, textAt(row, index)]));
}

/** A name gives the IRI, which must not depend on how an accent or a space was typed. */
function plain(name: string): string {
  return name.normalize().replaceAll('\u00a0', ' ');
}

function faultAtLevel({ grid, levels, naming }: Layout, row: Row, level: number, message: string): Error {
  return faultAt(grid, row, levels[level]?.get(naming), message);
}

/** The labels of the row's own node, which are its last, and the path that leads to it. */
function labelsOf(layout: Layout, row: Row): { labels: Record<string, string>; path: string[] } {
  const texts = layout.levels.map((group) => textsOf(layout, row, group));
  const depth = texts.findLastIndex((each) => each !== undefined);
  const labels = texts[depth];
  const gap = texts.indexOf(undefined);
  if (!labels || (gap >= 0 && gap < depth))
    throw faultAtLevel(layout, row, gap, 'the cell is empty; a row repeats the labels of its list and its ancestors');
  return { labels, path: texts.slice(0, depth + 1).map((each) => plain(each?.[layout.naming] ?? '')) };
}

function keyOf(path: string[]): string {
  return path.join('\0');
}

/** The parent among the entries so far, or none for the list itself. Refuses a row that does not fit below them. */
function parentOf(layout: Layout, row: Row, path: string[], entries: Map<string, Entry>): Entry | undefined {
  const depth = path.length - 1;
  const twin = entries.get(keyOf(path));
  if (twin) throw faultAtLevel(layout, row, depth, `"${path.join(' > ')}" is in row ${twin.row.number} already`);
  if (depth === 0 && entries.size > 0)
    throw faultAtLevel(layout, row, 0, 'this is a second list, and a sheet holds one');
  const above = path.slice(0, -1);
  const parent = entries.get(keyOf(above));
  if (depth > 0 && !parent)
    throw faultAtLevel(layout, row, depth - 1, `"${above.join(' > ')}" has no row of its own above this one`);
  return parent;
}

function entriesOf(layout: Layout, rows: Row[]): Entry[] {
  const { grid, id } = layout;
  const entries = new Map<string, Entry>();
  for (const row of rows) {
    const { labels, path } = labelsOf(layout, row);
    const parent = parentOf(layout, row, path, entries);
    const given = id === undefined ? '' : plain(textAt(row, id));
    const comments = textsOf(layout, row, layout.comments) ?? (parent ? undefined : labels);
    const node: DspNode = { name: given || (path.at(-1) ?? ''), labels, comments, nodes: [] };
    parent?.node.nodes?.push(node);
    entries.set(keyOf(path), { node, path, hasId: given !== '', grid, row });
  }
  if (entries.size === 0) throw faultAt(grid, layout.header, undefined, 'there are no rows below the header');
  return [...entries.values()];
}

/** How the report names the meaning of a column other than the id. */
function meaningOf(header: string): string {
  const [, lang, group] = HEADER.exec(header.toLowerCase()) ?? [];
  if (!lang) return 'ignore';
  if (group === 'comments') return `skos:definition@${lang}`;
  return `level ${group === 'list' ? 0 : group}@${lang}`;
}

function reportOf({ header, id }: Layout, rows: Row[]): ColumnReport[] {
  return [...header.cells.keys()]
    .filter((index) => textAt(header, index) !== '')
    .map((index) => {
      const text = textAt(header, index);
      const readAs = index === id ? 'id' : meaningOf(text);
      return reportColumn(rows, { index, header: text, how: readAs === 'ignore' ? 'ignored' : 'recognised' }, readAs);
    });
}

function readSheet(grid: Grid, sink: Sink): Entry[] {
  try {
    const layout = layoutOf(grid);
    const rows = grid.rows.slice(grid.rows.indexOf(layout.header) + 1);
    sink.sheet({
      name: sheetName(grid),
      layout: 'dsp',
      headerRow: layout.header.number,
      rows: rows.length,
      columns: reportOf(layout, rows),
    });
    return entriesOf(layout, rows);
  } catch (error) {
    throw inFile(grid.file, error);
  }
}

function checkUnique(entries: Entry[], what: string, textOf: (entry: Entry) => string): void {
  const seen = new Map<string, Entry>();
  for (const entry of entries) {
    const { grid, row } = entry;
    const text = textOf(entry);
    const other = seen.get(text);
    if (other)
      throw inFile(
        grid.file,
        faultAt(
          grid,
          row,
          undefined,
          `the ${what} "${text}" is also that of ${sheetName(other.grid)}, row ${other.row.number}`,
        ),
      );
    seen.set(text, entry);
  }
}

/** All sheets at once, because a name must be unique among all of them. */
export function readDspSheets(grids: Grid[], sink: Sink): void {
  const entries = grids.flatMap((grid) => readSheet(grid, sink));
  const lists = entries.filter(({ path }) => path.length === 1);
  checkUnique(lists, 'list label', ({ path }) => path.join());
  const names = new Tally<string>();
  for (const { node } of entries) names.add(node.name);
  for (const { node, path, hasId } of entries) if (!hasId && names.of(node.name) > 1) node.name = path.join(':');
  checkUnique(entries, 'ID', ({ node }) => node.name);
  emitDspLists(
    lists.map(({ node }) => node).sort((a, b) => compareText(a.name, b.name)),
    sink,
  );
}
