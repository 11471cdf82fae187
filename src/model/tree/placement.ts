// Works out which schemes each concept or collection is in, and in which of them it is a top.

import { unique } from '../iterables.js';
import { compareText } from '../text/compare.js';
import { components } from './cycles.js';

/** A concept under its parents, or a collection inside others. Schemes are given by id. */
export interface PlacementNode {
  uri: string;
  parents: PlacementNode[];
  /** The schemes that the data puts it in. */
  stated: readonly number[];
  /** Those of them in which the data calls it a top concept. */
  statedTop: readonly number[];
  /** Its scheme when neither it nor an ancestor states one. */
  home: number;
  /** Filled in by `place`. */
  schemes: readonly number[];
  /** Filled in by `place`: the schemes whose tree starts at it. */
  topIn: readonly number[];
}

export const NO_SCHEMES: readonly number[] = [];

function lowestUri(nodes: PlacementNode[]): PlacementNode {
  return nodes.reduce((lowest, node) => (node.uri < lowest.uri ? node : lowest));
}

function schemesOf(node: PlacementNode): readonly number[] {
  if (node.stated.length > 0) return node.stated;
  const [first] = node.parents;
  if (!first) return [node.home];
  return node.parents.length === 1 ? first.schemes : unique(node.parents.flatMap((parent) => parent.schemes));
}

/** Passes schemes round the cycle until no node gains one. If there are none, all take the home of the lowest URI. */
function inheritWithinCycle(cycle: PlacementNode[]): void {
  for (let growing = true; growing; ) {
    growing = false;
    for (const node of cycle) {
      const schemes = schemesOf(node);
      growing ||= schemes.length > node.schemes.length;
      node.schemes = schemes;
    }
  }
  if (cycle.some((node) => node.schemes.length > 0)) return;
  const schemes = [lowestUri(cycle).home];
  for (const node of cycle) node.schemes = schemes;
}

/** A cycle that nothing leads into would be out of reach, so its lowest URI becomes a top. */
function addTopsToCycle(cycle: PlacementNode[]): void {
  for (const scheme of unique(cycle.flatMap((node) => node.schemes))) {
    const members = new Set(cycle.filter((node) => node.schemes.includes(scheme)));
    for (const component of components(members, (node) => node.parents.filter((parent) => members.has(parent)))) {
      const inComponent = new Set(component);
      const isReachable = (node: PlacementNode): boolean =>
        node.topIn.includes(scheme) ||
        node.parents.some((parent) => !inComponent.has(parent) && parent.schemes.includes(scheme));
      if (component.some(isReachable)) continue;
      const top = lowestUri(component);
      top.topIn = [...top.topIn, scheme];
    }
  }
}

function topsOf(node: PlacementNode): readonly number[] {
  const tops = node.schemes.filter(
    (scheme) => node.statedTop.includes(scheme) || !node.parents.some((parent) => parent.schemes.includes(scheme)),
  );
  return tops.length === 0 ? NO_SCHEMES : tops;
}

/**
 * Works out each node's schemes and where it is a top, so that all can be reached from a top. The result
 * depends on a node's ancestors only, and `nodes` must include them. Returns the cycles.
 */
export function place(nodes: Iterable<PlacementNode>): PlacementNode[][] {
  const cycles: PlacementNode[][] = [];
  for (const group of components(nodes, (node) => node.parents)) {
    const isCycle = group.length > 1 || group.some((node) => node.parents.includes(node));
    if (isCycle) inheritWithinCycle(group);
    else for (const node of group) node.schemes = schemesOf(node);
    for (const node of group) node.topIn = topsOf(node);
    if (isCycle) {
      addTopsToCycle(group);
      cycles.push(group);
    }
  }
  return cycles;
}

/** Whether the URI is of the form that a scheme gets which an import makes for concepts without one. */
export function isMadeUri(uri: string): boolean {
  return uri.startsWith('urn:uuid:');
}

/** Where an import puts collections that name no scheme: into the largest, and of equals into the first by URI. */
export function schemeForCollections<S extends { uri: string; concepts: number }>(schemes: S[]): S | undefined {
  const byUri = (a: S, b: S): number =>
    Number(isMadeUri(a.uri)) - Number(isMadeUri(b.uri)) || compareText(a.uri, b.uri);
  return schemes.toSorted((a, b) => b.concepts - a.concepts || byUri(a, b))[0];
}
