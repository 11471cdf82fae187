// Gives a table the parents that its codes imply.

import { BROADER } from '../../../model/rdf/relations.js';
import { counted } from '../../../model/text/plurals.js';
import type { Sink } from '../../rdf/intake.js';
import { type Column, isKey, nameOf, showsHierarchy, type Table } from '../columns/table.js';
import { letterOf } from '../files/grid.js';
import { bestCodeTree, type CodeTree } from './code-trees.js';
import { NEARLY_ALL, profileOf } from './profile.js';
import { derive, isUnknown, reread } from './reread.js';

interface CodedColumn {
  column: Column;
  tree: CodeTree;
}

/** Codes that nest less well than they should are worth a word if this many of them nest. */
const LEAST_MENTIONED = 5;

function treesIn(table: Table): CodedColumn[] {
  const chosen = table.columns.filter(({ isNested }) => isNested);
  const holdsCodes = (column: Column): boolean => {
    if (column.level !== undefined || column.role === 'uri' || !(isKey(column) || isUnknown(column))) return false;
    const { kind, fullness, variety } = profileOf(table, column);
    return kind === 'code' && fullness >= NEARLY_ALL && (isKey(column) || variety === 1);
  };
  const isCodeColumn = (column: Column): number => Number(column.role === 'code');
  return (chosen.length > 0 ? chosen : table.columns.filter(holdsCodes))
    .sort((a, b) => isCodeColumn(b) - isCodeColumn(a))
    .flatMap((column) => {
      const tree = bestCodeTree([...profileOf(table, column).values]);
      return tree ? [{ column, tree }] : [];
    });
}

/** Depths tell a row's parent only if the rows are in the order of the tree. Codes that agree with them always do. */
function agreesWithDepths(table: Table, { column, tree }: CodedColumn, depthColumn: Column): boolean {
  const depths = profileOf(table, depthColumn).cells.map(Number);
  const depthOf = new Map(profileOf(table, column).cells.map((code, place) => [code, depths[place] ?? 0]));
  const steps = [...new Set(depths)].sort((a, b) => a - b);
  return [...depthOf].every(([code, depth]) => {
    const parent = tree.parents.get(code);
    return parent === undefined ? depth === steps[0] : depthOf.get(parent) === steps[steps.indexOf(depth) - 1];
  });
}

function addParents(table: Table, { column, tree }: CodedColumn, sink: Sink): void {
  const parents = profileOf(table, column).cells.map((code) => tree.parents.get(code) ?? '');
  derive(table, column, { property: BROADER, pointsInto: column.index, isImplied: true }, parents);
  table.layout = 'codes';
  table.reasons.push(
    `The codes in ${nameOf(table, column)} ${tree.explanation}, which gives ${counted(tree.parents.size, 'row')} a parent. --flat turns this off.`,
  );
  for (const code of tree.strays)
    sink.warn('stray-code', 'Codes have no row for their parent, and stand at the top', code);
}

export function readCodeHierarchy(table: Table, sink: Sink): void {
  const depthColumn = table.columns.find(({ role, how }) => role === 'depth' && how !== 'chosen');
  const isAsked = table.columns.some(({ isNested }) => isNested);
  if (showsHierarchy(table) && !depthColumn && !isAsked) return;
  const trees = treesIn(table);
  const best = trees.find(({ tree }) => isAsked || tree.isBorneOut);
  if (best && (isAsked || !depthColumn || agreesWithDepths(table, best, depthColumn))) {
    if (depthColumn) reread(table, depthColumn, { role: 'ignore' });
    addParents(table, best, sink);
    return;
  }
  const near = trees.find(({ tree }) => tree.parents.size >= Math.max(LEAST_MENTIONED, tree.strays.length));
  if (near && !depthColumn)
    sink.warn(
      'possible-hierarchy',
      `Some codes nest, but too few to be sure; --column "${letterOf(table.grid, near.column.index)}=nested code" reads them as a hierarchy`,
      nameOf(table, near.column),
    );
}
