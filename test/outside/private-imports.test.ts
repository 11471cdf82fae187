// Which project a file goes into, and what its stored report tells of private ones.
import { describe, expect, test } from 'vitest';
import { updateProject } from '../../src/core/projects.js';
import { OPERATOR } from '../../src/model/access.js';
import { run, TERMARIUM } from '../support/command.js';
import { apiClient } from '../support/http.js';
import { BACKENDS, scratchFile } from '../support/places.js';
import { concepts, PREFIXES, V } from '../support/rdf.js';
import { siteWith } from '../support/site.js';

const projectsOf = async (client) => (await client.get('/projects')).items.map(({ name }) => name);
const addProject = (site, code, more) => site.ok('POST', '/projects', { body: { code, private: true, ...more } });
const setOf = (code, member, more = '') => `
<urn:set:${code}> a openskos:set; openskos:code "${code}" ${more} .
<urn:x:${member}> a skos:Concept; openskos:set <urn:set:${code}> .`;

describe.each(BACKENDS)('on %s', (backend) => {
  test("a report names only those users of a concept that its reader can see, also after a project's end", async () => {
    const site = await siteWith(backend, concepts('a b'));
    await site.ok('POST', '/institutions', { body: { code: 'other', name: 'Other' } });
    await addProject(site, 'hush', { institution: 'other' });
    const mapping = (uri) => `<${uri}> a skos:Concept; skos:exactMatch :b .`;
    await site.load(mapping('urn:x:secret'), { project: 'hush' });
    await site.load(mapping('urn:x:open'), { project: 'open' });
    await site.ok('POST', '/resource/usages', { query: { uri: `${V}b` }, body: { usedBy: 'urn:x:record' } });
    const { change } = await site.load(concepts('a'), { replace: true });
    const owner = await site.as('user', { institution: 'other' });
    const outsider = await site.as('administrator');
    const usersFor = async (client) =>
      (await client.get('/imports', { project: 'v' })).items[0].report.changes.kept.items[0].usedBy;
    const open = ['urn:x:record', 'urn:x:open'];
    expect([await usersFor(site), await usersFor(owner)]).toEqual(Array(2).fill([...open, 'urn:x:secret']));
    expect(await usersFor(outsider)).toEqual(open);
    const page = await apiClient(site.url, '', outsider.key).get(`/imports/${change}`);
    expect([page.includes('urn:x:open'), page.includes('urn:x:secret')]).toEqual([true, false]);
    await site.ok('DELETE', '/projects/hush');
    expect(await usersFor(outsider)).toEqual(open);
  });

  test('the report of a file with several sets does not tell of the private ones', async () => {
    const site = await siteWith(backend);
    await addProject(site, 'hush');
    await site.load(setOf('hush', 'secret') + setOf('open', 'shown'));
    const reportFor = async (client) => JSON.stringify(await client.get('/imports', { project: 'open' }));
    expect(await reportFor(await site.as('user'))).toMatch(/main:hush.*urn:x:secret/);
    const report = await reportFor(await site.as('guest'));
    expect(report).toMatch(/"missing-label"[^}]*urn:x:shown/);
    expect(report).not.toMatch(/hush|secret/);
  });

  test('a file goes into the project that is named like it, and not into a public twin', async () => {
    const site = await siteWith(backend);
    const cases = [
      ['Staff', { name: 'Staff.ttl' }],
      ['Staff', { name: 'STAFF.TTL.gz' }],
      ['Staff', { name: 'Staff.ttl.zip' }],
      ['Staff', { project: 'staff' }],
      ['Staff', { project: 'main:STAFF' }],
      ['Cafe_List', { name: 'Café list.ttl' }],
      ['Cafe_List', { name: 'CafeList.ttl' }],
      ['Cafe_List', { project: 'cafe-list' }],
      ['v1.2', { name: 'v1.2.ttl' }],
    ];
    for (const code of new Set(cases.map(([code]) => code))) await addProject(site, code);
    for (const [index, [code, options]] of cases.entries())
      expect((await site.load(concepts(`c${index}`), options)).project, JSON.stringify(options)).toBe(code);
    expect(await projectsOf(site.anonymous)).toEqual([]);
    expect((await site.load(concepts('other'), { name: 'v12.ttl' })).project).toBe('v12');
  });

  test('among twins the very spelling decides, and a guess is refused', async () => {
    const site = await siteWith(backend);
    await addProject(site, 'staff', { private: false });
    await addProject(site, 'Staff');
    for (const code of ['Staff', 'staff'])
      expect((await site.load(concepts(code), { name: `${code}.ttl` })).project).toBe(code);
    await expect(site.load(concepts('a'), { name: 'STAFF.ttl' })).rejects.toThrow('main:staff or main:Staff');
  });

  test('a set finds its private project under another case, institution or code', async () => {
    const site = await siteWith(backend);
    for (const code of ['HR', 'pay', 'Board']) await addProject(site, code);
    const into = async (turtle, name = 'export.ttl') => (await site.load(turtle, { name })).project;
    expect(await into(setOf('hr', 'a'))).toBe('HR');
    expect(await into(setOf('pay', 'b', '; openskos:tenant "far"'))).toBe('pay');
    expect(await into(setOf('members', 'c'), 'board.ttl')).toBe('Board');
    await into(setOf('one', 'd') + setOf('two', 'e'), 'board.ttl');
    await updateProject(site.database, OPERATOR, 'one', { code: 'renamed' });
    expect(await into(setOf('one', 'f'))).toBe('renamed');
    expect(await projectsOf(site.anonymous)).toEqual([]);
  });

  test('a file that a private project has had is not published under its own name', async () => {
    const site = await siteWith(backend, concepts('a'));
    await updateProject(site.database, OPERATOR, 'v', { code: 'renamed', private: true });
    expect(await site.load(concepts('a'), { once: true })).toMatchObject({ project: 'renamed', change: null });
    expect(await projectsOf(site)).toEqual(['renamed']);
    expect((await site.load(concepts('a'), { project: 'copy' })).added).toBe(2);
  });

  test("an upload gets a project of its own beside another institution's namesake", async () => {
    const site = await siteWith(backend, concepts('a'));
    await site.ok('POST', '/institutions', { body: { code: 'b', name: 'B' } });
    const other = await site.as('administrator', { institution: 'b' });
    const upload = (query) => other.send('POST', '/imports', { query, body: PREFIXES + concepts('theirs') });
    expect((await upload({ project: 'v' })).body).toMatchObject({
      status: 403,
      detail: expect.stringContaining('write b:v'),
    });
    expect((await upload({ name: 'v.ttl' })).body.project).toBe('b:v');
    expect([await projectsOf(site), await site.top()]).toEqual([['main:v', 'b:v'], ['a']]);
  });
});

test('the command line imports into a project that was added with capitals', async () => {
  const site = await siteWith('sqlite');
  await addProject(site, 'Staff');
  const file = scratchFile('Staff.ttl', PREFIXES + concepts('a'));
  const { stdout } = await run([...TERMARIUM, '--db', site.location, 'import', '--json', file]);
  expect([JSON.parse(stdout).project, await projectsOf(site)]).toEqual(['Staff', ['Staff']]);
});
