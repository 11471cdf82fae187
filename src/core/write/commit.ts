// Ends a draft: checks its net effect against rights and rules, and stores it with its stamps, search terms and history
// entry.

import { linkName } from '../../model/editing/change.js';
import { replacedStamps, stamp } from '../../model/editing/stamps.js';
import { faultsByResource } from '../../model/editing/tombstones.js';
import { groupBy, unique } from '../../model/iterables.js';
import { BROADER } from '../../model/rdf/relations.js';
import type { SavedLink } from '../../model/resource.js';
import { updateResource } from '../../store/graph/resources.js';
import { type ChangeDetails, recordChange } from '../../store/records/history.js';
import { TermWriter } from '../../store/search/term-index.js';
import { withPathParents } from './derived/path-parents.js';
import { reindex } from './derived/search-terms.js';
import type { Draft } from './draft.js';
import { type Effect, netEffectOf } from './net-effect.js';
import { keepSchemes } from './operations/keep-schemes.js';
import { checkRights } from './rights.js';
import { checkRules } from './rules.js';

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
  // Labels and notes come first, because their owners are indexed from what is stored.
  const labels = toIndex.filter(({ kind }) => kind === 'label' || kind === 'other');
  const others = toIndex.filter(({ kind }) => kind !== 'label' && kind !== 'other');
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
  const faultsOf = faultsByResource(draft.mendedFaults);
  for (const { before, now } of draft.tracked.values()) {
    if (!now.tombstone || now.tombstone === before.tombstone) continue;
    const faults = unique([...now.tombstone.faults, ...faultsOf(now.uri)]);
    now.tombstone = { ...now.tombstone, links: linksToKeep(draft, now.tombstone.links), faults };
    await updateResource(draft.tx, now);
  }
}

/** Whichever operations changed a concept's parents, its paths in the linearizations follow. */
async function followParents(draft: Draft): Promise<void> {
  const edits = [...draft.linkEdits.values()].filter(
    ({ relation, target }) => relation === BROADER && !target.tombstone,
  );
  for (const [child, own] of groupBy(edits, ({ source }) => source)) {
    const changes = own.map(({ target, before, after }) => ({ target: target.uri, before, after }));
    const earlier = draft.tracked.get(child.id)?.before.properties;
    draft.setProperties(child, await withPathParents(draft.tx, child, changes, earlier));
  }
}

export interface CommitOptions extends Pick<ChangeDetails, 'notes'> {
  /** The scheme of an API that sees only one. */
  within?: number;
}

/**
 * Checks the draft and stores it with its indexes and history entry. Returns the change's id, or null if nothing
 * changed.
 */
export async function commit(
  draft: Draft,
  summarise: () => string,
  { within, ...details }: CommitOptions,
): Promise<number | null> {
  const { tx, project, user, at } = draft.locked;
  await followParents(draft);
  await draft.updatePlacement();
  await keepSchemes(draft, within);
  await draft.updatePlacement();
  const net = await netEffectOf(draft);
  if (net.effects.length === 0) return null;
  await checkRights(draft.locked, net);
  for (const { before, now, action } of net.effects) stamp(before, now, action, draft.locked);
  await storeResources(draft, net.effects);
  await checkRules(draft, net);
  await storeTombstones(draft);
  const entries = net.effects.map(({ before, now, action, delta }) => ({
    resource: now.id,
    action,
    revision: now.revision,
    delta: { ...delta, stamps: replacedStamps(before, now) },
  }));
  return recordChange(tx, project.id, { at, user, kind: 'edit', summary: summarise(), details }, entries);
}
