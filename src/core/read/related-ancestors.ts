// Foresees where an edit of a concept's parents or relations would leave a concept related to its own ancestor.

import type { Actor } from '../../model/access.js';
import { unique } from '../../model/iterables.js';
import { BROADER, RELATED } from '../../model/rdf/relations.js';
import type { Reader } from '../../store/db/reader.js';
import { linksOnSide } from '../../store/graph/links.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { type Reach, reachFrom } from './filtered-lists.js';
import { findResource } from './find.js';
import { readerFor } from './reader.js';
import { DEFAULT_PAGE_SIZE, preferenceIn, type Summary, summaryOf } from './summaries.js';

/** The links that an edit would add to a concept and drop from it, by the URIs of their other ends. */
export interface PlannedLinks {
  addParent?: string[];
  dropParent?: string[];
  addRelated?: string[];
  dropRelated?: string[];
}

export interface RelatedAncestor {
  descendant: Summary;
  ancestor: Summary;
}

const UPWARD = { relation: BROADER, inverted: false };

/** Each of the resources with each that it is related to, whichever end states it. */
async function relatedPairs(reader: Reader, ids: number[]): Promise<{ own: number; other: number }[]> {
  const outgoing = await linksOnSide(reader, ids, { relation: RELATED, inverted: false });
  const incoming = await linksOnSide(reader, ids, { relation: RELATED, inverted: true });
  return [
    ...outgoing.map(({ source, target }) => ({ own: source, other: target })),
    ...incoming.map(({ source, target }) => ({ own: target, other: source })),
  ];
}

/** These and all that is above them. */
function withAncestors(reach: Reach, ids: number[]): Set<number> {
  const reached = new Set(ids);
  for (const id of reached) for (const parent of reach.next(id)) reached.add(parent);
  return reached;
}

/**
 * The pairs that the concept itself would be part of, and those that its new ancestors would form with what is below
 * it. Only ways up are walked, so the size of its branch does not matter.
 */
export async function relatedAncestorsAfter(
  database: Database,
  actor: Actor,
  request: { uri: string; project: string; lang?: string } & PlannedLinks,
): Promise<RelatedAncestor[]> {
  const reader = readerFor(database, actor);
  const { resource, project } = await findResource(reader, request);
  const { id } = resource;
  const idsOf = async (uris: string[] = []): Promise<number[]> =>
    (await resourcesByUri(reader, project.id, uris)).map((each) => each.id);
  const edited = async (stored: number[], added?: string[], dropped?: string[]): Promise<number[]> => {
    const gone = new Set(await idsOf(dropped));
    return unique([...stored.filter((each) => !gone.has(each)), ...(await idsOf(added))]);
  };

  const storedParents = (await linksOnSide(reader, [id], UPWARD)).map(({ target }) => target);
  const parents = await edited(storedParents, request.addParent, request.dropParent);
  const above = await reachFrom({ reader }, [id, ...parents], UPWARD);
  const ancestors = withAncestors(above, parents);
  const earlier = withAncestors(above, [id]);
  const gained = [...ancestors].filter((each) => !earlier.has(each));

  const storedRelated = (await relatedPairs(reader, [id])).map(({ other }) => other);
  const related = await edited(storedRelated, request.addRelated, request.dropRelated);
  const ofGained = await relatedPairs(reader, gained);
  const around = await reachFrom({ reader }, [...related, ...ofGained.map(({ other }) => other)], UPWARD);
  const isBelow = (other: number): boolean => other !== id && withAncestors(around, [other]).has(id);

  const pairs = [
    ...related.filter((other) => ancestors.has(other)).map((other) => ({ low: id, high: other })),
    ...related.filter(isBelow).map((other) => ({ low: other, high: id })),
    ...ofGained.filter(({ other }) => isBelow(other)).map(({ own, other }) => ({ low: other, high: own })),
  ];
  const preference = preferenceIn(project, request.lang);
  const outlines = new Map([...above.outlines, ...around.outlines]);
  return pairs.slice(0, DEFAULT_PAGE_SIZE).flatMap(({ low, high }) => {
    const descendant = outlines.get(low);
    const ancestor = outlines.get(high);
    if (!descendant || !ancestor) return [];
    return { descendant: summaryOf(descendant, preference), ancestor: summaryOf(ancestor, preference) };
  });
}
