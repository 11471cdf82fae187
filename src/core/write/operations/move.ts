// Moves a concept or collection to another parent, to the top of a scheme, or to another place among its siblings.

import type { MoveOperation } from '../../../model/editing/change.js';
import { conflict, invalid } from '../../../model/errors.js';
import type { Form } from '../../../model/rdf/relations.js';
import {
  BROADER,
  formOf,
  IN_SCHEME,
  relationUnder,
  SUBCLASS_OF,
  TOP_CONCEPT_OF,
} from '../../../model/rdf/relations.js';
import type { Kind } from '../../../model/resource.js';
import { isClassConcept, isSchemeItem, type Resource } from '../../../model/resource.js';
import { formsInUse } from '../../../store/graph/links.js';
import { placesOf } from '../../../store/graph/schemes.js';
import { positionAt } from '../derived/positions.js';
import type { Draft } from '../draft.js';
import { addLink, ensureLink, type FoundLink, linksOn } from './links.js';
import type { SchemeChange } from './move-across.js';
import { moveBranchAcross } from './move-across.js';

async function schemesOf(draft: Draft, { id }: Resource): Promise<number[]> {
  await draft.updatePlacement();
  return (await placesOf(draft.tx, [id])).map(({ scheme }) => scheme);
}

/**
 * Makes a top of a resource that was none. A concept gets `topConceptOf` only if it would be no top without, or if the
 * scheme's other tops are stated so.
 */
export async function moveToTop(
  draft: Draft,
  resource: Resource,
  scheme: Resource,
  index: number | undefined,
): Promise<void> {
  const schemes = await schemesOf(draft, resource);
  if (!schemes.includes(scheme.id)) await ensureLink(draft, resource, formOf(IN_SCHEME), scheme);
  if (resource.kind === 'concept') {
    const isTop = (await draft.topPosition(resource, scheme)) !== null;
    if (!isTop || (await formsInUse(draft.tx, scheme.id, TOP_CONCEPT_OF)) !== 0)
      await ensureLink(draft, resource, formOf(TOP_CONCEPT_OF), scheme);
  }
  await orderTop(draft, resource, scheme, index);
}

async function orderTop(draft: Draft, resource: Resource, scheme: Resource, index: number | undefined): Promise<void> {
  const current = await draft.topPosition(resource, scheme);
  if (current === null)
    throw conflict(`${resource.uri} is inside another collection still, so it cannot be at the top`);
  const position = await positionAt(draft.tx, { scheme: scheme.id, kind: resource.kind }, resource.id, index, current);
  await draft.putTopPosition(resource, scheme, current, position);
}

async function isTopOf(draft: Draft, resource: Resource, scheme: Resource): Promise<boolean> {
  return scheme.kind === 'scheme' && (await draft.topPosition(resource, scheme)) !== null;
}

/** The link that the move replaces; none when the resource comes from the top. */
async function linkToLeave(
  draft: Draft,
  resource: Resource,
  parents: FoundLink[],
  from: string | undefined,
): Promise<FoundLink | undefined> {
  if (from === undefined) {
    if (parents.length < 2) return parents[0];
    throw invalid(
      `${resource.uri} is under ${parents.map(({ other }) => other.uri).join(' and ')}; say with "from" which to leave`,
    );
  }
  const link = parents.find(({ other }) => other.uri === from);
  const origin = await draft.live(from);
  if (link || (await isTopOf(draft, resource, origin))) return link;
  throw conflict(`${resource.uri} is not under ${from}`);
}

/** A concept that leaves the top must not lose a scheme that only `topConceptOf` stated. */
async function leaveTop(draft: Draft, resource: Resource, parent: Resource): Promise<void> {
  const before = await schemesOf(draft, resource);
  const shared = await schemesOf(draft, parent);
  const links = (await linksOn(draft, resource, [{ relation: TOP_CONCEPT_OF, inverted: false }])).filter(({ other }) =>
    shared.includes(other.id),
  );
  await draft.removeLinks(links);
  const after = await schemesOf(draft, resource);
  for (const { other } of links) {
    if (before.includes(other.id) && !after.includes(other.id))
      await ensureLink(draft, resource, formOf(IN_SCHEME), other);
  }
}

