// A running server on a database of its own, with a client for the main API.
import { onTestFinished } from 'vitest';
import { createKey } from '../../src/core/access/credentials.js';
import { addUser } from '../../src/core/access/users.js';
import { open } from '../../src/core/database.js';
import { runExport } from '../../src/core/export/export.js';
import { planExport } from '../../src/core/export/plan.js';
import { importFile } from '../../src/core/import/import.js';
import { OPERATOR } from '../../src/model/access.js';
import { buildApp } from '../../src/server/app.js';
import { scratchFile, siteLocation } from './places.js';
import { canonical, PREFIXES, parse, V } from './rdf.js';

/** A short name stands for a URI in the example namespace. */
export function uriOf(name) {
  return name.includes(':') ? name : V + name;
}

export function names(items) {
  return items.map(({ uri }) => uri.replace(V, ''));
}

export function labels(items) {
  return items.map(({ label }) => label?.value);
}

export const text = (value, lang) => (lang ? { value, lang } : { value });
export const link = (name) => ({ uri: uriOf(name) });

function clientFor(url, key) {
  async function send(method, path, { query = {}, body, headers } = {}) {
    const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== undefined));
    const isJson = body !== undefined && typeof body !== 'string' && !Buffer.isBuffer(body);
    const response = await fetch(`${url}/api/v1${path}?${search}`, {
      method,
      headers: {
        ...(key && { authorization: `Bearer ${key}` }),
        ...(isJson && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: isJson ? JSON.stringify(body) : body,
    });
    const raw = await response.text();
    const answersJson = /application\/(problem\+)?json/.test(response.headers.get('content-type') ?? '') && raw !== '';
    return { status: response.status, headers: response.headers, raw, body: answersJson ? JSON.parse(raw) : raw };
  }
  async function ok(...request) {
    const { status, body, raw } = await send(...request);
    if (status >= 300) throw new Error(`${request[0]} ${request[1]} answered ${status}: ${raw}`);
    return body;
  }
  const expand = (operation) =>
    Object.fromEntries(
      Object.entries(operation).map(([name, value]) => [
        name,
        ['uri', 'to', 'from', 'into', 'parent', 'replacedBy'].includes(name) ? uriOf(value) : value,
      ]),
    );
  const get = (path, query) => ok('GET', path, { query });
  return {
    key,
    send,
    ok,
    get,
    read: (name, query) => get('/resource', { uri: uriOf(name), ...query }),
    children: async (name, query) => names((await get('/resource/children', { uri: uriOf(name), ...query })).items),
    top: async (scheme = 'v', query) => names((await get(`/schemes/${scheme}/top`, query)).items),
    search: async (query, options) => names((await get('/search', { text: query, ...options })).items),
    tryEdit: (...operations) => send('POST', '/changes', { body: { operations: operations.map(expand) } }),
    edit: async (...operations) =>
      (await ok('POST', '/changes', { body: { operations: operations.map(expand) } })).change,
    undo: (change) => ok('POST', `/changes/${change}/undo`),
  };
}

export async function importText(database, content, { name = 'v.ttl', ...options } = {}) {
  return importFile(database, OPERATOR, { path: scratchFile('input', content), name }, options, () => undefined);
}

export async function exportText(database, options = {}) {
  const pieces = [];
  await runExport(database, await planExport(database, OPERATOR, options), async (piece) => {
    pieces.push(Buffer.from(piece));
  });
  return options.format === 'xlsx' ? Buffer.concat(pieces) : Buffer.concat(pieces).toString();
}

/** A server on loopback with a client that is signed in as `admin`. The caller closes it. */
export async function openSite(location, { queryTimeout, connections, ...options } = {}) {
  const database = await open(location, { queryTimeout, connections });
  const app = await buildApp(database, { logLevel: 'error', ...options });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const keyFor = async (name) => (await createKey(database, OPERATOR, name, 'test')).key;
  return {
    ...clientFor(url, await keyFor('admin')),
    url,
    app,
    database,
    location,
    anonymous: clientFor(url),
    withKey: (key) => clientFor(url, key),
    async as(role, { name = role, institution } = {}) {
      await addUser(database, OPERATOR, { name, role, institution });
      return clientFor(url, await keyFor(name));
    },
    load: (turtle, options) => importText(database, PREFIXES + turtle, options),
    graph: async (options) => canonical(await parse(await exportText(database, { format: 'nquads', ...options }))),
    async close() {
      app.server.closeAllConnections();
      await app.close();
      await database.close();
    },
  };
}

/** A site of its own for one test, holding the Turtle as the project and scheme `v`. */
export async function siteWith(backend, turtle, options) {
  const site = await openSite(await siteLocation(backend), options);
  onTestFinished(site.close);
  if (turtle) site.report = await site.load(turtle);
  return site;
}
