// Deletes a resource, unless it still has narrower concepts.

import { describe } from '../../../core/read/described.js';
import type { Operation } from '../../../model/editing/change.js';
import { conflict, required } from '../../../model/errors.js';
import { BROADER } from '../../../model/rdf/relations.js';
import { type CreatableKind, isSchemeItem, type Resource } from '../../../model/resource.js';
import type { Call } from '../call.js';
import { checkRevision, type FamilyEntry } from '../families/family.js';
import { itemsOf } from '../families/lists.js';
import { LEVELS } from '../query/projection.js';
import { apply, findOnlyResource, lockSets, reloaded } from './targets.js';

const MAX_NARROWER_NAMED = 100;

/** A deleted concept still answers here, so being used elsewhere does not keep it. */
export async function deletion(call: Call, resource: Resource): Promise<Operation> {
  const [described] = await describe(call.database, [resource], { sides: [{ relation: BROADER, inverted: true }] });
  const narrower = described?.links.get('skos:narrower') ?? [];
  if (narrower.length > 0)
    throw conflict(`${resource.uri} has narrower concepts; move or delete those first`, {
      narrower: narrower.slice(0, MAX_NARROWER_NAMED).map(({ uri }) => uri),
    });
  return { op: 'delete', uri: resource.uri, force: isSchemeItem(resource.kind) };
}

export async function removeResource(call: Call, kind: CreatableKind, name: string): Promise<FamilyEntry> {
  const found = await findOnlyResource(call, kind, name);
  const current = async (): Promise<{ resource: Resource; item: FamilyEntry }> => {
    const resource = await reloaded(call, found);
    const [item] = await itemsOf(call, [resource], { level: LEVELS.literals, named: new Map() });
    return { resource, item: required(item, 'item') };
  };
  await lockSets(call, [found.project]);
  const { resource, item } = await current();
  checkRevision(call, item);
  if (resource.status === 'deleted') return item;
  await apply(call, resource.project, [await deletion(call, resource)]);
  return (await current()).item;
}
