import type { Entry } from './entries.js';

/** The form's entries, and how its parts change them. */
export interface Lines {
  /** The resource that they describe. */
  uri: string;
  entries: Entry[];
  /** The ids of those whose value is not the stored one. */
  typed: ReadonlySet<string>;
  /** Replaces the entry with its id, or adds it. */
  put(entry: Entry): void;
  remove(id: string): void;
}
