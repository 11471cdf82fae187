// Takes one change out of a project, whether it was an edit, an import or an undo. What was done since stays.

import type { TopChange, Transition } from '../../../model/editing/change.js';
import { obstacleToUndo, stateBefore } from '../../../model/editing/lifecycle.js';
import type { NetDifference } from '../../../model/editing/net-difference.js';
import { conflict, required, TermariumError } from '../../../model/errors.js';
import { idsIn } from '../../../model/id-runs.js';
import { batches } from '../../../model/iterables.js';
import { relationUnder } from '../../../model/rdf/relations.js';
import type { Outline, Resource } from '../../../model/resource.js';
import { isSchemeItem } from '../../../model/resource.js';
import type { SchemeSettings } from '../../../model/scheme-settings.js';
import { unrestricted } from '../../../store/db/reader.js';
import { incomingLinks, outgoingLinks } from '../../../store/graph/links.js';
import type { Membership } from '../../../store/graph/memberships.js';
import { membershipsOf, saveMemberships } from '../../../store/graph/memberships.js';
import { outlinesById, resourcesById } from '../../../store/graph/resources.js';
import { stubsByUri } from '../../../store/graph/scans.js';
import { findSchemes, saveScheme, settingsOf } from '../../../store/graph/schemes.js';
import type { ChangeStub, Entry } from '../../../store/records/history.js';
import { usesOf } from '../../read/in-use.js';
import { readerOn } from '../../read/reader.js';
import type { BulkDraft } from '../bulk/bulk-draft.js';
import { BATCH_SIZE } from '../bulk/bulk-draft.js';
import { positionNear } from '../derived/positions.js';
import type { SchemeShift } from '../derived/scheme-placement.js';
import { PLACEMENT_BATCH_SIZE, placeItems } from '../derived/scheme-placement.js';
import { entriesInBatches } from '../history/in-force.js';
import type { LaterWork } from '../history/later-work.js';
import { changedPart } from '../history/later-work.js';
import { newIdsOf } from '../history/new-ids.js';
import { claimSchemeId } from '../operations/scheme-ids.js';
import { checkMayRestore } from '../rights.js';
import { LinkReversal, removeUnrecordedLinks } from './links.js';
import { changedSince } from './refusal.js';

const IDS_PER_QUERY = 2000;

export class Reversal {
  readonly links: LinkReversal;
  /** The schemes that resources have entered or left. */
  shifts: SchemeShift[] = [];
  private readonly draft: BulkDraft;
  private readonly later: LaterWork;
  /** The resources that the change created. */
  private readonly created: number[] = [];
  /** Those and the ones that it restored. */
  private readonly toRemove: number[] = [];
  private readonly tops: { resource: Resource; change: TopChange }[] = [];
  private returnedScheme: number | undefined;

  constructor(draft: BulkDraft, later: LaterWork) {
    this.draft = draft;
    this.later = later;
    this.links = new LinkReversal(draft, later);
  }

  async run(change: ChangeStub): Promise<void> {
    const { tx, project } = this.draft.locked;
    for await (const entries of entriesInBatches(tx, change.id)) await this.revertEntries(entries);
    const unrecorded = [...idsIn((await newIdsOf(tx, project.id, [change])).get(change.id) ?? [])];
    const creation = {
      action: 'created',
      revision: 1,
      delta: { added: {}, removed: {}, links: [], tops: [] },
    } satisfies Omit<Entry, 'resource'>;
    for (const ids of batches(unrecorded, BATCH_SIZE))
      await this.revertEntries(ids.map((resource) => ({ ...creation, resource })));
    await this.draft.prepareDeletion(this.created);
    await this.links.run();
    await removeUnrecordedLinks(this.draft, unrecorded);
    for (const ids of batches(this.toRemove, IDS_PER_QUERY)) await this.checkUnneeded(await outlinesById(tx, ids));
    await this.removeCreated();
    await this.revertTops();
    await this.place();
    await this.draft.finish();
  }

  /** The entries must be by rising resource id. */
  private async revertEntries(entries: Entry[]): Promise<void> {
    const ids = entries.map(({ resource }) => resource);
    const resources = await resourcesById(this.draft.locked.tx, ids);
    const later = await this.later.on(ids);
    for (const [index, entry] of entries.entries())
      await this.revertEntry(entry, required(resources[index], 'resource'), later);
  }

  private async revertEntry({ action, delta }: Entry, resource: Resource, later: NetDifference): Promise<void> {
    const { id, uri, tombstone } = resource;
    const isRemoved = action === 'created' || action === 'restored';
    const obstacle =
      obstacleToUndo(resource, action, delta) ??
      (isRemoved ? changedPart(later, resource) : undefined) ??
      (delta.tops.length > 0 && isMovedIn(later, resource) ? 'the position' : undefined);
    if (obstacle !== undefined) throw changedSince(uri, obstacle);
    this.links.add(delta.links);
    for (const change of delta.tops) this.tops.push({ resource, change });
    if (isRemoved) this.toRemove.push(id);
    if (action === 'created') {
      // It goes last, because its tombstone needs the links that it loses.
      this.created.push(id);
      return;
    }
    if (tombstone && action === 'deleted') {
      // It may have been restored and deleted again since, by someone else.
      checkMayRestore(this.draft.locked, resource);
      this.links.addTombstone(uri, tombstone);
    }
    await this.draft.save(resource, stateBefore(resource, action, delta), { earlier: delta.stamps });
    if (action === 'deleted' && resource.kind === 'scheme') this.returnedScheme ??= id;
    if (delta.settings) await this.revertSettings(resource, delta.settings);
  }

