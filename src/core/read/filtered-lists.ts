// The reads that the APIs build their filtered, sorted and paged lists from. Callers take their projects and schemes
// from `readableProjects` and `readableSchemes`, which apply the reader's scope.

import type { Actor } from '../../model/access.js';
import { groupBy, unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import type { Side } from '../../model/rdf/relations.js';
import type { Outline } from '../../model/resource.js';
import type { Page } from '../../store/db/sql.js';
import type { Handle } from '../../store/graph/find.js';
import { handlesOf, namedOthers } from '../../store/graph/find.js';
import { reachableLinks } from '../../store/graph/links.js';
import type { SchemeMember } from '../../store/graph/members.js';
import { topMembers } from '../../store/graph/members.js';
import { outlinesById, outlinesElsewhere } from '../../store/graph/resources.js';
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

/** The first `most` children by label of each parent, all read at once. */
export function childrenOfMany(
  { reader }: ScopedDatabase,
  kind: ParentKind,
  parents: number[],
  most: number,
): ReturnType<typeof firstChildren> {
  return firstChildren(reader, kind, parents, most);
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

/** The URIs of the people and organisations that the projects describe under this name. */
export function findPeopleNamed(
  { reader }: ScopedDatabase,
  projects: readonly number[],
  name: string,
): Promise<string[]> {
  return namedOthers(reader, projects, name);
}

export function topConcepts({ reader }: ScopedDatabase, schemes: readonly number[]): Promise<SchemeMember[]> {
  return topMembers(reader, schemes, ['concept']);
}

/** The oldest readable description of each URI, for link targets that their own project only refers to. */
export async function describedElsewhere(
  database: Database,
  actor: Actor,
  uris: string[],
): Promise<Map<string, Outline>> {
  const reader = readerFor(database, actor);
  const found = uris.length === 0 ? [] : await outlinesElsewhere(reader, uris);
  return new Map(found.toReversed().map(({ resource }) => [resource.uri, resource]));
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
