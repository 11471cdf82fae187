// Undoes the import of a new edition, by reversing its history entries in bulk.

import type { Actor } from '../../../model/access.js';
import type { TopChange } from '../../../model/editing/change.js';
import { type LinkChange, linkName, sameLink } from '../../../model/editing/change.js';
import { conflict, notFound, required, type TermariumError } from '../../../model/errors.js';
import { batches, unique } from '../../../model/iterables.js';
import type { LinkState } from '../../../model/rdf/relations.js';
import { concat, subtract } from '../../../model/rdf/values.js';
import { isSchemeItem, type Resource } from '../../../model/resource.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import type { LinkKey } from '../../../store/graph/links.js';
import { deleteLink, incomingLinks, type Link, outgoingLinks, saveLinks } from '../../../store/graph/links.js';
import { membershipsOf, saveMemberships, TOP } from '../../../store/graph/memberships.js';
import { resourcesById } from '../../../store/graph/resources.js';
import { type Stub, stubsOf } from '../../../store/graph/scans.js';
import { type Change, type Entry, entriesAfter, findChanges } from '../../../store/records/history.js';
import type { Database } from '../../database.js';
import { usesOf } from '../../read/in-use.js';
import { readerOn } from '../../read/reader.js';
import { positionNear } from '../derived/positions.js';
import { PLACEMENT_BATCH_SIZE, placeItems } from '../derived/scheme-placement.js';
import { stateOf } from '../draft.js';
import { type LockedProject, openProject } from '../project-lock.js';
import { clippedSummary } from '../summary.js';
import { BATCH_SIZE, type BulkDelta, BulkDraft } from './bulk-draft.js';

const ROWS_PER_QUERY = 2000;

function changedSince(uri: string, what: string): TermariumError {
  return conflict(`This cannot be undone, because ${what} of ${uri} has changed since. Undo the later change first`);
}

/** The state of one such undo. Like an import it checks no editing rules, so untidy data comes back as it was. */
class Reversal {
  readonly draft: BulkDraft;
  private readonly locked: LockedProject;
  private readonly change: Change;
  private readonly stubs: Map<string, Stub>;
  private readonly hasLaterChanges: boolean;
  private readonly links: Map<string, LinkChange> = new Map();
  private readonly topChanges: { resource: number; change: TopChange }[] = [];
  private readonly toDelete: number[] = [];
  /** The resources that the undo changes or has to place again. */
  private readonly touched: Set<number> = new Set();

  constructor(locked: LockedProject, change: Change, stubs: Stub[]) {
    this.locked = locked;
    this.change = change;
    this.stubs = new Map(stubs.map((stub) => [stub.uri, stub]));
    this.hasLaterChanges = locked.project.changedAt > change.at;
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
    for (const batch of batches(this.links.values(), ROWS_PER_QUERY)) await this.revertLinks(batch);
    for (const ids of batches(this.toDelete, ROWS_PER_QUERY)) await this.makeTombstones(await resourcesById(tx, ids));
    await this.placeAgain();
    await this.revertTopPositions();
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
    for (const change of tops) this.topChanges.push({ resource: resource.id, change });
    if (action === 'created' || action === 'restored') {
      if (resource.revision > entry.revision) await this.checkNoLaterLinks(resource, links);
      // The tombstone keeps what the edition said, as that of any deleted resource keeps its last state.
      this.toDelete.push(resource.id);
      return;
    }
    // A scheme has settings and members, so it stays one.
    stub.kind = resource.kind === 'scheme' ? 'scheme' : (kind?.before ?? resource.kind);
    stub.hasTombstone = 0;
    if (kind) for (const { source } of await incomingLinks(this.locked.tx, [resource.id])) this.touched.add(source);
    await this.draft.rewrite(resource, stub.kind, concat(rest, removed));
  }

  /** Taking a resource away must not take later work with it. */
  private async checkNoLaterLinks({ id, uri, kind }: Resource, own: LinkChange[]): Promise<void> {
    const known = new Set(own.map(linkName));
    const check = (source: string, relation: string, target: string): void => {
      const name = linkName({ source, relation, target });
      if (!known.has(name) && !(kind === 'scheme' && this.links.has(name))) throw changedSince(uri, relation);
    };
    for (const { relation, otherUri } of await outgoingLinks(this.locked.tx, [id])) check(uri, relation, otherUri);
    for (const { relation, otherUri } of await incomingLinks(this.locked.tx, [id])) check(otherUri, relation, uri);
  }

