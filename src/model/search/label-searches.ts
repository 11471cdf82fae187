// Builds searches from words or patterns that a program supplies, rather than from a typed query.

import { searchForm } from '../text/folding.js';
import type { Query, TextSearch } from './query.js';

function anyOf(words: string[]): Query {
  const parts = words.map((word): Query => ({ type: 'phrase', words: [word] }));
  return parts.length === 1 && parts[0] ? parts[0] : { type: 'or', parts };
}

/** Finds texts with one spelling of each word, in any order. */
export function allWordsSearch(spellings: string[][], length?: TextSearch['length']): TextSearch {
  return { query: { type: 'and', parts: spellings.map(anyOf) }, together: [], length };
}

export function anyWordSearch(words: string[]): TextSearch {
  return { query: anyOf(words), together: [] };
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
  return { query: { type: 'phrase', words }, together: [], pattern: folded.join('%'), ...leading };
}
