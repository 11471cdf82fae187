// Puts the stored document and links of a resource together again into exactly the statements that were made.

import { appendTo, groupBy } from '../../model/iterables.js';
import type { Form } from '../../model/rdf/relations.js';
import { formsOf, MEMBER_LIST, statementsOfLink } from '../../model/rdf/relations.js';
import { asStated, type Properties, pushValue, type Reference } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import type { Connection } from '../../store/db/connection.js';
import { linksStatedBack, type NamedLink, outgoingLinks } from '../../store/graph/links.js';

export interface Linked {
  resource: Resource;
  outgoing: NamedLink[];
  incoming: NamedLink[];
}

export async function withLinks(connection: Connection, resources: Resource[]): Promise<Linked[]> {
  const ids = resources.map(({ id }) => id);
  const outgoing = groupBy(await outgoingLinks(connection, ids), ({ source }) => source);
  const incoming = groupBy(await linksStatedBack(connection, ids), ({ target }) => target);
  return resources.map((resource) => ({
    resource,
    outgoing: outgoing.get(resource.id) ?? [],
    incoming: incoming.get(resource.id) ?? [],
  }));
}

/** The items of `skos:memberList`, by the graph that states the list. */
type MemberLists = Map<string, Reference[]>;

/** Adds the link in each of the forms in which it was stated, once for every graph that states it so. */
function addLink(properties: Properties, lists: MemberLists, link: NamedLink, forms: Form[]): void {
  const uri = link.otherUri;
  for (const { bit, graph, statedAs } of statementsOfLink(link)) {
    const property = forms.find((form) => form.bit === bit)?.property;
    if (property === MEMBER_LIST) appendTo(lists, graph ?? '', { uri });
    else if (property) pushValue(properties, statedAs ?? property, graph === undefined ? { uri } : { uri, graph });
  }
}

/** Exactly what was stated about the resource: its document, and its links in the forms that it gave them. */
export function statedProperties({ resource, outgoing, incoming }: Linked): Properties {
  const { 'rdf:type': types, ...rest } = asStated(resource.properties);
  const properties: Properties = types ? { 'rdf:type': types, ...rest } : rest;
  const lists: MemberLists = new Map();
  for (const link of outgoing) {
    const forms = formsOf(link.relation).filter(({ inverted }) => !inverted);
    addLink(properties, lists, link, forms);
  }
  for (const link of incoming) {
    const forms = formsOf(link.relation).filter(({ inverted }) => inverted);
    addLink(properties, lists, link, forms);
  }
  for (const [graph, list] of lists) pushValue(properties, MEMBER_LIST, graph === '' ? { list } : { list, graph });
  return properties;
}
