// The history entries of a bulk write, while it is under way. Steps that touch the same thing add up to one difference.

import type { Action, Delta, LinkChange, OwnDelta, TopChange, Transition } from '../../../model/editing/change.js';
import { sameLink } from '../../../model/editing/change.js';
import { actionOf, deltaBetween, stateBefore } from '../../../model/editing/lifecycle.js';
import { replacedStamps } from '../../../model/editing/stamps.js';
import type { LinkState } from '../../../model/rdf/relations.js';
import { IN_SCHEME } from '../../../model/rdf/relations.js';
import type { Resource } from '../../../model/resource.js';
import type { CheckedLink } from '../link-rules.js';
import { Spool } from './spool.js';

/** What will become one resource's history entry. */
export interface BulkEntry {
  action: Action;
  /** 0 until the resource is stamped. */
  revision: number;
  /** The number of the spool record that has the difference in its own state, if there is one. */
  record?: number;
  links: LinkChange[];
  tops: TopChange[];
  settings?: Delta['settings'];
  /** It gets a new revision although its entry may be empty, as when the text of its SKOS-XL label changed. */
  isAffected?: boolean;
}

function isRealChange({ before, after }: LinkChange): boolean {
  return !sameLink(before, after);
}

export class BulkEntries {
  readonly byResource: Map<number, BulkEntry> = new Map();
  private readonly linkChanges: Map<string, LinkChange> = new Map();
  /** A new edition may differ in every statement, which would not fit in memory. */
  private readonly spool: Spool = new Spool();

  /** Gives the resource an entry if it has none. */
  of(id: number): BulkEntry {
    const entry = this.byResource.get(id) ?? { action: 'updated', revision: 0, links: [], tops: [] };
    this.byResource.set(id, entry);
    return entry;
  }

  /** The resource as it was before the first step that changed it. */
  firstStateOf(resource: Resource): Resource {
    const entry = this.byResource.get(resource.id);
    if (entry?.record === undefined) return { ...resource };
    const delta = this.ownDeltaOf(entry);
    const state = stateBefore(resource, entry.action, delta);
    return { ...resource, ...state, revision: entry.revision - 1, stamps: { ...resource.stamps, ...delta.stamps } };
  }

  noteState(before: Resource, now: Resource): void {
    const delta = { ...deltaBetween(before, now), stamps: replacedStamps(before, now) };
    const record = this.spool.add(JSON.stringify(delta));
    Object.assign(this.of(now.id), { action: actionOf(before, now), revision: now.revision, record });
  }

  /** `ends` are those of the link's ends that get an entry. */
  noteLink(
    { source, relation, target }: CheckedLink,
    { before, after }: Transition<LinkState | null>,
    ends: number[],
  ): void {
    const key = `${source.id} ${relation} ${target.id}`;
    const earlier = this.linkChanges.get(key);
    if (earlier) {
      earlier.after = after;
      return;
    }
    const change = { source: source.uri, relation, target: target.uri, before, after };
    this.linkChanges.set(key, change);
    for (const id of ends) {
      const entry = this.of(id);
      // A scheme's entry would otherwise list the whole file.
      if (relation === IN_SCHEME && id !== source.id && source.kind !== 'external') entry.isAffected = true;
      else entry.links.push(change);
    }
  }

  /** Drops what has come to nothing. */
  tidy(): void {
    for (const [id, entry] of this.byResource) {
      entry.links = entry.links.filter(isRealChange);
      const hasContent = entry.record !== undefined || entry.links.length + entry.tops.length > 0;
      if (!hasContent && !entry.settings && !entry.isAffected) this.byResource.delete(id);
    }
  }

  deltaOf(entry: BulkEntry): Delta {
    return { ...this.ownDeltaOf(entry), links: entry.links, tops: entry.tops, settings: entry.settings };
  }

  close(): void {
    this.spool.close();
  }

  private ownDeltaOf({ record }: BulkEntry): OwnDelta {
    return record === undefined ? { added: {}, removed: {} } : JSON.parse(this.spool.read(record));
  }
}
