import { describe, expect, onTestFinished, test } from 'vitest';
import { apiClient, changesOf } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { exportText, importText, openSite, siteWith } from '../support/site.js';
import { AXIS, icat, iri } from './client.js';

const DATA = `${concepts('disease infection cholera other severity mild retired')}
:infection skos:broader :disease . :cholera skos:broader :infection; skos:prefLabel "cólera"@es; skos:altLabel "Asiatic cholera"@en, "peste azul"@es;
  skos:definition "An infection"@en, "Una infección"@es . :other skos:broader :disease . :mild skos:broader :severity .`;
const SEVERITY = `${AXIS}hasSeverity`;
const row = (linearizationId, more) => ({
  linearizationId,
  isIncludedInLinearization: 'TRUE',
  isGrouping: 'FALSE',
  isAuxiliaryAxisChild: 'FALSE',
  linearizationPathParent: '',
  codingNote: null,
  ...more,
});

const FULL = {
  isObsolete: true,
  languageTerms: {
    longDefinition: { label: 'Long' },
    baseIndexTerms: [
      { label: 'z', indexType: 'Narrower', isInclusion: 'true' },
      { label: 'a', indexType: 'http://who.int/icd#IndexType.Synonym', isDeprecated: true },
    ],
    subclassBaseInclusions: [iri('other')],
    baseExclusionTerms: [{ label: null, foundationReference: iri('retired') }],
  },
  diagnosticCriteria: '# Criteria',
  relatedImpairments: [{ label: 'Thirst' }],
  relatedICFEntity: ['http://id.who.int/icd/entity/1'],
  entityLinearizations: {
    suppressUnspecifiedResiduals: 'true',
    unspecifiedResidualTitle: { label: 'Cholera, unspecified' },
    linearizations: [
      row('mms', { linearizationPathParent: iri('infection'), codingNote: 'Code also' }),
      row('http://id.who.int/icd/release/11/pcl', { isGrouping: 'follow_base_linearization' }),
    ],
  },
  postcoordination: {
    postcoordinationSpecifications: [
      { linearizationId: 'MMS', allowedAxes: [SEVERITY] },
      { linearizationId: 'PCL', overwrittenRequiredAxes: [SEVERITY] },
    ],
    scaleCustomizations: [{ postcoordinationAxis: SEVERITY, postcoordinationScaleValues: [iri('mild')] }],
  },
  logicalConditions: {
    jsonRepresentation: {
      logicalDefinitions: [
        { logicalDefinitionSuperclass: iri('disease'), relationships: [{ axis: SEVERITY, filler: iri('mild') }] },
      ],
      necessaryConditions: [0, 1].map(() => ({ axis: `${AXIS}course`, filler: iri('severity') })),
    },
  },
  parents: [iri('other'), iri('infection')],
};

async function serving(backend) {
  const site = await siteWith(backend, DATA);
  return { site, spec: icat(site), gateway: icat(site, '/icatx/api') };
}

