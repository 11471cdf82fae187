import type { Actor } from '../../../model/access.js';
import { type LinkChange, linkName, sameLink } from '../../../model/editing/change.js';
import { conflict, notFound, required, type TermariumError } from '../../../model/errors.js';
import { batches, unique } from '../../../model/iterables.js';
import { concat, subtract } from '../../../model/rdf/values.js';
import { isSchemeItem, type Resource } from '../../../model/resource.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { deleteLink, incomingLinks, type Link, outgoingLinks, saveLinks } from '../../../store/graph/links.js';
import { membershipsOf, saveMemberships, TOP } from '../../../store/graph/memberships.js';
import { resourcesById } from '../../../store/graph/resources.js';
import { type Stub, stubsOf } from '../../../store/graph/scans.js';
import { type Change, type Entry, entriesAfter, findChanges } from '../../../store/records/history.js';
import type { Database } from '../../database.js';
import { PLACEMENT_BATCH_SIZE } from '../../import/load/loader.js';
import { usesOf } from '../../read/in-use.js';
import { readerOn } from '../../read/reader.js';
import { positionNear } from '../derived/positions.js';
import { placeItems } from '../derived/scheme-placement.js';
import { stateOf } from '../draft.js';
import { type LockedProject, openProject } from '../project-lock.js';
import { BATCH_SIZE, type BulkDelta, BulkDraft } from './bulk-draft.js';

function changedSince(uri: string, what: string): TermariumError {
  return conflict(`This cannot be undone, because ${what} of ${uri} has changed since. Undo the later change first`);
}

/** Reverses a new edition in bulk. Like the import, it takes untidy data as it was. */
class Reversal {
  readonly draft: BulkDraft;
  private readonly locked: LockedProject;
  private readonly change: Change;
  private readonly stubs: Map<string, Stub>;
  /** Whether anything has happened in the project since. */
  private readonly isStale: boolean;
  private readonly links: Map<string, LinkChange> = new Map();
  private readonly tops: Pick<Entry, 'resource' | 'delta'>[] = [];
  private readonly going: number[] = [];
  private readonly touched: Set<number> = new Set();

  constructor(locked: LockedProject, change: Change, stubs: Stub[]) {
    this.locked = locked;
    this.change = change;
    this.stubs = new Map(stubs.map((stub) => [stub.uri, stub]));
    this.isStale = locked.project.changedAt > change.at;
    this.draft = new BulkDraft(locked);
    for (const { id, kind } of stubs) if (kind !== 'external') this.draft.watched.add(id);
  }

  async run(): Promise<void> {
    const { tx } = this.locked;
    for (let after = 0; ; ) {
      const entries = await entriesAfter(tx, this.change.id, after, BATCH_SIZE);
      if (entries.length === 0) break;
      const resources = await resourcesById(
        tx,
        entries.map(({ resource }) => resource),
      );
      for (const [index, entry] of entries.entries())
        await this.revertEntry(entry, required(resources[index], 'resource'));
      after = entries.at(-1)?.resource ?? after;
    }
    for (const batch of batches(this.links.values(), 2000)) await this.revertLinks(batch);
    for (const ids of batches(this.going, 2000)) await this.makeTombstone(await resourcesById(tx, ids));
    await this.place();
    await this.draft.finish();
  }

  private async revertEntry(entry: Entry, resource: Resource): Promise<void> {
    const { action } = entry;
    const { added, removed, links, tops, kind }: BulkDelta = entry.delta;
    const stub = this.stubOf(resource.uri);
    this.touched.add(resource.id);
    if (Boolean(resource.tombstone) !== (action === 'deleted')) throw changedSince(resource.uri, 'the existence');
    const rest = subtract(resource.properties, added);
    const [later] = Object.keys({
      ...subtract(added, resource.properties),
      ...(action === 'created' ? rest : subtract(removed, subtract(removed, rest))),
    });
    if (later !== undefined) throw changedSince(resource.uri, later);
    for (const link of links) this.links.set(linkName(link), link);
    if (tops.length > 0) this.tops.push({ resource: resource.id, delta: { added: {}, removed: {}, links: [], tops } });
    if (action === 'created' || action === 'restored') {
      if (resource.revision > entry.revision) await this.checkLinks(resource, links);
      // The tombstone keeps what the edition said, as that of any deleted resource keeps its last state.
      this.going.push(resource.id);
      return;
    }
    // A scheme has settings and members, so it stays one.
    stub.kind = resource.kind === 'scheme' ? 'scheme' : (kind?.before ?? resource.kind);
    stub.hasTombstone = 0;
    if (kind) for (const { source } of await incomingLinks(this.locked.tx, [resource.id])) this.touched.add(source);
    await this.draft.rewrite(resource, stub.kind, concat(rest, removed));
  }

  /** Taking a resource away must not take later work with it. */
  private async checkLinks({ id, uri, kind }: Resource, own: LinkChange[]): Promise<void> {
    const known = new Set(own.map(linkName));
    for (const inverted of [false, true]) {
      const links = inverted ? await incomingLinks(this.locked.tx, [id]) : await outgoingLinks(this.locked.tx, [id]);
      for (const { relation, otherUri } of links) {
        const name = linkName({ source: inverted ? otherUri : uri, relation, target: inverted ? uri : otherUri });
        if (!known.has(name) && !(kind === 'scheme' && this.links.has(name))) throw changedSince(uri, relation);
      }
    }
  }

