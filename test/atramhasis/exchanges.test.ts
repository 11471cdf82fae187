import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { VERSION } from '../../src/core/installation.js';
import { corpusPath, describeWithCorpus, importCorpus, sharedSite } from '../support/corpus.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { canonical, parse } from '../support/rdf.js';

const EVENTS = 'https://id.erfgoed.net/thesauri/gebeurtenistypes';
const NOT_FOUND = { message: 'The resource could not be found.' };
const renumbered = (id) => (recorded) => ({
  response: { ...recorded.response, id, uri: `${EVENTS}/${id}` },
  responseHeaders: { Location: recorded.responseHeaders.Location.replace(/\d+$/, id) },
});
const withMarkup = ({ response }) => ({
  response: {
    ...response,
    notes: response.notes.map((note) => ({ ...note, markup: 'HTML' })),
    sources: response.sources.map((source) => ({ ...source, markup: 'HTML' })),
  },
});

/** Where we answer otherwise, by the number of the exchange, with the ruling behind it. */
const OURS = {
  23: [
    'search ignores accents',
    () => ({
      response: [expect.objectContaining({ label: expect.stringContaining('diatomeeën') })],
      responseHeaders: { 'Content-Range': 'items 0-0/1' },
    }),
  ],
  34: [
    "a client's mistake is 4xx",
    () => ({ status: 400, response: { message: expect.stringContaining('collection') } }),
  ],
  58: ['defects are not copied', () => ({ status: 404, response: NOT_FOUND })],
  59: ['the version is our own', ({ response }) => ({ response: { ...response, version: VERSION } })],
  60: ['quirks are not copied', withMarkup],
  73: ['DELETE answers 200', (_, all) => ({ status: 200, response: all[72].response })],
  76: ['ids are never reused', renumbered('142')],
  81: [
    'numbers are taken as ids',
    () => ({
      status: 201,
      response: expect.objectContaining({ id: '143', broader: [expect.objectContaining({ id: '56' })] }),
    }),
  ],
  98: [
    "a client's mistake is 4xx",
    () => ({
      status: 400,
      response: {
        message: 'Concept could not be validated',
        errors: [{ subordinate_arrays: expect.stringContaining('not found') }],
      },
    }),
  ],
  99: [
    'defects are not copied',
    () => ({
      status: 400,
      responseHeaders: {},
      response: { message: 'Concept could not be validated', errors: [{ notes: 'Invalid notetype.' }] },
    }),
  ],
  100: ['defects are not copied', ({ response }) => ({ response: { ...response, id: 'MATERIAL' } })],
  111: ['an empty result is 200', () => ({ status: 200, responseHeaders: {}, response: [] })],
  115: ['an empty result is 200', () => ({ status: 200, response: [] })],
};

/** Arrays are sets, except where the recording says that their order counts. */
function settled(value, isOrdered) {
  if (Array.isArray(value)) {
    const items = value.map((item) => settled(item, isOrdered));
    return isOrdered ? items : items.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
  }
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(
    Object.entries(value)
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([key, member]) => [key, settled(member, isOrdered || key === 'errors')]),
  );
}

function comparable(body, { path }) {
  const isOrdered = /sort=|\/tree/.test(path);
  if (isOrdered || !Array.isArray(body) || !/\/c\/?\?/.test(path)) return settled(body, isOrdered);
  return {
    contexts: body.flatMap((item) => item['@context'] ?? []),
    items: settled(body.map(({ '@context': _context, ...item }) => item)),
  };
}

const csvCells = (text) => text.replace(/\[(.*?)\]/g, (_, ids) => ids.split(', ').sort().join());

async function compareText(raw, expected, type) {
  const format = type.includes('xml') ? 'rdfxml' : 'turtle';
  if (type.includes('csv')) return expect(csvCells(raw)).toBe(csvCells(expected.responseText));
  const graph = await canonical(await parse(raw, format));
  if (expected.responseText) return expect(graph).toEqual(await canonical(await parse(expected.responseText, format)));
  // Only the start of the dump was recorded; it is the file that was imported, with the scheme's id and top concepts.
  const imported = await canonical(await parse(readFileSync(corpusPath('atramhasis/materials.ttl'), 'utf8')));
  return expect(graph.filter((line) => !line.includes('"MATERIAL"'))).toEqual(
    imported.filter((line) => !line.includes('"MATERIAL"')),
  );
}

