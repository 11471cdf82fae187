import { randomUUID } from 'node:crypto';
import { required } from '../../../model/errors.js';
import { withoutStoredRows } from '../../../model/icd/tables.js';
import { batches, groupBy } from '../../../model/iterables.js';
import {
  BROADER,
  formOf,
  IN_SCHEME,
  MEMBER_LIST,
  MEMBER_OF,
  TOP_CONCEPT_OF,
  XL_RELATIONS,
} from '../../../model/rdf/relations.js';
import { isBlank } from '../../../model/rdf/uri.js';
import { concat, type Description, type Properties, subtract } from '../../../model/rdf/values.js';
import {
  externalResource,
  hasOwnKind,
  identifierOf,
  isClassConcept,
  isSchemeItem,
  type Kind,
  kindOf,
  type Resource,
  type Stamps,
  statedStamps,
  statedUuidOf,
} from '../../../model/resource.js';
import { statusOf } from '../../../model/status.js';
import { unrestricted } from '../../../store/db/reader.js';
import { type LabelLink, type LinkKey, labelLinks } from '../../../store/graph/links.js';
import {
  allocateIds,
  insertResources,
  resourcesById,
  resourcesByUri,
  updateResource,
} from '../../../store/graph/resources.js';
import { takenUuids } from '../../../store/graph/taken-names.js';
import { BATCH_SIZE, BulkDraft } from '../../write/bulk/bulk-draft.js';
import { deriveTerms } from '../../write/derived/search-terms.js';
import type { LockedProject } from '../../write/project-lock.js';
import { FileLinks, type FileNode } from '../parse/file-links.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { EditionPlan } from '../replace/edition-plan.js';
import { Pruning } from '../replace/prune.js';
import { inColumns, revisedByRow } from '../replace/table-rows.js';
import { FileCounts } from '../report/file-counts.js';
import { type LinkPolicy, storeLinks } from './store-links.js';

/** With no lookups to share, small batches are cheaper: their rows are gone before the heap is next collected. */
const FIRST_BATCH_SIZE = 50;
const RESOURCES_PER_INDEXING = 5000;
/** Bounds the memory that placing takes. */
export const PLACEMENT_BATCH_SIZE = 60_000;
const PLACING_RELATIONS = [BROADER, MEMBER_OF, IN_SCHEME, TOP_CONCEPT_OF];

/** Adds a file's descriptions and links to a project. What is there already is kept, unless it is in the scope. */
export class Loader {
  readonly links: FileLinks;
  readonly fileCounts: FileCounts;
  /** Resources that the project did not describe before. */
  readonly added: FileNode[] = [];
  readonly draft: BulkDraft;
  /** Whether the project was empty, so that the file's links are all that there are. */
  readonly isFirstImport: boolean;
  /** What the file replaces, if it is a new edition. */
  readonly edition: EditionPlan | undefined;
  /** For a first import of ordinary size, the links that placing needs, which spares it waiting for the database. */
  hierarchy: (LinkKey & { position: string | null })[] | undefined;
  private readonly locked: LockedProject;
  private readonly parsed: ParsedFile;
  private readonly pruning: Pruning | undefined;
  private readonly isTranslation: boolean;
  /** Ids for the subjects still to come, the lowest last. */
  private unusedIds: number[] = [];

  constructor(locked: LockedProject, parsed: ParsedFile, isFirstImport: boolean, edition: EditionPlan | undefined) {
    this.locked = locked;
    this.parsed = parsed;
    this.isFirstImport = isFirstImport;
    this.edition = edition;
    this.isTranslation = parsed.hints.some(({ type }) => type === 'translation');
    this.links = new FileLinks(parsed.classesAreConcepts);
    this.fileCounts = new FileCounts(parsed.warnings);
    this.draft = new BulkDraft(locked);
    this.pruning = edition && new Pruning(edition, parsed, this.links, this.draft);
    for (const { id, kind } of edition?.stubs.values() ?? []) if (kind !== 'external') this.draft.watched.add(id);
  }

  /** The schemes whose order the file sets. */
  get orderedSchemes(): FileNode[] {
    return this.parsed.hints.flatMap((hint) =>
      this.edition && hint.type === 'scheme' && hint.settings.order === 'position' ? this.links.node(hint.uri) : [],
    );
  }

