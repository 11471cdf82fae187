// Reads what OpenSKOS has its own way of saying in files and requests: institutions, sets and successors.

import type { InstitutionOrigin, ProjectOrigin } from './import/hints.js';
import { unique } from './iterables.js';
import { isBlank, isIri } from './rdf/uri.js';
import type { Value } from './rdf/values.js';
import { firstText, flagOf, literalsOf, type Properties, without } from './rdf/values.js';
import { statedUuidOf } from './resource.js';
import { isDeprecated, statusOf } from './status.js';

export const VCARD = 'http://www.w3.org/2006/vcard/ns#';
export const INSTITUTION_TYPE = 'http://www.w3.org/ns/org#FormalOrganization';
export const SET_TYPE = 'http://openskos.org/xmlns#set';

function cardName(properties: Properties): string | undefined {
  const card = properties[`${VCARD}ORG`]?.find((value) => 'properties' in value);
  return firstText(card?.properties ?? properties, `${VCARD}orgname`);
}

const IDENTITY = ['rdf:type', 'openskos:code', 'openskos:uuid'];

export function institutionOrigin(uri: string, properties: Properties): Partial<InstitutionOrigin> {
  return {
    code: firstText(properties, 'openskos:code'),
    uri: isBlank(uri) ? undefined : uri,
    uuid: statedUuidOf(properties),
    name: firstText(properties, 'openskos:name') ?? cardName(properties),
    statusWorkflow: flagOf(properties, 'openskos:enableStatussesSystem'),
    properties: without(properties, [...IDENTITY, 'openskos:name', 'openskos:enableStatussesSystem']),
  };
}

export const TENANT_PROPERTIES: readonly string[] = ['openskos:tenant', 'openskos:institution'];

/**
 * Reads a set as a project. Titles and descriptions that have a language tag, or are several, stay among the
 * properties as well.
 */
export function setOrigin(uri: string, properties: Properties): ProjectOrigin {
  const plain = ['dcterms:title', 'dcterms:description'].filter(
    (name) => properties[name]?.length === 1 && literalsOf(properties, name).some(({ lang }) => !lang),
  );
  return {
    code: firstText(properties, 'openskos:code'),
    uri: isBlank(uri) ? undefined : uri,
    uuid: statedUuidOf(properties),
    title: firstText(properties, 'dcterms:title'),
    description: firstText(properties, 'dcterms:description'),
    properties: without(properties, [...IDENTITY, ...TENANT_PROPERTIES, ...plain]),
  };
}

/** OpenSKOS names the institution as a publisher by itself, so only others are stated. */
export function otherPublishers(properties: Properties, institution: string): Value[] {
  return properties['dcterms:publisher']?.filter((value) => !('uri' in value && value.uri === institution)) ?? [];
}

/** What the OpenSKOS editor writes before the URI of a successor, in each of its languages. */
export const FORWARD_WORDS: readonly string[] = ['forward', 'doorsturen'];
const FORWARD_NOTE = new RegExp(`^(?:${FORWARD_WORDS.join('|')}):\\s*<?([^\\s<>]+)>?$`, 'i');

/** The successors that a deprecated concept names in change notes. They count where it has no link to a successor. */
export function forwardsIn(properties: Properties): string[] {
  const uris = literalsOf(properties, 'skos:changeNote').flatMap(
    ({ value }) => FORWARD_NOTE.exec(value.trim())?.[1] ?? [],
  );
  return uris.length > 0 && isDeprecated(statusOf(properties)) ? unique(uris.filter(isIri)) : [];
}
