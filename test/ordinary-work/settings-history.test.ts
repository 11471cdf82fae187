import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DEFAULT_DEFINITIONS } from '../../src/model/icd/defaults.js';
import { openSkos } from '../openskos/client.js';
import { apiClient, changesOf } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { labels, siteWith, text } from '../support/site.js';
import { browserTest, eventually, visit } from '../web/browser.js';

const patch = (client, body, path = '/projects/v') => client.ok('PATCH', path, { body });
const latest = async (site, project = 'v') => (await changesOf(site, project)).at(-1);
const tryUndo = async (client, { id }) => (await client.send('POST', `/changes/${id}/undo`)).status;

describe.each(BACKENDS)("a project's settings on %s", (backend) => {
  test('a change of them is in its history, with who, when, before and after', async () => {
    const site = await siteWith(backend, concepts('a'));
    const start = Date.now();
    await patch(await site.as('administrator', { name: 'ann' }), { private: true, title: 'New', description: '' });
    const changes = await changesOf(site);
    expect(changes.map(({ kind }) => kind)).toEqual(['import', 'settings']);
    expect(changes[1]).toMatchObject({
      author: 'ann',
      summary: "Changed the project's title and privacy",
      entries: [],
    });
    expect(changes[1].settings).toEqual({
      before: { title: 'v', private: false },
      after: { title: 'New', private: true },
    });
    expect(Date.parse(changes[1].at)).toBeGreaterThanOrEqual(start);
    await patch(site, { private: true, title: 'New' });
    expect(await changesOf(site)).toHaveLength(2);
  });

  test('an administrator undoes it, unless that setting has changed since', async () => {
    const site = await siteWith(backend, concepts('a'));
    await patch(site, { title: 'First' });
    const first = await latest(site);
    await patch(site, { private: true });
    const hidden = await latest(site);
    await patch(site, { title: 'Second' });
    expect([await tryUndo(await site.as('editor'), hidden), await tryUndo(site, first)]).toEqual([403, 409]);
    const undoing = await site.undo(hidden.id);
    expect(undoing).toMatchObject({ kind: 'settings', undoes: hidden.id, settings: { after: { private: false } } });
    expect(await site.anonymous.get('/projects/v')).toMatchObject({ title: 'Second', private: false });
    expect(await tryUndo(site, hidden)).toBe(409);
    await site.undo(undoing.id);
    expect((await site.anonymous.send('GET', '/projects/v')).status).toBe(404);
  });

  test('undoing a change of language brings back the order of the labels', async () => {
    const site = await siteWith(
      backend,
      ':a a skos:Concept; skos:prefLabel "a"@en, "z"@de . :b a skos:Concept; skos:prefLabel "b"@en, "y"@de .',
    );
    const top = async () => labels((await site.get('/schemes/v/top', { order: 'label' })).items);
    await patch(site, { defaultLanguage: 'de' });
    expect(await top()).toEqual(['y', 'z']);
    await site.undo((await latest(site)).id);
    expect(await top()).toEqual(['a', 'b']);
  });

  test('a new code from OpenSKOS is recorded, and comes back only while it is free', async () => {
    const site = await siteWith(backend, concepts('a'));
    const { uri } = await site.get('/projects/v');
    const body = `<${uri}> a openskos:Set; openskos:code "w"; dct:title "v"; dct:license <urn:x:free> .`;
    expect((await openSkos(site).put('/set/v', body)).status).toBe(200);
    const change = await latest(site, 'w');
    expect(change.settings.after).toEqual({ code: 'w', properties: { 'dcterms:license': [{ uri: 'urn:x:free' }] } });
    await site.ok('POST', '/projects', { body: { code: 'v' } });
    expect(await tryUndo(site, change)).toBe(409);
    await site.ok('DELETE', '/projects/v');
    expect((await site.undo(change.id)).project).toBe('v');
  });

  test('ICD settings are recorded and undone one by one', async () => {
    const site = await siteWith(backend, concepts('a b'));
    const defaults = await site.get('/projects/v/icd');
    await patch(site, { iriPrefix: 'urn:x:', released: [`${V}a`] }, '/projects/v/icd');
    const first = await latest(site);
    const topClasses = { 'urn:x:axis': `${V}b` };
    await patch(site, { topClasses }, '/projects/v/icd');
    expect(first.settings.after).toEqual({ icd: true, iriPrefix: 'urn:x:', released: [`${V}a`] });
    await site.undo(first.id);
    expect(await site.get('/projects/v/icd')).toEqual({ ...defaults, topClasses });
  });

  test('a change of settings before the first import hides no new entity from iCAT-X', async () => {
    const site = await siteWith(backend);
    await site.ok('POST', '/projects', { body: { code: 'v' } });
    await patch(site, { title: 'New' });
    const changedAfter = (await latest(site)).at;
    await site.load(concepts('a'));
    await site.edit({ op: 'add', uri: 'a', property: 'skos:note', values: [text('new')] });
    const icat = apiClient(site.url, '/icat', site.key);
    const { createdEntities } = await icat.get('/history/changedEntities', { projectId: 'v', changedAfter });
    expect(createdEntities).toEqual([`${V}a`]);
  });
});

