import { expect, test } from 'vitest';
import { parseSearch } from '../../src/model/search/text-search.js';
import { fold } from '../../src/model/text/folding.js';
import { canonicalLanguage, pickLabel, preferenceFor } from '../../src/model/text/language.js';

test.each([
  ['Crème Brûlée', 'creme brulee'],
  ['cre\u0300me', 'creme'],
  ['STRAẞE Straße', 'strasse strasse'],
  ['Łódź, Ørsted & Œuvre', 'lodz orsted oeuvre'],
  ['İSTANBUL ılık', 'istanbul ilik'],
  ['ΟΔΌΣ οδός', 'οδοσ οδοσ'],
  ['أَحْمَــد', 'احمد'],
  ['ｶﾞｽ ＡＢＣ', 'ガ ス abc'],
  ['カ\u3099ス', 'ガ ス'],
  ['DNA鑑定', 'dna 鑑 定'],
  ['น้ำ', 'น ้ ํ า'],
  ['한글'.normalize('NFD'), '한글'],
  ['हिन्दी भाषा', 'हिन्दी भाषा'],
  ['co\u00adoperate 𠮷', 'cooperate 𠮷'],
])('%s folds to %s', (text, folded) => {
  expect(fold(text)).toBe(folded);
});

test('language tags get one spelling', () => {
  expect(['PT-br', 'zh-hant-tw', 'en-X-AB'].map(canonicalLanguage)).toEqual(['pt-BR', 'zh-Hant-TW', 'en-x-ab']);
});

test('the fallback goes: exact, same primary language, default, untagged, lowest tag', () => {
  const order = [];
  for (
    let labels = ['', 'cs', 'en', 'en-GB', 'pt', 'pt-AO', 'pt-BR', 'zu'].map((tag) => [tag, 'text']);
    labels.length > 0;
  ) {
    const best = pickLabel(labels, preferenceFor('pt-BR', 'en'));
    order.push(best[0]);
    labels = labels.filter((label) => label !== best);
  }
  expect(order).toEqual(['pt-BR', 'pt', 'pt-AO', 'en', 'en-GB', '', 'cs', 'zu']);
});

function shape(query) {
  if (query.type === 'phrase') return query.words.join('_');
  return query.type === 'not'
    ? `!${shape(query.part)}`
    : `(${query.parts.map(shape).join(query.type === 'and' ? ' & ' : ' | ')})`;
}

test.each([
  ['a AND b OR NOT c', '((a & b) | !c)'],
  ['a b OR c', '((a & b) | c)'],
  ['(a OR b) NOT c', '((a | b) & !c)'],
  ['a and not', '(a & and & not)'],
  ['"Ab  c*" *d e*f', '(ab_c* & *d & e*f)'],
  ['a\\*b \\"c\\\\', '(a_b & c)'],
  ['title:x~2 +y', '(title_x_2 & y)'],
  ['R & D', '(r & d)'],
  ['宗*術*', '宗_**_術'],
])('%s reads as %s', (text, expected) => {
  expect(shape(parseSearch(text).query)).toBe(expected);
});

test.each([
  ['"open', 'quote is never closed; it opens at character 1'],
  ['a (b', 'bracket is never closed; it opens at character 3'],
  ['a) b', 'never opened at character 2'],
  ['a AND', 'term is missing at character 6'],
  ['OR a', 'missing before OR at character 1'],
  ['()', 'missing before )'],
  ['""', 'phrase is empty'],
  [' ', 'nothing to search for'],
  [`${'('.repeat(20)}a${')'.repeat(20)}`, 'nest 16 levels'],
  ['a '.repeat(40), '32 terms'],
  ['a*'.repeat(9), '4 wildcards'],
  ['a'.repeat(1001), '1000 characters'],
])('%s is refused', (text, message) => {
  expect(() => parseSearch(text)).toThrow(message);
});
