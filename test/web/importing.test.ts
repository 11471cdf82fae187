import { expect } from 'vitest';
import { PREFIXES, V } from '../support/rdf.js';
import { labels, link as linkTo, siteWith, text } from '../support/site.js';
import { browserTest, eventually, PHONE, visit } from './browser.js';

const concept = (name, label, rest = '') => `:${name} a skos:Concept; skos:prefLabel "${label}"@en ${rest}.\n`;

/** As a file manager would. */
async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, body]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([body], fileName));
      return transfer;
    },
    [name, content],
  );
  await page.locator('.drop-zone').dispatchEvent('drop', { dataTransfer });
}

browserTest('a dropped spreadsheet shows how its columns were read, and one can be read otherwise', async () => {
  const site = await siteWith('sqlite');
  const { page, open, button, field, main, done, faults } = await visit(site, { as: 'admin' });
  await open('/import');
  await drop(page, 'broken.ttl', `${PREFIXES}\n:a :b`);
  expect(await page.getByRole('alert').innerText()).toMatch(/line \d+/);

  await drop(page, 'trees.csv', 'ID;Preferred label (en);Sits in\n01;trees;\n02;oak;01\n');
  await main.getByText('read as a list without a hierarchy').waitFor();
  expect(await field('Read column B as').locator(':checked').innerText()).toBe('Preferred label (English)');
  await field('Read column C as').selectOption('Parent');
  await main.getByText('each row names its parent').waitFor();
  await page.getByLabel('Private').check();
  expect([await faults(), (await site.get('/projects')).items]).toEqual([[], []]);
  await button('Import').click();
  await done('Imported 2 concepts');
  expect([labels((await site.get('/schemes/trees/top')).items), (await site.anonymous.get('/projects')).items]).toEqual(
    [['trees'], []],
  );
});

browserTest("a file gets a project of its own beside another institution's namesake", async () => {
  const site = await siteWith('sqlite');
  await site.ok('POST', '/institutions', { body: { code: 'far', name: 'Far' } });
  await site.load(concept('oak', 'oak'), { project: 'far:trees' });
  const { page, open, button, done } = await visit(site, { as: 'administrator' });
  await open('/import');
  await drop(page, 'trees.ttl', PREFIXES + concept('ash', 'ash'));
  await page.getByLabel('Private').check();
  await button('Import').click();
  await done('Imported 1 concept');
  expect(await site.get('/projects/main:trees')).toMatchObject({ private: true, counts: { concepts: 1 } });
});

browserTest('a new edition shows what it would change, and can be undone', async () => {
  const site = await siteWith(
    'sqlite',
    concept('bird', 'bird') + concept('owl', 'owl') + concept('bat', 'bat') + concept('dodo', 'dodo'),
  );
  const before = await site.graph();
  const { page, open, link, button, done, faults } = await visit(site, { as: 'admin' });
  await open('/vocabularies/v');
  await link('Update from a file').click();
  await drop(
    page,
    'next.ttl',
    PREFIXES +
      concept('bird', 'bird') +
      concept('owl', 'owl', '; skos:broader :bird') +
      concept('bat', 'fruit bat') +
      concept('kiwi', 'kiwi'),
  );
  const preview = page.getByRole('region', { name: 'What would change' });
  expect(await preview.innerText()).not.toContain('Removed');
  await page.getByLabel('A new edition').check();
  await page.getByRole('region', { name: 'This would remove 1 concept' }).getByText('dodo').waitFor();
  expect((await preview.innerText()).replace(/\s+/g, ' ')).toMatch(
    /Added 1 kiwi.*Changed .*removed: bat .*added: fruit bat.*Moved 1 owl Broader added: bird.*Removed 1 dodo/,
  );
  expect([await faults(), await site.graph(), await button('Update').isDisabled()]).toEqual([[], before, true]);
  await link('Confirm the removal first').click();
  await page.getByLabel('Yes, remove 1 concept').check();
  await button('Update').click();
  await done('Updated');
  expect([(await site.read('dodo')).status, await site.children('bird')]).toEqual(['deleted', ['owl']]);
  await link('History').click();
  await button('Undo', page.getByRole('main')).first().click();
  await done('Undone');
  expect(await site.graph()).toEqual(before);
});