describe.each(BACKENDS)('on %s', (backend) => {
  test('all content is kept, shown in both dialects, and survives export and import', async () => {
    const { site, spec, gateway } = await serving(backend);
    const written = await spec.put('cholera', FULL);
    expect(written.status, written.raw).toBe(200);
    const [s, g] = [await spec.fetchEntity('cholera'), await gateway.fetchEntity('cholera')];
    expect([s.body, s.headers.get('etag'), g.headers.get('etag')]).toEqual([
      written.body,
      ...Array(2).fill(written.headers.get('etag')),
    ]);
    expect(Date.parse(g.headers.get('last-modified'))).toBe(
      Math.floor(Date.parse(`${g.body.lastModified}Z`) / 1000) * 1000,
    );
    expect(s.body).toMatchObject({
      parents: FULL.parents,
      languageTerms: {
        isObsolete: true,
        fullySpecifiedName: { label: null, termId: null },
        baseIndexTerms: [{ label: 'z', indexType: 'Narrower', isInclusion: true }, { isDeprecated: true }],
      },
      entityLinearizations: {
        suppressUnspecifiedResiduals: 'TRUE',
        suppressOtherSpecifiedResiduals: null,
        linearizations: [{ linearizationId: 'http://id.who.int/icd/release/11/mms' }, {}],
      },
      logicalConditions: { jsonRepresentation: FULL.logicalConditions.jsonRepresentation },
    });
    expect(g.body).toMatchObject({
      isObsolete: true,
      diagnosticCriteria: { label: '# Criteria' },
      relatedICFEntity: FULL.relatedICFEntity,
      parents: FULL.parents.toReversed(),
      languageTerms: { baseIndexTerms: [{ indexType: 'http://who.int/icd#IndexType.Synonym' }, { label: 'z' }] },
    });
    const rows = g.body.postcoordination.postcoordinationSpecifications;
    expect(
      rows.map((each) => [each.linearizationId, each.notAllowedAxes.length, each.overwrittenRequiredAxes]),
    ).toEqual([
      ['ICD-O', 31, []],
      ['ICF', 31, []],
      ['ICHI', 31, []],
      ['MMS', 30, []],
      ['PCL', 0, [SEVERITY]],
    ]);
    expect(g.body.logicalConditions.functionalRepresentation.axioms).toEqual([
      `EquivalentClasses(<${V}cholera> ObjectIntersectionOf(<${V}disease> ObjectSomeValuesFrom(<${SEVERITY}> <${V}mild>)))`,
      ...Array(2).fill(`SubClassOf(<${V}cholera> ObjectSomeValuesFrom(<${AXIS}course> <${V}severity>))`),
    ]);
    const history = await spec.history('cholera');
    expect([
      history.map(({ changeSummary }) => changeSummary.split(' ', 2).join(' ')),
      new Set(history.map(({ dateTime }) => dateTime)).size,
    ]).toEqual([
      [
        'Update parents',
        'Edited language',
        'Edited Linearization',
        'Edited Postcoordination',
        'Edited Postcoordination',
        'Edited Logical',
      ],
      1,
    ]);

    for (const [api, body] of [
      [spec, s.body],
      [gateway, g.body],
      [spec, FULL],
    ])
      expect((await api.put('cholera', body)).headers.get('etag')).toBe(s.headers.get('etag'));
    expect([(await changesOf(site)).length, await site.search('"peste azul"'), await site.search('asiatic')]).toEqual([
      2,
      ['cholera'],
      [],
    ]);
    for (const name of ['mild', 'other', 'retired'])
      expect((await site.tryEdit({ op: 'delete', uri: name })).body.usedBy).toEqual([iri('cholera')]);

    for (const format of ['turtle', 'rdfxml', 'jsonld']) {
      const copy = await siteWith(backend);
      await importText(copy.database, await exportText(site.database, { format }), { name: 'v' });
      expect([
        await icat(copy).read('cholera'),
        { ...(await icat(copy, '/icatx/api').read('cholera')), lastModified: 0 },
      ]).toEqual([s.body, { ...g.body, lastModified: 0 }]);
    }
  });

  test('a term keeps its id, through any API', async () => {
    const { site, spec, gateway } = await serving(backend);
    const first = (await gateway.read('cholera')).languageTerms;
    const reworded = {
      title: { ...first.title, label: 'Cholera' },
      definition: { ...first.definition, label: 'A disease' },
      baseIndexTerms: [{ ...first.baseIndexTerms[0], label: 'Blue death' }],
    };
    expect((await gateway.put('cholera', { languageTerms: reworded })).body.languageTerms).toMatchObject(reworded);
    const skos = await apiClient(site.url, '/openskos').get('/concept', { uri: iri('cholera'), props: 'all' });
    expect([
      skos['skos:prefLabel'].length,
      skos['skos:definition'].length,
      skos['skosxl:altLabel'][0]['@id'],
      await site.search('blue'),
    ]).toEqual([2, 2, first.baseIndexTerms[0].termId, ['cholera']]);

    const renewed = await gateway.put('cholera', {
      languageTerms: { title: { label: 'Cholera morbus' }, definition: null },
    });
    const { title, definition } = renewed.body.languageTerms;
    expect([title.termId === first.title.termId, definition]).toEqual([false, { label: null, termId: null }]);
    const other = apiClient(site.url, '/conceptschemes/v/c/cholera', site.key);
    const item = await other.get('');
    await other.ok('PUT', '', {
      body: {
        ...item,
        labels: item.labels.map((each) => (each.label === title.label ? { ...each, label: 'Cholera!' } : each)),
      },
    });
    const after = await gateway.fetchEntity('cholera');
    expect([after.body.languageTerms.title, after.headers.get('etag') === renewed.headers.get('etag')]).toEqual([
      { ...title, label: 'Cholera!' },
      false,
    ]);
    expect((await gateway.history('cholera')).map(({ changeSummary }) => changeSummary)).toEqual([
      'Edited "Cholera!"',
      'Edited language terms for Cholera morbus',
      'Edited language terms for Cholera',
    ]);

    const named = {
      languageTerms: {
        title: { label: 'Own', termId: 'urn:x:title' },
        longDefinition: { label: 'Long', termId: 'urn:x:long' },
      },
    };
    expect([
      (await gateway.put('other', named)).status,
      (await spec.put('other', named)).body.languageTerms,
    ]).toMatchObject([400, named.languageTerms]);
    for (const termId of ['urn:x:title', 'urn:x:long', first.title.termId, iri('disease')])
      expect((await spec.put('mild', { languageTerms: { definition: { label: 'x', termId } } })).body.error).toContain(
        'belongs to another entity',
      );
    await spec.put('other', { languageTerms: { title: { label: 'Another' } } });
    expect((await spec.put('other', named)).body.languageTerms.title).toEqual(named.languageTerms.title);
  });

  test('every rule is a 400 that names the field, and changes nothing', async () => {
    const { site, spec } = await serving(backend);
    await spec.put('cholera', {
      entityLinearizations: { linearizations: [row('MMS', { linearizationPathParent: iri('infection') })] },
    });
    await site.ok('PATCH', '/projects/v/icd', {
      body: { topClasses: { [SEVERITY]: iri('severity') }, released: [iri('cholera')] },
    });
    const before = await site.graph();
    const terms = (languageTerms) => ({ languageTerms });
    const axes = (specification, scale) => ({
      postcoordination: {
        postcoordinationSpecifications: [{ linearizationId: 'MMS', ...specification }],
        scaleCustomizations: scale && [{ postcoordinationAxis: SEVERITY, postcoordinationScaleValues: [iri(scale)] }],
      },
    });
    const logic = (jsonRepresentation) => ({ logicalConditions: { jsonRepresentation } });
    const cases = [
      [{ parents: [iri('none')] }, 'parents: there is no entity'],
      [{ parents: [iri('infection')] }, 'parents: an entity cannot be its own', 'infection'],
      [{ parents: [iri('cholera')] }, 'parents: .* cycle', 'infection'],
      [{ parents: [iri('retired')] }, 'parents: .* is released', 'infection'],
      [{ parents: [] }, 'parents: .* at least one'],
      [{ parents: [iri('other')] }, 'linearizationPathParent'],
      [terms({ title: { label: ' ' } }), 'title: it cannot be blank'],
      [terms({ baseIndexTerms: [{ label: '' }] }), 'baseIndexTerms.label'],
      [terms({ baseIndexTerms: [{ label: 'a', indexType: 'Other' }] }), 'baseIndexTerms.*indexType'],
      [terms({ baseIndexTerms: ['a', 'b'].map((label) => ({ label, termId: 'urn:x:a' })) }), 'termId: .* twice'],
      [terms({ subclassBaseInclusions: [iri('none')] }), 'subclassBaseInclusions'],
      [terms({ baseExclusionTerms: [{ label: 'a' }] }), 'foundationReference'],
      [{ entityLinearizations: { linearizations: [row('XYZ')] } }, 'linearizationId'],
      [{ entityLinearizations: { linearizations: [row('MMS'), row('mms')] } }, 'two rows'],
      [{ entityLinearizations: { linearizations: [row('MMS', { isGrouping: 'maybe' })] } }, 'isGrouping'],
      [axes({ allowedAxes: [`${AXIS}hasTarget`] }), 'postcoordinationSpecifications.*not on offer'],
      [axes({ allowedAxes: [SEVERITY], overwrittenRequiredAxes: [SEVERITY] }), 'two states'],
      [axes({}, 'mild'), 'postcoordinationAxis: no row allows'],
      [axes({ allowedAxes: [SEVERITY] }, 'none'), 'postcoordinationScaleValues: there is no'],
      [axes({ allowedAxes: [SEVERITY] }, 'other'), 'postcoordinationScaleValues: .* top class'],
      [logic({ logicalDefinitions: [{ logicalDefinitionSuperclass: iri('other') }] }), 'logicalDefinitionSuperclass'],
      [logic({ necessaryConditions: [{ axis: `${AXIS}none`, filler: iri('mild') }] }), 'necessaryConditions.axis'],
      [logic({ necessaryConditions: [{ axis: SEVERITY, filler: iri('other') }] }), 'necessaryConditions.filler'],
    ];
    for (const [changes, cause, name = 'cholera'] of cases) {
      const { status, body } = await spec.put(name, { diagnosticCriteria: 'new', ...changes });
      expect([status, body], cause).toEqual([400, { error: expect.stringMatching(new RegExp(cause)) }]);
    }
    expect(await site.graph()).toEqual(before);
    const moved = await spec.put('cholera', {
      parents: [iri('other')],
      entityLinearizations: { linearizations: [row('MMS', { linearizationPathParent: iri('other') })] },
    });
    expect([moved.status, await spec.children('other')]).toEqual([200, ['cholera']]);
  });

  test('a scale that no row allows is hidden, and comes back', async () => {
    const { gateway } = await serving(backend);
    const allow = async (allowedAxes, more) =>
      (
        await gateway.put('cholera', {
          postcoordination: { postcoordinationSpecifications: [{ linearizationId: 'MMS', allowedAxes }], ...more },
        })
      ).body.postcoordination?.scaleCustomizations;
    const { scaleCustomizations } = FULL.postcoordination;
    expect([
      await allow([SEVERITY], { scaleCustomizations }),
      await allow([]),
      await allow([], { scaleCustomizations: [] }),
      await allow([SEVERITY]),
    ]).toEqual([scaleCustomizations, [], [], scaleCustomizations]);
  });

  test('preconditions and errors come in their order', async () => {
    const { site, spec, gateway } = await serving(backend);
    const etag = (await spec.fetchEntity('other')).headers.get('etag');
    const bad = { entityUri: iri('other'), parents: [] };
    const status = async (request) => (await request).status;
    const as = (key) => icat(site, '/icat', 'v', key);
    expect([
      await status(as(null).sendEntity({ parents: 5 })),
      await status(as((await site.as('user')).key).sendEntity({ parents: 5 })),
      await status(spec.sendEntity({ entityIRI: iri('none'), parents: 5 })),
      await status(spec.sendEntity({ ...bad, entityUri: iri('none') }, '"x"')),
      await status(spec.sendEntity(bad)),
      await status(gateway.sendEntity(bad, (await spec.fetchEntity('mild')).headers.get('etag'))),
      await status(gateway.sendEntity(bad)),
      await status(icat(site, '/icat', 'none').fetchEntity('other')),
      await status(icat(site, '/icatx/api', 'none').fetchEntity('other')),
      await status(spec.send('GET', '/history/entities?projectId=v&changedAfter=soon')),
    ]).toEqual([401, 403, 400, 404, 412, 412, 400, 404, 400, 400]);
    for (const header of ['*', etag.replaceAll('"', ''), `"x", ${etag}`])
      expect(await status(spec.sendEntity({ entityURI: iri('other') }, header))).toBe(200);
  });

  test('creating, children, changes, comments and projects', async () => {
    const { site, spec, gateway } = await serving(backend);
    const start = (await gateway.read('disease')).lastModified;
    const { body: made, headers } = await gateway.create({ title: 'Typhoid', parent: iri('disease') });
    expect([made.entityUri, made.entityLinearizations.linearizations.length, headers.has('etag')]).toEqual([
      expect.stringMatching(/^http:\/\/id.who.int\/icd\/entity\/[1-9]\d{8}$/),
      14,
      true,
    ]);
    expect(made.entityLinearizations).toMatchObject({
      suppressUnspecifiedResiduals: 'UNKNOWN',
      unspecifiedResidualTitle: { label: '' },
    });
    expect(made.entityLinearizations.linearizations).toEqual(
      expect.arrayContaining([
        row('MMS', { isIncludedInLinearization: 'UNKNOWN', codingNote: '' }),
        expect.objectContaining({ linearizationId: 'DER', isGrouping: 'FOLLOW_BASE_LINEARIZATION' }),
      ]),
    );
    expect(await gateway.children('disease')).toEqual(['infection', 'other', made.entityUri]);
    expect(await gateway.history(made.entityUri)).toEqual([
      {
        changeSummary: 'Created class Typhoid as a subclass of disease',
        userId: 'admin',
        timestamp: made.lastModified,
      },
    ]);
    for (const body of [
      { title: 'Typhoid', parent: iri('other') },
      { title: ' ', parent: iri('other') },
      { title: 'a\\nb', parent: iri('other') },
      { title: 'x' },
      { title: 'x', parent: iri('none') },
    ])
      expect((await gateway.create(body)).body.error).toMatch(/^(title|parent): /);
    const twin = (
      await spec.create({ entityName: 'Typhoid', entityParents: [iri('other'), iri('mild')], languageTag: 'fr' })
    ).body;
    expect([twin.parents, (await site.read(twin.entityIRI)).label]).toMatchObject([
      [iri('other'), iri('mild')],
      { value: 'Typhoid', lang: 'fr' },
    ]);
    expect(
      (await spec.put('retired', { parents: [made.entityUri] })).body.entityLinearizations.linearizations.length,
    ).toBe(14);
    await site.edit({ op: 'delete', uri: 'cholera' });
    const changed = await spec.changed(start);
    expect([changed.createdEntities.sort(), changed.deletedEntities, changed.updatedEntities]).toEqual([
      [made.entityUri, twin.entityIRI].sort(),
      [iri('cholera')],
      expect.arrayContaining([iri('retired'), made.entityUri]),
    ]);
    expect((await spec.changed(`${made.lastModified}Z`)).createdEntities).toEqual([twin.entityIRI]);
    expect([(await spec.changed('2000-01-01')).createdEntities.length, await spec.history('severity')]).toEqual([
      9,
      [],
    ]);

    await site.ok('POST', '/resource/threads', { query: { uri: iri('other') }, body: { body: 'Why?' } });
    const [{ id }] = (await spec.get('/projects/getProjects')).projects;
    const other = encodeURIComponent(iri('other'));
    for (const path of [
      `entityComments/entityIRI=${other}`,
      `entityComments?entityIri=${other}`,
      `entities/comments?entityIRI=${other}`,
    ])
      expect((await spec.get(`/projects/${id}/${path}`)).commentThreads).toMatchObject([
        { projectId: id, status: 'OPEN', comments: [{ createdBy: 'admin', updatedAt: null, body: 'Why?' }] },
      ]);
    expect(await gateway.get('/projects')).toMatchObject([{ projectId: id, gitRepoBranch: 'unknownBranch' }]);
    await site.ok('PATCH', '/projects/v', { body: { private: true } });
    const outsider = icat(site, '/icat', id, null);
    expect([await outsider.get('/projects'), (await outsider.fetchEntity('other')).status]).toEqual([
      { projects: [] },
      404,
    ]);
  });

  test('a site replaces the definitions, and a project sets its entity types', async () => {
    const { site, spec, gateway } = await serving(backend);
    await site.ok('PATCH', '/projects/v/icd', {
      body: { typeRoots: { ICHIIntervention: [iri('infection')] }, iriPrefix: 'urn:x:' },
    });
    const made = (await gateway.create({ title: 'Rehydration', parent: iri('cholera') })).body;
    expect([
      made.entityUri.slice(0, 6),
      made.entityLinearizations.linearizations.length,
      made.postcoordination.postcoordinationSpecifications[0].notAllowedAxes.length,
    ]).toEqual(['urn:x:', 1, 23]);
    const definitions = await site.get('/icd/definitions');
    const own = { ...definitions.linearizations[0], id: 'LOCAL', uri: 'urn:x:local', core: 'NONE' };
    const replace = (linearization) =>
      site.send('PUT', '/icd/definitions', {
        body: { ...definitions, linearizations: [...definitions.linearizations, linearization] },
      });
    expect([(await replace(own)).body.detail, (await replace({ ...own, core: 'MMS' })).status]).toEqual([
      expect.stringContaining('linearizations[16].core'),
      200,
    ]);
    expect((await spec.get('/linearization-definitions'))[16]).toMatchObject({ Id: 'LOCAL', coreLinId: 'MMS' });
    const edited = await site.ok('PATCH', '/resource/icd', {
      query: { uri: iri('other') },
      body: { linearizations: [row('LOCAL', { linearizationPathParent: iri('disease') })] },
    });
    expect(edited).toMatchObject({ hasContent: true, entities: [{ label: { value: 'disease' } }] });
    await site.ok('DELETE', '/icd/definitions');
    expect((await spec.put('other', await spec.read('other'))).body.entityLinearizations.linearizations).toMatchObject([
      { linearizationId: 'urn:x:local' },
    ]);
  });

  test('under concurrent writes one of 50 wins, no cycle closes, and a poller misses nothing', async () => {
    const names = Array.from({ length: 60 }, (_, index) => `e${index}`);
    const site = await siteWith(
      backend,
      concepts(`root ${names.join(' ')}`) + names.map((name) => `:${name} skos:broader :root .`).join(''),
    );
    const second = await openSite(site.location);
    onTestFinished(second.close);
    const server = (index) => icat(index % 2 === 0 ? site : second, '/icatx/api');
    const etag = (await server(0).fetchEntity('e0')).headers.get('etag');
    const answers = await Promise.all(
      names
        .slice(0, 50)
        .map((name, index) => server(index).sendEntity({ entityUri: iri('e0'), diagnosticCriteria: name }, etag)),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, ...Array(49).fill(412)]);
    expect(await server(1).read('e0')).toEqual(answers.find(({ status }) => status === 200).body);

    for (let pair = 0; pair < 20; pair += 2) {
      const moves = await Promise.all(
        [0, 1].map((side) =>
          server(side).sendEntity({ entityUri: iri(names[pair + side]), parents: [iri(names[pair + 1 - side])] }),
        ),
      );
      expect(moves.map(({ status }) => status).sort()).toEqual([200, 400]);
    }

    const seen = new Set();
    let since = new Date().toISOString();
    const poll = async () => {
      const now = new Date().toISOString();
      for (const uri of (await server(1).changed(since)).updatedEntities) seen.add(uri);
      since = now;
    };
    let isWriting = true;
    const writes = Promise.all(
      names.slice(20).map((name, index) => server(index).sendEntity({ entityUri: iri(name), diagnosticCriteria: 'x' })),
    ).finally(() => {
      isWriting = false;
    });
    while (isWriting) await poll();
    await writes.then(poll);
    expect([...seen]).toEqual(expect.arrayContaining(names.slice(20).map(iri)));
  });
});
