// Finds the faults of links: ends of the wrong kind, ends that share no scheme, and cycles.

import type { CheckedEnd } from '../../model/editing/rules.js';
import { type Fault, fault, linkFaults } from '../../model/editing/rules.js';
import { groupBy, unique } from '../../model/iterables.js';
import { BROADER, MEMBER_OF, RELATED } from '../../model/rdf/relations.js';
import { cycleTest } from '../../model/tree/cycles.js';
import type { Connection } from '../../store/db/connection.js';
import { reachableLinks } from '../../store/graph/links.js';
import { outlinesById } from '../../store/graph/resources.js';
import { placesOf } from '../../store/graph/schemes.js';

export interface CheckedLink {
  source: CheckedEnd;
  relation: string;
  target: CheckedEnd;
}

export interface LinkFault {
  fault: Fault;
  /** The keys under which the same fault shows: a cycle has one for each of its links. */
  keys: string[];
  /** For a cycle, its members from the link's source round to that source again. */
  ring?: CheckedEnd[];
}

const MAX_NAMED_IN_CYCLE = 10;

async function cycleFaults(tx: Connection, relation: string, all: CheckedLink[]): Promise<LinkFault[]> {
  const links = all.filter(
    (link) => link.relation === relation && link.source.kind === link.target.kind && link.source.id !== link.target.id,
  );
  if (links.length === 0) return [];
  const upward = groupBy(
    await reachableLinks(tx, unique(links.map(({ target }) => target.id)), { relation, inverted: false }),
    ({ source }) => source,
  );
  const faults: LinkFault[] = [];
  for (const { source, target } of links) {
    const path = cycleTest(target.id, (id) => upward.get(id)?.map((link) => link.target) ?? [])(source.id);
    if (!path) continue;
    const outlines = new Map((await outlinesById(tx, path)).map((outline) => [outline.id, outline]));
    const members = [source, ...path.flatMap((id) => outlines.get(id) ?? [])];
    const ring = members.map(({ uri }) => uri);
    const message = `this would close a cycle: ${ring.slice(0, MAX_NAMED_IN_CYCLE).join(' → ')}${ring.length > MAX_NAMED_IN_CYCLE ? ' → …' : ''}`;
    const keys = ring.slice(1).map((uri, index) => fault('cycle', ring[index] ?? '', relation, '', uri).key);
    faults.push({ fault: fault('cycle', source.uri, relation, message, target.uri), keys, ring: members });
  }
  return faults;
}

async function crossSchemeFaults(tx: Connection, all: CheckedLink[]): Promise<Fault[]> {
  const links = all.filter(({ relation }) => relation === BROADER || relation === RELATED);
  if (links.length === 0) return [];
  const places = groupBy(
    await placesOf(tx, unique(links.flatMap(({ source, target }) => [source.id, target.id]))),
    ({ resource }) => resource,
  );
  return links.flatMap(({ source, relation, target }) => {
    const ofSource = places.get(source.id);
    const ofTarget = places.get(target.id);
    if (!ofSource || !ofTarget || ofSource.some(({ scheme }) => ofTarget.some((place) => place.scheme === scheme)))
      return [];
    return [
      fault(
        'cross-scheme',
        source.uri,
        relation,
        `it shares no scheme with ${target.uri}; between schemes, use a mapping`,
        target.uri,
      ),
    ];
  });
}

/** The links must be in the store: ask after adding them, or before removing them. */
export async function faultsOfLinks(tx: Connection, links: CheckedLink[]): Promise<LinkFault[]> {
  const plain = [
    ...links.flatMap(({ source, relation, target }) => linkFaults(source, relation, target)),
    ...(await crossSchemeFaults(tx, links)),
  ];
  return [
    ...plain.map((each) => ({ fault: each, keys: [each.key] })),
    ...(await cycleFaults(tx, BROADER, links)),
    ...(await cycleFaults(tx, MEMBER_OF, links)),
  ];
}
