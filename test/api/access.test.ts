import { describe, expect, test } from 'vitest';
import { offerSetup } from '../../src/core/access/credentials.js';
import { BACKENDS } from '../support/places.js';
import { concepts, PREFIXES } from '../support/rdf.js';
import { link, siteWith, text, uriOf } from '../support/site.js';

const PASSWORD = 'correct horse battery';
const proposal = (uri) => ({ op: 'create', uri, parent: 'a', properties: { 'skos:prefLabel': [text(uri, 'en')] } });
const synonym = (uri) => ({ op: 'add', uri, property: 'skos:altLabel', values: [text('synonym', 'en')] });

describe.each(BACKENDS)('on %s', (backend) => {
  async function outsiderOf(site) {
    await site.ok('POST', '/institutions', { body: { code: 'other', name: 'Another' } });
    return site.as('administrator', { name: 'outsider', institution: 'other' });
  }

  test('each role may do what it includes, within its own institution', async () => {
    const site = await siteWith(backend, concepts('a'));
    const clients = [
      site.anonymous,
      await outsiderOf(site),
      await site.as('guest'),
      await site.as('user'),
      await site.as('editor'),
      await site.as('administrator'),
    ];
    const query = { uri: uriOf('a') };
    const table = [
      [(c) => c.send('GET', '/resource', { query }), [200, 200, 200, 200, 200, 200]],
      [(c) => c.send('GET', '/resource/history', { query }), [401, 200, 200, 200, 200, 200]],
      [(c) => c.send('GET', '/resource/threads', { query }), [401, 200, 200, 200, 200, 200]],
      [(c) => c.send('POST', '/resource/threads', { query, body: { body: 'hello' } }), [401, 403, 403, 201, 201, 201]],
      [
        (c) => c.send('POST', '/resource/usages', { query, body: { usedBy: 'urn:x:y' } }),
        [401, 403, 403, 403, 204, 204],
      ],
      [(c, n) => c.tryEdit(proposal(`p${n}`)), [401, 403, 403, 403, 200, 200]],
      [(c) => c.tryEdit(synonym('a')), [401, 403, 403, 403, 403, 200]],
      [(c) => c.send('PATCH', '/schemes/v', { body: { order: 'position' } }), [401, 403, 403, 403, 403, 200]],
      [(c) => c.send('PATCH', '/projects/v', { body: { title: 'T' } }), [401, 403, 403, 403, 403, 200]],
      [
        (c) => c.send('POST', '/imports', { query: { project: 'v' }, body: PREFIXES + concepts('z') }),
        [401, 403, 403, 403, 403, 200],
      ],
      [(c) => c.send('POST', '/users', { body: { name: 'new', institution: 'main' } }), [401, 403, 403, 403, 403, 201]],
      [(c) => c.send('POST', '/users/user/keys', { body: {} }), [401, 403, 403, 201, 403, 201]],
      [(c) => c.send('POST', '/users/admin/keys', { body: {} }), [401, 403, 403, 403, 403, 403]],
      [(c) => c.send('POST', '/institutions', { body: { code: 'x', name: 'X' } }), [401, 403, 403, 403, 403, 403]],
      [(c) => c.send('DELETE', '/projects/v'), [401, 403, 403, 403, 403, 403]],
    ];
    for (const [request, expected] of table) {
      const statuses = [];
      for (const [n, client] of clients.entries()) statuses.push((await request(client, n)).status);
      expect(statuses, String(request)).toEqual(expected);
    }
  });

  test('an editor proposes candidates and changes only their own, by whatever route', async () => {
    const site = await siteWith(backend, `${concepts('a b')} :g a skos:Collection .`);
    const [editor, colleague] = [await site.as('editor'), await site.as('editor', { name: 'colleague' })];
    await editor.edit(proposal('mine'));
    expect((await site.read('mine')).status).toBe('candidate');
    const own = await editor.edit(synonym('mine'), {
      op: 'add',
      uri: 'mine',
      property: 'skos:related',
      values: [link('b')],
    });
    const refused = [
      await colleague.tryEdit({ op: 'delete', uri: 'mine' }),
      await colleague.send('POST', `/changes/${own}/undo`),
      await editor.tryEdit({ op: 'status', uri: 'mine', status: 'approved' }),
      await editor.tryEdit({ op: 'set', uri: 'mine', property: 'openskos:status', values: [] }),
      await editor.tryEdit({ ...proposal('bold'), status: 'approved' }),
      await editor.tryEdit({ op: 'add', uri: 'mine', property: 'skos:narrower', values: [link('b')] }),
      await editor.tryEdit({ op: 'move', uri: 'b', to: 'g' }),
      await editor.tryEdit({ op: 'merge', uri: 'mine', into: 'b' }),
    ];
    expect(refused.map(({ status }) => status)).toEqual(Array(8).fill(403));
    await editor.undo(own);
    await site.edit({ op: 'status', uri: 'mine', status: 'approved' });
    expect((await editor.tryEdit(synonym('mine'))).status).toBe(403);
  });

  test('a private project is absent to outsiders in every answer', async () => {
    const site = await siteWith(backend, `${concepts('open')} :open skos:exactMatch :x1 .`);
    await site.ok('POST', '/projects', { body: { code: 'hush', private: true } });
    await site.load(
      ':x1 a skos:Concept; skos:prefLabel "classified"@en; skos:closeMatch :open . :x2 a skos:Concept; skos:prefLabel "classified too"@en .',
      { project: 'hush' },
    );
    const change = await site.edit(synonym('x2'));
    const { uuid } = await site.read('x2');
    const thread = await site.ok('POST', '/resource/threads', { query: { uuid }, body: { body: 'classified remark' } });
    const hidden = [
      ...['', '/children', '/paths', '/usages', '/history', '/threads'].map((part) => [`/resource${part}`, { uuid }]),
      ['/resource', { scheme: 'hush', id: 'x2' }],
      ['/resource/links', { uri: uriOf('x1'), property: 'skos:closeMatch' }],
      ...['/resources', '/changes', '/imports', '/export', '/schemes'].map((path) => [path, { project: 'hush' }]),
      ...[
        '/projects/hush',
        '/projects/hush/relation-types',
        '/schemes/hush',
        '/schemes/hush/top',
        '/schemes/hush/index',
        `/changes/${change}`,
      ].map((path) => [path, {}]),
      ['/search', { text: 'classified', scheme: 'hush' }],
      ['/export', { scheme: 'hush' }],
    ];
    const shared = [
      ['/projects'],
      ['/schemes'],
      ['/export', { inferred: true }],
      ['/resource', { uri: uriOf('open') }],
      ['/resource/usages', { uri: uriOf('open') }],
      ['/search', { text: 'classified', total: true }],
      ['/search', { text: 'NOT open', total: true }],
      ['/autocomplete', { text: 'lass', order: 'label', total: true }],
    ];
    const [outsider, member] = [await outsiderOf(site), await site.as('user')];
    for (const client of [site.anonymous, outsider, await site.as('guest')]) {
      for (const [path, query] of hidden)
        expect(client.key ? [404] : [401, 404], path).toContain((await client.send('GET', path, { query })).status);
      for (const [path, query] of shared) {
        const { status, raw, body } = await client.send('GET', path, { query });
        expect([status, /hush|classified|x2/.test(raw), body.total ?? 0, body.inUse ?? false], path).toEqual([
          200,
          false,
          0,
          false,
        ]);
      }
    }
    expect((await outsider.tryEdit(synonym('x1'))).status).toBe(404);
    expect((await outsider.send('POST', `/threads/${thread.id}/comments`, { body: { body: 'hi' } })).status).toBe(404);
    for (const [path, query] of hidden) expect((await member.send('GET', path, { query })).status, path).toBe(200);
    expect((await member.read('open')).links['skos:exactMatch'].items[0].label.value).toBe('classified');
  });

  test('institutions and projects keep further statements about themselves', async () => {
    const site = await siteWith(backend, concepts('a'));
    const body = { properties: { 'http://purl.org/dc/terms/title': [text('Titel', 'DE')] } };
    for (const path of ['/institutions/main', '/projects/v']) await site.ok('PATCH', path, { body });
    await site.load(concepts('b'));
    const properties = { 'dcterms:title': [text('Titel', 'de')] };
    expect([
      (await site.anonymous.get('/institutions')).items[0],
      await site.anonymous.get('/projects/v'),
    ]).toMatchObject([{ properties }, { properties }]);
  });

  test('two institutions may use one project code', async () => {
    const site = await siteWith(backend, concepts('a'));
    await (await outsiderOf(site)).ok('POST', '/projects', { body: { code: 'v' } });
    expect((await site.get('/projects/v')).institution).toBe('main');
    await site.load(concepts('b'));
    expect((await site.get('/projects/main:v')).counts.concepts).toBe(2);
    expect((await site.anonymous.send('GET', '/projects/v')).body.detail).toContain('main:v or other:v');
    expect((await site.get('/projects/other:v')).counts.concepts).toBe(0);
  });

  test('admin has no password until the one-time code sets one', async () => {
    const site = await siteWith(backend);
    expect(await offerSetup(site.database)).toBeUndefined();
    const [{ id }] = (await site.get('/users/admin/keys')).items;
    await site.ok('DELETE', `/users/admin/keys/${id}`);
    const code = await offerSetup(site.database);
    const attempt = (path, body) => site.anonymous.send('POST', path, { body });
    const refused = [
      await site.send('GET', '/session'),
      await site.withKey(code).send('GET', '/session'),
      await attempt('/session', { name: 'admin', password: '' }),
      await attempt('/setup', { code: 'guess', password: PASSWORD }),
      await attempt('/setup', { code, password: 'short' }),
    ];
    expect(refused.map(({ status }) => status)).toEqual([401, 401, 401, 401, 400]);
    const both = await Promise.all([
      attempt('/setup', { code, password: PASSWORD }),
      attempt('/setup', { code, password: PASSWORD }),
    ]);
    expect(both.map(({ status }) => status).sort()).toEqual([200, 401]);
    expect((await site.withKey(both.find(({ status }) => status === 200).body.token).get('/session')).role).toBe(
      'root',
    );
    expect(await offerSetup(site.database)).toBeUndefined();
  });

  test('sessions end on signing out, a new password or disabling, and no secret is stored', async () => {
    const site = await siteWith(backend);
    await site.ok('POST', '/users', { body: { name: 'ann', email: 'Ann@example.org', password: PASSWORD } });
    const signIn = async (name, password) =>
      site.withKey((await site.anonymous.ok('POST', '/session', { body: { name, password } })).token);
    const statusOf = async (client) => (await client.send('GET', '/session')).status;
    const [first, second] = [await signIn('ann', PASSWORD), await signIn('ann@EXAMPLE.org', PASSWORD)];
    const { db } = site.database.reader;
    const stored = JSON.stringify([
      await db.selectFrom('account').selectAll().execute(),
      await db.selectFrom('credential').selectAll().execute(),
    ]);
    for (const secret of [PASSWORD, first.key, site.key]) expect(stored).not.toContain(secret);
    await first.ok('DELETE', '/session');
    expect([await statusOf(first), await statusOf(second)]).toEqual([401, 200]);
    expect((await second.send('PATCH', '/users/ann', { body: { password: 'another long one' } })).status).toBe(403);
    await second.ok('PATCH', '/users/ann', { body: { password: 'another long one', currentPassword: PASSWORD } });
    const third = await signIn('ann', 'another long one');
    expect([await statusOf(second), await statusOf(third)]).toEqual([401, 200]);
    await site.ok('PATCH', '/users/ann', { body: { disabled: true } });
    expect(await statusOf(third)).toBe(401);
  });

  test('nobody grants a role above their own, and the last root stays', async () => {
    const site = await siteWith(backend);
    const [administrator, user] = [await site.as('administrator'), await site.as('user')];
    const attempts = [
      await user.send('PATCH', '/users/user', { body: { role: 'editor' } }),
      await administrator.send('PATCH', '/users/user', { body: { role: 'root' } }),
      await administrator.send('POST', '/users', { body: { name: 'boss', role: 'root' } }),
      await administrator.send('PATCH', '/users/admin', { body: { password: PASSWORD } }),
      await site.send('PATCH', '/users/admin', { body: { role: 'user' } }),
    ];
    expect(attempts.map(({ status }) => status)).toEqual([403, 403, 403, 403, 409]);
    expect([(await user.get('/users')).items.length, (await administrator.get('/users')).items.length]).toEqual([1, 3]);
  });
});
