// Recognises the words that people write in cells for yes and no, for no parent, and for the type of a resource.

import type { Prefixes } from '../../../model/rdf/namespaces.js';
import { propertyIri, SKOS } from '../../../model/rdf/namespaces.js';
import { termIn } from './iris.js';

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
  const word = TYPE_WORDS.get(text.toLowerCase().replaceAll(' ', ''));
  const term = termIn(text, prefixes);
  return word ? SKOS + word : term && propertyIri(term);
}

/** What people and databases write for "no parent". */
export function isNoParent(text: string): boolean {
  return /^(0|-1|[-–—]+|none|null|nil|nan?|n\/a|root|top|\\N)$/i.test(text);
}

/** What stays of a label that is typed again, whatever becomes of its case, its kinds of space and a final period. */
export function looseLabelOf(label: string): string {
  return label.normalize('NFKC').toLowerCase().replace(/\.$/, '');
}
