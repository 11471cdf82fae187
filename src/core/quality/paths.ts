// Finds the ICD entities that a linearization includes but cannot place.

import { required } from '../../model/errors.js';
import type { Definitions } from '../../model/icd/definitions.js';
import type { LinearizationRow } from '../../model/icd/entity.js';
import { type LinearizableEntity, linearize, type PathFault } from '../../model/icd/linearize.js';
import { groupBy } from '../../model/iterables.js';
import { BROADER } from '../../model/rdf/relations.js';
import { isLiveConcept } from '../../model/resource.js';
import { counted } from '../../model/text/plurals.js';
import { type CheckedGraph, type CheckedResource, type Finding, targetsBySource } from './graph.js';

/** An entity whose own path is broken in one linearization. */
interface Break {
  fault: PathFault;
  linearization: string;
  /** How many entities drop out only because they are below it. */
  below: number;
}

function breaksIn(entities: LinearizableEntity[], { linearizations }: Definitions): Break[] {
  return linearizations.flatMap((linearization) => {
    // A path that runs into a cycle has no fault, and the cycle is a finding of its own.
    const faults = linearize(entities, linearization).broken.flatMap(({ fault }) => fault ?? []);
    return [...groupBy(faults, ({ uri }) => uri).values()].flatMap(([fault, ...others]) =>
      fault ? { fault, linearization: linearization.id, below: others.length } : [],
    );
  });
}

function causeOf({ kind }: PathFault, parent: string): string {
  if (kind === 'undecided') return 'it has several parents and no path parent';
  return kind === 'stale'
    ? `its path parent ${parent} is not one of its parents`
    : `its parent ${parent} is not in there`;
}

/** One finding stands for all the linearizations in which an entity has the same fault. */
export function* findingsInPaths(
  graph: CheckedGraph,
  rowsByEntity: Map<CheckedResource, LinearizationRow[]>,
  definitions: Definitions,
): Generator<Finding> {
  if (rowsByEntity.size === 0) return;
  const parentsOf = targetsBySource(graph.edgesOf(BROADER).filter(({ target }) => target.status !== 'deleted'));
  const entities = [...rowsByEntity]
    .filter(([resource]) => isLiveConcept(resource))
    .map(([resource, rows]) => {
      const parents = new Map(parentsOf(resource).map(({ uri }) => [uri, '']));
      return { uri: resource.uri, rows, parents, topPosition: '' };
    });
  const byUri = new Map(graph.resources.map((resource) => [resource.uri, resource]));
  for (const breaks of groupBy(breaksIn(entities, definitions), ({ fault }) => JSON.stringify(fault)).values()) {
    const { fault } = required(breaks[0], 'broken path');
    const entity = required(byUri.get(fault.uri), 'entity');
    const parent = fault.kind === 'undecided' ? undefined : byUri.get(fault.parent);
    const below = Math.max(...breaks.map((each) => each.below));
    const along = below === 0 ? '' : `, with ${counted(below, 'entity', 'entities')} below it`;
    const where = breaks.map(({ linearization }) => linearization).join(', ');
    yield {
      check: 'broken-path',
      resources: parent ? [entity, parent] : [entity],
      detail: `${fault.kind} ${fault.parent}`,
      message: (name) =>
        `${name(entity)} drops out of ${where}${along}: ${causeOf(fault, parent ? name(parent) : `<${fault.parent}>`)}`,
    };
  }
}
