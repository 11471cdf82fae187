// Local work on the Unified Astronomy Thesaurus lasts through two of its real editions.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { corpusPath, describeWithCorpus, importCorpus } from '../support/corpus.js';
import { BACKENDS } from '../support/places.js';
import { canonical, difference, parse } from '../support/rdf.js';
import { siteWith, text } from '../support/site.js';

const [FIRST, ...LATER] = ['4.0.1', '4.2.0', '5.0.0'].map((version) => `editions/uat-${version}.rdf.gz`);
const UAT = 'http://astrothesaurus.org/uat/';

const graphs = new Map();
async function published(name) {
  if (!graphs.has(name))
    graphs.set(name, await canonical(await parse(gunzipSync(readFileSync(corpusPath(name))).toString(), 'rdfxml')));
  return graphs.get(name);
}

/** Fifty edits of seven kinds, spread over the leaves with one parent. */
async function editsOn(site) {
  const last = await published(LATER.at(-1));
  const withBlankNodes = new Set(
    last.filter((line) => line.includes(' _:')).map((line) => line.slice(1, line.indexOf('>'))),
  );
  const { items } = await site.get('/resources', { project: 'uat', limit: 1000 });
  const leaves = [];
  for (const { uri } of items.filter((_, index) => index % 4 === 0)) {
    const { links } = await site.read(uri);
    if (!links['skos:narrower'] && links['skos:broader']?.total === 1) leaves.push(uri);
  }
  const add = (property, value) => (uri) => ({ op: 'add', uri, property, values: [value(uri)] });
  const kinds = [
    [15, add('skos:prefLabel', (uri) => text(`Begriff ${uri}`, 'de'))],
    [7, add('skos:altLabel', (uri) => text(`our word for ${uri}`, 'en'))],
    [6, add('skos:closeMatch', (uri) => ({ uri: uri.replace(UAT, 'http://example.org/catalogue/') }))],
    [7, (uri) => ({ op: 'set', uri, property: 'skos:prefLabel', values: [text(`corrected ${uri}`, 'en')] })],
    [6, (uri) => ({ op: 'move', uri, to: `${UAT}104` })],
    [
      6,
      (uri) => ({
        op: 'create',
        uri: `${uri}-local`,
        parent: uri,
        properties: { 'skos:prefLabel': [text(`below ${uri}`, 'en')] },
      }),
    ],
  ];
  const deletions = leaves.filter((uri) => !withBlankNodes.has(uri)).slice(0, 3);
  const others = leaves.filter((uri) => !deletions.includes(uri));
  return [
    ...kinds.flatMap(([count, edit]) => others.splice(0, count).map(edit)),
    ...deletions.map((uri) => ({ op: 'delete', uri })),
  ];
}

describeWithCorpus('the editions of UAT', () => {
  test.each(BACKENDS)(
    'on %s, fifty edits survive two of them, and all else is as published',
    async (backend) => {
      const site = await siteWith(backend);
      await importCorpus(site, FIRST, { project: 'uat' });
      const edits = await editsOn(site);
      for (const edit of edits) await site.edit(edit);
      const edited = await site.graph();
      const local = difference(await published(FIRST), edited);
      expect(edits).toHaveLength(50);

      const changes = [];
      const clashing = new Set();
      for (const name of LATER) {
        const { change, localWork } = await importCorpus(site, name, {
          project: 'uat',
          replace: true,
          keepLocal: true,
        });
        changes.push(change);
        for (const { uri } of localWork.clashes.items) clashing.add(uri);
        const graph = await site.graph();
        const lines = new Set(graph);
        expect([
          local.added.filter((line) => !lines.has(line)),
          local.removed.filter((line) => lines.has(line)),
        ]).toEqual([[], []]);
        // Beside the edits, only the file's side of a listed clash may be missing.
        const { added, removed } = difference(await published(name), graph);
        const isUnexplained = (own) => (line) =>
          !own.includes(line) && ![...clashing].some((uri) => line.includes(`<${uri}>`));
        expect([added.filter(isUnexplained(local.added)), removed.filter(isUnexplained(local.removed))]).toEqual([
          [],
          [],
        ]);
        expect([
          localWork.total >= edits.length - clashing.size,
          [...clashing].filter((uri) => !edits.some((edit) => edit.uri.startsWith(uri))),
        ]).toEqual([true, []]);
      }
      for (const change of changes.reverse()) await site.undo(change);
      expect(difference(edited, await site.graph())).toEqual({ added: [], removed: [] });
    },
    600_000,
  );
});
