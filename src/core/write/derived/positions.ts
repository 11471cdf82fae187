// Chooses positions among siblings. They are strings with room between any two, so placing one sibling never rewrites
// the others.

import { generateKeyBetween, generateNKeysBetween } from 'fractional-indexing';
import { invalid } from '../../../model/errors.js';
import type { Connection } from '../../../store/db/connection.js';
import { countSiblings, gapAt, lastPosition, positionsFrom, type Siblings } from '../../../store/graph/positions.js';

export function positionsAfter(last: string | null, count: number): string[] {
  return generateNKeysBetween(last, null, count);
}

/** The position that puts a resource at `index`, or last. If `current` does that already, it is returned. */
export async function positionAt(
  tx: Connection,
  siblings: Siblings,
  resource: number,
  index?: number,
  current?: string | null,
): Promise<string> {
  const gap =
    index === undefined
      ? [await lastPosition(tx, siblings, resource), null]
      : await gapAt(tx, siblings, resource, index);
  if (!gap)
    throw invalid(`index: ${index} is past the end; the last place is ${await countSiblings(tx, siblings, resource)}`);
  const [before = null, after = null] = gap;
  if (current && (before === null || before < current) && (after === null || current < after)) return current;
  return generateKeyBetween(before, after);
}

/** The wanted position, or one just after it if another sibling has taken it since. */
export async function positionNear(
  tx: Connection,
  siblings: Siblings,
  resource: number,
  wanted: string,
): Promise<string> {
  const [first, next = null] = await positionsFrom(tx, siblings, resource, wanted);
  return first === wanted ? generateKeyBetween(wanted, next) : wanted;
}
