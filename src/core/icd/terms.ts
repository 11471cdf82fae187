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

// Titles and index terms are SKOS labels, and the id of one that is a SKOS-XL label is that label's IRI. Other terms are
// blank nodes that name their id. Text that came without an id has one that follows from where it stands.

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

/** A term with where it is stored. */
export interface Held<T extends IcdTerm = IcdTerm> {
  term: T;
  text?: Literal;
  label?: Resource;
  node?: Nested;
}

export type HeldTerms = {
  [Name in keyof Terms]: Held<Terms[Name] extends (infer Item extends IcdTerm)[] ? Item : IcdTerm>[];
};

/** A UUID of version 8, so that it can be told from one that was drawn. */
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

function formOf(label: Resource): Literal | undefined {
  return literalsOf(label.properties, LITERAL_FORM).find(textKey);
}

/** Without a title in the project's language, the fallback gives another. */
function titleOf(described: Described, language: string): Held[] {
  const text = best(namingLabels(described).filter(textKey), language);
  if (!text) return [];
  const label = described.xlLabels
    .get('skosxl:prefLabel')
    ?.find((each) => literalsOf(each.properties, LITERAL_FORM).some((form) => textKey(form) === textKey(text)));
  return [
    { term: { label: text.value, termId: label?.uri ?? derivedId(described.resource.uri, 'title') }, text, label },
  ];
}

function definitionOf({ uri, properties }: Resource, language: string): Held[] {
  const text = best(
    literalsOf(properties, 'skos:definition').filter((each) => textKey(each) && isInLanguage(each, language)),
    language,
  );
  const [node] = nestedIn(properties, DEFINITION_ID);
  return text
    ? [
        {
          term: {
            label: text.value,
            termId: (node && linkIn(node.properties, TERM_ID)) ?? derivedId(uri, 'definition'),
          },
          text,
        },
      ]
    : [];
}

function indexTermsOf(described: Described, language: string): Held<IndexTerm>[] {
  const linked = (described.xlLabels.get('skosxl:altLabel') ?? []).flatMap((label): Held<IndexTerm>[] => {
    const [text, { properties }] = [formOf(label), label];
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

function nestedTerms({ uri, properties }: Resource, property: string, language: string): (Held & { node: Nested })[] {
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

export function heldTermsOf(described: Described, language: string): HeldTerms {
  const { resource } = described;
  const nested = (name: keyof typeof NESTED_TERMS): (Held & { node: Nested })[] =>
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
      (held): Held<Exclusion> => ({
        ...held,
        term: { ...held.term, foundationReference: linkIn(held.node.properties, REFERENCED_ENTITY) ?? '' },
      }),
    ),
  };
}

export function termsIn(held: HeldTerms): Terms {
  const only = ([first]: Held[]): IcdTerm => first?.term ?? { label: null, termId: null };
  return {
    title: only(held.title),
    definition: only(held.definition),
    longDefinition: only(held.longDefinition),
    fullySpecifiedName: only(held.fullySpecifiedName),
    diagnosticCriteria: only(held.diagnosticCriteria),
    relatedImpairments: held.relatedImpairments.map(({ term }) => term),
    baseIndexTerms: held.baseIndexTerms.map(({ term }) => term),
    baseExclusionTerms: held.baseExclusionTerms.map(({ term }) => term),
  };
}
