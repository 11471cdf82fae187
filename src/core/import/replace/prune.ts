// Takes out of a project the links and resources that its new edition no longer has.

import { sameLink } from '../../../model/editing/change.js';
import type { Coverage } from '../../../model/import/table-coverage.js';
import { batches } from '../../../model/iterables.js';
import type { Form } from '../../../model/rdf/relations.js';
import {
  alsoStated,
  BROADER,
  formsOf,
  graphsOf,
  type LinkState,
  TOP_CONCEPT_OF,
} from '../../../model/rdf/relations.js';
import { isEmpty } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { withStatus } from '../../../model/status.js';
import type { Connection } from '../../../store/db/connection.js';
import { deleteLink, type Link, outgoingLinks, saveLinks } from '../../../store/graph/links.js';
import { resourcesById } from '../../../store/graph/resources.js';
import type { Stub } from '../../../store/graph/scans.js';
import { BATCH_SIZE, type BulkDraft } from '../../write/bulk/bulk-draft.js';
import { stateOf } from '../../write/draft.js';
import type { FileLinks, FileNode } from '../parse/file-links.js';
import { NO_ROW } from '../parse/file-links.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { EditionPlan } from './edition-plan.js';

const SOURCES_PER_QUERY = 2000;

type Forms = Pick<LinkState, 'stated' | 'graphs'>;

/** It runs after the file's descriptions are stored, and before its links are. */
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
    const { edition } = this;
    const { stubs, toDelete, kept } = edition;
    // This must be asked first, because pruning adds nodes of its own.
    const linkedByFile = new Set([...toDelete].filter((id) => this.links.nodes.has(stubs.get(id)?.uri ?? '')));
    for (const ids of batches(stubs.keys(), SOURCES_PER_QUERY)) await this.pruneLinks(tx, await outgoingLinks(tx, ids));
    const undescribedSchemes = edition.schemes
      .filter(({ id, uri }) => edition.replaced.has(id) && !this.parsed.has(uri))
      .map(({ id }) => id);
    for (const ids of batches([...toDelete, ...kept.keys(), ...undescribedSchemes], BATCH_SIZE)) {
      for (const resource of await resourcesById(tx, ids)) {
        await this.pruneResource(resource, linkedByFile);
        this.nodeOf(resource).status = resource.status;
      }
    }
    for (const scheme of edition.schemes) this.nodeOf(scheme);
  }

  private async pruneResource(resource: Resource, linkedByFile: Set<number>): Promise<void> {
    const { edition, draft } = this;
    const { id, uri, kind, status, properties } = resource;
    if (edition.kept.has(id)) {
      this.parsed.warnings.note('in-use', 'The file lacks these, but they are in use, so they stay as obsolete', uri);
      if (status !== 'redirected' && status !== 'deleted')
        await draft.rewrite(resource, kind, withStatus(properties, 'obsolete'));
      return;
    }
    // A link to a tombstone would not be shown, so what the file still links to only loses its statements.
    const isStillLinked = kind === 'other' && linkedByFile.has(id);
    if (edition.toDelete.has(id) && !isStillLinked) await draft.makeTombstone(resource);
    else if (!isEmpty(properties)) await draft.rewrite(resource, kind, {});
  }

  /** Makes the resource one of the file's nodes, so that it is placed again and the report can list it. */
  private nodeOf({ id, uri, kind }: Pick<Stub, 'id' | 'uri' | 'kind'>): FileNode {
    const node = this.links.node(uri);
    return node.id === NO_ROW ? Object.assign(node, { id, kind, wasStored: true }) : node;
  }

  private async pruneLinks(tx: Connection, stored: Link[]): Promise<void> {
    const changed: Link[] = [];
    const hadParent = new Set(stored.filter(({ relation }) => relation === BROADER).map(({ source }) => source));
    for (const link of stored) {
      const source = this.edition.stubs.get(link.source);
      const target = this.edition.stubs.get(link.target);
      if (!source || !target) continue;
      const before = stateOf(link);
      const forms = this.remainingForms(link, source, target, hadParent);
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

  /** The forms in which the link is still stated: by the file, or by a resource that it does not replace. */
  private remainingForms(link: Link, source: Stub, target: Stub, hadParent: Set<number>): Forms {
    const { replaced, toDelete, missing } = this.edition;
    const { relation } = link;
    const inFile = this.links.find(source.uri, relation, target.uri);
    // A concept that stays although the file lacks it stays where it is.
    const keepsPlace = relation === BROADER && missing.has(source.id);
    // A row that gives a top concept its first parent takes it off the top.
    const leavesTop =
      relation === TOP_CONCEPT_OF &&
      !hadParent.has(source.id) &&
      this.parsed.coverages.has(source.uri) &&
      this.links.hasParent(source.uri);
    const isLost =
      toDelete.has(source.id) ||
      toDelete.has(target.id) ||
      this.lostLabels.has(`${source.id} ${relation} ${target.id}`) ||
      leavesTop ||
      (!inFile && !keepsPlace && this.isCovered(relation, source, target));
    const stays = ({ bit, inverted }: Form, graph: string): boolean =>
      (inFile !== undefined && graphsOf(inFile, bit).includes(graph)) ||
      (!isLost && (keepsPlace || !replaced.has(inverted ? target.id : source.id)));
    const stated = formsOf(relation).flatMap((form) =>
      graphsOf(link, form.bit).map((graph) => ({ bit: form.bit, graph, stays: stays(form, graph) })),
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
