// Works out which stored text each text of a new list continues, so that it can be changed in place.

import { groupBy } from '../iterables.js';
import { LITERAL_FORM } from '../rdf/namespaces.js';
import { NAMING_PROPERTIES, SORT_LABEL } from '../search/terms.js';
import { comparableWords, resemblance } from './resemblance.js';
import { DESCRIPTIONS, isName, type PlacedText } from './stored-texts.js';
import { isBlankText, languageOf, textKey } from './text.js';

/** How alike a correction must be if it stands where the stored text stood, and if it stands elsewhere. */
const MIN_RESEMBLANCE = { inPlace: 0.5, moved: 0.66 };
/** In longer lists, a text is compared only with those of about the same rank. */
const MAX_COMPARISONS = 10_000;

/** A resource has one of these per language as a rule, so its only one is rewritten however much changes. */
const ONE_PER_LANGUAGE = new Set([
  'skos:prefLabel',
  'skos:definition',
  'skos:scopeNote',
  LITERAL_FORM,
  SORT_LABEL,
  ...NAMING_PROPERTIES,
  ...DESCRIPTIONS,
]);

export interface Pairing<Stored, Wanted> {
  /** Unchanged texts are among them. */
  pairs: Map<Stored, Wanted>;
  dropped: Stored[];
  added: Wanted[];
}

/** A text that has no partner yet. `place` is the paired text that it comes after, as the stored one of that pair. */
interface Open<T> {
  text: T;
  place: PlacedText | undefined;
  words: string[];
}

export function placedKey(text: PlacedText): string {
  return `${text.property} ${textKey(text)}`;
}

function groupOf(text: PlacedText): string {
  return `${text.property} ${languageOf(text)}`;
}

/** A text can move from one kind of label to another, or from one kind of note to another. */
function familyOf({ property }: PlacedText): string {
  if (!property.startsWith('skos:')) return property;
  return isName(property) ? 'label' : 'note';
}

class Pairs<Stored extends PlacedText, Wanted extends PlacedText> {
  readonly forward: Map<Stored, Wanted> = new Map();
  readonly backward: Map<Wanted, Stored> = new Map();

  /** Does nothing if either has a partner. */
  join(stored: Stored | undefined, wanted: Wanted | undefined): void {
    if (!stored || !wanted || this.forward.has(stored) || this.backward.has(wanted)) return;
    this.forward.set(stored, wanted);
    this.backward.set(wanted, stored);
  }

  joinEqual(stored: Stored[], wanted: Wanted[], key: (text: PlacedText) => string): void {
    const open = groupBy(
      stored.filter((text) => !this.forward.has(text)),
      key,
    );
    for (const text of wanted) if (!this.backward.has(text)) this.join(open.get(key(text))?.shift(), text);
  }

  /** Both lists are of one property and language. The closest resemblance wins, and among equals the closest rank. */
  joinAlike(stored: Stored[], wanted: Wanted[]): void {
    const before = openAmong(stored, (text) => (this.forward.has(text) ? text : undefined));
    const after = openAmong(wanted, (text) => this.backward.get(text));
    const reach = Math.ceil(MAX_COMPARISONS / before.length / 2);
    const candidates = before.flatMap((old, rank) => {
      const start = Math.max(0, rank - reach);
      return after.slice(start, rank + reach + 1).flatMap((next, index) => {
        const score = resemblance(old.words, next.words);
        const least = old.place === next.place ? MIN_RESEMBLANCE.inPlace : MIN_RESEMBLANCE.moved;
        return score >= least ? { old, next, score, distance: Math.abs(start + index - rank) } : [];
      });
    });
    candidates.sort((a, b) => b.score - a.score || a.distance - b.distance);
    for (const { old, next } of candidates) this.join(old.text, next.text);
  }
}

function openAmong<T extends PlacedText>(texts: T[], pairOf: (text: T) => PlacedText | undefined): Open<T>[] {
  const open: Open<T>[] = [];
  let place: PlacedText | undefined;
  for (const text of texts) {
    const pair = pairOf(text);
    if (pair) place = pair;
    else open.push({ text, place, words: comparableWords(text) });
  }
  return open;
}

/**
 * Pairs by id, which `named` resolves; then equal texts, also under another property or language; then by resemblance
 * and place. What is left over was dropped or added, and passes nothing on. A text that is wanted twice counts once.
 */
export function pairTexts<Stored extends PlacedText, Wanted extends PlacedText>(
  stored: Stored[],
  given: Wanted[],
  named: (wanted: Wanted) => Stored | undefined = () => undefined,
): Pairing<Stored, Wanted> {
  const distinct = [...groupBy(given, placedKey).values()].flatMap((same) => same.find(named) ?? same.slice(0, 1));
  const wanted = distinct.filter((text) => !isBlankText(text));
  const pairs = new Pairs<Stored, Wanted>();
  for (const text of wanted) pairs.join(named(text), text);
  pairs.joinEqual(stored, wanted, placedKey);
  pairs.joinEqual(stored, wanted, (text) => `${familyOf(text)} ${textKey(text)}`);
  const wantedGroups = groupBy(wanted, groupOf);
  for (const [group, before] of groupBy(stored, groupOf)) {
    const after = wantedGroups.get(group) ?? [];
    const [first] = before;
    const isOnlyOne = before.length === 1 && after.length === 1 && ONE_PER_LANGUAGE.has(first?.property ?? '');
    if (isOnlyOne) pairs.join(first, after[0]);
    else pairs.joinAlike(before, after);
  }
  pairs.joinEqual(stored, wanted, ({ property, value }) => `${property} ${value}`);
  return {
    pairs: pairs.forward,
    dropped: stored.filter((text) => !pairs.forward.has(text)),
    added: distinct.filter((text) => !pairs.backward.has(text)),
  };
}

export function isSameText(a: PlacedText, b: PlacedText): boolean {
  return placedKey(a) === placedKey(b);
}
