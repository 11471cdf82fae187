import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { siteWith, uriOf } from '../support/site.js';
import { browserTest, conceptPath, eventually, exampleSite, I, PHONE, visit } from './browser.js';

browserTest('without JavaScript one can search, walk the tree, switch the language and reach every list', async () => {
  const { page, open, link, row, titled, main, menu } = await visit(await exampleSite(), { javaScriptEnabled: false });
  await open('/');
  await page.getByRole('combobox').fill('fidd');
  await page.keyboard.press('Enter');
  await main.getByRole('link', { name: 'violin' }).click();
  await row('plucked strings').click();
  await row('koto').click();
  await menu('English', 'German');
  await titled('koto');
  expect(await main.innerText()).toContain('It has no label in German, and is shown in English');
  expect([await row('koto').innerText(), await row('Laute').count()]).toEqual([expect.stringMatching(/^koto\s+en/), 1]);
  await link('A–Z').click();
  await link('Z').click();
  await main.getByRole('link', { name: 'Zupfinstrumente' }).waitFor();
  await link('Groups').click();
  await main.getByRole('link', { name: 'Streichtrio' }).click();
  expect(await main.locator('dd').first().locator('.name bdi:not(.notation)').allInnerTexts()).toEqual([
    'Violine',
    'Bratsche',
    'Violoncello',
  ]);
  await link('Deprecated').click();
  expect(await main.innerText()).toMatch(/hautboy.*Use Oboe/s);
});

browserTest('a reader gets under 120 KB of script, and not the editor', async () => {
  const { page, open, titled, button } = await visit(await exampleSite(), {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const scripts = [];
  page.on('response', (response) => response.request().resourceType() === 'script' && scripts.push(response.body()));
  await open(conceptPath(`${I}violin`, { lang: 'ar' }));
  expect(await page.locator('h1 bdi[lang=ar]').getAttribute('dir')).toBe('rtl');

  await page.keyboard.press('/');
  await page.keyboard.type('flute trav');
  const option = page.getByRole('option').filter({ hasText: 'flûte traversière' });
  expect([await option.locator('mark').innerText(), await option.innerText()]).toEqual([
    'flûte trav',
    expect.stringContaining('آلات النفخ'),
  ]);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await titled('flute');
  await button('Copy the URI').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(`${I}flute`);
  await page.locator('.graph a:visible').filter({ hasText: 'ناي' }).click();
  await titled('ناي');
  await page.goBack();
  await titled('flute');

  const sizes = (await Promise.all(scripts)).map((body) => gzipSync(body).length);
  expect([sizes.length, sizes[0] < 120_000]).toEqual([1, true]);
});

browserTest('the tree works by keyboard, with two parents, a cycle and 36,000 siblings', async () => {
  const concept = (name, label, parents) =>
    `:${name} a skos:Concept; skos:prefLabel "${label}"@en${parents ? `; skos:broader ${parents}` : ''} .\n`;
  const crowd = Array.from({ length: 36_000 }, (_, n) => concept(`n${n}`, `item ${10_000 + n}`, ':many')).join('');
  const site = await siteWith(
    'sqlite',
    [
      ['a', 'ring a', ':c'],
      ['b', 'ring b', ':a'],
      ['c', 'ring c', ':b'],
      ['p', 'first'],
      ['q', 'second'],
      ['m', 'middle', ':p, :q'],
      ['d', 'deep', ':m'],
      ['many', 'many'],
    ]
      .map((each) => concept(...each))
      .join('') + crowd,
  );
  const { page, open, row, titled } = await visit(site);
  const focus = () => page.evaluate(() => document.activeElement.textContent);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return focus();
  };

  await open(conceptPath('d'));
  expect([await page.locator('.paths ol').allInnerTexts(), await row('deep').count()]).toEqual([
    ['first\nmiddle', 'second\nmiddle'],
    2,
  ]);
  expect(await page.locator('[role=treeitem][tabindex="0"]').count()).toBe(1);
  await row('deep').first().focus();
  expect([
    await press('ArrowLeft'),
    await press('ArrowLeft', 'ArrowDown'),
    await press('End'),
    await press('Home'),
    await press('r'),
  ]).toEqual(['middle', 'many', 'deep', 'first', 'ring a']);
  for (const next of ['ring b', 'ring c', 'ring a']) {
    await press('ArrowRight');
    await eventually(() => row(next).count()).toBe(next === 'ring a' ? 2 : 1);
    expect(await press('ArrowRight')).toBe(next);
  }
  expect(await row('ring a').last().getAttribute('aria-expanded')).toBe(null);
  await press('ArrowUp', 'Enter');
  await titled('ring c');
  expect([await focus(), await row('middle').count()]).toEqual(['ring c', 2]);

  await open(conceptPath('n30000'));
  const current = row('item 40000');
  expect([await current.getAttribute('aria-posinset'), await current.getAttribute('aria-setsize')]).toEqual([
    '30001',
    '36000',
  ]);
  await page.getByRole('treeitem', { name: 'Show more (5,910)' }).press('Enter');
  await row('item 40189').waitFor();
  expect(await press('ArrowDown')).toBe('item 40090');
  await page.getByRole('treeitem', { name: 'Show earlier' }).click();
  await row('item 39890').waitFor();
});

browserTest('markup in labels and notes, and javascript: IRIs, stay harmless', async () => {
  const label = "</script><img src=x onerror='alert(1)'><b>bold</b>";
  const note = `<div xml:lang='nl'><strong>Sterk</strong> <a href='https://example.org/bron'>bron</a> <a href='javascript:alert(2)'>val</a><img src=x onerror='alert(3)'><script>alert(4)</script></div>`;
  const site = await siteWith(
    'sqlite',
    `<${uriOf('a')}#7> a skos:Concept; skos:prefLabel "${label}"@en; skos:scopeNote "${label}"@en; skos:exactMatch <javascript:alert(5)>;
       skos:definition "${note}"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#HTML>; skos:related <javascript:alert(6)> .
     <javascript:alert(6)> a skos:Concept; skos:prefLabel "odd"@en .`,
  );
  const { page, open, main, titled } = await visit(site);
  await open('/search?q=bold');
  await main.getByRole('link', { name: 'bold' }).click();
  await titled(label);
  await page.reload();
  expect(await page.title()).toContain(label);
  expect(await page.locator('#app :is(img, script, b), a[href^="javascript" i]').count()).toBe(0);
  const markup = main.locator('.markup[lang=nl]');
  expect([await markup.locator('strong').innerText(), await markup.getByRole('link').allInnerTexts()]).toEqual([
    'Sterk',
    ['bron'],
  ]);
  expect(await main.innerText()).toContain('javascript:alert(5)');
  await main.getByRole('link', { name: 'odd' }).click();
  await titled('odd');
  expect((await page.reload()).headers()['content-security-policy']).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self';/,
  );
});

