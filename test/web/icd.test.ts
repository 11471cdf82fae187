import { expect } from 'vitest';
import { importText, siteWith } from '../support/site.js';
import { browserTest, conceptPath, visit } from './browser.js';

const E = 'http://id.who.int/icd/entity/';
const AXIS = 'http://id.who.int/icd/schema/';

function tabulation(...rows) {
  const lines = rows.map(([id, title]) =>
    [E + id, `http://id.who.int/icd/release/11/mms/${id}`, `X${id}`, '', title, 'category'].join('\t'),
  );
  return ['Foundation URI\tLinearization URI\tCode\tBlockId\tTitle\tClassKind', ...lines, ''].join('\n');
}

async function icdSite() {
  const site = await siteWith('sqlite');
  await importText(
    site.database,
    tabulation([1, 'Infections'], [2, '- Ear ache'], [3, 'Extensions'], [4, '- Left'], [5, '- Severe']),
    { name: 'SimpleTabulation-ICD-11-MMS-en.txt' },
  );
  return { site, tables: (id = 2) => site.get('/resource/icd', { uri: E + id }) };
}

browserTest('the linearization, postcoordination and logic tables are read and edited', async () => {
  const { site, tables } = await icdSite();
  const { page, open, link, button, field, pick, done, main, faults } = await visit(site, { as: 'admin' });
  const found = [];
  const save = async () => {
    found.push(...(await faults()));
    await button('Save').click();
    await done('Saved');
  };
  const edit = async (tab) => {
    await link(tab).click();
    await main.locator('.tabs [aria-current]').getByText(tab).waitFor();
    await button('Edit').click();
  };
  await open(conceptPath(`${E}2`));
  await edit('Linearizations');
  await field('Grouping in MMS').selectOption('Yes');
  await field('Included in Research').selectOption('No');
  await field('Title of “unspecified”').fill('Ear ache, unspecified');
  await save();
  expect(await main.getByRole('row', { name: 'MMS' }).first().innerText()).toMatch(/Yes\s+Yes\s+No\s+Infections/);

  await edit('Postcoordination');
  await page.getByRole('radiogroup', { name: 'Laterality' }).getByLabel('Required').check();
  await pick('Add a value: Laterality', 'Left');
  await field('In the linearization').selectOption('Research');
  await page.getByRole('radiogroup', { name: 'Laterality' }).getByLabel('Not allowed', { exact: true }).check();
  await save();
  expect(await main.innerText()).toMatch(/MMS\s+Required\s+Laterality\s+RESEARCH\s+Not allowed\s+Laterality.*Left/s);

  await edit('Logical definitions');
  await button('Add definition').click();
  const definition = page.getByRole('group', { name: 'Definition 1' });
  await definition.getByLabel('Its value').fill('Severe');
  await page.getByRole('option', { name: 'Severe in Extensions' }).click();
  await save();
  expect([found, await tables()]).toMatchObject([
    [],
    {
      unspecifiedResidualTitle: 'Ear ache, unspecified',
      scaleCustomizations: [{ postcoordinationAxis: `${AXIS}laterality`, postcoordinationScaleValues: [`${E}4`] }],
      logicalDefinitions: [
        { logicalDefinitionSuperclass: `${E}1`, relationships: [{ axis: `${AXIS}hasSeverity`, filler: `${E}5` }] },
      ],
    },
  ]);
  await button('Undo').click();
  await main.getByText('It has no logical definition').waitFor();
  await link('History', main).click();
  expect(await main.locator('.change').last().innerText()).toMatch(
    /MMS: is grouping\s+removed:\s+FALSE\s+added:\s+TRUE/,
  );
});

browserTest(
  'a conflict in a table shows their version, and a new or moved entity keeps its rows in order',
  async () => {
    const { site, tables } = await icdSite();
    const { page, open, button, field, done, menu, pick, dialog, titled } = await visit(site, { as: 'admin' });
    await open(conceptPath(`${E}2`, { tab: 'linearizations' }));
    await button('Edit').click();
    await field('Coding note in MMS').fill('mine');
    const [row] = (await tables()).linearizations;
    await site.ok('PATCH', '/resource/icd', {
      query: { uri: `${E}2` },
      body: { linearizations: [{ ...row, codingNote: 'hers' }] },
    });
    await button('Save').click();
    await page.getByRole('region', { name: 'while you were editing' }).getByText('hers', { exact: true }).waitFor();
    await button('Save mine over it').click();
    await done('Saved');

    await menu('More', 'Move…');
    await pick('New parent', 'Extensions');
    await button('Move').click();
    await done('Moved');
    expect((await tables()).linearizations).toMatchObject([{ codingNote: 'mine', linearizationPathParent: `${E}3` }]);

    await menu('Add', 'Narrower concept…');
    await field('Preferred label').fill('Night ear ache');
    await button('Add', dialog).click();
    await titled('Night ear ache');
    const uri = new URL(page.url()).searchParams.get('uri');
    expect([uri, (await tables(uri.slice(E.length))).linearizations]).toMatchObject([
      expect.stringMatching(/entity\/\d{9}$/),
      [{ linearizationId: 'MMS' }],
    ]);
  },
);
