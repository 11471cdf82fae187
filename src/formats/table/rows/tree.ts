import type { Layout } from '../../../model/import/report.js';
import { groupBy } from '../../../model/iterables.js';
import { BROADER } from '../../../model/rdf/relations.js';
import { type Column, isKey, isLabel, type Table } from '../columns/recognise.js';
import { faultAt, type Row, textAt } from '../files/grid.js';

/** A place in the table's tree. Several may turn out to be one concept. */
export interface RowNode {
  label: string;
  key: { text: string; column: Column } | undefined;
  parent: RowNode | undefined;
  children: RowNode[];
  /** The cells that describe it. */
  parts: { row: Row; columns: Column[] }[];
  /** False for one that is only named on the way to others. */
  hasRow: boolean;
  uri: string;
}

const KEY_RANKS = ['uri', 'id', 'code'];

function keysAmong(columns: Column[]): Column[] {
  return columns.filter(isKey).sort((a, b) => KEY_RANKS.indexOf(a.role ?? '') - KEY_RANKS.indexOf(b.role ?? ''));
}

function firstFilled(row: Row, columns: Column[]): RowNode['key'] {
  const column = columns.find(({ index }) => textAt(row, index) !== '');
  return column && { text: textAt(row, column.index).normalize('NFC'), column };
}

function newItem(label: string, key: RowNode['key'], parent: RowNode | undefined): RowNode {
  const item: RowNode = { label, key, parent, children: [], parts: [], hasRow: false, uri: '' };
  parent?.children.push(item);
  return item;
}

function levelsOf(columns: Column[]): { levels: Column[][]; others: Column[] } {
  const levels = [...groupBy(columns, ({ level }) => level)]
    .flatMap(([level, group]) => (level === undefined ? [] : [{ level, group }]))
    .sort((a, b) => a.level - b.level)
    .map(({ group }) => group);
  return { levels, others: columns.filter(({ level }) => level === undefined) };
}

/** A label column beside the level columns is one more level, in the rows where it says something new. */
function fromLevels({ grid, rows, columns }: Table): RowNode[] {
  const { levels, others } = levelsOf(columns);
  const languages = levels.flat().map(({ lang }) => lang);
  const [leaf, keys] = [others.filter((each) => isLabel(each) && languages.includes(each.lang)), keysAmong(others)];
  const steps = levels.map((group) => ({ group, labels: group.filter(isLabel), keys: keysAmong(group) }));
  const highest = steps.findIndex(({ labels }) => rows.some((row) => firstFilled(row, labels)));
  const items: RowNode[] = [];
  const known = new Map<RowNode | undefined, Map<string, RowNode>>();
  const place = (label: string, key: RowNode['key'], parent: RowNode | undefined, isRepeat = false): RowNode => {
    const siblings = known.get(parent) ?? new Map<string, RowNode>();
    // A label that is typed again for each of its descendants is not always typed alike.
    const alike = `\0${label.normalize('NFKC').toLowerCase().replace(/\.$/, '')}`;
    let item = siblings.get(label) ?? (isRepeat ? siblings.get(alike) : undefined);
    if (!item || (key && item.key && key.text !== item.key.text && key.column === item.key.column)) {
      item = newItem(label, key, parent);
      items.push(item);
      known.set(parent, siblings.set(label, item).set(alike, item));
    }
    item.key ??= key;
    return item;
  };
  let open: (RowNode | undefined)[] = [];
  for (const row of rows) {
    const filled = steps.map(({ labels }) => firstFilled(row, labels));
    const first = filled.findIndex((cell) => cell !== undefined);
    const [name, key] = [firstFilled(row, leaf)?.text, firstFilled(row, keys)];
    // Empty cells on the left repeat the row above.
    if (first >= 0) open = open.slice(0, first);
    let item = open.findLast((each) => each !== undefined);
    if (first < 0 && name === undefined)
      throw faultAt(grid, row, levels[0]?.[0]?.index, 'the row has no label at any level');
    if (first > highest && !item)
      throw faultAt(
        grid,
        row,
        filled[first]?.column.index,
        'no row above gives this label a parent; fill the level on its left',
      );
    const last = filled.findLastIndex((cell) => cell !== undefined);
    const isBelow = name !== undefined && name !== filled[last]?.text;
    for (const [depth, step] of steps.entries()) {
      const label = filled[depth]?.text;
      if (label === undefined) continue;
      item = place(
        label,
        (depth === last && !isBelow && key) || firstFilled(row, step.keys),
        item,
        depth < last || isBelow,
      );
      if (item.parts.length === 0 || (depth === last && !isBelow)) item.parts.push({ row, columns: step.group });
      open[depth] = item;
    }
    if (isBelow) item = place(name, key, item);
    if (item) Object.assign(item, { hasRow: true }).parts.push({ row, columns: others });
  }
  return items;
}

/** How far each row's label is indented, unless the space is only stray. */
function indentsOf({ rows }: Table, { index, role, how }: Column): number[] | undefined {
  const widths = rows.map(({ cells }) => /^\s*/.exec(cells[index] ?? '')?.[0].replaceAll('\t', '    ').length ?? 0);
  if (role === 'indented') return widths;
  const [first = 0] = widths;
  const steps = new Set(widths.map((width) => width - first));
  if (how === 'chosen' || [...steps].some((step) => step < 0)) return undefined;
  // One space makes a level only in an outline that goes deeper.
  return steps.size > 2 || (steps.size === 2 && !steps.has(1)) ? widths : undefined;
}

/** Each row goes under the nearest one above it that is less deep. */
function fromRows({ grid, rows, columns }: Table, outline?: { depths: number[]; column: Column }): RowNode[] {
  const [labels, keys] = [columns.filter(isLabel), keysAmong(columns)];
  const open: { depth: number; item: RowNode }[] = [];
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
    const item = newItem(firstFilled(row, labels)?.text ?? '', firstFilled(row, keys), open.at(-1)?.item);
    if (item.label === '' && !item.key)
      throw faultAt(grid, row, (labels[0] ?? keys[0])?.index, 'the row has neither a label nor an id');
    open.push({ depth, item });
    return Object.assign(item, { hasRow: true, parts: [{ row, columns }] });
  });
}

/** The table's items in the order of its rows, with the tree that levels or indentation give. */
export function itemsOf(table: Table): { items: RowNode[]; layout: Layout } {
  const { columns, rows } = table;
  if (columns.some(({ level }) => level !== undefined)) return { items: fromLevels(table), layout: 'levels' };
  const hasParents = columns.some(({ property }) => property === BROADER || property === 'skos:narrower');
  const column =
    columns.find(({ role }) => role === 'depth' || role === 'indented') ??
    (hasParents ? undefined : columns.find(isLabel));
  const isNamedByIri = table.preamble.scheme !== undefined || (!table.header && columns[0]?.role === 'uri');
  const depths =
    column?.role === 'depth'
      ? rows.map((row) => Number(textAt(row, column.index)) || 0)
      : column && (!isNamedByIri || column.role) && indentsOf(table, column);
  if (column && depths) {
    column.role ??= 'indented';
    return { items: fromRows(table, { depths, column }), layout: 'indented' };
  }
  const layout = isNamedByIri ? (table.header ? 'xls2rdf' : 'annif') : hasParents ? 'parents' : 'flat';
  return { items: fromRows(table), layout };
}
