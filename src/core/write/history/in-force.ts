// Tells which changes still count: a change and the undo of it cancel each other.

import type { Connection } from '../../../store/db/connection.js';
import type { ChangeStub, Entry } from '../../../store/records/history.js';
import { changeStubsAfter, entriesAfter } from '../../../store/records/history.js';

/** The project's changes after this time that are in force, oldest first. An undo of an earlier change is among them. */
export async function changesInForce(connection: Connection, project: number, after: number): Promise<ChangeStub[]> {
  const changes = await changeStubsAfter(connection, project, after);
  const ids = new Set(changes.map(({ id }) => id));
  const cancelled = new Set<number>();
  // Newest first, because an undo that was undone cancels nothing.
  for (const { id, undoes } of changes.toReversed()) {
    if (!cancelled.has(id) && undoes !== null && ids.has(undoes)) cancelled.add(id).add(undoes);
  }
  return changes.filter(({ id }) => !cancelled.has(id));
}

/** Whether the change has not been undone, or its undo has. */
export async function isInForce(
  connection: Connection,
  project: number,
  { id, at }: Pick<ChangeStub, 'id' | 'at'>,
): Promise<boolean> {
  const [first] = await changesInForce(connection, project, at - 1);
  return first?.id === id;
}

const ENTRIES_PER_QUERY = 200;

/** The entries of a change, a batch at a time, by rising resource id. */
export async function* entriesInBatches(connection: Connection, change: number): AsyncGenerator<Entry[]> {
  for (let after = 0; ; ) {
    const entries = await entriesAfter(connection, change, after, ENTRIES_PER_QUERY);
    const last = entries.at(-1);
    if (!last) return;
    yield entries;
    after = last.resource;
  }
}
