// A concept that had its scheme from its parent stays in that scheme when it loses the parent, however that happens.

import { appendTo, groupBy, unique } from '../../../model/iterables.js';
import { BROADER, formOf, IN_SCHEME, MEMBER_OF, relationUnder, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import type { Resource } from '../../../model/resource.js';
import { placesOf } from '../../../store/graph/schemes.js';
import type { Draft } from '../draft.js';
import { ensureLink, linksOn } from './links.js';

/** By resource, the schemes that it was in when the draft began and is in no longer. */
function schemesLeft({ schemeShifts }: Draft): Map<number, number[]> {
  const left = new Map<number, number[]>();
  for (const [resource, shifts] of groupBy(schemeShifts, (shift) => shift.resource)) {
    for (const [scheme, own] of groupBy(shifts, (shift) => shift.scheme))
      if (!own[0]?.joined && !own.at(-1)?.joined) appendTo(left, resource, scheme);
  }
  return left;
}

/** Whether nothing but the fallback places the resource. */
async function isAdrift(draft: Draft, resource: Resource): Promise<boolean> {
  const sides = [relationUnder(resource.kind), IN_SCHEME, TOP_CONCEPT_OF].map((relation) => ({
    relation,
    inverted: false,
  }));
  const links = await linksOn(draft, resource, sides);
  return !links.some(
    ({ other }) => other.status !== 'deleted' && (other.kind === resource.kind || other.kind === 'scheme'),
  );
}

/**
 * The placement must be up to date. A resource that was told to leave a scheme leaves it. `within` is the one scheme
 * that the author sees, if any. Links that they cannot see take nothing out of it.
 */
export async function keepSchemes(draft: Draft, within: number | undefined): Promise<void> {
  const removed = [...draft.linkEdits.values()].filter(({ before, after }) => before && !after);
  const told = new Set(removed.filter(({ target }) => target.kind === 'scheme').map(({ source }) => source));
  const orphans = removed
    .filter(({ relation }) => relation === BROADER || relation === MEMBER_OF)
    .map(({ source }) => source);
  const retyped = [...draft.tracked.values()]
    .filter(({ before, now }) => before.kind !== now.kind)
    .map(({ now }) => now);
  const left = schemesLeft(draft);
  for (const resource of unique([...orphans, ...retyped])) {
    const schemes = left.get(resource.id);
    if (!schemes || resource.status === 'deleted' || told.has(resource)) continue;
    const mustStay = retyped.includes(resource) || (within !== undefined && schemes.includes(within));
    if (!mustStay && !(await isAdrift(draft, resource))) continue;
    const staying = unique([...schemes, ...(await schemesKept(draft, resource))]);
    for (const scheme of await draft.load(staying))
      if (scheme.status !== 'deleted') await ensureLink(draft, resource, formOf(IN_SCHEME), scheme);
  }
}

/** Those of its present schemes that it has not joined on the way. */
async function schemesKept(draft: Draft, { id }: Resource): Promise<number[]> {
  const isNew = (scheme: number): boolean =>
    draft.schemeShifts.find((shift) => shift.resource === id && shift.scheme === scheme)?.joined ?? false;
  return (await placesOf(draft.tx, [id])).map(({ scheme }) => scheme).filter((scheme) => !isNew(scheme));
}
