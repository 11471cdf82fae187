// Lists the short names, groups and older spellings of properties.

import { LABEL_OWNER_PROPERTIES } from '../../../core/read/described.js';
import { invalid, messageOf } from '../../../model/errors.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { MAPPINGS, MEMBER_OF } from '../../../model/rdf/relations.js';
import { LABEL_FIELDS, NOTE_FIELDS } from '../../../model/search/terms.js';
import { checkLanguage } from '../../../model/text/language.js';

export const SUCCESSOR = 'openskos:isReplacedBy';
export const PREDECESSOR = 'openskos:replaces';
export const HAS_TOP_CONCEPT = 'skos:hasTopConcept';
export const SET = 'openskos:set';
export const TENANT = 'openskos:tenant';
export const PUBLISHER = 'dcterms:publisher';

/** Each other spelling with the one that we emit. */
export const PROPERTY_ALIASES: ReadonlyMap<string, string> = new Map([
  ['skos:Note', 'skos:note'],
  ['skos:broaderMatch', 'skos:broadMatch'],
  ['dcterms:dateApproved', 'dcterms:dateAccepted'],
  ['dcterms:isReplacedBy', SUCCESSOR],
  ['dcterms:replaces', PREDECESSOR],
  ['openskos:institution', TENANT],
  ['openskos:inSet', SET],
  ['openskos:inSkosCollection', MEMBER_OF],
  ['openskos:deleted', 'openskos:dateDeleted'],
]);

export function emittedName(property: string): string {
  return PROPERTY_ALIASES.get(property) ?? property;
}

const skos = (names: readonly string[]): string[] => names.map((name) => `skos:${name}`);

export const SEMANTIC: readonly string[] = [
  ...skos(['semanticRelation', 'broader', 'narrower', 'related', 'mappingRelation']),
  ...MAPPINGS,
];
export const CLOSURES: readonly string[] = skos(['broaderTransitive', 'narrowerTransitive']);
export const DATES: readonly string[] = [
  'dcterms:dateSubmitted',
  'dcterms:modified',
  'dcterms:dateAccepted',
  'openskos:dateDeleted',
];
export const USER_PROPERTIES = {
  created: 'dcterms:creator',
  modified: 'openskos:modifiedBy',
  accepted: 'openskos:acceptedBy',
  deleted: 'openskos:deletedBy',
} as const;
export const USERS: readonly string[] = Object.values(USER_PROPERTIES);
export const LABEL_RELATION = 'skosxl:labelRelation';

/** What `types=` takes without being registered. */
export const BUILT_IN_RELATIONS: readonly string[] = [
  ...SEMANTIC,
  ...CLOSURES,
  ...skos(['inScheme', 'topConceptOf', 'hasTopConcept', 'member', ...LABEL_FIELDS]),
  SUCCESSOR,
  PREDECESSOR,
  MEMBER_OF,
  SET,
  TENANT,
  ...LABEL_OWNER_PROPERTIES.values(),
  LABEL_RELATION,
];

const SHORT = [
  ...BUILT_IN_RELATIONS,
  ...skos([...NOTE_FIELDS, 'notation', 'memberList']),
  ...DATES,
  ...USERS,
  ...['uuid', 'code', 'name', 'status', 'toBeChecked'].map((name) => `openskos:${name}`),
  LITERAL_FORM,
  'dcterms:title',
  'dcterms:description',
];

const localName = (property: string): string => property.slice(property.indexOf(':') + 1);

/** A group stands for itself and all under it, but never for a transitive closure. */
export const NAMED_PROPERTIES: ReadonlyMap<string, readonly string[]> = new Map([
  ...[...PROPERTY_ALIASES].map(([alias, name]): [string, string[]] => [localName(alias), [name]]),
  ...SHORT.map((name): [string, string[]] => [localName(name), [name]]),
  ['broaderTransative', ['skos:broaderTransitive']],
  ['narrowerTransative', ['skos:narrowerTransitive']],
  ['label', skos(LABEL_FIELDS)],
  ['note', skos(NOTE_FIELDS)],
  ['semanticRelation', SEMANTIC],
  ['mappingRelation', ['skos:mappingRelation', ...MAPPINGS]],
  ['inScheme', skos(['inScheme', 'topConceptOf'])],
  ['dates', DATES],
  ['users', USERS],
]);

export function languageIn(tag: string, parameter: string): string {
  try {
    return checkLanguage(tag, parameter);
  } catch (error) {
    throw invalid(messageOf(error), { parameter });
  }
}

/** Takes `prefLabel@nl` and `prefLabel(nl)`. */
export function splitLanguage(entry: string, parameter: string): [name: string, lang: string | undefined] {
  const [, name, after, within] = /^(.*?)(?:@([^@/]*)|\(@?([^()/]*)\))$/s.exec(entry) ?? [];
  return name === undefined ? [entry, undefined] : [name, languageIn(after ?? within ?? '', parameter)];
}
