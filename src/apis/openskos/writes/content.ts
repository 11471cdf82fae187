// Holds the steps that creating and replacing a resource have in common.

import { randomUUID } from 'node:crypto';
import { LABEL_OWNER_PROPERTIES } from '../../../core/read/described.js';
import type { Operation } from '../../../model/editing/change.js';
import { invalid } from '../../../model/errors.js';
import { otherPublishers } from '../../../model/openskos.js';
import type { Project } from '../../../model/project.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { hasScheme } from '../../../model/rdf/uri.js';
import { firstText, literalsOf, type Properties, without, withValues } from '../../../model/rdf/values.js';
import { LABEL_FIELDS } from '../../../model/search/terms.js';
import { parseStatus, STATUSES, type Status } from '../../../model/status.js';
import { type Call, institutionOf } from '../call.js';
import { CLOSURES } from '../query/properties.js';
import { SERVER_PROPERTIES } from '../resource-nodes.js';

export const TITLES: readonly string[] = [
  'dcterms:title',
  'dc:title',
  'rdfs:label',
  'skos:prefLabel',
  'skosxl:prefLabel',
];

/** The statements that are the client's to make. */
export function contentOf(call: Call, project: Project, properties: Properties): Properties {
  const publishers = otherPublishers(properties, institutionOf(call, project.institution).uri);
  return withValues(
    without(properties, [...SERVER_PROPERTIES, ...CLOSURES, 'openskos:children']),
    'dcterms:publisher',
    publishers,
  );
}

export function statusIn(properties: Properties): Status | undefined {
  const text = firstText(properties, 'openskos:status');
  const status = text === undefined ? undefined : parseStatus(text);
  if (text !== undefined && text !== 'alive' && !status)
    throw invalid(`openskos:status: "${text}" is not one of ${STATUSES.join(', ')}`);
  return status;
}

/** Untagged labels that an import brought may stay. */
export function checkTagged(uri: string, added: Properties): void {
  for (const name of [...LABEL_FIELDS.map((field) => `skos:${field}`), LITERAL_FORM]) {
    const untagged = literalsOf(added, name).find(({ lang }) => !lang);
    if (untagged) throw invalid(`${uri} ${name}: "${untagged.value}" needs a language tag`);
  }
}

/** New URIs start with the set's `conceptBaseUri`, or else with its own URI if that is a web address. */
function baseUriOf({ properties, uri }: Project): string | undefined {
  const stated =
    firstText(properties, 'openskos:conceptBaseUri') ??
    properties['openskos:conceptBaseUri']?.find((value) => 'uri' in value)?.uri;
  if (stated !== undefined && hasScheme(stated)) return stated;
  return /^https?:/.test(uri) ? uri : undefined;
}

export function mintedIn(project: Project, tail: string): string | undefined {
  const base = baseUriOf(project);
  return base && `${base}${/[/#:=]$/.test(base) ? '' : '/'}${encodeURIComponent(tail)}`;
}

export function newLabel(
  call: Call,
  project: Project,
  properties: Properties,
  uri?: string,
): Operation & { uri: string } {
  const uuid = randomUUID();
  const own = uri ?? mintedIn(project, uuid) ?? `urn:uuid:${uuid}`;
  checkTagged(own, properties);
  return { op: 'create', kind: 'label', uri: own, uuid, properties: contentOf(call, project, properties) };
}

/** A label's links to the resources that have it are statements of those resources. */
export function fromOwners(operation: Operation): Operation[] {
  if (operation.op !== 'add' && operation.op !== 'remove') return [operation];
  const [relation] = [...LABEL_OWNER_PROPERTIES].find(([, inverse]) => inverse === operation.property) ?? [];
  if (relation === undefined) return [operation];
  return operation.values.map((owner) => {
    if (!('uri' in owner)) throw invalid(`${operation.uri} ${operation.property}: the value must be a link`);
    return { op: operation.op, uri: owner.uri, property: relation, values: [{ uri: operation.uri }] };
  });
}
