// A migration into the DSP lists can be done again, and dsp-tools can read the result.
import { describe, expect, test } from 'vitest';
import { apiClient, changesOf } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { siteWith } from '../support/site.js';

const PROJECT = 'http://rdfh.ch/projects/0001';
const iri = (name) => `http://rdfh.ch/lists/0001/${name}`;
const at = (name) => `/admin/lists/${encodeURIComponent(iri(name))}`;
const outline = (nodes) =>
  nodes
    .map(({ labels, children }) => labels[0].value + (children.length > 0 ? `(${outline(children)})` : ''))
    .join(' ');

async function dsp(backend) {
  const site = await siteWith(backend);
  await site.ok('POST', '/projects', { body: { code: 'Trees' } });
  const api = apiClient(site.url, '', site.key);
  const content = (name, label = name) => ({
    id: iri(name),
    projectIri: PROJECT,
    name,
    labels: [{ value: label, language: 'en' }],
  });
  return {
    site,
    api,
    addList: (name, more) => api.send('POST', '/admin/lists', { body: { ...content(name), ...more } }),
    add: (parent, name, label, more) =>
      api.ok('POST', at(parent), { body: { ...content(name, label), parentNodeIri: iri(parent), ...more } }),
    tree: async (name) => outline((await api.get(at(name))).list.children),
  };
}

describe.each(BACKENDS)('on %s', (backend) => {
  test.each([false, true])(
    'a deleted list can be made again with the same ids (workflow: %s)',
    async (statusWorkflow) => {
      const { site, api, addList, add } = await dsp(backend);
      await site.ok('PATCH', '/institutions/main', { body: { statusWorkflow } });
      const migrate = async () => {
        expect((await addList('list')).status).toBe(200);
        for (const [parent, name] of [
          ['list', 'b'],
          ['list', 'a'],
          ['a', 'c'],
        ])
          await add(parent, name);
        return [await api.get(at('list')), await site.graph(), (await site.get('/schemes')).items.map(({ id }) => id)];
      };
      const first = await migrate();
      expect((await addList('list', { name: 'other' })).body.message).toContain('is taken');
      await api.ok('DELETE', at('list'));
      expect(await migrate()).toEqual(first);
    },
  );

  test('a node that is made again has only its new content and place, and that can be undone', async () => {
    const { site, api, addList, add, tree } = await dsp(backend);
    for (const name of ['list', 'second']) await addList(name);
    await add('list', 'a', 'ash', { comments: [{ value: 'old', language: 'en' }] });
    await add('a', 'child');
    for (const name of ['b', 'c']) await add('list', name);
    const before = await site.graph();
    await api.ok('DELETE', at('a'));
    const { nodeinfo } = await add('list', 'a', 'alder');
    expect([nodeinfo.comments, await tree('list'), await site.search('ash')]).toEqual([[], 'b c alder', []]);
    await api.ok('DELETE', at('a'));
    await add('second', 'a', 'aspen');
    expect([await tree('list'), await tree('second')]).toEqual(['b c', 'aspen']);
    for (const { id } of (await changesOf(site, 'Trees')).slice(-4).reverse()) await site.undo(id);
    expect([await site.graph(), await tree('list'), await tree('second')]).toEqual([before, 'ash(child) b c', '']);
  });

  test('a list that went into the wrong project can be made in the right one', async () => {
    const { site, api, addList, add, tree } = await dsp(backend);
    await site.ok('POST', '/projects', { body: { code: 'wrong' } });
    await addList('list', { projectIri: 'http://rdfh.ch/projects/0002' });
    await api.ok('DELETE', at('list'));
    await addList('list');
    await add('list', 'a');
    expect(await tree('list')).toBe('a');
    expect(await api.ok('DELETE', at('list'))).toMatchObject({ deleted: true });
  });

  test('an API without "force" does not advise it', async () => {
    const { site, api, addList, add } = await dsp(backend);
    await addList('list');
    await add('list', 'a');
    await site.ok('POST', '/resource/usages', { query: { uri: iri('a') }, body: { usedBy: 'urn:x:record' } });
    for (const path of [at('a'), at('list'), '/conceptschemes/list/c/a', '/providers/list'])
      expect((await api.send('DELETE', path)).body.message, path).toMatch(/a is in use by urn:x:record$/);
  });

  test('what dsp-tools asks for before the lists is there, and empty', async () => {
    const { api } = await dsp(backend);
    const ontologiesOf = (project) =>
      api.send('GET', `/v2/ontologies/metadata/${encodeURIComponent(project)}?allLanguages=true`);
    expect((await api.get('/admin/projects/shortname/trees')).project.id).toBe(PROJECT);
    expect(await api.get('/admin/groups')).toEqual({ groups: [] });
    const { status, body } = await ontologiesOf(PROJECT);
    expect([status, body, (await ontologiesOf('urn:x:none')).status]).toEqual([200, {}, 404]);
  });
});
