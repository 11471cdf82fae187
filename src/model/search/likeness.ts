// Scores how alike two texts are, for matching names that are misspelt or in another order.

import { gramsOf } from '../text/folding.js';
import { isOneSlipApart } from './slips.js';

/** The items that are left when each of the others has cancelled one that equals it. */
function unmatched(items: string[], others: string[]): string[] {
  const available = [...others];
  const left: string[] = [];
  for (const item of items) {
    const index = available.indexOf(item);
    if (index < 0) left.push(item);
    else available.splice(index, 1);
  }
  return left;
}

function gramsOfWords(words: string[]): string[] {
  return words.flatMap((word) => gramsOf(` ${word}`));
}

/** The share of their grams that two lists of words have in common, from 0 to 1 (the Dice coefficient). */
function overlap(a: string[], b: string[]): number {
  const left = gramsOfWords(a);
  const right = gramsOfWords(b);
  return (2 * (left.length - unmatched(left, right).length)) / (left.length + right.length);
}

/**
 * The score for each way of being alike. A `variant` is inflected, spelt or spaced in another way, and a slip is one
 * typing error. Any other pair of texts scores up to `most`.
 */
export const LIKENESS = {
  equal: 100,
  reordered: 94,
  variant: 90,
  slip: 88,
  reorderedSlip: 84,
  slips: 80,
  most: 75,
} as const;

/** How alike two folded texts are, from 0 to 100. */
export function likeness(query: string, label: string): number {
  if (query === label) return LIKENESS.equal;
  if (isOneSlipApart(query, label)) return LIKENESS.slip;
  const asked = query.split(' ');
  const given = label.split(' ');
  const extra = unmatched(asked, given);
  const missing = unmatched(given, asked);
  if (extra.length + missing.length === 0) return LIKENESS.reordered;
  if (extra.length === 1 && missing.length === 1 && isOneSlipApart(extra.join(), missing.join()))
    return LIKENESS.reorderedSlip;
  return LIKENESS.most * overlap(asked, given);
}

/** Folding drops symbols, but "C" is not "C++". */
export function haveSameSymbols(a: string, b: string): boolean {
  const symbols = (text: string): string => text.replace(/[^\p{S}#%&@<>]/gu, '');
  return symbols(a) === symbols(b);
}
