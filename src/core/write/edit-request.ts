// Declares what an edit asks for, and what it answers.

import type { Operation } from '../../model/editing/change.js';

export interface EditRequest {
  /** Needed only if the first operation does not tell. */
  project?: string;
  summary?: string;
  /** By URI, a line for each part of the resource that the change edits. */
  notes?: Record<string, string[]>;
  /** By URI, the revision that the author saw, or several that would do. */
  expected?: Record<string, number | number[]>;
  operations: Operation[];
}

/** An edit whose project is known. */
export interface ProjectEdit extends EditRequest {
  /** The scheme of an API that sees only one. */
  within?: number;
}

export interface EditResult {
  /** Null if the edit changed nothing. */
  change: number | null;
  /** The resource of each operation, in order. */
  resources: { uri: string; uuid: string | null; revision: number }[];
}
