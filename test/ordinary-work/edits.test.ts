// The rules that hold for every writer: schemes after a move, redirects, rights on inverse links, and ICD paths.
import { describe, expect, test } from 'vitest';
import { icat } from '../icatx/client.js';
import { openSkos } from '../openskos/client.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, graphOf, V } from '../support/rdf.js';
import { exportText, importText, link, siteWith, text } from '../support/site.js';
import { importCopy, importSheet, SCHEME, treesOf } from './support.js';

const SCHEMES = `${SCHEME} :t a skos:ConceptScheme . ${concepts('a b c x')} :a skos:inScheme :s . :x skos:inScheme :t .
  :b skos:broader :a . :c skos:broader :b .`;

describe.each(BACKENDS)('on %s', (backend) => {
  test.each([
    ['moved to the top', { op: 'move', uri: 'b', to: 's' }, 's: a b(c)'],
    ['left by its deleted parent', { op: 'delete', uri: 'a' }, 's: b(c)'],
    ['cut from its parent', { op: 'remove', uri: 'a', property: 'skos:narrower', values: [link('b')] }, 's: a b(c)'],
  ])('a concept that had its scheme from its parent keeps it in every export when %s', async (_how, edit, tree) => {
    const site = await siteWith(backend, SCHEMES);
    const change = await site.edit(edit);
    await importCopy(site);
    await importText(site.database, await exportText(site.database, { project: 'v', format: 'csv' }), {
      name: 'sheet.csv',
    });
    for (const project of ['v', 'copy', 'sheet']) expect(await treesOf(site, project), project).toEqual([tree, 't: x']);
    await site.undo(change);
    expect(await site.graph({ project: 'v' })).toEqual(await graphOf(SCHEMES));
  });

  test('a concept that loses its parent stays in the scheme that it had from it, not in one that it was in before', async () => {
    const site = await siteWith(backend, SCHEMES);
    await site.edit({ op: 'set', uri: 'b', property: 'skos:broader', values: [link('x')] });
    await site.edit({ op: 'delete', uri: 'x' });
    expect(await treesOf(site)).toEqual(['s: a', 't: b(c)']);
  });

  test.each([
    [
      'becomes a collection inside one of another scheme',
      ':g a skos:Collection; skos:inScheme :t; skos:member :c .',
      { type: 'collection', matches: undefined },
    ],
    ['keeps a parent in another scheme', ':c skos:broader :x .', {}],
  ])('an item that Atramhasis cuts from its parent stays in its scheme, also if it %s', async (_how, extra, change) => {
    const site = await siteWith(backend, `${SCHEMES} ${extra}`);
    const api = apiClient(site.url, '', site.key);
    const { id } = (await site.get('/schemes')).items.find(({ uri }) => uri === `${V}s`);
    const path = `/conceptschemes/${id}/c/c`;
    const { status } = await api.send('PUT', path, { body: { ...(await api.get(path)), broader: [], ...change } });
    await importCopy(site);
    expect([status, (await treesOf(site))[0]]).toEqual([200, 's: a(b) c']);
    expect(await treesOf(site, 'copy')).toEqual(await treesOf(site));
  });

  test('the concepts of the only scheme stay in it, also in the export, when a second one comes', async () => {
    const site = await siteWith(backend, `${SCHEME} ${concepts('a')}`);
    await site.edit({ op: 'create', kind: 'scheme', uri: 't' });
    await importCopy(site);
    expect(await treesOf(site, 'copy')).toEqual(['s: a', 't: ']);
  });

  test.each([
    ['t', 't: b(c shared) x'],
    ['x', 't: x(b(c shared))'],
  ])('a branch moves whole to %s in another scheme', async (to, tree) => {
    const turtle = `${SCHEMES} ${concepts('shared')} :shared skos:broader :a, :b . :b skos:inScheme :s . :c skos:inScheme :s . :shared skos:inScheme :s .`;
    const site = await siteWith(backend, turtle);
    const change = await site.edit({ op: 'move', uri: 'b', to });
    expect([await treesOf(site), await site.search('c', { scheme: 'v' })]).toEqual([['s: a(shared)', tree], []]);
    await site.undo(change);
    expect(await site.graph()).toEqual(await graphOf(turtle));
  });

  test('a redirect cannot be left without a successor, and follows a merge', async () => {
    const site = await siteWith(backend, `${SCHEME} ${concepts('old new other')}`);
    await site.edit({ op: 'status', uri: 'old', status: 'redirected', replacedBy: 'new' });
    for (const edit of [
      { op: 'delete', uri: 'new' },
      { op: 'remove', uri: 'new', property: 'dcterms:replaces', values: [link('old')] },
    ])
      expect((await site.tryEdit(edit)).body.faults).toMatchObject([{ rule: 'missing-successor', uri: `${V}old` }]);
    await site.edit({ op: 'merge', uri: 'new', into: 'other' }, { op: 'delete', uri: 'new' });
    expect((await site.read('old')).links['dcterms:isReplacedBy'].items).toMatchObject([{ uri: `${V}other` }]);
  });

  test('an editor cannot say of an approved concept from the other end what they may not say from its own', async () => {
    const site = await siteWith(
      backend,
      `${SCHEME} ${concepts('approved')} :group a skos:Collection; skos:prefLabel "g" .`,
    );
    const editor = await site.as('editor');
    await editor.edit({ op: 'create', uri: 'mine', properties: { 'skos:prefLabel': [text('mine')] } });
    const statusOf = async (property, other) =>
      (await editor.tryEdit({ op: 'add', uri: 'mine', property, values: [link(other)] })).status;
    expect([
      await statusOf('dcterms:replaces', 'approved'),
      await statusOf('openskos:replaces', 'approved'),
      await statusOf('skos:narrowMatch', 'approved'),
      await statusOf('isothes:subordinateArray', 'group'),
    ]).toEqual([403, 403, 403, 403]);
    expect([
      await statusOf('dcterms:replaces', 'http://other.org/x'),
      await statusOf('skos:related', 'approved'),
    ]).toEqual([200, 200]);
  });

  const MOVES = {
    'its own API': (site) => site.edit({ op: 'move', uri: 'c', to: 'b' }),
    'a merge': (site) => site.edit({ op: 'merge', uri: 'a', into: 'b' }),
    async Atramhasis(site) {
      const api = apiClient(site.url, '/conceptschemes/v/c', site.key);
      await api.ok('PUT', '/c', { body: { ...(await api.get('/c')), broader: [{ id: 'b' }] } });
    },
    async OpenSKOS(site) {
      const api = openSkos(site);
      await api.ok('PUT', '/concepts', { body: { ...(await api.one('c')), 'skos:broader': [{ '@id': `${V}b` }] } });
    },
    'a sheet': (site) => importSheet(site, `URI,Parent\n${V}c,${V}b`, { keepMissing: true }),
  };

  async function siteWithPath(linearizationPathParent) {
    const site = await siteWith(backend, `${SCHEME} ${concepts('a b c')} :c skos:broader :a .`);
    const row = {
      linearizationId: 'MMS',
      isIncludedInLinearization: 'TRUE',
      isGrouping: 'FALSE',
      isAuxiliaryAxisChild: 'FALSE',
    };
    const entityLinearizations = { linearizations: [{ ...row, linearizationPathParent }] };
    expect((await icat(site).put('c', { entityLinearizations })).status).toBe(200);
    return site;
  }
  const pathOf = async (site) =>
    (await icat(site).read('c')).entityLinearizations.linearizations[0].linearizationPathParent;

  test.each(Object.keys(MOVES))('the path parent follows a move through %s, and its undo', async (way) => {
    const site = await siteWithPath(`${V}a`);
    await MOVES[way](site);
    expect(await pathOf(site)).toBe(`${V}b`);
    await site.undo((await site.get('/changes', { project: 'v' })).items[0].id);
    expect(await pathOf(site)).toBe(`${V}a`);
  });

  test('an entity that gets a second parent keeps its path through the first', async () => {
    const site = await siteWithPath('');
    await site.edit({ op: 'add', uri: 'c', property: 'skos:broader', values: [link('b')] });
    expect(await pathOf(site)).toBe(`${V}a`);
  });
});
