// The counterpart of a draft for imports and their undoing, which change too many resources to keep them in memory.

import {
  type Action,
  type Delta,
  type LinkChange,
  sameLink,
  type TopChange,
  type Transition,
} from '../../../model/editing/change.js';
import { descriptionFaults } from '../../../model/editing/rules.js';
import { batches, unique } from '../../../model/iterables.js';
import { IN_SCHEME, type LinkState, XL_RELATIONS } from '../../../model/rdf/relations.js';
import { concat, isEmpty, type Properties, subtract } from '../../../model/rdf/values.js';
import { isSchemeItem, type Kind, type Resource, type SavedLink } from '../../../model/resource.js';
import type { LinkedLabels } from '../../../model/search/terms.js';
import { statusOf } from '../../../model/status.js';
import { labelOwners } from '../../../store/graph/links.js';
import { endMemberships } from '../../../store/graph/memberships.js';
import { resourcesById, updateResource } from '../../../store/graph/resources.js';
import { addEntries, type NewChange, recordChange } from '../../../store/records/history.js';
import { TermWriter } from '../../../store/search/term-index.js';
import { Spool } from '../../import/parse/spool.js';
import { reindex } from '../derived/search-terms.js';
import type { LockedProject } from '../project-lock.js';

/** How many whole resources are in memory at a time. */
export const BATCH_SIZE = 200;
const LABELS_PER_QUERY = 5000;

/** Unlike an edit, a new edition can make a resource another kind of thing. */
export interface BulkDelta extends Delta {
  kind?: Transition<Kind>;
}

type OwnDelta = Omit<BulkDelta, 'links' | 'tops'>;

/** What will become one resource's history entry. */
export interface BulkEntry {
  action: Action;
  revision: number;
  /** The number of the spool record that has the difference in its own statements, if there is one. */
  record?: number;
  links: LinkChange[];
  tops: TopChange[];
}

interface BulkEnd {
  id: number;
  uri: string;
}

interface BulkEnds {
  source: BulkEnd;
  relation: string;
  target: BulkEnd;
}

/** What a bulk write does to resources, kept for their revisions, search terms and history entries. */
export class BulkDraft {
  readonly entries: Map<number, BulkEntry> = new Map();
  /** The resources that get an entry when a link of theirs changes. */
  readonly watched: Set<number> = new Set();
  /** Resources whose terms can be derived only when all labels and links are stored. */
  readonly unindexed: Set<number> = new Set();
  /** SKOS-XL labels whose text is new, which changes the concepts that have them. */
  readonly rewrittenLabels: number[] = [];
  readonly terms: TermWriter;
  private readonly locked: LockedProject;
  private readonly linkChanges: Map<string, LinkChange> = new Map();
  /** A new edition may differ in every statement, which would not fit in memory. */
  private readonly spool: Spool = new Spool();

  constructor(locked: LockedProject) {
    this.locked = locked;
    this.terms = new TermWriter(locked.tx, locked.project);
  }

  /** Gives the resource an entry if it has none. */
  touch(id: number): BulkEntry {
    const entry = this.entries.get(id) ?? { action: 'updated', revision: 0, links: [], tops: [] };
    this.entries.set(id, entry);
    return entry;
  }

  noteCreated({ id, properties }: Resource): void {
    this.watched.add(id);
    const entry = this.note(id, 'created', { added: properties, removed: {} });
    entry.revision = 1;
  }

  /** Saves the resource with this kind and these statements, and restores it if it is a tombstone. */
  async rewrite(resource: Resource, kind: Kind, properties: Properties): Promise<void> {
    const added = subtract(properties, resource.properties);
    const removed = subtract(resource.properties, properties);
    const { id, tombstone, kind: before } = resource;
    if (isEmpty(added) && isEmpty(removed) && kind === before && !tombstone) return;
    const delta = {
      added,
      removed,
      tombstone: tombstone ?? undefined,
      kind: kind === before ? undefined : { before, after: kind },
    };
    this.note(id, tombstone ? 'restored' : 'updated', delta);
    const { tx } = this.locked;
    if (kind !== before && isSchemeItem(before)) await endMemberships(tx, 'resource', id);
    resource.properties = concat(subtract(resource.properties, removed), added);
    Object.assign(resource, { kind, tombstone: null, status: statusOf(properties) });
    if (resource.status !== 'deleted') Object.assign(resource.stamps, { deletedAt: null, deletedBy: null });
    this.unindexed.add(id);
    if (kind === 'label' || before === 'label') this.rewrittenLabels.push(id);
    await updateResource(tx, resource);
  }

