// Says Atramhasis's labels, notes and sources in RDF, for both its files and its API.

import { OWN } from '../../model/rdf/namespaces.js';
import type { Literal, Value } from '../../model/rdf/values.js';
import { SORT_LABEL } from '../../model/search/terms.js';
import { canonicalLanguage } from '../../model/text/language.js';
import { CITATION, literalOfText } from '../../model/wording/text.js';

export const LABEL_PROPERTIES: ReadonlyMap<string, string> = new Map([
  ['prefLabel', 'skos:prefLabel'],
  ['altLabel', 'skos:altLabel'],
  ['hiddenLabel', 'skos:hiddenLabel'],
  ['sortLabel', SORT_LABEL],
]);

export const NOTE_TYPES = [
  'changeNote',
  'definition',
  'editorialNote',
  'example',
  'historyNote',
  'scopeNote',
  'note',
] as const;

export const MATCH_TYPES = ['broad', 'close', 'exact', 'narrow', 'related'] as const;

export const RELATION_PROPERTIES = {
  broader: 'skos:broader',
  narrower: 'skos:narrower',
  related: 'skos:related',
  members: 'skos:member',
  member_of: 'openskos:inCollection',
  subordinate_arrays: 'isothes:subordinateArray',
  superordinates: 'isothes:superOrdinate',
} as const;
export type RelationKey = keyof typeof RELATION_PROPERTIES;

export const RELATION_KEYS: readonly RelationKey[] = [
  'related',
  'narrower',
  'broader',
  'members',
  'member_of',
  'subordinate_arrays',
  'superordinates',
];

/** The property for `infer_concept_relations`, which is stated only when it is false. */
export const INFERS = `${OWN}inferConceptRelations`;

interface Note {
  text: string;
  /** `und` for untagged text. */
  language: string;
  markup: 'HTML' | null;
}

export function plainValue(value: string, language: string): Literal {
  const lang = canonicalLanguage(language);
  return lang === 'und' ? { value } : { value, lang };
}

export function noteValue({ text, language, markup }: Note): Literal {
  return literalOfText({ ...plainValue(text, language), hasMarkup: markup !== null });
}

export function sourceValue(citation: Literal): Value {
  return {
    properties: { 'rdf:type': [{ uri: 'http://purl.org/dc/terms/BibliographicResource' }], [CITATION]: [citation] },
  };
}
