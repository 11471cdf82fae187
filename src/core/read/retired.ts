// Reads what deprecated and deleted resources have that no link shows: successors that are named in notes, and the
// schemes and labels from before a deletion.

import { appendTo, batches, groupBy, unique } from '../../model/iterables.js';
import { FORWARD_WORDS, forwardsIn } from '../../model/openskos.js';
import type { Project } from '../../model/project.js';
import { IN_SCHEME, REPLACED_BY, TOP_CONCEPT_OF, XL_RELATIONS } from '../../model/rdf/relations.js';
import { externalResource, type Outline, type Resource } from '../../model/resource.js';
import { anyWordSearch } from '../../model/search/label-searches.js';
import { isDeprecated, STATUSES } from '../../model/status.js';
import type { Reader } from '../../store/db/reader.js';
import { EVERY_ROW } from '../../store/db/sql.js';
import { linksOnSide } from '../../store/graph/links.js';
import { resourcesById, resourcesByUri } from '../../store/graph/resources.js';
import { everyPlaceOf, type SchemePlace } from '../../store/graph/schemes.js';
import { Selection } from '../../store/selection/selection.js';
import { letOthersIn } from '../pause.js';
import { cacheUntilChanged } from './cache.js';
import type { Described } from './described.js';

const CONCEPTS_PER_STEP = 500;
const MOST_CACHED_FORWARDS = 200_000;
/** The id of a successor that the project has no row for. */
const NO_ROW = -1;

/** A concept whose successor stands in a note. */
export interface Forward {
  from: Outline;
  to: string;
}

const cachedForwards = cacheUntilChanged<Forward[]>(MOST_CACHED_FORWARDS, ({ length }) => length + 1);

/** The successors that the resource names in its notes. It takes no query, and the caller sees to its links. */
export function forwardsOf({ uri, status, properties }: Resource): string[] {
  return isDeprecated(status) ? forwardsIn(properties).filter((target) => target !== uri) : [];
}

/** The same with their labels, as far as the resource's project has them. */
export async function forwardTargets(reader: Reader, resource: Resource): Promise<Outline[]> {
  const uris = forwardsOf(resource);
  const known = uris.length === 0 ? [] : await resourcesByUri(reader, resource.project, uris);
  return uris
    .map((uri) => known.find((each) => each.uri === uri) ?? externalResource(NO_ROW, resource.project, uri, 0))
    .filter(({ status }) => status !== 'deleted');
}

/** The search index leads to the notes, so a project without any costs one look-up. */
async function findForwards(reader: Reader, project: number): Promise<Forward[]> {
  const { ids } = await new Selection(reader, {
    projects: [project],
    kinds: ['concept'],
    statuses: STATUSES.filter(isDeprecated),
    text: { search: anyWordSearch([...FORWARD_WORDS]), fields: [{ field: 'changeNote' }] },
  }).page([], EVERY_ROW);
  const forwards: Forward[] = [];
  for (const batch of batches(ids, CONCEPTS_PER_STEP)) {
    const links = await linksOnSide(reader, batch, { relation: REPLACED_BY, inverted: false });
    const linked = new Set(links.map(({ source }) => source));
    for (const resource of await resourcesById(reader, batch)) {
      const { id, uri, kind, status } = resource;
      const from = { id, uri, kind, status, labels: [], notation: null };
      if (!linked.has(id)) forwards.push(...forwardsOf(resource).map((to) => ({ from, to })));
    }
    await letOthersIn();
  }
  return forwards;
}

/** All forwards of a project that the reader can see, for a caller that starts from the successor. Their labels are left out. */
export function forwardsInProject(reader: Reader, { id, uuid, changedAt }: Project): Promise<Forward[]> {
  return cachedForwards({ projectUuid: uuid, changedAt }, '', () => findForwards(reader, id));
}

/** The schemes that each of the deleted resources was in: those that it stated, or else those that the hierarchy gave it. */
export async function placesBeforeDeletion(reader: Reader, resources: Resource[]): Promise<Map<number, SchemePlace[]>> {
  const deleted = resources.filter(({ tombstone }) => tombstone);
  const ids = deleted.map(({ id }) => id);
  const places = groupBy(ids.length === 0 ? [] : await everyPlaceOf(reader, ids), ({ resource }) => resource);
  return new Map(
    deleted.map(({ id, uri, tombstone }) => {
      const stated = tombstone?.links
        .filter(({ source, relation }) => source === uri && (relation === IN_SCHEME || relation === TOP_CONCEPT_OF))
        .map(({ target }) => target);
      const all = places.get(id) ?? [];
      const named = all.filter((place) => stated?.includes(place.uri));
      return [id, named.length > 0 ? named : all];
    }),
  );
}

/** Gives the deleted among these the SKOS-XL labels that they had, since they may have no other name. */
export async function addLabelsBeforeDeletion(reader: Reader, all: Described[]): Promise<void> {
  const links = all.flatMap((described) => {
    const { uri, project, tombstone } = described.resource;
    const own = tombstone?.links.filter(({ source, relation }) => source === uri && XL_RELATIONS.includes(relation));
    return own?.map(({ relation, target }) => ({ described, project, relation, target })) ?? [];
  });
  for (const [project, own] of groupBy(links, (link) => link.project)) {
    const found = await resourcesByUri(reader, project, unique(own.map(({ target }) => target)));
    const labels = new Map(found.map((label) => [label.uri, label]));
    for (const { described, relation, target } of own) {
      const label = labels.get(target);
      if (label?.kind === 'label') appendTo(described.xlLabels, relation, label);
    }
  }
}
