import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { importInBackground } from '../../src/core/jobs/jobs.js';
import { listSchemes } from '../../src/core/read/schemes.js';
import { search } from '../../src/core/read/search/search.js';
import { listChildren, listTop } from '../../src/core/read/tree/levels.js';
import { OPERATOR } from '../../src/model/access.js';
import { emptyLocation } from '../support/places.js';
import { canonical, difference, parse } from '../support/rdf.js';
import { exportText, openSite } from '../support/site.js';

const CORPUS = process.env.TERMARIUM_CORPUS;
const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const FORMATS = { ttl: 'turtle', nt: 'turtle', rdf: 'rdfxml', jsonld: 'jsonld' };
const COUNTS = ['triples', 'concepts', 'schemes', 'collections', 'orderedCollections', 'xlLabels', 'blankNodes'];
/** The listed counts go by the type `skos:Concept` alone. This file has further concepts, of two subclasses that it declares. */
const CONCEPTS_BY_SUBCLASS = { 'isc2020.ttl.gz': 236 };
/** On PostgreSQL, where each search takes round trips, this many concepts of a file are searched for, unless TEST_EVERY_LABEL is set. */
const SAMPLE = 600;

function rdfFiles() {
  const listed = JSON.parse(readFileSync(join(CORPUS, 'vocabularies', 'counts.json'), 'utf8'));
  return ['vocabularies', 'openskos', 'atramhasis'].flatMap((folder) =>
    readdirSync(join(CORPUS, folder)).flatMap((name) => {
      const format = FORMATS[/\.(\w+)(\.gz)?$/.exec(name.replace(/\.gz$/, ''))?.[1]];
      return format
        ? { name, path: join(CORPUS, folder, name), format, counts: listed.find(({ file }) => file === name) }
        : [];
    }),
  );
}

async function allPages(read) {
  const items = [];
  for (let total = 1; items.length < total; ) {
    const page = await read({ offset: items.length, limit: 1000, order: 'position' });
    items.push(...page.items);
    total = page.total;
  }
  return items;
}

/** Walks down from the top of every scheme. Not over HTTP: the long searches outlast a kept-alive connection. */
async function reachable({ database }, project) {
  const nodes = new Map();
  for (const { id } of await listSchemes(database, null, { project })) {
    for (const node of await allPages((page) => listTop(database, null, id, page))) nodes.set(node.uri, node);
  }
  for (const { uri, hasChildren } of nodes.values()) {
    if (hasChildren)
      for (const node of await allPages((page) => listChildren(database, null, { uri, project, ...page })))
        nodes.set(node.uri, node);
  }
  return [...nodes.values()];
}

async function isFoundByLabel({ database }, project, { uri, label }, substring) {
  const text = substring ? label.value : `"${label.value.replace(/["*\\]/g, '\\$&')}"`;
  for (const limit of [1, 1000]) {
    const { items } = await search(database, null, text, { project, lang: label.lang, limit, substring });
    if (items.some((hit) => hit.uri === uri)) return true;
  }
  return false;
}

export function describeCorpus(backend) {
  if (!CORPUS) {
    test.skip(`real vocabularies on ${backend}: skipped, because TERMARIUM_CORPUS is not set`);
    return;
  }
  describe(`real vocabularies on ${backend}`, () => {
    const files = rdfFiles();
    let site = null;
    beforeAll(async () => {
      site = await openSite(await emptyLocation(backend));
    });
    afterAll(() => site.close());

    test('the corpus has its thirteen counted files and the samples of other systems', () => {
      expect([files.filter(({ counts }) => counts).length, files.length]).toEqual([13, 29]);
    });

    test.each(files)(
      '$name imports, comes back whole, and every concept can be reached and found',
      async ({ name, path, format, counts }) => {
        const report = await importInBackground(site.database, OPERATOR, { path, name }, {});
        const { project } = report;
        const bySubclass = CONCEPTS_BY_SUBCLASS[name] ?? 0;
        const wanted = counts && { ...counts, concepts: counts.concepts + bySubclass };
        if (wanted) for (const count of COUNTS) expect(report[count], count).toBe(wanted[count]);

        const bytes = readFileSync(path);
        const original = await parse((name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString(), format);
        const expected = await canonical(original);
        expect(report.triples).toBe(expected.length);
        expect(
          difference(expected, await canonical(await parse(await exportText(site.database, { project })))),
        ).toEqual({ added: [], removed: [] });

        const concepts = new Set(
          original
            .filter(({ predicate, object }) => predicate.value.endsWith('#type') && object.value === `${SKOS}Concept`)
            .map(({ subject }) => subject.value),
        );
        const named = new Set(
          original
            .filter(({ predicate, object }) => predicate.value.endsWith('#prefLabel') && object.value.trim() !== '')
            .map(({ subject }) => subject.value),
        );
        const nodes = await reachable(site, project);
        expect(nodes.length).toBe(concepts.size + bySubclass);
        expect(nodes.filter(({ uri, label }) => named.has(uri) && !label)).toEqual([]);

        const step = backend === 'sqlite' || process.env.TEST_EVERY_LABEL ? 1 : Math.ceil(nodes.length / SAMPLE);
        const missed = [];
        for (const [index, node] of nodes.filter(({ label }, place) => label && place % step === 0).entries()) {
          if (!(await isFoundByLabel(site, project, node, index % 2 === 1))) missed.push(node);
        }
        expect(missed).toEqual([]);
      },
      1_800_000,
    );
  });
}
