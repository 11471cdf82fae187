import { appendTo } from '../iterables.js';
import { compareText } from '../text/compare.js';
import { components } from './cycles.js';

export interface Descendant {
  id: number;
  uri: string;
  isTop: boolean;
  /** Those in the same scheme, the first one first. */
  parents: number[];
}

/**
 * The one parent under which each concept shows in a strict tree; null for a top. It is the first parent, unless first parents
 * lead round in a circle. A concept's result depends on its ancestors only, and `concepts` must include them.
 */
export function singleParents(concepts: Descendant[]): Map<number, number | null> {
  const chosen = new Map<number, number | null>();
  const firstBorn = new Map<number | undefined, number[]>();
  for (const { id, isTop, parents } of concepts) if (!isTop) appendTo(firstBorn, parents[0], id);
  const attach = (start: number, parent: number | null): void => {
    chosen.set(start, parent);
    const reached = [start];
    for (const id of reached) {
      for (const child of (firstBorn.get(id) ?? []).filter((each) => !chosen.has(each))) {
        chosen.set(child, id);
        reached.push(child);
      }
    }
  };
  for (const { id, isTop } of concepts) if (isTop) attach(id, null);
  const stranded = new Map(concepts.filter(({ id }) => !chosen.has(id)).map((concept) => [concept.id, concept]));
  const circles = components(stranded.keys(), (id) => stranded.get(id)?.parents.slice(0, 1) ?? []).filter(
    ({ length }) => length > 1,
  );
  const inCircle = new Set(circles.flat());
  // Breaking the circle itself lets all that hangs below it keep its first parent.
  const loose = [...stranded.values()].sort(
    (a, b) => Number(inCircle.has(b.id)) - Number(inCircle.has(a.id)) || compareText(a.uri, b.uri),
  );
  for (;;) {
    const entrance = loose.find(({ id, parents }) => !chosen.has(id) && parents.some((parent) => chosen.has(parent)));
    if (!entrance) return chosen;
    attach(entrance.id, entrance.parents.find((parent) => chosen.has(parent)) ?? null);
  }
}
