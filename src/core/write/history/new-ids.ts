// The resources that an import created. An entry for each would double its time, so only their ids are recorded.

import type { IdRun } from '../../../model/id-runs.js';
import { isInRuns, toRuns } from '../../../model/id-runs.js';
import { appendTo } from '../../../model/iterables.js';
import type { Connection } from '../../../store/db/connection.js';
import type { ChangeStub } from '../../../store/records/history.js';
import { changeStubsAfter, resourcesWithoutCreation } from '../../../store/records/history.js';

function lacksIds({ kind, details }: ChangeStub): boolean {
  return kind === 'import' && !details.newIds && !details.report?.replaced;
}

/**
 * Storage format 1 did not record them. A resource that is unchanged still has its import's time. The others go, in
 * the order of their ids, to the first import whose report counts more than were found.
 */
async function inferNewIds(connection: Connection, project: number): Promise<Map<number, number[]>> {
  const changes = await changeStubsAfter(connection, project, 0);
  const recorded = changes.flatMap(({ details }) => details.newIds ?? []);
  const imports = changes.filter(lacksIds);
  const found = new Map<number, number[]>(imports.map(({ id }) => [id, []]));
  const changed: number[] = [];
  for (const { id, changedAt, revision } of await resourcesWithoutCreation(connection, project)) {
    const origin = revision === 1 ? imports.find(({ at }) => at === changedAt) : undefined;
    if (origin) appendTo(found, origin.id, id);
    else if (!isInRuns(recorded, id)) changed.push(id);
  }
  for (const { id, details } of imports) {
    const lacking = (details.report?.added ?? 0) - (found.get(id)?.length ?? 0);
    for (const resource of changed.splice(0, lacking)) appendTo(found, id, resource);
  }
  return found;
}

/** By change. Those that gave every new resource an entry have none. */
export async function newIdsOf(
  connection: Connection,
  project: number,
  changes: ChangeStub[],
): Promise<Map<number, IdRun[]>> {
  const inferred = changes.some(lacksIds) ? await inferNewIds(connection, project) : undefined;
  return new Map(changes.map(({ id, details }) => [id, details.newIds ?? toRuns(inferred?.get(id) ?? [])]));
}
