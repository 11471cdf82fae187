// Brings siblings into the order of a file, changing as few of their positions as possible.

import { generateKeyBetween, generateNKeysBetween } from 'fractional-indexing';
import { groupBy } from '../../../model/iterables.js';
import type { Connection } from '../../../store/db/connection.js';
import { topMemberships } from '../../../store/graph/members.js';
import { saveMemberships } from '../../../store/graph/memberships.js';
import type { BulkDraft } from '../../write/bulk/bulk-draft.js';
import type { LocalWork } from '../local-work/local-work.js';
import type { FileNode } from '../parse/file-links.js';

/** The indexes of as many positions as possible that are in order already, found by patience sorting. */
function longestRisingSubsequence(positions: (string | undefined)[]): Set<number> {
  // `ends[n]` is the lowest position that ends a rising subsequence of length n + 1.
  const ends: { position: string; index: number }[] = [];
  const predecessors = new Map<number, number | undefined>();
  for (const [index, position] of positions.entries()) {
    if (position === undefined) continue;
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle]?.position ?? '') < position) low = middle + 1;
      else high = middle;
    }
    predecessors.set(index, ends[low - 1]?.index);
    ends[low] = { position, index };
  }
  const run = new Set<number>();
  for (let index = ends.at(-1)?.index; index !== undefined; index = predecessors.get(index)) run.add(index);
  return run;
}

/**
 * Rising positions for siblings in their new order, given those that they have. As few as possible change, and none
 * becomes one of `others`.
 */
export function reorderedPositions(positions: (string | undefined)[], others: ReadonlySet<string | null>): string[] {
  const staying = longestRisingSubsequence(positions);
  const result: string[] = [];
  const fillUpTo = (index: number, next: string | null): void => {
    const keys = generateNKeysBetween(result.at(-1) ?? null, next, index - result.length);
    for (const [place, key] of keys.entries()) {
      let free = key;
      while (others.has(free)) free = generateKeyBetween(free, keys[place + 1] ?? next);
      result.push(free);
    }
  };
  for (const [index, position] of positions.entries()) {
    if (position === undefined || !staying.has(index)) continue;
    fillUpTo(index, position);
    result.push(position);
  }
  fillUpTo(positions.length, null);
  return result;
}

/** Brings the top concepts of these schemes into the order of `concepts`. */
export async function orderTops(
  tx: Connection,
  schemes: FileNode[],
  concepts: FileNode[],
  draft: BulkDraft,
  localWork: LocalWork,
): Promise<void> {
  const ranks = new Map(concepts.map(({ id }, rank) => [id, rank]));
  const isNew = (id: number): boolean => draft.entries.byResource.get(id)?.action === 'created';
  for (const { id, uri } of schemes) {
    if (localWork.keepsOrderOfTops(uri, concepts)) continue;
    const tops = groupBy(await topMemberships(tx, id, 'concept'), ({ resource }) => ranks.has(resource));
    const rows = (tops.get(true) ?? []).sort((a, b) => (ranks.get(a.resource) ?? 0) - (ranks.get(b.resource) ?? 0));
    const positions = reorderedPositions(
      rows.map(({ resource, position }) => (isNew(resource) ? undefined : (position ?? undefined))),
      new Set(tops.get(false)?.map(({ position }) => position)),
    );
    const moved = rows.flatMap((row, index) => {
      const before = row.position;
      const after = positions[index];
      if (before === null || after === undefined || before === after) return [];
      if (!isNew(row.resource)) draft.entries.of(row.resource).tops.push({ scheme: uri, before, after });
      return { ...row, position: after };
    });
    await saveMemberships(tx, moved);
  }
}
