// Builds the hierarchy that a table shows by its layout: with a column per level, or by indentation.

import type { Layout } from '../../../model/import/report.js';
import { groupBy } from '../../../model/iterables.js';
import { looseLabelOf } from '../columns/cell-words.js';
import type { Column, Table } from '../columns/table.js';
import { isKey, isLabel, isParental } from '../columns/table.js';
import type { Grid } from '../files/grid.js';
import { faultAt, type Row, textAt } from '../files/grid.js';

interface FilledCell {
  text: string;
  column: Column;
}

/** A place in the table's tree. Several may turn out to be one concept. */
export interface RowNode {
  label: string;
  key: FilledCell | undefined;
  parent: RowNode | undefined;
  children: RowNode[];
  /** The cells that describe it. */
  parts: { row: Row; columns: Column[] }[];
  /** False for one that is only named on the way to others. */
  hasRow: boolean;
  uri: string;
}

/** The first of these that a row has is its key. */
const KEY_RANKS = ['uri', 'id', 'code'];
const TAB_AS_SPACES = '    ';

function keysAmong(columns: Column[]): Column[] {
  return columns.filter(isKey).sort((a, b) => KEY_RANKS.indexOf(a.role ?? '') - KEY_RANKS.indexOf(b.role ?? ''));
}

function firstFilled(row: Row, columns: Column[]): FilledCell | undefined {
  const column = columns.find(({ index }) => textAt(row, index) !== '');
  return column && { text: textAt(row, column.index).normalize('NFC'), column };
}

function newNode(label: string, key: FilledCell | undefined, parent: RowNode | undefined): RowNode {
  const node: RowNode = { label, key, parent, children: [], parts: [], hasRow: false, uri: '' };
  parent?.children.push(node);
  return node;
}

/** The columns of one level, and those of them that hold labels and keys. */
interface Level {
  columns: Column[];
  labels: Column[];
  keys: Column[];
}

/** From the top down. */
function levelsOf(columns: Column[]): Level[] {
  return [...groupBy(columns, ({ level }) => level)]
    .flatMap(([level, group]) => (level === undefined ? [] : [{ level, group }]))
    .sort((a, b) => a.level - b.level)
    .map(({ group }) => ({ columns: group, labels: group.filter(isLabel), keys: keysAmong(group) }));
}

/** Builds the tree of a table with a column per level, a row at a time. */
class LevelTree {
  readonly nodes: RowNode[] = [];
  private readonly grid: Grid;
  private readonly levels: Level[];
  /** The columns outside the levels. Their label is one more level, in the rows where it says something new. */
  private readonly leaf: Level;
  /** The highest level at which any row has a label. */
  private readonly top: number;
  /** A path is always whole, so an empty one repeats nothing. */
  private readonly repeatsRowAbove: boolean;
  private readonly childrenByLabel: Map<RowNode | undefined, Map<string, RowNode>> = new Map();
  /** The node at each level of the row above. */
  private open: (RowNode | undefined)[] = [];

  constructor({ grid, rows, columns, layout }: Table) {
    this.repeatsRowAbove = layout !== 'paths';
    this.grid = grid;
    this.levels = levelsOf(columns);
    const others = columns.filter(({ level }) => level === undefined);
    const languages = this.levels.flatMap((level) => level.columns).map(({ lang }) => lang);
    const labels = others.filter((each) => isLabel(each) && languages.includes(each.lang));
    this.leaf = { columns: others, labels, keys: keysAmong(others) };
    this.top = this.levels.findIndex((level) => rows.some((row) => firstFilled(row, level.labels)));
  }

  add(row: Row): void {
    const filled = this.levels.map(({ labels }) => firstFilled(row, labels));
    const name = firstFilled(row, this.leaf.labels)?.text;
    const key = firstFilled(row, this.leaf.keys);
    const last = filled.findLastIndex((cell) => cell !== undefined);
    if (last < 0 && name === undefined)
      throw faultAt(this.grid, row, this.levels[0]?.columns[0]?.index, 'the row has no label at any level');
    const isBelow = name !== undefined && name !== filled[last]?.text;
    const deepest = this.addLevels(row, filled, isBelow ? undefined : { depth: last, key });
    const node = isBelow ? this.child(deepest, name, key, 'exactly') : deepest;
    if (!node) return;
    node.hasRow = true;
    node.parts.push({ row, columns: this.leaf.columns });
  }

  /** Returns the deepest node. `own` is the level that the row describes, unless its concept is below them all. */
  private addLevels(
    row: Row,
    filled: (FilledCell | undefined)[],
    own?: { depth: number; key: FilledCell | undefined },
  ): RowNode | undefined {
    let node = this.inheritedParent(row, filled);
    for (const [depth, level] of this.levels.entries()) {
      const label = filled[depth]?.text;
      if (label === undefined) continue;
      const isOwn = depth === own?.depth;
      const key = firstFilled(row, level.keys);
      node = isOwn ? this.child(node, label, own.key ?? key, 'exactly') : this.child(node, label, key, 'loosely');
      if (isOwn || node.parts.length === 0) node.parts.push({ row, columns: level.columns });
      this.open[depth] = node;
    }
    return node;
  }

