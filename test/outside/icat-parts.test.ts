// The specification's dialect of iCAT-X returns what it stores, and refuses a body of which it understands nothing.
import { describe, expect, test } from 'vitest';
import { icat } from '../icatx/client.js';
import { changesOf } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { siteWith } from '../support/site.js';

describe.each(BACKENDS)('on %s', (backend) => {
  test('parts that only the gateway names come back, and can be sent back', async () => {
    const site = await siteWith(backend, concepts('a b'));
    const spec = icat(site);
    await spec.put('a', { diagnosticCriteria: 'fever', relatedICFEntity: [`${V}b`], relatedImpairments: ['pain'] });
    const entity = await spec.read('a');
    expect(entity).toMatchObject({
      diagnosticCriteria: { label: 'fever' },
      relatedICFEntity: [`${V}b`],
      relatedImpairments: [{ label: 'pain' }],
    });
    await spec.put('a', entity);
    expect(await changesOf(site)).toHaveLength(2);
    const languageTerms = { ...entity.languageTerms, diagnosticCriteria: 'chills' };
    expect((await spec.put('a', { ...entity, languageTerms })).body.diagnosticCriteria.label).toBe('chills');
  });

  test('a body whose only part is misspelt is refused, with its place', async () => {
    const site = await siteWith(backend, concepts('a'));
    const title = { label: 'new' };
    for (const prefix of ['/icat', '/icatx/api']) {
      const errorFor = async (changes) => (await icat(site, prefix).put('a', changes)).body.error?.split(':')[0];
      expect(await errorFor({ langaugeTerms: { title } })).toBe('body.langaugeTerms');
      expect(await errorFor({ languageTerms: { titel: title }, lastModified: '' })).toBe('body.languageTerms.titel');
      for (const changes of [{}, { isObsolete: false, extra: 1 }, { postcoordination: null, extra: 1 }])
        expect(await errorFor(changes)).toBeUndefined();
    }
  });

  test("logical conditions are read where the specification's sketch has them", async () => {
    const spec = icat(await siteWith(backend, concepts('a b')));
    const necessaryConditions = [{ axis: 'http://id.who.int/icd/schema/infectiousAgent', filler: `${V}b` }];
    const { body } = await spec.put('a', { logicalConditions: { necessaryConditions } });
    expect(body.logicalConditions.jsonRepresentation).toEqual({ logicalDefinitions: [], necessaryConditions });
  });
});

test('only the gateway gives the old ids of linearizations', async () => {
  const site = await siteWith('sqlite');
  const oldIdIn = async (prefix) =>
    (await icat(site, prefix).get('/linearization-definitions')).find(({ sortingCode }) => sortingCode === '03').oldId;
  expect([await oldIdIn('/icat'), await oldIdIn('/icatx/api')]).toEqual([null, 'Primary_Care_Low_RS']);
});
