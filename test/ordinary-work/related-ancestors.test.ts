import { describe, expect, test } from 'vitest';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { names, siteWith } from '../support/site.js';
import { browserTest, conceptPath, visit } from '../web/browser.js';

const DATA = `${concepts('animal mammal dog puppy care feeding food')}
:mammal skos:broader :animal . :dog skos:broader :mammal . :puppy skos:broader :dog . :feeding skos:broader :care .
:food skos:related :dog . :puppy skos:related :care .`;

describe.each(BACKENDS)('on %s', (backend) => {
  test('the form learns which concepts an edit would leave related to their ancestors', async () => {
    const web = apiClient((await siteWith(backend, DATA)).url, '/web');
    const foreseen = async (planned) => {
      const links = Object.entries(planned).flatMap(([name, ends]) => ends.split(' ').map((end) => [name, V + end]));
      const pairs = await web.get('/related-ancestors', [['uri', `${V}dog`], ['project', 'v'], ...links]);
      return pairs.map(({ descendant, ancestor }) => names([descendant, ancestor]).join(' under '));
    };
    expect(await foreseen({})).toEqual([]);
    expect(await foreseen({ addRelated: 'feeding unknown' })).toEqual([]);
    expect(await foreseen({ addRelated: 'animal puppy' })).toEqual(['dog under animal', 'puppy under dog']);
    expect(await foreseen({ addRelated: 'animal', dropParent: 'mammal' })).toEqual([]);
    expect(await foreseen({ addParent: 'food' })).toEqual(['dog under food']);
    expect(await foreseen({ addParent: 'food', dropRelated: 'food' })).toEqual([]);
    expect(await foreseen({ addParent: 'feeding' })).toEqual(['puppy under care']);
  });
});

browserTest('the form and the dialog for moving warn of a related ancestor, and still save', async () => {
  const site = await siteWith('sqlite', DATA);
  const { open, button, pick, menu, done, main, dialog, faults } = await visit(site, { as: 'admin' });
  await open(conceptPath('dog'));
  await menu('More', 'Move…');
  await pick('New parent', 'feeding');
  await dialog.getByText('“puppy” would be both below and related to “care”').waitFor();
  await button('Cancel', dialog).click();
  await button('Edit').click();
  await pick('Add: Related', 'animal');
  await main.getByText('“dog” would be both below and related to “animal”').waitFor();
  expect(await faults()).toEqual([]);
  await button('Save').click();
  await done('Saved');
  expect(names((await site.read('dog')).links['skos:related'].items).sort()).toEqual(['animal', 'food']);
});
