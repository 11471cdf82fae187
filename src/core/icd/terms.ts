// Reads the terms of an ICD entity from its statements. Titles and index terms are SKOS labels, and most other terms
// are blank nodes.

import { hash } from 'node:crypto';
import { type Exclusion, type IcdTerm, INDEX_TYPES, type IndexTerm, type Terms } from '../../model/icd/entity.js';
import { isInLanguage } from '../../model/icd/table-edits.js';
import { linkIn, nestedIn } from '../../model/icd/tables.js';
import { EXCLUSION, ICD, REFERENCED_ENTITY, TERM_ID } from '../../model/icd/vocabulary.js';
import { OWN } from '../../model/rdf/namespaces.js';
import { firstText, flagOf, type Literal, literalsOf, type Nested, pickText } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { preferenceFor } from '../../model/text/language.js';
import type { StoredText } from '../../model/wording/stored-texts.js';
import { textKey, textOf } from '../../model/wording/text.js';
import type { Described } from '../read/described.js';
import { namingPropertyOf, textsIn } from '../read/described.js';
import { harmlessTexts, harmlessValue } from '../read/harmless-markup.js';

export const TERM_LABEL = `${ICD}label`;
export const DEFINITION_ID = `${OWN}definitionTerm`;
export const INDEX_TYPE = `${OWN}indexType`;
export const IS_INCLUSION = `${ICD}isInclusion`;

export const NESTED_TERMS = {
  longDefinition: `${ICD}longDefinition`,
  fullySpecifiedName: `${ICD}fullySpecifiedName`,
  diagnosticCriteria: `${ICD}diagnosticCriteria`,
  relatedImpairments: `${ICD}relatedImpairment`,
  baseExclusionTerms: EXCLUSION,
} as const;

/**
 * A term with where it is stored. The id of a SKOS-XL label is its IRI, and a blank node names its own id. Text that
 * came without an id gets one that is derived from where it stands.
 */
export interface StoredTerm<T extends IcdTerm = IcdTerm> {
  term: T;
  /** For a title, a definition or an index term. */
  text?: StoredText;
  /** The IRI of its SKOS-XL label. */
  label?: string;
  /** For other terms, the node and its literal in the project's language. */
  node?: Nested;
  literal?: Literal;
}

export type StoredTerms = {
  [Name in keyof Terms]: StoredTerm<Terms[Name] extends (infer Item extends IcdTerm)[] ? Item : IcdTerm>[];
};

