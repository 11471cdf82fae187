import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { OWN } from '../../src/model/rdf/namespaces.js';
import { openSkos } from '../openskos/client.js';
import { inFirstFormat } from '../support/first-format.js';
import { apiClient } from '../support/http.js';
import { BACKENDS, siteLocation } from '../support/places.js';
import { V } from '../support/rdf.js';
import { importText, link, names, openSite, siteWith } from '../support/site.js';

const DATA = String.raw`
:v a skos:ConceptScheme .
:plain a skos:Concept; skos:prefLabel "plain"@en-GB, "schlicht"@de; skos:definition "with, a - in a note"@en;
  dct:creator [ a :Person; skos:altLabel "nested"@en; openskos:toBeChecked "1" ] .
:comma a skos:Concept, :Person; skos:prefLabel "Doe, Jane"@en; openskos:toBeChecked "Yes"; dct:creator :first .
:dash a skos:Concept, :person; skos:prefLabel "dash"@en; skos:altLabel "a-b"@en; openskos:toBeChecked true .
:quote a skos:Concept; skos:prefLabel "say \"so\" [sic]"@en; dct:subject :Person; openskos:toBeChecked "0"; dct:creator :loud .
:slash a skos:Concept; skos:prefLabel "back\\u0000slash"@en; xl:hiddenLabel [ xl:literalForm "slsh"@en ] .
:class a skos:Concept, [ owl:onProperty :Person ]; skos:prefLabel "class"@en; skos:note "\"skos:altLabel\":" .
:odd a skos:Concept, :Odd; skos:prefLabel "nul\u0000 then; half"@en; skos:note "nul\u0000" .
:group a skos:Collection, :Person; skos:prefLabel "group"@en; skos:inScheme :v .
:first <http://xmlns.com/foaf/0.1/name> "Ann" . :loud <http://xmlns.com/foaf/0.1/name> "ANN" .
:null <http://xmlns.com/foaf/0.1/name> "Ann\u0000" .`;

async function filledSite(backend) {
  const site = await openSite(await siteLocation(backend));
  await site.load(DATA);
  // Only JSON can spell half a surrogate pair.
  const label = { '@value': 'halb \ud800 (kaputt)', '@language': 'de' };
  const half = { '@id': `${V}odd`, 'http://www.w3.org/2004/02/skos/core#prefLabel': label };
  await importText(site.database, JSON.stringify(half), { name: 'half.jsonld', project: 'v' });
  return site;
}

/** The same data as the first release stored it, opened by this one. */
async function migratedSite(backend) {
  const source = await filledSite(backend);
  const location = await inFirstFormat(source, backend);
  await source.close();
  return openSite(location);
}

const listed = (items) => names(items).sort().join(' ');
const byLabel = async (site, label) => listed(await apiClient(site.url, '').get('/conceptschemes/v/c', { label }));
const byType = async (site, type) =>
  listed((await apiClient(site.url, '/rest/v1').get('/v/search', { query: '*', type })).results);
const inOpenSkos = async (site, path, query) => (await openSkos(site).list(path, query)).sort().join(' ');

describe.each(BACKENDS)('filters on %s', (backend) => {
  describe.each([
    ['new data', filledSite],
    ['data of the first storage format', migratedSite],
  ])('with %s', (_, siteOn) => {
    let site: Awaited<ReturnType<typeof openSite>>;
    beforeAll(async () => {
      site = await siteOn(backend);
    });
    afterAll(() => site.close());

    test.each([
      [',', 'comma'],
      ['-', 'dash'],
      ['"', 'quote'],
      ['[', 'quote'],
      ['\\', 'slash'],
      [';', 'odd'],
      ['(', 'odd'],
      ['%', ''],
      ['\ufffd', ''],
    ])('the symbol %s finds the labels that hold it', async (symbol, expected) => {
      expect(await byLabel(site, symbol)).toBe(expected);
    });

    test.each([
      [`${V}Person`, 'comma group'],
      [`${V}person`, 'dash'],
      [`${V}Pers`, ''],
      [`${V}Odd ${V}person`, 'dash odd'],
      [`skos:Collection ${V}Odd`, 'group odd'],
    ])('the type %s finds what has that type itself', async (type, expected) => {
      expect(await byType(site, type)).toBe(expected);
    });

    test('a hit lists only its own types', async () => {
      const { results } = await apiClient(site.url, '/rest/v1').get('/v/search', { query: 'class' });
      expect(results[0].type).toEqual(['skos:Concept']);
    });

    test('toBeChecked finds the concepts that show the flag', async () => {
      expect(await inOpenSkos(site, '/concepts', { toBeChecked: 'yes' })).toBe('comma dash');
      expect(await inOpenSkos(site, '/concepts', { toBeChecked: 'no' })).toBe('class odd plain quote slash');
    });

    test("a label of a blank node is not the concept's own", async () => {
      const count = async (types) => (await openSkos(site).get('/relations', { types }))['hydra:totalItems'];
      expect([await count('altLabel'), await count('hiddenLabel')]).toEqual([1, 1]);
    });

    test('a person is found by their exact name', async () => {
      expect(await inOpenSkos(site, '/concepts', { creator: 'Ann' })).toBe('comma');
      expect(await inOpenSkos(site, '/concepts', { creator: 'ann' })).toBe('');
    });
  });

  test('filters follow an edit and its undoing', async () => {
    const site = await siteWith(backend, DATA);
    const found = async () => [
      await byType(site, `${V}Odd`),
      await inOpenSkos(site, '/concepts', { toBeChecked: 'yes' }),
    ];
    const change = await site.edit(
      { op: 'add', uri: 'plain', property: 'rdf:type', values: [link('Odd')] },
      { op: 'set', uri: 'comma', property: 'openskos:toBeChecked', values: [] },
    );
    expect(await found()).toEqual(['odd plain', 'dash']);
    await site.undo(change);
    expect(await found()).toEqual(['odd', 'comma dash']);
  });

  test('an array that states that it infers relations does so', async () => {
    const site = await siteWith(
      backend,
      `:top a skos:Concept . :inner a skos:Concept .
      :array a skos:Collection; skos:member :inner; <http://purl.org/iso25964/skos-thes#superOrdinate> :top;
        <${OWN}inferConceptRelations> true .`,
    );
    expect((await apiClient(site.url, '').get('/conceptschemes/v/c/top/expand')).sort()).toEqual(['inner', 'top']);
  });
});
