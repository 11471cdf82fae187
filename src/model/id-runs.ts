// Keeps many resource ids in little room, as runs of consecutive ones.

export type IdRun = [first: number, last: number];

export function addToRuns(runs: IdRun[], id: number): void {
  const run = runs.at(-1);
  if (run?.[1] === id - 1) run[1] = id;
  else runs.push([id, id]);
}

export function toRuns(ids: Iterable<number>): IdRun[] {
  const runs: IdRun[] = [];
  for (const id of [...ids].sort((a, b) => a - b)) addToRuns(runs, id);
  return runs;
}
export function* idsIn(runs: IdRun[]): Generator<number> {
  for (const [first, last] of runs) for (let id = first; id <= last; id++) yield id;
}

export function isInRuns(runs: IdRun[], id: number): boolean {
  return runs.some(([first, last]) => first <= id && id <= last);
}