describeWithCorpus('recorded Atramhasis traffic', () => {
  const { about, exchanges } = JSON.parse(readFileSync(corpusPath('atramhasis/exchanges.json'), 'utf8'));
  describe.each(BACKENDS)('on %s', (backend) => {
    const load = async (site) => {
      for (const { id, file } of about.schemes) await importCorpus(site, `atramhasis/${file}`, { schemeId: id });
    };
    const site = sharedSite(backend, load, { baseUrl: about.origin });

    test('there are 120 exchanges', () => expect(exchanges.length).toBe(120));

    test.each(exchanges.map((exchange, index) => [index, exchange.name, exchange]))(
      '%i: %s',
      async (index, _name, recorded) => {
        const expected = { ...recorded, ...OURS[index]?.[1](recorded, exchanges) };
        const { method, path, headers, body, rawBody } = recorded;
        const lowered = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
        const answer = await apiClient(site.url, '', site.key).send(method, path, {
          headers: lowered,
          body: rawBody ?? body ?? undefined,
        });
        expect(answer.status, answer.raw).toBe(expected.status);
        // A GUID is random.
        const random = (text) =>
          recorded.remark === 'the id is random' ? text.replace(/[0-9a-f-]{36}/g, 'GUID') : text;
        for (const name of ['Content-Range', 'Location', 'Content-Disposition'].filter(
          (each) => expected.responseHeaders[each],
        ))
          expect(random(answer.headers.get(name))).toBe(random(expected.responseHeaders[name]));
        if (expected.status === 204) return;
        const type = expected.responseHeaders['Content-Type'] ?? 'application/json';
        expect(answer.headers.get('content-type').split(';')[0]).toBe(type.split(';')[0]);
        if (!type.includes('json')) return compareText(answer.raw, expected, type);
        if (expected.response.message === 'Request was not valid for schema.')
          return expect(answer.body).toEqual({ ...expected.response, errors: [expect.any(String)] });
        if ([23, 81].includes(index)) return expect(answer.body).toEqual(expected.response);
        const wanted = index === 117 ? JSON.parse(random(JSON.stringify(expected.response))) : expected.response;
        expect(comparable(JSON.parse(random(answer.raw)), recorded)).toEqual(comparable(wanted, recorded));
      },
    );
  });

  describe('the JSON layout', () => {
    const site = sharedSite('sqlite', () => undefined);
    test.each([
      ['materials', 45, 0],
      ['styles', 69, 4],
      ['eventtypes', 98, 6],
      ['periods', 168, 1],
      ['species', 761, 0],
      ['heritagetypes', 1346, 68],
    ])('%s is served as its file has it', async (name, concepts, collections) => {
      expect(
        await importCorpus(site, `atramhasis/${name}.json`, { base: `https://example.org/${name}/` }),
      ).toMatchObject({ format: 'atramhasis', concepts, collections, schemes: 1 });
      const api = apiClient(site.url, `/conceptschemes/${name}`, site.key);
      for (const record of JSON.parse(readFileSync(corpusPath(`atramhasis/${name}.json`), 'utf8')).slice(0, 120)) {
        const item = await api.get(`/c/${record.id}`);
        expect([item.uri, settled(item.labels)]).toEqual([
          record.uri ?? `https://example.org/${name}/${record.id}`,
          settled(record.labels),
        ]);
        expect(item.notes.map(({ note }) => note)).toEqual(
          expect.arrayContaining((record.notes ?? []).map(({ note }) => note).filter((note) => note?.trim())),
        );
        for (const key of ['broader', 'narrower', 'related', 'members', 'member_of', 'superordinates'].filter(
          (each) => each in item,
        ))
          expect(item[key].map(({ id }) => id)).toEqual(expect.arrayContaining((record[key] ?? []).map(String)));
      }
      const added = await api.ok('POST', '/c', {
        body: { type: 'concept', labels: [{ type: 'prefLabel', language: 'nl', label: 'nieuw' }] },
      });
      expect(added.uri).toBe(`${(await api.get('')).uri}/${Number(added.id)}`);
    });
  });
});
