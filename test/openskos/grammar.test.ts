import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sharedSite } from '../support/corpus.js';
import { BACKENDS } from '../support/places.js';
import { runs } from '../support/random.js';
import { openSkos } from './client.js';

const RUNS = runs(7, 200);
const word = fc.constantFrom('ab', 'Ab', 'áb', 'abc', 'abcab', 'b', 'ba', 'cab', 'c', 'and', 'bacab');
const label = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join(' '));
const CONCEPTS = fc.sample(fc.record({ pref: label, alt: label, note: label }), { seed: RUNS.seed, numRuns: 60 });

const pattern = fc.oneof(word, fc.constantFrom('a*', '*b', 'a*b', '*ca*', 'b*c*b', 'abca*', '*', 'x'));
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.record({ words: fc.array(pattern, { minLength: 1, maxLength: 2 }) }),
    fc.record({ not: tie('tree') }),
    fc.record({ joint: fc.constantFrom(' AND ', ' ', ' OR '), parts: fc.tuple(tie('tree'), tie('tree')) }),
  ),
}));

const binding = (node) => (node.joint ? (node.joint === ' OR ' ? 0 : 1) : 2);

/** With no more brackets than the order of binding needs. */
function written(node, least = 0) {
  if (node.words) return node.words.length > 1 ? `"${node.words.join(' ')}"` : node.words[0];
  const text = node.not
    ? `NOT ${written(node.not, 2)}`
    : node.parts.map((part) => written(part, binding(node))).join(node.joint);
  return binding(node) < least ? `(${text})` : text;
}

const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function matches(node, values) {
  if (node.not) return !matches(node.not, values);
  if (node.parts) return node.parts[node.joint === ' OR ' ? 'some' : 'every']((part) => matches(part, values));
  const phrase = new RegExp(` ${plain(node.words.join(' ')).replaceAll('*', '[^ ]*')} `);
  return values.some((value) => phrase.test(` ${plain(value)} `));
}

describe.each(BACKENDS)('on %s', (backend) => {
  const turtle = CONCEPTS.map(
    ({ pref, alt, note }, index) =>
      `:c${index} a skos:Concept; skos:prefLabel "${pref}"@en; skos:altLabel "${alt}"@nl; skos:note "${note}" .`,
  );
  const site = sharedSite(backend, (each) => each.load(turtle.join('\n')));
  const FIELDS = { label: ['pref', 'alt'], 'label@nl': ['alt'], 'prefLabel,note': ['pref', 'note'] };

  test('the text grammar finds what a naive matcher finds, and `last` resumes anywhere', async () => {
    const property = fc.asyncProperty(
      tree,
      fc.constantFrom(...Object.keys(FIELDS)),
      fc.nat(),
      async (query, fields, cut) => {
        const expected = CONCEPTS.flatMap((concept, index) =>
          matches(
            query,
            FIELDS[fields].map((name) => concept[name]),
          )
            ? `c${index}`
            : [],
        );
        const asked = { text: written(query), fields, props: 'uri' };
        const found = await openSkos(site).list('/concepts', asked);
        expect(found.toSorted()).toEqual(expected.sort());
        if (found.length === 0) return;
        const last = `http://example.org/v/${found[cut % found.length]}`;
        expect(await openSkos(site).list('/concepts', { ...asked, last })).toEqual(
          found.slice((cut % found.length) + 1),
        );
      },
    );
    await fc.assert(property, RUNS);
  });
});
