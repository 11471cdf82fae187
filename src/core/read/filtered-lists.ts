// The reads that the APIs build their filtered, sorted and paged lists from. Callers take their projects and schemes
// from `readableProjects` and `readableSchemes`, which apply the reader's scope.

import type { Actor } from '../../model/access.js';
import { appendTo, groupBy, unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import type { Side } from '../../model/rdf/relations.js';
import { hasOwnKind, type Outline, type Resource } from '../../model/resource.js';
import { type Label, pickLabel, preferenceFor } from '../../model/text/language.js';
import type { Page } from '../../store/db/sql.js';
import type { Handle } from '../../store/graph/find.js';
import { handlesOf, namedOthers } from '../../store/graph/find.js';
import { endsAround } from '../../store/graph/link-ends.js';
import { reachableLinks } from '../../store/graph/links.js';
import type { SchemeMember } from '../../store/graph/members.js';
import { topConceptMembers } from '../../store/graph/members.js';
import { outlinesById, outlinesElsewhere, resourcesWithName } from '../../store/graph/resources.js';
import { findSchemes, type Scheme } from '../../store/graph/schemes.js';
import { findProjects } from '../../store/records/projects.js';
import { type Hit, loadHits } from '../../store/search/hits.js';
import type { Criteria, OrderKey, Window } from '../../store/selection/criteria.js';
import { firstChildren, type ParentKind } from '../../store/selection/first-children.js';
import { type Selected, Selection } from '../../store/selection/selection.js';
import type { Database } from '../database.js';
import type { ScopedDatabase } from './reader.js';
import { readerFor } from './reader.js';

export type {
  Criteria,
  OrderKey,
  Period,
  RelationTest,
  StampEvent,
  Standing,
  Window,
} from '../../store/selection/criteria.js';
export type { Handle, Hit, ParentKind, Scheme, SchemeMember, Selected };

export function readableProjects(database: Database, actor: Actor): Promise<Project[]> {
  return findProjects(readerFor(database, actor), {});
}

export function readableSchemes(database: Database, actor: Actor, project?: number): Promise<Scheme[]> {
  return findSchemes(readerFor(database, actor), { project });
}

/** The ids on one page of the resources that meet the criteria, and the number of all that do. */
export function select(
  { reader }: ScopedDatabase,
  criteria: Criteria,
  order: readonly OrderKey[],
  window: Window,
): Promise<Selected> {
  return new Selection(reader, criteria).page(order, window);
}

/** The first `most` children of each parent, all read at once. Those of the collections in `ordered` come in their order. */
export function childrenOfMany(
  { reader }: ScopedDatabase,
  kind: ParentKind,
  parents: number[],
  most: number,
  ordered: number[],
): ReturnType<typeof firstChildren> {
  return firstChildren(reader, kind, parents, most, ordered);
}

/** The best hits of the criteria's text, without the cost of counting them all. */
export async function bestHits({ reader }: ScopedDatabase, criteria: Criteria, page: Page): Promise<Hit[]> {
  const matches = await new Selection(reader, criteria).search?.best(page);
  return loadHits(reader, matches ?? []);
}

/** The resources that have one of the names as their URI or uuid, including deleted and undescribed ones. */
export function findHandles(
  { reader }: ScopedDatabase,
  projects: readonly number[],
  names: string[],
): Promise<Handle[]> {
  return handlesOf(reader, projects, names);
}

/** The same in full, for a caller that would load them next. */
export function findResources(
  { reader }: ScopedDatabase,
  projects: readonly number[],
  names: string[],
): Promise<Resource[]> {
  return resourcesWithName(reader, projects, names);
}

/** The URIs of the people and organisations that the projects describe under this name. */
export function findPeopleNamed(
  { reader }: ScopedDatabase,
  projects: readonly number[],
  name: string,
): Promise<string[]> {
  return namedOthers(reader, projects, name);
}

export function topConcepts({ reader }: ScopedDatabase, schemes: readonly number[]): Promise<SchemeMember[]> {
  return topConceptMembers(reader, schemes);
}

/** The oldest readable description of each URI, for link targets that their own project only refers to. */
export async function describedElsewhere(
  database: Database,
  actor: Actor,
  uris: string[],
): Promise<Map<string, Outline>> {
  const reader = readerFor(database, actor);
  const found = uris.length === 0 ? [] : await outlinesElsewhere(reader, uris);
  // The target of a mapping that has no more than a type gives way to a real description.
  const ranked = found
    .map(({ resource }) => resource)
    .sort((a, b) => Number(hasOwnKind(b.kind)) - Number(hasOwnKind(a.kind)));
  return new Map(ranked.reverse().map((resource) => [resource.uri, resource]));
}

/** The label of each of the URIs that a readable project describes. */
export async function labelsAt(
  { reader }: ScopedDatabase,
  uris: string[],
  lang: string | undefined,
): Promise<Map<string, Label>> {
  const labels = new Map<string, Label>();
  for (const { resource, project } of uris.length === 0 ? [] : await outlinesElsewhere(reader, uris)) {
    const label = pickLabel(resource.labels, preferenceFor(lang, project.defaultLanguage));
    if (label && !labels.has(resource.uri)) labels.set(resource.uri, label);
  }
  return labels;
}

/** The part of the graph that can be reached from some resources, including these. */
export interface Reach {
  outlines: Map<number, Outline>;
  /** The live resources that are one step from this one. */
  next(id: number): number[];
}

/** Follows one side of a relation from these resources as far as it leads. */
export async function reachFrom({ reader }: Pick<ScopedDatabase, 'reader'>, ids: number[], side: Side): Promise<Reach> {
  const steps = (await reachableLinks(reader, ids, side)).map(({ source, target }) =>
    side.inverted ? { from: target, to: source } : { from: source, to: target },
  );
  const all = await outlinesById(reader, unique([...ids, ...steps.map(({ to }) => to)]));
  const outlines = new Map(all.filter(({ status }) => status !== 'deleted').map((outline) => [outline.id, outline]));
  const byStart = groupBy(
    steps.filter(({ to }) => outlines.has(to)),
    ({ from }) => from,
  );
  return { outlines, next: (id) => byStart.get(id)?.map(({ to }) => to) ?? [] };
}

/** Follows it only until `most` resources are reached, the nearest first. Their next steps may lead beyond them. */
export async function reachNearest(
  { reader }: ScopedDatabase,
  start: Outline,
  side: Side,
  most: number,
): Promise<{ reached: Outline[]; next(id: number): Outline[] }> {
  const reached = new Map([[start.id, start]]);
  const steps = new Map<number, Outline[]>();
  for (let level = [start.id]; level.length > 0; ) {
    const ends = await endsAround(reader, level, { sides: [side] });
    level = [];
    for (const end of ends) {
      appendTo(steps, end.owner, end);
      if (reached.has(end.id) || reached.size >= most) continue;
      reached.set(end.id, end);
      level.push(end.id);
    }
  }
  return { reached: [...reached.values()], next: (id) => steps.get(id) ?? [] };
}
