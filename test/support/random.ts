// Random input that a seed makes repeatable.
export const SEED = Number(process.env.TEST_SEED ?? 1);

/** A seeded source of choices, for tests whose inputs are too loose for fast-check to shrink. */
export function chooser(seed = SEED) {
  let state = (seed * 2654435761) % 0x7fffffff || 1;
  const below = (limit) => {
    state = (state * 48271) % 0x7fffffff;
    return state % limit;
  };
  return { below, pick: (items) => items[below(items.length)] };
}

/** A property test's own seed and number of runs, unless the environment asks for others. */
export function runs(seed, numRuns) {
  return { seed: Number(process.env.TEST_SEED ?? seed), numRuns: Number(process.env.TEST_RUNS ?? numRuns) };
}
