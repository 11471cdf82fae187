import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addUser } from '../../src/core/access/users.js';
import { OPERATOR } from '../../src/model/access.js';
import { corpusPath, describeWithCorpus, importCorpus } from '../support/corpus.js';
import { apiClient, changesOf } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { runs } from '../support/random.js';
import { concepts, difference, graphOf, V } from '../support/rdf.js';
import { siteWith } from '../support/site.js';

const projectIri = 'http://rdfh.ch/projects/0001';
const en = (value) => [{ value, language: 'en' }];
const at = (iri, part = '') => `/${encodeURIComponent(iri.includes(':') ? iri : V + iri)}${part}`;
const outline = (children) =>
  children
    .map((child) => child.labels[0].value + (child.children.length > 0 ? `(${outline(child.children)})` : ''))
    .join(' ');

async function dsp(backend, turtle) {
  const site = await siteWith(backend, turtle);
  if (!turtle) await site.ok('POST', '/projects', { body: { code: 'v' } });
  const api = apiClient(site.url, '/admin/lists', site.key);
  const add = (parentNodeIri, name, more) =>
    api.send('POST', at(parentNodeIri), { body: { parentNodeIri, projectIri, name, labels: en(name), ...more } });
  const move = (iri, parent, position) =>
    api.send('PUT', at(iri, '/position'), {
      body: { parentNodeIri: parent.includes(':') ? parent : V + parent, position },
    });
  return { site, api, add, move, tree: async (root) => (await api.get(at(root))).list.children };
}

