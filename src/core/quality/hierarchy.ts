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

type Next = (entity: CheckedResource) => readonly CheckedResource[];

const MAX_NAMED = 12;

function betweenConcepts(edges: Edge[]): Edge[] {
  return edges.filter(({ source, target }) => source !== target && isLiveConcept(source) && isLiveConcept(target));
}

function cyclesOf(edges: Edge[]): { members: CheckedResource[]; ring: CheckedResource[] }[] {
  const next = targetsBySource(edges);
  return components(
    edges.map(({ source }) => source),
    next,
  ).flatMap((members) => {
    const [first] = members.length > 1 ? members.sort((a, b) => compareText(a.uri, b.uri)) : [];
    if (!first) return [];
    const inside = new Set(members);
    const within: Next = (entity) => next(entity).filter((each) => inside.has(each));
    return { members, ring: [first, ...(cycleTest(within(first)[0] ?? first, within)(first) ?? [])] };
  });
}

/** Answers "is this above that?" without walking past the depth of the one that is looked for. */
function ancestry(edges: Edge[]): (entity: CheckedResource, ancestor: CheckedResource) => boolean {
  const next = targetsBySource(edges);
  const depths = new Map<CheckedResource, number>();
  for (const group of components(
    edges.map(({ source }) => source),
    next,
  )) {
    let depth = 0;
    for (const member of group)
      for (const parent of next(member)) depth = Math.max(depth, (depths.get(parent) ?? -1) + 1);
    for (const member of group) depths.set(member, depth);
  }
  return (entity, ancestor) => {
    const least = depths.get(ancestor) ?? Number.POSITIVE_INFINITY;
    const reached = new Set([entity]);
    for (const each of reached)
      for (const parent of next(each))
        if ((depths.get(parent) ?? 0) >= least) {
          if (parent === ancestor) return true;
          reached.add(parent);
        }
    return false;
  };
}

function* redundantParents(broader: Edge[], cyclic: Set<CheckedResource>): Generator<Finding> {
  // In a cycle every link is implied by the others.
  const edges = broader.filter(({ source }) => !cyclic.has(source));
  const [parentsOf, isUnder] = [targetsBySource(edges), ancestry(edges)];
  for (const edge of edges) {
    const { source, target } = edge;
    const through = parentsOf(source).find((parent) => parent !== target && isUnder(parent, target));
    if (!through) continue;
    yield {
      check: 'redundant-broader',
      entities: [source, target, through],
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
    const { source, target } = edge;
    const [low, high] = isUnder(source, target) ? [source, target] : isUnder(target, source) ? [target, source] : [];
    if (!low || !high) continue;
    yield {
      check: 'related-ancestor',
      entities: [low, high],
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
        entities: [source, parent, target],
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
  for (const entity of graph.entities)
    if (isCurrentConcept(entity) && !linked.has(entity) && entity.schemes.some((scheme) => connected.has(scheme)))
      yield {
        check: 'orphan',
        entities: [entity],
        message: (name) => `${name(entity)} has no parent, child or related concept`,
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
      entities: members,
      message: (name) =>
        `${members.length} ${members[0]?.kind}s are their own ancestors: ${ring.slice(0, MAX_NAMED).map(name).join(' is under ')}${ring.length > MAX_NAMED ? ' …' : ''}`,
    };
  for (const edge of graph.edgesOf(BROADER, MEMBER_OF))
    if (edge.source === edge.target && edge.source.status !== 'deleted')
      yield {
        check: 'cycle',
        entities: [edge.source],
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
