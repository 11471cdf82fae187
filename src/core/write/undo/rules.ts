// Holds an undo to the editing rules. It may bring back a fault that the data had, but not make one with later work.

import { exists } from '../../../model/editing/lifecycle.js';
import { NetDifference } from '../../../model/editing/net-difference.js';
import type { Fault } from '../../../model/editing/rules.js';
import { refusal } from '../../../model/editing/rules.js';
import { batches } from '../../../model/iterables.js';
import type { Resource } from '../../../model/resource.js';
import { resourcesById } from '../../../store/graph/resources.js';
import { placesOf } from '../../../store/graph/schemes.js';
import type { BulkDraft } from '../bulk/bulk-draft.js';
import { BATCH_SIZE } from '../bulk/bulk-draft.js';
import { faultsInDescriptions } from '../description-rules.js';
import type { LaterWork } from '../history/later-work.js';
import type { CheckedLink, LinkFault } from '../link-rules.js';
import { faultsOfLinks } from '../link-rules.js';
import { notationsOf, repeatedNotations } from '../rules.js';

function ownDifference({ entries }: BulkDraft, ids: number[]): NetDifference {
  const difference = new NetDifference();
  for (const resource of ids) {
    const entry = entries.byResource.get(resource);
    if (entry) difference.add({ resource, action: entry.action, delta: entries.deltaOf(entry) });
  }
  return difference;
}

/** Those that were there neither before the undo nor before the change that it undoes. */
async function newFaultsInDescriptions(draft: BulkDraft, later: LaterWork, resources: Resource[]): Promise<Fault[]> {
  const faults = await faultsInDescriptions(draft.locked, resources);
  const uris = new Set(faults.map(({ uri }) => uri));
  const faulty = resources.filter(({ uri }) => uris.has(uri));
  const earlier = [
    ...(await faultsInDescriptions(draft.locked, faulty, (ids) => Promise.resolve(ownDifference(draft, ids)))),
    ...(await faultsInDescriptions(draft.locked, faulty, (ids) => later.on(ids))),
  ];
  const known = new Set(earlier.map(({ key }) => key));
  return faults.filter(({ key }) => !known.has(key));
}

async function newFaultsInNotations(draft: BulkDraft, later: LaterWork, resources: Resource[]): Promise<Fault[]> {
  const { tx } = draft.locked;
  const undone = ownDifference(
    draft,
    resources.map(({ id }) => id),
  );
  const faults: Fault[] = [];
  for (const resource of resources.filter(({ kind }) => kind === 'concept')) {
    const { existence, added } = undone.of(resource.id);
    const notations = notationsOf(existence ? resource : { ...resource, properties: added });
    if (notations.length === 0) continue;
    const schemes = (await placesOf(tx, [resource.id])).map(({ scheme }) => scheme);
    for (const fault of await repeatedNotations(tx, resource, notations, schemes)) {
      const { id } = await draft.linkEnd(fault.sharer);
      const since = (await later.on([id])).of(id);
      if (since.existence || 'skos:notation' in since.added || (await later.hasImported(id))) faults.push(fault);
    }
  }
  return faults;
}

async function isDueToLaterWork(later: LaterWork, { fault, ring }: LinkFault, link: CheckedLink): Promise<boolean> {
  for (const [index, child] of ring?.entries() ?? []) {
    const parent = ring?.[index + 1];
    if (parent && (await later.hasAdded(child, link.relation, parent))) return true;
  }
  if (fault.rule !== 'wrong-kind') return false;
  const since = await later.on([link.source.id, link.target.id]);
  return [...since.resources.values()].some(({ added, removed }) => 'rdf:type' in added || 'rdf:type' in removed);
}

async function newFaultsInLinks(draft: BulkDraft, later: LaterWork, links: CheckedLink[]): Promise<Fault[]> {
  const faults: Fault[] = [];
  // Most batches have no fault, which one test of them all shows.
  if ((await faultsOfLinks(draft.locked.tx, links)).length === 0) return faults;
  for (const link of links) {
    for (const found of await faultsOfLinks(draft.locked.tx, [link]))
      if (await isDueToLaterWork(later, found, link)) faults.push(found.fault);
  }
  return faults;
}

/** The undo must be stored already. It may go back to a status that the workflow would not allow. */
export async function checkUndoRules(draft: BulkDraft, later: LaterWork, returnedLinks: CheckedLink[]): Promise<void> {
  if (later.isEmpty) return;
  const faults: Fault[] = [];
  for (const ids of batches(draft.entries.byResource.keys(), BATCH_SIZE)) {
    const resources = (await resourcesById(draft.locked.tx, ids)).filter(exists);
    faults.push(...(await newFaultsInDescriptions(draft, later, resources)));
    faults.push(...(await newFaultsInNotations(draft, later, resources)));
  }
  for (const links of batches(returnedLinks, BATCH_SIZE)) faults.push(...(await newFaultsInLinks(draft, later, links)));
  if (faults.length > 0) throw refusal(faults);
}
