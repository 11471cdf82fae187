// Undoes an edit, by applying the reverse of its history entries to a new draft.

import { type Actor, requireRole, requireUser } from '../../model/access.js';
import { type Delta, type LinkChange, linkName, sameLink } from '../../model/editing/change.js';
import { conflict, notFound, type TermariumError } from '../../model/errors.js';
import { concat, isEmpty, subtract } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { settingsOf } from '../../store/graph/schemes.js';
import { entriesOf, findChanges, type StoredEntry } from '../../store/records/history.js';
import type { Database } from '../database.js';
import { readerFor } from '../read/reader.js';
import { commit } from './commit.js';
import { positionNear } from './derived/positions.js';
import { Draft } from './draft.js';
import { allLinksOf, checkDeletable, checkEmptyIfScheme, makeTombstone, restore } from './operations/delete.js';
import { reinstateLink } from './operations/links.js';
import { claimSchemeId } from './operations/scheme-ids.js';
import { openProject } from './project-lock.js';
import { clippedSummary } from './summary.js';

function changedSince({ uri }: { uri: string }, what: string): TermariumError {
  return conflict(`This cannot be undone, because ${what} of ${uri} has changed since. Undo the later change first`);
}

function revertStatements(draft: Draft, resource: Resource, { added, removed }: Delta): void {
  if (isEmpty(added) && isEmpty(removed)) return;
  const [removedSince] = Object.keys(subtract(added, resource.properties));
  if (removedSince !== undefined) throw changedSince(resource, removedSince);
  const rest = subtract(resource.properties, added);
  const [addedSince] = Object.keys(subtract(removed, subtract(removed, rest)));
  if (addedSince !== undefined) throw changedSince(resource, addedSince);
  draft.setProperties(resource, concat(rest, removed));
}

/** Taking back a creation or a restoration must not take later work with it. */
async function checkUntouched(draft: Draft, resource: Resource, { action, delta }: StoredEntry): Promise<void> {
  if (resource.tombstone) throw changedSince(resource, 'the existence');
  if (action === 'created') {
    const { properties } = resource;
    const [edited] = Object.keys({ ...subtract(properties, delta.added), ...subtract(delta.added, properties) });
    if (edited !== undefined) throw changedSince(resource, edited);
  }
  const own = new Set(delta.links.map(linkName));
  for (const { source, relation, target } of await allLinksOf(draft, resource)) {
    if (!own.has(linkName({ source: source.uri, relation, target: target.uri })))
      throw changedSince(resource, relation);
  }
}

/** Deletes what the change created or restored. */
async function revertCreations(draft: Draft, entries: StoredEntry[]): Promise<void> {
  const toDelete = entries.filter(({ action }) => action === 'created' || action === 'restored');
  const inChange = new Set([...toDelete, ...entries].map(({ resource }) => resource.id));
  for (const entry of toDelete) {
    const resource = await draft.described(entry.resource.uri);
    await checkUntouched(draft, resource, entry);
    if (resource.kind === 'concept' || resource.kind === 'collection') await checkDeletable(draft, resource, inChange);
  }
  for (const entry of toDelete) {
    const resource = await draft.described(entry.resource.uri);
    await makeTombstone(draft, resource);
    resource.tombstone = entry.delta.tombstone ?? resource.tombstone;
  }
}

async function revertDeletions(draft: Draft, entries: StoredEntry[]): Promise<void> {
  const ids = entries.filter(({ action }) => action === 'deleted').map(({ resource }) => resource.id);
  const toRestore = await draft.load(ids);
  for (const resource of toRestore) if (!resource.tombstone) throw changedSince(resource, 'the existence');
  // Restoring a resource restores its labels, which may come later in the list.
  for (const resource of toRestore) if (resource.tombstone) await restore(draft, resource);
}

