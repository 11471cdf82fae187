// Parses the text of a search into a query.

import { invalid, type TermariumError } from '../errors.js';
import { isUnspaced, searchForm, wordsOf } from '../text/folding.js';

export const MAX_QUERY_LENGTH = 1000;
const MAX_QUERY_DEPTH = 16;
export const MAX_QUERY_TERMS = 32;
export const MAX_WILDCARDS = 4;

/** Adjacent folded words in one value. `*` in a word is any run of characters; a word `**` is any run of words. */
export interface Phrase {
  type: 'phrase';
  words: string[];
}

/** Phrases that stand in one value, in any order. */
export interface Together {
  type: 'together';
  parts: Phrase[];
}

/** `anything` is any value at all, for a search that has nothing but punctuation to go by. */
export type Query =
  Phrase | Together | { type: 'anything' } | { type: 'and' | 'or'; parts: Query[] } | { type: 'not'; part: Query };

/** What an index of words is asked for: whole words, or with `prefix` their starts. */
export type TokenQuery = { token: string; prefix: boolean } | { all: TokenQuery[] } | { any: TokenQuery[] };

export const ANY_WORDS = '**';

interface Token {
  type: '(' | ')' | 'AND' | 'OR' | 'NOT' | 'text';
  /** The plain text around and between the wildcards. */
  pieces: string[];
  at: number;
}

function badQuery(problem: string, at: number): TermariumError {
  return invalid(`text: ${problem} at character ${at + 1}`, { parameter: 'text' });
}

function tooComplex(problem: string): TermariumError {
  return invalid(`text: ${problem}`, { parameter: 'text' });
}

function splitAtWildcards(source: string): string[] {
  const pieces = [''];
  for (const [part] of source.matchAll(/\\.|\*+|./gsu)) {
    if (part.startsWith('*')) pieces.push('');
    else pieces[pieces.length - 1] += part.startsWith('\\') && part.length > 1 ? part.slice(1) : part;
  }
  return pieces;
}

function tokenise(text: string): Token[] {
  return [...text.matchAll(/[()]|"((?:\\.|[^"\\])*)("?)|(?:\\.?|[^\s()"\\])+/gs)].map((match): Token => {
    const [source, quoted, closing] = match;
    if (closing === '') throw badQuery('the quote is never closed; it opens', match.index);
    if (source === '(' || source === ')' || source === 'AND' || source === 'OR' || source === 'NOT') {
      return { type: source, pieces: [], at: match.index };
    }
    return { type: 'text', pieces: splitAtWildcards(quoted ?? source), at: match.index };
  });
}

/** A letter that folding leaves alone carries each wildcard through it. */
const WILDCARD_STAND_IN = 'ǂ';

function wordsWithWildcards(pieces: string[]): string[] {
  if (pieces.length === 1) return wordsOf(pieces.join(''));
  if (pieces.length - 1 > MAX_WILDCARDS) throw tooComplex(`a term may have ${MAX_WILDCARDS} wildcards at most`);
  const words = wordsOf(pieces.join(WILDCARD_STAND_IN)).map((word) => word.replaceAll(WILDCARD_STAND_IN, '*'));
  return words.flatMap((word, index) => {
    if (word !== '*') return [word];
    // Next to unspaced script, where each character is a word, a wildcard spans any number of them.
    const before = words[index - 1];
    const after = words[index + 1];
    if (!isUnspaced(before ?? '') && !isUnspaced(after ?? '')) return [word];
    return before === undefined || after === undefined ? [] : [ANY_WORDS];
  });
}

class Parser {
  private readonly tokens: Token[];
  private readonly length: number;
  /** Terms such as "&", which count only when there is nothing else to look for. */
  private readonly wordless: Set<Query> = new Set();
  private index = 0;

  constructor(text: string) {
    this.tokens = tokenise(text);
    this.length = text.length;
    if (this.tokens.filter(({ type }) => type === 'text').length > MAX_QUERY_TERMS) {
      throw tooComplex(`a query may have ${MAX_QUERY_TERMS} terms at most; put a long label in quotes`);
    }
  }

  parse(): Query {
    const query = this.alternatives(0);
    const rest = this.tokens[this.index];
    if (rest) throw badQuery('a bracket closes that was never opened', rest.at);
    return query;
  }