  private async revertLinks(changes: LinkChange[]): Promise<void> {
    const { tx } = this.locked;
    const stored = await outgoingLinks(tx, unique(changes.map(({ source }) => this.stubOf(source).id)));
    const byEnds = new Map(stored.map((link) => [`${link.source} ${link.relation} ${link.target}`, link]));
    const rows: Link[] = [];
    for (const change of changes) {
      const { relation } = change;
      const source = this.stubOf(change.source);
      const target = this.stubOf(change.target);
      const found = byEnds.get(`${source.id} ${relation} ${target.id}`);
      const current = found ? stateOf(found) : null;
      this.checkRevertible(change, current);
      const key = { source: source.id, relation, target: target.id };
      const state = await this.earlierState(key, change, current);
      if (state) rows.push({ ...key, ...state });
      else await deleteLink(tx, key);
      this.draft.noteLink({ source, relation, target }, { before: current, after: state });
    }
    await saveLinks(tx, rows);
  }

  /** The link must be as the change left it, and cannot come back to an end that was deleted since. */
  private checkRevertible({ source, relation, target, before, after }: LinkChange, current: LinkState | null): void {
    const isAsLeft = before && after ? sameLink(current, after) : Boolean(current) === Boolean(after);
    const hasDeletedEnd = this.stubOf(source).hasTombstone || this.stubOf(target).hasTombstone;
    if (!isAsLeft || (this.hasLaterChanges && before && !current && hasDeletedEnd))
      throw changedSince(source, `${relation} ${target}`);
  }

  private async earlierState(
    key: LinkKey,
    { before }: LinkChange,
    current: LinkState | null,
  ): Promise<LinkState | null> {
    if (!before) return null;
    // A sibling that came later may have taken the position of a link that comes back.
    const position =
      before.position && this.hasLaterChanges && !current
        ? await positionNear(this.locked.tx, key, key.source, before.position)
        : (before.position ?? null);
    return { ...before, position };
  }

  private async makeTombstones(resources: Resource[]): Promise<void> {
    const { tx, user } = this.locked;
    const items = resources.filter(({ kind }) => isSchemeItem(kind)).map(({ id }) => id);
    const [use] = await usesOf(readerOn(tx, user), items, [...this.touched]);
    if (use) throw conflict(`This cannot be undone, because ${use.used} is in use by ${use.user}`);
    for (const resource of resources) {
      await this.draft.makeTombstone(resource);
      this.stubOf(resource.uri).hasTombstone = 1;
    }
  }

  private async placeAgain(): Promise<void> {
    const { tx } = this.locked;
    const stubs = [...this.stubs.values()];
    const schemes = stubs.filter(({ kind, hasTombstone }) => kind === 'scheme' && !hasTombstone);
    const home = schemes.find(({ id }) => this.touched.has(id)) ?? schemes[0];
    const fallback = (): Promise<number> =>
      home
        ? Promise.resolve(home.id)
        : Promise.reject(conflict('This cannot be undone, because no scheme would be left'));
    // Concepts that state no scheme have no entry when theirs goes or comes back, so then all are placed again.
    const hasSchemeComeOrGone = stubs.some(
      ({ id, kind }) => kind === 'scheme' && (this.draft.entries.get(id)?.action ?? 'updated') !== 'updated',
    );
    for (const kind of ['concept', 'collection'] as const) {
      const ids = stubs
        .filter((stub) => stub.kind === kind && (hasSchemeComeOrGone || this.touched.has(stub.id)))
        .map(({ id }) => id);
      for (const batch of batches(ids, PLACEMENT_BATCH_SIZE)) await placeItems(tx, batch, kind, fallback);
    }
  }

  private async revertTopPositions(): Promise<void> {
    const { tx } = this.locked;
    for (const { resource, change } of this.topChanges) {
      const { scheme, before } = change;
      const row = (await membershipsOf(tx, [resource])).find((each) => each.scheme === this.stubOf(scheme).id);
      if (row?.state !== TOP || row.position === null) continue;
      const after = this.hasLaterChanges
        ? await positionNear(tx, { scheme: row.scheme, kind: row.kind }, resource, before)
        : before;
      await saveMemberships(tx, [{ ...row, position: after }]);
      this.draft.touch(resource).tops.push({ scheme, before: row.position, after });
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

/**
 * Reverses a change for which `isEdition` holds, and returns the new change's id. It blocks the thread, so servers run
 * it as a job.
 */
export async function revertEdition(database: Database, actor: Actor, id: number): Promise<number> {
  const [change] = await findChanges(unrestricted(database.reader), { id, limit: 1 });
  if (!change) throw notFound(`There is no change ${id}`);
  return database.write(async (tx) => {
    const locked = await openProject(tx, actor, change.project, 'administrator', 'undo an import');
    const reversal = new Reversal(locked, change, await stubsOf(tx, change.project.id));
    try {
      await reversal.run();
      const summary = clippedSummary(`Undid: ${change.summary}`);
      return await reversal.draft.record({ kind: 'undo', summary, undoes: id, details: {} });
    } finally {
      reversal.draft.close();
    }
  });
}
