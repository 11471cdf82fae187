// Derives a resource's searchable texts from its statements, and decides which labels it goes by.

import { invalid } from '../errors.js';
import { residualCodesOf } from '../icd/residuals.js';
import { LITERAL_FORM, OWN } from '../rdf/namespaces.js';
import { XL_RELATIONS } from '../rdf/relations.js';
import { type Literal, literalsOf, type Properties, type Value } from '../rdf/values.js';
import { compareText } from '../text/compare.js';
import type { Label } from '../text/language.js';
import { plainText } from '../wording/plain-text.js';
import { isMarkupType, NOTE_VALUE, textOf } from '../wording/text.js';

/** In order of rank. Their indexes are stored: append only. */
export const FIELDS = [
  'prefLabel',
  'altLabel',
  'hiddenLabel',
  'notation',
  'literalForm',
  'definition',
  'scopeNote',
  'example',
  'note',
  'historyNote',
  'changeNote',
  'editorialNote',
] as const;
export type Field = (typeof FIELDS)[number];

export interface FieldChoice {
  field: Field;
  lang?: string;
}

export const LABEL_FIELDS = ['prefLabel', 'altLabel', 'hiddenLabel'] as const;
export type LabelField = (typeof LABEL_FIELDS)[number];

export const FIRST_NOTE_FIELD: number = FIELDS.indexOf('definition');
export const NOTE_FIELDS: readonly Field[] = FIELDS.slice(FIRST_NOTE_FIELD);
export const NOTE_PROPERTIES: ReadonlyMap<Field, string> = new Map(
  NOTE_FIELDS.map((field) => [field, `skos:${field}`]),
);
/** What a resource is sorted by in Atramhasis. It is found like a hidden label. */
export const SORT_LABEL = `${OWN}sortLabel`;

/** These two limits keep the terms of a resource within the range of ids that the store has for them. */
const MAX_TERMS = 60_000;
const MAX_LANGUAGES = 1000;

/** What stands in for a preferred label in a language that has none. */
export const NAMING_PROPERTIES: readonly string[] = ['rdfs:label', 'dcterms:title', 'dc:title', 'foaf:name'];

/** A searchable text of a resource. */
export interface SearchTerm {
  field: Field;
  lang: string;
  text: string;
  /** Whether the resource goes by it in its language. */
  shown: boolean;
}

/** The texts of the SKOS-XL labels and notes that a resource links to, by the linking property. */
export type LinkedLabels = Readonly<Record<string, Literal[]>>;

function nestedLiterals(values: Value[] | undefined, name: string): Literal[] {
  return values?.flatMap((value) => ('properties' in value ? literalsOf(value.properties, name) : [])) ?? [];
}

/** Plain and SKOS-XL labels of one kind together. */
export function labelsOf(properties: Properties, linked: LinkedLabels, field: LabelField): Literal[] {
  const xl = `skosxl:${field}`;
  const plain = literalsOf(properties, `skos:${field}`);
  if (!(xl in linked || xl in properties)) return plain;
  return [...plain, ...(linked[xl] ?? []), ...nestedLiterals(properties[xl], LITERAL_FORM)];
}

function termsIn(field: Field, literals: Literal[]): SearchTerm[] {
  const terms: SearchTerm[] = [];
  for (const { lang = '', value } of literals) {
    if (value.trim() !== '') terms.push({ field, lang, text: value, shown: false });
  }
  // Sorted, so that nothing derived depends on the order of statements.
  terms.sort((a, b) => compareText(a.lang, b.lang) || compareText(a.text, b.text));
  return terms.filter((term, index) => term.text !== terms[index - 1]?.text || term.lang !== terms[index - 1]?.lang);
}

/** A note is found by what it says, and in the language that its markup gives. */
function withoutMarkup(literal: Literal): Literal {
  return literal.datatype === undefined ? literal : plainText(textOf(literal));
}

function notesOf(properties: Properties, name: string): Literal[] {
  return [
    ...literalsOf(properties, name),
    ...nestedLiterals(properties[name], NOTE_VALUE),
    ...nestedLiterals(properties[name], 'rdfs:comment'),
  ];
}

