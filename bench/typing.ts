// Changes a label in the ways in which people type it. Each change gives undefined for a label that it does not suit.

import type { picker } from './workload.js';

export type Change = (label: string, lang: string, pick: ReturnType<typeof picker>) => string | undefined;

const SHORTEST_TO_MISSPELL = 5;
const START_LENGTH = 5;
const MISSING_LETTERS = 3;
const SHORTEST_TO_CUT = 8;

/** The regular endings only, and the first that fits. Some of the results are not words, as with mass nouns. */
const OTHER_NUMBER: Record<string, [ending: RegExp, other: string][]> = {
  en: [
    [/ies$/, 'y'],
    [/(?<=ss|x|ch|sh)es$/, ''],
    [/(?<![siu])s$/, ''],
    [/(?<![aeiou])y$/, 'ies'],
    [/(?<=ss|x|ch|sh)$/, 'es'],
    [/(?<!s)$/, 's'],
  ],
  fr: [
    [/(?<=eau)x$/, ''],
    [/aux$/, 'al'],
    [/s$/, ''],
    [/(?<=eau)$/, 'x'],
    [/(?<![xz])$/, 's'],
  ],
  es: [
    [/ones$/, 'ón'],
    [/(?<=[dlr])es$/, ''],
    [/(?<=[aeo])s$/, ''],
    [/ón$/, 'ones'],
    [/(?<=[aeo])$/, 's'],
    [/(?<=[dlr])$/, 'es'],
  ],
  de: [
    [/(?<=ung|heit|keit|schaft|ion|tät)en$/, ''],
    [/(?<=ung|heit|keit|schaft|ion|tät)$/, 'en'],
    [/(?<=e)$/, 'n'],
  ],
  ru: [
    [/ия$/, 'ии'],
    [/ие$/, 'ия'],
    [/ка$/, 'ки'],
    [/ость$/, 'ости'],
    [/ы$/, ''],
  ],
  fi: [
    [/(?<=[aouäy])t$/, ''],
    [/(?<=[aouä])$/, 't'],
  ],
  sv: [
    [/(?<=ing)ar$/, ''],
    [/(?<=ing)$/, 'ar'],
    [/(?<=ion|ik|i)$/, 'er'],
  ],
  ar: [
    [/ات$/, 'ة'],
    [/ة$/, 'ات'],
  ],
};
/** In these the noun comes first. */
const HEAD_FIRST = ['fr', 'es', 'ar'];

const otherNumber: Change = (label, lang) => {
  const words = label.split(' ');
  const at = HEAD_FIRST.includes(lang) ? 0 : words.length - 1;
  const word = words[at] ?? '';
  const rule = /^\p{L}[\p{Ll}\p{Lo}]{3,}$/u.test(word)
    ? OTHER_NUMBER[lang]?.find(([ending]) => ending.test(word))
    : undefined;
  return rule && words.with(at, word.replace(...rule)).join(' ');
};

/** One letter of a word is changed, added, dropped or swapped, the first one too. */
const misspelt: Change = (label, _lang, pick) => {
  const words = [...label.matchAll(new RegExp(`\\p{L}{${SHORTEST_TO_MISSPELL},}`, 'gu'))];
  if (words.length === 0) return undefined;
  const word = pick(words);
  const at = word.index + pick([...Array(word[0].length - 1).keys()]);
  const own = label.charAt(at);
  const next = label.charAt(at + 1);
  const letter = pick([...(/[a-z]/i.test(word[0]) ? 'abcdefghijklmnopqrstuvwxyz' : word[0].toLowerCase())]);
  return label.slice(0, at) + pick([letter + next, letter + own + next, next, next + own]) + label.slice(at + 2);
};

function twoWordsOf(label: string): string[] | undefined {
  const words = label.split(' ');
  return words.length === 2 && words.every((word) => /^\p{L}+$/u.test(word)) ? words : undefined;
}

export const CHANGES: Record<string, Change> = {
  'other number': otherNumber,
  misspelt,
  'two word starts': (label) =>
    twoWordsOf(label)
      ?.map((word) => word.slice(0, START_LENGTH))
      .join(' '),
  reordered: (label) => (label.includes(' ') ? label.split(' ').reverse().join(' ') : undefined),
  'three letters missing': (label) =>
    label.length >= SHORTEST_TO_CUT ? label.slice(0, -MISSING_LETTERS).trim() : undefined,
};
