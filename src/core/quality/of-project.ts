// Feeds a stored project to the quality checks.

import { groupBy } from '../../model/iterables.js';
import { XL_RELATIONS } from '../../model/rdf/relations.js';
import type { Connection } from '../../store/db/connection.js';
import type { LinkKey } from '../../store/graph/links.js';
import { outgoingLinks } from '../../store/graph/links.js';
import { placesIn } from '../../store/graph/scans.js';
import { allResources } from '../export/batches.js';
import { definitionsOf } from '../icd/settings.js';
import type { CheckedResource } from './graph.js';
import { newResource } from './graph.js';
import { Inspection } from './inspection.js';

export async function inspectProject(connection: Connection, project: number): Promise<Inspection> {
  const inspection = new Inspection(await definitionsOf({ reader: connection }));
  const { graph } = inspection;
  const resources = new Map<number, CheckedResource>();
  const links: LinkKey[] = [];
  for await (const batch of allResources(connection, project)) {
    const ids = batch.map(({ id }) => id);
    const outgoing = await outgoingLinks(connection, ids);
    const labelled = new Set(
      outgoing.filter(({ relation }) => XL_RELATIONS.includes(relation)).map(({ source }) => source),
    );
    for (const { source, relation, target } of outgoing) links.push({ source, relation, target });
    for (const { id, uri, kind, status, revision, properties } of batch) {
      const resource = newResource({ id, uri, kind, status, revision });
      resources.set(id, resource);
      graph.resources.push(resource);
      inspection.describe(resource, properties, labelled.has(id));
    }
  }
  for (const link of links) {
    const source = resources.get(link.source);
    const target = resources.get(link.target);
    if (source && target) graph.link(source, link.relation, target);
  }
  for (const [id, places] of groupBy(await placesIn(connection, project), ({ resource }) => resource)) {
    const resource = resources.get(id);
    if (resource) resource.schemes = places.map(({ scheme }) => scheme);
  }
  return inspection;
}