  async load(descriptions: Iterable<Description>, onProgress: (fraction: number) => void): Promise<void> {
    const { tx } = this.locked;
    // All at once, because a query between batches would have to wait for the inserts before it.
    this.unusedIds = (await allocateIds(tx, this.parsed.subjectCount)).reverse();
    // A new edition leaves most terms as they are.
    await tx.dialect.bulkLoad(tx.db, this.edition ? 0 : this.parsed.statements / 2, async () => {
      let done = 0;
      for (const batch of batches(descriptions, this.isFirstImport ? FIRST_BATCH_SIZE : BATCH_SIZE)) {
        await this.storeBatch(batch);
        done += batch.length;
        if (done % RESOURCES_PER_INDEXING === 0) await this.draft.terms.index();
        onProgress(done / this.parsed.subjectCount);
      }
      await this.storeLinkEnds();
      await this.recogniseSchemes();
      await this.draft.terms.finish();
    });
    await this.pruning?.run(tx);
    if (this.isFirstImport && this.links.nodes.size <= PLACEMENT_BATCH_SIZE) this.hierarchy = [];
    const policy = this.linkPolicy();
    for (const [relation, links] of this.links.byRelation) {
      this.links.byRelation.delete(relation);
      await storeLinks(tx, relation, [...links.values()], policy);
    }
  }

  private async findStored(nodes: FileNode[]): Promise<Map<string, Resource>> {
    const { tx, project } = this.locked;
    const stored = this.isFirstImport
      ? []
      : await resourcesByUri(
          tx,
          project.id,
          nodes.map(({ uri }) => uri),
        );
    for (const resource of stored) {
      Object.assign(this.links.node(resource.uri), { id: resource.id, kind: resource.kind, wasStored: true });
      if (resource.kind !== 'external') this.draft.watched.add(resource.id);
    }
    return new Map(stored.map((resource) => [resource.uri, resource]));
  }

  private async storeBatch(batch: Description[]): Promise<void> {
    const { tx, project, at } = this.locked;
    const stored = await this.findStored(batch.map(({ uri }) => this.links.node(uri)));
    const taken = await takenUuids(
      unrestricted(tx),
      batch.flatMap(({ properties }) => statedUuidOf(properties) ?? []),
    );
    const rows = [...stored.values()].filter(({ uri }) => this.parsed.coverages.has(uri)).map(({ id }) => id);
    const labels = groupBy(rows.length === 0 ? [] : await labelLinks(tx, rows), ({ source }) => source);
    const { terms, unindexed } = this.draft;
    const fresh: Resource[] = [];
    for (const { uri, properties } of batch) {
      const node = this.links.node(uri);
      const kind = kindOf(properties, this.parsed.classesAreConcepts && !isBlank(uri));
      this.fileCounts.count(uri, kind, properties);
      const resource = stored.get(uri) ?? externalResource(required(this.unusedIds.pop(), 'id'), project.id, uri, at);
      if (resource.kind === 'external') {
        this.introduce(resource, kind, this.links.extract(node, properties), statedStamps(properties), taken);
        if (node.wasStored || XL_RELATIONS.some((relation) => relation in properties)) unindexed.add(resource.id);
        else {
          deriveTerms(resource, {}, terms);
          this.fileCounts.inspect(resource, {});
        }
        if (node.wasStored && kind === 'label') this.draft.rewrittenLabels.push(resource.id);
        if (node.wasStored) await updateResource(tx, resource);
        else fresh.push(resource);
      } else await this.revise(resource, kind, properties, labels.get(resource.id) ?? []);
      Object.assign(node, {
        id: resource.id,
        kind: resource.kind,
        status: resource.status,
        identifier: identifierOf(resource.properties),
      });
    }
    await insertResources(tx, fresh);
    await terms.flush();
  }

  /** Takes what the file says of a resource that the project describes. A deleted one comes back as the file has it. */
  private async revise(resource: Resource, kind: Kind, given: Properties, labels: LabelLink[]): Promise<void> {
    const { id, uri, tombstone, properties: stored } = resource;
    const [node, { edition }] = [this.links.node(uri), this];
    const coverage = this.parsed.coverages.get(uri);
    const ownKind = hasOwnKind(resource.kind) ? resource.kind : kind;
    if (tombstone) this.parsed.warnings.note('restored', 'These were deleted, and the file brings them back', uri);
    if (coverage && (hasOwnKind(resource.kind) || !hasOwnKind(kind))) {
      const row = this.links.extract(node, inColumns(given, coverage));
      if (tombstone) this.links.extract(node, given);
      const { properties, lostLabels } = revisedByRow(
        stored,
        labels,
        row,
        coverage,
        edition !== undefined || tombstone !== null,
      );
      for (const { relation, target } of lostLabels) this.pruning?.lostLabels.add(`${id} ${relation} ${target}`);
      const typed = kindOf(properties, isClassConcept(resource));
      return this.draft.rewrite(
        resource,
        edition && isSchemeItem(typed) && isSchemeItem(ownKind) ? typed : ownKind,
        properties,
      );
    }
    const document = this.links.extract(node, given);
    // A blank node that has taken over a label was thought to be gone.
    if (edition?.toDelete.delete(id)) edition.replaced.add(id);
    if (!tombstone && !edition?.replaced.has(id)) {
      const gained = subtract(this.isTranslation ? withoutStoredRows(document, stored) : document, stored);
      return this.draft.rewrite(resource, ownKind, concat(stored, gained));
    }
    // A scheme has settings and members, so it stays one.
    const next = edition && resource.kind !== 'scheme' ? kind : ownKind;
    if (isSchemeItem(resource.kind) && next !== resource.kind)
      this.parsed.warnings.note('changed-kind', 'The file gives these concepts or collections another type', uri);
    return this.draft.rewrite(resource, next, document);
  }

