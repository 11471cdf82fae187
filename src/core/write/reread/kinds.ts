// Gives stored resources the kinds that an import would give them today.

import { batches, unique } from '../../../model/iterables.js';
import type { Refinements } from '../../../model/rdf/refinements.js';
import { isStatedOnlyBy } from '../../../model/rdf/relations.js';
import { isClassConcept, type Kind, type Resource } from '../../../model/resource.js';
import { isBareTarget, isOnlyTyped } from '../../../model/tree/bare-targets.js';
import type { Connection } from '../../../store/db/connection.js';
import { incomingLinks, outgoingLinks } from '../../../store/graph/links.js';
import { resourcesById } from '../../../store/graph/resources.js';
import { everInScheme } from '../../../store/graph/scans.js';
import { placesOf } from '../../../store/graph/schemes.js';
import { BATCH_SIZE } from '../../export/batches.js';

async function isOnlyMappedTo(tx: Connection, { id, properties }: Resource): Promise<boolean> {
  if (!isOnlyTyped(properties)) return false;
  const outgoing = await outgoingLinks(tx, [id]);
  const incoming = await incomingLinks(tx, [id]);
  return (
    outgoing.every((link) => isStatedOnlyBy('target', link.relation, link)) &&
    incoming.every((link) => isStatedOnlyBy('source', link.relation, link)) &&
    isBareTarget([...outgoing, ...incoming].map(({ relation }) => relation))
  );
}

/** The resource's links must be stored in their new terms already. */
export async function kindToday(tx: Connection, resource: Resource, refinements: Refinements): Promise<Kind> {
  if (resource.kind !== 'other' && resource.kind !== 'concept') return resource.kind;
  const kind = resource.kind === 'other' ? refinements.kindOf(resource) : resource.kind;
  return kind === 'concept' && (await isOnlyMappedTo(tx, resource)) ? 'other' : kind;
}

/**
 * Classes stand in for concepts only where there are none. Given the subclasses of `skos:Concept` that were taken for
 * concepts, this yields them and the other classes of their schemes.
 */
export async function* classesBeside(tx: Connection, subclasses: number[]): AsyncGenerator<Resource[]> {
  if (subclasses.length === 0) return;
  for (const scheme of unique((await placesOf(tx, subclasses)).map((place) => place.scheme)))
    for (const ids of batches(await everInScheme(tx, scheme), BATCH_SIZE))
      yield (await resourcesById(tx, ids)).filter(isClassConcept);
}