/** `deletedOrRestored` has the URIs of the resources that this undo has just deleted or restored. */
async function revertLink(
  draft: Draft,
  { source, relation, target, before, after }: LinkChange,
  deletedOrRestored: Set<string>,
): Promise<void> {
  const ends = { source: await draft.linkEnd(source), relation, target: await draft.linkEnd(target) };
  const current = await draft.linkState(ends);
  const hasDeletedEnd = Boolean(ends.source.tombstone || ends.target.tombstone);
  // Deleting and restoring have dealt with their own links.
  const isHandled = deletedOrRestored.has(source) || deletedOrRestored.has(target);
  if (isHandled && (Boolean(current) === Boolean(before) || hasDeletedEnd)) return;
  const isAsLeft = before && after ? sameLink(current, after) : Boolean(current) === Boolean(after);
  if (!isAsLeft || hasDeletedEnd) throw changedSince(ends.source, `${relation} ${target}`);
  if (before) await reinstateLink(draft, ends, current, before);
  else if (current) await draft.removeLinks([{ ...ends, state: current }]);
}

async function revertLinks(draft: Draft, entries: StoredEntry[]): Promise<void> {
  const deletedOrRestored = new Set(
    entries.filter(({ action }) => action !== 'updated').map(({ resource }) => resource.uri),
  );
  // A link is in the entries of both its ends.
  const byName = new Map(entries.flatMap(({ delta }) => delta.links).map((link) => [linkName(link), link]));
  const links = [...byName.values()];
  // Added links are removed first, so that those that come back find their places free.
  const added = links.filter(({ before }) => !before);
  const others = links.filter(({ before }) => before);
  for (const link of [...added, ...others]) await revertLink(draft, link, deletedOrRestored);
}

async function revertTopPositions(draft: Draft, resource: Resource, { tops }: Delta): Promise<void> {
  for (const { scheme: uri, before } of tops) {
    const scheme = await draft.described(uri);
    const current = await draft.topPosition(resource, scheme);
    if (current === null) continue;
    const position = await positionNear(draft.tx, { scheme: scheme.id, kind: resource.kind }, resource.id, before);
    await draft.putTopPosition(resource, scheme, current, position);
  }
}

async function revertSettings(draft: Draft, scheme: Resource, { settings }: Delta): Promise<void> {
  if (!settings) return;
  if (JSON.stringify(await settingsOf(draft.tx, scheme.id)) !== JSON.stringify(settings.after))
    throw changedSince(scheme, 'a setting');
  await claimSchemeId(draft.tx, settings.before.id, scheme.id);
  await draft.putSettings(scheme, settings.before);
}

async function revert(draft: Draft, entries: StoredEntry[]): Promise<void> {
  await revertCreations(draft, entries);
  await revertDeletions(draft, entries);
  await revertLinks(draft, entries);
  for (const entry of entries.filter(({ action }) => action !== 'created')) {
    const resource = await draft.described(entry.resource.uri);
    if (resource.tombstone && entry.action === 'updated') throw changedSince(resource, 'the existence');
    revertStatements(draft, resource, entry.delta);
    await revertSettings(draft, resource, entry.delta);
    await revertTopPositions(draft, resource, entry.delta);
  }
  await draft.updatePlacement();
  for (const { now } of draft.tracked.values()) if (now.tombstone) await checkEmptyIfScheme(draft, now);
}

/** Makes a new change that reverses an earlier one, unless later changes touched the same things. Returns its id. */
export async function undo(database: Database, actor: Actor, id: number): Promise<number> {
  const user = requireUser(actor);
  const [change] = await findChanges(readerFor(database, user), { id, limit: 1 });
  if (!change) throw notFound(`There is no change ${id}`);
  return database.write(async (tx) => {
    const draft = new Draft(await openProject(tx, user, change.project, 'editor', 'undo a change'));
    if (change.account !== user.id)
      requireRole(user, 'administrator', change.project.institution, "undo someone else's change");
    if (change.kind === 'import')
      throw conflict('An import cannot be undone. Delete what it added, or erase the project');
    for (const key of change.details.mended ?? []) draft.toleratedFaults.add(key);
    await revert(draft, await entriesOf(tx, [id], { most: change.size }));
    const undone = await commit(draft, () => clippedSummary(`Undid: ${change.summary}`), { undoes: id });
    if (undone === null) throw conflict(`Nothing of change ${id} is left to undo`);
    return undone;
  });
}
