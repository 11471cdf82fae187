import { groupBy } from '../../model/iterables.js';
import { XL_RELATIONS } from '../../model/rdf/relations.js';
import type { Connection } from '../../store/db/connection.js';
import { type LinkKey, linksOf } from '../../store/graph/links.js';
import { placesIn } from '../../store/graph/scans.js';
import { allResources } from '../export/batches.js';
import type { CheckedResource } from './graph.js';
import { newEntity } from './graph.js';
import { Inspection } from './inspection.js';

export async function inspectProject(connection: Connection, project: number): Promise<Inspection> {
  const inspection = new Inspection();
  const { graph } = inspection;
  const entities = new Map<number, CheckedResource>();
  const links: LinkKey[] = [];
  for await (const resources of allResources(connection, project)) {
    const outgoing = await linksOf(
      connection,
      resources.map(({ id }) => id),
      false,
    );
    const labelled = new Set(
      outgoing.filter(({ relation }) => XL_RELATIONS.includes(relation)).map(({ source }) => source),
    );
    for (const { source, relation, target } of outgoing) links.push({ source, relation, target });
    for (const { id, uri, kind, status, revision, properties } of resources) {
      const entity = newEntity({ id, uri, kind, status, revision });
      entities.set(id, entity);
      graph.entities.push(entity);
      inspection.describe(entity, properties, labelled.has(id));
    }
  }
  for (const link of links) {
    const [source, target] = [entities.get(link.source), entities.get(link.target)];
    if (source && target) graph.link(source, link.relation, target);
  }
  for (const [id, places] of groupBy(await placesIn(connection, project), ({ resource }) => resource)) {
    const entity = entities.get(id);
    if (entity) entity.schemes = places.map(({ scheme }) => scheme);
  }
  return inspection;
}
