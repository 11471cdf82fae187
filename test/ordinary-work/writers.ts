// Clients that read the concept `:a` through each API, and write it back.
import { expect } from 'vitest';
import { versionOf } from '../../src/web/editor/description/entries.js';
import { operationsFor } from '../../src/web/editor/description/operations.js';
import { icat } from '../icatx/client.js';
import { openSkos } from '../openskos/client.js';
import { apiClient } from '../support/http.js';
import { graphOf, PREFIXES, V } from '../support/rdf.js';
import { exportText, importText, siteWith } from '../support/site.js';

export const A = `${V}a`;

/** Replaces words wherever a JSON answer has them, as someone would in a client. */
export const retyped = (body, ...pairs) =>
  JSON.parse(pairs.reduce((json, [old, next]) => json.replaceAll(old, next), JSON.stringify(body)));

export async function serving(backend, trig, options) {
  const site = await siteWith(backend);
  await importText(site.database, PREFIXES + trig, { name: 'v.trig', ...options });
  const api = apiClient(site.url, '', site.key);
  const item = '/conceptschemes/v/c/a';
  const node = `/admin/lists/${encodeURIComponent(A)}`;
  const clients = {
    site,
    api,
    icd: icat(site),
    skos: openSkos(site),
    item: () => api.get(item),
    putItem: async (change) => {
      const shown = await api.get(item);
      return api.ok('PUT', item, { body: { ...shown, ...change(shown) } });
    },
    node: async () => (await api.get(`${node}/info`)).nodeinfo,
    putNode: async (change) => {
      const { labels, comments } = await clients.node();
      const body = { listIri: A, projectIri: 'http://rdfh.ch/projects/0001', ...change({ labels, comments }) };
      return api.ok('PUT', node, { body });
    },
    terms: async () => (await clients.icd.read('a')).languageTerms,
    putTerms: async (change) => {
      const answer = await clients.icd.put('a', { languageTerms: change(await clients.terms()) });
      expect(answer.status, answer.raw).toBe(200);
      return answer.body.languageTerms;
    },
    putConcept: async (change, name = 'a', kind = 'concept') => {
      const shown = await clients.skos.one(name, undefined, kind);
      const answer = await clients.skos.put(`/${kind}s`, { ...shown, ...change(shown) });
      expect(answer.status, answer.raw).toBe(200);
    },
    page: async () => (await api.send('GET', '/concept', { query: { uri: A }, headers: { accept: 'text/html' } })).raw,
    patch: (body, name = 'a') => site.ok('PATCH', '/resource', { query: { uri: V + name }, body }),
    /** Saves what the description form would save. */
    async saveForm(change) {
      const base = versionOf(await site.read('a'));
      const operations = operationsFor(base, change(base.entries));
      if (operations.length > 0) await site.edit(...operations);
    },
    async putSheet(change) {
      const content = change(await exportText(site.database, { format: 'csv' }));
      await importText(site.database, content, { name: 'sheet.csv', project: 'v', replace: true });
    },
    is: async (expected, message) => expect(await site.graph(), message).toEqual(await graphOf(expected)),
  };
  return clients;
}

/** Each of these reads the concept, replaces words in what it got, and writes it back. */
export const WRITERS = {
  Atramhasis: (clients, ...pairs) => clients.putItem((shown) => retyped(shown, ...pairs)),
  DSP: (clients, ...pairs) => clients.putNode((shown) => retyped(shown, ...pairs)),
  'iCAT-X': (clients, ...pairs) => clients.putTerms((shown) => retyped(shown, ...pairs)),
  OpenSKOS: (clients, ...pairs) => clients.putConcept((shown) => retyped(shown, ...pairs)),
  'the form': (clients, ...pairs) =>
    clients.saveForm((entries) => entries.map((entry) => ({ ...entry, value: retyped(entry.value, ...pairs) }))),
  'a sheet': (clients, ...pairs) =>
    clients.putSheet((content) => pairs.reduce((all, [old, next]) => all.replaceAll(old, next), content)),
};
