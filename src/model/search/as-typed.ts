// Turns a typed text into a pattern that minds its punctuation, which the folded form of a text has lost.

import { appendTo } from '../iterables.js';
import { plainForm } from '../text/folding.js';

/** A text that a value holds with the same punctuation, whatever the case and the accents. */
export interface AsTyped {
  /** A regular expression that means the same to JavaScript and to PostgreSQL. */
  pattern: string;
  /** A character that every such value has, if there is one. Looking for it is much quicker than the pattern. */
  symbol?: string;
}

/** The pattern covers this many characters. The folded words cover the rest. */
const MAX_PATTERN_LENGTH = 48;

const PUNCTUATION = /[^\p{L}\p{N}\p{M}\p{Cf}\s]/u;
const SEPARATOR = /[^\p{L}\p{N}\p{M}\p{Cf}]/u;
const SPACES = '[ \t\n\r\u00a0\u2000-\u200a\u202f\u3000]+';
/** Accents that are written as characters of their own, and what is invisible. */
const MARKS = '[\u00ad\u0300-\u036f\u0591-\u05bd\u0640\u064b-\u065f\u200c-\u200f]*';

/** Keyboards have the first of each group, and typesetters use the others. */
const LOOKALIKES = ["'‘’ʼ", '"“”„', '-‐‑–—'];

/** The blocks of Unicode in which a character may be another's capital, accented or wide form. */
const BLOCKS_WITH_FORMS = [
  [0x21, 0x6ff],
  [0x1e00, 0x1fff],
  [0xfb00, 0xfb06],
  [0xff01, 0xff9d],
] as const;

let forms: Map<string, string[]> | undefined;

/** The other characters with this plain form, such as "É" for "e", or "ß" for "ss". */
function formsOf(plain: string): string[] {
  if (!forms) {
    forms = new Map();
    for (const [first, last] of BLOCKS_WITH_FORMS) {
      for (let code = first; code <= last; code++) {
        const character = String.fromCharCode(code);
        if (plainForm(character) !== character) appendTo(forms, plainForm(character), character);
      }
    }
  }
  return forms.get(plain) ?? [];
}

function oneOf(characters: string[]): string {
  return `[${characters.join('').replace(/[\\\][^-]/g, '\\$&')}]${MARKS}`;
}

function lookalikesOf(character: string): string[] | undefined {
  const group = LOOKALIKES.find((each) => each.includes(character));
  return group === undefined ? undefined : [...group];
}

function patternOfOne(character: string): string {
  if (/\s/.test(character)) return SPACES;
  return oneOf([...(lookalikesOf(character) ?? [character]), ...formsOf(character)]);
}

function patternOf([first, ...rest]: string[]): string {
  if (first === undefined) return '';
  const [second = '', ...after] = rest;
  const ligatures = second === '' ? [] : formsOf(first + second);
  if (ligatures.length === 0) return patternOfOne(first) + patternOf(rest);
  return `(?:${patternOfOne(first)}${patternOfOne(second)}|${oneOf(ligatures)})${patternOf(after)}`;
}

export function hasPunctuation(text: string): boolean {
  return PUNCTUATION.test(text);
}

/** Undefined for letters and digits alone, of which the folded form says all. */
export function asTyped(text: string): AsTyped | undefined {
  const typed = text.trim().normalize().replace(/\s+/g, ' ');
  if (!SEPARATOR.test(typed)) return undefined;
  const start = [...typed].slice(0, MAX_PATTERN_LENGTH);
  const isSymbol = (character: string): boolean => hasPunctuation(character) || lookalikesOf(character) !== undefined;
  return {
    pattern: patternOf(start.flatMap((character) => (isSymbol(character) ? character : [...plainForm(character)]))),
    symbol: start.find((character) => hasPunctuation(character) && !lookalikesOf(character)),
  };
}
