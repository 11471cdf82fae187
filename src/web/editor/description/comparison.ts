// Compares and merges two people's edits of one description, field by field.

import { groupBy, unique } from '../../../model/iterables.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { differ, type FormEntry, missingFrom, STATUS } from './entries.js';

export type Choice = 'mine' | 'theirs' | 'both';

/** One property in one language, in the three versions that meet in a conflict. */
export interface Compared {
  key: string;
  property: string;
  lang: string;
  base: FormEntry[];
  mine: FormEntry[];
  theirs: FormEntry[];
  /** What may be kept, the likeliest first. There is more than one only if both changed it differently. */
  choices: [Choice, ...Choice[]];
}

const SINGLE = ['skos:prefLabel', LITERAL_FORM, STATUS];

function fieldOf({ property, value }: FormEntry): string {
  return `${property} ${'value' in value ? (value.lang ?? '') : ''}`;
}

function choicesFor(property: string, base: FormEntry[], mine: FormEntry[], theirs: FormEntry[]): Compared['choices'] {
  if (!differ(base, mine) || !differ(mine, theirs)) return ['theirs'];
  if (!differ(base, theirs)) return ['mine'];
  if (SINGLE.includes(property)) return ['mine', 'theirs'];
  const isRewrittenTwice = missingFrom([...mine, ...theirs], base).length > 0;
  return isRewrittenTwice ? ['mine', 'theirs', 'both'] : ['both', 'mine', 'theirs'];
}

export function compare(base: FormEntry[], mine: FormEntry[], theirs: FormEntry[]): Compared[] {
  const versions = [base, mine, theirs].map((entries) => groupBy(entries, fieldOf));
  return unique(versions.flatMap((fields) => [...fields.keys()])).map((key) => {
    const [property = '', lang = ''] = key.split(' ');
    const [old = [], own = [], other = []] = versions.map((fields) => fields.get(key));
    return { key, property, lang, base: old, mine: own, theirs: other, choices: choicesFor(property, old, own, other) };
  });
}

export function choiceIn({ key, choices }: Compared, chosen: ReadonlyMap<string, Choice>): Choice {
  return choices.find((choice) => choice === chosen.get(key)) ?? choices[0];
}

export function merged(fields: Compared[], chosen: ReadonlyMap<string, Choice>): FormEntry[] {
  return fields.flatMap((field) => {
    const { base, mine, theirs } = field;
    const choice = choiceIn(field, chosen);
    if (choice !== 'both') return field[choice];
    // Their version, with my additions and without what I removed.
    return [...missingFrom(missingFrom(mine, base), theirs), ...missingFrom([...base, ...theirs], mine)];
  });
}
