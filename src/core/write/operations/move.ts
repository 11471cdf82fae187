import type { MoveOperation } from '../../../model/editing/change.js';
import { conflict, invalid } from '../../../model/errors.js';
import {
  BROADER,
  formOf,
  IN_SCHEME,
  relationUnder,
  SUBCLASS_OF,
  TOP_CONCEPT_OF,
} from '../../../model/rdf/relations.js';
import { isClassConcept, isSchemeItem, type Resource } from '../../../model/resource.js';
import { formsInUse } from '../../../store/graph/links.js';
import { placesOf } from '../../../store/graph/schemes.js';
import { positionAt } from '../derived/positions.js';
import type { Draft } from '../draft.js';
import { addLink, ensureLink, type FoundLink, linksOn } from './links.js';

async function schemesOf(draft: Draft, { id }: Resource): Promise<number[]> {
  await draft.updatePlacement();
  return (await placesOf(draft.tx, [id])).map(({ scheme }) => scheme);
}

/** For a resource that was not a top before. It is stated as one where the scheme states its others, or where it has to be. */
export async function moveToTop(
  draft: Draft,
  resource: Resource,
  scheme: Resource,
  index: number | undefined,
): Promise<void> {
  if (!(await schemesOf(draft, resource)).includes(scheme.id))
    await ensureLink(draft, resource, formOf(IN_SCHEME), scheme);
  if (
    resource.kind === 'concept' &&
    ((await draft.topPosition(resource, scheme)) === null ||
      (await formsInUse(draft.tx, scheme.id, TOP_CONCEPT_OF)) !== 0)
  ) {
    await ensureLink(draft, resource, formOf(TOP_CONCEPT_OF), scheme);
  }
  await orderTop(draft, resource, scheme, index);
}

async function orderTop(draft: Draft, resource: Resource, scheme: Resource, index: number | undefined): Promise<void> {
  const current = await draft.topPosition(resource, scheme);
  if (current === null)
    throw conflict(`${resource.uri} is inside another collection still, so it cannot be at the top`);
  await draft.putTopPosition(
    resource,
    scheme,
    current,
    await positionAt(draft.tx, { scheme: scheme.id, kind: resource.kind }, resource.id, index, current),
  );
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
  if (link || (origin.kind === 'scheme' && (await draft.topPosition(resource, origin)) !== null)) return link;
  throw conflict(`${resource.uri} is not under ${from}`);
}

/** A concept that leaves the top must not lose a scheme that only `topConceptOf` stated. */
async function leaveTop(draft: Draft, resource: Resource, parent: Resource): Promise<void> {
  const [before, shared] = [await schemesOf(draft, resource), await schemesOf(draft, parent)];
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

async function putFirst(draft: Draft, resource: Resource, relation: string, parent: Resource): Promise<void> {
  const [leading, ...others] = await linksOn(draft, resource, [{ relation, inverted: false }]);
  const link = others.find(({ other }) => other === parent);
  if (leading && link) await draft.putLink(link, link.state, { ...link.state, ordinal: leading.state.ordinal - 1 });
}

/** Replaces one link only: other parents stay. */
export async function move(draft: Draft, resource: Resource, { from, to, index, first }: MoveOperation): Promise<void> {
  const target = await draft.live(to);
  if (!isSchemeItem(resource.kind))
    throw invalid(`${resource.uri} is not a concept or a collection, so it cannot be moved`);
  const parentKind = target.kind === 'scheme' ? resource.kind : target.kind;
  const relation = relationUnder(parentKind);
  const parents = (await linksOn(draft, resource, [{ relation, inverted: false }])).filter(
    ({ other }) => other.kind === parentKind && other.status !== 'deleted',
  );
  const existing = parents.find(({ other }) => other === target);
  const isThere =
    existing !== undefined || (target.kind === 'scheme' && (await draft.topPosition(resource, target)) !== null);
  const leaves = !isThere || (from !== undefined && from !== to);
  const left = leaves ? await linkToLeave(draft, resource, parents, from) : undefined;
  if (left) await draft.removeLinks([left]);

  if (target.kind === 'scheme')
    return isThere ? orderTop(draft, resource, target, index) : moveToTop(draft, resource, target, index);
  if (existing) {
    const position = await positionAt(
      draft.tx,
      { relation, target: target.id },
      resource.id,
      index,
      existing.state.position,
    );
    await draft.putLink(existing, existing.state, { ...existing.state, position });
  } else {
    const property = relation === BROADER && isClassConcept(resource) ? SUBCLASS_OF : relation;
    await addLink(draft, resource, formOf(property, true), target, { index, replacing: left?.state });
  }
  if (first) await putFirst(draft, resource, relation, target);
  if (leaves && !left && relation === BROADER) await leaveTop(draft, resource, target);
}
