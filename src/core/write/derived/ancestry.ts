// Loads what scheme placement needs to know about some resources.

import { unique } from '../../../model/iterables.js';
import { IN_SCHEME, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import type { Connection } from '../../../store/db/connection.js';
import { type LinkKey, linkKeysFrom, reachableLinks } from '../../../store/graph/links.js';
import { type Membership, membershipsOf, type Placeable, placeables } from '../../../store/graph/memberships.js';

/** All that decides where some resources belong: they and their ancestors, and the schemes that these name. */
export interface Ancestry {
  /** By rising id. */
  resources: Placeable[];
  /** The links from each of them to its parents. */
  upward: LinkKey[];
  /** Their `inScheme` and `topConceptOf` links. */
  stated: (LinkKey & { position: string | null })[];
  memberships: Membership[];
  schemes: Placeable[];
}

export async function storedAncestry(tx: Connection, ids: number[], relation: string): Promise<Ancestry> {
  const upward = await reachableLinks(tx, ids, { relation, inverted: false });
  const all = unique([...ids, ...upward.map(({ target }) => target)]);
  const memberships = await membershipsOf(tx, all);
  const stated = await linkKeysFrom(tx, all, [IN_SCHEME, TOP_CONCEPT_OF]);
  const named = unique([...stated.map(({ target }) => target), ...memberships.map(({ scheme }) => scheme)]);
  return { resources: await placeables(tx, all), upward, stated, memberships, schemes: await placeables(tx, named) };
}
