// Takes out of a project the links and resources that its new edition no longer has.

import { sameLink, stateOf } from '../../../model/editing/change.js';
import type { CheckedEnd } from '../../../model/editing/rules.js';
import { batches } from '../../../model/iterables.js';
import {
  BROADER,
  formsOf,
  formsWith,
  hasStatement,
  type LinkForms,
  type LinkStatement,
  statementsOfLink,
  TOP_CONCEPT_OF,
} from '../../../model/rdf/relations.js';
import type { Properties } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { withStatus } from '../../../model/status.js';
import type { Connection } from '../../../store/db/connection.js';
import { type Link, outgoingLinks } from '../../../store/graph/links.js';
import { resourcesById } from '../../../store/graph/resources.js';
import type { Stub } from '../../../store/graph/scans.js';
import type { BulkLinkChange } from '../../write/bulk/bulk-draft.js';
import { BATCH_SIZE, type BulkDraft } from '../../write/bulk/bulk-draft.js';
import type { LocalWork } from '../local-work/local-work.js';
import type { FileLinks, FileNode } from '../parse/file-links.js';
import { NO_ROW } from '../parse/file-links.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { EditionPlan } from './edition-plan.js';

const SOURCES_PER_QUERY = 2000;

/** It runs after the file's descriptions are stored, and before its links are. */
export class Pruning {
  /** Links to SKOS-XL labels that a table's rows have dropped, as `source relation target`. */
  readonly lostLabels: Set<string> = new Set();
  private readonly edition: EditionPlan;
  private readonly parsed: ParsedFile;
  private readonly links: FileLinks;
  private readonly draft: BulkDraft;
  private readonly localWork: LocalWork;

  constructor(edition: EditionPlan, parsed: ParsedFile, links: FileLinks, draft: BulkDraft, localWork: LocalWork) {
    this.localWork = localWork;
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
    await this.draft.prepareDeletion([...toDelete]);
    for (const ids of batches(stubs.keys(), SOURCES_PER_QUERY)) await this.pruneLinks(await outgoingLinks(tx, ids));
    const tombstoneOf = this.draft.tombstoneMaker();
    const undescribedSchemes = edition.schemes
      .filter(({ id, uri }) => edition.replaced.has(id) && !this.parsed.has(uri))
      .map(({ id }) => id);
    for (const ids of batches([...toDelete, ...kept.keys(), ...undescribedSchemes], BATCH_SIZE)) {
      for (const resource of await resourcesById(tx, ids)) {
        // A link to a tombstone would not be shown, so what the file still links to only loses its statements.
        const isStillLinked = resource.kind === 'other' && linkedByFile.has(resource.id);
        if (toDelete.has(resource.id) && !isStillLinked)
          await this.draft.save(resource, { tombstone: tombstoneOf(resource) });
        else await this.draft.save(resource, { properties: this.remainingStatements(resource) });
        this.nodeOf(resource).status = resource.status;
      }
    }
    for (const scheme of edition.schemes) this.nodeOf(scheme);
  }

  private remainingStatements(resource: Resource): Properties {
    const { id, uri, status, properties } = resource;
    if (!this.edition.kept.has(id)) return this.localWork.reconcile(resource, {}, () => true);
    this.parsed.warnings.note('in-use', 'The file lacks these, but they are in use, so they stay as obsolete', uri);
    return status === 'redirected' || status === 'deleted' ? properties : withStatus(properties, 'obsolete');
  }

  /** Makes the resource one of the file's nodes, so that it is placed again and the report can list it. */
  private nodeOf({ id, uri, kind, status }: CheckedEnd): FileNode {
    const node = this.links.node(uri);
    return node.id === NO_ROW ? Object.assign(node, { id, kind, status, wasStored: true }) : node;
  }

  private async pruneLinks(stored: Link[]): Promise<void> {
    const changes: BulkLinkChange[] = [];
    const hadParent = new Set(stored.filter(({ relation }) => relation === BROADER).map(({ source }) => source));
    for (const link of stored) {
      const { relation } = link;
      const source = this.edition.stubs.get(link.source);
      const target = this.edition.stubs.get(link.target);
      if (!source || !target) continue;
      const before = stateOf(link);
      const forms = this.remainingForms(link, source, target, hadParent);
      const after = forms.stated === 0 ? null : { ...before, ...forms };
      if (sameLink(before, after) || (!after && this.localWork.links.keeps({ source, relation, target }))) continue;
      changes.push({ source: this.nodeOf(source), relation, target: this.nodeOf(target), before, after });
    }
    await this.draft.changeLinks(changes);
  }

  /** The forms in which the link is still stated: by the file, or by a resource that it does not replace. */
  private remainingForms(link: Link, source: Stub, target: Stub, hadParent: Set<number>): LinkForms {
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
      (!inFile && !keepsPlace && this.parsed.hasColumnFor({ source: source.uri, relation, target: target.uri }));
    const statingEnd = ({ bit }: LinkStatement): Stub =>
      formsOf(relation).some((form) => form.bit === bit && form.inverted) ? target : source;
    const stays = (statement: LinkStatement): boolean =>
      (inFile !== undefined && hasStatement(inFile, statement)) ||
      (!isLost && (keepsPlace || !replaced.has(statingEnd(statement).id)));
    const stated = statementsOfLink(link);
    if (stated.every(stays)) return { stated: link.stated, graphs: link.graphs };
    // A link that is only stated another way keeps its row, and so its place.
    return formsWith([...stated.filter(stays), ...(inFile ? statementsOfLink(inFile) : [])]);
  }
}
