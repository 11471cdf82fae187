// Describes schemes, concepts and collections as the rows of a spreadsheet show them.

import { groupBy } from '../../model/iterables.js';
import { formOf, isSymmetric, MEMBER, MEMBER_LIST, MEMBER_OF, XL_RELATIONS } from '../../model/rdf/relations.js';
import { isBlank } from '../../model/rdf/uri.js';
import type { Value } from '../../model/rdf/values.js';
import { type Description, type Properties, pushValue } from '../../model/rdf/values.js';
import { impliedTypeOf, isSchemeItem, type Resource } from '../../model/resource.js';
import { LABEL_FIELDS, labelsOf, toLinkedLabels } from '../../model/search/terms.js';
import { formsIn, isName } from '../../model/wording/stored-texts.js';
import type { Connection } from '../../store/db/connection.js';
import { type LabelLink, labelLinks } from '../../store/graph/links.js';
import { allResources, withinScheme } from './batches.js';
import type { ExportRun } from './plan.js';
import { type Linked, withLinks } from './stated-statements.js';
import { withStatedScheme } from './unstated-schemes.js';

/** A scheme that the data only names, or that was made for it, has nothing to put in a row. */
function hasRow({ uri, kind, tombstone, properties }: Resource): boolean {
  return !tombstone && !isBlank(uri) && (isSchemeItem(kind) || (kind === 'scheme' && 'rdf:type' in properties));
}

/** A note that is a blank node stands as its text. */
function inCell(property: string, value: Value): Value[] {
  return 'properties' in value && !isName(property) ? formsIn(property, value.properties) : [value];
}

function documentInCells(resource: Resource): Properties {
  const properties: Properties = Object.fromEntries(
    Object.entries(resource.properties)
      .filter(([name]) => name !== MEMBER_LIST)
      .map(([name, values]) => [name, values.flatMap((value) => inCell(name, value))]),
  );
  const implied = impliedTypeOf(resource);
  if (implied !== undefined) pushValue(properties, 'rdf:type', { uri: implied });
  return properties;
}

/** Each link stands where people look for it, whichever end states it. SKOS-XL labels stand as plain ones. */
function rowOf({ resource, outgoing, incoming }: Linked, labels: LabelLink[]): Description {
  const properties = documentInCells(resource);
  const linked = toLinkedLabels(labels);
  for (const field of LABEL_FIELDS) properties[`skos:${field}`] = labelsOf(resource.properties, linked, field);
  for (const { relation, otherUri } of outgoing)
    if (relation !== MEMBER_OF && !XL_RELATIONS.includes(relation)) pushValue(properties, relation, { uri: otherUri });
  const isOrdered = incoming.some(({ relation, stated }) => relation === MEMBER_OF && stated & formOf(MEMBER_LIST).bit);
  for (const { relation, otherUri } of incoming) {
    if (relation === MEMBER_OF) pushValue(properties, isOrdered ? MEMBER_LIST : MEMBER, { uri: otherUri });
    else if (relation === 'skos:broadMatch') pushValue(properties, 'skos:narrowMatch', { uri: otherUri });
    else if (isSymmetric(relation)) pushValue(properties, relation, { uri: otherUri });
  }
  return { uri: resource.uri, properties };
}

export async function* rowDescriptions(connection: Connection, plan: ExportRun): AsyncGenerator<Description[]> {
  for await (const all of allResources(connection, plan.project.id)) {
    const chosen = plan.scheme === undefined ? all : await withinScheme(connection, all, plan.scheme);
    const resources = chosen.filter(hasRow);
    const ids = resources.map(({ id }) => id);
    const labels = groupBy(await labelLinks(connection, ids), ({ source }) => source);
    yield (await withLinks(connection, resources)).map((linked) => {
      const { id } = linked.resource;
      const { uri, properties } = rowOf(linked, labels.get(id) ?? []);
      return { uri, properties: withStatedScheme(properties, plan.schemesToState.get(id)) };
    });
  }
}
