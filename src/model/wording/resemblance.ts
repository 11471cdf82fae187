// Measures how much of a text is left in another, to tell a correction from an unrelated text.

import { Tally } from '../iterables.js';
import { wordsOf } from '../text/folding.js';
import { plainText } from './plain-text.js';
import type { Text } from './text.js';

/** Two words are spellings of one if this share of their letters is in place. */
const MIN_WORD_RESEMBLANCE = 0.65;
/** What a text scores at least if it only gained or only lost words. */
const EXTENSION = 0.6;
/** These two limits keep the comparison of long texts linear. */
const MAX_WORD_PAIRS = 100;
const MAX_SPELT_LENGTH = 40;

export function comparableWords(text: Text): string[] {
  return wordsOf(plainText(text).value);
}

/** The fewest letters to change, add, drop or swap with their neighbour. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const changed = (previous[column - 1] ?? 0) + Number(a[row - 1] !== b[column - 1]);
      const isSwap = a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const swapped = isSwap ? (older[column - 2] ?? 0) + 1 : changed;
      current.push(Math.min(changed, swapped, (previous[column] ?? 0) + 1, (current[column - 1] ?? 0) + 1));
    }
    older = previous;
    previous = current;
  }
  return previous[b.length] ?? 0;
}

/** How many letters the two have in common at their starts and ends. */
function sharedEnds(a: string, b: string): number {
  const shortest = Math.min(a.length, b.length);
  let start = 0;
  while (start < shortest && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < shortest && a.at(-1 - end) === b.at(-1 - end)) end++;
  return start + end;
}

/** The letters that two spellings of a word share, or 0 for different words. */
function sharedLetters(a: string, b: string): number {
  const longest = Math.max(a.length, b.length);
  // In a script without spaces, a word is a whole clause.
  const shared = longest > MAX_SPELT_LENGTH ? sharedEnds(a, b) : longest - editDistance(a, b);
  return (2 * shared) / (a.length + b.length) >= MIN_WORD_RESEMBLANCE ? shared : 0;
}

function lacking(words: string[], others: string[]): string[] {
  const available = new Tally<string>();
  for (const word of others) available.add(word);
  const seen = new Tally<string>();
  const left: string[] = [];
  for (const word of words) {
    seen.add(word);
    if (seen.of(word) > available.of(word)) left.push(word);
  }
  return left;
}

function respeltLetters(lost: string[], gained: string[]): number {
  if (lost.length * gained.length > MAX_WORD_PAIRS) return 0;
  const available = [...gained];
  let total = 0;
  for (const word of lost) {
    const shares = available.map((other) => sharedLetters(word, other));
    const most = Math.max(0, ...shares);
    if (most > 0) available.splice(shares.indexOf(most), 1);
    total += most;
  }
  return total;
}

/** From 0 for texts that share no word, to 1 for those that differ only in case, accents, punctuation or markup. */
export function resemblance(before: string[], after: string[]): number {
  const old = before.join('');
  const current = after.join('');
  if (old === '' || current === '') return 0;
  if (old === current) return 1;
  const lost = lacking(before, after);
  const gained = lacking(after, before);
  const shared = old.length - lost.join('').length + respeltLetters(lost, gained);
  const share = (2 * shared) / (old.length + current.length);
  return lost.length === 0 || gained.length === 0 ? Math.max(share, EXTENSION) : share;
}
