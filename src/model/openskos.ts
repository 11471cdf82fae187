import type { InstitutionOrigin, ProjectOrigin } from './hints.js';
import { statedUuidOf } from './resource.js';
import { isBlank } from './uri.js';
import { literalsOf, type Properties } from './values.js';

// How OpenSKOS describes institutions and sets, in its files and in requests.

export const VCARD = 'http://www.w3.org/2006/vcard/ns#';
export const INSTITUTION_TYPE = 'http://www.w3.org/ns/org#FormalOrganization';
export const SET_TYPE = 'http://openskos.org/xmlns#set';

export function firstText(properties: Properties, name: string): string | undefined {
  return literalsOf(properties, name)
    .map(({ value }) => value.trim())
    .find((text) => text !== '');
}

/** Old data writes a flag as "false", "0" or nothing at all. */
export function flagOf(properties: Properties, name: string): boolean | undefined {
  const [flag] = literalsOf(properties, name);
  return flag && ['true', '1', 'y', 'yes'].includes(flag.value.trim().toLowerCase());
}

export function without(properties: Properties, names: readonly string[]): Properties {
  return Object.fromEntries(Object.entries(properties).filter(([name]) => !names.includes(name)));
}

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

/** Titles and descriptions in several languages, or with a tag, stay among the properties as well. */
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
