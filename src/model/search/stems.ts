// Gives the stem of a word, by the Snowball stemmer of its language.

import { stemmer as ar } from '@orama/stemmers/arabic';
import { stemmer as hy } from '@orama/stemmers/armenian';
import { stemmer as da } from '@orama/stemmers/danish';
import { stemmer as nl } from '@orama/stemmers/dutch';
import { stemmer as en } from '@orama/stemmers/english';
import { stemmer as fi } from '@orama/stemmers/finnish';
import { stemmer as fr } from '@orama/stemmers/french';
import { stemmer as de } from '@orama/stemmers/german';
import { stemmer as el } from '@orama/stemmers/greek';
import { stemmer as hu } from '@orama/stemmers/hungarian';
import { stemmer as hi } from '@orama/stemmers/indian';
import { stemmer as id } from '@orama/stemmers/indonesian';
import { stemmer as ga } from '@orama/stemmers/irish';
import { stemmer as it } from '@orama/stemmers/italian';
import { stemmer as lt } from '@orama/stemmers/lithuanian';
import { stemmer as ne } from '@orama/stemmers/nepali';
import { stemmer as no } from '@orama/stemmers/norwegian';
import { stemmer as pt } from '@orama/stemmers/portuguese';
import { stemmer as ro } from '@orama/stemmers/romanian';
import { stemmer as ru } from '@orama/stemmers/russian';
import { stemmer as sr } from '@orama/stemmers/serbian';
import { stemmer as es } from '@orama/stemmers/spanish';
import { stemmer as sv } from '@orama/stemmers/swedish';
import { stemmer as ta } from '@orama/stemmers/tamil';
import { stemmer as tr } from '@orama/stemmers/turkish';
import { stemmer as uk } from '@orama/stemmers/ukrainian';
import { LRUCache } from 'lru-cache';
import { fold } from '../text/folding.js';

const STEMMERS = new Map<string, (word: string) => string>(
  Object.entries({
    ...{ ar, da, de, el, en, es, fi, fr, ga, hi, hu, hy, id, it, lt, ne, nl, no, pt, ro, ru, sr, sv, ta, tr, uk },
    ...{ nb: no, nn: no, hr: sr, bs: sr },
  }),
);

export const STEMMED_LANGUAGES: readonly string[] = [...STEMMERS.keys()];

/** All other stemmers keep the first letter of a word. */
export function takesOffPrefixes(language: string): boolean {
  return language === 'ar' || language === 'id' || language === 'ga' || language === 'ta';
}

const CACHED_STEMS = 20_000;
const stems = new LRUCache<string, string>({ max: CACHED_STEMS });

/** The folded stem of a word in lower case. Undefined if its language, a primary tag, has no stemmer. */
export function stemOf(word: string, language: string): string | undefined {
  const stemmer = STEMMERS.get(language);
  if (!stemmer) return undefined;
  const key = `${language} ${word}`;
  let stem = stems.get(key);
  if (stem === undefined) {
    stem = fold(stemmer(word));
    stems.set(key, stem);
  }
  return stem;
}
