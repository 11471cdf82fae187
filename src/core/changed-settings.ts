// Finds the difference between two states of a project's, a user's or an institution's settings.

import { isDeepStrictEqual } from 'node:util';
import type { Transition } from '../model/editing/change.js';

/** The settings that differ, as they were and as they are. Undefined if none does. */
export function changedSettings<T extends object>(before: T, after: T): Transition<Partial<T>> | undefined {
  const change: Transition<Partial<T>> = { before: {}, after: {} };
  for (const name in after) {
    if (isDeepStrictEqual(before[name], after[name])) continue;
    change.before[name] = before[name];
    change.after[name] = after[name];
  }
  return Object.keys(change.after).length === 0 ? undefined : change;
}
