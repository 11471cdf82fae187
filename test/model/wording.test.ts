// Checks the pairing and revising of texts on random lists, and the reading of markup on mutated input.

import { expect, test } from 'vitest';
import { partsOf, tidyMarkup } from '../../src/model/wording/markup.js';
import { pairTexts } from '../../src/model/wording/pairing.js';
import { plainText } from '../../src/model/wording/plain-text.js';
import { reviseTexts } from '../../src/model/wording/revise.js';
import { storedTexts } from '../../src/model/wording/stored-texts.js';
import { HTML, textOf, typedLiteral, XML_LITERAL } from '../../src/model/wording/text.js';
import { chooser, runs } from '../support/random.js';

const { seed, numRuns } = runs(1, 1000);
const PROPERTIES = ['skos:altLabel', 'skos:hiddenLabel', 'skos:example'];

/** A resource whose texts are stated in every form. Each node and linked resource is marked with the number of its text. */
function randomResource({ below, pick }, phrase) {
  const properties = {};
  const links = [];
  const put = (name, value) => {
    properties[name] = [...(properties[name] ?? []), value];
  };
  const texts = Array.from({ length: below(9) }, (_, number) => {
    const text = { property: pick(PROPERTIES), value: phrase(), lang: pick(['en', 'de']), number };
    const isLabel = text.property !== 'skos:example';
    const literal = { value: text.value, lang: text.lang };
    const holder = { [isLabel ? 'skosxl:literalForm' : 'rdf:value']: [literal], number: [{ value: String(number) }] };
    const relation = isLabel ? text.property.replace('skos:', 'skosxl:') : text.property;
    const forms = pick([['plain'], ['node'], ['link'], ['plain', 'link'], ['plain', 'node']]);
    if (forms.includes('plain')) put(text.property, { ...literal, graph: `urn:g:${number}` });
    if (forms.includes('node')) put(relation, { properties: holder });
    if (forms.includes('link')) links.push({ relation, properties: holder });
    return { ...text, marks: forms.map(() => String(number)) };
  });
  return { properties, links, texts };
}

const markOf = ({ literal, node, link }) => (node ?? link)?.properties.number[0].value ?? literal.graph?.slice(6);
const textsOf = (properties, links) => PROPERTIES.flatMap((name) => storedTexts(properties, links, name));
const line = ({ property, lang, value }, marks) => `${property} ${lang} ${value} ${marks}`;

test('a corrected or moved text keeps all that hangs on it, and an unrelated one inherits nothing', () => {
  const random = chooser(seed);
  const { below, pick } = random;
  const word = () => Array.from({ length: 7 + below(4) }, () => pick([...'abcdefghijklmnopqrstuvwxyz'])).join('');
  const phrase = () => Array.from({ length: 1 + below(3) }, word).join(' ');
  const EDITS = [
    (text) => [text],
    (text) => [{ ...text, value: `${text.value.slice(0, 2)}é${text.value.slice(3)}.` }],
    (text) => [{ ...text, value: text.value.toUpperCase() }],
    (text) => [{ ...text, lang: 'fr' }],
    (text) => [{ ...text, property: text.property.replace('hidden', 'alt') }],
    () => [],
    (text) => [{ ...text, value: phrase(), marks: [] }],
  ];
  for (let run = 0; run < numRuns; run++) {
    const { properties, links, texts } = randomResource(random, phrase);
    const wanted = [];
    for (const text of texts.flatMap((each) => pick(EDITS)(each))) wanted.splice(below(wanted.length + 1), 0, text);
    const { pairs, dropped, added } = pairTexts(textsOf(properties, links), wanted);
    const changes = [...pairs].map(([text, { property, value, lang }]) => ({
      text,
      to: { property, literal: { value, lang } },
    }));
    const revision = reviseTexts(properties, [...changes, ...dropped.map((text) => ({ text }))], () => false);
    const linked = revision.links.flatMap(({ link, relation, properties: own }) =>
      relation ? { relation, properties: own ?? link.properties } : [],
    );
    const result = textsOf(revision.properties, linked).map((text) => line(text, text.statements.map(markOf)));
    expect([...result, ...added.map((text) => line(text, []))].sort()).toEqual(
      wanted.map((text) => line(text, text.marks)).sort(),
    );
  }
});