const HISTORY = '/administration/history';
const told = ({ items }) => items.map(({ author, action, subject, name }) => `${author} ${action} ${subject} ${name}`);

/** A provider that only publishes its key, and a way to sign its tokens. */
async function startIssuer() {
  const { privateKey, publicKey } = await generateKeyPair('RS256');
  const keys = [await exportJWK(publicKey)];
  const server = createServer((_request, response) =>
    response.end(JSON.stringify({ issuer, jwks_uri: `${issuer}/keys`, keys })),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const tokenFor = (role) =>
    new SignJWT({ iss: issuer, aud: 'urn:x:us', sub: 'eve', realm_access: { roles: [role] } })
      .setProtectedHeader({ alg: 'RS256', typ: 'at+jwt' })
      .setExpirationTime('5m')
      .sign(privateKey);
  return { oidc: { issuer, audience: 'urn:x:us' }, tokenFor };
}

describe.each(BACKENDS)('the administration history on %s', (backend) => {
  test("tells a user's life, without their secrets", async () => {
    const site = await siteWith(backend);
    await site.ok('POST', '/users', { body: { name: 'ann', role: 'user', password: 'the first secret' } });
    for (const body of [{ role: 'editor' }, { role: 'editor' }, { disabled: true }, { password: 'the second secret' }])
      await patch(site, body, '/users/ann');
    await openSkos(site).ok('DELETE', '/user/ann');
    const { raw, body } = await site.send('GET', HISTORY);
    expect(body.items.toReversed()).toMatchObject([
      { action: 'added', author: 'admin', subject: 'user', name: 'ann', institution: 'main', after: { role: 'user' } },
      { action: 'changed', before: { role: 'user' }, after: { role: 'editor' } },
      { action: 'changed', before: { disabled: false }, after: { disabled: true } },
      { action: 'changed', withheld: ['password'] },
      { action: 'deleted', before: { role: 'editor' } },
    ]);
    expect(raw).not.toMatch(/secret|scrypt|hash/i);
  });

  test('has the roles that tokens bring', async () => {
    const { oidc, tokenFor } = await startIssuer();
    const site = await siteWith(backend, undefined, { oidc });
    for (const role of ['user', 'user', 'editor']) await site.withKey(await tokenFor(role)).get('/session');
    const history = await site.get(HISTORY);
    expect(told(history)).toEqual(['(identity provider) changed user eve', '(identity provider) added user eve']);
    expect(history.items[0]).toMatchObject({ before: { role: 'user' }, after: { role: 'editor' } });
  });

  test('has institutions, erased projects and definitions, and nothing that was refused', async () => {
    const site = await siteWith(backend, concepts('a'));
    await site.ok('POST', '/institutions', { body: { code: 'old', name: 'Old' } });
    await patch(site, { code: 'new' }, '/institutions/old');
    await openSkos(site).ok('DELETE', '/institution/new');
    await site.ok('DELETE', '/projects/v');
    await site.ok('PUT', '/icd/definitions', { body: DEFAULT_DEFINITIONS });
    expect((await site.send('PATCH', '/users/admin', { body: { role: 'user' } })).status).toBe(409);
    expect(told(await site.get(HISTORY)).toReversed()).toEqual([
      'admin added institution old',
      'admin changed institution new',
      'admin deleted institution new',
      'admin deleted project v',
      'admin changed definitions ICD',
    ]);
  });

  test("is paged, and for an institution's own administrators", async () => {
    const site = await siteWith(backend);
    await site.ok('POST', '/institutions', { body: { code: 'far', name: 'Far' } });
    const far = await site.as('administrator', { name: 'fay', institution: 'far' });
    const editor = await site.as('editor');
    const first = await far.get(HISTORY, { limit: 1 });
    const second = await far.get(HISTORY, { limit: 1, cursor: first.next });
    expect([told(first), told(second), second.next]).toEqual([
      ['(operator) added user fay'],
      ['admin added institution far'],
      null,
    ]);
    expect(told(await site.get(HISTORY, { institution: 'main' }))).toEqual(['(operator) added user editor']);
    const status = async (client, query) => (await client.send('GET', HISTORY, { query })).status;
    expect([await status(site.anonymous), await status(editor), await status(far, { institution: 'main' })]).toEqual([
      401, 403, 403,
    ]);
  });
});

browserTest('the pages show both histories, and undo a change of settings', async () => {
  const site = await siteWith('sqlite', concepts('a'));
  await patch(site, { title: 'New', private: true });
  await site.as('editor', { name: 'ann' });
  await patch(site, { role: 'administrator', password: 'a long password' }, '/users/ann');
  const { open, main, button, done, faults } = await visit(site, { as: 'admin' });
  await open('/users');
  await eventually(() => main.innerText()).toMatch(
    /user “ann”.*admin.*Role.*editor.*administrator.*Added the user “ann”/s,
  );
  expect(await faults()).toEqual([]);
  await open('/vocabularies/v/history');
  expect(await main.innerText()).toMatch(/title and privacy.*Title.*New.*Private.*No.*Yes/s);
  await button('Undo').first().click();
  await done('Undone');
  expect(await site.get('/projects/v')).toMatchObject({ title: 'v', private: false });
});
