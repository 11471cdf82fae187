// Gives links the states that they had before a change.

import type { LinkChange } from '../../../model/editing/change.js';
import { linkName, sameLink, stateOf } from '../../../model/editing/change.js';
import type { CheckedEnd } from '../../../model/editing/rules.js';
import { required } from '../../../model/errors.js';
import { batches, unique } from '../../../model/iterables.js';
import type { LinkState } from '../../../model/rdf/relations.js';
import { isStatedOnlyBy } from '../../../model/rdf/relations.js';
import type { Tombstone } from '../../../model/resource.js';
import type { Link } from '../../../store/graph/links.js';
import { incomingLinks, outgoingLinks } from '../../../store/graph/links.js';
import type { Stub } from '../../../store/graph/scans.js';
import { stubsByUri, stubsOf } from '../../../store/graph/scans.js';
import type { BulkDraft, BulkLinkChange } from '../bulk/bulk-draft.js';
import { positionNear } from '../derived/positions.js';
import { linkKeyOf } from '../draft.js';
import type { LaterWork } from '../history/later-work.js';
import type { CheckedLink } from '../link-rules.js';
import type { LockedProject } from '../project-lock.js';
import type { Restoring } from '../restore.js';
import { returnSavedLink } from '../restore.js';
import { changedSince } from './refusal.js';

const LINKS_PER_QUERY = 2000;

/** A link of the change, with its ends and its present state. */
interface FoundChange extends CheckedLink {
  change: LinkChange;
  current: LinkState | null;
}

export async function stubsNamed({ tx, project }: LockedProject, uris: string[]): Promise<(uri: string) => Stub> {
  const stubs = new Map((await stubsByUri(tx, project.id, unique(uris))).map((stub) => [stub.uri, stub]));
  return (uri) => required(stubs.get(uri), 'link end');
}

async function found(locked: LockedProject, changes: LinkChange[]): Promise<FoundChange[]> {
  const stubOf = await stubsNamed(
    locked,
    changes.flatMap(({ source, target }) => [source, target]),
  );
  const stored = await outgoingLinks(locked.tx, unique(changes.map(({ source }) => stubOf(source).id)));
  const byEnds = new Map(stored.map((link) => [`${link.source} ${link.relation} ${link.target}`, stateOf(link)]));
  return changes.map((change) => {
    const source = stubOf(change.source);
    const target = stubOf(change.target);
    const current = byEnds.get(`${source.id} ${change.relation} ${target.id}`) ?? null;
    return { source, relation: change.relation, target, change, current };
  });
}

export class LinkReversal {
  /** The links that the undo has brought back. */
  readonly returned: CheckedLink[] = [];
  private readonly draft: BulkDraft;
  private readonly later: LaterWork;
  /** By name, because a link is in the entries of both its ends. */
  private readonly changes: Map<string, LinkChange> = new Map();
  /** The tombstones of the resources that the undo restores, by URI. */
  private readonly opened: Map<string, Tombstone> = new Map();

  constructor(draft: BulkDraft, later: LaterWork) {
    this.draft = draft;
    this.later = later;
  }

  add(changes: LinkChange[]): void {
    for (const change of changes) this.changes.set(linkName(change), change);
  }

  /** Later changes may have left more links in a tombstone than the deletion put there. */
  addTombstone(uri: string, tombstone: Tombstone): void {
    if (!this.later.isEmpty) this.opened.set(uri, tombstone);
  }

  async run(): Promise<void> {
    const placed: BulkLinkChange[] = [];
    for (const batch of batches(this.changes.values(), LINKS_PER_QUERY)) {
      const reversed = await this.reversed(await found(this.draft.locked, batch));
      await this.draft.changeLinks(reversed);
      if (this.later.isEmpty) continue;
      for (const link of reversed) {
        if (link.after?.position) placed.push(link);
        if (!link.before) this.returned.push(link);
      }
    }
    for (const link of placed) await this.avoidTakenPosition(link);
    await this.returnWaitingLinks();
  }

  private async reversed(links: FoundChange[]): Promise<BulkLinkChange[]> {
    const later = await this.later.on(unique(links.flatMap(({ source, target }) => [source.id, target.id])));
    const isDeletedSince = ({ id }: CheckedEnd): boolean => later.resources.get(id)?.existence === 'deleted';
    return links.flatMap(({ source, relation, target, change: { before, after }, current }) => {
      const isAsLeft = before && after ? sameLink(current, after) : Boolean(current) === Boolean(after);
      if (isAsLeft && !(before && (isDeletedSince(source) || isDeletedSince(target))))
        return { source, relation, target, before: current, after: before };
      // A link of a restored resource is in its tombstone too, and returns from there as far as it can.
      if (!after && (this.opened.has(source.uri) || this.opened.has(target.uri))) return [];
      throw changedSince(source.uri, `${relation} ${target.uri}`);
    });
  }

  private async avoidTakenPosition(link: BulkLinkChange): Promise<void> {
    const { after: state } = link;
    if (!state?.position) return;
    const key = linkKeyOf(link);
    const position = await positionNear(this.draft.locked.tx, key, key.source, state.position);
    if (position !== state.position)
      await this.draft.changeLinks([{ ...link, before: state, after: { ...state, position } }]);
  }

  private async returnWaitingLinks(): Promise<void> {
    const { draft, returned } = this;
    const done = new Set(
      returned.map(({ source, relation, target }) => linkName({ source: source.uri, relation, target: target.uri })),
    );
    const restoring: Restoring = {
      linkEnd: (uri) => draft.linkEnd(uri),
      setTombstone: (resource, tombstone) => draft.setTombstone(resource, tombstone),
      returnLink(ends, state): Promise<void> {
        returned.push(ends);
        return draft.returnLink(ends, state);
      },
    };
    for (const { links, faults } of this.opened.values()) {
      for (const link of links) if (!done.has(linkName(link))) await returnSavedLink(restoring, link, faults);
    }
  }
}

/** Removes the links that came with resources that have no entries. One that an older resource states was there before. */
export async function removeUnrecordedLinks(draft: BulkDraft, ids: number[]): Promise<void> {
  const { locked } = draft;
  const imported = new Set(ids);
  const stubs = ids.length === 0 ? [] : await stubsOf(locked.tx, locked.project.id);
  const byId = new Map(stubs.map((stub) => [stub.id, stub]));
  const isOlder = (link: Link, end: 'source' | 'target'): boolean =>
    !imported.has(link[end]) && isStatedOnlyBy(end, link.relation, link);
  for (const linksOf of [outgoingLinks, incomingLinks]) {
    for (const batch of batches(ids, LINKS_PER_QUERY)) {
      const links = (await linksOf(locked.tx, batch)).filter(
        (link) => !isOlder(link, 'source') && !isOlder(link, 'target'),
      );
      await draft.changeLinks(
        links.map((link) => ({
          source: required(byId.get(link.source), 'source'),
          relation: link.relation,
          target: required(byId.get(link.target), 'target'),
          before: stateOf(link),
          after: null,
        })),
      );
    }
  }
}
