import { expect } from 'vitest';
import { browserTest, conceptPath, eventually, exampleSite, I, visit } from './browser.js';

/** The requests that match wait until the result is called. */
async function holdRequests(page, pattern) {
  let release = null;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

browserTest('what is typed while a slow page is on its way is not dropped without asking', async () => {
  const { page, open, button, field, row, titled } = await visit(await exampleSite(), { as: 'admin' });
  await open(conceptPath(`${I}viola`));
  await row('cello').click();
  await titled('cello');
  await button('Edit').click();
  const label = field('Preferred label in English');
  await label.waitFor();
  let asked = 0;
  const typeWhile = async (leave, answer) => {
    await label.fill('cello');
    const release = await holdRequests(page, /\/concept\?/);
    await leave();
    await page.locator('main[aria-busy=true]').waitFor();
    await label.fill('unsaved');
    const before = asked;
    page.once('dialog', (dialog) => dialog[answer]().then(() => asked++));
    release();
    await eventually(() => asked).toBe(before + 1);
  };

  for (const leave of [() => row('violin').click(), () => page.evaluate(() => history.back())]) {
    await typeWhile(leave, 'dismiss');
    expect([await label.inputValue(), await page.evaluate(() => location.href)]).toEqual([
      'unsaved',
      expect.stringContaining('cello'),
    ]);
  }
  await typeWhile(() => row('violin').click(), 'accept');
  await titled('violin');
});

browserTest('a moved row that shows late does not take the focus from what is being typed', async () => {
  const { page, open, row, done } = await visit(await exampleSite(), { as: 'admin' });
  await open(conceptPath(`${I}viola`));
  const release = await holdRequests(page, /\/web\/branch\?/);
  await row('erhu').press('Control+x');
  await row('wind instruments').press('Control+v');
  await done('Moved “erhu”');
  const search = page.getByRole('combobox');
  await search.fill('fl');
  release();
  await row('erhu').and(page.locator('[aria-level="2"]')).waitFor();
  await page.getByRole('option').first().waitFor();
  await page.keyboard.type('ute');
  expect(await search.inputValue()).toBe('flute');
});
