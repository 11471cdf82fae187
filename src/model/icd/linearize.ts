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

/** Why an entity cannot hang under its parent: none is chosen, the chosen one is no parent, or it is not included. */
export interface PathFault {
  uri: string;
  kind: 'undecided' | 'stale' | 'excluded';
  parent: string;
}

export interface BrokenPath {
  uri: string;
  /** Its own, or else the nearest above it. There is none if its path runs into a cycle. */
  fault?: PathFault;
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

function causeOf(uri: string, fault: PathFault | undefined, { id }: Linearization): string {
  if (!fault) return 'its path runs into a cycle';
  if (fault.uri !== uri) return `it lies below ${fault.uri}, whose path is broken`;
  if (fault.kind === 'undecided') return 'it has several parents and no path parent';
  if (fault.kind === 'stale') return `its path parent ${fault.parent} is not one of its parents`;
  return `its parent ${fault.parent} is not in ${id}`;
}

/** The single-parent tree in reading order, and the included entities that it cannot place. */
export function linearize<T extends LinearizableEntity>(
  entities: T[],
  linearization: Linearization,
): { placed: LinearizedEntity<T>[]; broken: BrokenPath[] } {
  const included = includedIn(entities, linearization);
  const byUri = new Map(included.map((each) => [each.entity.uri, each]));
  const faultOf = ({ entity: { uri, parents }, row, parent }: Included<T>): PathFault | undefined => {
    if (row.linearizationPathParent === '' && parents.size > 1) return { uri, kind: 'undecided', parent: '' };
    if (parent === '') return undefined;
    if (!parents.has(parent)) return { uri, kind: 'stale', parent };
    return byUri.has(parent) ? undefined : { uri, kind: 'excluded', parent };
  };
  const nearestFault = (start: string): PathFault | undefined => {
    const visited = new Set<string>();
    for (let at = byUri.get(start); at && !visited.has(at.entity.uri); at = byUri.get(at.parent)) {
      const fault = faultOf(at);
      if (fault) return fault;
      visited.add(at.entity.uri);
    }
    return undefined;
  };
  const placed = inReadingOrder(included.filter((each) => faultOf(each) === undefined));
  const reached = new Set(placed.map(({ entity }) => entity.uri));
  const broken = included
    .filter(({ entity }) => !reached.has(entity.uri))
    .map(({ entity: { uri } }) => {
      const fault = nearestFault(uri);
      return { uri, fault, cause: causeOf(uri, fault, linearization) };
    });
  return { placed, broken };
}
