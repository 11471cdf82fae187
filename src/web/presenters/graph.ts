// Lays out the drawing of a resource with its broader, narrower and related neighbours.

import type { ResourceView } from '../../core/read/resources.js';
import type { Summary } from '../../core/read/summaries.js';
import { BROADER, MEMBER, MEMBER_OF, RELATED } from '../../model/rdf/relations.js';
import { number } from '../../model/text/plurals.js';
import { titleOf } from '../common/names.js';
import type { GraphNode, Kinship, NeighbourGraph } from '../common/shown.js';

const NODE_HEIGHT = 30;
const GAPS = { row: 8, column: 56, edge: 4 };
const MAX_PER_KINSHIP = 8;
/** In pixels. The server has no fonts, so it guesses widths. */
const MAX_TEXT_WIDTH = 200;
const PADDING = 24;
const ELLIPSIS_WIDTH = 16;
const CHARACTER_WIDTHS = { eastAsian: 13.5, wide: 9.5, usual: 7.4, narrow: 4.2 };

type Box = Omit<GraphNode, 'x' | 'y'>;

function widthOf(character: string): number {
  if (/\p{M}/u.test(character)) return 0;
  if (/[\u2e80-\ud7ff\uff00-\uff60]/.test(character)) return CHARACTER_WIDTHS.eastAsian;
  if (/[\p{Lu}mw]/u.test(character)) return CHARACTER_WIDTHS.wide;
  return /[ijlt.,;:'() ]/.test(character) ? CHARACTER_WIDTHS.narrow : CHARACTER_WIDTHS.usual;
}

function boxFor(text: string, kinship: Kinship, resource?: Summary): Box {
  let caption = '';
  let width = 0;
  for (const character of text) {
    if (width > MAX_TEXT_WIDTH - ELLIPSIS_WIDTH)
      return { resource, kinship, caption: `${caption.trimEnd()}…`, width: MAX_TEXT_WIDTH + PADDING };
    caption += character;
    width += widthOf(character);
  }
  return { resource, kinship, caption, width: Math.ceil(width) + PADDING };
}

function boxesOf({ links }: ResourceView, property: string, kinship: Kinship): Box[] {
  const { items = [], total = 0 } = links[property] ?? {};
  const drawn = items.slice(0, total > MAX_PER_KINSHIP ? MAX_PER_KINSHIP - 1 : total);
  const boxes = drawn.map((item) => boxFor(titleOf(item), kinship, item));
  return total > drawn.length ? [...boxes, boxFor(`${number(total - drawn.length)} more`, kinship)] : boxes;
}

function heightOf(column: Box[]): number {
  return column.length * (NODE_HEIGHT + GAPS.row) - GAPS.row;
}

/** Puts the columns side by side, each in the middle of the drawing's height. */
function inColumns(columns: Box[][]): NeighbourGraph {
  const height = Math.max(...columns.map(heightOf)) + 2 * GAPS.edge;
  const nodes: GraphNode[] = [];
  let left = GAPS.edge;
  for (const column of columns.filter(({ length }) => length > 0)) {
    const width = Math.max(...column.map((box) => box.width));
    const firstMiddle = (height - heightOf(column) + NODE_HEIGHT) / 2;
    for (const [row, box] of column.entries())
      nodes.push({ ...box, width, x: left + width / 2, y: firstMiddle + row * (NODE_HEIGHT + GAPS.row) });
    left += width + GAPS.column;
  }
  nodes.sort((a, b) => Number(b.kinship === 'self') - Number(a.kinship === 'self'));
  return { width: left - GAPS.column + GAPS.edge, height, nodeHeight: NODE_HEIGHT, nodes };
}

/** What is above the resource on its left; what is below or beside it on its right. */
export function graphOf(resource: ResourceView): NeighbourGraph | null {
  const { uri, kind, status, label, notation } = resource;
  const up = kind === 'collection' ? MEMBER_OF : BROADER;
  const down = kind === 'collection' ? MEMBER : 'skos:narrower';
  const above = boxesOf(resource, up, 'broader');
  const below = [...boxesOf(resource, down, 'narrower'), ...boxesOf(resource, RELATED, 'related')];
  if (above.length + below.length === 0) return null;
  return inColumns([above, [boxFor(titleOf(resource), 'self', { uri, kind, status, label, notation })], below]);
}
