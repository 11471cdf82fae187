// The working state of one edit. Operations read and change resources through it, and `commit` stores the result.

import { linkName, type NamedEnds, stateOf, type TopChange, type Transition } from '../../model/editing/change.js';
import { kindAfterRetyping, statusIn } from '../../model/editing/lifecycle.js';
import { conflict, invalid, notFound, required } from '../../model/errors.js';
import { batches } from '../../model/iterables.js';
import { BROADER, IN_SCHEME, type LinkState, MEMBER_OF, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import type { Properties } from '../../model/rdf/values.js';
import { externalResource, isSchemeItem, type Resource } from '../../model/resource.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import type { Connection } from '../../store/db/connection.js';
import { unrestricted } from '../../store/db/reader.js';
import { deleteLinks, findLink, type Link, type LinkKey, saveLinks } from '../../store/graph/links.js';
import { BELOW, membershipsOf, saveMemberships, TOP } from '../../store/graph/memberships.js';
import {
  allocateIds,
  insertResources,
  resourcesById,
  resourcesByUri,
  updateResource,
} from '../../store/graph/resources.js';
import { findSchemes, saveScheme, settingsOf } from '../../store/graph/schemes.js';
import type { SchemeShift } from './derived/scheme-placement.js';
import { placeItems } from './derived/scheme-placement.js';
import type { CheckedLink } from './link-rules.js';
import { faultsOfLinks } from './link-rules.js';
import type { LockedProject } from './project-lock.js';

const LOAD_BATCH_SIZE = 1000;

/** A resource that a draft has loaded, as it was then and as it is now. */
export interface Tracked {
  before: Resource;
  /** The one object for this resource within the draft. */
  now: Resource;
  tops: TopChange[];
  settings?: Transition<SchemeSettings>;
}

export interface LinkEnds {
  source: Resource;
  relation: string;
  target: Resource;
}

export interface LoadedLink extends LinkEnds {
  state: LinkState;
}

/** A link before and after the change. Null means that it does not exist. */
export interface LinkEdit extends LinkEnds, Transition<LinkState | null> {}

export function linkKeyOf({ source, relation, target }: CheckedLink): LinkKey {
  return { source: source.id, relation, target: target.id };
}

/** Thrown by a draft that would hold more resources than it was allowed. */
export class DraftTooLarge extends Error {}

/**
 * A change in the making. It remembers the first state of all that it touches, so that the commit can
 * judge and record the net difference. Links are written at once, so later steps can query them.
 */
export class Draft {
  readonly locked: LockedProject;
  readonly tx: Connection;
  readonly tracked: Map<number, Tracked> = new Map();
  readonly linkEdits: Map<string, LinkEdit> = new Map();
  /** The schemes that resources have entered or left, in the order in which that happened. */
  readonly schemeShifts: SchemeShift[] = [];
  /** Keys of faults that this change removes. */
  readonly mendedFaults: Set<string> = new Set();
  /** Keys of faults that this change may bring back, because it restores. */
  readonly toleratedFaults: Set<string> = new Set();
  /**
   * Resources that were saved before the commit. It saves them again, since a later step may have undone that state.
   */
  readonly savedEarly: Set<Resource> = new Set();
  private readonly byUri: Map<string, Resource> = new Map();
  private readonly unplaced: Set<Resource> = new Set();
  private readonly retyped: Set<Resource> = new Set();

  private readonly mostResources: number;

  constructor(locked: LockedProject, mostResources: number = Number.POSITIVE_INFINITY) {
    this.mostResources = mostResources;
    this.locked = locked;
    this.tx = locked.tx;
  }

  private track(loaded: Resource): Resource {
    const known = this.tracked.get(loaded.id);
    if (known) return known.now;
    if (this.tracked.size >= this.mostResources) throw new DraftTooLarge();
    this.tracked.set(loaded.id, { before: { ...loaded, stamps: { ...loaded.stamps } }, now: loaded, tops: [] });
    this.byUri.set(loaded.uri, loaded);
    return loaded;
  }

  trackedOf({ id }: Resource): Tracked {
    return required(this.tracked.get(id), 'tracked resource');
  }

  /** Finds whatever has this URI, even a tombstone or something that is only referred to. */
  async peek(uri: string): Promise<Resource | undefined> {
    const known = this.byUri.get(uri);
    if (known) return known;
    const [loaded] = await resourcesByUri(this.tx, this.locked.project.id, [uri]);
    return loaded && this.track(loaded);
  }

  /** Finds a resource that the project describes, deleted or not, and refuses any other URI. */
  async described(uri: string): Promise<Resource> {
    const resource = await this.peek(uri);
    if (!resource || resource.kind === 'external')
      throw notFound(`There is no resource ${uri} in the project "${this.locked.project.code}"`);
    return resource;
  }

  /** Like `described`, but refuses a deleted resource too. */
  async live(uri: string): Promise<Resource> {
    const resource = await this.described(uri);
    if (resource.status === 'deleted') throw conflict(`${uri} is deleted; restore it first`);
    return resource;
  }

  /** A link may lead to any URI, so one that the project does not know gets a row as an external resource. */
  async linkEnd(uri: string): Promise<Resource> {
    const known = await this.peek(uri);
    if (known) return known;
    const [id] = await allocateIds(this.tx, 1);
    const resource = externalResource(required(id, 'id'), this.locked.project.id, uri, this.locked.at);
    await insertResources(this.tx, [resource]);
    return this.track(resource);
  }

  async load(ids: number[]): Promise<Resource[]> {
    const untracked = ids.filter((id) => !this.tracked.has(id));
    if (new Set(untracked).size > this.mostResources) throw new DraftTooLarge();
    for (const batch of batches(untracked, LOAD_BATCH_SIZE)) {
      for (const loaded of await resourcesById(this.tx, batch)) this.track(loaded);
    }
    return ids.map((id) => required(this.tracked.get(id), 'resource').now);
  }

  /** Turns stored links, which name their ends by id, into links between tracked resources. */
  async withEnds(links: Link[]): Promise<LoadedLink[]> {
    await this.load(links.flatMap(({ source, target }) => [source, target]));
    const end = (id: number): Resource => required(this.tracked.get(id), 'link end').now;
    return links.map((link) => ({
      source: end(link.source),
      relation: link.relation,
      target: end(link.target),
      state: stateOf(link),
    }));
  }

  /** Replaces the resource's own statements, and updates the kind and status that follow from them. */
  setProperties(resource: Resource, properties: Properties): void {
    const wasDeleted = resource.status === 'deleted';
    const isRetyped = properties['rdf:type'] !== resource.properties['rdf:type'] && isSchemeItem(resource.kind);
    resource.properties = properties;
    if (isRetyped) this.updateKind(resource);
    resource.status = statusIn(resource);
    if (wasDeleted !== (resource.status === 'deleted')) this.markForPlacement(resource);
  }

  private updateKind(resource: Resource): void {
    const kind = kindAfterRetyping(resource.kind, resource.properties);
    if (kind === resource.kind) return;
    resource.kind = kind;
    this.retyped.add(resource);
    this.markForPlacement(resource);
    for (const { source, target } of this.linkEdits.values()) this.unplaced.add(source).add(target);
  }

  /** Marks a resource whose schemes or place in the tree may have changed. */
  markForPlacement(resource: Resource): void {
    this.unplaced.add(resource);
  }

  async linkState(ends: LinkEnds): Promise<LinkState | null> {
    const link = await findLink(this.tx, linkKeyOf(ends));
    return link ? stateOf(link) : null;
  }

  editOf(link: NamedEnds): LinkEdit | undefined {
    return this.linkEdits.get(linkName(link));
  }

  private noteLinkEdit(ends: LinkEnds, before: LinkState | null, after: LinkState | null): void {
    const { source, relation, target } = ends;
    const key = linkName({ source: source.uri, relation, target: target.uri });
    const earlier = this.linkEdits.get(key);
    this.linkEdits.set(key, { source, relation, target, before: earlier ? earlier.before : before, after });
    if (before && after) return;
    if (relation === IN_SCHEME || relation === TOP_CONCEPT_OF) this.markForPlacement(source);
    if ((relation === BROADER || relation === MEMBER_OF) && source.kind === target.kind)
      this.unplaced.add(source).add(target);
  }

  /** Adds or changes a link. `before` is its current state, or null if it is new. */
  async putLink(ends: LinkEnds, before: LinkState | null, state: LinkState): Promise<void> {
    await saveLinks(this.tx, [{ ...linkKeyOf(ends), ...state }]);
    this.noteLinkEdit(ends, before, state);
  }

  async removeLinks(links: LoadedLink[]): Promise<void> {
    for (const { fault } of await faultsOfLinks(this.tx, links)) this.mendedFaults.add(fault.key);
    await deleteLinks(this.tx, links.map(linkKeyOf));
    for (const link of links) this.noteLinkEdit(link, link.state, null);
  }

  /** The resource's position among the scheme's tops, if it is one. */
  async topPosition(resource: Resource, scheme: Resource): Promise<string | null> {
    await this.updatePlacement();
    const rows = await membershipsOf(this.tx, [resource.id]);
    return rows.find((row) => row.scheme === scheme.id && row.state === TOP)?.position ?? null;
  }

  async putTopPosition(resource: Resource, scheme: Resource, before: string, after: string): Promise<void> {
    if (before === after) return;
    const rows = (await membershipsOf(this.tx, [resource.id])).filter((row) => row.scheme === scheme.id);
    await saveMemberships(
      this.tx,
      rows.map((row) => ({ ...row, position: after })),
    );
    const tracked = this.trackedOf(resource);
    const first = tracked.tops.find((top) => top.scheme === scheme.uri)?.before ?? before;
    tracked.tops = tracked.tops.filter((top) => top.scheme !== scheme.uri);
    if (first !== after) tracked.tops.push({ scheme: scheme.uri, before: first, after });
  }

  async putSettings(scheme: Resource, after: SchemeSettings): Promise<void> {
    const tracked = this.trackedOf(scheme);
    const before = tracked.settings?.before ?? (await settingsOf(this.tx, scheme.id));
    await saveScheme(this.tx, scheme.project, scheme.id, after);
    tracked.settings = before && JSON.stringify(before) !== JSON.stringify(after) ? { before, after } : undefined;
  }

  private async firstScheme(): Promise<number> {
    const [scheme] = await findSchemes(unrestricted(this.tx), { project: this.locked.project.id });
    if (!scheme) throw invalid(`The project "${this.locked.project.code}" has no scheme; create or restore one first`);
    return scheme.id;
  }

  /** Brings schemes and top concepts up to date with the steps so far. */
  async updatePlacement(): Promise<void> {
    const resources = [...this.unplaced];
    this.unplaced.clear();
    // Placement reads kinds, statuses and identifiers from the store.
    for (const resource of resources) {
      const { before } = this.trackedOf(resource);
      if (resource.properties !== before.properties || resource.tombstone !== before.tombstone)
        this.savedEarly.add(resource);
      if (this.savedEarly.has(resource)) await updateResource(this.tx, resource);
    }
    for (const { id, kind } of this.retyped) {
      // It stops being a top here. If it still is one, placement puts it among the tops of its new kind. It keeps its
      // position, so that it returns to its place if it is changed back.
      const rows = await membershipsOf(this.tx, [id]);
      await saveMemberships(
        this.tx,
        rows.map((row) => ({ ...row, kind, state: Math.min(row.state, BELOW) })),
      );
    }
    this.retyped.clear();
    for (const kind of ['concept', 'collection'] as const) {
      const ids = resources.filter((resource) => resource.kind === kind).map(({ id }) => id);
      const { shifts } = await placeItems(this.tx, ids, kind, () => this.firstScheme());
      for (const shift of shifts) this.schemeShifts.push(shift);
    }
  }
}
