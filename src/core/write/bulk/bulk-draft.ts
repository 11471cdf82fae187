// The counterpart of a draft for imports and undos, which may change too many resources to keep them in memory. It
// stores each step at once, by the same rules for stamps, tombstones and history.

import type { Transition } from '../../../model/editing/change.js';
import type { ResourceState } from '../../../model/editing/lifecycle.js';
import { actionOf, changesOwnState, deltaBetween, statusIn } from '../../../model/editing/lifecycle.js';
import type { CheckedEnd } from '../../../model/editing/rules.js';
import { isStructural } from '../../../model/editing/rules.js';
import { stamp } from '../../../model/editing/stamps.js';
import { faultsByResource, lostLinks } from '../../../model/editing/tombstones.js';
import { required } from '../../../model/errors.js';
import { batches, unique } from '../../../model/iterables.js';
import type { LinkState } from '../../../model/rdf/relations.js';
import { concat, subtract } from '../../../model/rdf/values.js';
import type { Resource, Stamps, Tombstone } from '../../../model/resource.js';
import { isSchemeItem } from '../../../model/resource.js';
import type { LinkedLabels } from '../../../model/search/terms.js';
import { HOLDING_RELATIONS, isTextHolder } from '../../../model/wording/stored-texts.js';
import { deleteLinks, findLink, incomingLinks, labelOwners, saveLinks } from '../../../store/graph/links.js';
import { endMemberships } from '../../../store/graph/memberships.js';
import { resourcesById, resourcesByUri, updateResource } from '../../../store/graph/resources.js';
import { everInScheme } from '../../../store/graph/scans.js';
import type { NewChange } from '../../../store/records/history.js';
import { addEntries, recordChange } from '../../../store/records/history.js';
import { TermWriter } from '../../../store/search/term-index.js';
import { positionNear } from '../derived/positions.js';
import { reindex } from '../derived/search-terms.js';
import { faultsInDescriptions } from '../description-rules.js';
import type { LinkEnds } from '../draft.js';
import { linkKeyOf } from '../draft.js';
import type { CheckedLink } from '../link-rules.js';
import { faultsOfLinks } from '../link-rules.js';
import type { LockedProject } from '../project-lock.js';
import type { Restoring } from '../restore.js';
import { BulkEntries } from './entries.js';

/** How many whole resources are in memory at a time. */
export const BATCH_SIZE = 200;
const IDS_PER_QUERY = 5000;

export interface BulkLinkChange extends CheckedLink, Transition<LinkState | null> {}

export interface StampSource {
  /** What a file states. */
  stated?: Stamps;
  /** What an undo brings back. */
  earlier?: Partial<Stamps>;
}

export class BulkDraft implements Restoring {
  readonly locked: LockedProject;
  readonly entries: BulkEntries = new BulkEntries();
  /** Resources that an import creates without an entry, so that what happens to them needs none either. */
  readonly unrecorded: Set<number> = new Set();
  /** Resources whose terms can be derived only when all labels and links are stored. */
  readonly unindexed: Set<number> = new Set();
  /** Resources whose schemes or place in the tree may have changed. */
  readonly unplaced: Set<number> = new Set();
  readonly terms: TermWriter;
  /** SKOS-XL labels and notes whose text is new, which changes the concepts that have them. */
  private readonly rewrittenLabels: number[] = [];
  private readonly toDelete: Set<number> = new Set();
  /** Keys of the faults that go away with the deleted resources. */
  private readonly mendedFaults: Set<string> = new Set();

  constructor(locked: LockedProject) {
    this.locked = locked;
    this.terms = new TermWriter(locked.tx, locked.project);
  }

  /** Stores the resource in a new state, unless it is in that state already. */
  async save(resource: Resource, next: Partial<ResourceState>, { stated, earlier }: StampSource = {}): Promise<void> {
    const previous = { ...resource };
    const { kind = previous.kind, tombstone = previous.tombstone, properties = previous.properties } = next;
    const step = deltaBetween(previous, { kind, tombstone, properties });
    const isRewritten = changesOwnState('updated', step) || kind !== previous.kind;
    if (!isRewritten && Boolean(tombstone) === Boolean(previous.tombstone)) return;
    const before = this.entries.firstStateOf(resource);
    // Statements that stay keep their order.
    Object.assign(resource, {
      kind,
      tombstone,
      properties: concat(subtract(previous.properties, step.removed), step.added),
    });
    resource.status = statusIn(resource);
    const isRecorded = !this.unrecorded.has(resource.id);
    if (isRecorded || before.kind === 'external')
      stamp(before, resource, actionOf(before, resource), this.locked, stated);
    resource.stamps = { ...resource.stamps, ...earlier };
    if (isRecorded) this.entries.noteState(before, resource);
    // A tombstone keeps the terms that it had, to be found by name.
    if (isRewritten || !tombstone) this.unindexed.add(resource.id);
    else this.unindexed.delete(resource.id);
    if (isTextHolder(resource) || isTextHolder(previous)) this.rewrittenLabels.push(resource.id);
    await this.followInTree(previous, resource);
    await updateResource(this.locked.tx, resource);
  }

  private async followInTree(previous: Resource, now: Resource): Promise<void> {
    const { tx } = this.locked;
    const isRetyped = previous.kind !== now.kind;
    if (!isRetyped && (previous.status === 'deleted') === (now.status === 'deleted')) return;
    this.unplaced.add(now.id);
    if (previous.kind === 'scheme' || now.kind === 'scheme') {
      // Concepts that state no scheme have no link that would tell of them.
      for (const id of await everInScheme(tx, now.id)) this.unplaced.add(id);
      if (now.kind !== 'scheme' || now.status === 'deleted') await endMemberships(tx, 'scheme', now.id);
    } else if (!isRetyped) return;
    if (isRetyped && isSchemeItem(previous.kind)) await endMemberships(tx, 'resource', now.id);
    for (const { source } of await incomingLinks(tx, [now.id])) this.unplaced.add(source);
  }

