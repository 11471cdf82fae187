// Compares the concepts of each scheme, for notations and labels that repeat and translations that are missing.

import { appendTo, Tally, unique } from '../../model/iterables.js';
import { isLiveConcept } from '../../model/resource.js';
import { primaryOf } from '../../model/text/language.js';
import { type CheckedGraph, type CheckedResource, type Finding, isCurrentConcept, quote } from './graph.js';

/** A translation is only missed in a language that at least this share of the scheme's concepts has. */
const LEAST_SHARE = 0.1;

/** The keys that several concepts have. */
function bySharedKey(
  concepts: CheckedResource[],
  keysOf: (concept: CheckedResource) => readonly string[],
): Map<string, CheckedResource[]> {
  const first = new Map<string, CheckedResource>();
  const groups = new Map<string, CheckedResource[]>();
  for (const concept of concepts) {
    for (const key of keysOf(concept)) {
      const earlier = first.get(key);
      if (!earlier) first.set(key, concept);
      else if (earlier !== concept) {
        if (!groups.has(key)) groups.set(key, [earlier]);
        appendTo(groups, key, concept);
      }
    }
  }
  return groups;
}

function* sharedLabels(concepts: CheckedResource[]): Generator<Finding> {
  const languages = new Set<string>();
  for (const { labels } of concepts) for (const [lang] of labels) languages.add(lang);
  // A language at a time, which keeps the index small.
  for (const lang of languages) {
    const labelOf = ({ labels }: CheckedResource): string[] => {
      const text = labels.find(([tag]) => tag === lang)?.[1];
      return text === undefined ? [] : [text.trim().normalize()];
    };
    for (const [text, resources] of bySharedKey(concepts, labelOf))
      yield {
        check: 'shared-label',
        resources,
        detail: lang,
        message: () => `${resources.length} concepts are called ${quote(text)}${lang && `@${lang}`}`,
      };
  }
}

function* missingTranslations(concepts: CheckedResource[]): Generator<Finding> {
  const languagesOf = ({ labels }: CheckedResource): string[] =>
    unique(labels.map(([lang]) => primaryOf(lang))).filter((lang) => lang !== '');
  const counts = new Tally<string>();
  for (const concept of concepts) for (const lang of languagesOf(concept)) counts.add(lang);
  const expected = counts
    .ranked()
    .filter((lang) => counts.of(lang) >= concepts.length * LEAST_SHARE)
    .sort();
  for (const concept of concepts) {
    const own = languagesOf(concept);
    const missing = expected.filter((lang) => !own.includes(lang)).join(', ');
    if (own.length > 0 && missing !== '')
      yield {
        check: 'missing-translation',
        resources: [concept],
        detail: missing,
        message: (name) => `${name(concept)} has no label in ${missing}`,
      };
  }
}

export function* findingsInSchemes({ resources }: CheckedGraph): Generator<Finding> {
  const members = new Map<number, CheckedResource[]>();
  for (const resource of resources)
    if (isLiveConcept(resource)) for (const scheme of resource.schemes) appendTo(members, scheme, resource);
  for (const concepts of members.values()) {
    for (const [notation, group] of bySharedKey(concepts, ({ notations }) => notations))
      yield {
        check: 'repeated-notation',
        resources: group,
        detail: notation,
        message: () => `${group.length} concepts have the notation ${quote(notation)}`,
      };
    const current = concepts.filter(isCurrentConcept);
    yield* sharedLabels(current);
    yield* missingTranslations(current);
  }
}