describe.each(BACKENDS)('on %s', (backend) => {
  test("the specification's examples", async () => {
    const { api, add, move, tree } = await dsp(backend);
    const bare = (await api.ok('POST', '', { body: { projectIri, labels: en('New list'), comments: [] } })).list;
    expect(bare).toEqual({
      children: [],
      listinfo: {
        id: expect.stringMatching(/^http:\/\/rdfh.ch\/lists\/0001\/[\w-]{22}$/),
        projectIri,
        labels: en('New list'),
        comments: [],
        isRootNode: true,
      },
    });
    const root = 'http://rdfh.ch/lists/0001/yWQEGXl53Z4C4DYJ-S2c5A';
    const given = {
      id: root,
      projectIri,
      name: 'a new list',
      labels: en('New list with IRI'),
      comments: en('New comment'),
    };
    expect(await api.ok('POST', '', { body: given })).toEqual({
      list: { children: [], listinfo: { ...given, isRootNode: true } },
    });
    expect((await api.get('', { projectIri })).lists).toEqual([bare.listinfo, { ...given, isRootNode: true }]);

    const id = 'http://rdfh.ch/lists/0001/8u37MxBVMbX3XQ8-d31x6w';
    const nodeinfo = { id, name: 'a', labels: en('a'), comments: [], position: 0, hasRootNode: root };
    expect((await add(root, 'a', { id })).body).toEqual({ nodeinfo });
    const made = {};
    for (const [name, position] of [['b'], ['c', -1], ['first', 0], ['d', 4]])
      made[name] = (await add(root, name, { position })).body.nodeinfo.id;
    expect(outline(await tree(root))).toBe('first a b c d');
    for (const path of [at(id, '/info'), `/infos${at(id)}`, `/nodes${at(id)}`])
      expect(await api.get(path)).toEqual({ nodeinfo: { ...nodeinfo, position: 1 } });

    const changes = { name: 'new name for the list', labels: en('a new label'), comments: en('a new comment') };
    expect(await api.ok('PUT', at(root), { body: { listIri: root, projectIri, ...changes } })).toEqual({
      listinfo: { ...given, ...changes, isRootNode: true },
    });
    expect(
      (await api.ok('PUT', at(root), { body: { listIri: root, projectIri, name: 'another name' } })).listinfo,
    ).toMatchObject({ ...changes, name: 'another name' });
    const parts = {
      name: 'a new name',
      labels: [{ language: 'se', value: 'nya märkningen' }],
      comments: [{ language: 'se', value: 'nya kommentarer' }],
    };
    for (const [part, value] of Object.entries(parts))
      expect((await api.ok('PUT', at(made.d, `/${part}`), { body: { [part]: value } })).nodeinfo[part]).toEqual(value);
    expect(await api.ok('DELETE', `/comments${at(made.d)}`)).toEqual({ commentsDeleted: true, nodeIri: made.d });
    await api.ok('PUT', at(made.d, '/labels'), { body: { labels: en('d') } });

    expect(outline((await move(made.c, root, 1)).body.node.children)).toBe('first c a b d');
    expect(outline((await move(made.first, root, -1)).body.node.children)).toBe('c a b d first');
    for (const name of ['x', 'y', 'z']) await add(id, name);
    expect((await move(made.b, id, 3)).body.node).toMatchObject({
      id,
      position: 1,
      children: { 3: { id: made.b, position: 3 } },
    });
    await add(made.b, 'deep');
    expect([outline((await api.get(at(id))).node.children), outline(await tree(root))]).toEqual([
      'x y z b',
      'c a(x y z b(deep)) d first',
    ]);
    expect(await api.get(`/candelete${at(id)}`)).toEqual({ canDeleteList: true, listIri: id });
    expect((await api.ok('DELETE', at(id))).node).toMatchObject({
      isRootNode: true,
      children: [{ position: 0 }, { position: 1 }, { position: 2 }],
    });
    expect(await api.ok('DELETE', at(root))).toEqual({ iri: root, deleted: true });
    for (const iri of [root, made.b, made.c]) expect((await api.send('GET', at(iri))).status).toBe(404);
    expect((await api.send('POST', '', { body: { ...given, id: undefined, name: 'another name' } })).status).toBe(200);
  });

  test('what is refused, and changes nothing', async () => {
    const { site, api, add, move } = await dsp(
      backend,
      `:s a skos:ConceptScheme . :t a skos:ConceptScheme . ${concepts('a b c x')} :a skos:inScheme :s . :b skos:broader :a . :c skos:broader :b . :x skos:inScheme :t; skos:closeMatch :c .`,
    );
    await add(`${V}s`, 'taken');
    const before = await site.graph();
    const [s, a] = [`${V}s`, `${V}a`];
    const refusals = [
      add(s, 'taken'),
      add(s, 'v'),
      add(s, ''),
      add(s, 'two\nlines'),
      add(s, 'n', { labels: [] }),
      add(s, 'n', { labels: [{ value: 'n', language: 'e n' }] }),
      add(s, 'n', { comments: en('two\nlines') }),
      add(s, 'n', { position: 3 }),
      add(s, 'n', { position: -2 }),
      add(s, 'n', { position: 0.5 }),
      add(s, 'n', { id: a }),
      add(s, 'n', { id: 'not an iri' }),
      add(s, 'n', { parentNodeIri: a }),
      add(s, 'n', { projectIri: 'http://rdfh.ch/projects/0FFF' }),
      add(`${V}none`, 'n'),
      move('a', 's', 0),
      move('c', 'b', -1),
      move('a', 's', 2),
      move('a', 'c', 0),
      move('a', 'a', 0),
      move('a', 'x', 0),
      move('a', 'none', 0),
      move('s', 'a', 0),
      api.send('PUT', at('a', '/comments'), { body: { comments: [] } }),
      api.send('PUT', at('a'), { body: { listIri: s, projectIri } }),
      api.send('DELETE', `/comments${at('a')}`),
      api.send('DELETE', `/comments${at('s')}`),
      api.send('DELETE', at('a')),
      api.send('DELETE', at('s')),
      api.send('GET', '', { query: { projectIri, projectShortcode: '0001' } }),
      api.send('POST', '', { body: '{', headers: { 'content-type': 'application/json' } }),
    ];
    for (const [index, { status, body }] of (await Promise.all(refusals)).entries())
      expect([index, status, body]).toEqual([index, 400, { message: expect.any(String) }]);
    const status = async (key, method, path, headers) =>
      (await apiClient(site.url, '/admin/lists', key).send(method, path, { headers })).status;
    expect([
      await status(null, 'DELETE', at('x')),
      await status('wrong', 'DELETE', at('x')),
      await status((await site.as('editor')).key, 'DELETE', at('x')),
    ]).toEqual([401, 401, 403]);
    expect([
      await status(site.key, 'DELETE', `/comments${at('none')}`),
      await status(null, 'GET', '?projectShortcode=0FFF'),
    ]).toEqual([404, 404]);
    expect(await status(site.key, 'DELETE', at('x'), { 'if-match': '"99"' })).toBe(412);
    const deletable = async (name) => (await api.get(`/candelete${at(name)}`)).canDeleteList;
    expect([
      await deletable('s'),
      await deletable('a'),
      await deletable('t'),
      await deletable('none'),
      await site.graph(),
    ]).toEqual([false, false, true, true, before]);

    await addUser(site.database, OPERATOR, {
      name: 'ada',
      role: 'administrator',
      email: 'ada@example.org',
      password: 'a long: password',
    });
    expect(
      await status(null, 'DELETE', at('x'), { authorization: `Basic ${btoa('ada@example.org:a long: password')}` }),
    ).toBe(200);
    const preflight = await api.send('OPTIONS', '', {
      headers: { origin: 'https://app.example', 'access-control-request-method': 'POST' },
    });
    expect(['origin', 'credentials'].map((name) => preflight.headers.get(`access-control-allow-${name}`))).toEqual([
      'https://app.example',
      'true',
    ]);
  });

  test('a concept with several parents shows once, also in a cycle', async () => {
    const { site, api, move, tree } = await dsp(
      backend,
      `:s a skos:ConceptScheme . ${concepts('a b both leaf p q')} :both skos:broader :a, :b . :leaf skos:broader :both . :p skos:broader :q, :b . :q skos:broader :p .`,
    );
    expect([outline(await tree('s')), (await api.get('')).lists[0].name]).toEqual(['a(both(leaf)) b(p(q))', 'v']);
    const before = await site.graph();
    await move('both', 'q', 0);
    expect(difference(before, await site.graph())).toEqual({
      removed: await graphOf(':both skos:broader :a .'),
      added: await graphOf(':both skos:broader :q .'),
    });
    expect(outline(await tree('s'))).toBe('a b(p(q(both(leaf))))');
    await move('both', 's', 1);
    expect(outline(await tree('s'))).toBe('a both(leaf) b(p(q))');
    await move('both', 'a', 0);
    expect(outline(await tree('s'))).toBe('a(both(leaf)) b(p(q))');
    await api.ok('DELETE', at('a'));
    expect(outline(await tree('s'))).toBe('b(both(leaf) p(q))');
  });

  test('a second label in a language is an rdfs:label', async () => {
    const { site, api } = await dsp(backend, concepts('a'));
    const set = async (...values) => {
      await api.ok('PUT', at('a', '/labels'), { body: { labels: values.flatMap(en) } });
      return site.graph();
    };
    expect(await set('b', 'a')).toEqual(await graphOf(':a a skos:Concept; skos:prefLabel "a"@en; rdfs:label "b"@en .'));
    expect(await set('b')).toEqual(await graphOf(':a a skos:Concept; skos:prefLabel "b"@en .'));
  });

  test('random inserts, moves and deletes keep the positions as an array would', async () => {
    const { api, add, move, tree } = await dsp(backend);
    let names = 0;
    const step = fc.record({
      action: fc.constantFrom('add', 'add', 'add', 'move', 'move', 'delete'),
      node: fc.nat(),
      parent: fc.nat(),
      position: fc.integer({ min: -1, max: 3 }),
    });
    const flat = (node) => [node, ...node.children.flatMap(flat)];
    const shape = (nodes, isModel) =>
      nodes.map((node, index) => [node.id, isModel ? index : node.position, shape(node.children, isModel)]);
    const send = (root, { action, node, parent, position }) => {
      const all = flat(root);
      const [own, target] = [all[1 + (node % (all.length - 1))], all[parent % all.length]];
      if (action === 'add' || !own) return [undefined, target, add(target.id, `n${names++}`, { position })];
      return [
        own,
        action === 'move' ? target : undefined,
        action === 'move' ? move(own.id, target.id, position) : api.send('DELETE', at(own.id)),
      ];
    };
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 12, maxLength: 20 }),
      fc.array(step, { minLength: 8, maxLength: 8 }),
      async (steps, racing) => {
        const root = {
          id: (await api.ok('POST', '', { body: { projectIri, labels: en('list') } })).list.listinfo.id,
          children: [],
        };
        for (const each of steps) {
          const [own, target, request] = send(root, each);
          const { status, body } = await request;
          const others = target?.children.filter((child) => child !== own) ?? [];
          const index = each.position < 0 ? others.length : each.position;
          const isBad =
            target &&
            (index > others.length || (own && (flat(own).includes(target) || target.children[index] === own)));
          expect(status).toBe(isBad ? 400 : 200);
          if (isBad) continue;
          for (const node of flat(root)) node.children = node.children.filter((child) => child !== own);
          target?.children.splice(index, 0, own ?? { id: body.nodeinfo.id, children: [] });
        }
        expect(shape(await tree(root.id))).toEqual(shape(root.children, true));

        const answers = await Promise.all(
          racing.filter(({ action }) => action !== 'delete').map((each) => send(root, each)[2]),
        );
        for (const { status } of answers) expect([200, 400]).toContain(status);
        const after = flat({ children: await tree(root.id) }).slice(1);
        expect(after.map(({ id }) => id).sort()).toEqual(
          [...flat(root).slice(1), ...answers.flatMap(({ body }) => body.nodeinfo ?? [])].map(({ id }) => id).sort(),
        );
        for (const { id, position } of after) expect((await api.get(at(id, '/info'))).nodeinfo.position).toBe(position);
      },
    );
    await fc.assert(property, runs(11, 8));
  });

  test('a move among 5,000 siblings changes the node and its parent only', async () => {
    const names = Array.from({ length: 5000 }, (_, index) => `n${index}`);
    const { site, move } = await dsp(
      backend,
      concepts(`top ${names.join(' ')}`) + names.map((name) => `:${name} skos:broader :top .`).join(''),
    );
    const { children } = (await move('n4999', 'top', 1)).body.node;
    expect([children.length, outline(children.slice(0, 3)), children[4999].position]).toEqual([
      5000,
      'n0 n4999 n1',
      4999,
    ]);
    expect([(await changesOf(site))[1].size, (await site.read('n1')).revision]).toEqual([2, 1]);
  });
});

