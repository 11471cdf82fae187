// Which scheme a file goes into, and which URIs new concepts get.
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { importText, labels, siteWith, text } from '../support/site.js';

const MUSEUM = `:s a skos:ConceptScheme . ${concepts('Ceramics')} :Ceramics skos:inScheme :s .`;
const OTHER = ':t a skos:ConceptScheme . :x a skos:Concept; skos:inScheme :t .';
const TEAPOT = 'Term,Parent\nTeapot,Ceramics\n';
const ROOT = 'https://terms.example/id/';

const schemeIds = async (site) => (await site.get('/schemes')).items.map(({ id }) => id);
const addSheet = (site, content, options) =>
  importText(site.database, content, { name: 'more.csv', project: 'v', ...options });

describe.each(BACKENDS)('on %s', (backend) => {
  test("a file without a scheme joins the project's only one, and can be undone", async () => {
    const site = await siteWith(backend, MUSEUM);
    const group = ':g a skos:Collection; skos:member :Glass .';
    const report = await site.load(concepts('Glass') + group, { name: 'b.ttl', project: 'v' });
    expect([report.intoSchemes, report.warnings, report.added]).toEqual([[{ id: 'v', uri: `${V}s` }], [], 2]);
    expect([await schemeIds(site), await site.top()]).toEqual([['v'], ['Ceramics', 'Glass']]);
    await site.undo(report.change);
    expect(await site.top()).toEqual(['Ceramics']);
  });

  test('among several schemes it joins the one that is named, and a new id makes a new one', async () => {
    const site = await siteWith(backend, MUSEUM);
    await site.load(OTHER, { name: 'other.ttl', project: 'v', intoScheme: 'v' });
    await site.load(concepts('a'), { schemeId: 'other' });
    await site.load(concepts('b'), { intoScheme: 'v' });
    await site.load(concepts('c'), { schemeId: 'third' });
    expect([await site.top(), await site.top('other'), await site.top('third')]).toEqual([
      ['b', 'Ceramics'],
      ['a', 'x'],
      ['c'],
    ]);
    await expect(site.load(concepts('d'), { intoScheme: 'none' })).rejects.toThrow('no scheme "none"');
  });

  test.each([{ schemeId: 'v' }, { intoScheme: 'v' }])(
    'a sheet added with %j finds its parents there',
    async (named) => {
      const site = await siteWith(backend, MUSEUM);
      const { warnings } = await addSheet(site, TEAPOT, { ...named, baseRoot: ROOT });
      expect([warnings, await schemeIds(site), await site.children('Ceramics')]).toEqual([[], ['v'], ['Teapot']]);
    },
  );

  test('a sheet that went elsewhere is not skipped when its scheme is named', async () => {
    const site = await siteWith(backend, MUSEUM);
    await addSheet(site, 'Term\nGlass\n');
    await addSheet(site, 'Term\nGlass\n', { schemeId: 'v' });
    expect(await site.top()).toEqual(['Ceramics', 'Glass']);
    expect((await addSheet(site, 'Term\nGlass\n', { schemeId: 'v' })).change).toBe(null);
  });

  test("a sheet's URIs go under the root, and its next edition finds them with or without that", async () => {
    const site = await siteWith(backend);
    await addSheet(site, 'Term\nOak\n', { name: 'trees.csv', baseRoot: ROOT });
    await addSheet(site, 'Term\nOwl\n', { name: 'birds.csv', baseRoot: ROOT });
    await addSheet(site, 'Term\nHen\n', { name: 'birds.csv', project: 'farm', baseRoot: ROOT });
    await addSheet(site, 'Term\nOak\nAsh\n', { name: 'trees.csv', replace: true });
    await addSheet(site, 'Term\nOwl\nJay\n', { name: 'birds.csv', baseRoot: ROOT });
    const tops = await Promise.all((await schemeIds(site)).map((id) => site.top(id)));
    expect(tops.flat().sort()).toEqual(
      ['birds/Jay', 'birds/Owl', 'farm/Hen', 'v/Ash', 'v/Oak'].map((end) => ROOT + end),
    );
    expect(labels((await site.get('/schemes/v/top')).items)).toEqual(['Ash', 'Oak']);
  });

  test("a new concept gets a URI in its neighbours' namespace", async () => {
    const YKL = 'http://urn.fi/URN:NBN:fi:au:ykl:';
    const cases = [
      [`${V}scheme`, [`${V}c0`, `${V}c1`, 'http://other.example/c'], V],
      ['urn:x:scheme', ['urn:y:terms:1'], 'urn:y:terms:'],
      [YKL, [`${YKL}00.1`], YKL],
      ['http://a.example/', ['http://a.example/current/A1/'], 'http://a.example/current/'],
      ['http://b.example/', ['http://b.example/index.php?tema=1'], 'http://b.example/index.php?tema='],
      ['http://c.example/s', ['http://c.example/11H:31'], 'http://c.example/'],
      ['http://d.example/s', [], 'http://d.example/s/'],
    ];
    const site = await siteWith(backend);
    for (const [index, [scheme, members, namespace]] of cases.entries()) {
      const project = `p${index}`;
      const turtle = members.map((uri) => `<${uri}> a skos:Concept .`).join('\n');
      await site.load(`<${scheme}> a skos:ConceptScheme . ${turtle}`, { project });
      const operations = [{ op: 'create', properties: { 'skos:prefLabel': [text('new', 'en')] } }];
      const [{ uri, uuid }] = (await site.ok('POST', '/changes', { body: { project, operations } })).resources;
      expect(uri).toBe(namespace + uuid);
    }
  });

  test("siblings go before the rest of the scheme, and the scheme's pattern before both", async () => {
    const local = '<http://local.example/1> a skos:Concept; skos:broader :a .';
    const site = await siteWith(backend, concepts('a b c') + local);
    const createUnder = (parent, id) =>
      site.edit({ op: 'create', parent, id, properties: { 'skos:prefLabel': [text(id, 'en')] } });
    await createUnder('a', '2');
    await createUnder('b', '3');
    await site.ok('PATCH', '/schemes/v', { body: { uriPattern: 'urn:own:%s' } });
    await createUnder('c', '4');
    expect([(await site.children('a')).sort(), await site.children('b'), await site.children('c')]).toEqual([
      ['http://local.example/1', 'http://local.example/2'],
      ['3'],
      ['urn:own:4'],
    ]);
  });
});
