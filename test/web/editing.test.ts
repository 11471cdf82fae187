import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import { emptyLocation } from '../support/places.js';
import { labels, openSite, siteWith, text } from '../support/site.js';
import { browserTest, conceptPath, eventually, exampleSite, I, PASSWORD, visit } from './browser.js';

const ends = (resource, property) => labels(resource.links[property]?.items ?? []);
const below = async (site, name) => labels((await site.get('/resource/children', { uri: I + name })).items);

browserTest(
  'the form saves labels, notes, notations, relations, mappings, groups and status as one change',
  async () => {
    const site = await exampleSite();
    const before = await site.graph();
    const { page, open, button, field, pick, done, main } = await visit(site, { as: 'admin' });
    await open(conceptPath(`${I}lute`));
    await button('Edit').click();
    await field('Preferred label in German').fill(' Knickhalslaute ');
    await button('Remove: Preferred label in French').click();
    await button('Add synonym').click();
    await page.keyboard.type('Fiddle');
    await main.getByText(/This label exists already, on .*violin under bowed strings/).waitFor();
    await button('Add definition').click();
    await page.keyboard.type('A plucked instrument with a bent neck.');
    await button('Remove oud').click();
    await pick('Add: Related', 'harpsi');
    await pick('Add: In group', 'trio');
    await field('Kind of the new mapping').selectOption('Close match');
    for (const uri of ['https://example.com/1', 'https://example.com/2'])
      await pick('Add a mapping', uri, 'Use this URI');
    await field('Status').selectOption('Candidate');
    await field('Notation').fill('1.1.1');
    await button('Save').click();
    expect(await page.getByRole('alert').innerText()).toContain('1.1.1');
    await field('Notation').fill('1.2.9');
    await field('Reason, for the history').fill('Describe the lute');
    await button('Save').click();
    await done('Saved');

    const lute = await site.read(`${I}lute`);
    expect(lute).toMatchObject({
      revision: 2,
      status: 'candidate',
      notation: '1.2.9',
      links: { 'skos:closeMatch': { total: 2 } },
    });
    expect(lute.properties['skos:prefLabel'].map(({ value }) => value).sort()).toEqual([
      'Knickhalslaute',
      'lute',
      'リュート',
    ]);
    expect([ends(lute, 'skos:related'), ends(lute, 'openskos:inCollection')]).toEqual([
      ['harpsichord'],
      ['string trio, from high to low'],
    ]);

    await main.getByRole('link', { name: 'History' }).click();
    const change = main.getByRole('listitem').filter({ hasText: 'Describe the lute' });
    expect(await change.innerText()).toMatch(/removed:\s+Laute.*added:\s+Knickhalslaute/s);
    await button('Undo', change).click();
    await done('Undone');
    expect(await site.graph()).toEqual(before);
  },
);

browserTest('SKOS-XL labels keep their identity, and a new label is one too', async () => {
  const xl = 'http://www.w3.org/2008/05/skos-xl#';
  const site = await siteWith(
    'sqlite',
    `:a a skos:Concept; <${xl}prefLabel> :l . :l a <${xl}Label>; <${xl}literalForm> "oak"@en; skos:note "flora" .`,
  );
  const { page, open, button, field, done, titled } = await visit(site, { as: 'admin' });
  await open(conceptPath('a'));
  await button('Edit').click();
  await field('Preferred label in English').fill('oak tree');
  await button('Add synonym').click();
  await page.keyboard.type('quercus');
  await button('Save').click();
  await done('Saved');
  await titled('oak tree');
  const oak = await site.read('a');
  expect([Object.keys(oak.properties), ends(oak, 'skosxl:altLabel')]).toEqual([['rdf:type'], ['quercus']]);
  expect((await site.read('l')).properties).toMatchObject({
    'skosxl:literalForm': [text('oak tree', 'en')],
    'skos:note': [text('flora')],
  });
  await open(conceptPath('a', { tab: 'history' }));
  expect(await page.locator('.differences').innerText()).toMatch(
    /Preferred label\s+removed:\s+oak\s+added:\s+oak tree/,
  );
});