  private async revertLinks(changes: LinkChange[]): Promise<void> {
    const { tx } = this.locked;
    const stored = await outgoingLinks(tx, unique(changes.map(({ source }) => this.stubOf(source).id)));
    const byEnds = new Map(stored.map((link) => [`${link.source} ${link.relation} ${link.target}`, link]));
    const rows: Link[] = [];
    for (const { relation, before, after, ...names } of changes) {
      const [source, target] = [this.stubOf(names.source), this.stubOf(names.target)];
      const found = byEnds.get(`${source.id} ${relation} ${target.id}`);
      const current = found ? stateOf(found) : null;
      const isAsLeft = before && after ? sameLink(current, after) : Boolean(current) === Boolean(after);
      if (!isAsLeft || (this.isStale && before && !current && (source.hasTombstone || target.hasTombstone)))
        throw changedSince(source.uri, `${relation} ${target.uri}`);
      const key = { source: source.id, relation, target: target.id };
      // A sibling that came later may have taken the place.
      const position =
        before?.position && this.isStale && !current
          ? await positionNear(tx, key, source.id, before.position)
          : (before?.position ?? null);
      const state = before && { ...before, position };
      if (state) rows.push({ ...key, ...state });
      else await deleteLink(tx, key);
      this.draft.noteLink({ source, relation, target }, { before: current, after: state });
    }
    await saveLinks(tx, rows);
  }

  private async makeTombstone(resources: Resource[]): Promise<void> {
    const { tx, user } = this.locked;
    const items = resources.filter(({ kind }) => isSchemeItem(kind)).map(({ id }) => id);
    const [use] = await usesOf(readerOn(tx, user), items, [...this.touched]);
    if (use) throw conflict(`This cannot be undone, because ${use.used} is in use by ${use.user}`);
    for (const resource of resources) {
      await this.draft.makeTombstone(resource);
      this.stubOf(resource.uri).hasTombstone = 1;
    }
  }

  private async place(): Promise<void> {
    const { tx } = this.locked;
    const stubs = [...this.stubs.values()];
    const schemes = stubs.filter(({ kind, hasTombstone }) => kind === 'scheme' && !hasTombstone);
    const home = schemes.find(({ id }) => this.touched.has(id)) ?? schemes[0];
    const fallback = (): Promise<number> =>
      home
        ? Promise.resolve(home.id)
        : Promise.reject(conflict('This cannot be undone, because no scheme would be left'));
    // Concepts that state no scheme are in no entry when theirs goes or comes back.
    const isShaken = stubs.some(
      ({ id, kind }) => kind === 'scheme' && (this.draft.entries.get(id)?.action ?? 'updated') !== 'updated',
    );
    for (const kind of ['concept', 'collection'] as const) {
      const ids = stubs
        .filter((stub) => stub.kind === kind && (isShaken || this.touched.has(stub.id)))
        .map(({ id }) => id);
      for (const batch of batches(ids, PLACEMENT_BATCH_SIZE)) await placeItems(tx, batch, kind, fallback);
    }
    for (const { resource, delta } of this.tops) {
      for (const { scheme, before } of delta.tops) {
        const row = (await membershipsOf(tx, [resource])).find((each) => each.scheme === this.stubOf(scheme).id);
        if (row?.state !== TOP || row.position === null) continue;
        const after = this.isStale
          ? await positionNear(tx, { scheme: row.scheme, kind: row.kind }, resource, before)
          : before;
        await saveMemberships(tx, [{ ...row, position: after }]);
        this.draft.touch(resource).tops.push({ scheme, before: row.position, after });
      }
    }
  }

  private stubOf(uri: string): Stub {
    return required(this.stubs.get(uri), 'resource');
  }
}

/** Whether the change put a new edition in place, or undid or redid one. */
export async function isEdition(connection: Connection, change: Change | undefined): Promise<boolean> {
  let first = change;
  while (first?.undoes) [first] = await findChanges(unrestricted(connection), { id: first.undoes, limit: 1 });
  return first?.details.report?.replaced ?? false;
}

/** Makes a change that reverses such a one, and returns its id. It blocks the thread: servers run it as a job. */
export async function revertEdition(database: Database, actor: Actor, id: number): Promise<number> {
  const [change] = await findChanges(unrestricted(database.reader), { id, limit: 1 });
  if (!change) throw notFound(`There is no change ${id}`);
  return database.write(async (tx) => {
    const locked = await openProject(tx, actor, change.project, 'administrator', 'undo an import');
    const reversal = new Reversal(locked, change, await stubsOf(tx, change.project.id));
    try {
      await reversal.run();
      const summary = `Undid: ${change.summary}`.slice(0, 1000);
      return await reversal.draft.record({ kind: 'undo', summary, undoes: id, details: {} });
    } finally {
      reversal.draft.close();
    }
  });
}
