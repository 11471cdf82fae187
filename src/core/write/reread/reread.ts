// Reads a project's stored statements anew, when more is understood of them than when they came: after an upgrade, or
// when a file declares what their terms mean. The graph stays the same, so this is no change and has no history entry.

import type { NamedEnds } from '../../../model/editing/change.js';
import { isStructural } from '../../../model/editing/rules.js';
import { batches } from '../../../model/iterables.js';
import type { Project } from '../../../model/project.js';
import { hasRefined } from '../../../model/rdf/values.js';
import {
  isClassConcept,
  isSchemeItem,
  type Kind,
  type Resource,
  type Stamps,
  statedStamps,
} from '../../../model/resource.js';
import { HOLDING_RELATIONS, isTextHolder } from '../../../model/wording/stored-texts.js';
import type { Connection } from '../../../store/db/connection.js';
import { incomingLinks, labelOwners } from '../../../store/graph/links.js';
import { endMemberships } from '../../../store/graph/memberships.js';
import { resourcesById, updateResource } from '../../../store/graph/resources.js';
import { TermWriter } from '../../../store/search/term-index.js';
import { allResources, BATCH_SIZE } from '../../export/batches.js';
import { reindex } from '../derived/search-terms.js';
import { HistoryRereading } from './history.js';
import { classesBeside, kindToday } from './kinds.js';
import { LinkRereading, refinedTombstone } from './links.js';
import { placeAnew, settleScheme } from './placing.js';
import { type Survey, survey } from './survey.js';

/** What an import brought and nothing has changed since takes all its times from its statements. */
function stampsToday({ stamps, properties, revision, changedAt }: Resource): Stamps {
  const { createdAt, modifiedAt, acceptedAt, deletedAt } = statedStamps(properties);
  if (revision === 1 && stamps.modifiedAt !== changedAt)
    return { ...stamps, createdAt, modifiedAt, acceptedAt, deletedAt };
  return { ...stamps, createdAt: stamps.createdAt ?? createdAt };
}

function differ(a: unknown, b: unknown): boolean {
  return a !== b && JSON.stringify(a) !== JSON.stringify(b);
}

class Rereading {
  hasNewConcepts = false;
  private readonly tx: Connection;
  private readonly project: Project;
  private readonly found: Survey;
  private readonly unindexed: Set<number> = new Set();
  private readonly unplaced: Set<number> = new Set();
  /** The subclasses of `skos:Concept` that stand in for concepts. */
  private readonly subclasses: number[] = [];

  constructor(tx: Connection, project: Project, found: Survey) {
    this.tx = tx;
    this.project = project;
    this.found = found;
  }

  async run(): Promise<void> {
    const { tx, project, found } = this;
    const links = new LinkRereading(tx, found);
    if (found.relations.some((relation) => found.refinements.concerns(relation)))
      for await (const resources of allResources(tx, project.id)) await links.reread(resources);
    for (const { source, relation, target } of links.keys) {
      if (isStructural(relation)) this.unplaced.add(source).add(target);
      if (HOLDING_RELATIONS.includes(relation)) this.unindexed.add(source);
    }
    await new HistoryRereading(tx, project.id, found, links.joined).run();
    for await (const resources of allResources(tx, project.id)) await this.rereadResources(resources);
    for await (const classes of classesBeside(tx, this.hasNewConcepts ? this.subclasses : []))
      for (const resource of classes) await this.retype(resource, 'other');
    for (const scheme of await placeAnew(tx, project, this.unplaced)) this.unindexed.add(scheme);
    await this.index();
  }

  private async rereadResources(resources: Resource[]): Promise<void> {
    const { tx, found } = this;
    for (const resource of resources) {
      if (resource.kind === 'external') continue;
      await this.rereadStatements(resource);
      const kind = await kindToday(tx, resource, found.refinements);
      if (kind !== resource.kind) await this.retype(resource, kind);
      else if (isClassConcept(resource) && found.refinements.kindOfType(resource.uri) === 'concept')
        this.subclasses.push(resource.id);
    }
    const notes = resources.filter(
      (each) => isTextHolder(each) && (each.kind === 'other' || this.unindexed.has(each.id)),
    );
    const ids = notes.map(({ id }) => id);
    for (const owner of ids.length === 0 ? [] : await labelOwners(tx, ids, HOLDING_RELATIONS))
      this.unindexed.add(owner);
  }

  private async rereadStatements(resource: Resource): Promise<void> {
    const properties = this.found.refinements.refine(resource.properties);
    const isRefined = hasRefined(properties) && differ(properties, resource.properties);
    const tombstone = resource.tombstone && refinedTombstone(resource.tombstone, this.found);
    const stamps = stampsToday(resource);
    if (isRefined) this.unindexed.add(resource.id);
    if (isRefined || tombstone !== resource.tombstone || differ(stamps, resource.stamps))
      await updateResource(this.tx, Object.assign(resource, { properties, tombstone, stamps }));
  }

  private async retype(resource: Resource, kind: Kind): Promise<void> {
    const { tx } = this;
    const { id } = resource;
    if (isSchemeItem(resource.kind)) await endMemberships(tx, 'resource', id);
    resource.kind = kind;
    await (kind === 'scheme' ? settleScheme(tx, this.project, resource) : updateResource(tx, resource));
    this.hasNewConcepts ||= kind === 'concept';
    this.unindexed.add(id);
    this.unplaced.add(id);
    for (const { source } of await incomingLinks(tx, [id])) this.unplaced.add(source);
  }

  /** A tombstone keeps the terms that it had. */
  private async index(): Promise<void> {
    if (this.unindexed.size === 0) return;
    const writer = new TermWriter(this.tx, this.project);
    for (const ids of batches(
      [...this.unindexed].sort((a, b) => a - b),
      BATCH_SIZE,
    )) {
      const resources = await resourcesById(this.tx, ids);
      await reindex(
        this.tx,
        resources.filter(({ tombstone }) => !tombstone),
        writer,
      );
    }
    await writer.finish();
  }
}

/** `coming` are the declarations of a file that is about to be stored. */
export async function rereadProject(
  tx: Connection,
  project: Project,
  coming: NamedEnds[] = [],
): Promise<{ hasNewConcepts: boolean }> {
  const rereading = new Rereading(tx, project, await survey(tx, project.id, coming));
  await rereading.run();
  return rereading;
}
