// Reads a stretch of a long list of siblings for the tree on the web pages, and finds the index for a move within it.

import type { Actor } from '../../../model/access.js';
import { notFound } from '../../../model/errors.js';
import { LIVE } from '../../../model/status.js';
import type { Reader } from '../../../store/db/reader.js';
import { resourcesByUri } from '../../../store/graph/resources.js';
import type { Level } from '../../../store/graph/tree.js';
import { indexInLevel } from '../../../store/graph/tree.js';
import type { Database } from '../../database.js';
import { findScheme } from '../find.js';
import { readerFor } from '../reader.js';
import { type Paged, type Paging, pageOf, preferenceIn, type StatusChoice } from '../summaries.js';
import type { TreeNode } from './levels.js';
import { levelBelow, listLevel, topLevel } from './levels.js';

interface BranchAddress extends StatusChoice {
  scheme: string;
  /** The top of the tree if absent. */
  parent?: string;
  /** Without a parent, whether the top concepts or the top collections are meant. */
  kind?: 'concept' | 'collection';
  lang?: string;
}

/** A stretch of a list of siblings. */
export interface BranchWindow extends Paged<TreeNode> {
  offset: number;
  /** Whether they are listed by position, so that reordering shows. */
  byPosition: boolean;
}

/** How many siblings a window shows before the one that was asked for. */
const SIBLINGS_BEFORE = 10;

async function levelAt(reader: Reader, address: BranchAddress): Promise<Level> {
  const { id, project, settings } = await findScheme(reader, address.scheme);
  const view = { settings, preference: preferenceIn(project, address.lang), scheme: id };
  const statuses = { status: address.status, deprecated: address.deprecated };
  if (address.parent === undefined) return topLevel(id, address.kind ?? 'concept', view, statuses);
  const [parent] = await resourcesByUri(reader, project.id, [address.parent]);
  if (!parent) throw notFound(`There is no resource ${address.parent} in the scheme "${settings.id}"`);
  // A collection may gather concepts from several schemes.
  return levelBelow(reader, parent, parent.kind === 'collection' ? { ...view, scheme: undefined } : view, statuses);
}

/** With `around`, it reads the stretch that holds that sibling, however many come before it. */
export async function readBranch(
  database: Database,
  actor: Actor,
  request: BranchAddress & Paging & { around?: string },
): Promise<BranchWindow> {
  const reader = readerFor(database, actor);
  const level = await levelAt(reader, request);
  const byPosition = level.order.by === 'position';
  const { offset, limit } = pageOf(request);
  const asked = await listLevel(reader, level, { offset, limit });
  const { around } = request;
  if (around === undefined || asked.items.length < limit || asked.items.some(({ uri }) => uri === around))
    return { ...asked, offset, byPosition };
  const start = Math.max(0, ((await indexInLevel(reader, level, around)) ?? 0) - SIBLINGS_BEFORE);
  return { ...(await listLevel(reader, level, { offset: start, limit })), offset: start, byPosition };
}

/** The `index` at which a move or a creation puts a resource just before or after a sibling. */
export async function indexBeside(
  database: Database,
  actor: Actor,
  request: BranchAddress & { sibling: string; side: 'before' | 'after'; moving?: string },
): Promise<number> {
  const reader = readerFor(database, actor);
  const { siblings, order } = await levelAt(reader, request);
  const asStored: Level = { siblings, filter: { statuses: LIVE }, order: { ...order, by: 'position' } };
  const index = await indexInLevel(reader, asStored, request.sibling);
  if (index === undefined) throw notFound(`${request.sibling} is no longer there; someone has moved it`);
  const ownIndex = request.moving === undefined ? undefined : await indexInLevel(reader, asStored, request.moving);
  const leavesGapBefore = ownIndex !== undefined && ownIndex < index;
  const wanted = request.side === 'after' ? index + 1 : index;
  return leavesGapBefore ? wanted - 1 : wanted;
}
