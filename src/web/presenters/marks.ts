// Marks the words of a query in the text of a hit.

import { fold, wordsOf } from '../../model/text/folding.js';
import type { Marked } from '../common/shown.js';

/** Of a long note, this much is shown, starting a little before the first match. */
const EXCERPT = 220;
const LEAD = 60;
const MAX_SCANNED = 50_000;

/** Splits the text at the words of the query, which match as they do in a search: without case and accents. */
export function mark(text: string, query: string): Marked {
  const characters = [...text.slice(0, MAX_SCANNED)];
  const pieces = characters.map((character) => fold(character) || (/\p{M}/u.test(character) ? '' : ' '));
  const owners = pieces.flatMap((piece, index) => Array<number>(piece.length).fill(index));
  const folded = pieces.join('');
  const isMarked = characters.map(() => false);
  const words = wordsOf(query.replace(/\b(AND|OR|NOT)\b/g, ' '));
  // The words together, if they are there; marking each would also light up stray letters.
  const together = [words.join(' '), words.join('')].find((phrase) => phrase !== '' && folded.includes(phrase));
  for (const word of together === undefined ? words : [together]) {
    for (let at = folded.indexOf(word); at >= 0; at = folded.indexOf(word, at + word.length))
      isMarked.fill(true, owners[at], owners[at + word.length] ?? characters.length);
  }
  const start = characters.length > EXCERPT ? Math.max(0, isMarked.indexOf(true) - LEAD) : 0;
  const marked = [start > 0 ? '…' : ''];
  for (const [index, character] of characters.slice(start, start + EXCERPT).entries()) {
    if (isMarked[start + index] !== (marked.length % 2 === 0)) marked.push('');
    marked[marked.length - 1] += character;
  }
  if (characters.length > start + EXCERPT) marked[marked.length - 1] += '…';
  return marked;
}
