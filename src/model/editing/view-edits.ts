// Works out edits for an API that shows only part of a resource. Comparing values as that API shows them leaves the
// rest, and the stored form, alone.

import { type Value, valueKey } from '../rdf/values.js';
import type { Operation } from './change.js';

/** The operations that turn the shown values of a property into the wanted ones. */
export function valueEdits(uri: string, property: string, shown: Value[], wanted: Value[]): Operation[] {
  const present = new Set(shown.map(valueKey));
  const kept = new Set(wanted.map(valueKey));
  const removed = shown.filter((value) => !kept.has(valueKey(value)));
  const added = wanted.filter((value) => !present.has(valueKey(value)));
  const operations: Operation[] = [];
  if (removed.length > 0) operations.push({ op: 'remove', uri, property, values: removed });
  if (added.length > 0) operations.push({ op: 'add', uri, property, values: added });
  return operations;
}
