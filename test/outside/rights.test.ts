// What an editor, a guest and another institution's administrator may not do, and the limit on wrong passwords.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { openSite, siteWith, text } from '../support/site.js';

const PASSWORD = 'a long password';
const proposal = (name) => ({ op: 'create', uri: name, properties: { 'skos:prefLabel': [text(name, 'en')] } });
const statusOf = async (request) => (await request).status;
const register = (client, name, usedBy) =>
  client.ok('POST', '/resource/usages', { query: { uri: V + name }, body: { usedBy } });
const signIn = (site, password) =>
  statusOf(site.anonymous.send('POST', '/session', { body: { name: 'ann', password } }));

describe.each(BACKENDS)('on %s', (backend) => {
  test("only the first institution changes the server's languages", async () => {
    const site = await siteWith(backend, concepts('a'));
    await site.ok('POST', '/institutions', { body: { code: 'b', name: 'B' } });
    await site.load(':x a skos:Concept .', { project: 'b:theirs' });
    const keeper = apiClient(site.url, '', (await site.as('administrator')).key);
    const other = apiClient(site.url, '', (await site.as('administrator', { name: 'far', institution: 'b' })).key);
    await keeper.ok('PUT', '/languages/la', { body: { name: 'Latin' } });
    await keeper.ok('DELETE', '/languages/la');
    const before = await keeper.get('/languages');
    expect(await statusOf(other.send('PUT', '/languages/en', { body: { name: 'Ours' } }))).toBe(403);
    expect(await statusOf(other.send('DELETE', '/languages/en'))).toBe(403);
    const labels = [{ type: 'prefLabel', label: 'arbor', language: 'la' }];
    await other.ok('POST', '/conceptschemes/theirs/c', { body: { type: 'concept', labels } });
    expect(await keeper.get('/languages')).toEqual(before);
  });

  test("an editor withdraws their own usage, and not another's", async () => {
    const site = await siteWith(backend, concepts('a'));
    const [editor, colleague] = [await site.as('editor'), await site.as('editor', { name: 'colleague' })];
    const withdraw = (client, usedBy) =>
      statusOf(client.send('DELETE', '/resource/usages', { query: { uri: `${V}a`, usedBy } }));
    for (const usedBy of ['urn:x:1', 'urn:x:2']) await register(colleague, 'a', usedBy);
    await register(editor, 'a', 'urn:x:1');
    expect(await withdraw(editor, 'urn:x:1')).toBe(403);
    expect([await withdraw(colleague, 'urn:x:1'), await withdraw(site, 'urn:x:2')]).toEqual([204, 204]);
  });

  test('an editor cannot delete their candidate while it is in use, by any way', async () => {
    const site = await siteWith(backend, concepts('a'));
    const editor = await site.as('editor');
    await editor.edit(proposal('used'), proposal('unused'));
    await register(site, 'used', 'urn:x:record');
    const remove = (client, options) => client.tryEdit({ op: 'delete', uri: 'used', ...options });
    const path = `/concept/${(await site.read('used')).uuid}`;
    const forced = [
      await remove(editor, { force: true }),
      await remove(editor, { force: true, subtree: true }),
      await apiClient(site.url, '/openskos', editor.key).send('DELETE', path),
    ];
    expect(forced.map(({ status }) => status)).toEqual([403, 403, 403]);
    expect((await remove(editor)).body.detail).toBe(`${V}used is in use by urn:x:record`);
    expect((await remove(site)).body.detail).toContain('"force"');
    await editor.edit({ op: 'delete', uri: 'unused', force: true });
    expect(await statusOf(remove(site, { force: true }))).toBe(200);
  });

  test('an editor restores what they deleted, and not what an administrator did', async () => {
    const site = await siteWith(backend, concepts('a'));
    const editor = await site.as('editor');
    const [remove, restore] = ['delete', 'restore'].map((op) => ({ op, uri: 'mine' }));
    await editor.edit(proposal('mine'));
    await editor.undo(await editor.edit(remove));
    const own = await editor.edit(remove);
    await editor.edit(restore);
    await site.edit(remove);
    expect(await statusOf(editor.tryEdit(restore))).toBe(403);
    expect(await statusOf(editor.send('POST', `/changes/${own}/undo`))).toBe(403);
    await site.edit(restore);
    expect((await site.read('mine')).status).toBe('candidate');
  });

  test('a guest cannot find out whether an address has an account', async () => {
    const site = await siteWith(backend);
    const [guest, member] = [await site.as('guest'), await site.as('user')];
    await member.ok('PATCH', '/users/user', { body: { email: 'taken@example.org' } });
    await site.ok('PATCH', '/users/guest', { body: { email: 'own@example.org' } });
    const answersFor = async (email) => [
      (await guest.send('PATCH', '/users/guest', { body: { email } })).raw,
      (await guest.send('GET', `/users/${email}`)).status,
    ];
    expect(await answersFor('taken@example.org')).toEqual(await answersFor('free@example.org'));
    const kept = await guest.ok('PATCH', '/users/guest', { body: { email: 'Own@example.org' } });
    expect(kept.email).toBe('own@example.org');
  });

  test('wrong current passwords count with those of signing in, also across servers that share a database', async () => {
    const site = await siteWith(backend);
    const ann = await site.as('user', { name: 'ann' });
    await site.ok('PATCH', '/users/ann', { body: { password: PASSWORD } });
    const second = backend === 'postgres' ? await openSite(site.location) : site;
    if (second !== site) onTestFinished(second.close);
    const change = (currentPassword) =>
      statusOf(ann.send('PATCH', '/users/ann', { body: { password: 'another password', currentPassword } }));
    const guesses = Array.from({ length: 6 }, () => [change('a wrong password'), signIn(second, 'a wrong password')]);
    const statuses = await Promise.all(guesses.flat());
    expect(statuses.filter((status) => status === 429)).toHaveLength(2);
    expect([await change(PASSWORD), await signIn(site, PASSWORD), await signIn(second, PASSWORD)]).toEqual([
      429, 429, 429,
    ]);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 15 * 60_000 });
    onTestFinished(() => vi.useRealTimers());
    expect([await signIn(second, 'a wrong password'), await signIn(site, PASSWORD)]).toEqual([401, 200]);
  });
});