browserTest('a sheet gets URIs that resolve, and a later one is added to its vocabulary', async () => {
  const site = await siteWith('sqlite');
  const { page, open, link, button, field, done, titled, faults } = await visit(site, { as: 'admin' });
  await open('/import');
  await drop(page, 'objects.csv', 'Term,Parent\nCeramics,\nVase,Ceramics\n');
  await field('Code').fill('museum');
  await button('Import').click();
  await done('Imported 2 concepts');
  await link('Update from a file').click();
  await drop(page, 'more.csv', 'Term,Parent\nTeapot,Ceramics\nCup,Ceramics\nSpoon,Cutlery\n');
  await page.getByLabel('Create the parents that have no row').waitFor();
  expect([await field('Vocabulary').inputValue(), await faults()]).toEqual(['museum', []]);
  await button('Update').click();
  await done('Updated');
  const own = `${site.url}/id/museum/`;
  expect(await site.children(`${own}Ceramics`)).toEqual(['Cup', 'Teapot', 'Vase'].map((name) => own + name));
  await open(`${own}Teapot`);
  await titled('Teapot');
});

browserTest('a remote context can be given as a file', async () => {
  const site = await siteWith('sqlite');
  const { page, open, button, field, done } = await visit(site, { as: 'admin' });
  await open('/import');
  const kites = {
    '@context': 'https://own.example/context',
    '@id': `${V}kites`,
    '@type': 'Concept',
    prefLabel: 'Kites',
  };
  await drop(page, 'toys.jsonld', JSON.stringify(kites));
  const buffer = Buffer.from('{"@vocab": "http://www.w3.org/2004/02/skos/core#"}');
  await field('JSON-LD context').setInputFiles({ name: 'context.json', mimeType: 'application/json', buffer });
  await button('Import').click();
  await done('Imported 1 concept');
  expect((await site.read('kites')).label.value).toBe('Kites');
});

browserTest('the quality report links to the concepts, and repairs one finding or all of a kind', async () => {
  const spaced = ['a', 'b', 'c', 'd', 'e'].map((name) => concept(name, `${name} `)).join('');
  const site = await siteWith(
    'sqlite',
    spaced + concept('x', 'hen', '; skos:broader :y') + concept('y', 'egg', '; skos:broader :x'),
  );
  const { page, open, link, button, done, main, titled, faults } = await visit(site, { as: 'admin' });
  await open('/vocabularies/v/quality');
  expect(await faults()).toEqual([]);
  await link('All 5', page.getByRole('region', { name: 'Stray white space' })).click();
  await link('All checks').waitFor();
  await button('Repair').first().click();
  await done('Repaired 1 finding');
  await button('Repair all 4').click();
  await main.getByText('This check finds nothing').waitFor();
  expect((await site.read('e')).label.value).toBe('e');
  await link('All checks').click();
  await link('hen', page.getByRole('region', { name: 'Cycles' })).click();
  await titled('hen');
});

browserTest('a finding about white space shows that space', async () => {
  const site = await siteWith('sqlite', concept('owl', 'barn  owl'));
  const { open, main } = await visit(site, { as: 'admin' });
  await open('/vocabularies/v/quality');
  expect(await main.getByText('has stray white space').innerText()).toContain('"barn  owl"');
});

const wordsIn = async (locator) => (await locator.innerText()).replace(/\s+/g, ' ');
const BIRDS = concept('bird', 'bird') + concept('hen', 'hen') + concept('bat', 'bat') + concept('owl', 'owl');
const MARKUP = '<img src=x> Eule';

