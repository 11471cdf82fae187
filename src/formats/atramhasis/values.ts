// Says Atramhasis's labels, notes and sources in RDF, for both its files and its API.

import { OWN, RDF } from '../../model/rdf/namespaces.js';
import { type Literal, literalsOf, type Value } from '../../model/rdf/values.js';
import { SORT_LABEL } from '../../model/search/terms.js';
import { canonicalLanguage } from '../../model/text/language.js';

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

const HTML = `${RDF}HTML`;
const CITATION = 'dcterms:bibliographicCitation';

export interface Text {
  text: string;
  /** `und` for untagged text. */
  language: string;
  markup: 'HTML' | null;
}

export function plainValue(value: string, language: string): Literal {
  const lang = canonicalLanguage(language);
  return lang === 'und' ? { value } : { value, lang };
}

/** A literal with a datatype cannot have a language, so a wrapping element carries it. */
export function noteValue({ text, language, markup }: Text): Literal {
  const plain = plainValue(text, language);
  if (markup === null) return plain;
  return { value: plain.lang ? `<div xml:lang="${plain.lang}">${text}</div>` : text, datatype: HTML };
}

export function sourceValue({ text, markup }: Omit<Text, 'language'>): Value {
  return {
    properties: {
      'rdf:type': [{ uri: 'http://purl.org/dc/terms/BibliographicResource' }],
      [CITATION]: [noteValue({ text, language: 'und', markup })],
    },
  };
}

/** The text of a label, note or source; none for a link. */
export function textOfValue(value: Value): Text | undefined {
  if ('properties' in value) {
    const [inner] = [CITATION, 'rdf:value'].flatMap((name) => literalsOf(value.properties, name));
    return inner && textOfValue(inner);
  }
  if (!('value' in value)) return undefined;
  if (value.datatype !== HTML) return { text: value.value, language: value.lang ?? 'und', markup: null };
  const [, language = 'und', text = value.value] = /^<div xml:lang="([\w-]+)">(.*)<\/div>$/s.exec(value.value) ?? [];
  return { text, language, markup: 'HTML' };
}
