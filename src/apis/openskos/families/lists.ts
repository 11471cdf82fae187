// Selects pages of resources, and of their children, for the families to list.

import { loadResources } from '../../../core/read/described.js';
import {
  type Criteria,
  childrenOfMany,
  type OrderKey,
  type ParentKind,
  select,
} from '../../../core/read/filtered-lists.js';
import { groupBy, unique } from '../../../model/iterables.js';
import { MEMBER_OF } from '../../../model/rdf/relations.js';
import type { Resource } from '../../../model/resource.js';
import { LIVE } from '../../../model/status.js';
import type { Call } from '../call.js';
import { resourcesNamed } from '../query/names.js';
import { hydraList, type Listing, type PageEntry, type PageRequest, pagingOf, unknownLast } from '../query/paging.js';
import { LEVELS, levelOf, type Projection } from '../query/projection.js';
import { nodesOf } from '../resource-nodes.js';
import type { FamilyEntry } from './family.js';

/** The most children that the members of one page show together. */
const MOST_CHILDREN = 10_000;

export async function itemsOf(call: Call, resources: Resource[], projection: Projection): Promise<FamilyEntry[]> {
  const nodes = await nodesOf(call, resources, projection);
  return nodes.map((node, index) => ({
    node,
    id: resources[index]?.uuid ?? node.uri,
    revision: resources[index]?.revision ?? 0,
  }));
}

async function rowToResumeAfter(call: Call, { kinds, projects }: Criteria, last: string): Promise<number> {
  const named = await resourcesNamed(call, [last], kinds.length === 1 ? kinds[0] : undefined);
  const candidates = named.filter(({ kind }) => kinds.includes(kind));
  const found = candidates.find(({ project }) => projects.includes(project)) ?? candidates[0];
  if (!found) throw unknownLast(last);
  return found.id;
}

export async function selectPage(
  call: Call,
  criteria: Criteria,
  order: OrderKey[],
  paging: PageRequest,
): Promise<Omit<Listing, 'members'> & { ids: number[] }> {
  const { last, offset, limit } = paging;
  const after = last === undefined ? undefined : await rowToResumeAfter(call, criteria, last);
  const { ids, total } = await select(call.database, criteria, order, {
    offset,
    // One more than the page holds tells whether another page follows.
    limit: limit === 0 ? 0 : limit + 1,
    after,
  });
  return { ids: ids.slice(0, limit), total, hasMore: ids.length > limit, paging };
}

async function listResources(
  call: Call,
  criteria: Criteria,
  order: OrderKey[],
  paging: PageRequest,
  projection: Projection,
): Promise<Listing> {
  const { ids, ...page } = await selectPage(call, criteria, order, paging);
  return { ...page, members: await itemsOf(call, await loadResources(call.database, ids), projection) };
}

/** Says what to show of a member's children. It is undefined at the levels that show none. */
export function childProjection(call: Call, languages: string[] | undefined): Projection | undefined {
  const level = levelOf(call, LEVELS.childLinks);
  if (level === undefined || level < LEVELS.childLiterals) return undefined;
  return { level: level === LEVELS.childLiterals ? LEVELS.literals : LEVELS.links, named: new Map(), languages };
}

/** The pages of a member's children are those of the member's own route. */
export function attachChildren(call: Call, singular: string, parent: PageEntry, children: Listing): void {
  const address = new URL(`${call.base}/${singular}/${encodeURIComponent(parent.id)}`);
  for (const name of ['level', 'lang', 'format'] as const) {
    const value = call.parameters.get(name);
    if (value !== undefined) address.searchParams.set(name, value);
  }
  parent.node.properties['openskos:children'] = [{ node: hydraList(address, children, '#children') }];
}

/** They come by label, unless the parent is among the `ordered` collections. */
export function childrenOf(
  call: Call,
  kind: ParentKind,
  id: number,
  projection: Projection,
  ordered: number[] = [],
): Promise<Listing> {
  const common = { projects: kind === 'project' ? [id] : call.projects.map((project) => project.id), statuses: LIVE };
  const members = {
    sides: [{ relation: MEMBER_OF, inverted: false }],
    objects: [id],
  };
  const criteria: Criteria =
    kind === 'project'
      ? { ...common, kinds: ['scheme', 'collection'] }
      : { ...common, kinds: ['concept'], ...(kind === 'scheme' ? { schemes: [id] } : { related: members }) };
  const order: OrderKey = ordered.includes(id) ? { by: 'position', collection: id } : { by: 'prefLabel' };
  return listResources(call, criteria, [order], pagingOf(call), projection);
}

/** The first page of each parent's children. */
export async function firstChildrenOf(
  call: Call,
  kind: ParentKind,
  parents: number[],
  projection: Projection,
  ordered: number[] = [],
): Promise<Listing[]> {
  const limit = Math.max(Math.min(pagingOf(call).limit, Math.floor(MOST_CHILDREN / parents.length)), 1);
  const rows = await childrenOfMany(call.database, kind, parents, limit, ordered);
  const resources = await loadResources(call.database, unique(rows.map(({ id }) => id)));
  const items = new Map(
    (await itemsOf(call, resources, projection)).map((item, index) => [resources[index]?.id, item]),
  );
  const byParent = groupBy(rows, ({ parent }) => parent);
  return parents.map((parent) => {
    const own = byParent.get(parent) ?? [];
    const total = own[0]?.total ?? 0;
    return {
      members: own.flatMap(({ id }) => items.get(id) ?? []),
      total,
      hasMore: total > limit,
      paging: { offset: 0, limit },
    };
  });
}
