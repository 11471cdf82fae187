import { linkName, type NamedEnds, type TopChange, type Transition } from '../../model/editing/change.js';
import { conflict, invalid, notFound, required } from '../../model/errors.js';
import { batches } from '../../model/iterables.js';
import { BROADER, IN_SCHEME, type LinkState, MEMBER_OF, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import type { Properties } from '../../model/rdf/values.js';
import { externalResource, isSchemeItem, kindOf, type Resource } from '../../model/resource.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import { statusOf } from '../../model/status.js';
import type { Connection } from '../../store/db/connection.js';
import { unrestricted } from '../../store/db/reader.js';
import { deleteLink, findLink, type Link, type LinkKey, saveLinks } from '../../store/graph/links.js';
import { BELOW, membershipsOf, saveMemberships, TOP } from '../../store/graph/memberships.js';
import {
  allocateIds,
  insertResources,
  resourcesById,
  resourcesByUri,
  updateResource,
} from '../../store/graph/resources.js';
import { findSchemes, saveScheme, settingsOf } from '../../store/graph/schemes.js';
import { type PlacementResult, placeItems } from './derived/scheme-placement.js';
import { faultsOfLinks } from './link-rules.js';
import type { LockedProject } from './project-lock.js';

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

export interface LinkEdit extends LinkEnds, Transition<LinkState | null> {}

export function stateOf({ stated, position, ordinal, graphs }: LinkState): LinkState {
  return { stated, position, ordinal, graphs };
}

export function linkKeyOf({ source, relation, target }: LinkEnds): LinkKey {
  return { source: source.id, relation, target: target.id };
}

/**
 * A change in the making. It remembers the first state of all that it touches, so that the commit can
 * judge and record the net difference. Links are written at once, so later steps can query them.
 */
export class Draft {
  readonly locked: LockedProject;
  readonly tx: Connection;
  readonly tracked: Map<number, Tracked> = new Map();
  readonly linkEdits: Map<string, LinkEdit> = new Map();
  readonly shifts: PlacementResult['shifts'] = [];
  /** Keys of faults that this change removes. */
  readonly mendedFaults: Set<string> = new Set();
  /** Keys of faults that it may bring back, because it undoes or restores. */
  readonly toleratedFaults: Set<string> = new Set();
  /** Rows that were written on the way, and may hold a state that a later step took back. */
  readonly savedEarly: Set<Resource> = new Set();
  private readonly byUri: Map<string, Resource> = new Map();
  private readonly unplaced: Set<Resource> = new Set();
  private readonly retyped: Set<Resource> = new Set();

  constructor(locked: LockedProject) {
    this.locked = locked;
    this.tx = locked.tx;
  }

  private track(loaded: Resource): Resource {
    const known = this.tracked.get(loaded.id);
    if (known) return known.now;
    this.tracked.set(loaded.id, { before: { ...loaded, stamps: { ...loaded.stamps } }, now: loaded, tops: [] });
    this.byUri.set(loaded.uri, loaded);
    return loaded;
  }

  trackedOf({ id }: Resource): Tracked {
    return required(this.tracked.get(id), 'tracked resource');
  }

  /** Whatever has this URI, also a tombstone or something that is only referred to. */
  async peek(uri: string): Promise<Resource | undefined> {
    return (
      this.byUri.get(uri) ??
      (await resourcesByUri(this.tx, this.locked.project.id, [uri])).map((loaded) => this.track(loaded))[0]
    );
  }

  async described(uri: string): Promise<Resource> {
    const resource = await this.peek(uri);
    if (!resource || resource.kind === 'external')
      throw notFound(`There is no resource ${uri} in the project "${this.locked.project.code}"`);
    return resource;
  }

  async live(uri: string): Promise<Resource> {
    const resource = await this.described(uri);
    if (resource.status === 'deleted') throw conflict(`${uri} is deleted; restore it first`);
    return resource;
  }

  /** The end of a link: any URI, given a row if it has none. */
  async linkEnd(uri: string): Promise<Resource> {
    const known = await this.peek(uri);
    if (known) return known;
    const [id] = await allocateIds(this.tx, 1);
    const resource = externalResource(required(id, 'id'), this.locked.project.id, uri, this.locked.at);
    await insertResources(this.tx, [resource]);
    return this.track(resource);
  }

  async load(ids: number[]): Promise<Resource[]> {
    for (const batch of batches(
      ids.filter((id) => !this.tracked.has(id)),
      1000,
    )) {
      for (const loaded of await resourcesById(this.tx, batch)) this.track(loaded);
    }
    return ids.map((id) => required(this.tracked.get(id), 'resource').now);
  }

  async withEnds(links: Link[]): Promise<(LinkEnds & { state: LinkState })[]> {
    await this.load(links.flatMap(({ source, target }) => [source, target]));
    const end = (id: number): Resource => required(this.tracked.get(id), 'link end').now;
    return links.map((link) => ({
      source: end(link.source),
      relation: link.relation,
      target: end(link.target),
      state: stateOf(link),
    }));
  }

  setProperties(resource: Resource, properties: Properties): void {
    const wasDeleted = resource.status === 'deleted';
    const isRetyped = properties['rdf:type'] !== resource.properties['rdf:type'] && isSchemeItem(resource.kind);
    resource.properties = properties;
    if (isRetyped) this.followType(resource);
    resource.status = resource.tombstone ? 'deleted' : statusOf(properties);
    if (wasDeleted !== (resource.status === 'deleted')) this.markForPlacement(resource);
  }

  private followType(resource: Resource): void {
    const kind = kindOf(resource.properties, true);
    if (kind === resource.kind || !isSchemeItem(kind)) return;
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

  private note(ends: LinkEnds, before: LinkState | null, after: LinkState | null): void {
    const { source, relation, target } = ends;
    const key = linkName({ source: source.uri, relation, target: target.uri });
    const earlier = this.linkEdits.get(key);
    this.linkEdits.set(key, { source, relation, target, before: earlier ? earlier.before : before, after });
    if (before && after) return;
    if (relation === IN_SCHEME || relation === TOP_CONCEPT_OF) this.markForPlacement(source);
    if ((relation === BROADER || relation === MEMBER_OF) && source.kind === target.kind)
      this.unplaced.add(source).add(target);
  }

  async putLink(ends: LinkEnds, before: LinkState | null, state: LinkState): Promise<void> {
    await saveLinks(this.tx, [{ ...linkKeyOf(ends), ...state }]);
    this.note(ends, before, state);
  }

  async removeLinks(links: (LinkEnds & { state: LinkState })[]): Promise<void> {
    for (const { fault } of await faultsOfLinks(this.tx, links)) this.mendedFaults.add(fault.key);
    for (const link of links) {
      await deleteLink(this.tx, linkKeyOf(link));
      this.note(link, link.state, null);
    }
  }

  /** The resource's position among the scheme's tops, if it is one. */
  async topPosition(resource: Resource, scheme: Resource): Promise<string | null> {
    await this.updatePlacement();
    return (
      (await membershipsOf(this.tx, [resource.id])).find((row) => row.scheme === scheme.id && row.state === TOP)
        ?.position ?? null
    );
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
    tracked.tops = [
      ...tracked.tops.filter((top) => top.scheme !== scheme.uri),
      ...(first === after ? [] : [{ scheme: scheme.uri, before: first, after }]),
    ];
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
    for (const resource of resources) {
      const { before } = this.trackedOf(resource);
      if (resource.properties !== before.properties || resource.tombstone !== before.tombstone)
        this.savedEarly.add(resource);
      if (this.savedEarly.has(resource)) await updateResource(this.tx, resource);
    }
    for (const { id, kind } of this.retyped) {
      // Placing makes it a top again, among those of its new kind.
      const rows = await membershipsOf(this.tx, [id]);
      await saveMemberships(
        this.tx,
        rows.map((row) => ({ ...row, kind, state: Math.min(row.state, BELOW), position: null })),
      );
    }
    this.retyped.clear();
    for (const kind of ['concept', 'collection'] as const) {
      const ids = resources.filter((resource) => resource.kind === kind).map(({ id }) => id);
      const { shifts } = await placeItems(this.tx, ids, kind, () => this.firstScheme());
      for (const shift of shifts) this.shifts.push(shift);
    }
  }
}