browserTest.each([
  ['wide', {}],
  ['narrow', PHONE],
])('an edition keeps the work done here, and its clashes can be settled later (%s)', async (_width, screen) => {
  const site = await siteWith('sqlite', BIRDS + concept('dodo', 'dodo'));
  const ann = await site.as('administrator', { name: 'ann' });
  const add = (uri, property, value) => ({ op: 'add', uri, property, values: [value] });
  await ann.edit(
    add('owl', 'skos:prefLabel', text(MARKUP, 'de')),
    add('dodo', 'skos:note', text('extinct', 'en')),
    { op: 'move', uri: 'hen', to: 'bird' },
    { op: 'delete', uri: 'bat' },
  );
  await site.ok('POST', '/resource/usages', {
    query: { uri: `${V}dodo` },
    body: { usedBy: 'https://museum.example/1' },
  });
  const { page, open, link, button, done, titled, faults } = await visit(site, { as: 'admin', ...screen });
  const region = (name) => page.getByRole('region', { name, exact: true });
  const clash = (name) =>
    region('Clashes')
      .getByRole('listitem')
      .filter({ has: link(name) });
  const take = (name) => button('Take the file’s', clash(name)).click();
  const german = async () => (await site.read('owl', { lang: 'de' })).label.value;

  await open('/import?project=v');
  const news = ':owl skos:prefLabel "Kauz"@de . :hen skos:broader :kiwi . :bat skos:note "no bird" .';
  await drop(page, 'next.ttl', PREFIXES + BIRDS + concept('kiwi', 'kiwi') + news);
  await page.getByLabel('A new edition').check();
  await eventually(() => wordsIn(region('Clashes'))).toContain(
    `by ann It was changed here, and in another way in the file. Here Preferred label: ${MARKUP} de In the file Preferred label: Kauz de`,
  );
  expect(await wordsIn(region('Work done here'))).toMatch(/Stays .*bat deleted by ann/);
  expect(await faults()).toEqual([]);
  await page.getByLabel('Keep the work done here').uncheck();
  await eventually(() => wordsIn(region('Work done here'))).toMatch(/Would be overwritten .*owl changed by ann/);
  expect(await wordsIn(region('What would change'))).toContain('owl Work done here');
  expect(await faults()).toEqual([]);
  await page.getByLabel('Keep the work done here').check();
  await region('Clashes').waitFor();
  await button('Update').click();
  await titled('Updated from next.ttl');
  expect([await german(), await faults()]).toEqual([MARKUP, []]);

  await link('History').click();
  await link('Report and 4 clashes').click();
  await take('owl');
  await clash('owl').getByText('Now as in the file').waitFor();
  expect(await german()).toBe('Kauz');
  await button('Undo').click();
  await button('Take the file’s', clash('owl')).waitFor();
  expect(await german()).toBe(MARKUP);
  for (const name of ['hen', 'bat']) {
    await take(name);
    await clash(name).getByText('Now as in the file').waitFor();
  }
  expect([await site.children('kiwi'), (await site.read('bat')).status]).toEqual([['hen'], 'approved']);
  await take('dodo');
  await done('It is in use by https://museum.example/1');
  expect(await faults()).toEqual([]);
  await link('dodo', clash('dodo')).click();
  await titled('dodo');
});

browserTest('clashes offer nothing to a guest, nor once the import is undone', async () => {
  const site = await siteWith('sqlite', BIRDS);
  await site.edit({ op: 'add', uri: 'hen', property: 'skos:broader', values: [linkTo('bird')] });
  const edition = `${BIRDS} :hen skos:broader :owl . :bat skos:note "new" .`;
  const { change } = await site.load(edition, { replace: true, keepLocal: true });
  const offeredTo = async (as) => {
    const { open, main, button } = await visit(site, { as });
    await open(`/imports/${change}`);
    await main.getByText('It was moved here').waitFor();
    return button('Take the file’s').count();
  };
  expect([await offeredTo('admin'), await offeredTo('guest')]).toEqual([1, 0]);
  await site.undo(change);
  expect(await offeredTo('admin')).toBe(0);
});

browserTest('an addition and a first import can be undone too', async () => {
  const site = await siteWith('sqlite', BIRDS);
  const before = await site.graph();
  const { page, open, button, main, done } = await visit(site, { as: 'admin' });
  await open('/import');
  await drop(page, 'v.ttl', PREFIXES + concept('kiwi', 'kiwi', '; skos:broader :bird'));
  await button('Update').click();
  await done('Updated');
  await button('Undo').click();
  await done('Undone');
  expect(await site.graph()).toEqual(before);
  await open('/vocabularies/v/history');
  await button('Undo', main.getByRole('listitem').filter({ hasText: '(operator)' })).click();
  await done('is gone');
  expect([new URL(page.url()).pathname, await site.graph()]).toEqual(['/', []]);
  await button('Undo').click();
  await eventually(() => site.graph()).toEqual(before);
});
