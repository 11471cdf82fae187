import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { zipOf } from '../support/archives.js';
import { run, TERMARIUM } from '../support/command.js';
import { corpusPath, describeWithCorpus, importCorpus, sharedSite } from '../support/corpus.js';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { importText, siteWith } from '../support/site.js';
import { AXIS, icat, iri } from './client.js';

const view = (name) => `http://id.who.int/icd/release/11/${name}`;
const load = (site, content, options) =>
  importText(site.database, JSON.stringify(content), { name: 'content.json', ...options });
const exportTable = (site, ...args) => run([...TERMARIUM, 'export', ...args], { env: { TERMARIUM_DB: site.location } });

/** By entity and linearization: included, path parent, and more. */
const linearizationsOf = (entities) => ({
  whoficEntityLinearizationSpecification: Object.entries(entities).map(([name, rows]) => ({
    whoficEntityIri: iri(name),
    linearizationSpecifications: Object.entries(rows).map(([id, [included, parent, more]]) => ({
      linearizationView: view(id),
      isIncludedInLinearization: included,
      linearizationParent: parent && iri(parent),
      ...more,
    })),
  })),
});

describe.each(BACKENDS)('on %s', (backend) => {
  const TREE = `${concepts('top a b both torn stray below aux')}
    :a skos:broader :top . :b skos:broader :top . :both skos:broader :a, :b . :torn skos:broader :a, :b .
    :stray skos:broader :a . :below skos:broader :stray . :aux skos:broader :a .`;

  test('an order file reorders children, names strangers, and can be undone', async () => {
    const site = await siteWith(backend, TREE);
    const children = Object.entries({ torn: '10', aux: '9', top: '1' });
    const order = {
      orderedChildren: [
        {
          entityURI: iri('a'),
          orderedChildren: children.map(([name, index]) => ({ orderedChild: iri(name), orderedChildIndex: index })),
        },
        { entityURI: iri('none'), orderedChildren: [] },
      ],
    };
    expect((await load(site, order, { dryRun: true })).changes.moved.total).toBe(2);
    expect(await icat(site).children('a')).toEqual(['both', 'torn', 'stray', 'aux']);
    const { change, project, warnings } = await load(site, order);
    expect([project, await icat(site).children('a')]).toEqual(['v', ['aux', 'torn', 'both', 'stray']]);
    expect(warnings.map(({ code, examples }) => [code, examples])).toEqual([
      ['not-a-child', [iri('top')]],
      ['unknown-entity', [iri('none')]],
    ]);
    await site.undo(change);
    expect(await icat(site).children('a')).toEqual(['both', 'torn', 'stray', 'aux']);
  });

  test('a content file that fits nothing, or has a bad value, is refused', async () => {
    const site = await siteWith(backend, TREE);
    const stranger = linearizationsOf({ none: { mms: ['true'] } });
    await expect(load(site, stranger)).rejects.toThrow('no project has its entities');
    await expect(load(site, stranger, { project: 'new' })).rejects.toThrow('has none of its entities');
    await expect(load(site, linearizationsOf({ a: { mms: ['maybe'] } }))).rejects.toThrow(
      '[0].linearizationSpecifications[0].isIncludedInLinearization',
    );
    expect((await site.get('/projects')).items).toHaveLength(1);
  });

  test('a linearization is exported as a tree, with its broken paths listed', async () => {
    const site = await siteWith(backend, TREE);
    await load(
      site,
      linearizationsOf({
        top: { mms: ['true', 'http://id.who.int/icd/entity/455013390', { isGrouping: 'true' }] },
        a: { mms: ['true'], pcl: ['follow_base_linearization'] },
        b: { mms: ['true'], pcl: ['false'] },
        both: { mms: ['true', 'b'], pcl: ['unknown', 'a', { codingNote: '=1+1' }] },
        torn: { mms: ['true'] },
        stray: { mms: ['true', 'b'] },
        below: { mms: ['true'] },
        aux: { mms: ['true', undefined, { isAuxiliaryAxisChild: 'true' }] },
      }),
    );
    const table = async (id) => {
      const { stdout, stderr } = await exportTable(site, '--linearization', id);
      return [stdout, stderr].map((text) => text.replaceAll(V, '').trim().split(/\r?\n/));
    };
    expect(await table('MMS')).toEqual([
      [
        'URI,Parent,Code,Title,Grouping,Depth,Coding note',
        'top,,,top,yes,0,',
        'a,top,,a,no,1,',
        'b,top,,b,no,1,',
        'both,b,,both,no,2,',
      ],
      [
        'warning: torn is left out: it has several parents and no path parent',
        'warning: stray is left out: its path parent b is not one of its parents',
        'warning: below is left out: it lies below stray, whose path is broken',
      ],
    ]);
    expect((await table('pcl'))[0].slice(2)).toEqual(['a,top,,a,no,1,', "both,a,,both,no,2,'=1+1"]);
    expect((await table('none'))[1][0]).toContain('"none" is not one of MMS');
  });
});