  private introduce(
    resource: Resource,
    kind: Kind,
    properties: Properties,
    stamps: Stamps,
    takenUuids: Set<string>,
  ): void {
    const stated = statedUuidOf(properties);
    const uuid = stated === undefined || takenUuids.has(stated) ? randomUUID() : stated;
    if (stated !== undefined) takenUuids.add(stated);
    Object.assign(resource, {
      kind,
      uuid,
      properties,
      revision: 1,
      changedAt: this.locked.at,
      status: statusOf(properties),
      stamps,
    });
    this.added.push(this.links.node(resource.uri));
    // Only a new edition can be undone, which takes an entry for each new resource.
    if (this.edition) this.draft.noteCreated(resource);
  }

  private async storeLinkEnds(): Promise<void> {
    const { tx, project, at } = this.locked;
    for (const batch of batches(
      [...this.links.nodes.values()].filter(({ id }) => id === 0),
      5000,
    )) {
      await this.findStored(batch);
      const unknown = batch.filter(({ id }) => id === 0);
      const ids = await allocateIds(tx, unknown.length);
      for (const [index, node] of unknown.entries()) node.id = required(ids[index], 'id');
      await insertResources(
        tx,
        unknown.map(({ id, uri }) => externalResource(id, project.id, uri, at)),
      );
    }
  }

  /** A scheme that is named but not described exists. */
  private async recogniseSchemes(): Promise<void> {
    for (const relation of [IN_SCHEME, TOP_CONCEPT_OF]) {
      for (const { source, target } of this.links.byRelation.get(relation)?.values() ?? []) {
        if (!isSchemeItem(source.kind) || hasOwnKind(target.kind)) continue;
        this.parsed.warnings.note(
          'undescribed-scheme',
          'Concepts name a scheme that the file does not declare',
          target.uri,
        );
        await this.makeScheme(target);
        this.draft.unindexed.add(target.id);
      }
    }
  }

  /** Gives the node the kind `scheme` without adding a statement. */
  async makeScheme(node: FileNode): Promise<void> {
    const { tx, project, at } = this.locked;
    if (node.id === 0) {
      node.id = required((await allocateIds(tx, 1))[0], 'id');
      await insertResources(tx, [externalResource(node.id, project.id, node.uri, at)]);
    }
    const resource = required((await resourcesById(tx, [node.id]))[0], 'scheme');
    if (resource.kind === 'external') this.introduce(resource, 'scheme', {}, resource.stamps, new Set());
    node.kind = 'scheme';
    await updateResource(tx, { ...resource, kind: 'scheme' });
  }

  private linkPolicy(): LinkPolicy {
    const { coverages } = this.parsed;
    const isRow = ({ uri }: FileNode): boolean => coverages.size > 0 && coverages.has(uri);
    const [ordersChildren, listed] = [this.orderedSchemes.length > 0, formOf(MEMBER_LIST).bit];
    return {
      isFormless: ({ source, target }) => isRow(source) || isRow(target),
      setsOrder: ([first, ...rest]) =>
        this.edition !== undefined &&
        first !== undefined &&
        (first.relation === MEMBER_OF ? [first, ...rest].some(({ stated }) => stated & listed) : ordersChildren),
      onChange: (link, change): void => {
        const { source, relation, target } = link;
        this.fileCounts.inspectLink(link);
        if (PLACING_RELATIONS.includes(relation))
          this.hierarchy?.push({
            source: source.id,
            relation,
            target: target.id,
            position: change.after?.position ?? null,
          });
        this.draft.noteLink(link, change);
      },
    };
  }
}
