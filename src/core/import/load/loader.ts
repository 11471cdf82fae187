// Writes a file's descriptions and links into a project, in batches.

import { randomUUID } from 'node:crypto';
import { stamp } from '../../../model/editing/stamps.js';
import { required } from '../../../model/errors.js';
import type { ImportOptions } from '../../../model/import/options.js';
import { batches, groupBy } from '../../../model/iterables.js';
import { BROADER, formOf, IN_SCHEME, MEMBER_LIST, MEMBER_OF, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import type { Description, Properties } from '../../../model/rdf/values.js';
import {
  externalResource,
  hasOwnKind,
  identifierOf,
  isSchemeItem,
  knownUuidOf,
  type Resource,
  statedStamps,
} from '../../../model/resource.js';
import { statusOf } from '../../../model/status.js';
import { linksToTexts } from '../../../model/wording/stored-texts.js';
import { unrestricted } from '../../../store/db/reader.js';
import { type LinkKey, labelLinks } from '../../../store/graph/links.js';
import { allocateIds, insertResources, resourcesByUri } from '../../../store/graph/resources.js';
import { takenUuids } from '../../../store/graph/taken-names.js';
import { BATCH_SIZE, BulkDraft } from '../../write/bulk/bulk-draft.js';
import { PLACEMENT_BATCH_SIZE } from '../../write/derived/scheme-placement.js';
import { deriveTerms } from '../../write/derived/search-terms.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { ImportRun } from '../import-run.js';
import type { LocalWork } from '../local-work/local-work.js';
import { FileLinks, type FileNode, NO_ROW } from '../parse/file-links.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { EditionPlan } from '../replace/edition-plan.js';
import { Pruning } from '../replace/prune.js';
import { FileCounts } from '../report/file-counts.js';
import type { FileDescription, Revising } from './revise.js';
import { followMovedRows, revise, revive } from './revise.js';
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

/** Whether the project only refers to the resource, or has it only because a change that made it was undone. */
function isUnknown({ kind, tombstone }: Resource): boolean {
  return kind === 'external' || tombstone?.isUndone === true;
}

/** The uuid that the statements or the URI give, if that is free. */
function uuidFor({ uri }: Resource, properties: Properties, taken: Set<string>): string {
  const stated = knownUuidOf(uri, properties);
  if (stated === undefined || taken.has(stated)) return randomUUID();
  taken.add(stated);
  return stated;
}

/**
 * Loads one file into one project. What the project has already is kept, unless an edition plan says that the file
 * replaces it.
 */
export class Loader implements Revising {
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
  readonly parsed: ParsedFile;
  readonly options: ImportOptions;
  readonly localWork: LocalWork;
  readonly pruning: Pruning | undefined;
  private readonly locked: LockedProject;
  /** Ids for the subjects still to come, the lowest last. */
  private unusedIds: number[] = [];

  constructor(
    locked: LockedProject,
    { parsed, options }: ImportRun,
    { isFirstImport, edition, localWork }: Pick<Loader, 'isFirstImport' | 'edition' | 'localWork'>,
  ) {
    this.locked = locked;
    this.parsed = parsed;
    this.options = options;
    this.isFirstImport = isFirstImport;
    this.edition = edition;
    this.localWork = localWork;
    this.links = new FileLinks(parsed.classesAreConcepts);
    this.fileCounts = new FileCounts(parsed.warnings);
    this.draft = new BulkDraft(locked);
    this.pruning = edition && new Pruning(edition, parsed, this.links, this.draft, localWork);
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
      await this.localWork.links.withhold(tx, this.links, this.parsed);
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
    await followMovedRows(this);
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
    for (const { id, uri, kind, status } of stored)
      Object.assign(this.links.node(uri), { id, kind, status, wasStored: true });
    return new Map(stored.map((resource) => [resource.uri, resource]));
  }

  /** The same for a batch of subjects, after bringing back those that were deleted. */
  private async findSubjects(batch: Description[]): Promise<Map<string, Resource>> {
    const nodes = batch.map(({ uri }) => this.links.node(uri));
    const stored = await this.findStored(nodes);
    const deleted = batch.filter(({ uri }) => {
      const tombstone = stored.get(uri)?.tombstone;
      return tombstone && !tombstone.isUndone;
    });
    if (deleted.length === 0) return stored;
    for (const { uri, properties } of deleted) await revive(this, uri, properties);
    return this.findStored(nodes);
  }

  private async storeBatch(batch: Description[]): Promise<void> {
    const { tx, project, at } = this.locked;
    const stored = await this.findSubjects(batch);
    const taken = await takenUuids(
      unrestricted(tx),
      batch.flatMap(({ uri, properties }) => knownUuidOf(uri, properties) ?? []),
    );
    const inTables = [...stored.values()].filter(({ uri }) => this.parsed.coverages.has(uri)).map(({ id }) => id);
    const labels = groupBy(inTables.length === 0 ? [] : await labelLinks(tx, inTables), ({ source }) => source);
    const toInsert: Resource[] = [];
    for (const { uri, properties } of batch) {
      const node = this.links.node(uri);
      const given = { kind: this.parsed.kindOf({ uri, properties }), properties };
      const resource = stored.get(uri) ?? externalResource(required(this.unusedIds.pop(), 'id'), project.id, uri, at);
      if (!node.wasStored) {
        this.create(resource, given, taken);
        toInsert.push(resource);
      } else if (isUnknown(resource)) await this.describe(resource, given, taken);
      else await revise(this, resource, given, labels.get(resource.id) ?? []);
      this.fileCounts.count(uri, given.kind, properties, resource.kind);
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

  /** Fills in a resource that has no row yet. Its terms are derived now, unless other resources may hold its texts. */
  private create(resource: Resource, { kind, properties: given }: FileDescription, takenUuids: Set<string>): void {
    const { draft } = this;
    const node = this.links.node(resource.uri);
    const before = this.edition && { ...resource };
    const properties = this.links.extract(node, given);
    Object.assign(resource, {
      kind,
      properties,
      uuid: uuidFor(resource, properties, takenUuids),
      status: statusOf(properties),
    });
    stamp(resource, resource, 'created', this.locked, statedStamps(given));
    this.added.push(node);
    // The history of an edition lists all that it added. Other imports record only the ids.
    if (before) draft.entries.noteState(before, resource);
    else draft.unrecorded.add(resource.id);
    if (linksToTexts(given)) draft.unindexed.add(resource.id);
    else {
      deriveTerms(resource, {}, draft.terms);
      this.fileCounts.inspect(resource, {});
    }
  }

  /** The same for one that has a row. It keeps the uuid that it may have from an earlier life. */
  private async describe(
    resource: Resource,
    { kind, properties: given }: FileDescription,
    takenUuids: Set<string>,
  ): Promise<void> {
    const node = this.links.node(resource.uri);
    const properties = this.links.extract(node, given);
    resource.uuid ??= uuidFor(resource, properties, takenUuids);
    this.added.push(node);
    await this.draft.save(resource, { kind, properties, tombstone: null }, { stated: statedStamps(given) });
  }

  /** Gives a row to all that the file links to but does not describe. */
  private async storeLinkEnds(): Promise<void> {
    const { tx, project, at } = this.locked;
    const undescribed = [...this.links.nodes.values()].filter(({ id }) => id === NO_ROW);
    for (const batch of batches(undescribed, LINK_ENDS_PER_QUERY)) {
      for (const resource of (await this.findStored(batch)).values()) {
        // A link to a tombstone is not shown, which would be wrong for what never should have been here.
        if (!resource.tombstone?.isUndone) continue;
        await this.draft.save(resource, { kind: 'external', properties: {}, tombstone: null });
        Object.assign(this.links.node(resource.uri), { kind: resource.kind, status: resource.status });
      }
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
        if (!isSchemeItem(source.kind)) continue;
        if (target.kind === 'scheme' && target.status === 'deleted') await this.reviveScheme(target);
        if (hasOwnKind(target.kind)) continue;
        this.parsed.warnings.note(
          'undescribed-scheme',
          'Concepts name a scheme that the file does not declare',
          target.uri,
        );
        await this.makeScheme(target);
      }
    }
  }

  /** Its members need it. In an edition it has no description, since the file gives none. */
  private async reviveScheme(node: FileNode): Promise<void> {
    await revive(this, node.uri, {});
    const scheme = await this.draft.linkEnd(node.uri);
    if (this.edition?.replaced.has(scheme.id)) await this.draft.save(scheme, { properties: {} });
    node.status = scheme.status;
  }

  /** Gives the node the kind `scheme` without adding a statement. */
  async makeScheme(node: FileNode): Promise<void> {
    const { tx, project, at } = this.locked;
    if (node.id === NO_ROW) {
      node.id = required((await allocateIds(tx, 1))[0], 'id');
      await insertResources(tx, [externalResource(node.id, project.id, node.uri, at)]);
    }
    const resource = await this.draft.linkEnd(node.uri);
    if (!node.wasStored && !this.edition) this.draft.unrecorded.add(node.id);
    if (resource.kind === 'external') await this.describe(resource, { kind: 'scheme', properties: {} }, new Set());
    else await this.draft.save(resource, { kind: 'scheme', tombstone: null });
    Object.assign(node, { kind: 'scheme', status: resource.status });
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
        const isOrdered =
          first.relation === MEMBER_OF ? siblings.some(({ stated }) => stated & listBit) : ordersChildren;
        return isOrdered && !this.localWork.links.keepsOrderUnder(first.target.uri);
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