test('a tabulation that a spreadsheet has saved again is still one', async () => {
  const site = await siteWith('sqlite');
  const [entity, mms] = ['http://id.who.int/icd/entity/', view('mms')];
  const csv = (kind) => `A title\n\nTitle;foundation uri;Linearization URI;Code;ClassKind
Top;${entity}1;${mms}/1;;Chapter\n- Below;${entity}2;${mms}/2;1A;${kind}\n- - Other;;${mms}/2/other;1A.Y;category\n`;
  await expect(importText(site.database, csv('thing'), { name: 'mms.csv' })).rejects.toThrow(
    /row 5, column E.*"thing"/,
  );
  const { project } = await importText(site.database, csv('category'), { name: 'mms.csv' });
  expect((await icat(site, '/icatx/api', project).read(`${entity}2`)).entityLinearizations).toMatchObject({
    otherSpecifiedResidualTitle: { label: 'Other' },
    linearizations: [{ linearizationId: 'MMS', isGrouping: 'FALSE', linearizationPathParent: `${entity}1` }],
  });
});

test('translations give an entity no second row, whether they come together or after an edit', async () => {
  const [entity, site] = ['http://id.who.int/icd/entity/1', await siteWith('sqlite')];
  const tabulation = (title) =>
    `Foundation URI\tLinearization URI\tTitleEN\tTitle\n${entity}\t${view('mms')}/1\tCholera\t${title}\n`;
  const both = zipOf({ 'mms-en.tsv': tabulation('Cholera'), 'mms-es.tsv': tabulation('Cólera') });
  await importText(site.database, both, { name: 'mms.zip' });
  const rows = async () => (await site.graph()).filter((line) => line.includes('#inLinearization>'));
  expect(await rows()).toHaveLength(1);

  const query = { uri: entity };
  const linearizations = [{ ...(await site.get('/resource/icd', query)).linearizations[0], codingNote: 'mine' }];
  await site.ok('PATCH', '/resource/icd', { query, body: { linearizations } });
  await importText(site.database, tabulation('Choléra'), { name: 'mms-fr.txt' });
  expect([
    (await site.get('/resource/icd', query)).linearizations,
    (await site.read(entity, { lang: 'fr' })).label.value,
  ]).toEqual([linearizations, 'Choléra']);
  expect(await rows()).toHaveLength(1);
});

