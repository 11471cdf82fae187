// Batches, groups, counts and deduplicates the items of any iterable.

export function* batches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    batch.push(item);
    if (batch.length === size) {
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) appendTo(groups, keyOf(item), item);
  return groups;
}

export function appendTo<K, T>(groups: Map<K, T[]>, key: K, item: T): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** Counts how often each key is added. */
export class Tally<K> {
  readonly counts: Map<K, number> = new Map();

  add(key: K): void {
    this.counts.set(key, this.of(key) + 1);
  }

  of(key: K): number {
    return this.counts.get(key) ?? 0;
  }

  /** Most frequent first; equals stay in the order first seen. */
  ranked(): K[] {
    return [...this.counts].sort((a, b) => b[1] - a[1]).map(([key]) => key);
  }
}

/** Each item that equals an earlier one. */
export function repeats<T>(items: T[]): T[] {
  const seen = new Set<T>();
  const repeated: T[] = [];
  for (const item of items) {
    if (seen.has(item)) repeated.push(item);
    else seen.add(item);
  }
  return repeated;
}
