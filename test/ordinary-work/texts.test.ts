// Checks that a label or note means the same through every API, and keeps what hangs on it when it is changed.

import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { open } from '../../src/core/database.js';
import { search } from '../../src/core/read/search/search.js';
import { OPERATOR } from '../../src/model/access.js';
import { FIRST_NOTE_FIELD } from '../../src/model/search/terms.js';
import { rowsOf } from '../../src/store/db/sql.js';
import { inFirstFormat } from '../support/first-format.js';
import { changesOf } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { graphOf } from '../support/rdf.js';
import { exportText, importText, text } from '../support/site.js';
import { A, retyped, serving, WRITERS } from './writers.js';

const CONCEPT = ':v a skos:ConceptScheme . :a a skos:Concept; skos:inScheme :v .';
const NAMED = `${CONCEPT} :a skos:prefLabel "cholera"@en .`;
const NOTE_TYPES = ['changeNote', 'definition', 'editorialNote', 'example', 'historyNote', 'scopeNote', 'note'];
const OWN = 'urn:x-termarium:terms#';

const html = (lang, content) => `"<div xml:lang=\\"${lang}\\">${content}</div>"^^rdf:HTML`;

/** The ways to state an English note. WORD is what gets corrected. */
const NOTE_FORMS = {
  plain: (property) => `:a ${property} "An acute WORD of the gut"@en .`,
  'in a graph': (property) => `:g { :a ${property} "An acute WORD of the gut"@en }`,
  wrapped: (property) => `:a ${property} ${html('en', 'An <em>acute</em> WORD, H<sub>2</sub>O &amp; salt')} .`,
  'wrapped otherwise': (property) => `:a ${property} "<div class='x' lang='en'>An <u>acute</u> WORD</div>"^^rdf:HTML .`,
  'untagged HTML': (property) => `:a ${property} "An acute WORD of the gut"^^rdf:HTML .`,
  XML: (property) => `:a ${property} "<span xml:lang='en'>An <term n='1'>acute</term> WORD</span>"^^rdf:XMLLiteral .`,
  typed: (property) => `:a ${property} "An acute WORD of the gut"^^xsd:token .`,
  'a node': (property) =>
    `:g { :a ${property} [ rdf:value "An acute WORD of the gut"@en, "Eine Seuche"@de; dct:source "Duden" ] }`,
  'a node with markup': (property) =>
    `:a ${property} [ rdf:value ${html('en', 'An <b>acute</b> WORD')}; dct:source :d ] .`,
  linked: (property) => `:a ${property} :n . :n rdf:value "An acute WORD of the gut"@en; dct:source "Duden" .`,
};

const LABEL_FORMS = {
  linked: (field) => `:a xl:${field} :l . :l a xl:Label; xl:literalForm "Asiatic WORD"@en; dct:source "Duden" .`,
  twins: (field) =>
    `:g { :a skos:${field} "Asiatic WORD"@en; xl:${field} :l . :l a xl:Label; xl:literalForm "Asiatic WORD"@en }`,
};

