import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { siteWith, text } from '../support/site.js';
import { browserTest, exampleSite, visit } from '../web/browser.js';

const VIOLIN = 'https://example.org/instruments/violin';

test('the OpenAPI description is valid, and the answer of every GET route of our own API fits it', async () => {
  const site = await exampleSite();
  const change = await site.edit({
    op: 'add',
    uri: VIOLIN,
    property: 'skos:note',
    values: [text('x'), { properties: { 'rdf:value': [{ list: [text('y')] }] } }],
  });
  await site.ok('POST', '/resource/threads', { query: { uri: VIOLIN }, body: { body: 'hello' } });
  await site.ok('POST', '/resource/usages', { query: { uri: VIOLIN }, body: { usedBy: 'urn:x:y' } });
  const description = await (await fetch(`${site.url}/api_doc/json`)).json();
  expect(await new Validator().validate(description)).toEqual({ valid: true });

  const ajv = new Ajv({ strict: false, validateFormats: false });
  const values = {
    uri: 'https://example.org/instruments/bowed',
    text: 'violin',
    property: 'skos:narrower',
    project: 'instruments',
    code: 'instruments',
    name: 'admin',
  };
  const routes = Object.entries(description.paths).filter(([path, { get }]) => get && /^\/(api\/v1|health)/.test(path));
  expect(routes.length).toBeGreaterThan(20);
  for (const [path, { get }] of routes) {
    const known = { ...values, ...(/history|threads|usages/.test(path) && { uri: VIOLIN }) };
    const query = (get.parameters ?? [])
      .filter((each) => each.in === 'query' && each.name in known)
      .map(({ name }) => [name, known[name]]);
    const filled = path.replace(
      /\{(\w+)\}/,
      (_, name) => known[name] ?? (path.includes('changes') ? change : 'instruments'),
    );
    const response = await fetch(`${site.url}${filled}?${new URLSearchParams(query)}`, {
      headers: { authorization: `Bearer ${site.key}` },
    });
    expect(response.status, path).toBe(200);
    if (path.endsWith('/export')) continue;
    const validate = ajv.compile({
      ...get.responses[200].content['application/json'].schema,
      components: description.components,
    });
    expect(validate(await response.json()) || validate.errors, path).toBe(true);
  }
});

test('every error is a problem document that names what is wrong', async () => {
  const site = await exampleSite();
  const json = { 'content-type': 'application/json' };
  const cases = [
    [['GET', '/nowhere'], 404, 'no route GET /api/v1/nowhere'],
    [['GET', '/search'], 400, 'text: '],
    [['GET', '/search', { query: { text: 'a', limit: -1 } }], 400, 'limit: '],
    [['GET', '/search', { query: { text: 'a', langs: 'en' } }], 400, '"langs"'],
    [['GET', '/search', { query: { text: 'a', fields: 'title' } }], 400, 'fields: "title"'],
    [['GET', '/search', { query: { text: 'a', status: 'fine' } }], 400, 'status.0: '],
    [['GET', '/resource', { query: { uri: 'a\0b' } }], 400, 'NUL'],
    [['GET', '/resource'], 400, 'by uri, by uuid'],
    [['GET', '/schemes/%E0%A4%A'], 400, 'not a valid url'],
    [['GET', '/changes', { query: { project: 'instruments', after: 'yesterday' } }], 400, 'after: '],
    [['GET', '/projects', { headers: { authorization: 'Token abc' } }], 401, 'Bearer KEY'],
    [['POST', '/changes', { body: '{', headers: json }], 400, 'not valid JSON'],
    [['POST', '/changes', { body: 'x', headers: { 'content-type': 'text/plain' } }], 415, 'send application/json'],
    [['POST', '/changes', { body: `${'['.repeat(50_000)}${']'.repeat(50_000)}`, headers: json }], 400, '64 levels'],
    [['POST', '/changes', { body: { summary: 'x'.repeat(5 << 20) } }], 413, 'too large'],
    [
      [
        'POST',
        '/changes',
        {
          body: {
            operations: [
              { op: 'delete', uri: VIOLIN },
              { op: 'delete', uri: 'urn:x:y' },
            ],
          },
        },
      ],
      404,
      'operations[1]: ',
    ],
  ];
  for (const [request, status, detail] of cases) {
    const { headers, body } = await site.send(...request);
    expect([headers.get('content-type'), body]).toEqual([
      expect.stringContaining('application/problem+json'),
      expect.objectContaining({ status, detail: expect.stringContaining(detail) }),
    ]);
  }
});

test('a route that needs no body takes none, whatever media type is named', async () => {
  const site = await siteWith('sqlite');
  const { status, body } = await site.send('POST', '/users/admin/keys', {
    headers: { 'content-type': 'application/json' },
  });
  expect([status, body.name]).toEqual([201, '']);
});

browserTest('the page shows the routes and runs one, with nothing from another host', async () => {
  const { page } = await visit(await exampleSite());
  // `visit` lets refused requests pass, and this page must have none.
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto('/api_doc');
  await page.getByText('Search by words').click();
  await page.getByPlaceholder('text', { exact: true }).fill('fiddle');
  await page.getByRole('button', { name: 'Execute' }).click();
  expect(await page.locator('.live-responses-table .microlight').first().textContent()).toContain(VIOLIN);
  expect(errors).toEqual([]);
});