browserTest('a conflict shows both versions, keeps the typing, and saves what was chosen', async () => {
  const site = await exampleSite();
  const other = await site.as('administrator', { name: 'ada' });
  const uri = `${I}erhu`;
  const { page, open, button, field, done, faults } = await visit(site, { as: 'admin' });
  await open(conceptPath(uri));
  await button('Edit').click();
  await field('Definition in English').fill('My definition.');
  await field('Preferred label in English').fill('my erhu');
  await button('Add synonym').click();
  await page.keyboard.type('nanhu');
  await other.edit(
    { op: 'set', uri, property: 'skos:definition', values: [text('Her definition.', 'en')] },
    { op: 'set', uri, property: 'skos:prefLabel', lang: 'en', values: [text('her erhu')] },
    { op: 'add', uri, property: 'skos:altLabel', values: [text('Chinese violin', 'en')] },
  );
  await button('Save').click();
  const conflict = page.getByRole('region', { name: 'Changed by ada while you were editing' });
  expect(await conflict.getByRole('group', { name: 'Definition' }).innerText()).toMatch(
    /Her definition.*My definition/s,
  );
  expect([
    await field('Definition in English').inputValue(),
    (await site.read(uri)).label.value,
    await faults(),
  ]).toEqual(['My definition.', 'her erhu', []]);
  await conflict.getByRole('group', { name: 'Preferred label' }).getByLabel('Keep theirs').check();
  await button('Save the merged version').click();
  await done('Saved');
  expect(await site.read(uri)).toMatchObject({
    label: { value: 'her erhu' },
    properties: {
      'skos:definition': [text('My definition.', 'en')],
      'skos:altLabel': [text('Chinese violin', 'en'), text('nanhu', 'en')],
    },
  });
});

browserTest('leaving with unsaved changes asks first, by a link, by going back and by closing', async () => {
  const { page, open, button, field, row, titled } = await visit(await exampleSite(), { as: 'admin' });
  await open(conceptPath(`${I}viola`));
  await row('cello').click();
  await titled('cello');
  await button('Edit').click();
  await field('Preferred label in English').fill('unsaved');
  const asked = [];
  let answer = 'dismiss';
  page.on('dialog', async (dialog) => {
    await dialog[answer]();
    asked.push(dialog.type());
  });
  await row('violin').click();
  await page.evaluate(() => history.back());
  await eventually(() => asked.length).toBe(2);
  await page.evaluate(() => location.reload());
  await eventually(() => asked).toEqual(['confirm', 'confirm', 'beforeunload']);
  expect([await field('Preferred label in English').inputValue(), page.url()]).toEqual([
    'unsaved',
    expect.stringContaining('cello'),
  ]);
  answer = 'accept';
  await row('violin').click();
  await titled('violin');
});

browserTest('concepts are added, moved and reordered by dragging, by keyboard and by dialog', async () => {
  const site = await exampleSite();
  const { page, open, button, field, row, done, menu, pick, titled, dialog } = await visit(site, { as: 'admin' });
  await open(conceptPath(`${I}viola`));
  await row('viola').press('Alt+Shift+ArrowUp');
  await button('Order by hand').click();
  await done('ordered by hand');
  await dialog.waitFor({ state: 'detached' });
  await row('viola').press('Alt+Shift+ArrowDown');
  await done('Moved “viola” after “cello”');
  await row('erhu').dragTo(row('violin'), { targetPosition: { x: 60, y: 2 } });
  await done('Moved “erhu” before “violin”');
  await menu('Add', 'Sibling concept…');
  await field('Preferred label').fill('viol');
  const promised = (await dialog.getByText(`its URI will be ${I}`).innerText()).split(' ').at(-1);
  await button('Add and continue').click();
  await dialog.getByText('“viol” is in').waitFor();
  expect((await site.read(promised)).label.value).toBe('viol');
  await page.keyboard.type('rebec\n');
  await titled('rebec');
  expect(await below(site, 'bowed')).toEqual(['erhu', 'violin', 'cello', 'viola', 'viol', 'rebec']);

  await row('rebec').press('Alt+Shift+ArrowRight');
  await done('Moved “rebec” to “viol”');
  await eventually(() => page.evaluate(() => document.activeElement.ariaLevel)).toBe('4');
  await page.keyboard.press('Control+x');
  await row('wind instruments').press('Control+v');
  await done('to “wind instruments”');
  // Rows shift until the old parent and the new one have been read again, and a drag would miss.
  await eventually(() => row('rebec').evaluateAll((rows) => rows.map((each) => each.ariaLevel))).toEqual(['2']);
  await row('piano').dragTo(row('percussion instruments'));
  await done('Moved “piano”');
  expect(ends(await site.read(`${I}piano`), 'skos:broader').sort()).toEqual([
    'keyboard instruments',
    'percussion instruments',
  ]);
  await menu('More', 'Move…');
  await pick('New parent', 'plucked');
  await button('Move').click();
  await done('to “plucked strings”');
  expect((await below(site, 'plucked')).at(-1)).toBe('rebec');

  await open(conceptPath(`${I}string-trio`));
  await row('cello').press('Alt+Shift+ArrowUp');
  await done('Moved “cello”');
  expect(await below(site, 'string-trio')).toEqual(['violin', 'cello', 'viola']);
});

