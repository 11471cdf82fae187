// HTTP clients for any of the APIs.
import http from 'node:http';

/** Enough of `fetch` for `apiClient`, without the web streams that cost most of its time. For tests with thousands of requests. */
export function leanFetch(url, { method, headers, body }) {
  return new Promise((resolve, reject) => {
    const onResponse = (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk));
      response.on('error', reject);
      response.on('end', () =>
        resolve({
          status: response.statusCode,
          headers: { get: (name) => response.headers[name] ?? null },
          text: () => Buffer.concat(chunks).toString(),
        }),
      );
    };
    http
      .request(url, { method, headers: { accept: '*/*', 'accept-language': '*', ...headers } }, onResponse)
      .on('error', reject)
      .end(body);
  });
}

/** A client for one of the APIs. `send` never throws; `get` and `ok` want success. */
export function apiClient(url, prefix, key, { fetch = globalThis.fetch, ...usual } = {}) {
  async function send(method, path, { query, body, headers } = {}) {
    const isJson = body !== undefined && typeof body !== 'string' && !Buffer.isBuffer(body);
    const search = query ? `?${new URLSearchParams(query)}` : '';
    const response = await fetch(path.startsWith('http') ? path : url + prefix + path + search, {
      method,
      redirect: 'manual',
      headers: {
        ...(key && { authorization: `Bearer ${key}` }),
        ...(body !== undefined && { 'content-type': isJson ? (usual.json ?? 'application/json') : usual.text }),
        ...headers,
      },
      body: isJson ? JSON.stringify(body) : body,
    });
    const raw = await response.text();
    const answersJson = /[/+]json/.test(response.headers.get('content-type') ?? '') && raw !== '';
    return { status: response.status, headers: response.headers, raw, body: answersJson ? JSON.parse(raw) : raw };
  }
  async function ok(...request) {
    const { status, body, raw } = await send(...request);
    if (status >= 300) throw new Error(`${request[0]} ${request[1]} answered ${status}: ${raw}`);
    return body;
  }
  return { send, ok, get: (path, query) => ok('GET', path, { query }) };
}

/** Every change of a project, oldest first, up to 1000. */
export async function changesOf(site, project = 'v') {
  return (await site.get('/changes', { project, after: '2000-01-01T00:00:00Z', limit: 1000 })).items;
}
