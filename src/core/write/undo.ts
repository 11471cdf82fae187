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
import { allLinksOf, checkDeletable, makeTombstone, restore } from './operations/delete.js';
import { reinstateLink } from './operations/links.js';
import { claimSchemeId } from './operations/scheme-ids.js';
import { openProject } from './project-lock.js';

function changedSince({ uri }: { uri: string }, what: string): TermariumError {
  return conflict(`This cannot be undone, because ${what} of ${uri} has changed since. Undo the later change first`);
}

function revertStatements(draft: Draft, resource: Resource, { added, removed }: Delta): void {
  if (isEmpty(added) && isEmpty(removed)) return;
  const [gone] = Object.keys(subtract(added, resource.properties));
  if (gone !== undefined) throw changedSince(resource, gone);
  const rest = subtract(resource.properties, added);
  const [back] = Object.keys(subtract(removed, subtract(removed, rest)));
  if (back !== undefined) throw changedSince(resource, back);
  draft.setProperties(resource, concat(rest, removed));
}

/** Taking back a creation must not take later work with it. */
async function checkUntouched(draft: Draft, resource: Resource, { action, delta }: StoredEntry): Promise<void> {
  if (resource.tombstone) throw changedSince(resource, 'the existence');
  const [later] =
    action === 'created'
      ? Object.keys({ ...subtract(resource.properties, delta.added), ...subtract(delta.added, resource.properties) })
      : [];
  if (later !== undefined) throw changedSince(resource, later);
  const own = new Set(delta.links.map(linkName));
  for (const { source, relation, target } of await allLinksOf(draft, resource)) {
    if (!own.has(linkName({ source: source.uri, relation, target: target.uri })))
      throw changedSince(resource, relation);
  }
}

async function revertExistence(draft: Draft, entries: StoredEntry[]): Promise<void> {
  const going = entries.filter(({ action }) => action === 'created' || action === 'restored');
  const ids = new Set(going.map(({ resource }) => resource.id));
  for (const entry of going) {
    const resource = await draft.described(entry.resource.uri);
    await checkUntouched(draft, resource, entry);
    if (resource.kind === 'concept' || resource.kind === 'collection')
      await checkDeletable(draft, resource, new Set([...ids, ...entries.map((each) => each.resource.id)]), false);
  }
  for (const entry of going) {
    const resource = await draft.described(entry.resource.uri);
    await makeTombstone(draft, resource);
    resource.tombstone = entry.delta.tombstone ?? resource.tombstone;
  }

  const coming = await draft.load(
    entries.filter(({ action }) => action === 'deleted').map(({ resource }) => resource.id),
  );
  for (const resource of coming) if (!resource.tombstone) throw changedSince(resource, 'the existence');
  for (const resource of coming) if (resource.tombstone) await restore(draft, resource);
}

async function revertLink(
  draft: Draft,
  { source, relation, target, before, after }: LinkChange,
  handled: Set<string>,
): Promise<void> {
  const ends = { source: await draft.linkEnd(source), relation, target: await draft.linkEnd(target) };
  const current = await draft.linkState(ends);
  // Deleting and restoring have dealt with their own links.
  if (
    (handled.has(source) || handled.has(target)) &&
    (Boolean(current) === Boolean(before) || ends.source.tombstone || ends.target.tombstone)
  )
    return;
  const isAsLeft = before && after ? sameLink(current, after) : Boolean(current) === Boolean(after);
  if (!isAsLeft || ends.source.tombstone || ends.target.tombstone)
    throw changedSince(ends.source, `${relation} ${target}`);
  if (before) await reinstateLink(draft, ends, current, before);
  else if (current) await draft.removeLinks([{ ...ends, state: current }]);
}

async function revertPlaces(draft: Draft, resource: Resource, { tops }: Delta): Promise<void> {
  for (const { scheme: uri, before } of tops) {
    const scheme = await draft.described(uri);
    const current = await draft.topPosition(resource, scheme);
    if (current === null) continue;
    await draft.putTopPosition(
      resource,
      scheme,
      current,
      await positionNear(draft.tx, { scheme: scheme.id, kind: resource.kind }, resource.id, before),
    );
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
  await revertExistence(draft, entries);
  const handled = new Set(entries.filter(({ action }) => action !== 'updated').map(({ resource }) => resource.uri));
  const links = new Map(entries.flatMap(({ delta }) => delta.links).map((link) => [linkName(link), link]));
  // Links that go first, so that those that come back find their places free.
  for (const link of [...links.values()].sort((a, b) => Number(Boolean(a.before)) - Number(Boolean(b.before))))
    await revertLink(draft, link, handled);
  for (const {
    resource: { uri },
    action,
    delta,
  } of entries.filter((entry) => entry.action !== 'created')) {
    const resource = await draft.described(uri);
    if (resource.tombstone && action === 'updated') throw changedSince(resource, 'the existence');
    revertStatements(draft, resource, delta);
    await revertSettings(draft, resource, delta);
    await revertPlaces(draft, resource, delta);
  }
  await draft.updatePlacement();
  for (const { now } of draft.tracked.values())
    if (now.kind === 'scheme' && now.tombstone) await checkDeletable(draft, now, new Set(), true);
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
    const undone = await commit(draft, () => `Undid: ${change.summary}`.slice(0, 1000), { undoes: id });
    if (undone === null) throw conflict(`Nothing of change ${id} is left to undo`);
    return undone;
  });
}
