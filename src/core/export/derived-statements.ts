// Makes the statements that an export can add to the stated ones: inferred statements and bookkeeping.

import { groupBy } from '../../model/iterables.js';
import { XSD } from '../../model/rdf/namespaces.js';
import { IN_SCHEME, MEMBER_OF, nameOf, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import { isIri } from '../../model/rdf/uri.js';
import {
  linksTo,
  type Properties,
  pushValue,
  type Value,
  withoutEmpty,
  withoutStatedAs,
} from '../../model/rdf/values.js';
import { impliedTypeOf, type Resource, TYPES_BY_KIND } from '../../model/resource.js';
import { LABEL_FIELDS, labelsOf, toLinkedLabels } from '../../model/search/terms.js';
import { LABEL_PROPERTIES } from '../../model/wording/stored-texts.js';
import type { Connection } from '../../store/db/connection.js';
import { unrestricted } from '../../store/db/reader.js';
import type { LabelLink } from '../../store/graph/links.js';
import { labelLinks } from '../../store/graph/links.js';
import { topMembers } from '../../store/graph/members.js';
import type { SchemePlace } from '../../store/graph/schemes.js';
import { placesOf } from '../../store/graph/schemes.js';
import { isoTime } from '../read/summaries.js';
import type { Linked } from './stated-statements.js';

/** Adds each link under the name that it has at this end, whichever end states it. */
function addLinks(properties: Properties, { outgoing, incoming }: Linked): void {
  for (const { relation, otherUri } of outgoing)
    if (relation !== MEMBER_OF) pushValue(properties, relation, { uri: otherUri });
  for (const { relation, otherUri } of incoming) {
    const name = nameOf({ relation, inverted: true }, new Map());
    if (name !== undefined) pushValue(properties, name, { uri: otherUri });
  }
}

function addSchemes(properties: Properties, { kind }: Resource, places: SchemePlace[]): void {
  for (const { uri, top } of places) {
    pushValue(properties, IN_SCHEME, { uri });
    if (top && kind === 'concept') pushValue(properties, TOP_CONCEPT_OF, { uri });
  }
}

function addPlainLabels(properties: Properties, resource: Resource, xlLabels: LabelLink[]): void {
  const linked = toLinkedLabels(xlLabels);
  for (const field of LABEL_FIELDS)
    for (const label of labelsOf(resource.properties, linked, field))
      pushValue(properties, `skos:${field}`, withoutStatedAs(label));
}

/** Says in SKOS what the resource says with properties and classes that refine SKOS. Its labels are added already. */
function addRefined(properties: Properties, resource: Resource): void {
  for (const [name, values] of Object.entries(resource.properties))
    for (const value of values)
      if (value.statedAs !== undefined && 'value' in value && !LABEL_PROPERTIES.includes(name))
        pushValue(properties, name, withoutStatedAs(value));
  const type = resource.kind === 'scheme' ? TYPES_BY_KIND.scheme[0] : impliedTypeOf(resource);
  if (type !== undefined) properties['rdf:type'] = [{ uri: type }];
}

/** What follows from the statements: inverse links, derived schemes and tops, and SKOS-XL labels as plain ones. */
export async function inferredProperties(connection: Connection, batch: Linked[]): Promise<Properties[]> {
  const ids = batch.map(({ resource }) => resource.id);
  const places = groupBy(await placesOf(connection, ids), ({ resource }) => resource);
  const labels = groupBy(await labelLinks(connection, ids), ({ source }) => source);
  const inferred: Properties[] = [];
  for (const linked of batch) {
    const { resource } = linked;
    const properties: Properties = {};
    addLinks(properties, linked);
    addSchemes(properties, resource, places.get(resource.id) ?? []);
    addPlainLabels(properties, resource, labels.get(resource.id) ?? []);
    addRefined(properties, resource);
    if (resource.kind === 'scheme') {
      const tops = await topMembers(unrestricted(connection), [resource.id], ['concept']);
      if (tops.length > 0) properties['skos:hasTopConcept'] = linksTo(tops);
    }
    inferred.push(properties);
  }
  return inferred;
}

/** Uuid, status and stamps in the terms that an import reads back. They replace what the data says under these names. */
export function bookkeeping({ uuid, kind, status, stamps }: Resource): Properties {
  const time = (at: number | null): Value[] =>
    at === null ? [] : [{ value: isoTime(at), datatype: `${XSD}dateTime` }];
  const text = (value: string | null): Value[] => {
    if (value === null) return [];
    return [isIri(value) ? { uri: value } : { value }];
  };
  const all: Properties = {
    'openskos:uuid': text(uuid),
    'openskos:status': text(kind === 'concept' ? status : null),
    'dcterms:dateSubmitted': time(stamps.createdAt),
    'dcterms:modified': time(stamps.modifiedAt),
    'openskos:modifiedBy': text(stamps.modifiedBy),
    'dcterms:dateAccepted': time(stamps.acceptedAt),
    'openskos:acceptedBy': text(stamps.acceptedBy),
  };
  return withoutEmpty(all);
}