  /** To be called before the resources lose their links, so that their tombstones can keep the faults that they had. */
  async prepareDeletion(ids: number[]): Promise<void> {
    for (const batch of batches(ids, BATCH_SIZE)) {
      for (const id of batch) this.toDelete.add(id);
      const faults = await faultsInDescriptions(this.locked, await resourcesById(this.locked.tx, batch));
      for (const { key } of faults) this.mendedFaults.add(key);
    }
  }

  /** Returns what makes a resource's tombstone, once the resources to delete have lost their links. */
  tombstoneMaker(): (resource: Resource) => Tombstone {
    const faultsOf = faultsByResource(this.mendedFaults);
    return ({ id, uri }) => ({ links: lostLinks(this.entries.byResource.get(id)?.links ?? []), faults: faultsOf(uri) });
  }

  /** Stores changes to links, and notes them. */
  async changeLinks(changes: BulkLinkChange[]): Promise<void> {
    const { tx } = this.locked;
    const removed = changes.filter(({ after }) => !after);
    const ofDeleted = removed.filter(
      ({ source, target }) => this.toDelete.has(source.id) || this.toDelete.has(target.id),
    );
    for (const { fault } of await faultsOfLinks(tx, ofDeleted)) this.mendedFaults.add(fault.key);
    await deleteLinks(tx, removed.map(linkKeyOf));
    await saveLinks(
      tx,
      changes.flatMap((change) => (change.after ? { ...linkKeyOf(change), ...change.after } : [])),
    );
    for (const change of changes) {
      this.noteLink(change, change);
      if (change.before && change.after) continue;
      if (isStructural(change.relation)) this.unplaced.add(change.source.id).add(change.target.id);
    }
  }

  /** For a caller that stores the link and places its ends itself. */
  noteLink(link: CheckedLink, change: Transition<LinkState | null>): void {
    const { source, relation, target } = link;
    const hasEntry = ({ id, kind }: CheckedEnd): boolean =>
      !this.unrecorded.has(id) && (kind !== 'external' || this.entries.byResource.has(id));
    if (!hasEntry(source) && !hasEntry(target)) return;
    if (HOLDING_RELATIONS.includes(relation) && source.status !== 'deleted') this.unindexed.add(source.id);
    this.entries.noteLink(link, change, unique([source, target].filter(hasEntry).map(({ id }) => id)));
  }

  async linkEnd(uri: string): Promise<Resource> {
    return required((await resourcesByUri(this.locked.tx, this.locked.project.id, [uri]))[0], 'link end');
  }

  async setTombstone(resource: Resource, tombstone: Tombstone | null): Promise<void> {
    if (!tombstone) return this.save(resource, { tombstone });
    resource.tombstone = tombstone;
    return updateResource(this.locked.tx, resource);
  }

  async returnLink(ends: LinkEnds, state: LinkState): Promise<void> {
    const { tx } = this.locked;
    const key = linkKeyOf(ends);
    if (await findLink(tx, key)) return;
    const position = state.position && (await positionNear(tx, key, key.source, state.position));
    await this.changeLinks([{ ...ends, before: null, after: { ...state, position } }]);
  }

  /** Derives the terms that had to wait, and stamps the resources of which only links changed. */
  async finish(onIndexed?: (resource: Resource, linked: LinkedLabels) => void): Promise<void> {
    const { tx } = this.locked;
    await this.markLabelOwners();
    this.entries.tidy();
    const unstamped = [...this.entries.byResource].filter(([, { revision }]) => revision === 0).map(([id]) => id);
    const ids = unique([...this.unindexed, ...unstamped]).sort((a, b) => a - b);
    for (const batch of batches(ids, BATCH_SIZE)) {
      const resources = await resourcesById(tx, batch);
      for (const resource of resources) await this.stampIfNeeded(resource);
      const toIndex = resources.filter(({ id }) => this.unindexed.has(id));
      await reindex(tx, toIndex, this.terms, onIndexed);
    }
    await this.terms.finish();
  }

  private async markLabelOwners(): Promise<void> {
    for (const labels of batches(this.rewrittenLabels, IDS_PER_QUERY)) {
      for (const owner of await labelOwners(this.locked.tx, labels, HOLDING_RELATIONS)) {
        if (!this.unrecorded.has(owner)) this.entries.of(owner).isAffected = true;
        this.unindexed.add(owner);
      }
    }
  }

  private async stampIfNeeded(resource: Resource): Promise<void> {
    const entry = this.entries.byResource.get(resource.id);
    if (entry?.revision !== 0) return;
    stamp({ ...resource }, resource, 'updated', this.locked);
    entry.revision = resource.revision;
    // Indexing saves the others.
    if (!this.unindexed.has(resource.id)) await updateResource(this.locked.tx, resource);
  }

  /** Writes the change into the history, and returns its id. */
  async record(change: Omit<NewChange, 'at' | 'user'>): Promise<number> {
    const { tx, project, at, user } = this.locked;
    const id = await recordChange(tx, project.id, { ...change, at, user }, []);
    for (const batch of batches(this.entries.byResource, BATCH_SIZE)) {
      const entries = batch.map(([resource, entry]) => ({
        resource,
        action: entry.action,
        revision: entry.revision,
        delta: this.entries.deltaOf(entry),
      }));
      await addEntries(tx, id, entries);
    }
    return id;
  }

  close(): void {
    this.entries.close();
  }
}
