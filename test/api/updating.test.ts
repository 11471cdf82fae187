import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eraseProject } from '../../src/core/projects.js';
import { undo } from '../../src/core/write/undo/undo.js';
import { OPERATOR } from '../../src/model/access.js';
import { BACKENDS } from '../support/places.js';
import { runs } from '../support/random.js';
import { concepts, difference, graphOf, PREFIXES, V } from '../support/rdf.js';
import { exportText, importText, names, siteWith, text, uriOf } from '../support/site.js';

const SCHEME = ':s a skos:ConceptScheme .';
const FIRST = `${SCHEME} ${concepts('top other same moved gone')} :renamed a skos:Concept; skos:prefLabel "old"@en .
  :moved skos:broader :top . :gone skos:broader :top; xl:altLabel :l . :l a xl:Label; xl:literalForm "alias"@en .`;
const SECOND = `${SCHEME} ${concepts('top other same moved fresh')} :renamed a skos:Concept; skos:prefLabel "newer"@en .
  :moved skos:broader :other . :fresh skos:broader :other .`;

const listed = (changes) =>
  Object.fromEntries(
    Object.entries(changes).flatMap(([name, { items }]) => (items.length > 0 ? [[name, names(items)]] : [])),
  );
const replace = (site, turtle, options) => site.load(turtle, { replace: true, ...options });
const sheet = (site, content, options) =>
  importText(site.database, content, { name: 'sheet.csv', project: 'v', replace: true, ...options });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe.each(BACKENDS)('on %s', (backend) => {
  test('a dry run shows the difference, and replacing applies just that, as one change that can be undone', async () => {
    const site = await siteWith(backend, FIRST);
    await site.ok('POST', '/resource/threads', { query: { uri: uriOf('renamed') }, body: { body: 'hello' } });
    const [before, { uuid }] = [await site.graph(), await site.read('renamed')];
    const upload = (query) =>
      site.ok('POST', '/imports', { query: { project: 'v', ...query }, body: PREFIXES + SECOND });
    const preview = await upload({ replace: true, dryRun: true });
    expect(listed(preview.changes)).toEqual({
      added: ['fresh'],
      changed: ['renamed'],
      moved: ['moved'],
      removed: ['gone', 'l'],
    });
    expect([preview.changes.changed.items[0], preview.changes.moved.items[0].differences]).toMatchObject([
      {
        label: 'newer',
        differences: [
          { property: 'skos:prefLabel', removed: [{ text: 'old', lang: 'en' }], added: [{ text: 'newer' }] },
        ],
      },
      [{ property: 'skos:broader', removed: [{ text: 'top', uri: uriOf('top') }], added: [{ text: 'other' }] }],
    ]);
    expect([(await upload({ dryRun: true })).ifReplaced, await site.graph()]).toEqual([preview.changes, before]);

    const report = await upload({ replace: true });
    expect([report.changes, await site.graph()]).toEqual([preview.changes, await graphOf(SECOND)]);
    expect(await Promise.all(['renamed', 'same', 'gone'].map((name) => site.read(name)))).toMatchObject([
      { uuid, revision: 2 },
      { revision: 1 },
      { status: 'deleted' },
    ]);
    expect([
      await site.children('other'),
      await site.search('old'),
      await site.search('newer'),
      (await site.get('/resource/threads', { uri: uriOf('renamed') })).items.length,
      (await site.get('/resource/history', { uri: uriOf('renamed') })).items.map(({ id }) => id),
    ]).toEqual([['fresh', 'moved'], [], ['renamed'], 1, [report.change]]);
    expect(await upload({ replace: true })).toMatchObject({ added: 0, updated: 0, removed: 0, change: null });

    expect((await (await site.as('editor')).send('POST', `/changes/${report.change}/undo`)).status).toBe(403);
    const undone = await site.undo(report.change);
    expect([await site.graph(), await site.children('top'), await site.search('alias')]).toEqual([
      before,
      ['gone', 'moved'],
      ['gone'],
    ]);
    await site.undo(undone.id);
    await site.edit({ op: 'restore', uri: 'gone' });
    expect([await site.children('top'), await site.search('alias'), await site.search('newer')]).toEqual([
      ['gone'],
      ['gone'],
      ['renamed'],
    ]);
  });

  test('undoing leaves later edits alone, and is refused where they touch the same', async () => {
    const site = await siteWith(backend, FIRST);
    const { change } = await replace(site, SECOND);
    await site.edit({ op: 'add', uri: 'renamed', property: 'skos:note', values: [text('mine')] });
    const later = await site.edit({ op: 'move', uri: 'same', to: 'fresh' });
    expect((await site.send('POST', `/changes/${change}/undo`)).body).toMatchObject({
      status: 409,
      detail: expect.stringContaining('fresh'),
    });
    await site.undo(later);
    await site.undo(change);
    expect(await site.graph()).toEqual(await graphOf(`${FIRST} :renamed skos:note "mine" .`));
  });

  test('a concept in use stays as obsolete, with its place and labels, unless it is forced out', async () => {
    const site = await siteWith(backend, FIRST);
    await site.ok('POST', '/resource/usages', { query: { uri: uriOf('gone') }, body: { usedBy: 'urn:x:record' } });
    await site.load(`${concepts('foreign')} :foreign skos:closeMatch :same .`, { project: 'w' });
    const edition = SECOND.replace(concepts('same'), '');
    const report = await replace(site, edition);
    expect([report.removed, codesOf(report), report.changes.kept.items]).toMatchObject([
      0,
      ['in-use'],
      [
        { label: 'same', usedBy: [uriOf('foreign')] },
        { label: 'gone', usedBy: ['urn:x:record'] },
      ],
    ]);
    expect([(await site.read('gone')).status, await site.children('top'), await site.search('alias')]).toEqual([
      'obsolete',
      ['gone'],
      ['gone'],
    ]);
    await replace(site, edition, { force: true });
    expect(await site.graph({ project: 'v' })).toEqual(await graphOf(edition));
  });

  test("a project's other vocabularies stay, even one that the file names", async () => {
    const site = await siteWith(backend, `${FIRST} :t a skos:ConceptScheme . :top skos:inScheme :s .`);
    const other = `:t a skos:ConceptScheme; dct:creator :me . :me rdfs:label "me" . ${concepts('x')} :x skos:inScheme :t .`;
    await site.load(other, { project: 'v', name: 'other.ttl' });
    const edition = `${SECOND} :t a skos:ConceptScheme . :x skos:note "seen" .`;
    expect(codesOf(await replace(site, edition))).toEqual(['other-scheme']);
    expect(await site.graph()).toEqual(await graphOf(edition + other));
  });

  test('the order of a list follows its new edition, and only what moved is listed', async () => {
    const node = (name, nodes) => ({ name, labels: { en: name }, nodes });
    const lists = (tops, children) =>
      JSON.stringify([
        node(
          'list',
          [...tops].map((name) => node(name, name === 'a' ? [...children].map((each) => node(each)) : [])),
        ),
      ]);
    const site = await siteWith(backend);
    await importText(site.database, lists('abc', 'wxy'), { name: 'v.json' });
    const order = async () => {
      const tops = (await site.get('/schemes/list/top')).items;
      const { items } = await site.get('/resource/children', {
        uri: tops.find(({ label }) => label.value === 'a').uri,
      });
      return [...tops, ...items].map(({ label }) => label.value).join('');
    };
    const { changes, change } = await importText(site.database, lists('cnab', 'xzyw'), {
      name: 'v.json',
      replace: true,
    });
    expect([await order(), changes.moved.items.map(({ label }) => label).sort()]).toEqual(['cnabxzyw', ['c', 'w']]);
    await site.undo(change);
    expect(await order()).toBe('abcwxy');
  });

  test('a sheet updates only the columns that it has', async () => {
    const site = await siteWith(
      backend,
      `${SCHEME} ${concepts('a b c')} :a skos:prefLabel "A"@de; skos:notation "1"^^xsd:token; skos:narrower :b; skos:note "n" .
      :b skos:definition " kept "@en; xl:altLabel :l, :m . :c skos:definition "dropped"@en; skos:topConceptOf :s . :g a skos:Collection; skos:member :a .
      :l a xl:Label; xl:literalForm "el"@en . :m a xl:Label; xl:literalForm "em"@en .`,
    );
    const before = await site.graph();
    const content = `URI,Label,Notation,Definition,Parent,Synonyms\n${V}a,a,1,,,\n${V}b,b,,kept,a,el\n${V}c,see,,,b,`;
    expect(listed((await sheet(site, content)).changes)).toEqual({ changed: ['b', 'c'], moved: ['c'] });
    expect(difference(before, await site.graph())).toEqual({
      removed: await graphOf(
        ':b xl:altLabel :m . :c skos:prefLabel "c"@en; skos:definition "dropped"@en; skos:topConceptOf :s .',
      ),
      added: await graphOf(':c skos:prefLabel "see"@en; skos:broader :b .'),
    });
    expect([(await site.read('a')).revision, await site.top()]).toEqual([1, ['a']]);
    expect(listed((await sheet(site, 'id,Label (fr)\nb,bé\nd,dé', { keepMissing: true })).changes)).toEqual({
      added: ['d'],
      changed: ['b'],
    });
    expect(listed((await sheet(site, 'id,note\na,\nb,\nd,')).changes).removed).toEqual(['c']);
  });

  test('the next edition of a file without IRIs lands on the same concepts, whatever it is called', async () => {
    const site = await siteWith(backend);
    const editions = {
      csv: ['Level 1,Level 2\nA,B\nA,C\nD,', 'Level 1,Level 2\nA,B\nD,C'],
      json: [1, 2].map((parent) =>
        JSON.stringify(
          [1, 2, 3].map((id) => ({ id, labels: [{ label: 'ADC'[id - 1] }], broader: id === 3 ? [parent] : [] })),
        ),
      ),
    };
    for (const [project, [first, second]] of Object.entries(editions)) {
      await importText(site.database, first, { name: `2024.${project}`, project, lang: 'en' });
      const report = await importText(site.database, second, {
        name: `2025.${project}`,
        project,
        replace: true,
        lang: project === 'json' ? 'en' : undefined,
      });
      expect(report).toMatchObject({
        added: 0,
        removed: 0,
        changes: { changed: { total: 0 }, moved: { items: [{ label: 'C' }] } },
      });
    }
  });

  test('a mapping set replaces only the mappings between its two vocabularies', async () => {
    const own = `${concepts('a b')} :a skos:exactMatch <http://else.org/1> .`;
    const site = await siteWith(backend, `${own} :b skos:closeMatch <http://to.org/1> .`);
    await sheet(
      site,
      `# curie_map:\n#   V: ${V}\n#   T: http://to.org/\nsubject_id\tsubject_label\tpredicate_id\tobject_id\nV:a\tAy\tskos:narrowMatch\tT:2`,
    );
    expect(await site.graph()).toEqual(await graphOf(`${own} :a skos:narrowMatch <http://to.org/2> .`));
  });

  test.each(['csv', 'tsv', 'xlsx'])('an export as %s imports back, and has no formula', async (format) => {
    const turtle = `${SCHEME} :a a skos:Concept; skos:prefLabel "=1+1"@en, "'@x"@de, "-" ; skos:altLabel "a|b;c"@en, "d\\n\\"e\\" _x000A_"@en;
      skos:notation "007"; skos:definition <http://e.org/d>; dct:source "http://text.org/", <urn:isbn:1>, <x:y>; dct:created "2020"^^xsd:gYear .
      :b a skos:Concept; skos:prefLabel "+b,=c"@en; skos:broader :a, :c . ${concepts('c')} :g a skos:OrderedCollection; skos:memberList (:c :a) .`;
    const site = await siteWith(backend, turtle);
    const response = await fetch(`${site.url}/api/v1/export?format=${format}`);
    const [body, name] = [Buffer.from(await response.arrayBuffer()), `v.${format}`];
    expect(response.headers.get('content-disposition')).toContain(name);
    if (format !== 'xlsx') expect(body.toString().replace('+b,=c', '')).not.toMatch(/(^|[,\t])"?[=+@-]/m);
    expect(await sheet(site, body, { name })).toMatchObject({ format, added: 0, updated: 0, removed: 0 });
    await importText(site.database, body, { name, project: 'copy' });
    expect(await site.graph({ project: 'copy' })).toEqual(await graphOf(turtle));
  });

  test('any edition gives its own graph and tree, and undoing gives the earlier ones', async () => {
    const name = fc.constantFrom(...'abcde');
    const statement = fc.oneof(
      fc
        .tuple(name, fc.constantFrom('broader', 'narrower', 'related', 'member'), name)
        .map(([a, link, b]) => `:${a} skos:${link} :${b} .`),
      fc.tuple(name, name).map(([a, b]) => `:${a} skos:prefLabel "${b}"@en .`),
      fc.tuple(name, name).map(([a, b]) => `:graph { :${a} skos:related :${b} }`),
      fc.tuple(name, name).map(([a, b]) => `:${a} xl:altLabel :l${b} . :l${b} a xl:Label; xl:literalForm "${a}" .`),
      name.map((a) => `:${a} dct:source _:shared, [ rdfs:label "${a}" ] . _:shared rdfs:label "shared" .`),
      name.map((a) => `:s skos:hasTopConcept :${a} .`),
    );
    const type = fc.constantFrom(
      'skos:Concept',
      'skos:Concept',
      'skos:Concept',
      'skos:Collection',
      ':Thing',
      undefined,
    );
    const edition = fc
      .tuple(
        fc.array(type, { minLength: 5, maxLength: 5 }),
        fc.uniqueArray(statement, { maxLength: 10 }),
        fc.shuffledSubarray([':a', ':b', ':c']),
      )
      .map(([types, statements, list]) =>
        [
          `${SCHEME} :z a skos:Concept . :o a skos:OrderedCollection; skos:memberList (${list.join(' ')}) .`,
          ...types.map((each, index) => (each ? `:${'abcde'[index]} a ${each} .` : '')),
          ...statements,
        ].join('\n'),
      );
    const site = await siteWith(backend);
    const stateOf = async (project) => {
      const graph = await site.graph({ project });
      const isPlace = (line) =>
        /inScheme|topConceptOf/.test(line) && graph.some((each) => each.startsWith(line.split(' ')[0]));
      return [graph, (await site.graph({ project, inferred: true })).filter(isPlace)];
    };
    let count = 0;
    await fc.assert(
      fc.asyncProperty(edition, edition, async (first, second) => {
        const [project, fresh] = [`p${++count}`, `fresh${count}`];
        await site.load(first, { project });
        await site.load(second, { project: fresh });
        const before = await stateOf(project);
        const { change } = await replace(site, second, { project, force: true });
        expect(await stateOf(project)).toEqual(await stateOf(fresh));
        const again = await importText(site.database, await exportText(site.database, { project, format: 'nquads' }), {
          name: 'v.nq',
          project,
          replace: true,
        });
        expect(again.change).toBeNull();
        if (change !== null) await undo(site.database, OPERATOR, change);
        expect(await stateOf(project)).toEqual(before);
        for (const code of [project, fresh]) await eraseProject(site.database, OPERATOR, code);
      }),
      runs(1, 15),
    );
  });
});
