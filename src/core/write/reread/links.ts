// Moves links that are stored under a refining property to the relation that this counts as.

import { linkName, type NamedEnds, stateOf } from '../../../model/editing/change.js';
import { required } from '../../../model/errors.js';
import { groupBy } from '../../../model/iterables.js';
import { formsWith, isOrdered, type LinkState, statementsOfLink } from '../../../model/rdf/relations.js';
import type { Resource, SavedLink, Tombstone } from '../../../model/resource.js';
import { compareText } from '../../../model/text/compare.js';
import type { Connection } from '../../../store/db/connection.js';
import {
  deleteLinks,
  findLink,
  type LinkKey,
  linksOnSide,
  nextOrdinal,
  saveLinks,
} from '../../../store/graph/links.js';
import { positionAt, positionsAfter } from '../derived/positions.js';
import type { Survey } from './survey.js';

/** One link under its new relation. It may come from several old ones. */
export interface JoinedLink {
  /** The state of each old link by its name, at the point in the history that is being rewritten. */
  parts: Map<string, SavedLink>;
  /** Its place while none of the old links has one. */
  place: Pick<LinkState, 'position' | 'ordinal'>;
}

export function firstPlace(relation: string): JoinedLink['place'] {
  return { position: isOrdered(relation) ? (positionsAfter(null, 1)[0] ?? null) : null, ordinal: 0 };
}

/** The state of the link that these old ones are together, or null if there are none. */
export function joinedState(parts: SavedLink[], place: JoinedLink['place'], { refineLink }: Survey): LinkState | null {
  if (parts.length === 0) return null;
  const plain = parts.find((part) => !refineLink(part));
  const refined = parts
    .toSorted((a, b) => compareText(a.relation, b.relation))
    .flatMap((part) => refineLink(part) ?? []);
  const { position, ordinal } = plain ?? place;
  return { position, ordinal, ...formsWith(refined.flatMap(statementsOfLink), plain) };
}

export function refinedTombstone(tombstone: Tombstone, found: Survey): Tombstone {
  if (!tombstone.links.some(found.refineLink)) return tombstone;
  const links = new Map<string, SavedLink>();
  const endsOf = (link: SavedLink): SavedLink => found.refineLink(link) ?? link;
  for (const [name, parts] of groupBy(tombstone.links, (link) => linkName(endsOf(link))))
    for (const ends of parts.map(endsOf))
      links.set(name, { ...ends, ...joinedState(parts, firstPlace(ends.relation), found) });
  return { ...tombstone, links: [...links.values()] };
}

export class LinkRereading {
  /** By the name of the new link. */
  readonly joined: Map<string, JoinedLink> = new Map();
  /** The new links. */
  readonly keys: LinkKey[] = [];
  private readonly tx: Connection;
  private readonly found: Survey;

  constructor(tx: Connection, found: Survey) {
    this.tx = tx;
    this.found = found;
  }

  /** Moves the links that these resources state. */
  async reread(resources: Resource[]): Promise<void> {
    const { tx, found } = this;
    const uris = new Map(resources.map(({ id, uri }) => [id, uri]));
    for (const relation of found.relations.filter((each) => found.refinements.concerns(each))) {
      for (const link of await linksOnSide(tx, [...uris.keys()], { relation, inverted: false })) {
        const old = { ...stateOf(link), source: uris.get(link.source) ?? '', relation, target: link.otherUri };
        const refined = found.refineLink(old);
        if (!refined) continue;
        const ids = refined.source === old.source ? link : { source: link.target, target: link.source };
        await deleteLinks(tx, [link]);
        await this.join(old, refined, { source: ids.source, relation: refined.relation, target: ids.target });
      }
    }
  }

  private async join(old: SavedLink, ends: NamedEnds, key: LinkKey): Promise<void> {
    const link = this.joined.get(linkName(ends)) ?? (await this.begin(ends, key));
    link.parts.set(linkName(old), old);
    const state = required(joinedState([...link.parts.values()], link.place, this.found) ?? undefined, 'link');
    await saveLinks(this.tx, [{ ...key, ...state }]);
  }

  private async begin({ source, relation, target }: NamedEnds, key: LinkKey): Promise<JoinedLink> {
    const { tx } = this;
    const ends = { source, relation, target };
    const stored = await findLink(tx, key);
    const place = stored ?? {
      position: isOrdered(relation) ? await positionAt(tx, { relation, target: key.target }, key.source) : null,
      ordinal: await nextOrdinal(tx, key.source, relation),
    };
    const link = { place, parts: new Map(stored ? [[linkName(ends), { ...ends, ...stateOf(stored) }]] : []) };
    this.joined.set(linkName(ends), link);
    this.keys.push(key);
    return link;
  }
}
