// Makes a search of a typed text: which values match it, and what their ranking needs.

import { isUnspaced, searchForm, wordsOf } from '../text/folding.js';
import { type AsTyped, asTyped, hasPunctuation } from './as-typed.js';
import { type Anchor, checkLength, MAX_QUERY_TERMS, type Phrase, parseQuery, type Query } from './query.js';

/** The hits that have the text's punctuation too. All of them hold the phrase. */
export interface Punctuated extends AsTyped {
  phrase: Phrase;
}

/** A query with what its ranking needs. */
export interface TextSearch {
  query: Query;
  /** The folded label that would be a perfect hit, where the query spells one out. */
  whole?: string;
  /** The text as typed, for telling apart labels that fold alike. */
  typed?: string;
  /** A label that starts with this is a hit, and ranks next. */
  start?: string;
  /** A value that passes this is a hit, and ranks above the remaining ones. */
  together?: Anchor;
  /** The starts of words that `together` asks for. Labels that have them in this order rank higher. */
  wordStarts?: string[];
  /** These hits rank above all others. */
  punctuated?: Punctuated;
  /** Only values that hold the text as typed count. */
  literal?: AsTyped;
  /** Only values whose folded text fits this SQL pattern count. */
  pattern?: string;
}

/** Nearly every label holds one or two of these somewhere, so within words they tell nothing. */
const TOO_COMMON = /^[a-z0-9]{1,2}$/;

export function phraseOf(words: string[]): Phrase {
  return { type: 'phrase', words };
}

function withOpenEnd(words: string[]): string[] {
  return words.map((word, index) => (index === words.length - 1 && !isUnspaced(word) ? `${word}*` : word));
}

function withOpenStart(words: string[]): string[] {
  return words.map((word, index) => (index === 0 && !isUnspaced(word) ? `*${word}` : word));
}

/** Punctuation at the end of the text closes its last word, even where the search leaves that open. */
export function punctuatedOf(typed: string, end: 'open' | 'closed'): Punctuated | undefined {
  const words = wordsOf(typed);
  const literal = words.length > 0 && hasPunctuation(typed) ? asTyped(typed) : undefined;
  const isOpen = end === 'open' && !hasPunctuation([...typed.trim()].at(-1) ?? '');
  return literal && { ...literal, phrase: phraseOf(isOpen ? withOpenEnd(words) : words) };
}

function plainPhrases(query: Query): Phrase[] | undefined {
  if (query.type === 'phrase') return [query];
  if (query.type !== 'and') return undefined;
  const phrases = query.parts.filter((part) => part.type === 'phrase');
  return phrases.length === query.parts.length ? phrases : undefined;
}

/** Reads the text in the syntax of `parseQuery`. */
export function parseSearch(text: string): TextSearch {
  const query = parseQuery(text);
  const phrases = plainPhrases(query) ?? [];
  const spelled = phrases.flatMap(({ words }) => words).join(' ');
  const whole = spelled.replace(/(?<=[^ *])\*$/, '');
  const together: Anchor | undefined = phrases.length > 1 ? { type: 'together', parts: phrases } : undefined;
  if (whole === '*') return { query, whole: '', start: '', together };
  if (whole === '' || whole.includes('*')) return { query, together };
  const typed = text.replace(/\\(.)|["*]/gs, '$1');
  const isClosed = whole === spelled;
  // With an operator between its words, the text is none that a hit need hold.
  const punctuated = searchForm(typed) === whole ? punctuatedOf(typed, isClosed ? 'closed' : 'open') : undefined;
  return { query, whole, typed, start: isClosed ? `${whole} ` : whole, together, punctuated };
}

/** Finds the text anywhere in a value; nothing in it is syntax, and punctuation counts only in the ranking. */
export function substringSearch(text: string): TextSearch {
  checkLength(text);
  const whole = searchForm(text);
  const open = withOpenEnd(whole.split(' '));
  return {
    query: phraseOf(withOpenStart(open)),
    whole,
    typed: text,
    start: whole,
    together: phraseOf(open),
    punctuated: punctuatedOf(text, 'open'),
  };
}

/** The same, but a value must have the text's spaces and punctuation too. */
export function literalSearch(text: string): TextSearch {
  const search = { ...substringSearch(text), literal: asTyped(text), punctuated: undefined };
  return wordsOf(text).length > 0 || !search.literal
    ? search
    : { ...search, query: { type: 'anything' }, together: undefined };
}

/** The words of the text. Characters of an unspaced script stay together unless the text parts them. */
function unitsOf(text: string): string[][] {
  const units: string[][] = [];
  for (const piece of text.split(/[\s\p{P}]+/u)) {
    let run: string[] | undefined;
    for (const word of wordsOf(piece)) {
      if (run && isUnspaced(word)) run.push(word);
      else units.push([word]);
      run = isUnspaced(word) ? units.at(-1) : undefined;
    }
  }
  return units;
}

/**
 * The exact part of a forgiving search: the text anywhere in a value, or its words as starts of words in any order.
 * With `acrossValues`, whole words may also stand in different values, as they may in a query.
 */
export function wordStartSearch(text: string, { acrossValues }: { acrossValues: boolean }): TextSearch {
  const units = unitsOf(text);
  if (units.length === 0) return literalSearch(text);
  const search = substringSearch(text);
  if (TOO_COMMON.test(search.whole ?? ''))
    return { ...search, query: search.together ?? search.query, together: undefined };
  if (units.length === 1 || units.length > MAX_QUERY_TERMS) return search;
  const together: Anchor = { type: 'together', parts: units.map((words) => phraseOf(withOpenEnd(words))) };
  const apart: Query[] = acrossValues ? [{ type: 'and', parts: units.map(phraseOf) }] : [];
  return {
    ...search,
    query: { type: 'or', parts: [together, search.query, ...apart] },
    together,
    wordStarts: units.map((words) => words.join(' ')),
  };
}
