// Rewrites a project's history in the terms in which its statements are now stored, so that it can still be undone.

import { type Delta, type LinkChange, linkName, type NamedEnds, stateOf } from '../../../model/editing/change.js';
import { required } from '../../../model/errors.js';
import { groupBy } from '../../../model/iterables.js';
import type { LinkState } from '../../../model/rdf/relations.js';
import type { Properties } from '../../../model/rdf/values.js';
import type { Connection } from '../../../store/db/connection.js';
import { findLink } from '../../../store/graph/links.js';
import { outlinesById } from '../../../store/graph/resources.js';
import { stubsByUri } from '../../../store/graph/scans.js';
import { changeStubsAfter, type Entry, replaceDelta } from '../../../store/records/history.js';
import { localWorkAfter, saveLocalWork } from '../../../store/records/local-work.js';
import { entriesInBatches } from '../history/in-force.js';
import { firstPlace, type JoinedLink, joinedState, refinedTombstone } from './links.js';
import type { Survey } from './survey.js';

type Statements = Pick<Delta, 'added' | 'removed'>;

export class HistoryRereading {
  private readonly tx: Connection;
  private readonly project: number;
  private readonly found: Survey;
  private readonly joined: Map<string, JoinedLink>;

  /** `joined` starts with the links as they are now, and follows them back in time. */
  constructor(tx: Connection, project: number, found: Survey, joined: Map<string, JoinedLink>) {
    this.tx = tx;
    this.project = project;
    this.found = found;
    this.joined = joined;
  }

  async run(): Promise<void> {
    const { tx } = this;
    const changes = (await changeStubsAfter(tx, this.project, 0)).map(({ id }) => id).reverse();
    for (const change of changes)
      for await (const entries of entriesInBatches(tx, change))
        for (const link of entries.flatMap(({ delta }) => delta.links)) await this.noteFormerLink(link);
    for (const change of changes) {
      await this.rereadLocalWork(change);
      // A link is in the entries of both its ends, and must be taken back only once.
      const done = new Map<string, LinkChange>();
      for await (const entries of entriesInBatches(tx, change)) await this.rereadEntries(change, entries, done);
    }
  }

  private endsOf({ source, relation, target, before, after }: LinkChange): NamedEnds {
    const state = before ?? after;
    const ends = (state && this.found.refineLink({ ...state, source, relation, target })) ?? {
      source,
      relation,
      target,
    };
    return { source: ends.source, relation: ends.relation, target: ends.target };
  }

  /** A link that is no longer stated with a refining property may still be stated plainly. */
  private async noteFormerLink(change: LinkChange): Promise<void> {
    const ends = this.endsOf(change);
    const name = linkName(ends);
    if (ends.relation === change.relation || this.joined.has(name)) return;
    const stubs = await stubsByUri(this.tx, this.project, [ends.source, ends.target]);
    const idOf = (uri: string): number =>
      required(
        stubs.find((stub) => stub.uri === uri),
        'link end',
      ).id;
    const stored = await findLink(this.tx, { ...ends, source: idOf(ends.source), target: idOf(ends.target) });
    const parts = new Map(stored ? [[name, { ...stateOf(stored), ...ends }]] : []);
    this.joined.set(name, { parts, place: stored ?? firstPlace(ends.relation) });
  }

  /** Takes the changes back from the old links that make up one, and returns what that does to it. */
  private takeBack(link: JoinedLink, ends: NamedEnds, changes: LinkChange[]): LinkChange {
    const state = (): LinkState | null => joinedState([...link.parts.values()], link.place, this.found);
    const after = state();
    for (const { source, relation, target, before } of changes) {
      const old = { source, relation, target };
      if (before) link.parts.set(linkName(old), { ...before, ...old });
      else link.parts.delete(linkName(old));
    }
    return { ...ends, before: state(), after };
  }

  private linksOf(changes: LinkChange[], done: Map<string, LinkChange>): LinkChange[] {
    return [...groupBy(changes, (change) => linkName(this.endsOf(change)))].flatMap(([name, parts]) => {
      const link = this.joined.get(name);
      if (!link || !parts[0]) return parts;
      const change = done.get(name) ?? this.takeBack(link, this.endsOf(parts[0]), parts);
      done.set(name, change);
      return change;
    });
  }

  private statementsOf({ added, removed }: Statements, uri: string): Statements {
    const refine = (properties: Properties): Properties =>
      this.found.refinements.refine(properties, this.found.typesOf(uri));
    return { added: refine(added), removed: refine(removed) };
  }

  private async urisOf(ids: number[]): Promise<Map<number, string>> {
    return new Map((ids.length === 0 ? [] : await outlinesById(this.tx, ids)).map(({ id, uri }) => [id, uri]));
  }

  private async rereadEntries(change: number, entries: Entry[], done: Map<string, LinkChange>): Promise<void> {
    const uris = await this.urisOf(entries.map(({ resource }) => resource));
    for (const entry of entries) {
      const { links, tombstone } = entry.delta;
      const delta = {
        ...entry.delta,
        ...this.statementsOf(entry.delta, uris.get(entry.resource) ?? ''),
        links: this.linksOf(links, done),
        tombstone: tombstone && refinedTombstone(tombstone, this.found),
      };
      if (JSON.stringify(delta) !== JSON.stringify(entry.delta))
        await replaceDelta(this.tx, change, { ...entry, delta });
    }
  }

  private async rereadLocalWork(change: number): Promise<void> {
    const work = await localWorkAfter(this.tx, change);
    const uris = await this.urisOf([...work.keys()]);
    for (const [id, own] of work) {
      Object.assign(own, this.statementsOf(own, uris.get(id) ?? ''));
      own.links = own.links.map((link) => {
        const ends = this.endsOf(link);
        const stateAt = (state: LinkState | null): LinkState | null =>
          joinedState(state ? [{ ...link, ...state }] : [], firstPlace(ends.relation), this.found);
        return { ...link, ...ends, before: stateAt(link.before), after: stateAt(link.after) };
      });
    }
    await saveLocalWork(this.tx, change, work);
  }
}
