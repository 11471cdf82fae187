// Parses the text of a search into a query, along with what its ranking needs.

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

export type Query = Phrase | { type: 'and' | 'or'; parts: Query[] } | { type: 'not'; part: Query };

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

function checkLength(text: string): void {
  if (text.length > MAX_QUERY_LENGTH) throw tooComplex(`a query may be ${MAX_QUERY_LENGTH} characters at most`);
  if (text.trim() === '') throw tooComplex('there is nothing to search for');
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
  /** A value that has all of these ranks above the remaining hits. */
  together: Phrase[];
  /** Only values whose folded text fits this SQL pattern, or is this long, count. */
  pattern?: string;
  length?: [least: number, most: number];
}

function plainPhrases(query: Query): Phrase[] | undefined {
  if (query.type === 'phrase') return [query];
  if (query.type !== 'and') return undefined;
  const phrases = query.parts.filter((part) => part.type === 'phrase');
  return phrases.length === query.parts.length ? phrases : undefined;
}

/** Words, `*` wildcards, "phrases", brackets, and NOT, AND and OR in that order of binding. */
export function parseSearch(text: string): TextSearch {
  checkLength(text);
  const query = new Parser(text).parse();
  const phrases = plainPhrases(query) ?? [];
  const spelled = phrases.flatMap(({ words }) => words).join(' ');
  const whole = spelled.replace(/(?<=[^ *])\*$/, '');
  const together = phrases.length > 1 ? phrases : [];
  if (whole === '*') return { query, whole: '', start: '', together };
  if (whole === '' || whole.includes('*')) return { query, together };
  const typed = text.replace(/\\(.)|["*]/gs, '$1');
  return { query, whole, typed, start: whole === spelled ? `${whole} ` : whole, together };
}

/** Finds the text anywhere in a value; nothing in it is syntax. */
export function substringSearch(text: string): TextSearch {
  checkLength(text);
  const whole = searchForm(text);
  const words = whole.split(' ');
  const open = words.map((word, index) => (index === words.length - 1 && !isUnspaced(word) ? `${word}*` : word));
  const anywhere = open.map((word, index) => (index === 0 && !isUnspaced(word) ? `*${word}` : word));
  return {
    query: { type: 'phrase', words: anywhere },
    whole,
    typed: text,
    start: whole,
    together: [{ type: 'phrase', words: open }],
  };
}

function fewestLetters(phrases: Phrase[]): number {
  return Math.min(...phrases.map(({ words }) => words.join('').replaceAll('*', '').length));
}

/**
 * Phrases of which every hit has at least one, to start looking from; undefined if something can be a
 * hit through what it lacks, as with `NOT c`. Of several choices the longest wins, as the likely rarest.
 */
export function anchorsOf(query: Query, { negated = false } = {}): Phrase[] | undefined {
  if (query.type === 'phrase') return negated ? undefined : [query];
  if (query.type === 'not') return anchorsOf(query.part, { negated: !negated });
  const choices = query.parts.map((part) => anchorsOf(part, { negated })).filter((anchors) => anchors !== undefined);
  const needsAll = (query.type === 'and') !== negated;
  if (needsAll) return choices.sort((a, b) => fewestLetters(b) - fewestLetters(a))[0];
  return choices.length === query.parts.length ? choices.flat() : undefined;
}
