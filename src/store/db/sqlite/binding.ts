// Says how to get SQLite's compiled module where it is missing, or was made for another Node.js.

import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { messageOf, systemCodeOf, TermariumError } from '../../../model/errors.js';

function faultOf(error: unknown): string | undefined {
  if (messageOf(error).startsWith('Could not locate the bindings file')) return 'was not built when it was installed';
  return systemCodeOf(error) === 'ERR_DLOPEN_FAILED' ? 'was built for another Node.js or system' : undefined;
}

/** Other errors stay as they are. Unlike `npm rebuild`, the command works whichever install scripts npm allows. */
export function explainBinding(error: unknown): unknown {
  const fault = faultOf(error);
  if (fault === undefined) return error;
  const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
  return new TermariumError('unavailable', `SQLite's module ${fault}. Run: npm run install --prefix "${folder}"`);
}
