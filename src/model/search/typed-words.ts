// Splits a text into words as they were written, and judges how well a typed word stands for a word of a label.

import { isUnspaced, UNSPACED_CHARACTER, wordsOf } from '../text/folding.js';
import { keystrokesOf, unfinishedRange } from './hangul.js';
import { commonStart, endingsApart, isOneSlipApart, isWithinSlips } from './slips.js';
import { respellingsOf } from './spellings.js';
import { stemOf, takesOffPrefixes } from './stems.js';

export interface Word {
  /** Without spaces, even in a script in which each character is a word of the index. */
  folded: string;
  /** In lower case, with the accents that a stemmer needs. */
  written: string;
}

export interface TypedWord extends Word {
  respellings: (Word & { languages: readonly string[] })[];
}

/** How a typed word differs from a label's. An `ending` is an inflection; a `start` leaves the word unfinished. */
export interface Fit {
  cost: number;
  isStart: boolean;
  isMistyped: boolean;
}

/** The lower, the likelier. A label's word for which nothing was typed costs about as much as an inflection. */
export const COSTS = {
  start: 1,
  spelling: 1,
  spacing: 1,
  ending: 2,
  letterOfEnding: 0.3,
  slip: 3,
  slipInFirstLetter: 0.4,
  wrongLetter: 0.2,
  twoSlips: 5.5,
  slipInStart: 5,
  missingWord: 2.5,
  furtherMissingWord: 0.5,
  order: 0.5,
} as const;

export const SHORTEST_WITH_SLIP = 3;
export const SHORTEST_START_WITH_SLIP = 5;
export const SHORTEST_WITH_TWO_SLIPS = 8;
/** Where no stemmer can tell, words with a common start of this length may differ in so many letters after it. */
const GUESSED_STEM_LENGTH = 4;
const GUESSED_ENDINGS_LENGTH = 4;

const WRITTEN_WORD = new RegExp(`${UNSPACED_CHARACTER}+|[[\\p{L}\\p{N}\\p{M}\\p{Cf}]--${UNSPACED_CHARACTER}]+`, 'gv');
/** A Japanese keyboard shows Latin letters until they make up a kana. */
const UNFINISHED_KANA = /(?<=[\p{scx=Hira}\p{scx=Kana}])[b-df-hj-np-tv-z]{1,3}$/u;

function wordOf(written: string): Word {
  return { folded: wordsOf(written).join(''), written };
}

/** A run of characters of an unspaced script is one word. */
export function writtenWords(text: string): Word[] {
  const written = text.normalize('NFKC').toLowerCase().match(WRITTEN_WORD) ?? [];
  return written.map(wordOf).filter(({ folded }) => folded !== '');
}

function withRespellings(word: Word): TypedWord {
  const respellings = respellingsOf(word.written).map(({ text, languages }) => ({ ...wordOf(text), languages }));
  return { ...word, respellings: respellings.filter(({ folded }) => folded !== word.folded) };
}

export function typedWords(text: string): TypedWord[] {
  return writtenWords(text.trim().normalize('NFKC').replace(UNFINISHED_KANA, '')).map(withRespellings);
}

export function joined(words: Word[]): Word {
  return { folded: words.map(({ folded }) => folded).join(''), written: words.map(({ written }) => written).join('') };
}

/** Codes that differ in a digit have nothing to do with each other, and neither have words of one character each. */
export function mayVary({ folded }: Word): boolean {
  return !/\p{N}/u.test(folded) && !isUnspaced(folded);
}

/** People leave out accents, so the stems of the folded words count too. */
export function areInflections(a: Word, b: Word, language: string): boolean {
  if (a.folded[0] !== b.folded[0] && !takesOffPrefixes(language)) return false;
  const stem = stemOf(a.written, language);
  if (
    stem !== undefined &&
    (stem === stemOf(b.written, language) || stemOf(a.folded, language) === stemOf(b.folded, language))
  )
    return true;
  // Stemmers miss many plurals, such as the Portuguese "nações". The English one needs no such help.
  return (
    language !== 'en' &&
    commonStart(a.folded, b.folded).length >= GUESSED_STEM_LENGTH &&
    endingsApart(a.folded, b.folded) <= GUESSED_ENDINGS_LENGTH
  );
}

function isStartOf(typed: string, word: string): boolean {
  if (word.startsWith(typed)) return true;
  return unfinishedRange(typed) !== undefined && keystrokesOf(word).startsWith(keystrokesOf(typed));
}

function fitOfSpelling(typed: Word, word: Word, language: string): Fit | undefined {
  if (typed.folded === word.folded) return { cost: 0, isStart: false, isMistyped: false };
  const isStart = isStartOf(typed.folded, word.folded);
  const isInflected = areInflections(typed, word, language) && mayVary(typed);
  if (!isStart && !isInflected) return undefined;
  const cost = (isStart ? COSTS.start : COSTS.ending) + COSTS.letterOfEnding * endingsApart(typed.folded, word.folded);
  return { cost, isStart: !isInflected, isMistyped: false };
}

/** With `isLenient`, two slips in a long word count, and so does one in the start of a word. */
export function fitWithSlips(typed: string, word: string, isLenient: boolean): Fit | undefined {
  if (isOneSlipApart(typed, word)) {
    // People get the first letter right more often than the others, and seldom hit a letter that the word lacks.
    const isFirst = typed[0] !== word[0];
    const hasWrongLetter = [...typed].some((letter) => !word.includes(letter));
    const cost = COSTS.slip + (isFirst ? COSTS.slipInFirstLetter : 0) + (hasWrongLetter ? COSTS.wrongLetter : 0);
    return { cost, isStart: false, isMistyped: true };
  }
  if (!isLenient || typed.length < SHORTEST_START_WITH_SLIP) return undefined;
  if (typed.length >= SHORTEST_WITH_TWO_SLIPS && isWithinSlips(typed, word, 2, 'whole'))
    return { cost: COSTS.twoSlips, isStart: false, isMistyped: true };
  return isWithinSlips(typed, word, 1, 'start')
    ? { cost: COSTS.slipInStart + COSTS.start, isStart: true, isMistyped: true }
    : undefined;
}

export function cheapest<T extends { cost: number }>(choices: (T | undefined)[]): T | undefined {
  let best: T | undefined;
  for (const choice of choices) if (choice && (!best || choice.cost < best.cost)) best = choice;
  return best;
}

export interface Allowance {
  /** The primary tag of the label's language. */
  language: string;
  slips: 'none' | 'one' | 'lenient';
}

/** The best way in which the typed word stands for the label's, if there is one. */
export function fitOf(typed: Word | TypedWord, word: Word, { language, slips }: Allowance): Fit | undefined {
  const plain = fitOfSpelling(typed, word, language);
  if (plain?.cost === 0) return plain;
  const respelt = ('respellings' in typed ? typed.respellings : [])
    .filter(({ languages }) => languages.includes(language))
    .map((spelling) => fitOfSpelling(spelling, word, language))
    .map((fit) => fit && { ...fit, cost: fit.cost + COSTS.spelling });
  const maySlip = slips !== 'none' && word.folded.length > 1;
  const mistyped = maySlip ? fitWithSlips(typed.folded, word.folded, slips === 'lenient') : undefined;
  return cheapest([plain, ...respelt, mistyped && mayVary(typed) ? mistyped : undefined]);
}
