import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DATA_HEADER } from '../../src/web/common/page.js';
import { openSkos } from '../openskos/client.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { chooser, runs } from '../support/random.js';
import { labels, names, siteWith, uriOf } from '../support/site.js';

const concept = (name, statements) => `:${name} a skos:Concept; ${statements} .\n`;
/** Each concept is named after its place in the list. A label is English unless a language follows it. */
const labelled = (list) =>
  list
    .map((each) => [each].flat())
    .map(([label, lang = 'en'], n) => concept(`c${n}`, `skos:prefLabel ${JSON.stringify(label)}@${lang}`))
    .join('');
const pageOf = (site, path, query, key) =>
  apiClient(site.url, '', key).send('GET', path, { query, headers: { [DATA_HEADER]: '1' } });
const completed = async (site, text, options) =>
  (await site.get('/autocomplete', { text, fuzzy: true, ...options })).items;

/** The first hit of every way to search that forgives. */
async function firstEverywhere(site, text, lang = 'en') {
  const queries = JSON.stringify({ q: { query: text } });
  const [searched, suggested, page, reconciled] = await Promise.all([
    site.get('/search', { text, fuzzy: true, labelLang: lang }),
    pageOf(site, '/web/suggestions', { q: text, lang }),
    pageOf(site, '/search', { q: text, lang }),
    apiClient(site.url, '/reconcile').get('/v', { queries, lang }),
  ]);
  const lists = [
    await completed(site, text, { labelLang: lang }),
    searched.items,
    suggested.body.items,
    page.body.content.hits,
    reconciled.q.result.map(({ id }) => ({ uri: id })),
  ];
  return [...new Set(lists.map((items) => names(items)[0]))];
}

/** A label, its language, and what people type for it. */
const TYPED = [
  ['glacier', 'en', 'glaciers'],
  ['factories', 'en', 'factory'],
  ['e-mail', 'en', 'email'],
  ['cooperation', 'en', 'co-operation'],
  ['database', 'en', 'data base'],
  ["children's books", 'en', 'childrens books', 'children’s books'],
  ['environment', 'en', 'enviroment', 'envrionment'],
  ['Environmental awareness', 'en', 'envir aware', 'awareness environmental', 'enviromental awarness'],
  ['labour organisations', 'en', 'labor organization'],
  ['Krankenhäuser', 'de', 'Krankenhaus', 'Krankenhaeuser', 'Kranken Häuser'],
  ['chevaux', 'fr', 'cheval'],
  ['naciones', 'es', 'nación', 'nacion'],
  ['библиотеки', 'ru', 'библиотека', 'библиотеками', 'бибилотеки'],
  ['kirjastot', 'fi', 'kirjastoissa'],
  ['المكتبات', 'ar', 'مكتبة'],
  ['библиографија', 'sr', 'bibliografija'],
  ['コンピュータ', 'ja', 'こんぴゅーた', 'コンピューター'],
];

