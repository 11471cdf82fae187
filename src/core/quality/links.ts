// Finds the faults of links: missing or unfitting ends, obsolete targets, and mappings that clash.

import { linkFaults } from '../../model/editing/rules.js';
import { groupBy } from '../../model/iterables.js';
import { BROADER, IN_SCHEME, MEMBER, MEMBER_OF, RELATED, REPLACED_BY } from '../../model/rdf/relations.js';
import { isLiveConcept } from '../../model/resource.js';
import { isDeprecated } from '../../model/status.js';
import { components } from '../../model/tree/cycles.js';
import {
  type CheckedGraph,
  type CheckedResource,
  type Edge,
  type Finding,
  isCurrentConcept,
  type Repair,
  shareScheme,
  targetsBySource,
  unlinking,
} from './graph.js';

const EXACT = 'skos:exactMatch';
const INEXACT = ['skos:broadMatch', 'skos:relatedMatch'];
const MAPPINGS = [EXACT, 'skos:closeMatch', ...INEXACT];

function isAbsent({ kind, status }: CheckedResource): boolean {
  return kind === 'external' || status === 'deleted';
}

function findingInLink(edge: Edge): Finding | undefined {
  const { source, relation, target } = edge;
  // What a deleted resource says is not in force, and a link to itself in a hierarchy is a cycle.
  if ((isAbsent(source) && isAbsent(target)) || (source === target && (relation === BROADER || relation === MEMBER_OF)))
    return undefined;
  const [fault] = linkFaults(source, relation, target);
  if (!fault || (source.status === 'deleted' && relation !== BROADER && relation !== RELATED)) return undefined;
  if (fault.rule === 'self-link')
    return {
      check: 'self-link',
      resources: [source],
      detail: relation,
      message: (name) => `${name(source)} has ${relation} to itself`,
      repair: unlinking(edge, 'Remove the link'),
    };
  const property = relation === MEMBER_OF ? MEMBER : relation;
  const [present, absent] = isAbsent(source) ? [target, source] : [source, target];
  if (fault.rule === 'wrong-kind' && isAbsent(absent))
    return {
      check: 'dangling-link',
      resources: [present, absent],
      detail: `${relation} ${source.uri}`,
      message: (name) =>
        `${name(present)} is linked by ${property} with ${name(absent)}, which is ${absent.kind === 'external' ? 'not described' : 'deleted'}`,
    };
  return {
    check: fault.rule === 'not-text' ? 'not-text' : 'wrong-kind',
    resources: [source, target],
    detail: relation,
    message: (name) => `${name(source)} is linked by ${property} with ${name(target)}, but ${fault.message}`,
  };
}

/** A related link can pass to the one successor, if an edit would allow it. Where a child belongs is a matter of judgement. */
function toSuccessor(edge: Edge, from: CheckedResource, successors: readonly CheckedResource[]): Repair | undefined {
  const [successor, another] = successors;
  if (
    edge.relation !== RELATED ||
    !successor ||
    another ||
    !isCurrentConcept(successor) ||
    !shareScheme(from, successor)
  )
    return undefined;
  const repair = unlinking(edge, `Link to its successor, ${successor.uri}, instead`);
  if (successor !== from)
    repair.operations.push({ op: 'add', uri: from.uri, property: RELATED, values: [{ uri: successor.uri }] });
  return repair;
}

function* obsoleteLinks(graph: CheckedGraph): Generator<Finding> {
  const successorsOf = targetsBySource(graph.edgesOf(REPLACED_BY));

  for (const edge of graph.edgesOf(BROADER, RELATED, ...MAPPINGS)) {
    const { source, relation, target } = edge;
    const [from, old] = isDeprecated(source.status) && relation !== BROADER ? [target, source] : [source, target];
    if (!isCurrentConcept(from) || !isDeprecated(old.status)) continue;
    yield {
      check: 'obsolete-link',
      resources: [from, old],
      detail: relation,
      message: (name) => `${name(from)} is linked by ${relation} with ${name(old)}, which is ${old.status}`,
      repair: toSuccessor(edge, from, successorsOf(old)),
    };
  }
}

/** Exact matches are transitive, so a clash may run through several. */
function* mappingClashes(graph: CheckedGraph): Generator<Finding> {
  const exact = graph.edgesOf(EXACT).flatMap((edge) => [edge, { ...edge, source: edge.target, target: edge.source }]);
  const groups = components(
    exact.map(({ source }) => source),
    targetsBySource(exact),
  );
  const groupOf = new Map(groups.flatMap((group) => group.map((resource) => [resource, group])));
  const inexact = graph
    .edgesOf(...INEXACT)
    .filter(({ source, target }) => source !== target && source.status !== 'deleted');
  const pairs = groupBy(inexact, ({ source, target }) => [source.id, target.id].sort().join());
  for (const [first, second] of pairs.values()) {
    if (!first) continue;
    const [own, other] = first.source.kind === 'external' ? [first.target, first.source] : [first.source, first.target];
    const isExact = groupOf.has(own) && groupOf.get(own) === groupOf.get(other);
    if (!isExact && !second) continue;
    const nameAt = ({ source, relation }: Edge): string =>
      relation === 'skos:broadMatch' && source !== own ? 'skos:narrowMatch' : relation;
    const clash = `${nameAt(first)} and ${second && !isExact ? nameAt(second) : EXACT}`;
    yield {
      check: 'mapping-clash',
      resources: [own, other],
      message: (name) => `${name(own)} has both ${clash} with ${name(other)}`,
    };
  }
}

export function* findingsInLinks(graph: CheckedGraph): Generator<Finding> {
  for (const [relation, edges] of graph.edges) {
    for (const edge of edges) {
      // Anything may say that it is in a scheme; only concepts and collections need that to exist.
      const finding = relation === IN_SCHEME && edge.source.kind === 'other' ? undefined : findingInLink(edge);
      if (finding) yield finding;
    }
  }
  yield* obsoleteLinks(graph);
  yield* mappingClashes(graph);
  for (const { source, relation, target } of graph.edgesOf(...MAPPINGS))
    if (source !== target && isLiveConcept(source) && isLiveConcept(target) && shareScheme(source, target))
      yield {
        check: 'inner-mapping',
        resources: [source, target],
        detail: relation,
        message: (name) => `${name(source)} has ${relation} with ${name(target)} of the same scheme`,
      };
}