  private async revertSettings(scheme: Resource, { before, after }: Transition<SchemeSettings>): Promise<void> {
    const { tx } = this.draft.locked;
    if (JSON.stringify(await settingsOf(tx, scheme.id)) !== JSON.stringify(after))
      throw changedSince(scheme.uri, 'a setting');
    await claimSchemeId(tx, before.id, scheme.id);
    await saveScheme(tx, scheme.project, scheme.id, before);
    this.draft.entries.of(scheme.id).settings = { before: after, after: before };
  }

  /** Refuses to remove a scheme that has later members, or what something later or outside the project uses. */
  private async checkUnneeded(resources: Outline[]): Promise<void> {
    const { tx, project, user } = this.draft.locked;
    for (const scheme of this.later.isEmpty ? [] : resources.filter(({ kind }) => kind === 'scheme')) {
      for (const { source, relation, otherUri } of await incomingLinks(tx, [scheme.id])) {
        const member = { ...scheme, id: source, uri: otherUri };
        if (await this.later.hasAdded(member, relation, scheme)) throw changedSince(scheme.uri, 'the list of members');
      }
    }
    const items = resources.filter(({ kind }) => isSchemeItem(kind)).map(({ id }) => id);
    for (const { used, user: userUri } of await usesOf(readerOn(tx, user), items)) {
      const [inProject] = (await stubsByUri(tx, project.id, [userUri])).filter(({ kind }) => kind !== 'external');
      if (inProject && !(await this.later.hasTouched(inProject))) continue;
      throw new TermariumError('in-use', `This cannot be undone, because ${used} is in use by ${userUri}`, {
        usedBy: [userUri],
      });
    }
  }

  /** What older links lead to is again only referred to. All else becomes a tombstone, so that its readers learn of it. */
  private async removeCreated(): Promise<void> {
    const { tx } = this.draft.locked;
    const tombstoneOf = this.draft.tombstoneMaker();
    for (const ids of batches(this.created, BATCH_SIZE)) {
      const links = [...(await outgoingLinks(tx, ids)), ...(await incomingLinks(tx, ids))];
      const linked = new Set(links.flatMap(({ source, target }) => [source, target]));
      for (const resource of await resourcesById(tx, ids)) {
        if (linked.has(resource.id)) await this.draft.save(resource, { kind: 'external', properties: {} });
        else await this.draft.save(resource, { tombstone: { ...tombstoneOf(resource), isUndone: true } });
      }
    }
  }

  /** A position is kept while its resource is no top, so it goes back whether or not that is one at the moment. */
  private async revertTops(): Promise<void> {
    const { locked, entries } = this.draft;
    const moved: { row: Membership; scheme: string; before: string; wanted: string }[] = [];
    for (const { resource, change } of this.tops) {
      const scheme = await this.draft.linkEnd(change.scheme);
      const row = (await membershipsOf(locked.tx, [resource.id])).find((each) => each.scheme === scheme.id);
      if (!row?.position) continue;
      await saveMemberships(locked.tx, [{ ...row, position: change.before }]);
      moved.push({ row, scheme: scheme.uri, before: row.position, wanted: change.before });
    }
    // Only now is it clear which of the positions another top has taken.
    for (const { row, scheme, before, wanted } of moved) {
      const after = await positionNear(locked.tx, { scheme: row.scheme, kind: row.kind }, row.resource, wanted);
      if (after !== wanted) await saveMemberships(locked.tx, [{ ...row, position: after }]);
      if (after !== before) entries.of(row.resource).tops.push({ scheme, before, after });
    }
  }

  private async place(): Promise<void> {
    const { tx, project } = this.draft.locked;
    const fallback = async (): Promise<number> => {
      const scheme = this.returnedScheme ?? (await findSchemes(unrestricted(tx), { project: project.id }))[0]?.id;
      if (scheme === undefined) throw conflict('This cannot be undone, because no scheme would be left');
      return scheme;
    };
    for (const kind of ['concept', 'collection'] as const) {
      for (const batch of batches(this.draft.unplaced, PLACEMENT_BATCH_SIZE))
        this.shifts = this.shifts.concat((await placeItems(tx, batch, kind, fallback)).shifts);
    }
  }
}

/** Whether the resource got another parent, or another place among the tops. */
function isMovedIn(difference: NetDifference, { id, uri, kind }: Resource): boolean {
  if (difference.resources.get(id)?.reorderedIn.length) return true;
  return difference
    .linksAt(uri)
    .some(({ source, relation, before }) => source === uri && relation === relationUnder(kind) && !before);
}
