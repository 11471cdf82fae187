// Brings local work, as the history tells it, in line with what is stored: drops what is no longer so, and adds what
// the history leaves out.

import type { NamedEnds } from '../../../model/editing/change.js';
import { stateOf } from '../../../model/editing/change.js';
import { exists } from '../../../model/editing/lifecycle.js';
import type { LinkDifference, NetDifference } from '../../../model/editing/net-difference.js';
import { EXISTENCE } from '../../../model/editing/net-difference.js';
import { required } from '../../../model/errors.js';
import { batches, unique } from '../../../model/iterables.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { plainProperty, XL_RELATIONS } from '../../../model/rdf/relations.js';
import { concat, literalsOf, subtract, withValues } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import type { Link } from '../../../store/graph/links.js';
import { incomingLinks, outgoingLinks } from '../../../store/graph/links.js';
import { resourcesById, resourcesByUri } from '../../../store/graph/resources.js';
import { BATCH_SIZE } from '../../write/bulk/bulk-draft.js';
import type { LockedProject } from '../../write/project-lock.js';

const LINKS_PER_QUERY = 2000;

/** All that a resource of the project's own says is local work, whether or not an entry lists it. */
async function addOwnResources({ tx }: LockedProject, difference: NetDifference, resources: Resource[]): Promise<void> {
  const byId = new Map(resources.map((resource) => [resource.id, resource]));
  for (const { id, properties } of resources) Object.assign(difference.of(id), { added: properties, removed: {} });
  const add = (own: number, ends: (uri: string) => NamedEnds, link: Link): void => {
    const named = ends(required(byId.get(own), 'resource').uri);
    const authors = difference.of(own).authors[EXISTENCE] ?? [];
    if (!difference.link(named))
      difference.addLink({ ...named, before: null, after: stateOf(link), resource: own, authors });
  };
  for (const link of await outgoingLinks(tx, [...byId.keys()]))
    add(link.source, (source) => ({ source, relation: link.relation, target: link.otherUri }), link);
  for (const link of await incomingLinks(tx, [...byId.keys()]))
    add(link.target, (target) => ({ source: link.otherUri, relation: link.relation, target }), link);
}

function alignResource(difference: NetDifference, resource: Resource): void {
  const own = difference.of(resource.id);
  if (own.existence && (own.existence === 'deleted') === exists(resource)) own.existence = undefined;
  if (!exists(resource) && !own.existence) difference.resources.delete(resource.id);
  own.added = subtract(own.added, subtract(own.added, resource.properties));
  own.removed = subtract(own.removed, resource.properties);
}

/** A sheet shows a SKOS-XL label as a plain one, and so would bring a removed one back as that. */
function addPlainTwin(
  difference: NetDifference,
  { relation, authors }: LinkDifference,
  owner: Resource,
  label: Resource,
): void {
  const own = difference.of(owner.id);
  const property = plainProperty(relation);
  const twins = withValues({}, property, literalsOf(label.properties, LITERAL_FORM));
  own.removed = concat(own.removed, subtract(twins, owner.properties));
  own.authors[property] = unique([...(own.authors[property] ?? []), ...authors]);
}

async function alignLinks(
  { tx, project }: LockedProject,
  difference: NetDifference,
  links: LinkDifference[],
): Promise<void> {
  const ends = await resourcesByUri(tx, project.id, unique(links.flatMap(({ source, target }) => [source, target])));
  const byUri = new Map(ends.map((end) => [end.uri, end]));
  const sources = unique(links.flatMap(({ source }) => byUri.get(source)?.id ?? []));
  const stored = new Set(
    (await outgoingLinks(tx, sources)).map(({ source, relation, otherUri }) => `${source} ${relation} ${otherUri}`),
  );
  for (const link of links) {
    const source = required(byUri.get(link.source), 'source');
    if (stored.has(`${source.id} ${link.relation} ${link.target}`) !== Boolean(link.after)) difference.forgetLink(link);
    else if (!link.after && XL_RELATIONS.includes(link.relation) && exists(source))
      addPlainTwin(difference, link, source, required(byUri.get(link.target), 'label'));
  }
}

export async function alignWithStore(locked: LockedProject, difference: NetDifference): Promise<void> {
  for (const ids of batches([...difference.resources.keys()], BATCH_SIZE)) {
    const resources = await resourcesById(locked.tx, ids);
    for (const resource of resources) alignResource(difference, resource);
    await addOwnResources(
      locked,
      difference,
      resources.filter(({ id }) => difference.resources.get(id)?.existence === 'created'),
    );
  }
  for (const links of batches(difference.allLinks(), LINKS_PER_QUERY)) await alignLinks(locked, difference, links);
}