describe.each(BACKENDS)('on %s', (backend) => {
  test('other forms, other spellings and typing errors find a label, wherever people search', async () => {
    const site = await siteWith(backend, labelled(TYPED));
    const found = {};
    const wanted = {};
    for (const [n, [, lang, ...texts]] of TYPED.entries()) {
      for (const text of texts) {
        found[text] = await firstEverywhere(site, text, lang);
        wanted[text] = [`c${n}`];
      }
    }
    expect(found).toEqual(wanted);
  });

  test('exact hits come first, near ones are marked, and only when asked for', async () => {
    const site = await siteWith(backend, labelled(['form', 'from the very first days', 'farm', 'forms', 'wheat']));
    const hits = await completed(site, 'from');
    expect(hits.map(({ label, near }) => [label.value, near ?? false])).toEqual([
      ['from the very first days', false],
      ['form', true],
    ]);
    expect([await site.search('glaciers'), await site.search('from')]).toEqual([[], ['c1']]);
    const page = (offset) => site.get('/search', { text: 'forms', fuzzy: true, total: true, limit: 1, offset });
    expect([await page(0), await page(1)]).toMatchObject([
      { total: 2, hasMore: true, items: [{ uri: uriOf('c3') }] },
      { total: 2, hasMore: false, items: [{ uri: uriOf('c0'), near: true }] },
    ]);
  });

  test('codes that differ in a digit are not near each other', async () => {
    const site = await siteWith(backend, concept('a', 'skos:prefLabel "cholera"@en; skos:notation "1A00"'));
    expect([names(await completed(site, '1a00')), await completed(site, '1A01')]).toEqual([['a'], []]);
  });

  test('every half-typed state of a label finds it, in any script', async () => {
    const list = [
      ['Water & air (quality)'],
      ['C++ / C#'],
      ['Économie d’État', 'fr'],
      ['宗教和巫術', 'zh'],
      ['หินแกรนิต', 'th'],
    ];
    const site = await siteWith(backend, labelled([...list, ['한국어', 'ko'], ['がっこう', 'ja']]));
    const states = list.map(([label]) => [...label].map((_, end, all) => all.slice(0, end + 1).join('')));
    states.push(['ㅎ', '하', '한', '한ㄱ', '한구', '한국', '한국ㅇ', '한국어'], ['が', 'がk', 'がっk', 'がっこ']);
    const missed = [];
    for (const [n, texts] of states.entries())
      for (const text of texts) if (!names(await completed(site, text)).includes(`c${n}`)) missed.push(text);
    expect(missed).toEqual([]);
  });

  test('the shortest label that starts with the text is first, and the current one before a deprecated one', async () => {
    const site = await siteWith(
      backend,
      labelled(['Educated unemployment', 'Education']) +
        concept('old', 'skos:prefLabel "radio"@en; owl:deprecated true') +
        concept('new', 'skos:prefLabel "radio"@en'),
    );
    expect(await firstEverywhere(site, 'educat')).toEqual(['c1']);
    for (const text of ['radio', 'rad', 'radios']) expect(names(await completed(site, text))).toEqual(['new', 'old']);
    expect(await site.search('radio')).toEqual(['new', 'old']);
  });

  test('typed punctuation counts in the ranking of labels and codes', async () => {
    const site = await siteWith(
      backend,
      labelled(['cabbage', 'C', 'Visual C++', 'C++', 'C#']) +
        concept('plain', 'skos:prefLabel "x"@en; skos:notation "11 1"') +
        concept('keyed', 'skos:prefLabel "y"@en; skos:notation "11(+1)"'),
    );
    for (const fuzzy of [true, false]) {
      expect(labels(await completed(site, 'C++', { fuzzy })).slice(0, 2)).toEqual(['C++', 'Visual C++']);
      expect(names(await completed(site, '11(+', { fuzzy }))[0]).toBe('keyed');
    }
    expect((await site.search('C++')).slice(0, 2)).toEqual(['c3', 'c2']);
  });

  test('a label that looks like a query is found by its own text, and a query is still a query', async () => {
    const list = ['12" singles', 'OR gates', 'NOT gates', 'rock (music', 'violin', 'viola'];
    const site = await siteWith(backend, labelled(list));
    const results = async (q) => (await pageOf(site, '/search', { q })).body.content;
    for (const label of list) {
      const { hits, problem } = await results(label);
      expect([labels(hits)[0], problem]).toEqual([label, undefined]);
    }
    expect(labels((await results('viol* NOT viola')).hits)).toEqual(['violin']);
    expect(await results('"violin')).toMatchObject({ total: 1, problem: expect.stringContaining('never closed') });
  });

  test('a pasted URI finds its concept, and so does its last segment', async () => {
    const site = await siteWith(backend, `${labelled(['one', 'two'])}<urn:x:Fagus> a skos:Concept; skos:inScheme :v .`);
    const page = `${site.url}/concept?uri=${encodeURIComponent(uriOf('c1'))}`;
    for (const text of [uriOf('c1'), `<${uriOf('c1')}>`, ` ${uriOf('c1').replace('http', 'https')}/ `, 'c1', page])
      expect([text, names(await completed(site, text))]).toEqual([text, ['c1']]);
    expect(await firstEverywhere(site, uriOf('c0'))).toEqual(['c0']);
    expect(names(await completed(site, 'Fagus'))).toEqual(['urn:x:Fagus']);
  });

  test('a hidden label finds its concept, and only the team sees it', async () => {
    const site = await siteWith(backend, concept('a', 'skos:prefLabel "rhythm"@en; skos:hiddenLabel "rythem"@en'));
    const shown = async (key) => {
      const answers = [
        await pageOf(site, '/search', { q: 'rythe' }, key),
        await pageOf(site, '/web/suggestions', { q: 'rythe' }, key),
        await pageOf(site, '/concept', { uri: uriOf('a') }, key),
      ];
      return answers.map(({ raw }) => [raw.includes('rhythm'), raw.includes('rythem')]);
    };
    expect(await shown()).toEqual(Array(3).fill([true, false]));
    expect(await shown((await site.as('editor')).key)).toEqual(Array(3).fill([true, true]));
  });

  test('the index from A to Z leads from a synonym to its concept', async () => {
    const site = await siteWith(
      backend,
      concept('a', 'skos:prefLabel "lorries"@en; skos:altLabel "trucks"@en; skos:hiddenLabel "truks"@en') +
        labelled(['trains', 'tugs']),
    );
    const listed = async (query) =>
      (await site.get('/schemes/v/index', query)).items.map(({ label, synonym }) => [synonym?.value, label.value]);
    expect(await listed({ letter: 'T', synonyms: true })).toEqual([
      [undefined, 'trains'],
      ['trucks', 'lorries'],
      [undefined, 'tugs'],
    ]);
    expect(await listed({ letter: 'T' })).toHaveLength(2);
    const html = await (await fetch(`${site.url}/vocabularies/v/index?letter=T`)).text();
    expect(html).toMatch(/trucks.{0,300}lorries/s);
  });

  test('related concepts on a page stand in the order of the scheme', async () => {
    const site = await siteWith(
      backend,
      concept('a', 'skos:prefLabel "djur"@sv; skos:related :eel, :zebra, :ape') +
        concept('eel', 'skos:prefLabel "ål"@sv') +
        concept('zebra', 'skos:prefLabel "zebra"@sv') +
        concept('ape', 'skos:prefLabel "apa"@sv'),
    );
    await site.ok('PATCH', '/schemes/v', { body: { order: 'label' } });
    const html = await (await fetch(`${site.url}/concept?uri=${uriOf('a')}&lang=sv`)).text();
    const related = html.slice(html.indexOf('>Related'));
    expect(related.match(/>(apa|zebra|ål)</g).slice(0, 3)).toEqual(['>apa<', '>zebra<', '>ål<']);
  });

  test('a region stands for the script that is written there', async () => {
    const site = await siteWith(backend, concept('a', 'skos:prefLabel "图书馆"@zh-Hans, "圖書館"@zh-Hant'));
    const labelIn = async (lang) => (await site.read('a', { lang })).label.value;
    expect([await labelIn('zh-TW'), await labelIn('zh-HK'), await labelIn('zh-CN')]).toEqual([
      '圖書館',
      '圖書館',
      '图书馆',
    ]);
    expect(labels(await completed(site, '圖書', { lang: 'zh-TW' }))).toEqual(['圖書館']);
  });

  test('OpenSKOS completes a literal substring', async () => {
    const site = await siteWith(backend, labelled(["l'eau", 'social economy', 'L’État', 'bass (fish)', 'a_b', '5%']));
    const complete = async (text) => (await openSkos(site).list('/autocomplete', { text })).sort();
    expect([await complete("l'e"), await complete('('), await complete('_'), await complete('%')]).toEqual([
      ['c0', 'c2'],
      ['c3'],
      ['c4'],
      ['c5'],
    ]);
  });

  test('a search keeps to a branch or a group', async () => {
    const site = await siteWith(
      backend,
      `${
        concept('fish', 'skos:prefLabel "fish"@en') +
        concept('sea', 'skos:prefLabel "sea fish"@en; skos:broader :fish') +
        concept('seaBass', 'skos:prefLabel "bass"@en; skos:broader :sea') +
        concept('voice', 'skos:prefLabel "bass"@en') +
        concept('drum', 'skos:prefLabel "bass drum"@en')
      }:music a skos:Collection; skos:member :voice, :drums .
        :drums a skos:Collection; skos:member :drum .`,
    );
    const within = { branch: uriOf('fish') };
    expect([await site.search('bass', within), await site.search('fish', within)]).toEqual([
      ['seaBass'],
      ['fish', 'sea'],
    ]);
    expect(names(await completed(site, 'bsas', within))).toEqual(['seaBass']);
    expect(await site.search('bass', { group: uriOf('music') })).toEqual(['voice', 'drum']);
    const { content } = (await pageOf(site, '/search', { q: 'bass', ...within })).body;
    expect([names(content.hits), content.within.label.value]).toEqual([['seaBass'], 'fish']);
    expect((await site.send('GET', '/search', { query: { text: 'a', branch: uriOf('none') } })).status).toBe(404);
  });

  test('any text gets an answer, and no error', async () => {
    const site = await siteWith(backend, labelled(TYPED));
    const pieces = [
      ...TYPED.flat(),
      ...'"()*\\%_[]^$.|?+{}-’ <>/#:',
      ' OR ',
      'NOT ',
      '😀',
      '𠮷',
      'ㅎ',
      'ß',
      '\u0301',
      'http://',
    ];
    const texts = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 })
      .map((parts) => parts.join(''))
      .filter((text) => text.trim() !== '');
    const isAnswered = async (text) => {
      for (const path of ['/search', '/autocomplete']) {
        const { status, raw } = await site.send('GET', path, { query: { text, fuzzy: true, total: true } });
        expect(status, raw).toBe(200);
      }
    };
    await fc.assert(fc.asyncProperty(texts, isAnswered), runs(17, 150));
  });
});

