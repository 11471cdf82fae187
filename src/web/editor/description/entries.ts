// Turns a resource into the entries of the description form, and compares lists of entries.

import type { LinkEnd } from '../../../core/read/links.js';
import type { ResourceView } from '../../../core/read/resources.js';
import { unique } from '../../../model/iterables.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { BROADER, XL_RELATIONS } from '../../../model/rdf/relations.js';
import { withoutStatedCopies } from '../../../model/rdf/stated-too.js';
import { type Literal, literalsOf, type Reference, valueKey } from '../../../model/rdf/values.js';
import {
  isTextProperty,
  LABEL_PROPERTIES,
  type StoredText,
  storedTexts,
  type TextLink,
} from '../../../model/wording/stored-texts.js';
import { isBlankText, literalOfText } from '../../../model/wording/text.js';

/** One line of the form. */
export interface FormEntry {
  /** Stays the same while its value is typed over. */
  id: string;
  property: string;
  value: Literal | Reference;
  /** How to show a link. */
  end?: LinkEnd;
}

export interface StoredFormEntry extends FormEntry {
  /** For a label or note, the ways in which it is stored. The form shows it once, however many there are. */
  text?: StoredText;
}

export interface Version {
  resource: ResourceView;
  entries: StoredFormEntry[];
}

/** Stands for the status, which is set by an operation of its own. */
export const STATUS = 'status';

/** Edited from their other end, or by other means. */
const NOT_IN_FORM = [
  'rdf:type',
  'skos:narrower',
  'skos:hasTopConcept',
  'skos:topConceptOf',
  'skos:inScheme',
  'owl:deprecated',
  'openskos:status',
];

export function keyOf({ property, value }: Pick<FormEntry, 'property' | 'value'>): string {
  return `${property} ${valueKey(value)}`;
}

export function newId(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36)).join('');
}

/** The SKOS-XL labels, with as much as their links say of them. */
function labelLinksOf({ links }: ResourceView): TextLink[] {
  return XL_RELATIONS.flatMap((relation) =>
    (links[relation]?.items ?? []).flatMap(({ uri, label }) =>
      label ? { relation, uri, properties: { [LITERAL_FORM]: [literalOfText(label)] } } : [],
    ),
  );
}

export function labelResourceOf({ text }: Pick<StoredFormEntry, 'text'>): string | undefined {
  return text?.statements.find(({ link }) => link)?.link?.uri;
}

/** Markup is typed without the element that carries its language, which is chosen like that of any text. */
function textEntry(text: StoredText): Omit<StoredFormEntry, 'id'> {
  const { property, value, lang, hasMarkup, statements } = text;
  return { property, value: { value, lang, datatype: hasMarkup ? undefined : statements[0].literal.datatype }, text };
}

/** A blank literal is no text, but it gets a line so that it can be removed. */
function literalEntries(resource: ResourceView): Omit<StoredFormEntry, 'id'>[] {
  const properties = withoutStatedCopies(resource.properties);
  const labels = labelLinksOf(resource);
  return unique([...Object.keys(properties), ...LABEL_PROPERTIES]).flatMap((property) => {
    const literals = literalsOf(properties, property).map((value) => ({ property, value }));
    if (!isTextProperty(property)) return literals;
    const texts = storedTexts(properties, labels, property).map(textEntry);
    return [...texts, ...literals.filter(({ value }) => isBlankText(value))];
  });
}

export function versionOf(resource: ResourceView): Version {
  const entries = new Map<string, StoredFormEntry>();
  const put = (entry: Omit<StoredFormEntry, 'id'>): void => {
    const key = keyOf(entry);
    const id = labelResourceOf(entry) ?? key;
    if (!NOT_IN_FORM.includes(entry.property)) entries.set(key, { ...entry, id });
  };
  put({ property: STATUS, value: { value: resource.status } });
  for (const entry of literalEntries(resource)) put(entry);
  // Of the lists that repeat another, only the kinds of parent tell something new.
  for (const [property, { items, countsAs = BROADER }] of Object.entries(resource.links))
    if (!XL_RELATIONS.includes(property) && countsAs === BROADER)
      for (const end of items) put({ property, value: { uri: end.uri }, end });
  return { resource, entries: [...entries.values()] };
}

/** What a save would keep: no empty lines, no repeats, and no stray space around what was typed. */
export function tidied(entries: FormEntry[], base: FormEntry[]): FormEntry[] {
  const untouched = new Set(base.map(keyOf));
  const kept = entries.flatMap((entry) => {
    if (untouched.has(keyOf(entry)) || 'uri' in entry.value) return entry;
    const text = entry.value.value.trim();
    return text === '' ? [] : { ...entry, value: { ...entry.value, value: text } };
  });
  return [...new Map(kept.map((entry) => [keyOf(entry), entry])).values()];
}

/** The entries of `left` that `right` lacks. */
export function missingFrom<T extends FormEntry>(right: FormEntry[], left: T[]): T[] {
  const keys = new Set(right.map(keyOf));
  return left.filter((entry) => !keys.has(keyOf(entry)));
}

export function differ(a: FormEntry[], b: FormEntry[]): boolean {
  return missingFrom(a, b).length > 0 || missingFrom(b, a).length > 0;
}
