// The part of local work that lies in links: those that were added, removed or put in another order here.

import type { NamedEnds } from '../../../model/editing/change.js';
import type { LinkDifference, NetDifference } from '../../../model/editing/net-difference.js';
import type { CheckedEnd } from '../../../model/editing/rules.js';
import { groupBy, unique } from '../../../model/iterables.js';
import { BROADER, IN_SCHEME, MEMBER_OF, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import type { Properties } from '../../../model/rdf/values.js';
import { pushValue } from '../../../model/rdf/values.js';
import type { Connection } from '../../../store/db/connection.js';
import { outgoingLinks } from '../../../store/graph/links.js';
import type { CheckedLink } from '../../write/link-rules.js';
import type { FileLink, FileLinks } from '../parse/file-links.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { EncounterLog } from './log.js';
import { stepsFor } from './log.js';

const PLACE_RELATIONS = [BROADER, TOP_CONCEPT_OF];

function namesOf({ source, relation, target }: FileLink): NamedEnds {
  return { source: source.uri, relation, target: target.uri };
}

function asStatements(links: NamedEnds[]): Properties {
  const properties: Properties = {};
  for (const { relation, target } of links) pushValue(properties, relation, { uri: target });
  return properties;
}

export class LocalLinks {
  private readonly difference: NetDifference;
  private readonly log: EncounterLog;
  private readonly isKept: boolean;

  constructor(difference: NetDifference, log: EncounterLog, { isKept }: { isKept: boolean }) {
    this.difference = difference;
    this.log = log;
    this.isKept = isKept;
  }

  /** Whether a stored link that the file would remove stays, because it was made here. */
  keeps({ source, relation, target }: CheckedLink): boolean {
    const link = this.difference.link({ source: source.uri, relation, target: target.uri });
    if (link?.before !== null) return false;
    this.note(link, source, target);
    return this.isKept;
  }

  /** Whether the children or members of a resource keep their order, because one of them was moved here. */
  keepsOrderUnder(parent: string): boolean {
    const moved = this.difference
      .linksAt(parent)
      .filter(
        ({ target, before, after }) => target === parent && before && after && before.position !== after.position,
      );
    for (const link of moved) {
      this.log.notePosition(link.source, parent, link.authors);
      if (!this.isKept) this.difference.forgetLink(link);
    }
    return this.isKept && moved.length > 0;
  }

  /** Takes out of the file's links those that would undo local work. All their ends must have rows. */
  async withhold(tx: Connection, links: FileLinks, parsed: ParsedFile): Promise<void> {
    if (this.isKept) {
      await this.withholdClashingMoves(tx, links, parsed);
      this.withholdLinksOfDeleted(links);
    }
    for (const link of this.difference.allLinks()) this.compare(link, links, parsed);
  }

  private compare(link: LinkDifference, links: FileLinks, parsed: ParsedFile): void {
    const inFile = links.find(link.source, link.relation, link.target);
    if (link.after) {
      if (inFile && !link.before) this.difference.forgetLink(link);
    } else if (inFile) {
      this.note(link, inFile.source, inFile.target);
      if (this.isKept) links.remove(inFile);
      else this.difference.forgetLink(link);
    } else if (parsed.speaksOfLink(link) && !links.wasRemoved(link)) this.difference.forgetLink(link);
  }

  /** The link is shown at the end that people look at, unless the creation or deletion of an end says it all. */
  private note(link: LinkDifference, source: CheckedEnd, target: CheckedEnd): void {
    const existenceOf = ({ id }: CheckedEnd): string | undefined => this.difference.resources.get(id)?.existence;
    if (existenceOf(source) === 'deleted' || existenceOf(target) === 'deleted') return;
    const shown = link.relation === MEMBER_OF || source.kind === 'external' ? target : source;
    if (existenceOf(shown) !== 'created') this.log.noteLink(shown.uri, link);
  }

  /** From now on the project differs from the file by lacking this link. */
  private leaveOut(links: FileLinks, link: FileLink, authors: string[]): void {
    const before = { stated: link.stated, graphs: link.graphs, position: null, ordinal: 0 };
    this.difference.addLink({ ...namesOf(link), before, after: null, resource: link.source.id, authors });
    links.remove(link);
  }

  private withholdLinksOfDeleted(links: FileLinks): void {
    const deleted = new Map([...this.difference.resources].filter(([, { existence }]) => existence === 'deleted'));
    if (deleted.size === 0) return;
    for (const link of links.all()) {
      const end = [link.source, link.target].find(({ id }) => deleted.has(id));
      if (!end || this.difference.link(namesOf(link))) continue;
      links.remove(link);
      // A sheet's reader puts every row into its scheme, whether or not the data ever said so.
      if (link.relation === IN_SCHEME && end === link.source) continue;
      const news = stepsFor(link.source.uri, { added: asStatements([namesOf(link)]), removed: {} });
      this.log.noteNewsOfDeleted(end.uri, this.difference.of(end.id), news);
    }
  }

  private async withholdClashingMoves(tx: Connection, links: FileLinks, parsed: ParsedFile): Promise<void> {
    const isMove = ({ relation, before, after }: LinkDifference): boolean =>
      PLACE_RELATIONS.includes(relation) && !(before && after);
    const moves = groupBy(this.difference.allLinks().filter(isMove), ({ source }) => source);
    const inFile = groupBy(
      links.all(PLACE_RELATIONS).filter(({ source }) => moves.has(source.uri)),
      ({ source }) => source.uri,
    );
    for (const [uri, local] of moves) {
      const node = links.nodes.get(uri);
      if (!node || node.status === 'deleted' || !parsed.speaksOfLink({ source: uri, relation: BROADER, target: uri }))
        continue;
      const stored = (await outgoingLinks(tx, [node.id])).filter(({ relation }) => PLACE_RELATIONS.includes(relation));
      const isNew = (link: FileLink): boolean =>
        !this.difference.link(namesOf(link)) &&
        !stored.some(({ relation, target }) => relation === link.relation && target === link.target.id);
      const theirs = inFile.get(uri)?.filter(isNew) ?? [];
      const notInFile = local.filter(({ source, relation, target }) => !links.find(source, relation, target));
      const ours = notInFile.filter(({ after }) => after);
      const bothLeftOnePlace = notInFile.some(
        ({ after, relation }) => !after && (relation === BROADER || theirs.length > 0),
      );
      const hadNoPlace = local.every(({ before }) => !before) && stored.length === local.length;
      const isClash = bothLeftOnePlace
        ? ours.length + theirs.length > 0
        : hadNoPlace && ours.length > 0 && theirs.length > 0;
      if (!isClash) continue;
      const authors = unique(local.flatMap((link) => link.authors));
      const settling = { removed: asStatements(ours), added: asStatements(theirs.map(namesOf)) };
      this.log.noteClash({ uri, reason: 'moved', authors, operations: stepsFor(uri, settling) });
      for (const link of theirs) this.leaveOut(links, link, authors);
    }
  }

  /** A move that was made here can close a cycle with one that the file makes. */
  noteCycles(cycles: string[][]): void {
    if (!this.isKept) return;
    for (const members of cycles) {
      const isLocalStep = ({ relation, target, before }: LinkDifference, uri: string): boolean =>
        !before && target !== uri && members.includes(target) && (relation === BROADER || relation === MEMBER_OF);
      const [link] = members.flatMap((uri) => this.difference.linksAt(uri).filter((each) => isLocalStep(each, uri)));
      if (link)
        this.log.noteClash({
          uri: link.source,
          reason: 'fault',
          authors: link.authors,
          operations: stepsFor(link.source, { removed: asStatements([link]), added: {} }),
        });
    }
  }
}