/** It ends in a UUID of version 8, so that it can be told from a random id. */
function derivedId(uri: string, role: string): string {
  const hex = hash('sha256', `${uri} ${role}`);
  return `${ICD}${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

export function isDerivedId(id: string): boolean {
  return id.startsWith(ICD) && /#[0-9a-f]{8}-[0-9a-f]{4}-8[0-9a-f]{3}-8[0-9a-f]{3}-[0-9a-f]{12}$/.test(id);
}

function best(texts: StoredText[], language: string): StoredText | undefined {
  return pickText(texts, preferenceFor(undefined, language));
}

/** Without a title in the project's language, the fallback gives another. */
function titleOf(described: Described, language: string): StoredTerm[] {
  const text = best(textsIn(described, namingPropertyOf(described) ?? 'skos:prefLabel'), language);
  if (!text) return [];
  const label = text.statements.find(({ link }) => link)?.link?.uri;
  return [{ term: { label: text.value, termId: label ?? derivedId(described.resource.uri, 'title') }, text, label }];
}

/** Of several definitions it is the first, which an edit leaves in its place. */
function definitionOf(described: Described, language: string): StoredTerm[] {
  const { uri, properties } = described.resource;
  const text = best(
    harmlessTexts(textsIn(described, 'skos:definition')).filter((each) => isInLanguage(each, language)),
    language,
  );
  if (!text) return [];
  const [node] = nestedIn(properties, DEFINITION_ID);
  const termId = (node && linkIn(node.properties, TERM_ID)) ?? derivedId(uri, 'definition');
  return [{ term: { label: text.value, termId }, text }];
}

function indexTermsOf(described: Described, language: string): StoredTerm<IndexTerm>[] {
  const texts = textsIn(described, 'skos:altLabel').filter((text) => isInLanguage(text, language));
  const byLabel = new Map<string | undefined, StoredText>();
  for (const text of texts.toReversed()) for (const { link } of text.statements) byLabel.set(link?.uri, text);
  const labels = described.xlLabels.get('skosxl:altLabel') ?? [];
  const linked = labels.flatMap(({ uri, properties }): StoredTerm<IndexTerm>[] => {
    const text = byLabel.get(uri);
    if (!text) return [];
    const indexType = INDEX_TYPES.find((type) => type === firstText(properties, INDEX_TYPE)) ?? '';
    const flags = {
      isInclusion: flagOf(properties, IS_INCLUSION) ?? false,
      isDeprecated: flagOf(properties, 'owl:deprecated') ?? false,
    };
    return [{ term: { label: text.value, termId: uri, indexType, ...flags }, text, label: uri }];
  });
  const taken = new Set([...described.xlLabels.values()].flat().map(({ uri }) => uri));
  const termOf = (text: StoredText): IndexTerm => {
    let termId = derivedId(described.resource.uri, `index ${textKey(text)}`);
    // A label that once had this text has kept the id.
    while (taken.has(termId)) termId = derivedId(termId, 'again');
    return { label: text.value, termId, indexType: '', isInclusion: false, isDeprecated: false };
  };
  const plain = texts.filter(({ statements }) => !statements.some(({ link }) => link));
  return [...linked, ...plain.map((text) => ({ term: termOf(text), text }))];
}

function nestedTerms(
  { uri, properties }: Resource,
  property: string,
  language: string,
): (StoredTerm & { node: Nested })[] {
  return nestedIn(properties, property).flatMap((node, index) => {
    const texts = literalsOf(node.properties, TERM_LABEL);
    const literal = texts.find((each) => harmlessTexts([textOf(each)]).some((text) => isInLanguage(text, language)));
    if (!literal && (texts.length > 0 || property !== EXCLUSION)) return [];
    return {
      term: {
        label: literal ? harmlessValue(textOf(literal)) : null,
        termId: linkIn(node.properties, TERM_ID) ?? derivedId(uri, `${property} ${index}`),
      },
      literal,
      node,
    };
  });
}

export function storedTermsOf(described: Described, language: string): StoredTerms {
  const { resource } = described;
  const nested = (name: keyof typeof NESTED_TERMS): (StoredTerm & { node: Nested })[] =>
    nestedTerms(resource, NESTED_TERMS[name], language);
  return {
    title: titleOf(described, language),
    definition: definitionOf(described, language),
    longDefinition: nested('longDefinition').slice(0, 1),
    fullySpecifiedName: nested('fullySpecifiedName').slice(0, 1),
    diagnosticCriteria: nested('diagnosticCriteria').slice(0, 1),
    relatedImpairments: nested('relatedImpairments'),
    baseIndexTerms: indexTermsOf(described, language),
    baseExclusionTerms: nested('baseExclusionTerms').map(
      (stored): StoredTerm<Exclusion> => ({
        ...stored,
        term: { ...stored.term, foundationReference: linkIn(stored.node.properties, REFERENCED_ENTITY) ?? '' },
      }),
    ),
  };
}

export function termsIn(stored: StoredTerms): Terms {
  const only = ([first]: StoredTerm[]): IcdTerm => first?.term ?? { label: null, termId: null };
  return {
    title: only(stored.title),
    definition: only(stored.definition),
    longDefinition: only(stored.longDefinition),
    fullySpecifiedName: only(stored.fullySpecifiedName),
    diagnosticCriteria: only(stored.diagnosticCriteria),
    relatedImpairments: stored.relatedImpairments.map(({ term }) => term),
    baseIndexTerms: stored.baseIndexTerms.map(({ term }) => term),
    baseExclusionTerms: stored.baseExclusionTerms.map(({ term }) => term),
  };
}
