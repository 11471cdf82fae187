import { sameLink } from '../../../model/editing/change.js';
import type { Coverage } from '../../../model/import/table-coverage.js';
import { batches } from '../../../model/iterables.js';
import {
  alsoStated,
  BROADER,
  formsOf,
  graphsOf,
  type LinkState,
  TOP_CONCEPT_OF,
} from '../../../model/rdf/relations.js';
import { isEmpty } from '../../../model/rdf/values.js';
import { withStatus } from '../../../model/status.js';
import type { Connection } from '../../../store/db/connection.js';
import { deleteLink, type Link, outgoingLinks, saveLinks } from '../../../store/graph/links.js';
import { resourcesById } from '../../../store/graph/resources.js';
import type { Stub } from '../../../store/graph/scans.js';
import { BATCH_SIZE, type BulkDraft } from '../../write/bulk/bulk-draft.js';
import { stateOf } from '../../write/draft.js';
import type { FileLinks, FileNode } from '../parse/file-links.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { EditionPlan } from './edition-plan.js';

type Forms = Pick<LinkState, 'stated' | 'graphs'>;

/** Takes out of a project what its new edition no longer has. The file's own links are not stored yet. */
export class Pruning {
  /** Links to SKOS-XL labels that a table's rows have dropped, as `source relation target`. */
  readonly lostLabels: Set<string> = new Set();
  private readonly edition: EditionPlan;
  private readonly parsed: ParsedFile;
  private readonly links: FileLinks;
  private readonly draft: BulkDraft;

  constructor(edition: EditionPlan, parsed: ParsedFile, links: FileLinks, draft: BulkDraft) {
    this.edition = edition;
    this.parsed = parsed;
    this.links = links;
    this.draft = draft;
  }

  async run(tx: Connection): Promise<void> {
    const { edition, draft } = this;
    const referred = new Set(
      [...edition.toDelete].filter((id) => this.links.nodes.has(edition.stubs.get(id)?.uri ?? '')),
    );
    for (const ids of batches(edition.stubs.keys(), 2000)) await this.pruneLinks(tx, await outgoingLinks(tx, ids));
    const emptied = edition.schemes.filter(({ id, uri }) => edition.replaced.has(id) && !this.parsed.has(uri));
    for (const ids of batches(
      [...edition.toDelete, ...edition.kept.keys(), ...emptied.map(({ id }) => id)],
      BATCH_SIZE,
    )) {
      for (const resource of await resourcesById(tx, ids)) {
        const { id, kind, status, properties } = resource;
        if (edition.kept.has(id)) {
          this.parsed.warnings.note(
            'in-use',
            'The file lacks these, but they are in use, so they stay as obsolete',
            resource.uri,
          );
          if (status !== 'redirected' && status !== 'deleted')
            await draft.rewrite(resource, kind, withStatus(properties, 'obsolete'));
        } else if (edition.toDelete.has(id) && !(kind === 'other' && referred.has(id)))
          await draft.makeTombstone(resource);
        // The file still refers to it, and a link to a tombstone would not be shown.
        else if (!isEmpty(properties)) await draft.rewrite(resource, kind, {});
        this.nodeOf(resource).status = resource.status;
      }
    }
    for (const scheme of edition.schemes) this.nodeOf(scheme);
  }

  /** As a node of the file, a resource is placed again. */
  private nodeOf({ id, uri, kind }: Pick<Stub, 'id' | 'uri' | 'kind'>): FileNode {
    const node = this.links.node(uri);
    return node.id === 0 ? Object.assign(node, { id, kind, wasStored: true }) : node;
  }

  private async pruneLinks(tx: Connection, stored: Link[]): Promise<void> {
    const changed: Link[] = [];
    const ranked = new Set(stored.filter(({ relation }) => relation === BROADER).map(({ source }) => source));
    for (const link of stored) {
      const [source, target] = [this.edition.stubs.get(link.source), this.edition.stubs.get(link.target)];
      if (!source || !target) continue;
      const before = stateOf(link);
      const forms = this.remaining(link, source, target, ranked.has(source.id));
      const after = forms.stated === 0 ? null : { ...before, ...forms };
      if (sameLink(before, after)) continue;
      if (after) changed.push({ ...link, ...after });
      else await deleteLink(tx, link);
      this.draft.noteLink(
        { source: this.nodeOf(source), relation: link.relation, target: this.nodeOf(target) },
        { before, after },
      );
    }
    await saveLinks(tx, changed);
  }

  private coverageOf({ uri }: Stub): Coverage | undefined {
    return (
      this.parsed.coverages.get(uri) ??
      this.parsed.mappingSets.find(({ between }) => between?.subjects.some((start) => uri.startsWith(start)))
    );
  }

  /** Whether a table has a column in which the link would stand, at either end. */
  private isCovered(relation: string, source: Stub, target: Stub): boolean {
    return (
      (this.coverageOf(source)?.hasLink({ relation, inverted: false }, target.uri) ?? false) ||
      (this.coverageOf(target)?.hasLink({ relation, inverted: true }, source.uri) ?? false)
    );
  }

  /** The forms in which the link is still stated: by the file, or by a resource that the file does not govern. */
  private remaining(link: Link, source: Stub, target: Stub, hadParent: boolean): Forms {
    const { replaced, toDelete, missing } = this.edition;
    const { relation } = link;
    const inFile = this.links.find(source.uri, relation, target.uri);
    // A concept that stays although the file lacks it stays where it is.
    const keepsPlace = relation === BROADER && missing.has(source.id);
    const isLost =
      toDelete.has(source.id) ||
      toDelete.has(target.id) ||
      this.lostLabels.has(`${source.id} ${relation} ${target.id}`) ||
      (relation === TOP_CONCEPT_OF &&
        !hadParent &&
        this.parsed.coverages.has(source.uri) &&
        this.links.hasParent(source.uri)) ||
      (!inFile && !keepsPlace && this.isCovered(relation, source, target));
    const stays = (inverted: boolean, bit: number, graph: string): boolean =>
      (inFile !== undefined && graphsOf(inFile, bit).includes(graph)) ||
      (!isLost && (keepsPlace || !replaced.has(inverted ? target.id : source.id)));
    const stated = formsOf(relation).flatMap(({ bit, inverted }) =>
      graphsOf(link, bit).map((graph) => ({ bit, graph, stays: stays(inverted, bit, graph) })),
    );
    if (stated.every((each) => each.stays)) return { stated: link.stated, graphs: link.graphs };
    // A link that is only stated another way keeps its row, and so its place.
    const restated = inFile
      ? formsOf(relation).flatMap(({ bit }) => graphsOf(inFile, bit).map((graph) => ({ bit, graph })))
      : [];
    return [...stated.filter((each) => each.stays), ...restated].reduce<Forms>(
      (forms, { bit, graph }) => alsoStated(forms, bit, graph),
      { stated: 0, graphs: null },
    );
  }
}
