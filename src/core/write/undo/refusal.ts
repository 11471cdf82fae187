// The answer to an undo that would take later work away.

import type { TermariumError } from '../../../model/errors.js';
import { conflict } from '../../../model/errors.js';

export function changedSince(uri: string, what: string): TermariumError {
  return conflict(`This cannot be undone, because ${what} of ${uri} has changed since. Undo the later change first`);
}