  /** Empty cells on the left repeat the row above. */
  private inheritedParent(row: Row, filled: (FilledCell | undefined)[]): RowNode | undefined {
    if (!this.repeatsRowAbove) return undefined;
    const first = filled.findIndex((cell) => cell !== undefined);
    if (first >= 0) this.open = this.open.slice(0, first);
    const parent = this.open.findLast((each) => each !== undefined);
    if (first > this.top && !parent)
      throw faultAt(
        this.grid,
        row,
        filled[first]?.column.index,
        'no row above gives this label a parent; fill the level on its left',
      );
    return parent;
  }

  /** Finds or adds a child. A label that is retyped for each descendant may vary, so it matches loosely. */
  private child(
    parent: RowNode | undefined,
    label: string,
    key: FilledCell | undefined,
    match: 'exactly' | 'loosely',
  ): RowNode {
    const siblings = this.childrenByLabel.get(parent) ?? new Map<string, RowNode>();
    const looseLabel = `\0${looseLabelOf(label)}`;
    let node = siblings.get(label) ?? (match === 'loosely' ? siblings.get(looseLabel) : undefined);
    if (!node || (key && node.key && key.text !== node.key.text && key.column === node.key.column)) {
      node = newNode(label, key, parent);
      this.nodes.push(node);
      this.childrenByLabel.set(parent, siblings.set(label, node).set(looseLabel, node));
    }
    node.key ??= key;
    return node;
  }
}

function fromLevels(table: Table): RowNode[] {
  const tree = new LevelTree(table);
  for (const row of table.rows) tree.add(row);
  return tree.nodes;
}

/** How far each row's label is indented, unless the space is only stray. */
function indentsOf({ rows }: Table, { index, role, how }: Column): number[] | undefined {
  const widths = rows.map(
    ({ cells }) => /^\s*/.exec(cells[index] ?? '')?.[0].replaceAll('\t', TAB_AS_SPACES).length ?? 0,
  );
  if (role === 'indented') return widths;
  const [first = 0] = widths;
  const steps = new Set(widths.map((width) => width - first));
  if (how === 'chosen' || [...steps].some((step) => step < 0)) return undefined;
  // One space makes a level only in an outline that goes deeper.
  return steps.size > 2 || (steps.size === 2 && !steps.has(1)) ? widths : undefined;
}

/** The depth of each row, and the column that gives it. */
interface Outline {
  depths: number[];
  column: Column;
}

/** Each row goes under the nearest one above it that is less deep. */
function fromRows({ grid, rows, columns }: Table, outline?: Outline): RowNode[] {
  const labels = columns.filter(isLabel);
  const keys = keysAmong(columns);
  const open: { depth: number; node: RowNode }[] = [];
  return rows.map((row, index) => {
    const depth = outline?.depths[index] ?? 0;
    const closed = open.splice(open.findLastIndex((each) => each.depth < depth) + 1);
    if (closed[0] && closed[0].depth !== depth && outline?.column.role !== 'depth')
      throw faultAt(
        grid,
        row,
        outline?.column.index,
        'the label is indented like none of those above it, so its parent is unclear',
      );
    const node = newNode(firstFilled(row, labels)?.text ?? '', firstFilled(row, keys), open.at(-1)?.node);
    if (node.label === '' && !node.key)
      throw faultAt(grid, row, (labels[0] ?? keys[0])?.index, 'the row has neither a label nor an id');
    open.push({ depth, node });
    return Object.assign(node, { hasRow: true, parts: [{ row, columns }] });
  });
}

function hasParents({ columns }: Table): boolean {
  return columns.some(isParental);
}

/** Whether the layout is that of SKOS Play or Annif. */
function isNamedByIri({ preamble, header, columns }: Table): boolean {
  return preamble.scheme !== undefined || (!header && columns[0]?.role === 'uri');
}

function outlineOf(table: Table): Outline | undefined {
  const { columns, rows } = table;
  const column =
    columns.find(({ role }) => role === 'depth' || role === 'indented') ??
    (hasParents(table) ? undefined : columns.find(isLabel));
  if (!column || (isNamedByIri(table) && !column.role)) return undefined;
  if (column.role === 'depth') return { column, depths: rows.map((row) => Number(textAt(row, column.index)) || 0) };
  const depths = indentsOf(table, column);
  return depths && { column, depths };
}

/** The layout of a table that has neither levels nor indentation. */
function plainLayoutOf(table: Table): Layout {
  if (isNamedByIri(table)) return table.header ? 'xls2rdf' : 'annif';
  return hasParents(table) ? 'parents' : 'flat';
}

/** The table's nodes in the order of its rows. Parents that a column names are not linked here. */
export function treeOf(table: Table): { nodes: RowNode[]; layout: Layout } {
  if (table.columns.some(({ level }) => level !== undefined)) return { nodes: fromLevels(table), layout: 'levels' };
  const outline = outlineOf(table);
  if (!outline) return { nodes: fromRows(table), layout: plainLayoutOf(table) };
  outline.column.role ??= 'indented';
  return { nodes: fromRows(table, outline), layout: 'indented' };
}
