// Finds the paths that lead from the top of a scheme down to a resource.

import type { Actor } from '../../../model/access.js';
import { groupBy } from '../../../model/iterables.js';
import { relationUnder } from '../../../model/rdf/relations.js';
import { reachableLinks } from '../../../store/graph/links.js';
import { outlinesById } from '../../../store/graph/resources.js';
import { placesOf } from '../../../store/graph/schemes.js';
import type { Database } from '../../database.js';
import { findResource, findScheme, type ResourceAddress } from '../find.js';
import { readerFor } from '../reader.js';
import { preferenceIn, type Summary, summaryOf } from '../summaries.js';

/** Paths multiply with every ancestor that has two parents, so their number and the search are bounded. */
const MAX_PATHS = 100;
const MAX_STEPS = 50_000;

export interface Paths {
  /** Each from a top down to the resource itself; the one through the first parents comes first. */
  paths: Summary[][];
  truncated: boolean;
}

/** Searches upward depth first, and notes a path at every top. A parent that would close a cycle is skipped. */
function walkUp(
  start: number,
  parentsOf: (id: number) => number[],
  tops: Set<number>,
): { paths: number[][]; truncated: boolean } {
  const paths: number[][] = tops.has(start) ? [[start]] : [];
  const trail = [{ id: start, nextParent: 0 }];
  const onTrail = new Set([start]);
  for (let steps = 0; ; steps++) {
    const step = trail.at(-1);
    if (!step) return { paths, truncated: false };
    if (paths.length > MAX_PATHS || steps > MAX_STEPS) return { paths: paths.slice(0, MAX_PATHS), truncated: true };
    const parent = parentsOf(step.id)[step.nextParent];
    step.nextParent++;
    if (parent === undefined) {
      trail.pop();
      onTrail.delete(step.id);
    } else if (!onTrail.has(parent)) {
      trail.push({ id: parent, nextParent: 0 });
      onTrail.add(parent);
      if (tops.has(parent)) paths.push(trail.map(({ id }) => id).reverse());
    }
  }
}

export async function listPaths(
  database: Database,
  actor: Actor,
  request: ResourceAddress & { lang?: string },
): Promise<Paths> {
  const reader = readerFor(database, actor);
  const { resource, project } = await findResource(reader, request);
  const scheme = request.scheme === undefined ? undefined : await findScheme(reader, request.scheme, project.id);
  const links = await reachableLinks(reader, [resource.id], {
    relation: relationUnder(resource.kind),
    inverted: false,
  });
  const ids = [resource.id, ...links.map(({ target }) => target)];
  const places = (await placesOf(reader, ids)).filter((place) => !scheme || place.scheme === scheme.id);
  const memberIds = new Set(places.map((place) => place.resource));
  const preference = preferenceIn(project, request.lang);
  const outlines = (await outlinesById(reader, [...memberIds])).filter(({ kind }) => kind === resource.kind);
  const summaries = new Map(outlines.map((outline) => [outline.id, summaryOf(outline, preference)]));
  const upward = groupBy(
    links.filter(({ source, target }) => summaries.has(source) && summaries.has(target)),
    ({ source }) => source,
  );
  const tops = new Set(places.filter(({ top }) => top).map((place) => place.resource));
  const { paths, truncated } = walkUp(resource.id, (id) => upward.get(id)?.map(({ target }) => target) ?? [], tops);
  return { paths: paths.map((path) => path.flatMap((id) => summaries.get(id) ?? [])), truncated };
}
