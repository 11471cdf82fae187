import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { labels, names, openSite, siteWith, text } from '../support/site.js';

const concept = (name, statements) => `:${name} a skos:Concept; ${statements} .\n`;
const suggest = async (site, query, options) =>
  names((await site.get('/autocomplete', { text: query, ...options })).items);

describe.each(BACKENDS)('on %s', (backend) => {
  test('a whole label ranks over its start, over the rest; then by field', async () => {
    const site = await siteWith(
      backend,
      [
        concept('note', 'skos:prefLabel "x"@en; skos:definition "rock"@en'),
        concept('long', 'skos:prefLabel "a very hard rock"@en'),
        concept('inside', 'skos:prefLabel "bedrock"@en'),
        concept('word', 'skos:prefLabel "hard rock"@en'),
        concept('altStart', 'skos:prefLabel "y"@en; skos:altLabel "rock art"@en'),
        concept('start', 'skos:prefLabel "rock salt"@en'),
        concept('longer', 'skos:prefLabel "rocket"@en'),
        concept('code', 'skos:prefLabel "z"@en; skos:notation "ROCK"'),
        concept('hidden', 'skos:prefLabel "w"@en; skos:hiddenLabel "rock"@en'),
        concept('whole', 'skos:prefLabel "Rock"@en; skos:altLabel "rock formation"@en'),
      ].join(''),
    );
    expect(await site.search('rock', { fields: 'label,notation,notes' })).toEqual([
      'whole',
      'hidden',
      'code',
      'start',
      'altStart',
      'word',
      'long',
      'note',
    ]);
    expect(await suggest(site, 'rock')).toEqual([
      'whole',
      'hidden',
      'code',
      'longer',
      'start',
      'altStart',
      'word',
      'long',
      'inside',
    ]);
    expect(await site.get('/search', { text: 'art', total: true })).toMatchObject({
      total: 1,
      items: [{ label: { value: 'y' }, match: { field: 'altLabel', value: 'rock art' } }],
    });
  });

  test('Chinese, Japanese, Thai and Arabic are found by any part', async () => {
    const site = await siteWith(
      backend,
      [
        concept('zh', 'skos:prefLabel "宗教和巫術"@zh'),
        concept('ja', 'skos:prefLabel "宗教とコンピューター"@ja'),
        concept('th', 'skos:prefLabel "หินแกรนิต"@th'),
        concept('ar', 'skos:prefLabel "المِيَاه الجَوْفِيَّة"@ar'),
        concept('reversed', 'skos:prefLabel "教宗"@zh'),
      ].join(''),
    );
    for (const [query, found] of [
      ['宗教', ['zh', 'ja']],
      ['巫', ['zh']],
      ['ﾋﾟｭｰ', ['ja']],
      ['แกรนิต', ['th']],
      ['หิน', ['th']],
      ['المياه', ['ar']],
      ['นิหิ', []],
    ]) {
      expect([await site.search(query), await suggest(site, query)], query).toEqual([found, found]);
    }
    expect([await suggest(site, 'جوف'), await site.search('*مياه'), await site.search('宗*術')]).toEqual([
      ['ar'],
      ['ar'],
      ['zh'],
    ]);
  });

  test('what is special in SQL or in an index is plain text', async () => {
    const odd = ['100%', 'a_b', "o'clock", 'C++', 'C', '+', 'back\\slash', 'NEAR', 'x'.repeat(300), 'nul\u0000here'];
    const site = await siteWith(
      backend,
      odd.map((label, n) => concept(`c${n}`, `skos:prefLabel ${JSON.stringify(label)}@en`)).join('') +
        concept('axb', 'skos:prefLabel "axb"'),
    );
    for (const label of odd)
      expect(labels((await site.get('/autocomplete', { text: label.replace('\0', ' ') })).items)[0]).toBe(label);
    expect([await suggest(site, 'a_b'), await suggest(site, '%'), await site.search("'; drop table term; --")]).toEqual(
      [['c1'], [], []],
    );
  });

  test('the index follows edits', async () => {
    const site = await siteWith(backend, concept('a', 'skos:prefLabel "quartz"@en'));
    const change = await site.edit({
      op: 'set',
      uri: 'a',
      property: 'skos:prefLabel',
      values: [text('feldspar', 'en')],
    });
    const found = async () => [
      await site.search('quartz'),
      await suggest(site, 'uart'),
      await site.search('feld*'),
      await suggest(site, 'dspa'),
    ];
    expect(await found()).toEqual([[], [], ['a'], ['a']]);
    await site.undo(change);
    expect(await found()).toEqual([['a'], ['a'], [], []]);
  });

  test('a wildcard that fits more words than are looked up one by one still finds all', async () => {
    const site = await siteWith(
      backend,
      Array.from({ length: 1200 }, (_, n) => concept(`c${n}`, `skos:prefLabel "the stone${n}ware"@en`)).join(''),
    );
    for (const query of ['*ware', 'stone*', '*e'])
      expect((await site.get('/search', { text: query, total: true })).total).toBe(1200);
    expect(await suggest(site, 'one1199')).toEqual(['c1199']);
  });
});

