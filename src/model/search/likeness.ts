// Scores how alike two texts are, for matching names that are misspelt or in another order.

import { gramsOf } from '../text/folding.js';

/** Whether one letter was changed, added, dropped, or swapped with the next. */
export function isOneSlipApart(a: string, b: string): boolean {
  if (a === b || Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  if (a.length !== b.length)
    return a.length > b.length ? a.slice(at + 1) === b.slice(at) : a.slice(at) === b.slice(at + 1);
  return (
    a.slice(at + 1) === b.slice(at + 1) ||
    (a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2))
  );
}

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
 * The score for each way of being alike. A slip is one typing error, and any other pair of texts scores up to `most`.
 */
export const LIKENESS = { equal: 100, reordered: 94, slip: 88, reorderedSlip: 84, most: 75 } as const;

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
