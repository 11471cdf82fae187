// The order in which test files start. A long file that started last would leave the other worker idle.
import { BaseSequencer } from 'vitest/node';

/** Vitest learns the times from an earlier run, which a fresh checkout has not had. */
const LONG_FILES = ['test/corpus/', 'test/across/', 'test/guards/', 'test/faults/', 'test/web/', 'test/cli/'];

function rankOf({ moduleId }) {
  const rank = LONG_FILES.findIndex((path) => moduleId.includes(path));
  return rank < 0 ? LONG_FILES.length : rank;
}

export class LongestFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
