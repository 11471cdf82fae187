import pLimit from 'p-limit';
import { describe, expect, test } from 'vitest';
import { describeWithCorpus, importCorpus, sharedSite } from '../support/corpus.js';
import { apiClient, changesOf, leanFetch } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { exportText, siteWith } from '../support/site.js';

test.each(BACKENDS)(
  'on %s, a list made through DSP is edited through Atramhasis and read through OpenSKOS',
  async (backend) => {
    const site = await siteWith(backend);
    await site.ok('POST', '/projects', { body: { code: 'v' } });
    const api = apiClient(site.url, '', site.key);
    const projectIri = 'http://rdfh.ch/projects/0001';
    const en = (...values) => values.map((value) => ({ value, language: 'en' }));
    const root = (await api.ok('POST', '/admin/lists', { body: { projectIri, name: 'trees', labels: en('Trees') } }))
      .list.listinfo.id;
    const path = `/admin/lists/${encodeURIComponent(root)}`;
    const add = async (name, labels) =>
      (await api.ok('POST', path, { body: { projectIri, parentNodeIri: root, name, labels, comments: en('A tree') } }))
        .nodeinfo.id;
    const [oak, ash] = [await add('oak', en('Oak', 'English oak')), await add('ash', en('Ash'))];

    const idOf = async (uri) => (await api.get('/uris', { uri })).id;
    const item = await api.get(`/conceptschemes/trees/c/${await idOf(oak)}`);
    const labels = [
      ...item.labels,
      { type: 'prefLabel', language: 'nl', label: 'Eik' },
      { type: 'altLabel', language: 'la', label: 'Quercus' },
    ];
    await api.ok('PUT', `/conceptschemes/trees/c/${item.id}`, {
      body: { ...item, labels, narrower: [{ id: await idOf(ash) }] },
    });

    expect(
      (await api.get('/openskos/concepts', { text: 'quercus', props: 'prefLabel@nl,definition,narrower' }))[
        'hydra:member'
      ],
    ).toMatchObject([
      {
        '@id': oak,
        'skos:prefLabel': [{ '@value': 'Eik' }],
        'skos:definition': [{ '@value': 'A tree' }],
        'skos:narrower': [{ '@id': ash }],
      },
    ]);
    expect((await api.get(path)).list.children).toMatchObject([
      {
        name: 'oak',
        labels: [{ value: 'Oak' }, { value: 'Eik' }, { value: 'English oak' }],
        children: [{ name: 'ash', position: 0 }],
      },
    ]);
  },
);

/** GET then PUT of one concept, through each API. */
const ROUND_TRIPS = {
  async 'iCAT-X'(api, { uri, project }) {
    const { body, headers } = await api.send('GET', `/icat/projects/${project.uuid}`, { query: { entityIRI: uri } });
    await api.ok('PUT', `/icat/projects/${project.uuid}/entities`, {
      body,
      headers: { 'if-match': headers.get('etag') },
    });
  },
  async OpenSKOS(api, { uri }) {
    await api.ok('PUT', '/openskos/concepts', { body: await api.get('/openskos/concept', { uri, props: 'all' }) });
  },
  async Atramhasis(api, { uri }) {
    const { id, concept_scheme } = await api.get('/uris', { uri });
    const path = `/conceptschemes/${concept_scheme.id}/c/${encodeURIComponent(id)}`;
    await api.ok('PUT', path, { body: await api.get(path) });
  },
  async DSP(api, { uri, project }) {
    const path = `/admin/lists/${encodeURIComponent(uri)}`;
    await api.ok('PUT', path, {
      body: { ...(await api.get(`${path}/info`)).nodeinfo, listIri: uri, projectIri: project.uri },
    });
  },
};

describeWithCorpus('GET then PUT', () => {
  describe.each(BACKENDS)('on %s', (backend) => {
    const site = sharedSite(backend, async (each) => {
      for (const name of ['stw', 'euroscivoc']) await importCorpus(each, `vocabularies/${name}.ttl.gz`);
    });
    // The mappings are the same on both databases, and PostgreSQL takes several times as long.
    const step = backend === 'sqlite' || process.env.TEST_EVERY_LABEL ? 1 : 25;

    test.each(
      Object.keys(ROUND_TRIPS).flatMap((name) => [
        ['stw', name],
        ['euroscivoc', name],
      ]),
    )(
      'of the concepts of %s through %s changes nothing',
      async (code, name) => {
        const [before, project] = [
          await exportText(site.database, { project: code }),
          await site.get(`/projects/${code}`),
        ];
        const uris = [];
        for (let cursor = undefined; cursor !== null; ) {
          const page = await site.get('/resources', { project: code, limit: 1000, cursor });
          uris.push(...page.items.map(({ uri }) => uri));
          cursor = page.next;
        }
        expect(uris.length).toBe(project.counts.concepts);
        const api = apiClient(site.url, '', site.key, { fetch: leanFetch });
        const limit = pLimit(4);
        await Promise.all(
          uris.filter((_, index) => index % step === 0).map((uri) => limit(ROUND_TRIPS[name], api, { uri, project })),
        );
        expect((await changesOf(site, code)).map(({ kind }) => kind)).toEqual(['import']);
        expect((await exportText(site.database, { project: code })) === before).toBe(true);
      },
      900_000,
    );
  });
});
