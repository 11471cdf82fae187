// What the tombstone of a deleted resource keeps, so that restoring brings all of it back.

import { appendTo, unique } from '../iterables.js';
import type { SavedLink, Tombstone } from '../resource.js';
import type { LinkChange } from './change.js';
import { linkName } from './change.js';

/** Looks up which of the faults concern a resource. A fault's key names its resources, separated by spaces. */
export function faultsByResource(keys: Iterable<string>): (uri: string) => string[] {
  const byPart = new Map<string, string[]>();
  for (const key of keys) for (const part of key.split(' ')) appendTo(byPart, part, key);
  return (uri) => unique(byPart.get(uri) ?? []);
}

/** The links that the changes removed, as they were before. */
export function lostLinks(changes: LinkChange[]): SavedLink[] {
  return changes.flatMap(({ source, relation, target, before, after }) =>
    before && !after ? [{ source, relation, target, ...before }] : [],
  );
}

/** A link that cannot return yet waits in the tombstone of its other end. */
export function withWaitingLink(tombstone: Tombstone, link: SavedLink, faults: string[]): Tombstone {
  const others = tombstone.links.filter((each) => linkName(each) !== linkName(link));
  return { ...tombstone, links: [...others, link], faults: unique([...tombstone.faults, ...faults]) };
}
