// The links, previews and flyouts of the reconciliation service, asked for as OpenRefine does.
import { describe, expect, test } from 'vitest';
import { sharedSite } from '../support/corpus.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';
import { siteWith } from '../support/site.js';
import { browserTest, visit } from '../web/browser.js';

const LABELS = {
  [`${V}a`]: 'plain',
  [`${V}a#b`]: 'hash',
  [`${V}c++`]: 'plus',
  [`${V}a&lang=x&id=2`]: 'ampersand',
  [`${V}caf%C3%A9/é#x+y&z%25`]: 'all of them',
};
const DATA = `:s a skos:ConceptScheme; skos:prefLabel "<i>Things"@en . :a skos:definition "<img src=x>"@en .
${Object.entries(LABELS)
  .map(([uri, label]) => `<${uri}> a skos:Concept; skos:prefLabel "${label}"@en, "de ${label}"@nl .`)
  .join('\n')}`;

const asSpecified = (template, id) => template.replace('{{id}}', encodeURIComponent(id));
const asOpenRefine = (template, id) => encodeURI(template.replace('{{id}}', id));

describe.each(BACKENDS)('on %s', (backend) => {
  const site = sharedSite(backend, (each) => each.load(DATA));
  const api = () => apiClient(site.url, '/reconcile');

  test('a preview and a link find their concept, however the id is encoded', async () => {
    const { preview, view } = await api().get('/v', { lang: 'nl' });
    for (const [id, label] of Object.entries(LABELS)) {
      for (const fill of id.includes('#') ? [asSpecified] : [asSpecified, asOpenRefine])
        expect(await api().get(fill(preview.url, id))).toContain(`<title>de ${label}</title>`);
      const { headers } = await api().send('GET', asSpecified(view.url, id));
      expect(headers.get('location')).toBe(`${site.url}/concept?uri=${encodeURIComponent(id)}`);
    }
    expect(await api().get(`/view/preview?id=${V}a&lang=nl`)).toContain('<title>de plain</title>');
    expect((await api().send('GET', '/view/preview?lang=nl')).body.message).toMatch(/^id: /);
    const unknown = await api().send('GET', '/view/concept?id=urn:"><script>');
    expect([unknown.status, unknown.raw.match(/<script>/g)]).toEqual([404, ['<script>']]);
  });

  test('each kind of suggestion has a flyout, in which text stays text', async () => {
    const { suggest } = await api().get('', { lang: 'en' });
    const flyout = (kind, id) => {
      const { flyout_service_url: url, flyout_service_path: path } = suggest[kind];
      return api().send('GET', url + path.replace(/\$\{id\}/, encodeURIComponent(id)));
    };
    for (const [kind, id, text] of [
      ['entity', `${V}a#b`, '>hash<'],
      ['entity', `${V}a`, '&lt;img'],
      ['type', `${V}s`, '&lt;i&gt;Things'],
      ['property', 'skos:altLabel', 'alternative label'],
    ]) {
      expect((await flyout(kind, id)).body).toEqual({ id, html: expect.stringContaining(text) });
      expect((await flyout(kind, `${V}none`)).status).toBe(404);
    }
  });
});

browserTest('a browser gets to the concept even if it keeps the part after # to itself', async () => {
  const site = await siteWith('sqlite', DATA);
  const { preview, view } = await apiClient(site.url, '/reconcile').get('');
  const { page, titled } = await visit(site);
  for (const [id, label] of Object.entries(LABELS).filter(([each]) => !each.includes('c++'))) {
    await page.goto(asOpenRefine(preview.url, id), { waitUntil: 'commit' });
    await titled(label);
    await page.goto(asOpenRefine(view.url, id), { waitUntil: 'commit' });
    await page.waitForURL(`/concept?uri=${encodeURIComponent(id)}`);
    expect(await page.title()).toContain(label);
  }
});
