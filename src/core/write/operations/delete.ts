// Deletes and restores resources. A deleted resource stays as a tombstone, which remembers the links that it had.

import { hasRole } from '../../../model/access.js';
import { conflict, forbidden, TermariumError } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import { propertyName } from '../../../model/rdf/namespaces.js';
import { XL_RELATIONS } from '../../../model/rdf/relations.js';
import { isSchemeItem, type Resource, type SavedLink } from '../../../model/resource.js';
import { withStatus } from '../../../model/status.js';
import { unrestricted } from '../../../store/db/reader.js';
import { isRelationUsed } from '../../../store/graph/in-use.js';
import { incomingLinks, labelOwners, outgoingLinks } from '../../../store/graph/links.js';
import { countMembers } from '../../../store/graph/statistics.js';
import { idsDeletedWith, MAX_NAMED, usesOf } from '../../read/in-use.js';
import { readerOn } from '../../read/reader.js';
import type { Draft, LoadedLink } from '../draft.js';
import type { Restoring } from '../restore.js';
import { restoreWithLinks } from '../restore.js';
import { reinstateLink } from './links.js';

const MAX_NAMED_IN_MESSAGE = 3;

/** The links from and to the resource, each once. */
export async function allLinksOf(draft: Draft, { id }: Resource): Promise<LoadedLink[]> {
  const incoming = (await incomingLinks(draft.tx, [id])).filter(({ source }) => source !== id);
  return draft.withEnds([...(await outgoingLinks(draft.tx, [id])), ...incoming]);
}

/** Makes the resource a tombstone. Its links go into the tombstone, so that nothing points at it. */
export async function makeTombstone(draft: Draft, resource: Resource): Promise<void> {
  const links = await allLinksOf(draft, resource);
  await draft.removeLinks(links);
  resource.tombstone = {
    links: links.map(({ source, relation, target, state }) => ({
      source: source.uri,
      relation,
      target: target.uri,
      ...state,
    })),
    faults: [],
  };
  draft.setProperties(resource, resource.properties);
}

function mayForce({ locked: { user, project } }: Draft): boolean {
  return hasRole(user, 'administrator', project.institution);
}

/** The message gives no advice, since only some APIs have `force`. `canForce` tells them whether it would help. */
function inUse(draft: Draft, uri: string, users: string[]): TermariumError {
  const named = `${users.slice(0, MAX_NAMED_IN_MESSAGE).join(', ')}${users.length > MAX_NAMED_IN_MESSAGE ? ' and more' : ''}`;
  return new TermariumError('in-use', `${uri} is in use by ${named}`, {
    usedBy: users.slice(0, MAX_NAMED),
    canForce: mayForce(draft),
  });
}

/** Only an administrator can force the deletion of what others rely on. */
async function checkUnused(draft: Draft, items: Resource[], force: boolean): Promise<void> {
  if (force && mayForce(draft)) return;
  const uses = await usesOf(
    readerOn(draft.tx, draft.locked.user),
    items.map(({ id }) => id),
  );
  if (!uses[0]) return;
  const refusal = inUse(draft, uses[0].used, unique(uses.map((use) => use.user)));
  throw force ? forbidden(`${refusal.message}; to delete it all the same takes the role administrator`) : refusal;
}

/** Not even `force` deletes a scheme from under its members. */
async function checkEmptyIfScheme({ tx }: Draft, resource: Resource): Promise<void> {
  if (resource.kind === 'scheme' && (await countMembers(tx, resource.id)).size > 0)
    throw conflict(
      `The scheme ${resource.uri} is not empty; delete or move its concepts and collections first, or delete it with "subtree"`,
    );
}

/** Refuses to delete a label or a relation type that is in use. */
async function checkDeletable(draft: Draft, resource: Resource): Promise<void> {
  const { tx, project } = draft.locked;
  const { id, uri, kind } = resource;
  if (kind === 'relationType' && (await isRelationUsed(unrestricted(tx), project.institution, propertyName(uri))))
    throw new TermariumError('in-use', `The relation type ${uri} is in use; remove its links first`, { usedBy: [] });
  if (kind === 'label') {
    const ownerIds = (await labelOwners(tx, [id])).filter((owner) => owner !== id);
    const owners = (await draft.load(ownerIds)).map((owner) => owner.uri);
    if (owners.length > 0) throw inUse(draft, uri, owners);
  }
}

function isLabelLink({ relation }: SavedLink): boolean {
  return XL_RELATIONS.includes(relation);
}

/** Deletes those SKOS-XL labels of a deleted resource that nothing else has. */
async function removeOrphanedLabels(draft: Draft, { uri, tombstone }: Resource): Promise<void> {
  const links = tombstone?.links.filter((link) => isLabelLink(link) && link.source === uri) ?? [];
  for (const link of links) {
    const label = await draft.linkEnd(link.target);
    if (label.kind === 'label' && !label.tombstone && (await labelOwners(draft.tx, [label.id])).length === 0)
      await makeTombstone(draft, label);
  }
}

/** Without `subtree`, children stay and lose this parent. With it they go too, as do the members of a scheme. */
export async function remove(
  draft: Draft,
  root: Resource,
  { subtree = false, force = false }: { subtree?: boolean; force?: boolean },
): Promise<void> {
  const toDelete = subtree ? await draft.load(await idsDeletedWith(unrestricted(draft.tx), root)) : [root];
  if (!subtree) await checkEmptyIfScheme(draft, root);
  const items = toDelete.filter(({ kind }) => isSchemeItem(kind));
  await checkUnused(draft, items, force);
  if (!force) await checkDeletable(draft, root);
  for (const resource of toDelete) {
    await makeTombstone(draft, resource);
    await removeOrphanedLabels(draft, resource);
  }
}

function restoringIn(draft: Draft): Restoring {
  return {
    linkEnd: (uri) => draft.linkEnd(uri),
    async setTombstone(resource, tombstone): Promise<void> {
      if (!tombstone) for (const key of resource.tombstone?.faults ?? []) draft.toleratedFaults.add(key);
      resource.tombstone = tombstone;
      draft.setProperties(resource, resource.properties);
    },
    async returnLink(ends, state): Promise<void> {
      if ((await draft.linkState(ends)) === null) await reinstateLink(draft, ends, null, state);
    },
  };
}

/** Brings a resource back with its links and SKOS-XL labels. */
export async function restore(draft: Draft, resource: Resource): Promise<void> {
  if (resource.status !== 'deleted') throw conflict(`${resource.uri} is not deleted`);
  if (resource.tombstone) await restoreWithLinks(restoringIn(draft), resource);
  // Without a tombstone it was imported with the status "deleted".
  else draft.setProperties(resource, withStatus(resource.properties, 'approved'));
}
