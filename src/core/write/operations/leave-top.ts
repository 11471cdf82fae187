// Makes a top concept that gets a parent stop being a top, for APIs whose clients cannot say so themselves.

import type { Operation } from '../../../model/editing/change.js';
import type { Outline } from '../../../model/resource.js';
import { placesByResource } from '../../read/described.js';
import type { ScopedDatabase } from '../../read/reader.js';

/** The operations that move the top concepts among `concepts` under the parent. Without `scheme`, any scheme counts. */
export async function movesOffTop(
  database: ScopedDatabase,
  concepts: Outline[],
  parent: string | undefined,
  scheme?: number,
): Promise<Operation[]> {
  if (parent === undefined || concepts.length === 0) return [];
  const places = await placesByResource(
    database,
    concepts.map(({ id }) => id),
  );
  return concepts.flatMap(({ id, uri }): Operation[] => {
    const top = places.get(id)?.find((place) => place.top && (scheme === undefined || place.scheme === scheme));
    return top ? [{ op: 'move', uri, from: top.uri, to: parent }] : [];
  });
}
