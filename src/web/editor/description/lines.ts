// Defines how the parts of the description form read and change its entries.

import type { FormEntry } from './entries.js';

export interface Lines {
  /** The resource that they describe. */
  uri: string;
  entries: FormEntry[];
  /** The ids of those whose value is not the stored one. */
  typed: ReadonlySet<string>;
  /** Replaces the entry with its id, or adds it. */
  put(entry: FormEntry): void;
  remove(id: string): void;
}
