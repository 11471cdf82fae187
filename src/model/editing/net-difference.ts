// Sums up history entries: what a series of changes did in the end, and who did it.

import { appendTo, unique } from '../iterables.js';
import type { Properties } from '../rdf/values.js';
import { concat, subtract } from '../rdf/values.js';
import type { Action, Delta, LinkChange, NamedEnds } from './change.js';
import { linkName, sameLink } from './change.js';

export interface ResourceDifference {
  /** `spared` is for one that its publisher has dropped, and that stays because of work on it. */
  existence?: 'created' | 'deleted' | 'spared';
  added: Properties;
  removed: Properties;
  /** The schemes among whose tops it was moved. */
  reorderedIn: string[];
  /** By property. `EXISTENCE` and `POSITION` stand for what is no statement. */
  authors: Record<string, string[]>;
  /** For a deleted one: what files have said of it since, and reports have listed. */
  listedNews?: string[];
}

export const EXISTENCE = 'existence';
export const POSITION = 'position';

export interface LinkDifference extends LinkChange {
  /** One of its ends. */
  resource: number;
  authors: string[];
}

export interface ResourceEntry {
  resource: number;
  action: Action;
  delta: Delta;
}

export function noDifference(): ResourceDifference {
  return { added: {}, removed: {}, reorderedIn: [], authors: {} };
}

function credit(difference: ResourceDifference, names: string[], author: string): void {
  for (const name of names) difference.authors[name] = unique([...(difference.authors[name] ?? []), author]);
}

function existenceAfter(
  earlier: ResourceDifference['existence'],
  { action, delta }: ResourceEntry,
): ResourceDifference['existence'] {
  if (action === 'deleted') return earlier === 'created' || earlier === 'spared' ? undefined : 'deleted';
  if (action === 'updated' || delta.kind?.after === 'external') return earlier;
  return earlier === 'deleted' ? undefined : 'created';
}

/** Entries must be added in the order of their changes. What one adds and another removes leaves no trace. */
export class NetDifference {
  readonly resources: Map<number, ResourceDifference> = new Map();
  private readonly links: Map<string, LinkDifference> = new Map();
  private linksByEnd: Map<string, LinkDifference[]> | undefined;

  /** The resource's difference, which is made if it has none. */
  of(resource: number): ResourceDifference {
    const difference = this.resources.get(resource) ?? noDifference();
    this.resources.set(resource, difference);
    return difference;
  }

  add(entry: ResourceEntry, author = ''): void {
    const { added, removed, links, tops } = entry.delta;
    const own = this.of(entry.resource);
    const stillAdded = concat(subtract(own.added, removed), subtract(added, own.removed));
    own.removed = concat(subtract(own.removed, added), subtract(removed, own.added));
    own.added = stillAdded;
    own.existence = existenceAfter(own.existence, entry);
    own.reorderedIn = unique([...own.reorderedIn, ...tops.map(({ scheme }) => scheme)]);
    credit(own, Object.keys({ ...added, ...removed }), author);
    if (entry.action !== 'updated') credit(own, [EXISTENCE], author);
    if (tops.length > 0) credit(own, [POSITION], author);
    for (const link of links) this.addLink({ ...link, resource: entry.resource, authors: [author] });
  }

  /** A link is in the entries of both its ends, so adding the same one twice does no harm. */
  addLink(link: LinkDifference): void {
    const earlier = this.links.get(linkName(link));
    const sum = earlier
      ? { ...earlier, after: link.after, authors: unique([...earlier.authors, ...link.authors]) }
      : link;
    this.links.set(linkName(link), sum);
    this.linksByEnd = undefined;
  }

  forgetLink(link: NamedEnds): void {
    this.links.delete(linkName(link));
  }

  link(ends: NamedEnds): LinkDifference | undefined {
    const link = this.links.get(linkName(ends));
    return link && !sameLink(link.before, link.after) ? link : undefined;
  }

  allLinks(): LinkDifference[] {
    return [...this.links.values()].filter(({ before, after }) => !sameLink(before, after));
  }

  linksAt(uri: string): LinkDifference[] {
    if (!this.linksByEnd) {
      this.linksByEnd = new Map();
      for (const link of this.allLinks())
        for (const end of new Set([link.source, link.target])) appendTo(this.linksByEnd, end, link);
    }
    return this.linksByEnd.get(uri)?.filter((link) => this.links.has(linkName(link))) ?? [];
  }
}
