// Sorts the resources of one level of a tree in memory.

import type { Outline } from '../resource.js';
import type { SiblingOrder } from '../scheme-settings.js';
import { type NotationOrder, notationKey, sortKey } from '../text/collation.js';
import { compareText } from '../text/compare.js';
import { type Preference, pickLabel } from '../text/language.js';

export interface TreeOrder {
  by: SiblingOrder;
  notationOrder: NotationOrder;
  preference: Preference;
}

function missingLast(a: string | undefined, b: string | undefined): number {
  if (a === undefined) return b === undefined ? 0 : 1;
  return b === undefined ? -1 : compareText(a, b);
}

/** Sorts siblings that come in order of position, by the same keys that the databases sort long lists by. */
export function sortSiblings<T extends Outline>(siblings: T[], { by, notationOrder, preference }: TreeOrder): T[] {
  if (by === 'position' || siblings.length < 2) return siblings;
  const keyed = siblings.map((sibling) => {
    const label = pickLabel(sibling.labels, preference);
    const notation =
      by === 'notation' && sibling.notation !== null ? notationKey(sibling.notation, notationOrder) : undefined;
    return { sibling, notation, label: label && sortKey(label[1], label[0]) };
  });
  keyed.sort(
    (a, b) => missingLast(a.notation, b.notation) || missingLast(a.label, b.label) || a.sibling.id - b.sibling.id,
  );
  return keyed.map(({ sibling }) => sibling);
}