describeWithCorpus('dsp-tools project files', () => {
  test('a project comes with its shortcode, lists, names and order', async () => {
    const site = await siteWith('sqlite');
    const name = 'dsp/import/list-lookup-project-0006.json';
    const { project } = JSON.parse(readFileSync(corpusPath(name), 'utf8'));
    await importCorpus(site, name);
    const api = apiClient(site.url, '/admin');
    expect((await api.get(`/projects/shortcode/${project.shortcode}`)).project).toMatchObject({
      shortname: project.shortname,
      longname: project.longname,
    });
    const texts = (list) =>
      list.length > 0 ? Object.fromEntries(list.map(({ language, value }) => [language, value])) : undefined;
    const written = ({ name: own, labels, comments, children }) => ({
      name: own,
      labels: texts(labels),
      comments: texts(comments),
      nodes: children.length > 0 ? children.map(written) : undefined,
    });
    const lists = [];
    for (const { id } of (await api.get('/lists', { projectShortcode: project.shortcode })).lists) {
      const { listinfo, children } = (await api.get(`/lists${at(id)}`)).list;
      lists.push(written({ ...listinfo, children }));
    }
    expect(lists).toEqual(project.lists);
    await expect(importCorpus(site, 'dsp/import/duplicate-listnames.json')).rejects.toThrow(
      /is used twice, at lists\[0\]/,
    );
  });
});