test.each([
  ['colour', 'color', true],
  ['hart atack', 'heart attack', true],
  ['flu', 'flu, seasonal', true],
  ['急性肠道传染病', '急性肠道感染病', true],
  ['heart attack', 'heart failure', false],
  ['Asiatic cholera', 'epidemic cholera', false],
  ['+', '€', false],
])('whether "%s" is corrected to "%s"', (before, after, isCorrection) => {
  const label = (value) => [{ property: 'skos:altLabel', value }];
  expect(pairTexts(label(before), label(after)).pairs.size).toBe(Number(isCorrection));
});

test('long lists are paired without comparing each text with each', () => {
  const list = (end) =>
    Array.from({ length: 3000 }, (_, rank) => ({ property: 'skos:altLabel', value: `term ${rank}${end}` }));
  const { pairs } = pairTexts(list(''), list('.'));
  expect([...pairs].filter(([before, after]) => after.value === `${before.value}.`)).toHaveLength(3000);
});

test('only an element around the whole note gives its language', () => {
  const langOf = (value) => textOf({ value, datatype: HTML }).lang;
  expect(langOf(' <DIV class="a>b" lang=PT-br><div>x</div></DIV>\n')).toBe('pt-BR');
  expect(langOf('<p lang="en">a</p><p lang="de">b</p>')).toBeUndefined();
  expect(langOf('<div title="lang=de">a</div>')).toBeUndefined();
  expect(langOf('<div lang="a b">a</div>')).toBeUndefined();
});

test('mutated markup keeps its language, gains nothing that runs, and is stable when it is typed again', () => {
  const { below, pick } = chooser(seed);
  const SAMPLE = `A <em title='x'>b</em> &amp; H<sub>2</sub>O<br/><div><a href="http://x.org/?a&b">c</a></div><!-- d -->`;
  const PIECES = [
    ...`<>&"'/= \n`,
    '</div>',
    '<div>',
    '</p>',
    '<p>',
    '<!--',
    '<script>',
    '</script>',
    ' onclick=x',
    'javascript:',
    '<a href=',
    '&#106;',
  ];
  const STORED = ['div', 'p'].flatMap((name) =>
    [HTML, XML_LITERAL].map((datatype) => ({ value: `<${name} xml:lang="de"><em>x</em></${name}>`, datatype })),
  );
  for (let run = 0; run < numRuns * 3; run++) {
    let value = SAMPLE;
    for (let count = 1 + below(6); count > 0; count--) {
      const at = below(value.length + 1);
      value = value.slice(0, at) + pick(PIECES) + value.slice(at + below(4));
    }
    expect(
      partsOf(value)
        .map((part) => part.source ?? part)
        .join(''),
    ).toBe(value);
    const literal = typedLiteral({ value, lang: 'de' }, pick(STORED), 'html');
    const text = textOf(literal);
    expect(text.lang, value).toBe('de');
    expect(typedLiteral(text, literal, 'html'), value).toEqual(literal);
    expect(typeof plainText(text).value).toBe('string');
    const tidy = tidyMarkup(value);
    expect(tidyMarkup(tidy), value).toBe(tidy);
    expect(tidy.replace(/"[^"<]*"|'[^'<]*'/g, '""'), value).not.toMatch(/<script|<[^>]* onclick/i);
    expect(tidy, value).not.toMatch(/<a href=["']?(javascript|&#106;)/i);
  }
});

test.each(['<', '<a ', '<a "', '<!--', '<div>', '&a', '<script>', '<a b=c '])(
  'a long run of %s is read in linear time',
  (piece) => {
    const value = `<div lang="en">${piece.repeat(100_000)}</div>`;
    const start = performance.now();
    plainText(textOf({ value, datatype: HTML }));
    tidyMarkup(value, value);
    expect(performance.now() - start).toBeLessThan(10_000);
  },
);
