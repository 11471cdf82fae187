// Finds the faults of a hierarchy: cycles, redundant parents, related ancestors, tops that have a parent, and orphans.

import { required } from '../../model/errors.js';
import { BROADER, MEMBER_OF, RELATED, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import { isLiveConcept } from '../../model/resource.js';
import { compareText } from '../../model/text/compare.js';
import { components, cycleTest } from '../../model/tree/cycles.js';
import {
  type CheckedGraph,
  type CheckedResource,
  type Edge,
  type Finding,
  isCurrentConcept,
  shareScheme,
  targetsBySource,
  unlinking,
} from './graph.js';

type Next = (resource: CheckedResource) => readonly CheckedResource[];

const MAX_NAMED_IN_CYCLE = 12;

function betweenConcepts(edges: Edge[]): Edge[] {
  return edges.filter(({ source, target }) => source !== target && isLiveConcept(source) && isLiveConcept(target));
}

/** Each group of resources that are all each other's ancestors, with one ring through them to show in the message. */
function cyclesOf(edges: Edge[]): { members: CheckedResource[]; ring: CheckedResource[] }[] {
  const next = targetsBySource(edges);
  return components(
    edges.map(({ source }) => source),
    next,
  ).flatMap((members) => {
    if (members.length < 2) return [];
    members.sort((a, b) => compareText(a.uri, b.uri));
    const first = required(members[0], 'member of a cycle');
    const inside = new Set(members);
    const within: Next = (resource) => next(resource).filter((each) => inside.has(each));
    return { members, ring: [first, ...(cycleTest(within(first)[0] ?? first, within)(first) ?? [])] };
  });
}

/** How far each resource is below its farthest top. The members of a cycle share one depth. */
function depthsOf(edges: Edge[], parentsOf: Next): Map<CheckedResource, number> {
  const depths = new Map<CheckedResource, number>();
  const children = edges.map(({ source }) => source);
  for (const group of components(children, parentsOf)) {
    let depth = 0;
    for (const member of group)
      for (const parent of parentsOf(member)) depth = Math.max(depth, (depths.get(parent) ?? -1) + 1);
    for (const member of group) depths.set(member, depth);
  }
  return depths;
}

type AncestorTest = (resource: CheckedResource, ancestor: CheckedResource) => boolean;

/** Tests whether one resource is under another, without walking higher than the depth of that other. */
function ancestry(edges: Edge[]): AncestorTest {
  const parentsOf = targetsBySource(edges);
  const depths = depthsOf(edges, parentsOf);
  return (resource, ancestor) => {
    const least = depths.get(ancestor) ?? Number.POSITIVE_INFINITY;
    const reached = new Set([resource]);
    for (const each of reached) {
      for (const parent of parentsOf(each)) {
        if ((depths.get(parent) ?? 0) < least) continue;
        if (parent === ancestor) return true;
        reached.add(parent);
      }
    }
    return false;
  };
}

/** The ends of the edge with the lower one first, if one is under the other. */
function lowAndHigh({ source, target }: Edge, isUnder: AncestorTest): [CheckedResource, CheckedResource] | undefined {
  if (isUnder(source, target)) return [source, target];
  return isUnder(target, source) ? [target, source] : undefined;
}

function* redundantParents(broader: Edge[], cyclic: Set<CheckedResource>): Generator<Finding> {
  // In a cycle every link is implied by the others.
  const edges = broader.filter(({ source }) => !cyclic.has(source));
  const parentsOf = targetsBySource(edges);
  const isUnder = ancestry(edges);
  for (const edge of edges) {
    const { source, target } = edge;
    const through = parentsOf(source).find((parent) => parent !== target && isUnder(parent, target));
    if (!through) continue;
    yield {
      check: 'redundant-broader',
      resources: [source, target, through],
      message: (name) => `${name(source)} is under ${name(target)} directly, and also through ${name(through)}`,
      repair: unlinking(edge, 'Remove the direct link'),
    };
  }
}

function* relatedAncestors(graph: CheckedGraph, broader: Edge[], cyclic: Set<CheckedResource>): Generator<Finding> {
  const downward = graph
    .edgesOf('skos:narrowerTransitive')
    .map((edge) => ({ ...edge, source: edge.target, target: edge.source }));
  const isUnder = ancestry([...broader, ...betweenConcepts([...graph.edgesOf('skos:broaderTransitive'), ...downward])]);
  for (const edge of betweenConcepts(graph.edgesOf(RELATED))) {
    const ends = lowAndHigh(edge, isUnder);
    if (!ends) continue;
    const [low, high] = ends;
    yield {
      check: 'related-ancestor',
      resources: [low, high],
      message: (name) => `${name(low)} is related to ${name(high)}, which is also its ancestor`,
      // Mending the cycle may be all that it takes.
      repair: cyclic.has(low) || cyclic.has(high) ? undefined : unlinking(edge, 'Remove the related link'),
    };
  }
}

function* topsWithParents(graph: CheckedGraph, broader: Edge[]): Generator<Finding> {
  const parentsOf = targetsBySource(broader);
  for (const { source, target } of graph.edgesOf(TOP_CONCEPT_OF)) {
    const parent = parentsOf(source).find(({ schemes }) => schemes.includes(target.id));
    if (parent)
      yield {
        check: 'top-with-parent',
        resources: [source, parent, target],
        message: (name) => `${name(source)} is a top concept of ${name(target)}, but is under ${name(parent)}`,
      };
  }
}

/** In a flat list every concept stands alone, and none is an orphan. */
function* orphans(graph: CheckedGraph): Generator<Finding> {
  const edges = graph.edgesOf(BROADER, RELATED);
  const linked = new Set(edges.flatMap(({ source, target }) => (source === target ? [] : [source, target])));
  const connected = new Set(
    edges.flatMap(({ source, target }) => (source !== target && shareScheme(source, target) ? source.schemes : [])),
  );
  for (const resource of graph.resources)
    if (isCurrentConcept(resource) && !linked.has(resource) && resource.schemes.some((scheme) => connected.has(scheme)))
      yield {
        check: 'orphan',
        resources: [resource],
        message: (name) => `${name(resource)} has no parent, child or related concept`,
      };
}

export function* findingsInHierarchy(graph: CheckedGraph): Generator<Finding> {
  const broader = betweenConcepts(graph.edgesOf(BROADER));
  const nested = graph
    .edgesOf(MEMBER_OF)
    .filter(({ source, target }) => source !== target && source.kind === 'collection');
  const cycles = [...cyclesOf(broader), ...cyclesOf(nested)];
  for (const { members, ring } of cycles)
    yield {
      check: 'cycle',
      resources: members,
      message: (name) =>
        `${members.length} ${members[0]?.kind}s are their own ancestors: ${ring.slice(0, MAX_NAMED_IN_CYCLE).map(name).join(' is under ')}${ring.length > MAX_NAMED_IN_CYCLE ? ' …' : ''}`,
    };
  for (const edge of graph.edgesOf(BROADER, MEMBER_OF))
    if (edge.source === edge.target && edge.source.status !== 'deleted')
      yield {
        check: 'cycle',
        resources: [edge.source],
        detail: edge.relation,
        message: (name) => `${name(edge.source)} is directly under itself`,
        repair: unlinking(edge, 'Remove the link to itself'),
      };
  const cyclic = new Set(cycles.flatMap(({ members }) => members));
  yield* redundantParents(broader, cyclic);
  yield* relatedAncestors(graph, broader, cyclic);
  yield* topsWithParents(graph, broader);
  yield* orphans(graph);
}
