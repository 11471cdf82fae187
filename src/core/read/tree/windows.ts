import type { Actor } from '../../../model/access.js';
import { notFound } from '../../../model/errors.js';
import { relationUnder } from '../../../model/rdf/relations.js';
import { LIVE } from '../../../model/status.js';
import type { TreeOrder } from '../../../model/tree/sibling-order.js';
import type { Connection } from '../../../store/db/connection.js';
import type { Siblings } from '../../../store/graph/positions.js';
import { rankAmong } from '../../../store/graph/ranks.js';
import { resourcesByUri } from '../../../store/graph/resources.js';
import { branches, countBranches, type TreeFilter } from '../../../store/graph/tree.js';
import type { Database } from '../../database.js';
import { findScheme } from '../find.js';
import {
  type Paged,
  type Paging,
  paged,
  pageOf,
  preferenceIn,
  type StatusChoice,
  statusesOf,
  summaryOf,
} from '../summaries.js';
import { orderBelow, type TreeNode } from './levels.js';

export interface BranchAddress extends StatusChoice {
  scheme: string;
  /** The top of the tree if absent. */
  parent?: string;
  /** Which tree's top. */
  kind?: 'concept' | 'collection';
  lang?: string;
}

/** A stretch of a list of siblings. */
export interface BranchWindow extends Paged<TreeNode> {
  offset: number;
  /** Whether they are listed by position, so that reordering shows. */
  byPosition: boolean;
}

/** How many siblings a window shows before the one that it is around. */
const LEAD = 10;

async function openBranch(
  connection: Connection,
  actor: Actor,
  address: BranchAddress,
): Promise<{ siblings: Siblings; filter: TreeFilter; order: TreeOrder }> {
  const { id, project, settings } = await findScheme(connection, actor, address.scheme);
  const preference = preferenceIn(project, address.lang);
  const statuses = statusesOf(address);
  if (address.parent === undefined) {
    return {
      siblings: { scheme: id, kind: address.kind ?? 'concept' },
      filter: { statuses, scheme: id },
      order: { by: settings.order, notationOrder: settings.notationOrder, preference },
    };
  }
  const [parent] = await resourcesByUri(connection, project.id, [address.parent]);
  if (!parent) throw notFound(`There is no resource ${address.parent} in the scheme "${settings.id}"`);
  return {
    siblings: { relation: relationUnder(parent.kind), target: parent.id },
    // A collection may gather concepts from several schemes.
    filter: { statuses, scheme: parent.kind === 'collection' ? undefined : id },
    order: await orderBelow(connection, parent, { settings, preference }),
  };
}

/** With `around`, the stretch that holds that sibling, however many come before it. */
export async function readBranch(
  { reader }: Database,
  actor: Actor,
  request: BranchAddress & Paging & { around?: string },
): Promise<BranchWindow> {
  const { siblings, filter, order } = await openBranch(reader, actor, request);
  let page = pageOf(request);
  let found = await branches(reader, siblings, filter, order, page);
  const { around } = request;
  if (around !== undefined && found.length === page.limit && !found.some(({ uri }) => uri === around)) {
    const rank = await rankAmong(reader, siblings, filter, order, around);
    page = { ...page, offset: Math.max(0, (rank ?? 0) - LEAD) };
    found = await branches(reader, siblings, filter, order, page);
  }
  const items = found.map((each) => ({ ...summaryOf(each, order.preference), hasChildren: each.hasChildren }));
  return {
    ...(await paged(items, page, () => countBranches(reader, siblings, filter))),
    offset: page.offset,
    byPosition: order.by === 'position',
  };
}

/** The `index` at which a move or a creation puts a resource just before or after a sibling. */
export async function indexBeside(
  { reader }: Database,
  actor: Actor,
  request: BranchAddress & { sibling: string; side: 'before' | 'after'; moving?: string },
): Promise<number> {
  const { siblings, order } = await openBranch(reader, actor, request);
  const rankOf = (uri: string): Promise<number | undefined> =>
    rankAmong(reader, siblings, { statuses: LIVE }, { ...order, by: 'position' }, uri);
  const rank = await rankOf(request.sibling);
  if (rank === undefined) throw notFound(`${request.sibling} is no longer there; someone has moved it`);
  const own = request.moving === undefined ? undefined : await rankOf(request.moving);
  return rank + Number(request.side === 'after') - Number(own !== undefined && own < rank);
}
