// Ends a draft: checks its net effect against rights and rules, and stores it with its stamps, search terms and history
// entry.

import { linkName } from '../../model/editing/change.js';
import { groupBy, unique } from '../../model/iterables.js';
import type { SavedLink } from '../../model/resource.js';
import { statusOf } from '../../model/status.js';
import { updateResource } from '../../store/graph/resources.js';
import { type ChangeDetails, recordChange } from '../../store/records/history.js';
import { TermWriter } from '../../store/search/term-index.js';
import { reindex } from './derived/search-terms.js';
import type { Draft } from './draft.js';
import { type Effect, netEffectOf } from './net-effect.js';
import type { LockedProject } from './project-lock.js';
import { checkRights } from './rights.js';
import { checkRules } from './rules.js';

/** Raises the revision, and records who created, modified, deleted or approved the resource. */
function stamp({ before, now, action }: Effect, { at, user, project }: LockedProject): void {
  const { stamps } = now;
  now.revision = before.revision + 1;
  now.changedAt = at;
  Object.assign(stamps, { modifiedAt: at, modifiedBy: user.name });
  if (action === 'created') Object.assign(stamps, { createdAt: at, createdBy: user.name });
  if (action === 'deleted') Object.assign(stamps, { deletedAt: at, deletedBy: user.name });
  if (now.status !== 'deleted') Object.assign(stamps, { deletedAt: null, deletedBy: null });
  const wasApproved = action === 'created' ? !project.statusWorkflow : statusOf(before.properties) === 'approved';
  if (now.status === 'approved' && !wasApproved) Object.assign(stamps, { acceptedAt: at, acceptedBy: user.name });
}

/** A tombstone keeps the terms that it had, so that it can be searched for by name. */
function needsIndexing({ isRewritten, now }: Effect): boolean {
  return isRewritten && !now.tombstone;
}

async function storeResources(draft: Draft, effects: Effect[]): Promise<void> {
  const writer = new TermWriter(draft.tx, draft.locked.project);
  const toIndex = effects.filter(needsIndexing).map(({ now }) => now);
  const toSave = new Set([...draft.savedEarly, ...effects.map(({ now }) => now)]);
  // Indexing saves a resource too.
  for (const resource of toIndex) toSave.delete(resource);
  for (const resource of toSave) await updateResource(draft.tx, resource);
  // Labels come first, because their owners are indexed from what is stored.
  const labels = toIndex.filter(({ kind }) => kind === 'label');
  const others = toIndex.filter(({ kind }) => kind !== 'label');
  await reindex(draft.tx, labels, writer);
  await reindex(draft.tx, others, writer);
  await writer.finish();
}

/** A tombstone holds the links that were there before the change, not those that it made on the way. */
function linksToKeep(draft: Draft, saved: SavedLink[]): SavedLink[] {
  return saved.flatMap((link) => {
    const edit = draft.editOf(link);
    if (!edit) return link;
    const earlier = [edit.source, edit.target].flatMap((end) => draft.trackedOf(end).before.tombstone?.links ?? []);
    if (earlier.some((each) => linkName(each) === linkName(link))) return link;
    return edit.before ? { ...link, ...edit.before } : [];
  });
}

/** A new tombstone lists the faults that went away with its resource, so that restoring may bring them back. */
async function storeTombstones(draft: Draft): Promise<void> {
  // A fault's key names the resources that it concerns, separated by spaces.
  const faultsByUri = groupBy(
    [...draft.mendedFaults].flatMap((key) => key.split(' ').map((part) => ({ part, key }))),
    ({ part }) => part,
  );
  for (const { before, now } of draft.tracked.values()) {
    if (!now.tombstone || now.tombstone === before.tombstone) continue;
    const faults = unique([...now.tombstone.faults, ...(faultsByUri.get(now.uri) ?? []).map(({ key }) => key)]);
    now.tombstone = { links: linksToKeep(draft, now.tombstone.links), faults };
    await updateResource(draft.tx, now);
  }
}

/**
 * Checks the draft and stores it with its indexes and history entry. Returns the change's id, or null if nothing
 * changed.
 */
export async function commit(
  draft: Draft,
  summarise: () => string,
  { undoes, notes }: { undoes?: number; notes?: ChangeDetails['notes'] } = {},
): Promise<number | null> {
  const { tx, project, user, at } = draft.locked;
  await draft.updatePlacement();
  const net = await netEffectOf(draft);
  if (net.effects.length === 0) return null;
  await checkRights(draft, net);
  for (const effect of net.effects) stamp(effect, draft.locked);
  await storeResources(draft, net.effects);
  await checkRules(draft, net, { isUndo: undoes !== undefined });
  await storeTombstones(draft);
  const entries = net.effects.map(({ now, action, delta }) => ({
    resource: now.id,
    action,
    revision: now.revision,
    delta,
  }));
  const change = { at, user, summary: summarise(), undoes, details: { mended: [...draft.mendedFaults], notes } };
  return recordChange(tx, project.id, { ...change, kind: undoes === undefined ? 'edit' : 'undo' }, entries);
}
