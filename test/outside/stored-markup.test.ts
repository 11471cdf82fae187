// Markup that a file brought is cleaned for clients that put it into a page, and stays whole in the data.
import { describe, expect, test } from 'vitest';
import { harmlessValue } from '../../src/core/read/harmless-markup.js';
import { icat } from '../icatx/client.js';
import { apiClient, changesOf } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';
import { exportText, siteWith } from '../support/site.js';

const html = (markup) => `"${markup}"^^rdf:HTML`;
const ACTIVE = "<em>an</em> oak<img src='oak.png' onerror='go()'>";
const CLEANED = '<em>an</em> oak<img src="oak.png" />';
const DATA = `
:s a skos:ConceptScheme; skos:prefLabel "trees"@en; skos:definition ${html(ACTIVE)} .
:a a skos:Concept; skos:inScheme :s; skos:prefLabel "a"@en;
  skos:definition ${html(`<div xml:lang='en'>${ACTIVE}</div>`)}, ${html('<script>go()</script>')};
  skos:note ${html("<b onclick='go()'>twin</b>")}, ${html("<b onfocus='go()'>twin</b>")}, "1 < 2 <x>"@en,
    "<a href='javascript:go()'>link</a>"^^rdf:XMLLiteral, ${html("<a href='https://x.example/'>H<sub>2</sub>O</a><br>")};
  dct:source [ dct:bibliographicCitation ${html(ACTIVE)} ];
  <http://who.int/icd#longDefinition> [ <http://who.int/icd#label> ${html(ACTIVE)} ] .`;
const ITEM = '/conceptschemes/v/c/a';
const NODE = encodeURIComponent(`${V}a`);

describe.each(BACKENDS)('on %s', (backend) => {
  test('no API for editors passes on markup that could run, and sending its answer back changes nothing', async () => {
    const site = await siteWith(backend, DATA);
    const api = apiClient(site.url, '', site.key);
    const paths = [ITEM, `${ITEM}.jsonld`, '/conceptschemes/v', '/conceptschemes/v/c.csv'];
    const ofDsp = [`/admin/lists/${NODE}`, '/admin/lists', `/v2/node/${NODE}`];
    for (const path of [...paths, ...ofDsp, `/icat/projects/v?entityIRI=${NODE}`]) {
      const { raw } = await api.send('GET', path);
      expect([raw.includes('<em>an</em> oak'), raw.includes('go()')], path).toEqual([true, false]);
    }
    const item = await api.get(ITEM);
    expect(item.notes.map(({ note }) => note)).toEqual(
      expect.arrayContaining([
        CLEANED,
        '<a>link</a>',
        '1 < 2 <x>',
        "<a href='https://x.example/'>H<sub>2</sub>O</a><br>",
      ]),
    );
    await api.ok('PUT', ITEM, { body: item });
    await api.ok('PUT', '/conceptschemes/v', { body: await api.get('/conceptschemes/v') });
    const { comments } = (await api.get(`/admin/lists/${NODE}/info`)).nodeinfo;
    await api.ok('PUT', `/admin/lists/${NODE}/comments`, { body: { comments } });
    expect((await icat(site).put('a', await icat(site).read('a'))).status).toBe(200);
    expect(await changesOf(site)).toHaveLength(1);
  });

  test('a cleaned note can be corrected in place, and the others stay whole', async () => {
    const site = await siteWith(backend, DATA);
    const api = apiClient(site.url, '', site.key);
    const item = await api.get(ITEM);
    const notes = item.notes.map((each) => ({ ...each, note: each.note.replace('oak<', 'old oak<') }));
    const saved = await api.ok('PUT', ITEM, { body: { ...item, notes } });
    expect(saved.notes).toContainEqual(
      expect.objectContaining({ note: CLEANED.replace('oak<', 'old oak<'), language: 'en' }),
    );
    const exported = await exportText(site.database, { format: 'ntriples' });
    for (const kept of ['<script>go()</script>', 'onclick', 'onfocus', 'javascript:']) expect(exported).toContain(kept);
  });
});

test.each([
  ["<term n='1' xml:lang='la'>R &amp; D</term>", "<term n='1' xml:lang='la'>R &amp; D</term>"],
  ["<term n='1' ONclick='go()'>a</term>", '<term n="1">a</term>'],
  ['<svg onload="go()"><a>a</a></svg>', '<a>a</a>'],
  ['a<iframe src="https://x.example/"></iframe><style>b{}</style><!-- c -->', 'a'],
  ['<p style="position:fixed" data-bind="go()">a</p>', '<p>a</p>'],
  ['<a href="&#106;avascript:go()">a</a><a href=" javascript:go()">b</a>', '<a>a</a><a>b</a>'],
  ['<form action="https://x.example/"><input name=a>a</form>', 'a'],
  ['<b>a</b><img/onerror=go() src=x>', '<b>a</b>'],
  ['<b>a</b> <img onerror="go()" ', '<b>a</b> '],
])('%s is shown as %s', (value, shown) => {
  expect(harmlessValue({ value, hasMarkup: true })).toBe(shown);
});
