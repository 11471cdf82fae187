// Recognises a language in a header or cell, by its tag or its name.

import { canonicalLanguage } from '../../../model/text/language.js';

const ENGLISH = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
let tagsByName: Map<string, string> | undefined;

/** Each language under its English name and its own. */
function namedLanguages(): Map<string, string> {
  const tags = LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).filter(
    (tag) => ENGLISH.of(tag) !== undefined && Intl.getCanonicalLocales(tag)[0] === tag,
  );
  return new Map(
    tags.flatMap((tag) =>
      [ENGLISH, new Intl.DisplayNames([tag, 'en'], { type: 'language' })].map((names): [string, string] => [
        names.of(tag)?.toLowerCase() ?? tag,
        tag,
      ]),
    ),
  );
}

/** The tag that a word stands for: `de`, `pt_BR`, `ger`, `German` or `Deutsch`. Most words of three letters are no tag. */
export function languageIn(word: string): string | undefined {
  const text = word.trim().toLowerCase().replaceAll('_', '-');
  if (/^[a-z]{2}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$/.test(text))
    return ENGLISH.of(text.slice(0, 2)) === undefined ? undefined : canonicalLanguage(text);
  if (/^(eng|ger|deu|fre|fra|spa|ita|dut|nld|por|swe|fin|pol|rus|jpn|zho)$/.test(text))
    return Intl.getCanonicalLocales(text)[0];
  tagsByName ??= namedLanguages();
  return tagsByName.get(text);
}

const COUNTRIES = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });

/** People write `dk` for Danish and `jp` for Japanese. */
export function languageOfCountry(word: string): string | undefined {
  const isCountry = /^[a-z]{2}$/i.test(word) && COUNTRIES.of(word.toUpperCase()) !== undefined;
  return isCountry ? new Intl.Locale(`und-${word}`).maximize().language : undefined;
}

/** A cell in a column of languages may list several, and may use any code of three letters. */
export function languagesIn(cell: string): string[] {
  const tags = cell.split(/\s*[,;]\s*/).map((word) => {
    const isCode = /^[a-z]{3}$/i.test(word) && ENGLISH.of(word) !== undefined;
    return languageIn(word) ?? (isCode ? Intl.getCanonicalLocales(word)[0] : undefined);
  });
  return tags.includes(undefined) ? [] : tags.filter((tag) => tag !== undefined);
}
