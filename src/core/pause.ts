// Lets long work on the serving thread pause for other requests.

import { setImmediate } from 'node:timers/promises';

const LONGEST_TURN_MS = 5;
let turnStart = 0;

/** SQLite answers without ever yielding, so long work on the serving thread calls this to let other requests in. */
export async function letOthersIn(): Promise<void> {
  if (performance.now() - turnStart < LONGEST_TURN_MS) return;
  await setImmediate();
  turnStart = performance.now();
}
