// The full run, and with `--mode quick` the set that developers run between edits.
import { defineConfig } from 'vitest/config';
import { LongestFirst } from './test/support/order.js';
import { hasPostgres } from './test/support/postgres.js';

/** Everything else is in the quick set, so a new file joins it by itself. */
const SLOW_FILES = [
  'test/corpus/**',
  'test/faults/**',
  'test/cli/package.test.ts',
  'test/guards/{limits,routes}.test.ts',
];

/** A test that needs PostgreSQL says so in its name. */
const WITHOUT_POSTGRES = { testNamePattern: /^(?!.*postgres)/i };

const QUICK = {
  ...WITHOUT_POSTGRES,
  exclude: SLOW_FILES,
  env: { TEST_QUICK: 'true', TERMARIUM_CORPUS: '' },
};

/** These run from `dist` in a browser, a process or a thread of their own, where the tests reach them but V8 is not counting. */
const UNCOUNTED = ['src/cli/**', 'src/web/{ui,editor}/**', 'src/**/{child,worker}.ts'];

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/cleanup.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Loading and warming up the server takes seconds, so a worker does it once for all its files.
    isolate: false,
    // The tests make much short-lived garbage, which a larger young generation collects less often.
    execArgv: ['--max-semi-space-size=64'],
    sequence: { sequencer: LongestFirst },
    expect: { requireAssertions: true },
    coverage: {
      include: ['src/**/*.ts'],
      exclude: UNCOUNTED,
      reporter: ['text-summary', 'json-summary', 'html'],
      reportsDirectory: 'build/coverage',
    },
    ...(!hasPostgres && WITHOUT_POSTGRES),
    ...(mode === 'quick' && QUICK),
  },
}));
