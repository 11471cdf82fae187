import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NODE_NAME } from '../../src/model/dsp.js';
import { run, TERMARIUM } from '../support/command.js';
import { emptyLocation, scratchFile, scratchFolder } from '../support/places.js';
import { concepts, PREFIXES } from '../support/rdf.js';
import { exportText, importText, siteWith } from '../support/site.js';

const CORPUS = process.env.TERMARIUM_CORPUS;
const commandOn =
  (location) =>
  (...args) =>
    run([...TERMARIUM, ...args], { env: { TERMARIUM_DB: location } });

test('a sheet is imported, previewed, replaced and exported', async () => {
  const termarium = commandOn(await emptyLocation('sqlite'));
  const options = ['--project', 'zoo', '--lang', 'en', '--column', 'Kind=parent'];
  const first = await termarium(
    'import',
    scratchFile('2024.csv', 'Code;Name;Kind\n01;birds;\n02;owl;01\n03;dodo;01'),
    ...options,
  );
  expect(first.stdout).toMatch(/C +Kind +skos:broader \(chosen\)\nImported 2024.csv .* 3 concepts/);
  const edition = scratchFile('2025.csv', 'Code;Name;Kind\n01;birds;\n02;owls;01');
  expect((await termarium('import', edition, ...options, '--dry-run')).stdout).toMatch(
    /With --replace: 0 added, 1 changed, 0 moved, 1 removed\.\nchanged:\n.*\n.*- "owl"@en {2}\+ "owls"@en\nremoved:\n {2}dodo/,
  );
  expect(JSON.parse((await termarium('import', edition, ...options, '--replace', '--json')).stdout)).toMatchObject({
    added: 0,
    removed: 1,
  });
  const output = join(scratchFolder(), 'zoo.xlsx');
  await termarium('export', '-o', output);
  expect((await termarium('import', output, '--replace')).stdout).toContain('nothing changed');
});

test('files for one project join the scheme that one of them has, and a context is read from its file', async () => {
  const termarium = commandOn(await emptyLocation('sqlite'));
  const owl = { '@context': 'https://own.example/context', '@id': 'owl', '@type': 'Concept', prefLabel: 'owl' };
  const { stdout } = await termarium(
    'import',
    scratchFile('concepts.jsonld', JSON.stringify(owl)),
    scratchFile('scheme.ttl', `${PREFIXES} <s> a skos:ConceptScheme .`),
    ...['--project', 'zoo', '--base', 'https://zoo.example/', '--json', '--context'],
    scratchFile('context.json', '{"@vocab": "http://www.w3.org/2004/02/skos/core#"}'),
  );
  const into = { intoSchemes: [{ id: 'zoo', uri: 'https://zoo.example/s' }] };
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([into, { ...into, concepts: 1 }]);
});

test('check exits with 1 on errors, needs no database for a file, and repairs a project', async () => {
  const file = scratchFile('v.ttl', `${PREFIXES}${concepts('a')} :a skos:altLabel "a"@en .`);
  const cwd = scratchFolder();
  expect([await run([...TERMARIUM, 'check', file], { cwd }), readdirSync(cwd)]).toMatchObject([
    { code: 1, stdout: expect.stringContaining('error: Label clashes [label-clash]: 1, 1 with a repair') },
    [],
  ]);
  const termarium = commandOn(await emptyLocation('sqlite'));
  await termarium('import', file);
  expect(await termarium('check', '--repair')).toMatchObject({
    code: 0,
    stdout: 'Checked 1 concept of "v": 0 errors, 0 warnings, 0 hints.\n',
    stderr: expect.stringContaining('Repaired 1 finding'),
  });
});

describe.skipIf(!CORPUS)('real files', () => {
  const pathOf = (...names) => join(CORPUS, ...names);

  test.each([
    ['zonmw-xls2rdf.csv', undefined, { rows: 249, concepts: 249, links: 240, roots: 13, languages: ['en', 'nl'] }],
    ['uat-levels.csv', 'en', { rows: 3297, concepts: 2275, links: 2645, roots: 11, languages: ['en'] }],
    ['yso-annif-fi.tsv.gz', 'fi', { rows: 35_999, concepts: 35_999, links: 0, roots: 35_999, languages: ['fi'] }],
  ])('%s gives its counts', async (name, lang, counts) => {
    const site = await siteWith('sqlite');
    const report = await importText(site.database, readFileSync(pathOf('vocabularies', name)), { name, lang });
    const { languages } = await site.get(`/projects/${report.project}`);
    expect({
      rows: report.sheets[0].rows,
      concepts: report.concepts,
      links: (await exportText(site.database, { format: 'ntriples' })).split('core#broader>').length - 1,
      roots: (await site.get(`/schemes/${report.intoSchemes[0].id}/top`, { limit: 1 })).total,
      languages: languages.filter((tag) => tag !== ''),
    }).toEqual(counts);
  });

  test('the workbooks of dsp-tools give their expected lists', async () => {
    const site = await siteWith('sqlite');
    const books = ['lists.xlsx', 'list3.xlsx'].map((name) => pathOf('dsp', 'import', name));
    await commandOn(site.location)('import', ...books, '--project', 'X');
    const nodeOf = async ({ uri }, children) => {
      const { properties } = await site.read(uri);
      const texts = (name) =>
        properties[name] && Object.fromEntries(properties[name].map(({ lang, value }) => [lang, value]));
      const nodes = [];
      for (const child of children.items)
        nodes.push(await nodeOf(child, await site.get('/resource/children', { uri: child.uri })));
      const [labels, comments] = ['skos:prefLabel', 'skos:definition'].map(texts);
      return { name: properties[NODE_NAME][0].value, labels, comments, nodes: nodes.length > 0 ? nodes : undefined };
    };
    const lists = [];
    for (const scheme of (await site.get('/schemes')).items)
      lists.push(await nodeOf(scheme, await site.get(`/schemes/${scheme.id}/top`)));
    expect(lists).toEqual(JSON.parse(readFileSync(pathOf('dsp', 'import', 'lists-output-expected.json'), 'utf8')));
  });

  test('GEMET has six cyclic concepts and 221 without a label', async () => {
    const { code, stdout } = await run([...TERMARIUM, 'check', pathOf('vocabularies', 'gemet-de.rdf.gz'), '--json']);
    const resourcesOf = (name) =>
      JSON.parse(stdout).items.flatMap(({ check, resources }) => (check === name ? resources : []));
    expect([code, resourcesOf('cycle').length, resourcesOf('missing-label').length]).toEqual([1, 6, 221]);
  });
});
