// Finds hints in a header that is not understood as a whole, such as "2017 NAICS Title". A hint only weighs readings
// that the cells allow.

import { PREF_LABEL, readHeader } from '../columns/headers.js';
import { languageIn } from '../columns/languages.js';

export type Hint = 'label' | 'description' | 'note' | 'id' | 'code' | 'parent' | 'outside';

/** The first that fits counts, so "Parent code" hints at a parent. */
const PATTERNS: [Hint, RegExp][] = [
  ['parent', /parent|broader|padre|\bpai\b|\bpere\b|eltern|\bober|\bpid\b|\bsuper/],
  ['outside', /match|same ?as|source|image|photo|wiki|home ?page|website|\blink|\bsee\b|replace|licen[cs]e/],
  ['description', /\bdescr|\bdesc\b|beschr|omschr|\btext\b/],
  ['note', /\bnotes?\b|comment|remark|definit|includ|exclud|example/],
  ['id', /\b(g?u?u?id|identifier|key)\b/],
  ['code', /code\b|\bcod|\bkod|notation/],
  ['label', /(name|title|label)\b|\bdenomin|\btitol|\btitul/],
];

function wordsOf(header: string): string[] {
  return header
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}]+/u)
    .filter((word) => word !== '');
}

function isLabelWord(word: string): boolean {
  const meaning = readHeader(word);
  return meaning?.property === PREF_LABEL && !meaning.isVague;
}

export function hintIn(header: string): Hint | undefined {
  const words = wordsOf(header);
  const text = words.join(' ');
  return PATTERNS.find(([, pattern]) => pattern.test(text))?.[0] ?? (words.some(isLabelWord) ? 'label' : undefined);
}

/** The language that ends a header of several words. "ID" and "No" mean other things. */
export function languageHintIn(header: string): string | undefined {
  const [, ...rest] = wordsOf(header);
  const last = rest.at(-1);
  return last === undefined || /^(id|no|nr)$/.test(last) ? undefined : languageIn(last);
}
