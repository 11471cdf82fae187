// Finds the faults in the descriptions of resources, as they are stored or as they were before some changes.

import type { NamedEnds } from '../../model/editing/change.js';
import { exists, withoutDelta } from '../../model/editing/lifecycle.js';
import { NetDifference } from '../../model/editing/net-difference.js';
import type { Fault } from '../../model/editing/rules.js';
import { descriptionFaults, redirectFaults } from '../../model/editing/rules.js';
import { groupBy, unique } from '../../model/iterables.js';
import { REPLACED_BY, XL_RELATIONS } from '../../model/rdf/relations.js';
import type { Properties } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { toLinkedLabels } from '../../model/search/terms.js';
import { statusOf } from '../../model/status.js';
import type { Connection } from '../../store/db/connection.js';
import { outgoingLinks } from '../../store/graph/links.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import type { LockedProject } from './project-lock.js';

/** Gives the differences to take out of what is stored about these resources. */
export type Rewind = (resources: number[]) => Promise<NetDifference>;

const AS_STORED: Rewind = () => Promise.resolve(new NetDifference());

/** The links that a description's rules look at: to its SKOS-XL labels and to its successors. */
async function describingLinks(tx: Connection, resources: Resource[], difference: NetDifference): Promise<NamedEnds[]> {
  const isDescribing = ({ relation }: { relation: string }): boolean =>
    relation === REPLACED_BY || XL_RELATIONS.includes(relation);
  const uris = new Map(resources.map(({ id, uri }) => [id, uri]));
  const stored = (await outgoingLinks(tx, [...uris.keys()]))
    .filter(isDescribing)
    .map(({ source, relation, otherUri }) => ({ source: uris.get(source) ?? '', relation, target: otherUri }));
  const removed = resources.flatMap(({ uri }) =>
    difference.linksAt(uri).filter((link) => link.source === uri && !link.after && isDescribing(link)),
  );
  return [...stored.filter((link) => difference.link(link)?.before !== null), ...removed];
}

/** Without those that did not exist then. */
function rewound(resources: Resource[], difference: NetDifference): Resource[] {
  return resources.flatMap((resource) => {
    const own = difference.resources.get(resource.id);
    const existed = own?.existence ? own.existence === 'deleted' : exists(resource);
    if (!existed) return [];
    return own ? { ...resource, properties: withoutDelta(resource.properties, own) } : resource;
  });
}

async function labelsByUri(
  locked: LockedProject,
  links: NamedEnds[],
  rewind: Rewind,
): Promise<Map<string, Properties>> {
  const uris = unique(links.filter(({ relation }) => relation !== REPLACED_BY).map(({ target }) => target));
  const stored = uris.length === 0 ? [] : await resourcesByUri(locked.tx, locked.project.id, uris);
  const labels = rewound(stored, await rewind(stored.map(({ id }) => id)));
  return new Map(
    labels
      .filter(({ properties }) => statusOf(properties) !== 'deleted')
      .map(({ uri, properties }) => [uri, properties]),
  );
}

export async function faultsInDescriptions(
  locked: LockedProject,
  resources: Resource[],
  rewind: Rewind = AS_STORED,
): Promise<Fault[]> {
  if (resources.length === 0) return [];
  const difference = await rewind(resources.map(({ id }) => id));
  const links = await describingLinks(locked.tx, resources, difference);
  const labels = await labelsByUri(locked, links, rewind);
  const bySource = groupBy(links, ({ source }) => source);
  return rewound(resources, difference).flatMap(({ uri, kind, properties }) => {
    const own = bySource.get(uri) ?? [];
    const linked = toLinkedLabels(
      own
        .filter(({ relation }) => relation !== REPLACED_BY)
        .map(({ relation, target }) => ({ relation, properties: labels.get(target) ?? {} })),
    );
    const successors = own.filter(({ relation }) => relation === REPLACED_BY).length;
    return [...descriptionFaults({ uri, kind, properties, linked }), ...redirectFaults(uri, properties, successors)];
  });
}