browserTest('a concept is deprecated, merged, deleted while in use, and restored', async () => {
  const site = await exampleSite();
  const { open, button, done, menu, pick, main, titled, dialog, link } = await visit(site, { as: 'admin' });
  await open(conceptPath(`${I}ney`));
  await menu('More', 'Deprecate…');
  await pick('Successor', 'flute');
  await button('Deprecate').click();
  await main.getByText('no longer to be used. Use flute instead').waitFor();

  await open(conceptPath(`${I}oud`));
  await menu('More', 'Merge into another…');
  await pick('Into', 'lute');
  await button('Merge').click();
  await titled('lute');
  expect([await main.innerText(), (await site.read(`${I}oud`)).status]).toEqual([
    expect.stringMatching(/Also known as\s+oud/),
    'obsolete',
  ]);

  await site.ok('POST', '/resource/usages', { query: { uri: `${I}bowed` }, body: { usedBy: 'urn:x:record' } });
  await open(conceptPath(`${I}bowed`));
  await menu('More', 'Delete…');
  await dialog.getByLabel('Also delete its 4 narrower concepts').check();
  await button('Delete').click();
  await dialog.getByLabel('although it is in use').check();
  await button('Delete').click();
  await main.getByText('This was deleted').waitFor();
  expect((await site.read(`${I}cello`)).status).toBe('deleted');
  await link('History').first().click();
  await link('Deleted concepts').click();
  await button('Restore', main.getByRole('listitem').filter({ hasText: 'bowed strings' })).click();
  await done('Restored');
  expect(await below(site, 'strings')).toContain('bowed strings');
});

browserTest('an editor proposes, an administrator reviews, and they talk in a thread', async () => {
  const site = await exampleSite();
  const editor = await visit(site, { as: 'editor' });
  await editor.open(conceptPath(`${I}plucked`));
  expect(await editor.button('Edit').count()).toBe(0);
  await editor.menu('Propose', 'Narrower concept…');
  await editor.field('Preferred label').fill('harp');
  await editor.button('Propose and continue').click();
  await editor.dialog.getByText('“harp” is in').waitFor();
  await editor.page.keyboard.type('air guitar\n');
  await editor.titled('air guitar');
  await editor.button('Edit').waitFor();

  const { open, button, main, field, done, dialog } = await visit(site, { as: 'admin' });
  await open('/vocabularies/instruments/review');
  await button('Approve', main.getByRole('listitem').filter({ hasText: 'harp' })).click();
  await eventually(() => button('Reject').count()).toBe(1);
  await button('Reject').click();
  await field('Reason (optional)').fill('It makes <no> sound.');
  await button('Reject', dialog).click();
  await done('Rejected');
  await main.getByText('No candidate is waiting').waitFor();
  const { items } = await site.get('/resource/children', { uri: `${I}plucked` });
  expect(items.slice(0, 2).map(({ status }) => status)).toEqual(['rejected', 'approved']);

  await editor.page.getByRole('link', { name: 'Comments' }).click();
  await editor.main.getByText('It makes <no> sound.').waitFor();
  await editor.button('Reply').click();
  await editor.field('Your reply').fill('Fair enough.');
  await editor.button('Send').click();
  await editor.button('Mark as resolved').click();
  await editor.main.getByText('1 resolved thread').waitFor();
  expect((await site.get('/resource/threads', { uri: items[0].uri })).items).toMatchObject([
    { status: 'closed', comments: [{ author: 'admin' }, { body: 'Fair enough.' }] },
  ]);
});