test('SQLite and postgres forgive alike', async () => {
  const { below, pick } = chooser();
  const words = 'water waters watering winter wafer city cities civic music musical muse art arts chart e-mail'.split(
    ' ',
  );
  const label = () => Array.from({ length: 1 + below(3) }, () => pick(words)).join(' ');
  const turtle = Array.from({ length: 300 }, (_, n) =>
    concept(`c${n}`, `skos:prefLabel "${label()}"@en, "${label()}"@de; skos:altLabel "${label()}"@en`),
  ).join('');
  const sites = [await siteWith('sqlite', turtle), await siteWith('postgres', turtle)];
  let near = 0;
  for (let round = 0; round < 60; round++) {
    const whole = label();
    const at = below(whole.length);
    const text = whole.slice(0, at) + pick(['', 'x', ' ']) + whole.slice(at + below(3));
    const query = { text, fuzzy: true, total: true, lang: pick([undefined, 'en']), order: pick([undefined, 'label']) };
    const path = pick(['/search', '/autocomplete']);
    const [first, second] = (await Promise.all(sites.map((site) => site.get(path, query)))).map(({ total, items }) => ({
      total,
      hits: items.map(({ uri, match, near }) => [uri, match, near]),
    }));
    expect(second, text).toEqual(first);
    near += first.hits.filter((hit) => hit[2]).length;
  }
  expect(near).toBeGreaterThan(50);
});
