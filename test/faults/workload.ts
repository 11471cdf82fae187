import { expect, onTestFinished } from 'vitest';
import { serve, TERMARIUM } from '../support/command.js';
import { apiClient, changesOf } from '../support/http.js';
import { concepts, PREFIXES, V } from '../support/rdf.js';
import { names, openSite, text } from '../support/site.js';

export const start = (location, launcher = []) =>
  serve([...launcher, ...TERMARIUM, 'serve', '--log-level', 'error'], { env: { TERMARIUM_DB: location } });
export const clientOf = ({ url }, key) => apiClient(url, '/api/v1', key);
export const projectsOf = async (client) => (await client.get('/projects')).items.map(({ code }) => code);

/** One change that touches two documents, a link and the search index. */
export const addChild = (client, name) =>
  client.send('POST', '/changes', {
    body: {
      operations: [
        {
          op: 'create',
          uri: V + name,
          parent: `${V}top`,
          properties: { 'skos:prefLabel': [text(`child ${name}`, 'en')] },
        },
        { op: 'add', uri: `${V}top`, property: 'skos:note', values: [text(name)] },
      ],
    },
  });

export function upload(client, project, size) {
  const turtle = Array.from(
    { length: size },
    (_, n) => `:${project}-${n} a skos:Concept; skos:prefLabel "${project} n${n}"@en .`,
  );
  return client.send('POST', '/imports', {
    query: { name: `${project}.ttl` },
    body: PREFIXES + turtle.join('\n'),
    headers: { 'content-type': 'text/turtle' },
  });
}

/** The children that there are, after checking that every view of them agrees. */
export async function agreedChildren(site) {
  const { properties, revision } = await site.read('top');
  const noted = (properties['skos:note'] ?? []).map(({ value }) => value).sort();
  expect((await site.children('top', { limit: 1000 })).sort()).toEqual(noted);
  expect((await site.search('child', { limit: 1000 })).sort()).toEqual(noted);
  expect(names((await site.get('/autocomplete', { text: 'hild', limit: 1000 })).items).sort()).toEqual(noted);
  expect([revision, (await changesOf(site)).length]).toEqual([noted.length + 1, noted.length + 1]);
  return noted;
}

export async function prepared(location) {
  const site = await openSite(location);
  await site.load(concepts('top'));
  await site.close();
  return site;
}

export async function reopened(location) {
  const site = await openSite(location);
  onTestFinished(site.close);
  return site;
}
