import { expect } from 'vitest';
import { PREFIXES } from '../support/rdf.js';
import { labels, siteWith } from '../support/site.js';
import { browserTest, visit } from './browser.js';

const concept = (name, label, rest = '') => `:${name} a skos:Concept; skos:prefLabel "${label}"@en ${rest}.\n`;

/** As a file manager would. */
async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], fileName));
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
  expect((await preview.innerText()).replace(/\s+/g, ' ')).toMatch(
    /Added 1 kiwi.*Changed .*removed: bat .*added: fruit bat.*Moved 1 owl Broader added: bird.*Removed 1 dodo/,
  );
  expect([await faults(), await site.graph()]).toEqual([[], before]);
  await button('Update').click();
  await done('Updated');
  expect([(await site.read('dodo')).status, await site.children('bird')]).toEqual(['deleted', ['owl']]);
  await link('History').click();
  await button('Undo', page.getByRole('main')).click();
  await done('Undone');
  expect(await site.graph()).toEqual(before);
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
