// Runs the W3C's RDF 1.1 syntax suites through an import and an export. Those that fail must be just the ones that the
// manual lists.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Parser, Store } from 'n3';
import { beforeAll, expect, test } from 'vitest';
import { importFile } from '../../src/core/import/import.js';
import { OPERATOR } from '../../src/model/access.js';
import { corpusPath, describeWithCorpus, sharedSite } from '../support/corpus.js';
import { scratchFolder } from '../support/places.js';
import { canonical, parse } from '../support/rdf.js';

const PUBLISHED = 'https://w3c.github.io/rdf-tests/rdf/rdf11/';
const MANIFEST = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#';
const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
const SUITES = ['rdf-turtle', 'rdf-trig', 'rdf-n-triples', 'rdf-n-quads', 'rdf-xml'];

const MANUAL = readFileSync(new URL('../../docs/rdf-syntax.md', import.meta.url), 'utf8');

/** The files in the manual's rows with this verdict. Braces there list alternatives, as in a shell. */
function listedAs(verdict) {
  const expand = (pattern) => {
    const [, before, choices, after] = /^(.*?)\{(.*?)\}(.*)$/.exec(pattern) ?? [];
    return choices ? choices.split(',').flatMap((choice) => expand(before + choice + after)) : [pattern];
  };
  return MANUAL.split('\n')
    .filter((line) => line.startsWith(`| ${verdict} |`))
    .flatMap((line) => [...line.matchAll(/`(rdf-[^`]+)`/g)].flatMap(([, pattern]) => expand(pattern)))
    .sort();
}

function casesOf(folder, suite) {
  const pathOf = (iri) => join(folder, iri.slice(PUBLISHED.length));
  const baseIRI = `${PUBLISHED}${suite}/manifest.ttl`;
  const manifest = new Store(new Parser({ baseIRI }).parse(readFileSync(pathOf(baseIRI), 'utf8')));
  return Object.values(manifest.extractLists())
    .flat()
    .map((entry) => {
      const [type, base, result] = [TYPE, `${MANIFEST}action`, `${MANIFEST}result`].map(
        (property) => manifest.getObjects(entry, property)[0]?.value,
      );
      const expected = result && readFileSync(pathOf(result), 'utf8');
      return { base, path: pathOf(base), isValid: !type.includes('Negative'), expected };
    });
}

/** How the result departs from the suite's, if it does. */
async function departureOf(site, { base, path, isValid, expected }, project) {
  const options = { project, base, dryRun: expected === undefined };
  try {
    await importFile(site.database, OPERATOR, { path, name: basename(path) }, options, () => undefined);
  } catch (error) {
    if (error.code !== 'invalid') throw error;
    if (!isValid) return undefined;
    const isEmpty = error.message.includes('holds no RDF statements');
    // The expected result, or else the library by itself, must find no statement either.
    return isEmpty && (await parse(expected ?? readFileSync(path, 'utf8'))).length === 0 ? 'empty' : 'refused';
  }
  if (!isValid) return 'accepted';
  if (expected === undefined) return undefined;
  const wanted = await canonical(await parse(expected));
  return (await site.graph({ project })).join('\n') === wanted.join('\n') ? undefined : 'misread';
}

describeWithCorpus('the W3C syntax suites', () => {
  const site = sharedSite('sqlite', () => undefined);
  let cases = [];
  beforeAll(() => {
    const folder = scratchFolder();
    execFileSync('tar', ['-xzf', corpusPath('w3c/rdf11-syntax-suites.tar.gz'), '-C', folder]);
    cases = SUITES.flatMap((suite) => casesOf(folder, suite));
  });

  test('all pass, but for those that the manual lists', async () => {
    const found = { empty: [], accepted: [], refused: [], misread: [] };
    for (const [index, each] of cases.entries())
      found[await departureOf(site, each, `p${index}`)]?.push(each.base.slice(PUBLISHED.length));
    const listed = { empty: listedAs('Refused'), accepted: listedAs('Accepted'), refused: [], misread: [] };
    for (const names of Object.values(found)) names.sort();
    expect(found).toEqual(listed);
    const passing = cases.length - listed.empty.length - listed.accepted.length;
    expect(MANUAL).toContain(`${passing} of the ${cases.length} tests`);
  });
});