describe('random queries', () => {
  const word = fc
    .array(fc.constantFrom('a', 'b', 'ab', 'É', 'e'), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join(''));
  const FIELDS = ['prefLabel', 'altLabel', 'hiddenLabel', 'definition'];
  const term = fc.record({
    field: fc.constantFrom(...FIELDS),
    lang: fc.constantFrom('en', 'en-GB', 'de', ''),
    words: fc.array(word, { minLength: 1, maxLength: 3 }),
  });
  const data = fc.sample(fc.array(term, { maxLength: 4 }), { seed: 3, numRuns: 120 });
  const plain = (written) => written.toLowerCase().replaceAll('é', 'e');

  const pattern = fc.oneof(
    word,
    word.map((w) => `${w}*`),
    word.map((w) => `*${w}`),
    fc.tuple(word, word).map((pair) => pair.join('*')),
  );
  const { query } = fc.letrec((tie) => ({
    query: fc.oneof(
      { maxDepth: 3 },
      fc.record({ phrase: fc.array(pattern, { minLength: 1, maxLength: 2 }) }),
      fc.record({ not: tie('query') }),
      fc.record({ join: fc.constantFrom(' ', ' AND ', ' OR '), parts: fc.tuple(tie('query'), tie('query')) }),
    ),
  }));
  const write = (q) =>
    q.phrase ? `"${q.phrase.join(' ')}"` : q.not ? `NOT ${write(q.not)}` : `(${q.parts.map(write).join(q.join)})`;

  /** The grammar, done the slow and obvious way. */
  function matches(q, values) {
    if (q.not) return !matches(q.not, values);
    if (q.parts) return q.parts[q.join === ' OR ' ? 'some' : 'every']((part) => matches(part, values));
    const tests = q.phrase.map((each) => new RegExp(`^${plain(each).replaceAll('*', '.*')}$`));
    return values.some((words) =>
      words.some((_, start) =>
        tests.every((each, n) => start + n < words.length && each.test(plain(words[start + n]))),
      ),
    );
  }

  const scope = fc.record({
    fields: fc.subarray(FIELDS, { minLength: 1 }),
    lang: fc.constantFrom(undefined, 'en', 'de'),
  });
  const inScope = (terms, { fields, lang }) =>
    terms
      .filter((each) => fields.includes(each.field) && (!lang || each.lang === '' || each.lang.startsWith(lang)))
      .map(({ words }) => words);
  const sites = [];

  beforeAll(async () => {
    const turtle = data.map((terms, n) =>
      concept(
        `c${n}`,
        terms.map(({ field, lang, words }) => `skos:${field} "${words.join(' ')}"${lang && `@${lang}`}`).join('; ') ||
          'skos:note "none"',
      ),
    );
    for (const backend of BACKENDS) sites.push(await openSite(await emptyLocation(backend)));
    for (const site of sites) await site.load(turtle.join(''));
  });
  afterAll(() => Promise.all(sites.map((site) => site.close())));

  async function check(path, written, { fields, lang }, isHit, order) {
    const parameters = { text: written, fields: fields.join(), lang, order, total: true };
    const [first, second] = await Promise.all(sites.map((site) => site.get(path, { ...parameters, limit: 1000 })));
    const expected = data.flatMap((terms, n) => (isHit(inScope(terms, { fields, lang })) ? `c${n}` : []));
    expect([names(first.items).sort(), first.total]).toEqual([expected.sort(), expected.length]);
    expect(second).toEqual(first);
    for (const site of sites)
      expect((await site.get(path, { ...parameters, offset: 2, limit: 3 })).items).toEqual(first.items.slice(2, 5));
  }

  test('both databases find what a naive matcher finds, in the same order, whatever the page', async () => {
    const order = fc.constantFrom('relevance', 'relevance', 'label');
    await fc.assert(
      fc.asyncProperty(query, scope, order, (q, where, by) =>
        check('/search', write(q), where, (values) => matches(q, values), by),
      ),
      { seed: 4, numRuns: 150 },
    );
  });

  test('so does autocomplete', async () => {
    const typed = fc.array(word, { minLength: 1, maxLength: 2 }).map((words) => words.join(' '));
    const holds = (written) => (values) => values.some((words) => plain(words.join(' ')).includes(plain(written)));
    await fc.assert(
      fc.asyncProperty(typed, scope, (written, where) => check('/autocomplete', written, where, holds(written))),
      { seed: 5, numRuns: 80 },
    );
  });
});
