import { appendTo, groupBy } from '../../model/iterables.js';
import { formsOf, graphsOf, MEMBER_LIST } from '../../model/rdf/relations.js';
import { type Properties, pushValue, type Reference } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import type { Connection } from '../../store/db/connection.js';
import { linksOf, linksStatedBack, type NamedLink } from '../../store/graph/links.js';

export interface Linked {
  resource: Resource;
  outgoing: NamedLink[];
  incoming: NamedLink[];
}

export async function withLinks(connection: Connection, resources: Resource[]): Promise<Linked[]> {
  const ids = resources.map(({ id }) => id);
  const outgoing = groupBy(await linksOf(connection, ids, false), ({ source }) => source);
  const incoming = groupBy(await linksStatedBack(connection, ids), ({ target }) => target);
  return resources.map((resource) => ({
    resource,
    outgoing: outgoing.get(resource.id) ?? [],
    incoming: incoming.get(resource.id) ?? [],
  }));
}

/** Exactly what was stated about the resource: its document, and its links in the forms that it gave them. */
export function statedProperties({ resource, outgoing, incoming }: Linked): Properties {
  const { 'rdf:type': types, ...rest } = resource.properties;
  const properties: Properties = types ? { 'rdf:type': types, ...rest } : rest;
  const lists = new Map<string, Reference[]>();
  for (const [links, inverted] of [
    [outgoing, false],
    [incoming, true],
  ] as const) {
    for (const link of links) {
      for (const { property, bit } of formsOf(link.relation).filter((form) => form.inverted === inverted)) {
        for (const graph of graphsOf(link, bit)) {
          if (property === MEMBER_LIST) appendTo(lists, graph, { uri: link.otherUri });
          else pushValue(properties, property, graph === '' ? { uri: link.otherUri } : { uri: link.otherUri, graph });
        }
      }
    }
  }
  for (const [graph, list] of lists) pushValue(properties, MEMBER_LIST, graph === '' ? { list } : { list, graph });
  return properties;
}
