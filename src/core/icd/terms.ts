// Reads the terms of an ICD entity from its statements. Titles and index terms are SKOS labels, and most other terms
// are blank nodes.

import { hash } from 'node:crypto';
import { textKey } from '../../model/editing/view-edits.js';
import { type Exclusion, type IcdTerm, INDEX_TYPES, type IndexTerm, type Terms } from '../../model/icd/entity.js';
import { isInLanguage } from '../../model/icd/table-edits.js';
import { linkIn, nestedIn } from '../../model/icd/tables.js';
import { EXCLUSION, ICD, REFERENCED_ENTITY, TERM_ID } from '../../model/icd/vocabulary.js';
import { LITERAL_FORM, OWN } from '../../model/rdf/namespaces.js';
import { firstText, flagOf, type Literal, literalsOf, type Nested, pickText } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { preferenceFor } from '../../model/text/language.js';
import { type Described, namingLabels, plainLabels } from '../read/described.js';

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
  text?: Literal;
  label?: Resource;
  node?: Nested;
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

function best(texts: Literal[], language: string): Literal | undefined {
  return pickText(texts, preferenceFor(undefined, language));
}

function literalFormOf(label: Resource): Literal | undefined {
  return literalsOf(label.properties, LITERAL_FORM).find(textKey);
}

/** Without a title in the project's language, the fallback gives another. */
function titleOf(described: Described, language: string): StoredTerm[] {
  const text = best(namingLabels(described).filter(textKey), language);
  if (!text) return [];
  const label = described.xlLabels
    .get('skosxl:prefLabel')
    ?.find((each) => literalsOf(each.properties, LITERAL_FORM).some((form) => textKey(form) === textKey(text)));
  return [
    { term: { label: text.value, termId: label?.uri ?? derivedId(described.resource.uri, 'title') }, text, label },
  ];
}

function definitionOf({ uri, properties }: Resource, language: string): StoredTerm[] {
  const text = best(
    literalsOf(properties, 'skos:definition').filter((each) => textKey(each) && isInLanguage(each, language)),
    language,
  );
  if (!text) return [];
  const [node] = nestedIn(properties, DEFINITION_ID);
  const termId = (node && linkIn(node.properties, TERM_ID)) ?? derivedId(uri, 'definition');
  return [{ term: { label: text.value, termId }, text }];
}

function indexTermsOf(described: Described, language: string): StoredTerm<IndexTerm>[] {
  const linked = (described.xlLabels.get('skosxl:altLabel') ?? []).flatMap((label): StoredTerm<IndexTerm>[] => {
    const { properties } = label;
    const text = literalFormOf(label);
    if (!text || !isInLanguage(text, language)) return [];
    const indexType = INDEX_TYPES.find((type) => type === firstText(properties, INDEX_TYPE)) ?? '';
    const flags = {
      isInclusion: flagOf(properties, IS_INCLUSION) ?? false,
      isDeprecated: flagOf(properties, 'owl:deprecated') ?? false,
    };
    return [{ term: { label: text.value, termId: label.uri, indexType, ...flags }, text, label }];
  });
  const taken = new Set(linked.map(({ text }) => text && textKey(text)));
  const plain = plainLabels(described, 'altLabel').filter(
    (text) => textKey(text) && isInLanguage(text, language) && !taken.has(textKey(text)),
  );
  const termOf = (text: Literal): IndexTerm => {
    const termId = derivedId(described.resource.uri, `index ${textKey(text)}`);
    return { label: text.value, termId, indexType: '', isInclusion: false, isDeprecated: false };
  };
  return [...linked, ...plain.map((text) => ({ term: termOf(text), text }))];
}

function nestedTerms(
  { uri, properties }: Resource,
  property: string,
  language: string,
): (StoredTerm & { node: Nested })[] {
  return nestedIn(properties, property).flatMap((node, index) => {
    const texts = literalsOf(node.properties, TERM_LABEL);
    const text = texts.find((each) => isInLanguage(each, language));
    if (!text && (texts.length > 0 || property !== EXCLUSION)) return [];
    return {
      term: {
        label: text?.value ?? null,
        termId: linkIn(node.properties, TERM_ID) ?? derivedId(uri, `${property} ${index}`),
      },
      text,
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
    definition: definitionOf(resource, language),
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
