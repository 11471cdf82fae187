import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/places.js';
import { concepts, graphOf, V } from '../support/rdf.js';
import { importText, labels, link, names, siteWith, text, uriOf } from '../support/site.js';

// Faults that users have met in other vocabulary tools.
describe.each(BACKENDS)('on %s', (backend) => {
  const index = async (site, query) => (await site.get('/schemes/v/index', query)).items;
  const paths = async (site, name, query) => (await site.get('/resource/paths', { uri: uriOf(name), ...query })).paths;

  test('a query without accents finds accented labels, and the exact spelling ranks first', async () => {
    const site = await siteWith(
      backend,
      `
      :a a skos:Concept; skos:prefLabel "crème brûlée"@fr .
      :b a skos:Concept; skos:prefLabel "Creme brulee"@en .
      :c a skos:Concept; skos:prefLabel "cre\u0301me"@fr .`,
    );
    expect(labels((await site.get('/search', { text: 'creme brulee' })).items)).toEqual([
      'Creme brulee',
      'crème brûlée',
    ]);
    expect(await site.search('CRÈME BRÛLÉE')).toEqual(['a', 'b']);
    expect((await site.get('/search', { text: 'créme' })).items[0].label.value).toBe('cre\u0301me');
  });

  test('a tag with a region works in any case', async () => {
    const site = await siteWith(
      backend,
      ':a a skos:Concept; skos:prefLabel "ônibus"@pt-BR . :b a skos:Concept; skos:prefLabel "bus"@en .',
    );
    for (const lang of ['pt-BR', 'pt-br', 'PT']) {
      expect(names(await index(site, { lang }))).toEqual(['a']);
      expect(await site.search('onibus', { lang })).toEqual(['a']);
    }
    expect(await site.search('onibus', { lang: 'en' })).toEqual([]);
  });

  test('a missing translation has the same substitute in every view', async () => {
    const site = await siteWith(
      backend,
      `${concepts('b')} :a a skos:Concept; skos:prefLabel "sova"@cs, "owl"@en, "búho"@es . :b skos:broader :a .`,
    );
    const lang = 'de';
    const shown = [
      await site.read('a', { lang }),
      (await site.get('/schemes/v/top', { lang })).items[0],
      (await paths(site, 'b', { lang }))[0][0],
      (await site.read('b', { lang })).links['skos:broader'].items[0],
      (await site.get('/search', { text: 'sova', labelLang: lang })).items[0],
    ];
    for (const { label } of shown) expect(label).toEqual({ value: 'owl', lang: 'en', direction: 'ltr' });
  });

  test('untagged labels are listed and found in any language, and stay untagged', async () => {
    const turtle =
      ':a a skos:Concept; skos:prefLabel "Granite" . :b a skos:Concept; skos:prefLabel "Basalt"@de . :c a skos:Concept; skos:prefLabel "Tuff"@de .';
    const site = await siteWith(backend, turtle);
    expect(labels(await index(site, { lang: 'de' }))).toEqual(['Basalt', 'Granite', 'Tuff']);
    expect(await site.search('granite', { lang: 'ja' })).toEqual(['a']);
    expect(await site.graph()).toEqual(await graphOf(turtle));
  });

  test('a label carries its language and direction', async () => {
    const site = await siteWith(backend, ':a a skos:Concept; skos:prefLabel "ماء (سائل)"@ar, "water"@en .');
    expect((await site.read('a', { lang: 'ar' })).label).toEqual({ value: 'ماء (سائل)', lang: 'ar', direction: 'rtl' });
    expect((await site.read('a', { lang: 'en' })).label.direction).toBe('ltr');
  });

  test("sorting follows the content's language", async () => {
    const site = await siteWith(
      backend,
      ['zon', 'ägg', 'apa']
        .map((word, n) => `:c${n} a skos:Concept; skos:prefLabel "${word}"@sv, "${word}"@de .`)
        .join('\n'),
    );
    for (const [lang, order] of [
      ['sv', ['apa', 'zon', 'ägg']],
      ['de', ['ägg', 'apa', 'zon']],
    ]) {
      expect(labels(await index(site, { lang }))).toEqual(order);
      expect(labels((await site.get('/schemes/v/top', { lang })).items)).toEqual(order);
      expect(labels((await site.get('/search', { text: '*', lang, order: 'label' })).items)).toEqual(order);
    }
  });

  test('accented initials stand with their letter, where the language says so', async () => {
    const site = await siteWith(
      backend,
      ['zone', 'Étang', 'eau', 'ära']
        .map((word, n) => `:c${n} a skos:Concept; skos:prefLabel "${word}"@fr, "${word}"@sv .`)
        .join('\n'),
    );
    expect(labels(await index(site, { lang: 'fr' }))).toEqual(['ära', 'eau', 'Étang', 'zone']);
    expect(labels(await index(site, { lang: 'fr', letter: 'E' }))).toEqual(['eau', 'Étang']);
    expect(labels(await index(site, { lang: 'sv', letter: 'A' }))).toEqual([]);
    expect(labels(await index(site, { lang: 'sv', letter: 'Z' }))).toEqual(['zone']);
    expect(labels(await index(site, { lang: 'sv', letter: 'Ä' }))).toEqual(['ära']);
  });

  test('notations sort as the scheme says, in the tree, the record and search', async () => {
    const siblings = ['7.2', '7.15', '7.9'].map(
      (notation, n) =>
        `:c${n} a skos:Concept; skos:prefLabel "class"@en; skos:notation "${notation}"; skos:broader :p .`,
    );
    const site = await siteWith(backend, concepts('p') + siblings.join('\n'));
    for (const [notationOrder, order] of [
      ['decimal', ['7.15', '7.2', '7.9']],
      ['natural', ['7.2', '7.9', '7.15']],
    ]) {
      await site.ok('PATCH', '/schemes/v', { body: { order: 'notation', notationOrder } });
      const lists = [
        await site.get('/resource/children', { uri: uriOf('p') }),
        (await site.read('p')).links['skos:narrower'],
        await site.get('/search', { text: 'class', order: 'notation' }),
      ];
      for (const { items } of lists) expect(items.map(({ notation }) => notation)).toEqual(order);
    }
  });

  test('an ordered collection is shown, edited and exported in order', async () => {
    const rest = `${concepts('small medium large huge')} :sizes a skos:OrderedCollection; skos:memberList`;
    const site = await siteWith(backend, `${rest} (:small :medium :large) .`);
    expect(await site.children('sizes')).toEqual(['small', 'medium', 'large']);
    expect(names((await site.read('sizes')).links['skos:member'].items)).toEqual(['small', 'medium', 'large']);
    await site.edit(
      { op: 'add', uri: 'sizes', property: 'skos:member', values: [link('huge')] },
      { op: 'move', uri: 'large', to: 'sizes', index: 0 },
    );
    expect(await site.graph()).toEqual(await graphOf(`${rest} (:large :small :medium :huge) .`));
    await site.edit({
      op: 'set',
      uri: 'sizes',
      property: 'skos:memberList',
      values: [{ list: ['huge', 'medium', 'small'].map(link) }],
    });
    expect(await site.graph()).toEqual(await graphOf(`${rest} (:huge :medium :small) .`));
  });

  test('a cycle imports with a warning and can be browsed, and a new one is refused', async () => {
    const site = await siteWith(
      backend,
      `${concepts('a b c x y')} :a skos:broader :b . :b skos:broader :c . :c skos:broader :a . :y skos:broader :x .`,
    );
    expect(site.report.warnings.find(({ code }) => code === 'cycle').examples).toEqual(['a', 'b', 'c'].map(uriOf));
    expect(await site.top()).toEqual(['a', 'x']);
    expect([await site.children('a'), await site.children('c')]).toEqual([['c'], ['b']]);
    expect((await paths(site, 'b')).map(names)).toEqual([['a', 'c', 'b']]);
    const refused = await site.tryEdit({ op: 'add', uri: 'x', property: 'skos:broader', values: [link('y')] });
    expect([refused.status, refused.body.faults[0].rule]).toEqual([400, 'cycle']);
    expect(
      await site.edit({ op: 'add', uri: 'b', property: 'skos:altLabel', values: [text('still editable', 'en')] }),
    ).not.toBeNull();
  });

  test('an ancestor with two parents gives two paths and keeps its descendants', async () => {
    const site = await siteWith(
      backend,
      `${concepts('p q m c d')} :m skos:broader :p, :q . :c skos:broader :m . :d skos:broader :c .`,
    );
    expect((await paths(site, 'c')).map(names)).toEqual([
      ['p', 'm', 'c'],
      ['q', 'm', 'c'],
    ]);
    expect([await site.children('p'), await site.children('q'), await site.children('c')]).toEqual([
      ['m'],
      ['m'],
      ['d'],
    ]);
  });

  test('5,000 children come a page at a time, each once', async () => {
    const children = Array.from(
      { length: 5000 },
      (_, n) => `:c${n} a skos:Concept; skos:prefLabel "child ${n % 50}"@en; skos:broader :root .`,
    );
    const site = await siteWith(backend, concepts('root') + children.join('\n'));
    const first = await site.get('/resource/children', { uri: uriOf('root') });
    expect([first.items.length, first.total]).toEqual([100, 5000]);
    expect((await site.read('root')).links['skos:narrower']).toMatchObject({ total: 5000, items: { length: 100 } });
    const seen = [];
    for (let offset = 0; offset < 5000; offset += 700)
      seen.push(...(await site.children('root', { offset, limit: 700 })));
    expect([seen.length, new Set(seen).size]).toEqual([5000, 5000]);
    expect(seen.slice(0, 100)).toEqual(names(first.items));
  });

  test('lower levels need neither inScheme nor both directions', async () => {
    const site = await siteWith(
      backend,
      `${concepts('a b')} :s a skos:ConceptScheme; skos:hasTopConcept :a . :other a skos:ConceptScheme . :b skos:broader :a .`,
    );
    expect(await site.children('a', { scheme: 'v' })).toEqual(['b']);
    expect((await site.read('b')).schemes).toEqual([{ id: 'v', uri: uriOf('s'), localId: 'b', top: false }]);
  });

  test('a group lists its subgroups and its own concepts', async () => {
    const site = await siteWith(
      backend,
      `${concepts('a b')} :g a skos:Collection; skos:member :h, :a . :h a skos:Collection; skos:member :b .`,
    );
    expect(await site.children('g')).toEqual(['a', 'h']);
    expect(await site.top('v', { kind: 'collection' })).toEqual(['g']);
  });

  test('one switch governs deprecated concepts everywhere', async () => {
    const site = await siteWith(
      backend,
      `${concepts('old new')} :s a skos:ConceptScheme .
      :old owl:deprecated true; skos:topConceptOf :s; dct:isReplacedBy :new . :gone a skos:Concept; owl:deprecated true .`,
    );
    const views = async (deprecated) => [
      await site.top('v', { deprecated }),
      names(await index(site, { deprecated })),
      await site.search('old OR new', { deprecated, order: 'label' }),
    ];
    expect(await views('exclude')).toEqual([['new'], ['new'], ['new']]);
    expect(await views('include')).toEqual([
      ['new', 'old', 'gone'],
      ['new', 'old'],
      ['new', 'old'],
    ]);
    expect((await site.read('gone')).status).toBe('obsolete');
    expect(await site.read('old')).toMatchObject({
      status: 'obsolete',
      links: { 'dcterms:isReplacedBy': { items: [link('new')] } },
    });
    expect(names((await site.get('/resources', { project: 'v', deprecated: 'only' })).items)).toEqual(['old', 'gone']);
  });

  test('hash URIs and words work as identifiers', async () => {
    const site = await siteWith(
      backend,
      `<http://example.org/v#7> a skos:Concept; skos:prefLabel "seven"@en; skos:definition "6 + 1"@en . ${concepts('in-progress')}`,
    );
    expect(await site.read('http://example.org/v#7')).toMatchObject({
      uri: 'http://example.org/v#7',
      properties: { 'skos:definition': [text('6 + 1', 'en')] },
    });
    expect((await site.get('/resource', { scheme: 'v', id: 'in-progress' })).uri).toBe(`${V}in-progress`);
  });

  test('two schemes in a file are both published, and a second type is kept', async () => {
    const turtle = `${concepts('a b')} :s1 a skos:ConceptScheme, owl:Ontology . :s2 a skos:ConceptScheme . :a skos:inScheme :s1 . :b skos:inScheme :s2 .`;
    const site = await siteWith(backend, turtle);
    expect([await site.top('v'), await site.top('s2')]).toEqual([['a'], ['b']]);
    expect(await site.graph()).toEqual(await graphOf(turtle));
  });

  test('types may come last, and a broken last line changes nothing', async () => {
    const site = await siteWith(backend);
    const lines = [
      ...['a', 'b'].map((name) => `<${V}${name}> <http://www.w3.org/2004/02/skos/core#prefLabel> "${name}" .`),
      ...['a', 'b'].map(
        (name) =>
          `<${V}${name}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.w3.org/2004/02/skos/core#Concept> .`,
      ),
    ].join('\n');
    await expect(importText(site.database, lines.slice(0, -20), { name: 'v.nt' })).rejects.toThrow('v.nt, line 4');
    expect((await site.get('/projects')).items).toEqual([]);
    expect((await importText(site.database, lines, { name: 'v.nt' })).concepts).toBe(2);
    expect(labels((await site.get('/schemes/v/top')).items)).toEqual(['a', 'b']);
  });

  test('notes keep their kind', async () => {
    const turtle =
      ':a a skos:Concept; skos:definition "d"@en; skos:scopeNote "s"@en; skos:historyNote "h"@en; skos:example "e"@en; skos:exactMatch <http://example.com/z> .';
    expect(await (await siteWith(backend, turtle)).graph()).toEqual(await graphOf(turtle));
  });

  test('SKOS-XL labels need no plain twin', async () => {
    const turtle = ':a a skos:Concept; xl:prefLabel :l . :l a xl:Label; xl:literalForm "oak"@en; dct:source "flora" .';
    const site = await siteWith(backend, turtle);
    expect([(await site.read('a')).label.value, await site.search('oak')]).toEqual(['oak', ['a']]);
    expect(await site.graph()).toEqual(await graphOf(turtle));
  });

  test('of two editors, both are kept or the second is shown the difference', async () => {
    const site = await siteWith(backend, concepts('a'));
    const query = { uri: uriOf('a') };
    const headers = { 'if-match': (await site.send('GET', '/resource', { query })).headers.get('etag') };
    await site.ok('PATCH', '/resource', {
      query,
      headers,
      body: { add: { 'skos:altLabel': [text('synonym', 'en')] } },
    });
    const body = { set: { 'skos:definition': [text('meaning', 'en')] } };
    const refused = await site.send('PATCH', '/resource', { query, headers, body });
    expect([refused.status, refused.body.changes[0].entries[0].added]).toEqual([
      412,
      { 'skos:altLabel': [text('synonym', 'en')] },
    ]);
    expect(Object.keys((await site.ok('PATCH', '/resource', { query, body })).properties)).toEqual(
      expect.arrayContaining(['skos:altLabel', 'skos:definition']),
    );
  });

  test('saving more mappings keeps the earlier ones', async () => {
    const site = await siteWith(backend, concepts('a'));
    const targets = ['http://a.example/1', 'http://z.example/2', 'http://z.example/3'];
    await site.edit({ op: 'set', uri: 'a', property: 'skos:closeMatch', values: targets.slice(0, 2).map(link) });
    await site.edit({ op: 'set', uri: 'a', property: 'skos:closeMatch', values: targets.map(link) });
    expect(names((await site.read('a')).links['skos:closeMatch'].items).sort()).toEqual(targets);
    expect(await site.graph()).toEqual(
      await graphOf(`${concepts('a')} :a skos:closeMatch ${targets.map((uri) => `<${uri}>`)} .`),
    );
  });

  test('joining a collection from the concept shows at both ends', async () => {
    const site = await siteWith(backend, `${concepts('a')} :g a skos:Collection .`);
    await site.edit({ op: 'add', uri: 'a', property: 'openskos:inCollection', values: [link('g')] });
    expect([names((await site.read('a')).links['openskos:inCollection'].items), await site.children('g')]).toEqual([
      ['g'],
      ['a'],
    ]);
    expect(await site.graph()).toEqual(await graphOf(`${concepts('a')} :g a skos:Collection; skos:member :a .`));
  });

  test('merging moves labels, children and mappings, and leaves a pointer', async () => {
    const before = `${concepts('auto car taxi')} :auto skos:prefLabel "Auto"@de; skos:altLabel "motor"@en; skos:exactMatch <http://example.com/z> . :taxi skos:broader :auto .`;
    const site = await siteWith(backend, before);
    const change = await site.edit({ op: 'merge', uri: 'auto', into: 'car' });
    expect(await site.graph()).toEqual(
      await graphOf(`${concepts('auto car taxi')}
      :auto skos:prefLabel "Auto"@de; owl:deprecated true; dct:isReplacedBy :car . :taxi skos:broader :car .
      :car skos:prefLabel "Auto"@de; skos:altLabel "auto"@en, "motor"@en; skos:exactMatch <http://example.com/z> .`),
    );
    expect((await site.read('auto')).status).toBe('obsolete');
    await site.undo(change);
    expect(await site.graph()).toEqual(await graphOf(before));
  });
});