describe.each(BACKENDS)('on %s', (backend) => {
  test.each(Object.entries(NOTE_FORMS))(
    'a definition that is %s is corrected in place by every API',
    async (name, form) => {
      const stated = (word) => NAMED + form('skos:definition').replace('WORD', word);
      const clients = await serving(backend, stated('word0'));
      // The form and sheets have a link in place of a linked note.
      const writers = Object.entries(WRITERS).slice(0, name === 'linked' ? 4 : undefined);
      for (const [, write] of writers) await write(clients);
      await clients.is(stated('word0'));
      expect(await changesOf(clients.site)).toHaveLength(1);
      expect(await clients.page()).toMatch(/class="definition".*word0.*<script/s);
      for (const [index, [api, write]] of writers.entries()) {
        await write(clients, [`word${index}`, `word${index + 1}`]);
        await clients.is(stated(`word${index + 1}`), api);
      }
    },
  );

  test('notes of every type are corrected in one request, and each keeps its source', async () => {
    const stated = (word) =>
      NAMED +
      NOTE_TYPES.map(
        (type) => `:a skos:${type} [ rdf:value "Spread by ${word} water"@en; dct:source "${type} 1" ],
          [ rdf:value "First seen in ${word} Bengal"@en; dct:source "${type} 2" ] .`,
      ).join('');
    const clients = await serving(backend, stated('old'));
    await clients.putItem(({ notes }) => ({ notes: retyped(notes, ['old', 'new']).reverse() }));
    await clients.is(stated('new'));
    await clients.patch({
      set: { 'skos:example': [text('First seen in new Bengal.', 'en'), text('Spread by new water.', 'en')] },
    });
    await clients.is(stated('new').replace(/"@en(; dct:source "example)/g, '."@en$1'));
  });

  test.each(Object.entries(LABEL_FORMS))(
    'a SKOS-XL label (%s) is corrected in place by every API',
    async (_name, form) => {
      for (const field of ['prefLabel', 'altLabel']) {
        const stated = (word) => (field === 'prefLabel' ? CONCEPT : NAMED) + form(field).replaceAll('WORD', word);
        const clients = await serving(backend, stated('word0'));
        const writers = Object.entries(WRITERS).filter(([api]) => field === 'prefLabel' || api !== 'DSP');
        for (const [index, [api, write]] of writers.entries()) {
          await write(clients, [`word${index}`, `word${index + 1}`]);
          await clients.is(stated(`word${index + 1}`), `${api}, ${field}`);
          expect(await clients.site.search(`word${index + 1}`), api).toEqual(['a']);
        }
      }
    },
  );

  test('a nested label is corrected in place, and a shared one is left to its other owner', async () => {
    const shared = ':b a skos:Concept; skos:prefLabel "b"@en; xl:altLabel :l . :l xl:literalForm "blue death"@en .';
    const nested = (word) => `:a xl:hiddenLabel [ xl:literalForm "${word}"@en; dct:source "log" ] .`;
    for (const api of ['Atramhasis', 'a sheet']) {
      const clients = await serving(backend, `${NAMED} ${shared} ${nested('kolera')} :a xl:altLabel :l .`);
      const pairs = [
        ['kolera', 'collera'],
        ['blue death', 'blue deaths'],
      ];
      if (api === 'Atramhasis') await WRITERS.Atramhasis(clients, ...pairs);
      else await clients.putSheet((content) => content.replace(...pairs[0]).replace(...pairs[1]));
      await clients.is(`${NAMED} ${shared} ${nested('collera')} :a skos:altLabel "blue deaths"@en .`, api);
    }
  });

  test('a sheet moves a SKOS-XL label to another column, and the edition can be undone', async () => {
    const labels = (word) => `:l xl:literalForm "cholera"@en . :m xl:literalForm "${word}"@en .`;
    const stated = `${CONCEPT} ${labels('blue death')} :a xl:prefLabel :m; xl:altLabel :l .`;
    const clients = await serving(backend, stated);
    await clients.putSheet(() => `URI,skos:prefLabel@en,skos:altLabel@en\n${A},cholera,blue death`);
    await clients.is(`${CONCEPT} ${labels('blue death')} :a xl:prefLabel :l; xl:altLabel :m .`);
    await clients.putSheet((content) => content.replace('blue death', 'Blue Death'));
    await clients.is(`${CONCEPT} ${labels('Blue Death')} :a xl:prefLabel :l; xl:altLabel :m .`);
    for (const { id } of (await changesOf(clients.site)).slice(1).reverse()) await clients.site.undo(id);
    await clients.is(stated);
  });

  test('a sheet shows markup under its language, and gives it back to a new project', async () => {
    const note = `:a skos:definition ${html('de', 'Eine <em>Seuche</em>')} .`;
    const { site } = await serving(backend, `${NAMED} ${note}`);
    const content = await exportText(site.database, { format: 'csv' });
    expect(content).toContain('skos:definition@de^^rdf:HTML');
    expect(content).not.toContain('<div');
    await importText(site.database, content, { name: 'copy.csv', project: 'copy' });
    expect(await site.graph({ project: 'copy' })).toEqual(expect.arrayContaining(await graphOf(note)));
  });

  test('a definition with markup stands beside one in another language, and reads alike everywhere', async () => {
    const clients = await serving(backend, NAMED);
    const { api, site } = clients;
    const note = 'Eine <em>akute</em> Seuche &amp; Plage';
    await clients.putItem(() => ({ notes: [{ type: 'definition', language: 'de', note }] }));
    expect((await clients.terms()).definition.label).toBeNull();
    const { definition } = await clients.putTerms(() => ({ definition: { label: 'An <em>acute</em> disease' } }));
    const named = `${NAMED} :a <${OWN}definitionTerm> [ <${OWN}termId> <${definition.termId}> ] .`;
    await clients.is(`${named} :a skos:definition ${html('de', note)}, ${html('en', 'An <em>acute</em> disease')} .`);
    expect((await clients.node()).comments).toEqual([
      { value: note, language: 'de' },
      { value: 'An <em>acute</em> disease', language: 'en' },
    ]);
    const found = (query, lang) => site.search(query, { fields: 'notes', lang });
    expect([await found('akute', 'de'), await found('akute', 'en'), await found('div OR em OR amp OR lang')]).toEqual([
      ['a'],
      [],
      [],
    ]);
    const extend = JSON.stringify({ ids: [A], properties: [{ id: 'definition', settings: { lang: 'de' } }] });
    expect((await api.get('/reconcile/v', { extend })).rows[A].definition).toEqual([
      { str: 'Eine akute Seuche & Plage' },
    ]);
    expect(await api.get('/reconcile/v/view/preview', { id: A })).toContain('An acute disease');
    const { results } = await api.get('/rest/v1/search', { query: 'cholera', fields: 'definition' });
    expect(JSON.stringify(results)).toContain('["Eine akute Seuche & Plage","An acute disease"]');

    await site.edit({ op: 'set', uri: 'a', property: 'skos:definition', lang: '', values: [] });
    await site.edit({
      op: 'set',
      uri: 'a',
      property: 'skos:definition',
      lang: 'en',
      values: [text('A <em>grave</em> one')],
    });
    await clients.is(`${named} :a skos:definition ${html('de', note)}, ${html('en', 'A <em>grave</em> one')} .`);
  });

  test('notes that the first release indexed with their tags are indexed again', async () => {
    const { site } = await serving(backend, `${NAMED} :a skos:note ${html('de', '<em>akute</em> Seuche')} .`);
    const location = await inFirstFormat(site, backend, async (tx) => {
      const isNote = sql`field >= ${FIRST_NOTE_FIELD}`;
      await rowsOf(tx, sql`update term set lang = '', words = 'div em akute em seuche div' where ${isNote}`);
    });
    const database = await open(location);
    onTestFinished(() => database.close());
    const count = async (query, lang) =>
      (await search(database, OPERATOR, query, { fields: ['notes'], lang })).items.length;
    expect([await count('akute', 'de'), await count('akute', 'en'), await count('div')]).toEqual([1, 0, 0]);
  });

  test('plain text stays as it is typed, and the pages show it as text', async () => {
    const clients = await serving(
      backend,
      `${NAMED} :a skos:note "<2500 g, see <ref> x"@en; dct:source "A & B, 1<2"@de .`,
    );
    const typed = ['R&D, pH < 7', '<script>alert(1)</script> &amp; <img src=x onerror=alert(2)>'];
    await clients.putItem(({ notes, sources }) => ({
      notes: [
        { ...notes[0], note: `${notes[0].note}.` },
        ...typed.map((note) => ({ type: 'example', language: 'en', note })),
      ],
      sources: [{ citation: `${sources[0].citation}.` }],
    }));
    await clients.putNode(() => ({ comments: [{ value: 'R&D <em>x</em> <b>y</b>', language: 'en' }] }));
    await clients.is(`${NAMED} :a skos:note "<2500 g, see <ref> x."@en; dct:source "A & B, 1<2."@de;
      skos:example "${typed[0]}"@en, "${typed[1]}"@en; skos:definition "R&D <em>x</em> <b>y</b>"@en .`);
    const page = await clients.page();
    expect(page).toContain('see &lt;ref&gt; x.');
    expect(page).not.toMatch(/<script>alert|<img src=x|<b>y/);
  });

  test('what is typed into markup is not lost, and a note without its last tag is plain again', async () => {
    const clients = await serving(backend, `${NAMED} :a skos:note ${html('en', 'H<sub>2</sub>O')} .`);
    const put = (note) => clients.putItem(({ notes }) => ({ notes: [{ ...notes[0], note }] }));
    await put('H<sub>2</sub>O & <ref></div>');
    await clients.is(`${NAMED} :a skos:note ${html('en', 'H<sub>2</sub>O &amp; &lt;ref&gt;&lt;/div&gt;')} .`);
    await put('H2O & <ref>');
    await clients.is(`${NAMED} :a skos:note "H2O & <ref>"@en .`);
    await put('<p>H2O &amp; &lt;ref&gt;.</p>');
    await clients.is(`${NAMED} :a skos:note "H2O & <ref>."@en .`);
  });

  test('index terms that are corrected together keep their ids and flags, and an unrelated one inherits none', async () => {
    const clients = await serving(backend, NAMED);
    const { baseIndexTerms } = await clients.putTerms(() => ({
      baseIndexTerms: [
        { label: 'Asiatic colera', indexType: 'Synonym', isInclusion: true },
        { label: 'Blue deth', indexType: 'Narrower' },
        { label: 'Rice-water stool', indexType: 'Narrower', isInclusion: true },
      ],
    }));
    const pairs = [
      ['colera', 'cholera'],
      ['deth', 'death'],
    ];
    await clients.putItem(({ labels }) => ({
      labels: retyped(labels, ...pairs, ['Rice-water stool', 'Vibrio infection']).reverse(),
    }));
    const now = (await clients.terms()).baseIndexTerms;
    expect(now.slice(0, 2)).toEqual(retyped(baseIndexTerms, ...pairs).slice(0, 2));
    expect(now[2]).toMatchObject({ label: 'Vibrio infection', isInclusion: false });
    expect(now[2].termId).not.toBe(baseIndexTerms[2].termId);
  });

  test('a plain synonym that is edited by its id stays plain, and keeps that id', async () => {
    const clients = await serving(backend, `${NAMED} :a skos:altLabel "blue deth"@en .`);
    const [{ termId }] = (await clients.terms()).baseIndexTerms;
    await WRITERS['iCAT-X'](clients, ['deth', 'death']);
    await clients.is(`${NAMED} :a skos:altLabel "blue death"@en; xl:altLabel <${termId}> .
      <${termId}> a xl:Label; xl:literalForm "blue death"@en .`);
    await clients.patch({ add: { 'skos:altLabel': [text('blue deth', 'en')] } });
    const ids = (await clients.terms()).baseIndexTerms.map((term) => term.termId);
    expect([ids[0], new Set(ids).size]).toEqual([termId, 2]);
    await clients.putTerms(() => ({ baseIndexTerms: [] }));
    await clients.is(NAMED);
  });

  test('the two forms of a label move together, whichever of them is written', async () => {
    const stated = (name, synonym) => `${CONCEPT} :a skos:prefLabel "${name}"@en; xl:prefLabel :p .
      :p a xl:Label; xl:literalForm "${name}"@en .
      ${synonym ? `:a skos:altLabel "${synonym}"@en; xl:altLabel :l . :l a xl:Label; xl:literalForm "${synonym}"@en .` : ''}`;
    const clients = await serving(backend, stated('cholera', 'blue death'));
    const { site, putConcept, patch, is } = clients;
    const en = (value) => [{ '@value': value, '@language': 'en' }];
    await putConcept(() => ({ 'skosxl:literalForm': en('plague') }), 'p', 'label');
    await putConcept(() => ({ 'skosxl:literalForm': en('black death') }), 'l', 'label');
    await is(stated('plague', 'black death'));
    await putConcept(() => ({ 'skos:prefLabel': en('pest'), 'skos:altLabel': en('Black Death') }));
    await is(stated('pest', 'Black Death'));
    await patch({ set: { 'skos:prefLabel': [text('pox', 'en')], 'skos:altLabel': [text('Black Deaths', 'en')] } });
    await is(stated('pox', 'Black Deaths'));
    await patch({ remove: { 'skos:prefLabel': [text('pox', 'en')] }, add: { 'skos:prefLabel': [text('flu', 'en')] } });
    await patch({ set: { 'skosxl:literalForm': [text('grippe', 'en')] } }, 'l');
    await is(stated('flu', 'grippe'));
    // A client that states only SKOS-XL has said nothing against the plain forms.
    await putConcept(() => ({ 'skos:prefLabel': undefined, 'skos:altLabel': undefined }));
    await is(stated('flu', 'grippe'));

    const removals = [
      () => putConcept(() => ({ 'skos:altLabel': undefined })),
      () => putConcept(() => ({ 'skosxl:altLabel': undefined })),
      () => patch({ set: { 'skos:altLabel': [] } }),
      () => patch({ remove: { 'skos:altLabel': [text('grippe', 'en')] } }),
      () => clients.saveForm((entries) => entries.filter(({ property }) => property !== 'skos:altLabel')),
    ];
    for (const remove of removals) {
      await remove();
      expect(await site.search('grippe'), String(remove)).toEqual([]);
      await site.undo((await changesOf(site)).at(-1).id);
      await is(stated('flu', 'grippe'), String(remove));
    }
  });

  test('a label that is reworded takes along the plain twin of each owner', async () => {
    const stated = (word) => `${NAMED} :b a skos:Concept; skos:prefLabel "${word}"@en; xl:prefLabel :l .
      :a skos:altLabel "${word}"@en; xl:altLabel :l . :l a xl:Label; xl:literalForm "${word}"@en .`;
    const clients = await serving(backend, stated('pest'));
    await clients.patch({ set: { 'skosxl:literalForm': [text('plague', 'en')] } }, 'l');
    await clients.is(stated('plague'));
    await WRITERS['the form'](clients, ['plague', 'pox']);
    await clients.is(stated('pox'));
  });

  test('of two definitions, the one that is edited keeps its id', async () => {
    const clients = await serving(backend, `${NAMED} :a skos:definition "A disease"@en, "Mostly waterborne"@en .`);
    const { definition } = await clients.terms();
    const edited = { ...definition, label: 'Zymotic illness' };
    expect((await clients.putTerms(() => ({ definition: edited }))).definition).toEqual(edited);
    await clients.is(`${NAMED} :a skos:definition "Zymotic illness"@en, "Mostly waterborne"@en .`);
    await WRITERS.Atramhasis(clients, ['illness', 'illnesses']);
    expect((await clients.terms()).definition).toEqual({ ...definition, label: 'Zymotic illnesses' });
  });

  test.each(['skos:prefLabel', 'rdfs:label'])('a title is added beside a %s in another language', async (property) => {
    const clients = await serving(backend, `${CONCEPT} :a ${property} "Brechruhr"@de .`);
    await clients.site.ok('PATCH', '/projects/v', { body: { defaultLanguage: 'en' } });
    expect((await clients.putTerms(() => ({ title: { label: 'Cholera' } }))).title.label).toBe('Cholera');
    expect((await clients.item()).labels.map(({ label, language }) => [label, language])).toEqual([
      ['Brechruhr', 'de'],
      ['Cholera', 'en'],
    ]);
  });

  test('an ICD term that is replaced or cleared leaves its translations', async () => {
    const stated = (labels, id) =>
      `${NAMED} :g { :a <http://who.int/icd#longDefinition> [ <http://who.int/icd#label> ${labels}; <${OWN}termId> <${id}> ] }`;
    const clients = await serving(backend, stated('"Long"@en, "Lang"@de', 'urn:x:long'));
    const { longDefinition } = await clients.putTerms(() => ({ longDefinition: { label: 'Longer' } }));
    await clients.is(stated('"Longer"@en, "Lang"@de', longDefinition.termId));
    await clients.putTerms(() => ({ longDefinition: null }));
    await clients.is(stated('"Lang"@de', longDefinition.termId));
  });

  test('rewording is refused for a text that is not there, or is no text', async () => {
    const { site, is } = await serving(backend, NAMED);
    const status = async (from, to) => (await site.tryEdit({ op: 'reword', uri: 'a', changes: [{ from, to }] })).status;
    const label = { property: 'skos:prefLabel', value: 'cholera', lang: 'en' };
    expect([
      await status({ ...label, value: 'plague' }),
      await status({ ...label, property: 'rdf:type' }),
      await status(label, { ...label, property: 'skos:broader' }),
      await status(label, { ...label, value: ' ' }),
      await status(label, { ...label, lang: 'no tag' }),
      await status(label),
    ]).toEqual([409, 400, 400, 400, 400, 400]);
    await is(NAMED);
  });
});
