// Picks one parent for each concept, for APIs that show a hierarchy as a strict tree.

import { appendTo } from '../iterables.js';
import { compareText } from '../text/compare.js';
import { components } from './cycles.js';

export interface Descendant {
  id: number;
  uri: string;
  isTop: boolean;
  /** Its parents in the same scheme, in their stored order. */
  parents: number[];
}

/**
 * The one parent under which each concept shows in a strict tree; null for a top. It is the first parent, unless first parents
 * lead round in a cycle. A concept's result depends on its ancestors only, and `concepts` must include them.
 */
export function singleParents(concepts: Descendant[]): Map<number, number | null> {
  const chosen = new Map<number, number | null>();
  const childrenByFirstParent = new Map<number | undefined, number[]>();
  for (const { id, isTop, parents } of concepts) if (!isTop) appendTo(childrenByFirstParent, parents[0], id);
  const attach = (start: number, parent: number | null): void => {
    chosen.set(start, parent);
    const reached = [start];
    for (const id of reached) {
      for (const child of (childrenByFirstParent.get(id) ?? []).filter((each) => !chosen.has(each))) {
        chosen.set(child, id);
        reached.push(child);
      }
    }
  };
  for (const { id, isTop } of concepts) if (isTop) attach(id, null);
  const unreached = new Map(concepts.filter(({ id }) => !chosen.has(id)).map((concept) => [concept.id, concept]));
  const cycles = components(unreached.keys(), (id) => unreached.get(id)?.parents.slice(0, 1) ?? []).filter(
    ({ length }) => length > 1,
  );
  const inCycle = new Set(cycles.flat());
  // Breaking the cycle itself lets all that hangs below it keep its first parent.
  const candidates = [...unreached.values()].sort(
    (a, b) => Number(inCycle.has(b.id)) - Number(inCycle.has(a.id)) || compareText(a.uri, b.uri),
  );
  for (;;) {
    const next = candidates.find(({ id, parents }) => !chosen.has(id) && parents.some((parent) => chosen.has(parent)));
    if (!next) return chosen;
    attach(next.id, next.parents.find((parent) => chosen.has(parent)) ?? null);
  }
}
