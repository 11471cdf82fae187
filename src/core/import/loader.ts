import { randomUUID } from 'node:crypto';
import { batches, required, unique } from '../../model/lists.js';
import { BROADER, IN_SCHEME, MEMBER_OF, TOP_CONCEPT_OF, XL_RELATIONS } from '../../model/relations.js';
import {
  externalResource,
  hasOwnKind,
  identifierOf,
  isSchemeItem,
  type Kind,
  kindOf,
  type Resource,
  type Stamps,
  statedStamps,
  statedUuidOf,
} from '../../model/resource.js';
import { statusOf } from '../../model/status.js';
import { isBlank } from '../../model/uri.js';
import type { Description, Properties } from '../../model/values.js';
import { type LinkKey, labelOwners } from '../../store/links.js';
import {
  allocateIds,
  insertResources,
  resourcesAfter,
  resourcesById,
  resourcesByUri,
  takenUuids,
  updateResource,
} from '../../store/resources.js';
import { TermWriter } from '../../store/terms.js';
import type { Writing } from '../write/gate.js';
import { derive, reindex } from '../write/indexing.js';
import { Census } from './census.js';
import { LinkSet, type Node } from './link-set.js';
import type { Staging } from './staging.js';
import { type LinkListener, storeLinks } from './store-links.js';
import { Updates } from './updates.js';

const BATCH_SIZE = 200;
const BATCHES_PER_INDEXING = 25;
/** Bounds the memory that placing takes. */
export const PLACED_AT_ONCE = 60_000;
const PLACING_RELATIONS = [BROADER, MEMBER_OF, IN_SCHEME, TOP_CONCEPT_OF];

/** Adds a file's descriptions and links to a project. What is there already is kept. */
export class Loader {
  readonly links: LinkSet;
  readonly census: Census;
  /** Resources that the project did not describe before. */
  added = 0;
  readonly updates: Updates;
  /** Whether the project was empty, so that the file's links are all that there are. */
  isFirst = false;
  /** For a first import of ordinary size, the links that placing needs, which spares it waiting for the database. */
  hierarchy: (LinkKey & { position: string | null })[] | undefined;
  private batchCount = 0;
  private readonly writing: Writing;
  private readonly staging: Staging;
  private readonly terms: TermWriter;
  /** Resources whose terms can be derived only when all labels and links are stored. */
  private readonly unindexed: Set<number> = new Set();
  /** Ids for the subjects still to come, the lowest last. */
  private spareIds: number[] = [];

  constructor(writing: Writing, staging: Staging) {
    this.writing = writing;
    this.staging = staging;
    this.links = new LinkSet(staging.classesAreConcepts);
    this.census = new Census(staging.findings);
    this.updates = new Updates(staging.findings);
    this.terms = new TermWriter(writing.tx, writing.project);
  }

  async load(descriptions: Iterable<Description>, onProgress: (fraction: number) => void): Promise<void> {
    const { tx, project } = this.writing;
    this.isFirst = (await resourcesAfter(tx, project.id, 0, 1)).length === 0;
    // All at once, because a query between batches would have to wait for the inserts before it.
    this.spareIds = (await allocateIds(tx, this.staging.subjectCount)).reverse();
    await tx.dialect.bulkLoad(tx.db, this.staging.statements / 2, async () => {
      let done = 0;
      for (const batch of batches(descriptions, BATCH_SIZE)) {
        await this.storeBatch(batch);
        done += batch.length;
        onProgress(done / this.staging.subjectCount);
      }
      await this.storeLinkEnds();
      await this.recogniseSchemes();
      await this.terms.finish();
    });
    if (this.isFirst && this.links.nodes.size <= PLACED_AT_ONCE) this.hierarchy = [];
    for (const [relation, links] of this.links.byRelation) {
      this.links.byRelation.delete(relation);
      await storeLinks(tx, relation, [...links.values()], this.noteLink);
    }
    await this.finishResources();
  }

  private async findStored(nodes: Node[]): Promise<Map<string, Resource>> {
    const { tx, project } = this.writing;
    const stored = this.isFirst
      ? []
      : await resourcesByUri(
          tx,
          project.id,
          nodes.map(({ uri }) => uri),
        );
    for (const resource of stored) {
      Object.assign(this.links.node(resource.uri), { id: resource.id, kind: resource.kind, isOld: true });
      this.updates.noteStored(resource);
    }
    return new Map(stored.map((resource) => [resource.uri, resource]));
  }

