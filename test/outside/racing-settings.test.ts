// Changes settings from two sides at once, and expects both changes to hold.
import { describe, expect, test } from 'vitest';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, PREFIXES } from '../support/rdf.js';
import { siteWith } from '../support/site.js';
import { browserTest, eventually, visit } from '../web/browser.js';

const ROUNDS = 6;

describe.each(BACKENDS)('on %s', (backend) => {
  test('racing PATCHes of different settings all hold', async () => {
    const site = await siteWith(backend, concepts('a'));
    await site.as('user', { name: 'ann' });
    const read = async (path) => {
      const list = /^\/(institutions|users)/.exec(path)?.[0];
      if (!list) return site.get(path);
      return (await site.get(list)).items.find(({ code, name }) => path === `${list}/${code ?? name}`);
    };
    for (let round = 0; round < ROUNDS; round++) {
      const flag = round % 2 === 0;
      const changes = {
        '/institutions/main': { name: `Name ${round}`, statusWorkflow: flag },
        '/projects/v': { title: `Title ${round}`, private: flag },
        '/projects/v/icd': { iriPrefix: `urn:x:${round}:`, released: [`urn:x:${round}`] },
        '/schemes/v': { hidden: flag, uriPattern: `urn:x:${round}:%s` },
        '/users/ann': { email: `ann${round}@example.org`, disabled: flag },
      };
      await Promise.all(
        Object.entries(changes).flatMap(([path, body]) =>
          Object.entries(body).map(([name, value]) => site.ok('PATCH', path, { body: { [name]: value } })),
        ),
      );
      for (const [path, body] of Object.entries(changes)) expect(await read(path), path).toMatchObject(body);
    }
  });

  test('of racing OpenSKOS PUTs with one ETag, only one goes through', async () => {
    const site = await siteWith(backend, concepts('a'));
    await site.as('user', { name: 'ann' });
    const openSkos = apiClient(site.url, '/openskos', site.key, { text: 'text/turtle' });
    const profile = await openSkos.ok('POST', '/searchprofiles', {
      body: `${PREFIXES} [] openskos:name "All"; openskos:query "lang=en" .`,
    });
    const named = {
      '/institution/main': 'openskos:name',
      '/set/v': 'dcterms:title',
      '/user/ann': 'foaf:name',
      [`/searchprofile/${profile['openskos:uuid']}`]: 'openskos:name',
    };
    for (const [path, property] of Object.entries(named)) {
      const { body, headers } = await openSkos.send('GET', path);
      const put = (name) =>
        openSkos.send('PUT', path, {
          body: { ...body, [property]: name },
          headers: { 'if-match': headers.get('etag') },
        });
      const answers = await Promise.all(['One', 'Two', 'Three'].map(put));
      expect(answers.map(({ status }) => status).sort(), path).toEqual([200, 412, 412]);
    }
  });
});

browserTest('a form of settings does not take back what was changed while it was open', async () => {
  const site = await siteWith('sqlite', concepts('a'));
  const { open, field, button } = await visit(site, { as: 'admin' });
  await open('/projects/v');
  await site.ok('PATCH', '/projects/v', { body: { private: true } });
  await field('Title').fill('Birds');
  await button('Save').click();
  await eventually(() => site.get('/projects/v')).toMatchObject({ title: 'Birds', private: true });
});