const LOOKS = { 'light, on a desktop': {}, 'dark, on a phone': { ...PHONE, colorScheme: 'dark' } };

browserTest.each(Object.keys(LOOKS))('axe finds nothing on any page: %s', async (look) => {
  const site = await exampleSite();
  const properties = { 'skos:prefLabel': [{ value: 'harp', lang: 'en' }] };
  await site.edit(
    { op: 'create', parent: `${I}plucked`, status: 'candidate', properties },
    { op: 'set', uri: `${I}flute`, property: 'skos:prefLabel', lang: 'en', values: [{ value: 'transverse flute' }] },
    { op: 'delete', uri: `${I}koto` },
  );
  await site.ok('POST', '/resource/threads', { query: { uri: `${I}flute` }, body: { body: 'Which flute?' } });
  const { page, open, faults, button, menu, dialog } = await visit(site, { as: 'admin', ...LOOKS[look] });
  const found = {};
  const check = async (name) => {
    await page.locator('.loading').waitFor({ state: 'detached' });
    const all = await faults();
    if (all.length > 0) found[name] = all;
  };
  const sections = ['', '/index', '/groups', '/recent', '/deprecated', '/review', '/history', '/deleted', '/settings'];
  for (const path of [
    ...[
      '/',
      '/search?q=viol',
      '/sign-in',
      '/setup',
      '/nothing',
      '/new',
      '/import',
      '/projects',
      '/projects/instruments',
      '/users',
      '/users/admin',
    ],
    ...sections.map((section) => `/vocabularies/instruments${section}`),
    conceptPath(`${I}hautboy`, { lang: 'de' }),
    ...['comments', 'history', 'details'].map((tab) => conceptPath(`${I}flute`, { tab })),
  ]) {
    await open(path);
    await check(path);
  }
  await menu('Add', 'Narrower concept…');
  await dialog.waitFor();
  await check('dialog');
  await button('Cancel').click();
  await button('Edit').click();
  await page.getByRole('combobox', { name: 'Add: Related' }).fill('o');
  await page.getByRole('listbox').waitFor();
  await check('editor');
  expect(found).toEqual({});
});

browserTest('the tree that the server sends is the one that the script would draw', async () => {
  const concept = (name, parents, label = name) =>
    `:${name} a skos:Concept; skos:prefLabel ${JSON.stringify(label)}@en, "${name}-de"@de; skos:broader ${parents} .`;
  const many = Array.from({ length: 250 }, (_, n) => concept(`n${1000 + n}`, ':b'));
  const site = await siteWith(
    'sqlite',
    [
      ':a a skos:Concept; skos:prefLabel "a"@en .',
      concept('b', ':a', '</a> aria-expanded="false"'),
      concept('twice', ':a, :b'),
      concept('round', ':twice, :again'),
      concept('again', ':round'),
      ...many,
    ].join('\n'),
  );
  const [plain, scripted] = [await visit(site, { javaScriptEnabled: false }), await visit(site)];
  const rowsIn = ({ page }) =>
    page
      .getByRole('treeitem')
      .evaluateAll((rows) =>
        rows.map((row) => [
          row.innerHTML.replaceAll('<!-- -->', ''),
          row.parentElement.className,
          ...['href', 'aria-level', 'aria-posinset', 'aria-expanded', 'aria-selected'].map((name) =>
            row.getAttribute(name),
          ),
        ]),
      );
  const compare = async (name, query) => {
    const path = conceptPath(uriOf(name), query);
    await plain.open(path);
    // The home page has no tree, so nothing of the server's is taken over.
    await scripted.open('/');
    await scripted.page.evaluate((url) => {
      history.pushState(null, '', url);
      dispatchEvent(new PopStateEvent('popstate'));
    }, path);
    await scripted.page.locator('[role=treeitem][aria-selected=true]').first().waitFor();
    expect(await rowsIn(plain), path).toEqual(await rowsIn(scripted));
  };
  for (const name of ['again', 'n1120', 'n1001', 'a']) await compare(name);
  await compare('n1001', { lang: 'de' });
  await site.edit({ op: 'move', uri: 'n1002', to: 'a' });
  await compare('n1001', { lang: 'de' });
});
