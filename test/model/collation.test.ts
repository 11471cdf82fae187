import fc from 'fast-check';
import { expect, test } from 'vitest';
import { notationKey, sortKey } from '../../src/model/text/collation.js';

const LATIN = [..."abcdhilnoszABCHIZ 019-,('", ...'áàäåÄÅæçčČéÉèıİñöøØßšüžłő', 'ch', 'Ch', 'aa', 'cs', 'dž'];
const ALPHABETS = {
  ...Object.fromEntries(
    ['en', 'de', 'sv', 'fr', 'es', 'cs', 'fi', 'pl', 'tr', 'et', 'lt', ''].map((lang) => [lang, LATIN]),
  ),
  da: LATIN.filter((letter) => !['aa', 'a', 'A'].includes(letter)).concat('baab', 'ba-'),
  ru: [...'абвеёжийяАЁЯ az'],
  el: [...'αάβσςωΑΆ az'],
  ar: [...'اآأبتةهي az'],
  th: [...'กขคนมา z', 'เก', 'แม', 'ไข'],
  ja: [...'あかさアカサ山川木楽 z', 'カー', 'きー'],
  zh: [...'啊波次的山川木楽 z'],
  ko: [...'가나다각한글 z'],
};

// Case and the accents' own order decide only between labels with the same letters, and are held to simple cases below.
test.each(Object.entries(ALPHABETS))('keys put the letters in the order of Intl.Collator for "%s"', (lang, letters) => {
  const collator = new Intl.Collator(lang || 'en', { sensitivity: 'base' });
  const label = fc
    .array(fc.constantFrom(...letters), { minLength: 1, maxLength: 5 })
    .map((parts) => parts.join('').trim());
  const property = fc.property(label, label, label, (start, a, b) => {
    const [first, second] = [`${start}.${a}`, `${start}.${b}`];
    const expected = collator.compare(first, second);
    if (expected !== 0)
      expect(Buffer.compare(Buffer.from(sortKey(first, lang)), Buffer.from(sortKey(second, lang)))).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test('with the same letters, plain comes before accented and small before capital', () => {
  const words = ['Côte', 'coté', 'cote', 'côté', 'Cote', 'côte', 'cotes', 'còte', 'cóte'];
  expect(words.toSorted((a, b) => (sortKey(a, 'fr') < sortKey(b, 'fr') ? -1 : 1))).toEqual(
    words.toSorted(new Intl.Collator('fr').compare),
  );
});

test('any text has a key that fits an index entry', () => {
  const property = fc.property(
    fc.string({ unit: 'binary', maxLength: 40 }),
    fc.constantFrom(1, 100),
    fc.constantFrom('en', 'zh', 'x-private', ''),
    (piece, times, lang) => {
      const key = sortKey(piece.repeat(times), lang);
      expect([Buffer.byteLength(key) <= 2000, key.isWellFormed(), key.includes('\0')]).toEqual([true, true, false]);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('natural order reads digits as numbers', () => {
  const notations = ['2', '07', '10', '10.2', '10.10', '10a', 'A9', 'A10'];
  expect(
    notations.toReversed().sort((a, b) => (notationKey(a, 'natural') < notationKey(b, 'natural') ? -1 : 1)),
  ).toEqual(notations);
});
