// Builds searches from words or patterns that a program supplies, rather than from a typed query.

import { searchForm } from '../text/folding.js';
import { phraseOf, punctuatedOf, type TextSearch } from './text-search.js';

export function anyWordSearch(words: string[]): TextSearch {
  return { query: { type: 'or', parts: words.map((word) => phraseOf([word])) } };
}

/** Finds the labels that fit a pattern as a whole; `*` is any run of characters, spaces too. Undefined if every label fits. */
export function wholeLabelSearch(pieces: string[]): TextSearch | undefined {
  const folded = pieces.map(searchForm);
  const [start = ''] = folded;
  const longest = folded.reduce((best, piece) => (piece.length > best.length ? piece : best));
  if (longest === '') return undefined;
  const startsLabel = longest === start;
  const endsLabel = longest === folded.at(-1) && (!startsLabel || folded.length === 1);
  const words = `${startsLabel ? '' : '*'}${longest}${endsLabel ? '' : '*'}`.split(' ');
  const leading = start === '' ? {} : { whole: start, start, typed: pieces[0] };
  const punctuated = punctuatedOf(pieces[folded.indexOf(longest)] ?? '', endsLabel ? 'closed' : 'open');
  return { query: phraseOf(words), pattern: folded.join('%'), punctuated, ...leading };
}
