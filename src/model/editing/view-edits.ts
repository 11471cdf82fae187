// Works out edits for an API that shows only part of a resource. Comparing values as that API shows them leaves the
// rest, and the stored form, alone.

import { type Value, valueKey } from '../rdf/values.js';
import type { Operation } from './change.js';

/**
 * The operations that turn the shown values of a property into the wanted ones. `keyOf` gives equal keys to values that the
 * API shows alike, and none to those that it does not show.
 */
export function valueEdits(
  uri: string,
  property: string,
  stored: Value[],
  wanted: Value[],
  keyOf: (value: Value) => string | undefined = valueKey,
): Operation[] {
  const present = new Set(stored.map(keyOf));
  // Values that the API does not show have no key, and are always kept.
  const kept = new Set([...wanted.map(keyOf), undefined]);
  const removed = stored.filter((value) => !kept.has(keyOf(value)));
  const added = wanted.filter((value) => !present.has(keyOf(value)));
  const operations: Operation[] = [];
  if (removed.length > 0) operations.push({ op: 'remove', uri, property, values: removed });
  if (added.length > 0) operations.push({ op: 'add', uri, property, values: added });
  return operations;
}

/** The `keyOf` for an API that shows text with its language, and nothing of datatypes, links or blank text. */
export function textKey(value: Value): string | undefined {
  if (!('value' in value) || value.value.trim() === '') return undefined;
  const lang = value.lang === 'und' ? '' : (value.lang ?? '');
  return `${lang} ${value.value}`;
}
