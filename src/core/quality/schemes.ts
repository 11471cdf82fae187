import { appendTo, Tally, unique } from '../../model/iterables.js';
import { isLiveConcept } from '../../model/resource.js';
import { primaryOf } from '../../model/text/language.js';
import { type CheckedGraph, type CheckedResource, type Finding, isCurrentConcept, quote } from './graph.js';

// What concepts of one scheme should not share, and what they should.

/** A language that fewer concepts have is an extra, and its absence is no gap. */
const LEAST_SHARE = 0.1;

/** The keys that several concepts have. */
function shared(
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
    for (const [text, entities] of shared(concepts, labelOf))
      yield {
        check: 'shared-label',
        entities,
        detail: lang,
        message: () => `${entities.length} concepts are called ${quote(text)}${lang && `@${lang}`}`,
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
        entities: [concept],
        detail: missing,
        message: (name) => `${name(concept)} has no label in ${missing}`,
      };
  }
}

export function* findingsInSchemes({ entities }: CheckedGraph): Generator<Finding> {
  const members = new Map<number, CheckedResource[]>();
  for (const entity of entities)
    if (isLiveConcept(entity)) for (const scheme of entity.schemes) appendTo(members, scheme, entity);
  for (const concepts of members.values()) {
    for (const [notation, sharers] of shared(concepts, ({ notations }) => notations))
      yield {
        check: 'repeated-notation',
        entities: sharers,
        detail: notation,
        message: () => `${sharers.length} concepts have the notation ${quote(notation)}`,
      };
    const current = concepts.filter(isCurrentConcept);
    yield* sharedLabels(current);
    yield* missingTranslations(current);
  }
}