export function hasNoteWithMarkup(properties: Properties): boolean {
  return [...NOTE_PROPERTIES.values()].some(
    (name) => name in properties && notesOf(properties, name).some(({ datatype }) => isMarkupType(datatype)),
  );
}

/** Marks each term as shown if its language has no shown term yet, and enters it in `shown`. */
function showFirstPerLanguage(terms: SearchTerm[], shown: Map<string, SearchTerm>): void {
  for (const term of terms) {
    term.shown = !shown.has(term.lang);
    if (term.shown) shown.set(term.lang, term);
  }
}

/** A title or name is the preferred label in a language that has none, and an alternative label in others. */
function namesOf(properties: Properties, shown: Map<string, SearchTerm>): SearchTerm[] {
  const names = NAMING_PROPERTIES.flatMap((name) =>
    name in properties ? termsIn('prefLabel', literalsOf(properties, name)) : [],
  );
  showFirstPerLanguage(names, shown);
  return names
    .filter((name) => name.shown || name.text !== shown.get(name.lang)?.text)
    .map((name): SearchTerm => (name.shown ? name : { ...name, field: 'altLabel' }));
}

/** A label that is stated as `skos:prefLabel` itself goes before one that is stated with a refinement of that. */
function plainFirst(preferred: SearchTerm[], properties: Properties): SearchTerm[] {
  const stored = properties['skos:prefLabel'];
  if (!stored?.some(({ statedAs }) => statedAs !== undefined)) return preferred;
  const isPlain = ({ text }: SearchTerm): boolean =>
    stored.some((label) => label.statedAs === undefined && 'value' in label && label.value === text);
  return preferred.toSorted((a, b) => Number(isPlain(b)) - Number(isPlain(a)));
}

/** All searchable texts of a resource. It goes by an alternative label only if it has no other label or name. */
export function termsOf(uri: string, properties: Properties, linked: LinkedLabels): SearchTerm[] {
  const forms = termsIn('literalForm', literalsOf(properties, LITERAL_FORM));
  const preferred = termsIn('prefLabel', labelsOf(properties, linked, 'prefLabel'));
  const alternative = termsIn('altLabel', labelsOf(properties, linked, 'altLabel'));
  const shown = new Map<string, SearchTerm>();
  showFirstPerLanguage(forms, shown);
  showFirstPerLanguage(plainFirst(preferred, properties), shown);
  const names = namesOf(properties, shown);
  if (shown.size === 0) showFirstPerLanguage(alternative, shown);
  const terms = [
    ...forms,
    ...preferred,
    ...names,
    ...alternative,
    ...termsIn('hiddenLabel', [...labelsOf(properties, linked, 'hiddenLabel'), ...literalsOf(properties, SORT_LABEL)]),
    // A residual is no resource, so its code leads to the entity above it.
    ...termsIn('notation', [...literalsOf(properties, 'skos:notation'), ...residualCodesOf(properties)]),
  ];
  for (const [field, name] of NOTE_PROPERTIES) {
    if (!(name in properties || name in linked)) continue;
    const notes = [...notesOf(properties, name), ...(linked[name] ?? [])];
    for (const note of termsIn(field, notes.map(withoutMarkup))) terms.push(note);
  }
  if (terms.length > MAX_TERMS) throw invalid(`${uri} has more than ${MAX_TERMS} labels and notes`);
  if (shown.size > MAX_LANGUAGES) throw invalid(`${uri} has labels in more than ${MAX_LANGUAGES} languages`);
  return terms;
}

/** The label per language that the resource goes by, sorted by tag. */
export function shownLabels(terms: SearchTerm[]): Label[] {
  return terms
    .filter((term) => term.shown)
    .map((term): Label => [term.lang, term.text])
    .sort((a, b) => compareText(a[0], b[0]));
}

export function toLinkedLabels(links: { relation: string; properties: Properties }[]): LinkedLabels {
  const linked: Record<string, Literal[]> = {};
  for (const { relation, properties } of links) {
    const texts = literalsOf(properties, XL_RELATIONS.includes(relation) ? LITERAL_FORM : NOTE_VALUE);
    linked[relation] = [...(linked[relation] ?? []), ...texts];
  }
  return linked;
}
