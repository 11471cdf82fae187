// Sorts properties by how their cells are read and written: as words, links, plain text or lists.

import { formOf, isBuiltIn, MEMBER_LIST } from '../../../model/rdf/relations.js';
import { LABEL_FIELDS, NOTE_PROPERTIES } from '../../../model/search/terms.js';

const WORDED = new Set([
  ...LABEL_FIELDS.map((field) => `skos:${field}`),
  ...NOTE_PROPERTIES.values(),
  'rdfs:label',
  'rdfs:comment',
  'dcterms:title',
  'dcterms:description',
  'dc:title',
  'dc:description',
]);

/** Whether the property's values are words of some language. */
export function isWorded(property: string): boolean {
  return WORDED.has(property);
}

export function isLinking(property: string): boolean {
  return property === MEMBER_LIST || isBuiltIn(formOf(property).relation);
}

/** Whether a cell that looks like an IRI is still text. */
export function isTextual(property: string): boolean {
  return /^skos:(pref|alt|hidden)Label$|^skos:notation$|^(dc|dcterms):identifier$/.test(property);
}

/** People put several of these into one cell without saying so. */
export function isListed(property: string): boolean {
  return property === 'skos:altLabel' || property === 'skos:hiddenLabel';
}
