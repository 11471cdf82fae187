// Gives the words that pages use for properties, statuses, languages and resources.

import type { Summary } from '../../core/read/summaries.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import { tailOf } from '../../model/rdf/uri.js';
import { NOTE_PROPERTIES } from '../../model/search/terms.js';
import type { Status } from '../../model/status.js';

export const NOTES: readonly string[] = [...NOTE_PROPERTIES.values()];

const PROPERTY_NAMES = new Map(
  Object.entries({
    'skos:prefLabel': 'Preferred label',
    'skos:altLabel': 'Synonym',
    'skos:hiddenLabel': 'Hidden label',
    'skosxl:prefLabel': 'Preferred label',
    'skosxl:altLabel': 'Synonym',
    'skosxl:hiddenLabel': 'Hidden label',
    [LITERAL_FORM]: 'Text',
    'skos:broadMatch': 'Broader match',
    'skos:narrowMatch': 'Narrower match',
    'skos:inScheme': 'Vocabulary',
    'skos:topConceptOf': 'At the top of',
    'skos:hasTopConcept': 'Top concept',
    'skos:member': 'Members',
    'openskos:inCollection': 'In group',
    'dcterms:isReplacedBy': 'Replaced by',
    'dcterms:license': 'Licence',
    'dcterms:bibliographicCitation': 'Citation',
    'rdfs:subClassOf': 'Subclass of',
    'isothes:superOrdinate': 'Subdivides',
    'isothes:subordinateArray': 'Subdivided by',
  }),
);

/** Any other property is named after the end of its IRI: `hasTopic` becomes "Has topic". */
export function propertyTitle(property: string): string {
  const words = tailOf(property)
    .replace(/(\p{Ll})(\p{Lu})(?=\p{Ll}|$)/gu, (_, end: string, start: string) => `${end} ${start.toLowerCase()}`)
    .replace(/[_-]+/g, ' ');
  return PROPERTY_NAMES.get(property) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

export const STATUS_NAMES: Record<Status, string> = {
  candidate: 'Candidate',
  approved: 'Approved',
  redirected: 'Redirected',
  not_compliant: 'Not compliant',
  rejected: 'Rejected',
  obsolete: 'Deprecated',
  deleted: 'Deleted',
};

export function titleOf({ label, notation, uri }: Pick<Summary, 'label' | 'notation' | 'uri'>): string {
  return label?.value ?? notation ?? uri;
}

const LANGUAGES = new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' });

const ENGLISH_ORDER = new Intl.Collator('en');
const CACHED_LANGUAGE_NAMES = 1000;
const languageNames = new Map<string, string>();

function lookUpLanguage(tag: string): string {
  if (tag === '') return 'No language';
  try {
    return LANGUAGES.of(tag) ?? tag;
  } catch {
    // RDF takes tags that Intl does not.
    return tag;
  }
}

/** Intl is slow to answer, and a page asks many times. */
export function languageName(tag: string): string {
  if (languageNames.size > CACHED_LANGUAGE_NAMES) languageNames.clear();
  const name = languageNames.get(tag) ?? lookUpLanguage(tag);
  languageNames.set(tag, name);
  return name;
}

export function byLanguageName(a: string, b: string): number {
  return ENGLISH_ORDER.compare(languageName(a), languageName(b));
}

/** Null where the label starts with it anyway. */
export function notationToShow({ label, notation }: Pick<Summary, 'label' | 'notation'>): string | null {
  return `${label?.value} `.startsWith(`${notation} `) ? null : notation;
}

/** A message of the server's, with our words for SKOS's. What it quotes stays as it is. */
export function inPlainWords(message: string): string {
  return message.replace(
    /"[^"]*"|<(\w+:[^\s>]+)>|(?<![\w/#])(?:skos(?:xl)?:\w+|(?:pref|alt|hidden)Label)\b/g,
    (found, uri?: string) => {
      if (uri) return `…/${tailOf(uri)}`;
      return found.startsWith('"') ? found : propertyTitle(found.includes(':') ? found : `skos:${found}`).toLowerCase();
    },
  );
}
