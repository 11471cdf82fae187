import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/places.js';
import { concepts, difference, graphOf } from '../support/rdf.js';
import { link, names, siteWith, text, uriOf } from '../support/site.js';

const TREE = `${concepts('animals birds fish owl duck plants')}
  :s a skos:ConceptScheme; skos:hasTopConcept :animals, :plants .
  :animals skos:narrower :fish, :birds . :owl skos:broader :birds . :duck skos:broader :birds, :fish .`;

const labelled = (value) => ({ 'skos:prefLabel': [text(value, 'en')] });

describe.each(BACKENDS)('on %s', (backend) => {
  test('a new concept gets a URI, a uuid, stamps and a place, and is found at once', async () => {
    const site = await siteWith(backend, TREE);
    const created = await site.send('POST', '/resources', {
      body: { parent: uriOf('birds'), index: 1, properties: labelled('wren') },
    });
    const { uri, uuid } = created.body;
    expect([created.status, uri, created.headers.get('location')]).toEqual([
      201,
      uriOf(uuid),
      `/api/v1/resource?uuid=${uuid}`,
    ]);
    expect(created.body).toMatchObject({
      revision: 1,
      status: 'approved',
      stamps: { created: { by: 'admin' } },
      schemes: [{ id: 'v', localId: uuid, top: false }],
    });
    expect(await site.children('birds', { order: 'position' })).toEqual(['owl', uuid, 'duck']);
    expect((await site.get('/autocomplete', { text: 'ren' })).items[0].uri).toBe(uri);
  });

  test('a vocabulary can be made from nothing', async () => {
    const site = await siteWith(backend);
    await site.ok('POST', '/projects', { body: { code: 'new', defaultLanguage: 'en' } });
    expect((await site.tryEdit({ op: 'create', properties: labelled('red') })).body.detail).toContain(
      'create one first',
    );
    await site.edit({ op: 'create', kind: 'scheme', properties: labelled('Colour names') });
    await site.ok('PATCH', '/schemes/colour-names', {
      body: { uriPattern: 'https://example.org/colour/%s', order: 'position' },
    });
    await site.edit(
      { op: 'create', properties: labelled('red') },
      { op: 'create', index: 0, properties: labelled('white') },
    );
    const { items } = await site.get('/schemes/colour-names/top');
    expect(items.map(({ label, uri }) => [label.value, uri.slice(0, 27)])).toEqual([
      ['white', 'https://example.org/colour/'],
      ['red', 'https://example.org/colour/'],
    ]);
  });

  test('the export differs by the edit alone', async () => {
    const site = await siteWith(backend, `${TREE} :owl skos:prefLabel "Eule"@de; :foreign [ :deep (1 2) ] .`);
    const before = await site.graph();
    await site.edit(
      { op: 'set', uri: 'owl', property: 'skos:prefLabel', lang: 'de', values: [text('Uhu')] },
      { op: 'add', uri: 'plants', property: 'skos:narrower', values: [link('owl')] },
    );
    expect(difference(before, await site.graph())).toEqual({
      removed: await graphOf(':owl skos:prefLabel "Eule"@de .'),
      added: await graphOf(':owl skos:prefLabel "Uhu"@de . :plants skos:narrower :owl .'),
    });
  });

  test('writing back what was read changes nothing', async () => {
    const site = await siteWith(
      backend,
      `${TREE} :birds skos:related :plants; :foreign [ :deep (1 2) ], "x"^^:type; :see :fish . :plants skos:related :birds .`,
    );
    const read = await site.read('birds');
    const set = { ...read.properties };
    for (const [name, { items }] of Object.entries(read.links)) set[name] = items.map(({ uri }) => ({ uri }));
    expect(
      await site.ok('PATCH', '/resource', { query: { uri: read.uri }, body: { set, status: read.status } }),
    ).toEqual(read);
    expect((await site.get('/changes', { project: 'v' })).items).toHaveLength(1);
  });

  test('steps that cancel out are no change', async () => {
    const site = await siteWith(backend, TREE);
    const step = { uri: 'owl', property: 'skos:related', values: [link('fish')] };
    expect(
      await site.edit(
        { op: 'add', ...step },
        { op: 'remove', ...step },
        { op: 'move', uri: 'owl', to: 'birds', index: 0 },
      ),
    ).toBeNull();
  });

  test('a link edit raises the revision at both ends, and is removed from either', async () => {
    const site = await siteWith(backend, TREE);
    await site.edit({ op: 'remove', uri: 'birds', property: 'skos:broader', values: [link('animals')] });
    expect([
      (await site.read('birds')).revision,
      (await site.read('animals')).revision,
      (await site.read('owl')).revision,
    ]).toEqual([2, 2, 1]);
    expect(await site.top()).toEqual(['animals', 'birds', 'plants']);
  });

  test("a neighbour's new label spoils the cached copy but not an edit", async () => {
    const site = await siteWith(backend, TREE);
    const query = { uri: uriOf('owl') };
    const etag = (await site.send('GET', '/resource', { query })).headers.get('etag');
    const conditional = async () =>
      (await site.send('GET', '/resource', { query, headers: { 'if-none-match': etag } })).status;
    expect(await conditional()).toBe(304);
    await site.edit({ op: 'set', uri: 'birds', property: 'skos:prefLabel', values: [text('Aves', 'en')] });
    expect(await conditional()).toBe(200);
    expect((await site.send('DELETE', '/resource', { query, headers: { 'if-match': '"nonsense"' } })).status).toBe(412);
    expect((await site.send('DELETE', '/resource', { query, headers: { 'if-match': `"7-x", ${etag}` } })).status).toBe(
      200,
    );
  });

  test('a move replaces one link, in the forms that it had, and keeps the first parent first', async () => {
    const site = await siteWith(backend, TREE);
    const before = await site.graph();
    expect((await site.tryEdit({ op: 'move', uri: 'duck', to: 'plants' })).body.detail).toContain('"from"');
    await site.edit(
      { op: 'move', uri: 'duck', from: 'birds', to: 'plants' },
      { op: 'move', uri: 'fish', to: 'plants', index: 0 },
    );
    expect(names((await site.read('duck')).links['skos:broader'].items)).toEqual(['plants', 'fish']);
    expect(await site.children('plants', { order: 'position' })).toEqual(['fish', 'duck']);
    expect(difference(before, await site.graph())).toEqual({
      removed: await graphOf(':duck skos:broader :birds . :animals skos:narrower :fish .'),
      added: await graphOf(':duck skos:broader :plants . :plants skos:narrower :fish .'),
    });
    expect((await site.tryEdit({ op: 'move', uri: 'owl', to: 'plants', index: 3 })).body.detail).toContain(
      'the last place is 2',
    );
  });

  test('concepts move to, within and from the top, and back by undoing', async () => {
    const site = await siteWith(backend, TREE);
    const top = () => site.top('v', { order: 'position' });
    const before = await site.graph();
    const changes = [];
    for (const [move, order] of [
      [{ uri: 'birds', to: 's', index: 1 }, ['animals', 'birds', 'plants']],
      [{ uri: 'plants', to: 's', index: 0 }, ['plants', 'animals', 'birds']],
      [{ uri: 'animals', to: 'plants' }, ['plants', 'birds']],
    ]) {
      changes.unshift([await top(), await site.edit({ op: 'move', ...move })]);
      expect(await top()).toEqual(order);
    }
    for (const [order, change] of changes) {
      await site.undo(change);
      expect(await top()).toEqual(order);
    }
    expect(await site.graph()).toEqual(before);
  });

  test('reordering touches the child and its parent only', async () => {
    const site = await siteWith(
      backend,
      concepts('p') + Array.from({ length: 300 }, (_, n) => `${concepts(`c${n}`)} :c${n} skos:broader :p .`).join('\n'),
    );
    const change = await site.get(`/changes/${await site.edit({ op: 'move', uri: 'c299', to: 'p', index: 1 })}`);
    expect(change).toMatchObject({ size: 2, summary: 'Moved "c299" to "p"' });
    expect(change.entries[0].moved).toEqual([{ uri: uriOf('c299'), under: uriOf('p') }]);
    expect(await site.children('p', { order: 'position', limit: 3 })).toEqual(['c0', 'c299', 'c1']);
  });

  test('descendants follow a concept into another scheme', async () => {
    const site = await siteWith(backend, `${TREE} :t a skos:ConceptScheme; skos:hasTopConcept :x . ${concepts('x')}`);
    const change = await site.edit({ op: 'move', uri: 'birds', to: 'x' });
    const schemes = async (name) => (await site.read(name)).schemes.map(({ id }) => id);
    expect([await schemes('owl'), await schemes('duck')]).toEqual([['t'], ['v', 't']]);
    await site.undo(change);
    expect([await schemes('owl'), await schemes('duck')]).toEqual([['v'], ['v']]);
  });

  test('an edit is refused for each kind of fault that it adds, and nothing of it stays', async () => {
    const site = await siteWith(
      backend,
      `${TREE} :owl skos:notation "1" . :g a skos:Collection; skos:prefLabel "g"; skos:member :h . :h a skos:Collection .
      :t a skos:ConceptScheme; skos:hasTopConcept :x . ${concepts('x')} :l a xl:Label; xl:literalForm "other"@en .`,
    );
    const before = await site.graph();
    const cases = [
      ['doubled-label', 'add', 'duck', 'skos:prefLabel', text('drake', 'EN')],
      ['doubled-label', 'add', 'duck', 'skosxl:prefLabel', link('l')],
      ['missing-label', 'remove', 'duck', 'skos:prefLabel', text('duck', 'en')],
      ['label-clash', 'add', 'duck', 'skos:altLabel', text('duck', 'en')],
      ['empty-value', 'add', 'duck', 'skos:definition', text(' ', 'en')],
      ['not-text', 'add', 'duck', 'skos:altLabel', link('owl')],
      ['not-a-link', 'add', 'duck', 'skos:broader', text('birds')],
      ['self-link', 'add', 'duck', 'skos:related', link('duck')],
      ['wrong-kind', 'add', 'duck', 'skos:broader', link('nowhere')],
      ['wrong-kind', 'add', 'duck', 'skos:related', link('g')],
      ['cycle', 'add', 'duck', 'skos:narrower', link('animals')],
      ['cycle', 'add', 'h', 'skos:member', link('g')],
      ['cross-scheme', 'add', 'duck', 'skos:related', link('x')],
      ['repeated-notation', 'add', 'duck', 'skos:notation', text('1')],
      ['literal-form', 'add', 'l', 'skosxl:literalForm', text('second', 'en')],
      ['unknown-status', 'add', 'duck', 'openskos:status', text('deleted')],
      ['missing-successor', 'add', 'duck', 'openskos:status', text('redirected')],
    ];
    for (const [rule, op, uri, property, value] of cases) {
      const harmless = { op: 'add', uri: 'fish', property: 'skos:altLabel', values: [text('pisces', 'la')] };
      const { status, body } = await site.tryEdit(harmless, { op, uri, property, values: [value] });
      expect([status, body.faults?.[0].rule], body.detail).toEqual([rule === 'repeated-notation' ? 409 : 400, rule]);
    }
    expect([await site.graph(), await site.search('pisces')]).toEqual([before, []]);
    expect(await site.edit({ op: 'add', uri: 'x', property: 'skos:notation', values: [text('1')] })).not.toBeNull();
  });

  test('bad values are refused by name', async () => {
    const site = await siteWith(backend, TREE);
    for (const [property, value, message] of [
      ['skos:altLabel', text('x', 'not a tag'), 'not a language tag'],
      ['skos:exactMatch', { uri: 'no scheme' }, 'not an absolute IRI'],
      ['skos:exactMatch', { uri: 'http://a.example/> <b' }, 'not an absolute IRI'],
      ['altLabel', text('x'), '"altLabel" is not an absolute IRI'],
      ['skos:altLabel', { value: 'x', lang: 'en', datatype: 'xsd:token' }, 'both a language and a datatype'],
      ['skos:altLabel', { label: 'x' }, 'body.operations.0.values.0'],
      ['rdf:type', link('http://www.w3.org/2004/02/skos/core#Concept'), 'kind of resource'],
    ]) {
      const { status, body } = await site.tryEdit({
        op: property === 'rdf:type' ? 'remove' : 'add',
        uri: 'owl',
        property,
        values: [value],
      });
      expect([status, body.detail]).toEqual([400, expect.stringContaining(message)]);
    }
  });

  test('untidy data can be edited and mended, and the mending undone', async () => {
    const untidy = `${concepts('a b')} :a skos:prefLabel "second"@en; skos:broader :b, :missing; skos:notation "1" . :b skos:broader :a; skos:notation "1" . :c a skos:Concept .`;
    const site = await siteWith(backend, untidy);
    for (const uri of ['a', 'c'])
      await site.undo(await site.edit({ op: 'add', uri, property: 'skos:definition', values: [text('fine', 'en')] }));
    await site.undo(
      await site.edit(
        { op: 'remove', uri: 'a', property: 'skos:prefLabel', values: [text('second', 'en')] },
        { op: 'set', uri: 'a', property: 'skos:broader', values: [] },
        { op: 'set', uri: 'a', property: 'skos:notation', values: [] },
        { op: 'add', uri: 'c', property: 'skos:prefLabel', values: [text('c', 'en')] },
      ),
    );
    await site.edit({ op: 'delete', uri: 'a' });
    await site.edit({ op: 'restore', uri: 'a' });
    expect(await site.graph()).toEqual(await graphOf(untidy));
  });

  test("editing a SKOS-XL label keeps its identity and changes its concept's label and revision", async () => {
    const site = await siteWith(
      backend,
      ':a a skos:Concept; xl:prefLabel :l . :l a xl:Label; xl:literalForm "oak"@en; dct:source "flora" .',
    );
    await site.edit({ op: 'set', uri: 'l', property: 'skosxl:literalForm', values: [text('elm', 'en')] });
    expect(await site.read('a')).toMatchObject({
      revision: 2,
      label: { value: 'elm' },
      links: { 'skosxl:prefLabel': { items: [link('l')] } },
    });
    expect([await site.search('oak'), await site.search('elm'), await site.search('elm', { kind: 'label' })]).toEqual([
      [],
      ['a'],
      ['l'],
    ]);
    await site.edit(
      { op: 'create', kind: 'label', uri: 'm', properties: { 'skosxl:literalForm': [text('Ulme', 'de')] } },
      { op: 'add', uri: 'a', property: 'skosxl:prefLabel', values: [link('m')] },
    );
    expect((await site.read('a', { lang: 'de' })).label.value).toBe('Ulme');
  });

  test('relation types give inverse and symmetric links', async () => {
    const site = await siteWith(backend, TREE);
    const [eats, eatenBy, rivals] = ['eats', 'eatenBy', 'rivals'].map(uriOf);
    await site.edit(
      {
        op: 'create',
        kind: 'relationType',
        uri: eats,
        properties: { 'owl:inverseOf': [link(eatenBy)], 'rdfs:label': [text('eats', 'en')] },
      },
      {
        op: 'create',
        kind: 'relationType',
        uri: rivals,
        properties: { 'rdf:type': [link('http://www.w3.org/2002/07/owl#SymmetricProperty')] },
      },
      { op: 'add', uri: 'duck', property: eats, values: [link('plants')] },
      { op: 'add', uri: 'duck', property: rivals, values: [link('plants')] },
      { op: 'add', uri: 'duck', property: uriOf('likes'), values: [link('plants')] },
    );
    expect(
      (await site.get('/projects/v/relation-types')).items.map(({ property, inverse }) => [property, inverse]),
    ).toEqual([
      [eats, eatenBy],
      [rivals, rivals],
    ]);
    const duck = { items: [link('duck')] };
    expect(await site.read('plants')).toMatchObject({
      links: { [eatenBy]: duck, [rivals]: duck },
      incoming: { [uriOf('likes')]: duck },
    });
    expect(
      await site.get('/resource/links', { uri: uriOf('plants'), property: uriOf('likes'), incoming: true }),
    ).toMatchObject(duck);
    expect(await site.edit({ op: 'add', uri: 'plants', property: eatenBy, values: [link('duck')] })).toBeNull();
    expect((await site.tryEdit({ op: 'delete', uri: eats })).status).toBe(409);
    await site.edit(
      { op: 'remove', uri: 'plants', property: eatenBy, values: [link('duck')] },
      { op: 'delete', uri: eats },
    );
    expect((await site.read('duck')).links[eats]).toBeUndefined();
  });

  test('a status is said in the terms that the data uses', async () => {
    const site = await siteWith(backend, `${concepts('plain open')} :open openskos:status "candidate\\n " .`);
    expect((await site.read('open')).status).toBe('candidate');
    await site.edit(
      { op: 'status', uri: 'plain', status: 'obsolete', replacedBy: 'open' },
      { op: 'status', uri: 'open', status: 'approved' },
    );
    expect(await site.graph()).toEqual(
      await graphOf(
        `${concepts('plain open')} :plain owl:deprecated true; dct:isReplacedBy :open . :open openskos:status "approved" .`,
      ),
    );
    expect((await site.read('open')).stamps.accepted.by).toBe('admin');
  });

  test('the status workflow holds where an institution turns it on', async () => {
    const site = await siteWith(backend, TREE);
    await site.ok('PATCH', '/institutions/main', { body: { statusWorkflow: true } });
    await site.edit({ op: 'create', uri: 'new', parent: 'birds', properties: labelled('new') });
    expect((await site.read('new')).status).toBe('candidate');
    expect((await site.tryEdit({ op: 'status', uri: 'new', status: 'obsolete' })).status).toBe(409);
    const approval = await site.edit({ op: 'status', uri: 'new', status: 'approved' });
    expect(
      (await site.tryEdit({ op: 'set', uri: 'new', property: 'openskos:status', values: [text('candidate')] })).status,
    ).toBe(409);
    await site.undo(approval);
    expect((await site.read('new')).status).toBe('candidate');
  });

  test('a read-only scheme refuses edits, but may be mapped to', async () => {
    const site = await siteWith(backend, `${TREE} :t a skos:ConceptScheme; skos:hasTopConcept :x . ${concepts('x')}`);
    const locking = await site.edit({ op: 'configure', uri: 's', settings: { readOnly: true } });
    for (const operation of [
      { op: 'delete', uri: 'owl' },
      { op: 'status', uri: 'owl', status: 'obsolete' },
      { op: 'create', parent: 'owl', properties: labelled('chick') },
    ]) {
      expect((await site.tryEdit(operation)).status).toBe(405);
    }
    await site.edit({ op: 'add', uri: 'x', property: 'skos:closeMatch', values: [link('owl')] });
    await site.undo(locking);
    expect((await site.tryEdit({ op: 'status', uri: 'owl', status: 'obsolete' })).status).toBe(200);
  });

  test('two editions of a vocabulary: reading takes the oldest, and a write must say which', async () => {
    const site = await siteWith(backend, TREE);
    await site.load(TREE, { project: 'next' });
    const body = { add: { 'skos:altLabel': [text('hooter', 'en')] } };
    const refused = await site.send('PATCH', '/resource', { query: { uri: uriOf('owl') }, body });
    expect([refused.status, refused.body.projects]).toEqual([400, ['v', 'next']]);
    await site.ok('PATCH', '/resource', { query: { uri: uriOf('owl'), project: 'next' }, body });
    expect([await site.read('owl'), await site.read('owl', { project: 'next' })]).toMatchObject([
      { project: 'v', revision: 1 },
      { project: 'next', revision: 2 },
    ]);
  });

  test('in a hierarchy of classes, a new concept is a subclass', async () => {
    const classes =
      ':Animal a owl:Class; rdfs:label "animal"@en . :Bird a owl:Class; rdfs:label "bird"@en; rdfs:subClassOf :Animal, [ a owl:Restriction ] .';
    const site = await siteWith(backend, classes);
    expect([site.report.concepts, await site.top(), await site.children('Animal'), await site.search('bird')]).toEqual([
      2,
      ['Animal'],
      ['Bird'],
      ['Bird'],
    ]);
    await site.edit({ op: 'create', uri: 'Owl', parent: 'Bird', properties: { 'rdfs:label': [text('owl', 'en')] } });
    expect(await site.graph()).toEqual(
      await graphOf(`${classes} :Owl a owl:Class; rdfs:label "owl"@en; rdfs:subClassOf :Bird .`),
    );
  });
});
