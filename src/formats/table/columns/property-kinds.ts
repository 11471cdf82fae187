import { type Prefixes, propertyIri, SKOS } from '../../../model/rdf/namespaces.js';
import { formOf, isBuiltIn, MEMBER_LIST } from '../../../model/rdf/relations.js';
import { LABEL_FIELDS, NOTE_PROPERTIES } from '../../../model/search/terms.js';
import { termIn } from './iris.js';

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

export function booleanIn(text: string): boolean | undefined {
  if (/^(true|yes|y|1|x|ja|oui|wahr|vrai|waar)$/i.test(text)) return true;
  return /^(false|no|n|0|nein|non|nee|falsch|faux|onwaar)$/i.test(text) ? false : undefined;
}

const TYPE_WORDS = new Map(
  Object.entries({
    concept: 'Concept',
    collection: 'Collection',
    orderedcollection: 'OrderedCollection',
    scheme: 'ConceptScheme',
    conceptscheme: 'ConceptScheme',
  }),
);

export function typeIn(text: string, prefixes: Prefixes): string | undefined {
  const [word, term] = [TYPE_WORDS.get(text.toLowerCase().replaceAll(' ', '')), termIn(text, prefixes)];
  return word ? SKOS + word : term && propertyIri(term);
}