  private async storeBatch(batch: Description[]): Promise<void> {
    const { tx, project, at } = this.writing;
    const stored = await this.findStored(batch.map(({ uri }) => this.links.node(uri)));
    const taken = await takenUuids(
      tx,
      batch.flatMap(({ properties }) => statedUuidOf(properties) ?? []),
    );
    const fresh: Resource[] = [];
    for (const { uri, properties } of batch) {
      const node = this.links.node(uri);
      const kind = kindOf(properties, this.staging.classesAreConcepts && !isBlank(uri));
      this.census.count(uri, kind, properties);
      const document = this.links.extract(node, properties);
      const resource = stored.get(uri) ?? externalResource(required(this.spareIds.pop(), 'id'), project.id, uri, at);
      if (resource.kind === 'external') this.introduce(resource, kind, document, statedStamps(properties), taken);
      else if (!this.updates.extend(resource, kind, document)) continue;
      Object.assign(node, {
        id: resource.id,
        kind: resource.kind,
        status: resource.status,
        identifier: identifierOf(resource.properties),
      });
      if (node.isOld || XL_RELATIONS.some((relation) => relation in properties)) this.unindexed.add(resource.id);
      else {
        derive(resource, {}, this.terms);
        this.census.inspect(resource, {});
      }
      if (node.isOld) await updateResource(tx, resource);
      else fresh.push(resource);
    }
    await insertResources(tx, fresh);
    await this.terms.flush();
    if (++this.batchCount % BATCHES_PER_INDEXING === 0) await this.terms.index();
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
      changedAt: this.writing.at,
      status: statusOf(properties),
      stamps,
    });
    this.added++;
  }

  private async storeLinkEnds(): Promise<void> {
    const { tx, project, at } = this.writing;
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
        this.staging.findings.note(
          'undescribed-scheme',
          'Concepts name a scheme that the file does not declare',
          target.uri,
        );
        await this.makeScheme(target);
        this.unindexed.add(target.id);
      }
    }
  }

  /** Gives the node the kind `scheme` without adding a statement. */
  async makeScheme(node: Node): Promise<void> {
    const { tx, project, at } = this.writing;
    if (node.id === 0) {
      node.id = required((await allocateIds(tx, 1))[0], 'id');
      await insertResources(tx, [externalResource(node.id, project.id, node.uri, at)]);
    }
    const resource = required((await resourcesById(tx, [node.id]))[0], 'scheme');
    if (resource.kind === 'external') this.introduce(resource, 'scheme', {}, resource.stamps, new Set());
    node.kind = 'scheme';
    await updateResource(tx, { ...resource, kind: 'scheme' });
  }

  private readonly noteLink: LinkListener = (link, change) => {
    const { source, relation, target } = link;
    this.census.inspectLink(link);
    if (PLACING_RELATIONS.includes(relation))
      this.hierarchy?.push({
        source: source.id,
        relation,
        target: target.id,
        position: change.after?.position ?? null,
      });
    if (XL_RELATIONS.includes(relation) && source.isOld) this.unindexed.add(source.id);
    this.updates.noteLink(link, change);
  };

  /** A label that the file completes changes the concepts that have it. */
  private async followLabels(): Promise<void> {
    const labels = [...this.links.nodes.values()].filter(
      ({ id, kind, isOld }) => kind === 'label' && isOld && this.unindexed.has(id),
    );
    if (labels.length === 0) return;
    const ids = labels.map(({ id }) => id);
    for (const owner of await labelOwners(this.writing.tx, ids)) {
      if (!this.unindexed.has(owner)) this.updates.touch(owner);
      this.unindexed.add(owner);
    }
  }

  private async finishResources(): Promise<void> {
    const { tx } = this.writing;
    await this.followLabels();
    const ids = unique([...this.unindexed, ...this.updates.entries.keys()]).sort((a, b) => a - b);
    for (const batch of batches(ids, BATCH_SIZE)) {
      const resources = await resourcesById(tx, batch);
      for (const resource of resources) {
        this.updates.stamp(resource, this.writing);
        if (!this.unindexed.has(resource.id)) await updateResource(tx, resource);
      }
      const waiting = resources.filter(({ id }) => this.unindexed.has(id));
      await reindex(tx, waiting, this.terms, (resource, linked) => this.census.inspect(resource, linked));
    }
    await this.terms.finish();
  }
}
