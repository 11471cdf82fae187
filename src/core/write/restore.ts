// Brings a deleted resource back with its links and SKOS-XL labels, the same way in an edit, an import and an undo.

import { stateOf } from '../../model/editing/change.js';
import { withWaitingLink } from '../../model/editing/tombstones.js';
import type { LinkState } from '../../model/rdf/relations.js';
import { XL_RELATIONS } from '../../model/rdf/relations.js';
import type { Resource, SavedLink, Tombstone } from '../../model/resource.js';
import type { LinkEnds } from './draft.js';

/** What restoring needs of a draft. */
export interface Restoring {
  linkEnd(uri: string): Promise<Resource>;
  /** Null brings the resource back, without its links. */
  setTombstone(resource: Resource, tombstone: Tombstone | null): Promise<void>;
  /** Unless the link is there already. */
  returnLink(ends: LinkEnds, state: LinkState): Promise<void>;
}

/** With `isWanted`, only those links come back. */
export async function restoreWithLinks(
  draft: Restoring,
  resource: Resource,
  isWanted = (_link: SavedLink): boolean => true,
): Promise<void> {
  const { tombstone } = resource;
  if (!tombstone) return;
  await draft.setTombstone(resource, null);
  for (const link of tombstone.links.filter(isWanted)) await returnSavedLink(draft, link, tombstone.faults);
}

/** A link to something that is still deleted passes to that tombstone, and returns when that is restored. */
export async function returnSavedLink(draft: Restoring, link: SavedLink, faults: string[]): Promise<void> {
  const source = await draft.linkEnd(link.source);
  const target = await draft.linkEnd(link.target);
  if (XL_RELATIONS.includes(link.relation) && !source.tombstone) await restoreWithLinks(draft, target);
  const deleted = [source, target].find(({ tombstone }) => tombstone);
  if (deleted?.tombstone) await draft.setTombstone(deleted, withWaitingLink(deleted.tombstone, link, faults));
  else await draft.returnLink({ source, relation: link.relation, target }, stateOf(link));
}
