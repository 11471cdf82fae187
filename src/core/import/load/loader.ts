// Writes a file's descriptions and links into a project, in batches.

import { randomUUID } from 'node:crypto';
import { required } from '../../../model/errors.js';
import { withoutStoredRows } from '../../../model/icd/tables.js';
import type { Coverage } from '../../../model/import/table-coverage.js';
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
import { PLACEMENT_BATCH_SIZE } from '../../write/derived/scheme-placement.js';
import { deriveTerms } from '../../write/derived/search-terms.js';
import type { LockedProject } from '../../write/project-lock.js';
import { FileLinks, type FileNode, NO_ROW } from '../parse/file-links.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { EditionPlan } from '../replace/edition-plan.js';
import { Pruning } from '../replace/prune.js';
import { applyRow, inColumns } from '../replace/table-rows.js';
import { FileCounts } from '../report/file-counts.js';
import { type LinkPolicy, storeLinks } from './store-links.js';

/**
 * A first import looks nothing up, so small batches cost no queries, and their rows are garbage before the next
 * collection.
 */
const FIRST_IMPORT_BATCH_SIZE = 50;
const RESOURCES_PER_INDEXING = 5000;
const LINK_ENDS_PER_QUERY = 5000;
/** A rough figure, to tell the database how many search terms to expect. */
const STATEMENTS_PER_TERM = 2;
const PLACEMENT_RELATIONS = [BROADER, MEMBER_OF, IN_SCHEME, TOP_CONCEPT_OF];

/** What a stored resource is to become. */
type Revision = Pick<Resource, 'kind' | 'properties'>;

/** A stored resource keeps its kind, unless it has none of its own yet. */
function lastingKind(resource: Resource, given: Kind): Kind {
  return hasOwnKind(resource.kind) ? resource.kind : given;
}