describeWithCorpus('ICD-11', () => {
  const ENTITY = 'http://id.who.int/icd/entity/';
  const CHOLERA = `${ENTITY}257068234`;
  const PROJECT = 'icd-11-mms';
  const json = (name) => JSON.parse(readFileSync(corpusPath(`icatx/${name}.json`), 'utf8'));
  const site = sharedSite('sqlite', async (each) => {
    each.reports = [];
    for (const lang of ['en', 'es', 'pt'])
      each.reports.push(await importCorpus(each, `icatx/hierarchy/SimpleTabulation-ICD-11-MMS-${lang}.txt.gz`));
  });
  const spec = () => icat(site, '/icat', PROJECT);
  const gateway = () => icat(site, '/icatx/api', PROJECT);

  test('the three tabulations become one project', async () => {
    const counts = site.reports.map(({ project, concepts, added, warnings }) => [
      project,
      concepts,
      added,
      Object.fromEntries(warnings.map(({ code, count }) => [code, count])),
    ]);
    expect(counts).toEqual([
      [PROJECT, 30_827, 30_828, { 'residual-rows': 5217 }],
      [PROJECT, 30_827, 0, { 'residual-rows': 5217, untranslated: 144 }],
      [PROJECT, 30_827, 0, { 'residual-rows': 5217, untranslated: 29 }],
    ]);
    expect((await site.read(CHOLERA, { lang: 'es' })).label.value).toBe('Cólera');
    expect((await site.search('1A00'))[0]).toBe(CHOLERA);
    expect((await gateway().read(CHOLERA)).entityLinearizations.linearizations).toMatchObject([
      { linearizationId: 'MMS', isIncludedInLinearization: 'TRUE', linearizationPathParent: `${ENTITY}135352227` },
    ]);
  });

  test('the MMS table is the tabulation again', async () => {
    const file = gunzipSync(readFileSync(corpusPath('icatx/hierarchy/SimpleTabulation-ICD-11-MMS-en.txt.gz')));
    const source = parse(file, { bom: true, delimiter: '\t', columns: true, relax_column_count: true });
    const { stdout, stderr } = await exportTable(site, '--linearization', 'MMS', '--project', PROJECT);
    expect(stderr).toBe('');
    expect(
      parse(stdout, { bom: true, columns: true })
        .map((row) => `${row.URI} ${row.Code} ${row.Depth}`)
        .join('\n'),
    ).toBe(
      source
        .filter((row) => row['Foundation URI'])
        .map((row) => `${row['Foundation URI']} ${row.Code} ${/^(- )*/.exec(row.Title)[0].length / 2}`)
        .join('\n'),
    );
  }, 120_000);

  test('the content files amend its entities', async () => {
    const reports = [];
    for (const name of ['postcoordination-scales', 'linearizations', 'postcoordination-specifications']) {
      const { project, concepts, warnings } = await importCorpus(site, `icatx/import-format/${name}.json`);
      reports.push([project, concepts + (warnings.find(({ code }) => code === 'unknown-entity')?.count ?? 0)]);
    }
    expect(reports).toEqual([19, 4, 3].map((entities) => [PROJECT, entities]));
    const { postcoordination } = await gateway().read(CHOLERA);
    expect(
      postcoordination.postcoordinationSpecifications.find((row) => row.linearizationId === 'MMS').allowedAxes,
    ).toEqual([`${AXIS}associatedWith`, `${AXIS}infectiousAgent`]);
    expect(postcoordination.scaleCustomizations.length).toBeGreaterThan(0);
    const [first] = json('import-format/linearizations').whoficEntityLinearizationSpecification;
    expect((await spec().read(first.whoficEntityIri)).entityLinearizations).toMatchObject({
      suppressOtherSpecifiedResiduals: 'TRUE',
      unspecifiedResidualTitle: { label: first.linearizationResiduals.unspecifiedResidualTitle },
      linearizations: first.linearizationSpecifications.map((row) => ({
        linearizationId: row.linearizationView,
        isGrouping: row.isGrouping.toUpperCase(),
        isIncludedInLinearization: row.isIncludedInLinearization.toUpperCase(),
        linearizationPathParent: row.linearizationParent ?? '',
      })),
    });
  });

  /** Without what the server sets: the time, the OWL, and ids that the sample leaves open. */
  const contentOf = ({ lastModified, entityUri, ...sample }) =>
    JSON.parse(JSON.stringify(sample), (key, value) =>
      key === 'functionalRepresentation' || (key === 'termId' && (!value || value.includes('IndexType')))
        ? undefined
        : value,
    );

  test.each([
    ['1205958647-spec', spec],
    ['1855860109-mixed', spec],
    ['1925376249-gateway', gateway],
  ])('the sample %s is accepted and read back', async (name, reader) => {
    const sample = json(`samples/entity-${name}`);
    const uri = sample.entityIRI ?? sample.entityUri;
    // The tabulation has only what is in MMS, and the samples refer to more of the foundation.
    for (const other of new Set(JSON.stringify(sample).match(/http:\/\/id\.who\.int\/icd\/entity\/\d+/g)))
      if ((await spec().fetchEntity(other)).status === 404)
        await site.edit({
          op: 'create',
          kind: 'concept',
          uri: other,
          parent: `${ENTITY}1435254666`,
          properties: { 'skos:prefLabel': [{ value: other, lang: 'en' }] },
        });
    const { status, raw } = await spec().sendEntity(sample, (await spec().fetchEntity(uri)).headers.get('etag'));
    expect(status, raw).toBe(200);
    const { body, headers } = await reader().fetchEntity(uri);
    expect(body).toMatchObject(contentOf(sample));
    expect((await reader().sendEntity(sample, headers.get('etag'))).headers.get('etag')).toBe(headers.get('etag'));
  });

  test('an OWL class hierarchy is served as entities', async () => {
    const { project, added } = await importCorpus(site, 'icatx/hierarchy/icd-transport-equipment.owl');
    const client = icat(site, '/icat', project);
    const waiting = await site.top(project);
    expect(waiting).toHaveLength(5);
    const reached = new Set(waiting);
    for (const uri of reached)
      for (const child of await client.children(uri)) {
        expect((await client.read(child)).parents).toContain(uri);
        reached.add(child);
      }
    expect([reached.size, added >= 230]).toEqual([230, true]);
  });

  test("the default definitions agree with WHO's configuration", async () => {
    const served = await gateway().get('/linearization-definitions');
    const facts = ({ linearizationId, linearizationUri, rootId, coreLinId = null, sortingCode }) =>
      [linearizationId, linearizationUri, rootId, coreLinId, sortingCode].join();
    expect(served.map(facts).sort()).toEqual(json('config/linearization-definitions').map(facts).sort());
    const { entityTypes } = await site.get('/icd/definitions');
    for (const { entityType, postcoordinationAxes } of json('config/postcoordination-table'))
      expect(entityTypes.find(({ id }) => id === entityType).axes).toEqual(
        expect.arrayContaining(postcoordinationAxes),
      );
  });
});
