// Reads all resources of a project a batch at a time, so that memory does not grow with its size.

import type { Resource } from '../../model/resource.js';
import type { Connection } from '../../store/db/connection.js';
import { resourcesAfter } from '../../store/graph/resources.js';
import { placesOf } from '../../store/graph/schemes.js';

export const BATCH_SIZE = 500;

/** Every row of the project, in the order in which they were added. */
export async function* allResources(connection: Connection, project: number): AsyncGenerator<Resource[]> {
  let after = 0;
  while (true) {
    const resources = await resourcesAfter(connection, project, after, BATCH_SIZE);
    const last = resources.at(-1);
    if (!last) return;
    yield resources;
    after = last.id;
  }
}

/** The scheme and its members among the resources. */
export async function withinScheme(connection: Connection, resources: Resource[], scheme: number): Promise<Resource[]> {
  const places = await placesOf(
    connection,
    resources.map(({ id }) => id),
  );
  const members = new Set([
    scheme,
    ...places.filter((place) => place.scheme === scheme).map(({ resource }) => resource),
  ]);
  return resources.filter(({ id }) => members.has(id));
}
