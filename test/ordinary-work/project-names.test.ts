import { describe, expect, test } from 'vitest';
import { run, TERMARIUM } from '../support/command.js';
import { apiClient } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';
import { siteWith, text } from '../support/site.js';

const dataOf = (own) => `
:${own} a skos:ConceptScheme .
:shared a skos:Concept; skos:prefLabel "shared in ${own}"@en .
:in-${own} a skos:Concept; skos:prefLabel "only in ${own}"@en; owl:deprecated true .`;

/** The institutions `one` and `two` each have a project `dup`, and the project `v` links into the second. */
async function siteWithNamesakes(backend) {
  const site = await siteWith(backend, ':a a skos:Concept; skos:prefLabel "a"@en; skos:exactMatch :in-two .');
  for (const code of ['one', 'two']) {
    await site.ok('POST', '/institutions', { body: { code, name: code } });
    await site.load(dataOf(code), { project: `${code}:dup`, schemeId: code });
  }
  return site;
}

const BOTH = ['one:dup', 'two:dup'];
const projectsIn = ({ items }) => items.map(({ project }) => project).sort();

describe.each(BACKENDS)('two projects with one code on %s', (backend) => {
  test('every answer names them so that the name can be sent back', async () => {
    const site = await siteWithNamesakes(backend);
    const { anonymous } = site;
    expect(projectsIn(await anonymous.get('/schemes'))).toEqual([...BOTH, 'v']);
    expect(projectsIn(await anonymous.get('/search', { text: 'shared' }))).toEqual(BOTH);
    expect((await anonymous.read('a')).links['skos:exactMatch'].items[0].project).toBe('two:dup');
    const { items } = await anonymous.get('/projects');
    expect(items.map(({ name }) => name)).toEqual(['v', ...BOTH]);
    for (const { name, uuid } of items.slice(1)) {
      expect((await anonymous.get(`/projects/${name}`)).uuid).toBe(uuid);
      expect((await anonymous.read('shared', { project: name })).project).toBe(name);
      expect((await anonymous.get('/quality', { project: name })).project).toBe(name);
      expect(projectsIn(await site.get('/changes', { project: name }))).toEqual([name]);
    }
  });

  test('a refusal offers names that work', async () => {
    const site = await siteWithNamesakes(backend);
    const operations = [{ op: 'add', uri: `${V}shared`, property: 'skos:note', values: [text('new')] }];
    const { projects } = (await site.send('POST', '/changes', { body: { operations } })).body;
    expect(projects).toEqual(BOTH);
    for (const project of projects) await site.ok('POST', '/changes', { body: { project, operations } });
    expect((await site.anonymous.send('GET', '/export')).body.detail).toContain('v, one:dup, two:dup');
  });

  test("DSP's shortname leads back to its project", async () => {
    const dsp = apiClient((await siteWithNamesakes(backend)).url, '/admin');
    for (const project of (await dsp.get('/projects')).projects)
      expect(await dsp.get(`/projects/shortname/${project.shortname}`)).toEqual({ project });
  });

  test('the public pages open, and so do their links to concepts', async () => {
    const pages = apiClient((await siteWithNamesakes(backend)).url, '');
    const paths = new Set([
      ...['a', 'shared', 'in-two'].map((name) => `/concept?uri=${encodeURIComponent(V + name)}`),
      '/search?q=shared',
      '/vocabularies/two/deprecated',
    ]);
    const shown = [];
    for (const path of paths) {
      const { status, raw } = await pages.send('GET', path);
      expect(status, path).toBe(200);
      shown.push(raw);
      for (const [, href] of raw.matchAll(/href="(\/concept\?[^"]*)"/g)) paths.add(href.replaceAll('&amp;', '&'));
    }
    expect([...paths].join(' ')).toContain('project=two%3Adup');
    for (const own of ['one', 'two']) expect(shown.some((page) => page.includes(`<title>shared in ${own}`))).toBe(true);
  });

  test('a private namesake changes no name for those who cannot see it', async () => {
    const site = await siteWithNamesakes(backend);
    expect((await site.ok('PATCH', '/projects/one:dup', { body: { private: true } })).name).toBe('one:dup');
    expect(projectsIn(await site.anonymous.get('/schemes'))).toEqual(['dup', 'v']);
    expect((await site.anonymous.read('shared', { project: 'dup' })).label.value).toBe('shared in two');
    const member = await site.as('user', { institution: 'one' });
    expect(projectsIn(await member.get('/schemes'))).toEqual([...BOTH, 'v']);
  });

  test('the command line lists names that it takes', async () => {
    const { location } = await siteWithNamesakes(backend);
    const { stdout } = await run([...TERMARIUM, '--db', location, 'project', 'list']);
    expect(stdout.match(/^\S+/gm)).toEqual(['v', ...BOTH]);
  });
});