browserTest('an administrator starts a vocabulary, and manages its settings, its project, users and keys', async () => {
  const site = await siteWith('sqlite');
  const { page, open, button, link, field, titled, done, menu, dialog, main } = await visit(site, { as: 'admin' });
  await open('/');
  await link('New vocabulary').click();
  await field('Name').fill('Café furniture');
  await button('Create the vocabulary').click();
  await titled('Café furniture');
  await button('Top concept').click();
  await field('Preferred label').fill('chairs');
  await button('Add', dialog).click();
  await titled('chairs');
  await open(await main.locator('code').innerText());
  await titled('chairs');

  await link('About').click();
  // The concept's page has an Edit button too, and stays until the next has come.
  await titled('Café furniture');
  await button('Edit').click();
  await button('Add description').click();
  await page.keyboard.type('What to sit on.');
  await button('Save').click();
  await main.locator('.definition').getByText('What to sit on.').waitFor();
  await link('Settings').click();
  await field('Short name').fill('cafe');
  await page.getByLabel('Read-only').check();
  await page.getByLabel('Leave it off the home page').check();
  await button('Save').click();
  await page.waitForURL('**/cafe/settings');
  expect((await site.get('/schemes/cafe')).hidden).toBe(true);
  await link('its project').click();
  await page.getByLabel('Private').check();
  await button('Save').click();
  await done('Saved the project');
  expect([(await site.get('/schemes/cafe')).readOnly, (await site.anonymous.get('/schemes')).items]).toEqual([
    true,
    [],
  ]);

  await menu('admin', 'Users');
  await button('New user').click();
  await field('Name').fill('ada');
  await field('Password').fill(PASSWORD);
  await button('Add', dialog).click();
  await link('ada').click();
  await page.getByLabel(/^Administrator/).check();
  await button('Save').click();
  await done('Saved.');
  await field('What is the new key for?').fill('catalogue');
  await button('Create a key').click();
  const ada = site.withKey(await main.locator('code').innerText());
  expect(await ada.get('/session')).toMatchObject({ name: 'ada', role: 'administrator', hasPassword: true });
  page.on('dialog', (question) => question.accept());
  await button('Revoke').click();
  await eventually(async () => (await ada.send('GET', '/session')).status).toBe(401);

  await menu('admin', 'Projects');
  await link('Café furniture').click();
  await button('Erase the project…').click();
  await dialog.getByRole('textbox').fill('cafe-furniture');
  await button('Erase for good').click();
  await main.getByText('There is no project yet').waitFor();
  await menu('admin', 'Sign out');
  await link('Sign in').waitFor();
});

browserTest('behind a proxy that strips a path, a hash IRI opens, and a failed save loses nothing', async () => {
  let [site, isDown] = [undefined, false];
  const proxy = createServer((incoming, outgoing) => {
    if (isDown || !incoming.url.startsWith('/terms/')) return outgoing.writeHead(404).end('<h1>Not here</h1>');
    const { method, headers } = incoming;
    const forwarded = request(site.url + incoming.url.slice('/terms'.length), { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    return incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  const origin = `http://127.0.0.1:${proxy.address().port}`;
  const birds = `${origin}/terms/birds#`;
  site = await openSite(await emptyLocation('sqlite'), { baseUrl: `${origin}/terms` });
  onTestFinished(() => {
    proxy.close().closeAllConnections();
    return site.close();
  });
  await site.load(`<${birds}> a skos:ConceptScheme . <${birds}owl> a skos:Concept; skos:prefLabel "owl"@en .`);

  const { page, live, button, field, titled, done } = await visit({ ...site, url: origin }, { as: 'admin' });
  await page.goto(`${birds}owl`);
  await titled('owl');
  await live();
  await button('Edit').click();
  await field('Preferred label in English').fill('barn owl');
  isDown = true;
  await button('Save').click();
  expect(await page.getByRole('alert').innerText()).toContain('cannot be reached');
  isDown = false;
  await button('Save').click();
  await done('Saved');
  await titled('barn owl');
});
