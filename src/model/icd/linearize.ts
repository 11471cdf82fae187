// Builds the single-parent tree of a linearization, and explains why some entities have no place in it.

import { groupBy } from '../iterables.js';
import { compareText } from '../text/compare.js';
import type { Linearization } from './definitions.js';
import type { Flag, LinearizationRow } from './entity.js';

export interface LinearizableEntity {
  uri: string;
  rows: LinearizationRow[];
  /** By parent, a key that sorts it among that parent's children. */
  parents: Map<string, string>;
  /** The key that sorts it among the top entities. */
  topPosition: string;
}

export interface LinearizedEntity<T> {
  entity: T;
  row: LinearizationRow;
  /** `''` at the top. */
  parent: string;
  depth: number;
}

export interface BrokenPath {
  uri: string;
  cause: string;
}

/** A telescopic row takes from the core row whatever it leaves open. */
function resolvedRow(rows: LinearizationRow[], { id, core }: Linearization): LinearizationRow | undefined {
  const own = rows.find((row) => row.linearizationId === id);
  const base = rows.find((row) => row.linearizationId === core);
  if (!own || !base) return own ?? base;
  const flag = (name: 'isIncludedInLinearization' | 'isGrouping' | 'isAuxiliaryAxisChild'): Flag =>
    own[name] === 'TRUE' || own[name] === 'FALSE' ? own[name] : base[name];
  return {
    linearizationId: id,
    isIncludedInLinearization: flag('isIncludedInLinearization'),
    isGrouping: flag('isGrouping'),
    isAuxiliaryAxisChild: flag('isAuxiliaryAxisChild'),
    linearizationPathParent: own.linearizationPathParent || base.linearizationPathParent,
    codingNote: own.codingNote || base.codingNote,
  };
}

/** An entity that its row puts into the linearization. */
interface Included<T> extends Omit<LinearizedEntity<T>, 'depth'> {
  position: string;
}

function includedIn<T extends LinearizableEntity>(entities: T[], linearization: Linearization): Included<T>[] {
  return entities.flatMap((entity) => {
    const row = entity.uri === linearization.root ? undefined : resolvedRow(entity.rows, linearization);
    if (row?.isIncludedInLinearization !== 'TRUE' || row.isAuxiliaryAxisChild === 'TRUE') return [];
    const [first = ''] = entity.parents.keys();
    const parent = row.linearizationPathParent || first;
    const position = entity.parents.get(parent) ?? entity.topPosition;
    return { entity, row, parent: parent === linearization.root ? '' : parent, position };
  });
}

/** Those that can be reached from the top, each before its children. */
function inReadingOrder<T extends LinearizableEntity>(entities: Included<T>[]): LinearizedEntity<T>[] {
  // Siblings are listed last to first, because they are taken from the end of a stack.
  const lastFirst = entities.toSorted((a, b) => compareText(b.position, a.position));
  const children = groupBy(lastFirst, ({ parent }) => parent);
  const placed: LinearizedEntity<T>[] = [];
  const waiting = (children.get('') ?? []).map((each) => ({ ...each, depth: 0 }));
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    placed.push(next);
    for (const child of children.get(next.entity.uri) ?? []) waiting.push({ ...child, depth: next.depth + 1 });
  }
  return placed;
}

/** The single-parent tree in reading order, and the included entities that it cannot place. */
export function linearize<T extends LinearizableEntity>(
  entities: T[],
  linearization: Linearization,
): { placed: LinearizedEntity<T>[]; broken: BrokenPath[] } {
  const included = includedIn(entities, linearization);
  const byUri = new Map(included.map((each) => [each.entity.uri, each]));
  const faultOf = ({ entity: { parents }, row, parent }: Included<T>): string | undefined => {
    if (row.linearizationPathParent === '' && parents.size > 1) return 'it has several parents and no path parent';
    if (parent === '') return undefined;
    if (!parents.has(parent)) return `its path parent ${parent} is not one of its parents`;
    return byUri.has(parent) ? undefined : `its parent ${parent} is not in ${linearization.id}`;
  };
  const causeAbove = (start: string): string => {
    const visited = new Set<string>();
    for (let at = byUri.get(start); at && !visited.has(at.entity.uri); at = byUri.get(at.parent)) {
      if (faultOf(at)) return `it lies below ${at.entity.uri}, whose path is broken`;
      visited.add(at.entity.uri);
    }
    return 'its path runs into a cycle';
  };
  const placed = inReadingOrder(included.filter((each) => faultOf(each) === undefined));
  const reached = new Set(placed.map(({ entity }) => entity.uri));
  const broken = included
    .filter(({ entity }) => !reached.has(entity.uri))
    .map((each) => ({ uri: each.entity.uri, cause: faultOf(each) ?? causeAbove(each.entity.uri) }));
  return { placed, broken };
}
