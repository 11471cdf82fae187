// Turns a resource into the entries of the description form, and compares lists of entries.

import type { LinkEnd } from '../../../core/read/links.js';
import type { ResourceView } from '../../../core/read/resources.js';
import { plainProperty, XL_RELATIONS } from '../../../model/rdf/relations.js';
import { type Literal, type Reference, valueKey } from '../../../model/rdf/values.js';

/** One line of the form. */
export interface FormEntry {
  /** Stays the same while its value is typed over. */
  id: string;
  property: string;
  value: Literal | Reference;
  /** How to show a link. */
  end?: LinkEnd;
}

/** A label may be stored plain, as a SKOS-XL resource, or both. The form shows it once. */
export interface StoredFormEntry extends FormEntry {
  isPlain: boolean;
  labelResource?: string;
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

export function versionOf(resource: ResourceView): Version {
  const entries = new Map<string, StoredFormEntry>();
  const put = (entry: Omit<StoredFormEntry, 'id'>): void => {
    const key = keyOf(entry);
    const isPlain = entry.isPlain || (entries.get(key)?.isPlain ?? false);
    if (!NOT_IN_FORM.includes(entry.property)) entries.set(key, { ...entry, id: entry.labelResource ?? key, isPlain });
  };
  put({ property: STATUS, value: { value: resource.status }, isPlain: true });
  for (const [property, values] of Object.entries(resource.properties))
    for (const value of values) if ('value' in value) put({ property, value, isPlain: true });
  for (const [property, { items }] of Object.entries(resource.links)) {
    for (const end of items) {
      if (!XL_RELATIONS.includes(property)) put({ property, value: { uri: end.uri }, end, isPlain: true });
      else if (end.label) {
        const value = { value: end.label.value, lang: end.label.lang };
        put({ property: plainProperty(property), value, isPlain: false, labelResource: end.uri });
      }
    }
  }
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