  private take(type: Token['type']): boolean {
    const found = this.tokens[this.index]?.type === type;
    if (found) this.index++;
    return found;
  }

  private alternatives(depth: number): Query {
    const first = this.conjunction(depth);
    const parts = [first];
    while (this.take('OR')) parts.push(this.conjunction(depth));
    return parts.length === 1 ? first : { type: 'or', parts };
  }

  private conjunction(depth: number): Query {
    const all = [this.operand(depth)];
    while (![undefined, 'OR', ')'].includes(this.tokens[this.index]?.type)) {
      this.take('AND');
      all.push(this.operand(depth));
    }
    const worded = all.filter((part) => !this.wordless.has(part));
    const parts = worded.length > 0 ? worded : all;
    return parts.length === 1 && parts[0] ? parts[0] : { type: 'and', parts };
  }

  private operand(depth: number): Query {
    if (depth > MAX_QUERY_DEPTH) throw tooComplex(`a query may nest ${MAX_QUERY_DEPTH} levels at most`);
    const token = this.tokens[this.index++];
    if (!token) throw badQuery('a term is missing', this.length);
    if (token.type === 'NOT') return { type: 'not', part: this.operand(depth + 1) };
    if (token.type === 'text') return this.phrase(token);
    if (token.type !== '(') throw badQuery(`a term is missing before ${token.type}`, token.at);
    const inner = this.alternatives(depth + 1);
    if (!this.take(')')) throw badQuery('the bracket is never closed; it opens', token.at);
    return inner;
  }

  private phrase({ pieces, at }: Token): Phrase {
    const words = wordsWithWildcards(pieces);
    if (words.length > 0) return { type: 'phrase', words };
    const symbols = searchForm(pieces.join(''));
    if (symbols === '') throw badQuery('the phrase is empty', at);
    const phrase: Phrase = { type: 'phrase', words: symbols.split(' ') };
    this.wordless.add(phrase);
    return phrase;
  }
}

/** Words, `*` wildcards, "phrases", brackets, and NOT, AND and OR in that order of binding. */
export function parseQuery(text: string): Query {
  checkLength(text);
  return new Parser(text).parse();
}

/** Brackets alone do not count, because so many labels have them. */
export function looksLikeQuery(text: string): boolean {
  return /[*"]|\b(AND|OR|NOT)\b/.test(text);
}

export function checkLength(text: string): void {
  if (text.length > MAX_QUERY_LENGTH) throw tooComplex(`a query may be ${MAX_QUERY_LENGTH} characters at most`);
  if (text.trim() === '') throw tooComplex('there is nothing to search for');
}

/** A test that one value passes by itself. */
export type Anchor = Phrase | Together;

export function phrasesOf(anchor: Anchor): Phrase[] {
  return anchor.type === 'phrase' ? [anchor] : anchor.parts;
}

function fewestLetters(anchors: Anchor[]): number {
  const letters = anchors.map((anchor) => phrasesOf(anchor).flatMap(({ words }) => words));
  return Math.min(...letters.map((words) => words.join('').replaceAll('*', '').length));
}

/**
 * Phrases of which every hit has at least one, to start looking from; undefined if something can be a
 * hit through what it lacks, as with `NOT c`. Of several choices the longest wins, as the likely rarest.
 */
export function anchorsOf(query: Query, { negated = false } = {}): Anchor[] | undefined {
  if (query.type === 'anything') return undefined;
  if (query.type === 'phrase' || query.type === 'together') return negated ? undefined : [query];
  if (query.type === 'not') return anchorsOf(query.part, { negated: !negated });
  const choices = query.parts.map((part) => anchorsOf(part, { negated })).filter((anchors) => anchors !== undefined);
  const needsAll = (query.type === 'and') !== negated;
  if (needsAll) return choices.sort((a, b) => fewestLetters(b) - fewestLetters(a))[0];
  return choices.length === query.parts.length ? choices.flat() : undefined;
}

/** Whether a resource with a value that passes one of the query's anchors needs no further test. */
export function isSettledByAnchors(query: Query): boolean {
  return query.type === 'or'
    ? query.parts.every(isSettledByAnchors)
    : query.type === 'phrase' || query.type === 'together';
}
