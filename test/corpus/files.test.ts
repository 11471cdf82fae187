// Files as people have them, each imported with no option but its language, against the result that the corpus lists.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { importFile } from '../../src/core/import/import.js';
import { OPERATOR } from '../../src/model/access.js';
import { corpusPath, describeWithCorpus, sharedSite } from '../support/corpus.js';
import { BACKENDS } from '../support/places.js';
import { parse } from '../support/rdf.js';
import { exportText } from '../support/site.js';

/** Two rows of this file have one code, label and parent. The list counts them as two concepts. */
const CORRECTED = { 'gbv-ssd.ods': { concepts: 3736 } };
const REFUSED = {
  'zthes.xml': 'Zthes',
  'zthes-no-declaration.xml': 'Zthes',
  'empty.xlsx': 'empty',
  'rdf-fourth-term.ttl': 'line 3',
  'rdf-tag-and-type.ttl': 'line',
};

/** For the inputs whose right result the list gives in words: what the export must hold. */
const HOLDS = {
  'header-language-code.csv': ['"Kreisel"@de'],
  'header-italian.csv': ['#notation> "A"'],
  'codes-outline.txt': ['#notation> "1-1-1"'],
  'levels-of-codes.csv': ['#notation> "01.1"'],
  'paths.txt': ['identifier> "14"'],
  'levels-uri.csv': ['<http://example.org/2> <http://www.w3.org/2004/02/skos/core#broader> <http://example.org/1>'],
  'template-vocexcel.xlsx': [
    '<http://example.org/toys> <http://www.w3.org/2004/02/skos/core#prefLabel> "Toys"',
    '#Collection>',
  ],
  'template-skosplay-two-headers.csv': ['<http://example.org/4>'],
  'opentheso.csv': ['"Gliders"', '<http://example.com/b>', '/G1> <http://www.w3.org/2004/02/skos/core#member>'],
  'code-page.csv': ['"Змеи"@ru'],
};
const WARNINGS = { 'no-label-column.csv': 'missing-label', 'rdf-relative-object.ttl': 'relative-iri' };
const SHOWN_CONCEPTS = {
  'levels-case.csv': 2,
  'mads-only.ttl': 2,
  'schema-inline.jsonld': 1,
  'schema-remote.jsonld': 1,
};

function listed(folder) {
  if (!process.env.TERMARIUM_CORPUS) return [];
  return JSON.parse(readFileSync(corpusPath(`files/${folder}/expected.json`), 'utf8'));
}

/** The list has single spaces where a file has several. */
const spaced = (text) => text.replace(/\s+/g, ' ');

function treeOf(quads) {
  const pairs = (name) =>
    quads
      .filter(({ predicate }) => predicate.value.endsWith(`#${name}`))
      .map(({ subject, object }) => [subject.value, object.value]);
  const concepts = new Map(
    pairs('type')
      .filter(([, type]) => type.endsWith('#Concept'))
      .map(([uri]) => [uri, { labels: [], parents: [] }]),
  );
  for (const [uri, label] of pairs('prefLabel')) concepts.get(uri)?.labels.push(spaced(label));
  for (const [child, parent] of [...pairs('broader'), ...pairs('narrower').map((pair) => pair.reverse())])
    if (concepts.has(parent)) concepts.get(child)?.parents.push(concepts.get(parent));
  const all = [...concepts.values()];
  const depthOf = (concept) => {
    concept.depth ??= 1 + Math.max(0, ...concept.parents.map(depthOf));
    return concept.depth;
  };
  const isUnder = (concept, label) =>
    label === null ? concept.parents.length === 0 : concept.parents.some(({ labels }) => labels.includes(label));
  return {
    concepts: all.length,
    topConcepts: all.filter(({ parents }) => parents.length === 0).length,
    greatestDepth: Math.max(...all.map(depthOf)),
    lacks: (spots) =>
      spots.filter(({ label, parent }) => !all.some((each) => each.labels.includes(label) && isUnder(each, parent))),
  };
}

describeWithCorpus('files as people have them', () => {
  describe.each(BACKENDS)('on %s', (backend) => {
    const site = sharedSite(backend, () => undefined);
    let count = 0;
    async function imported(folder, { file, lang }) {
      const project = `p${count++}`;
      const source = { path: corpusPath(`files/${folder}/${file}`), name: file };
      const report = await importFile(site.database, OPERATOR, source, { project, lang }, () => undefined);
      return { report, project, text: await exportText(site.database, { project, format: 'ntriples' }) };
    }

    test.each(listed('small').filter(({ file }) => file !== 'rdf-relative.nt'))('$file: $right', async (input) => {
      const { file, parents } = input;
      if (file in REFUSED) {
        await expect(imported('small', input)).rejects.toThrow(REFUSED[file]);
        return;
      }
      const { report, project, text } = await imported('small', input);
      expect(report.triples).toBeGreaterThan(1);
      for (const part of HOLDS[file] ?? []) expect(text).toContain(part);
      if (file in WARNINGS) expect(report.warnings.map(({ code }) => code)).toContain(WARNINGS[file]);
      if (file in SHOWN_CONCEPTS)
        expect((await site.get(`/projects/${project}`)).counts.concepts).toBe(SHOWN_CONCEPTS[file]);
      if (!parents) return;
      const spots = Object.entries(parents).map(([label, parent]) => ({ label, parent }));
      const tree = treeOf(await parse(text));
      expect([tree.concepts, tree.lacks(spots)]).toEqual([spots.length, []]);
    });

    // How a file is read does not depend on the database, and the large ones take PostgreSQL several times as long.
    const published = listed('published').filter(({ concepts }) => backend === 'sqlite' || concepts < 1000);
    test.each(published)('$file gives its published tree', async (input) => {
      const { concepts, topConcepts, greatestDepth, spots } = { ...input, ...CORRECTED[input.file] };
      const tree = treeOf(await parse((await imported('published', input)).text));
      expect([tree, tree.lacks(spots)]).toMatchObject([{ concepts, topConcepts, greatestDepth }, []]);
    });
  });
});