  /** Makes a tombstone of the resource and the links that it has lost. It keeps its terms, to be found by name. */
  async makeTombstone(resource: Resource): Promise<void> {
    const { tx, at, user } = this.locked;
    const entry = this.note(resource.id, 'deleted', { added: {}, removed: {} });
    const links = entry.links.flatMap(({ source, relation, target, before, after }): SavedLink[] =>
      before && !after ? [{ source, relation, target, ...before }] : [],
    );
    resource.tombstone = { links, faults: descriptionFaults({ ...resource, linked: {} }).map(({ key }) => key) };
    resource.status = 'deleted';
    Object.assign(resource.stamps, { deletedAt: at, deletedBy: user.name });
    this.unindexed.delete(resource.id);
    if (resource.kind === 'scheme') await endMemberships(tx, 'scheme', resource.id);
    await updateResource(tx, resource);
  }

  /** Adds a change of a link, which the caller stores, to the entries of its watched ends. */
  noteLink({ source, relation, target }: BulkEnds, { before, after }: Transition<LinkState | null>): void {
    const ends = unique([source.id, target.id]).filter((id) => this.watched.has(id));
    if (ends.length === 0) return;
    if (XL_RELATIONS.includes(relation) && ends.includes(source.id)) this.unindexed.add(source.id);
    // Only a link that was there can change twice: first its forms, then its place.
    const key = before && `${source.id} ${relation} ${target.id}`;
    const earlier = key && this.linkChanges.get(key);
    if (earlier) {
      earlier.after = after;
      return;
    }
    const change = { source: source.uri, relation, target: target.uri, before, after };
    if (key && after) this.linkChanges.set(key, change);
    for (const id of ends) {
      const { links } = this.touch(id);
      // A scheme's entry would otherwise list the whole file.
      if (relation !== IN_SCHEME || id === source.id) links.push(change);
    }
  }

  /** Derives the terms that had to wait, and raises the revision of every resource that has an entry. */
  async finish(onIndexed?: (resource: Resource, linked: LinkedLabels) => void): Promise<void> {
    const { tx } = this.locked;
    await this.markLabelOwners();
    const ids = unique([...this.unindexed, ...this.entries.keys()])
      .sort((a, b) => a - b)
      .filter((id) => this.unindexed.has(id) || this.entries.get(id)?.action !== 'created');
    for (const batch of batches(ids, BATCH_SIZE)) {
      const resources = await resourcesById(tx, batch);
      await this.raiseRevisions(resources);
      const toIndex = resources.filter(({ id }) => this.unindexed.has(id));
      await reindex(tx, toIndex, this.terms, onIndexed);
    }
    await this.terms.finish();
  }

  private async markLabelOwners(): Promise<void> {
    for (const labels of batches(this.rewrittenLabels, LABELS_PER_QUERY)) {
      for (const owner of await labelOwners(this.locked.tx, labels)) {
        if (!this.unindexed.has(owner)) this.touch(owner);
        this.unindexed.add(owner);
      }
    }
  }

  private async raiseRevisions(resources: Resource[]): Promise<void> {
    const { tx, at, user } = this.locked;
    for (const resource of resources) {
      const entry = this.entries.get(resource.id);
      if (!entry || entry.action === 'created') continue;
      resource.revision++;
      entry.revision = resource.revision;
      resource.changedAt = at;
      Object.assign(resource.stamps, { modifiedAt: at, modifiedBy: user.name });
      // Indexing saves the others.
      if (!this.unindexed.has(resource.id)) await updateResource(tx, resource);
    }
  }

  /** This reads the spool, so nothing may be noted after the first call. */
  deltaOf({ record, links, tops }: BulkEntry): BulkDelta {
    const own: OwnDelta = record === undefined ? { added: {}, removed: {} } : JSON.parse(this.spool.read(record));
    return { ...own, links: links.filter(({ before, after }) => !sameLink(before, after)), tops };
  }

  /** Writes the change into the history, and returns its id. */
  async record(change: Omit<NewChange, 'at' | 'user'>): Promise<number> {
    const { tx, project, at, user } = this.locked;
    const id = await recordChange(tx, project.id, { ...change, at, user }, []);
    for (const batch of batches(this.entries, BATCH_SIZE)) {
      const entries = batch.map(([resource, entry]) => ({
        resource,
        action: entry.action,
        revision: entry.revision,
        delta: this.deltaOf(entry),
      }));
      await addEntries(tx, id, entries);
    }
    return id;
  }

  close(): void {
    this.spool.close();
  }

  private note(id: number, action: Action, delta: OwnDelta): BulkEntry {
    return Object.assign(this.touch(id), { action, record: this.spool.add(JSON.stringify(delta)) });
  }
}
