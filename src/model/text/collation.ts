// Makes the keys by which labels and notations are sorted.

import { AFTER, Alphabet } from './alphabet.js';
import { CodeUnits } from './code-units.js';
import { composed } from './folding.js';

/** Keys made under another version of the locale data are made again when a database is opened. */
export const COLLATION_VERSION: string = `2/${process.versions.cldr}`;

/** Keys are cut here, to fit an index entry: labels that agree this far count as equal. */
const MAX_KEY_LENGTH = 640;
/** Ends the letters, and then the accents; lower than any weight. */
const SEPARATOR = 1;
const MAX_ALPHABETS = 128;
/** The most code units that one character adds to a key. */
const MAX_GROWTH = 64;
/** Thai and Lao write some vowels before the consonant that they sort after. */
const LEADING_VOWEL = /([\u0e40-\u0e44\u0ec0-\u0ec4])([\u0e01-\u0e2e\u0e81-\u0eae])/g;

/** A key marks a place in the text with a printable ASCII character, counting down from the last. */
const FIRST_MARK = 0x7e;
const LAST_MARK = 0x21;
/** An accent is written as this plus its number. */
const ACCENT_BASE = 0x20;

const input = new CodeUnits();
const key = new CodeUnits();
const accents = new Uint16Array(2 * MAX_KEY_LENGTH);
const capitals = new Uint16Array(MAX_KEY_LENGTH);
const alphabets = new Map<string, Alphabet>();
const byLocale = new Map<string, Alphabet>();

function localeFor(lang: string): string {
  try {
    return Intl.Collator.supportedLocalesOf(lang).length > 0 ? new Intl.Collator(lang).resolvedOptions().locale : 'en';
  } catch {
    // Untagged text, or a tag that Intl does not take. English has the default order.
    return 'en';
  }
}

function alphabetFor(lang: string): Alphabet {
  let alphabet = alphabets.get(lang);
  if (!alphabet) {
    if (alphabets.size >= MAX_ALPHABETS) {
      alphabets.clear();
      byLocale.clear();
    }
    const locale = localeFor(lang);
    alphabet = byLocale.get(locale) ?? new Alphabet(locale);
    byLocale.set(locale, alphabet);
    alphabets.set(lang, alphabet);
  }
  return alphabet;
}

/** Earlier marks weigh more, so they get higher characters. */
function markAt(position: number): number {
  return Math.max(FIRST_MARK - position, LAST_MARK);
}

function inSortingOrder(text: string): string {
  const written = composed(text.trim()).slice(0, MAX_KEY_LENGTH);
  return /[\u0e40-\u0ec4]/.test(written) ? written.replace(LEADING_VOWEL, '$2$1') : written;
}

/**
 * A string whose code point order is the order of `Intl.Collator(lang)`: letters first, then accents,
 * then case. The databases sort and page by it.
 */
export function sortKey(text: string, lang: string): string {
  const alphabet = alphabetFor(lang);
  const written = inSortingOrder(text);
  const characters = input.load(written);
  const end = written.length;
  const units = key.reserve(end * MAX_GROWTH + 2);
  const { plainWeights } = alphabet;
  let length = 0;
  let accentCount = 0;
  let capitalCount = 0;
  for (let index = 0; index < end; index++) {
    const plain = plainWeights[characters[index] ?? 0] ?? 0;
    if (plain !== 0) {
      units[length++] = plain;
      continue;
    }
    const letter = alphabet.letterAt(characters, index, end);
    length = key.write(letter.weight, length);
    if (letter.accent > 0) {
      accents[accentCount++] = markAt(index);
      accents[accentCount++] = ACCENT_BASE + letter.accent;
    }
    if (letter.isCapital) capitals[capitalCount++] = markAt(index);
    index += letter.length - 1;
  }
  units[length++] = SEPARATOR;
  for (let index = 0; index < accentCount; index++) units[length++] = accents[index] ?? 0;
  units[length++] = SEPARATOR;
  for (let index = 0; index < capitalCount; index++) units[length++] = capitals[index] ?? 0;
  return length > MAX_KEY_LENGTH ? key.take(MAX_KEY_LENGTH).toWellFormed() : key.take(length);
}

/** The keys of all labels that start with these letters, whatever their accents: `from <= key < to`. */
export function keyRange(start: string, lang: string): { from: string; to: string } {
  const [from = ''] = sortKey(start, lang).split(String.fromCharCode(SEPARATOR));
  return { from, to: from + AFTER };
}

export const NOTATION_ORDERS = ['natural', 'decimal'] as const;
export type NotationOrder = (typeof NOTATION_ORDERS)[number];

/** A number's length is written before it as one ASCII character from "0" to "~", so that longer ones sort later. */
const LENGTH_BASE = 0x30;
const MAX_NUMBER_LENGTH = 0x4e;

/** Natural order reads digits as numbers (7.9 before 7.15); decimal order takes them one by one. */
export function notationKey(notation: string, order: NotationOrder): string {
  if (order === 'decimal') return notation;
  return notation.replace(/\d+/g, (digits) => {
    const number = digits.replace(/^0+(?=\d)/, '');
    return `0${String.fromCharCode(LENGTH_BASE + Math.min(number.length, MAX_NUMBER_LENGTH))}${number}`;
  });
}
