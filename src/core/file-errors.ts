// Explains errors of the file system to users.

import { invalid, systemCodeOf } from '../model/errors.js';

/** Turns an error of the file system, such as EACCES, into one for the user. `what` completes "Cannot …". */
export function explainFileError(error: unknown, what: string): unknown {
  const code = systemCodeOf(error);
  return /^E[A-Z]+$/.test(code) ? invalid(`Cannot ${what} (${code})`) : error;
}
