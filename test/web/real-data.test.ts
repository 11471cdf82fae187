import { expect } from 'vitest';
import { serve, TERMARIUM } from '../support/command.js';
import { corpusPath, describeWithCorpus } from '../support/corpus.js';
import { browserTest, eventually, PASSWORD, visit } from './browser.js';

const JOURNEYS = [
  {
    file: 'vocabularies/unesco.nt.gz',
    concepts: '4,482',
    typed: 'adult liter',
    label: 'Adult literacy',
    from: 'Educational policy',
    to: 'Right to education',
  },
  {
    file: 'vocabularies/iconclass.ttl.gz',
    concepts: '40,703',
    typed: 'walking the d',
    label: 'walking the dog',
    from: 'dog',
    to: 'cat',
  },
  {
    file: 'icatx/hierarchy/SimpleTabulation-ICD-11-MMS-en.txt.gz',
    concepts: '30,827',
    typed: 'choler',
    label: 'Cholera',
    from: 'Bacterial intestinal infections',
    to: 'Viral intestinal infections',
  },
];

describeWithCorpus('a first day with a real vocabulary', () => {
  browserTest.each(JOURNEYS)(
    'sign in, upload, search, edit, move, conflict and undo: $file',
    async ({ file, concepts, typed, label, from, to }) => {
      const server = await serve([...TERMARIUM, 'serve', '--log-level', 'error']);
      const { page, open, live, button, link, field, main, pick, menu, done, titled, row, faults } =
        await visit(server);
      await open(/http\S+setup\S+/.exec(server.output.stdout)[0]);
      await field('Password').fill(PASSWORD);
      await field('The same again').fill(PASSWORD);
      await button('Set the password and sign in').click();
      await main.getByText('There is no vocabulary here yet').waitFor();
      await live();

      const patiently = { timeout: 200_000 };
      await link('Import a file', main).click();
      await page.locator('input[type=file]').setInputFiles(corpusPath(file));
      await main.locator('.tally').getByText(concepts, { exact: true }).waitFor(patiently);
      expect((await server.get('/api/v1/projects')).items).toEqual([]);
      await button('Import').click();
      await page.waitForFunction(() => document.querySelector('progress')?.value > 0.15, undefined, patiently);
      await main.getByText(`${concepts} concepts`).and(page.locator('.lead')).waitFor(patiently);

      await page.getByRole('combobox').fill(typed);
      const option = page.getByRole('option').first();
      expect(await option.innerText()).toMatch(new RegExp(`${label}\\s+in ${from}`));
      await option.click();
      await titled(label);
      await row(label).waitFor();
      const uri = new URL(page.url()).searchParams.get('uri');
      const read = () => server.get(`/api/v1/resource?uri=${encodeURIComponent(uri)}`);
      const before = await read();

      await button('Edit').click();
      await field('Preferred label in English').fill('mine');
      const other = await page.context().newPage();
      await other.goto(page.url());
      await other.locator('html[data-live]').waitFor({ state: 'attached' });
      await button('Edit', other).click();
      await other.getByLabel('Preferred label in English', { exact: true }).fill('theirs');
      await button('Save', other).click();
      await other.getByText('Saved.').waitFor();
      await other.close();
      await button('Save').click();
      expect(await page.getByRole('region', { name: 'while you were editing' }).innerText()).toMatch(/theirs.*mine/s);
      await button('Save the merged version').click();
      await done('Saved');
      await row('mine').waitFor();

      await menu('More', 'Move…');
      await pick('New parent', to);
      await button('Move').click();
      await done('Moved');
      expect((await read()).links['skos:broader'].items).toMatchObject([{ label: { value: to } }]);
      expect(await faults()).toEqual([]);

      await link('History', main).click();
      for (const undone of [1, 2, 3]) {
        await button('Undo', main.locator('.change').filter({ hasText: /^(Edited|Moved)/ }))
          .first()
          .click();
        await eventually(() => main.getByText('Undone', { exact: true }).count()).toBe(undone);
      }
      await titled(label);
      const { properties, links } = await read();
      const sorted = (values) => values.map((value) => JSON.stringify(value)).sort();
      expect([sorted(properties['skos:prefLabel'] ?? []), links]).toEqual([
        sorted(before.properties['skos:prefLabel'] ?? []),
        before.links,
      ]);
    },
    600_000,
  );
});
