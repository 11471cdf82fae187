import { type Value, valueKey } from '../rdf/values.js';
import type { Operation } from './change.js';

// An API shows a part of a resource in its own terms. Comparing in those terms leaves the rest, and the stored form, alone.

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
  const [present, kept] = [new Set(stored.map(keyOf)), new Set(wanted.map(keyOf)).add(undefined)];
  const removed = stored.filter((value) => !kept.has(keyOf(value)));
  const added = wanted.filter((value) => !present.has(keyOf(value)));
  return [
    ...(removed.length > 0 ? [{ op: 'remove', uri, property, values: removed } as const] : []),
    ...(added.length > 0 ? [{ op: 'add', uri, property, values: added } as const] : []),
  ];
}

/** For an API that shows text with its language, and nothing of datatypes, links or blank text. */
export function textKey(value: Value): string | undefined {
  return 'value' in value && value.value.trim() !== ''
    ? `${value.lang === 'und' ? '' : (value.lang ?? '')} ${value.value}`
    : undefined;
}