/**
 * Loads one file into one project. What the project has already is kept, unless an edition plan says that the file
 * replaces it.
 */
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
  /** The links that scheme placement needs. A first import of ordinary size keeps them, to save reading them back. */
  placementLinks: (LinkKey & { position: string | null })[] | undefined;
  private readonly locked: LockedProject;
  private readonly parsed: ParsedFile;
  private readonly pruning: Pruning | undefined;
  private readonly isTranslation: boolean;
  /** Ids for the subjects still to come, the lowest last. */
  private unusedIds: number[] = [];

  constructor(
    locked: LockedProject,
    parsed: ParsedFile,
    { isFirstImport, edition }: { isFirstImport: boolean; edition: EditionPlan | undefined },
  ) {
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
    // All ids are taken at once, because a query between batches would have to wait for the inserts before it.
    this.unusedIds = (await allocateIds(tx, this.parsed.subjectCount)).reverse();
    // A new edition leaves most terms as they are.
    await tx.dialect.bulkLoad(tx.db, this.edition ? 0 : this.parsed.statements / STATEMENTS_PER_TERM, async () => {
      let done = 0;
      for (const batch of batches(descriptions, this.isFirstImport ? FIRST_IMPORT_BATCH_SIZE : BATCH_SIZE)) {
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
    if (this.isFirstImport && this.links.nodes.size <= PLACEMENT_BATCH_SIZE) this.placementLinks = [];
    const policy = this.linkPolicy();
    for (const [relation, links] of this.links.byRelation) {
      this.links.byRelation.delete(relation);
      await storeLinks(tx, relation, [...links.values()], policy);
    }
  }

  /** Loads those of the nodes that have a row, and gives the nodes their ids and kinds. */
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
    const inTables = [...stored.values()].filter(({ uri }) => this.parsed.coverages.has(uri)).map(({ id }) => id);
    const labels = groupBy(inTables.length === 0 ? [] : await labelLinks(tx, inTables), ({ source }) => source);
    const toInsert: Resource[] = [];
    for (const { uri, properties } of batch) {
      const node = this.links.node(uri);
      const kind = kindOf(properties, this.parsed.classesAreConcepts && !isBlank(uri));
      this.fileCounts.count(uri, kind, properties);
      const resource = stored.get(uri) ?? externalResource(required(this.unusedIds.pop(), 'id'), project.id, uri, at);
      if (resource.kind === 'external') {
        this.introduce(resource, kind, this.links.extract(node, properties), statedStamps(properties), taken);
        this.indexNew(resource, node, properties);
        if (node.wasStored) await updateResource(tx, resource);
        else toInsert.push(resource);
      } else await this.revise(resource, kind, properties, labels.get(resource.id) ?? []);
      Object.assign(node, {
        id: resource.id,
        kind: resource.kind,
        status: resource.status,
        identifier: identifierOf(resource.properties),
      });
    }
    await insertResources(tx, toInsert);
    await this.draft.terms.flush();
  }

  /** Derives a new resource's search terms now, or leaves that for the end if it may have SKOS-XL labels. */
  private indexNew(resource: Resource, { wasStored }: FileNode, given: Properties): void {
    if (wasStored || XL_RELATIONS.some((relation) => relation in given)) this.draft.unindexed.add(resource.id);
    else {
      deriveTerms(resource, {}, this.draft.terms);
      this.fileCounts.inspect(resource, {});
    }
    if (wasStored && resource.kind === 'label') this.draft.rewrittenLabels.push(resource.id);
  }

  /** Takes what the file says of a resource that the project describes. A deleted one comes back as the file has it. */
  private async revise(resource: Resource, kind: Kind, given: Properties, labels: LabelLink[]): Promise<void> {
    const { uri, tombstone } = resource;
    if (tombstone) this.parsed.warnings.note('restored', 'These were deleted, and the file brings them back', uri);
    const coverage = this.parsed.coverages.get(uri);
    const revision =
      coverage && (hasOwnKind(resource.kind) || !hasOwnKind(kind))
        ? await this.revisionByRow(resource, kind, given, labels, coverage)
        : this.revisionByDescription(resource, kind, given);
    await this.draft.rewrite(resource, revision.kind, revision.properties);
  }

  /** A table's row changes only the properties that the table has columns for. */
  private async revisionByRow(
    resource: Resource,
    givenKind: Kind,
    given: Properties,
    labels: LabelLink[],
    coverage: Coverage,
  ): Promise<Revision> {
    const { id, uri, tombstone } = resource;
    const node = this.links.node(uri);
    const row = this.links.extract(node, inColumns(given, coverage));
    // A deleted resource has lost its links, so it also needs those that the reader added, such as to its scheme.
    if (tombstone) this.links.extract(node, given);
    const removesMissing = this.edition !== undefined || tombstone !== null;
    const { properties, lostLabels, movedLabels } = await applyRow(
      { tx: this.locked.tx, draft: this.draft },
      { properties: resource.properties, labels },
      row,
      coverage,
      { removesMissing },
    );
    this.links.extract(node, movedLabels);
    for (const { relation, target } of lostLabels) this.pruning?.lostLabels.add(`${id} ${relation} ${target}`);
    const kind = lastingKind(resource, givenKind);
    const typedKind = kindOf(properties, isClassConcept(resource));
    const mayRetype = this.edition !== undefined && isSchemeItem(typedKind) && isSchemeItem(kind);
    return { kind: mayRetype ? typedKind : kind, properties };
  }

  /** A description adds to the stored one, unless that is deleted or the edition replaces it. */
  private revisionByDescription(resource: Resource, givenKind: Kind, given: Properties): Revision {
    const { id, uri, tombstone, properties: stored } = resource;
    const { edition } = this;
    const document = this.links.extract(this.links.node(uri), given);
    // The plan could not know that a blank node of the file would take over this one's label.
    if (edition?.toDelete.has(id)) {
      edition.toDelete.delete(id);
      edition.replaced.add(id);
    }
    if (!tombstone && !edition?.replaced.has(id)) {
      const gained = subtract(this.isTranslation ? withoutStoredRows(document, stored) : document, stored);
      return { kind: lastingKind(resource, givenKind), properties: concat(stored, gained) };
    }
    // A scheme has settings and members, so it stays one.
    const kind = edition && resource.kind !== 'scheme' ? givenKind : lastingKind(resource, givenKind);
    if (isSchemeItem(resource.kind) && kind !== resource.kind)
      this.parsed.warnings.note('changed-kind', 'The file gives these concepts or collections another type', uri);
    return { kind, properties: document };
  }

  /**
   * Turns an external resource into one that the project describes. It keeps the uuid that it states, if that is free.
   */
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

  /** Gives a row to all that the file links to but does not describe. */
  private async storeLinkEnds(): Promise<void> {
    const { tx, project, at } = this.locked;
    const undescribed = [...this.links.nodes.values()].filter(({ id }) => id === NO_ROW);
    for (const batch of batches(undescribed, LINK_ENDS_PER_QUERY)) {
      await this.findStored(batch);
      const unknown = batch.filter(({ id }) => id === NO_ROW);
      const ids = await allocateIds(tx, unknown.length);
      for (const [index, node] of unknown.entries()) node.id = required(ids[index], 'id');
      await insertResources(
        tx,
        unknown.map(({ id, uri }) => externalResource(id, project.id, uri, at)),
      );
    }
  }

  /** Makes a scheme of whatever concepts name as theirs, even if the file does not describe it. */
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
    if (node.id === NO_ROW) {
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
    const ordersChildren = this.orderedSchemes.length > 0;
    const listBit = formOf(MEMBER_LIST).bit;
    return {
      keepsStoredForms: ({ source, target }) => isRow(source) || isRow(target),
      setsOrder: (siblings): boolean => {
        const [first] = siblings;
        if (!this.edition || !first) return false;
        return first.relation === MEMBER_OF ? siblings.some(({ stated }) => stated & listBit) : ordersChildren;
      },
      onChange: (link, change): void => {
        const { source, relation, target } = link;
        this.fileCounts.inspectLink(link);
        if (PLACEMENT_RELATIONS.includes(relation))
          this.placementLinks?.push({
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