/** Makes this parent the first of the resource's parents. */
async function putFirst(draft: Draft, resource: Resource, relation: string, parent: Resource): Promise<void> {
  const [leading, ...others] = await linksOn(draft, resource, [{ relation, inverted: false }]);
  const link = others.find(({ other }) => other === parent);
  if (leading && link) await draft.putLink(link, link.state, { ...link.state, ordinal: leading.state.ordinal - 1 });
}

async function orderChild(draft: Draft, link: FoundLink, index: number | undefined): Promise<void> {
  const { source, relation, target, state } = link;
  const position = await positionAt(draft.tx, { relation, target: target.id }, source.id, index, state.position);
  await draft.putLink(link, state, { ...state, position });
}

function formOfParentLink(child: Resource, relation: string): Form {
  return formOf(relation === BROADER && isClassConcept(child) ? SUBCLASS_OF : relation, true);
}

async function liveParents(draft: Draft, resource: Resource, kind: Kind): Promise<FoundLink[]> {
  const links = await linksOn(draft, resource, [{ relation: relationUnder(kind), inverted: false }]);
  return links.filter(({ other }) => other.kind === kind && other.status !== 'deleted');
}

/** Undefined if the resource is in a scheme of its new place already. */
async function schemeChangeOf(
  draft: Draft,
  resource: Resource,
  origin: Resource | undefined,
  target: Resource,
): Promise<SchemeChange | undefined> {
  if (target.kind !== 'scheme' && target.kind !== resource.kind) return undefined;
  const schemesAt = (place: Resource): Promise<number[]> =>
    place.kind === 'scheme' ? Promise.resolve([place.id]) : schemesOf(draft, place);
  const own = await schemesOf(draft, resource);
  const entering = await schemesAt(target);
  if (entering.some((scheme) => own.includes(scheme))) return undefined;
  const ofOrigin = origin ? await schemesAt(origin) : own;
  return {
    leaving: await draft.load(own.filter((scheme) => ofOrigin.includes(scheme))),
    entering: await draft.load(entering),
  };
}

/** Takes the resource from its old place, and its branch to the schemes of the new one. Returns the link that it had. */
async function leave(
  draft: Draft,
  resource: Resource,
  parents: FoundLink[],
  from: string | undefined,
  target: Resource,
): Promise<FoundLink | undefined> {
  const oldLink = await linkToLeave(draft, resource, parents, from);
  const origin = oldLink?.other ?? (from === undefined ? undefined : await draft.live(from));
  const schemeChange = await schemeChangeOf(draft, resource, origin, target);
  if (oldLink) await draft.removeLinks([oldLink]);
  if (schemeChange) await moveBranchAcross(draft, resource, schemeChange);
  return oldLink;
}

/** Replaces one link only: other parents stay. */
export async function move(draft: Draft, resource: Resource, { from, to, index, first }: MoveOperation): Promise<void> {
  const target = await draft.live(to);
  if (!isSchemeItem(resource.kind))
    throw invalid(`${resource.uri} is not a concept or a collection, so it cannot be moved`);
  const parentKind = target.kind === 'scheme' ? resource.kind : target.kind;
  const relation = relationUnder(parentKind);
  const parents = await liveParents(draft, resource, parentKind);
  const existing = parents.find(({ other }) => other === target);
  const isThere = existing !== undefined || (await isTopOf(draft, resource, target));
  const leavesOldPlace = !isThere || (from !== undefined && from !== to);
  const oldLink = leavesOldPlace ? await leave(draft, resource, parents, from, target) : undefined;
  if (target.kind === 'scheme')
    return isThere ? orderTop(draft, resource, target, index) : moveToTop(draft, resource, target, index);
  if (existing) await orderChild(draft, existing, index);
  else
    await addLink(draft, resource, formOfParentLink(resource, relation), target, { index, replacing: oldLink?.state });
  if (first) await putFirst(draft, resource, relation, target);
  if (leavesOldPlace && !oldLink && relation === BROADER) await leaveTop(draft, resource, target);
}
