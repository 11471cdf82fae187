import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, onTestFinished, test } from 'vitest';
import { OWN } from '../../src/model/rdf/namespaces.js';
import { run, TERMARIUM } from '../support/command.js';
import { corpusPath, describeWithCorpus, importCorpus, sharedSite } from '../support/corpus.js';
import { inFirstFormat } from '../support/first-format.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';
import { importText, names, openSite, siteWith, text } from '../support/site.js';

const MMS = 'http://id.who.int/icd/release/11/mms';
const entity = (name, number, code, title) => [V + name, `${MMS}/${number}`, code, title];
const residual = (kind, number, code, title) => ['', `${MMS}/${number}/${kind}`, code, title];
const TABULATION = [
  ['Foundation URI', 'Linearization URI', 'Code', 'Title'],
  entity('gut', 1, '1A0', 'Gut'),
  entity('coli', 2, '1A03', '- Coli'),
  entity('toxic', 3, '1A03.0', '- - Toxic coli'),
  residual('other', 2, '1A03.Y', '- - Other coli'),
  residual('unspecified', 2, '1A03.Z', '- - Coli, unspecified'),
  residual('unspecified', 1, '1A0Z', '- Gut, unspecified'),
  entity('skin', 4, '1B0', 'Skin'),
];

async function tabulatedSite(backend) {
  const site = await siteWith(backend);
  const content = TABULATION.map((row) => row.join('\t')).join('\n');
  await importText(site.database, content, { name: 'SimpleTabulation-en.txt', project: 'v' });
  return site;
}

async function tableOf({ location }, ...options) {
  const { stdout } = await run([...TERMARIUM, '--db', location, 'export', '--linearization', 'MMS', ...options]);
  return parse(stdout, { bom: true, columns: true });
}

/** An entity with its parents, and with a row that includes it in MMS unless `pathParent` is null. */
function described(name, parents, pathParent = '') {
  const path = pathParent ? `; <${OWN}pathParent> :${pathParent}` : '';
  const row = `<${OWN}linearization> [ <${OWN}inLinearization> <${MMS}>; <${OWN}isIncludedInLinearization> "TRUE" ${path} ]`;
  const statements = [`skos:prefLabel "${name}"@en`, ...parents.map((parent) => `skos:broader :${parent}`)];
  return `:${name} a skos:Concept; ${[...statements, ...(pathParent === null ? [] : [row])].join('; ')} .\n`;
}

describe.each(BACKENDS)('on %s', (backend) => {
  test("a residual's code finds the entity above it, and is still no notation of that entity", async () => {
    const site = await tabulatedSite(backend);
    const { items } = await site.get('/search', { text: '1A03.Z' });
    expect(items).toMatchObject([{ uri: `${V}coli`, notation: '1A03', match: { field: 'notation', value: '1A03.Z' } }]);
    expect((await site.search('1A03'))[0]).toBe('coli');
    const properties = { 'skos:prefLabel': [text('Other coli', 'en')], 'skos:notation': [text('1A03.Y')] };
    expect((await site.tryEdit({ op: 'create', kind: 'concept', parent: 'coli', properties })).status).toBe(200);
  });

  test('residual codes that the first release stored are found', async () => {
    const site = await openSite(await inFirstFormat(await tabulatedSite(backend), backend));
    onTestFinished(site.close);
    expect([await site.search('1A03.Z'), await site.search('*a0z'), await site.search('Gut')]).toEqual([
      ['coli'],
      ['gut'],
      ['gut'],
    ]);
  });

  test('the table has the residuals that are not suppressed, if they are asked for', async () => {
    const site = await tabulatedSite(backend);
    const codes = async (...options) => (await tableOf(site, ...options)).map(({ Code }) => Code).join(' ');
    expect(await codes()).toBe('1A0 1A03 1A03.0 1B0');
    expect((await tableOf(site, '--residuals'))[3]).toMatchObject({
      URI: '',
      Parent: `${V}coli`,
      Code: '1A03.Y',
      Title: 'Other coli',
      Depth: '2',
      Residual: 'other specified',
    });
    const body = { suppressOtherSpecifiedResiduals: 'TRUE' };
    await site.ok('PATCH', '/resource/icd', { query: { uri: `${V}coli` }, body });
    expect(await codes('--residuals')).toBe('1A0 1A03 1A03.0 1A03.Z 1A0Z 1B0');
  });

  test('the quality report names each broken path once, at the entity where it breaks', async () => {
    const site = await siteWith(
      backend,
      described('top', []) +
        described('side', []) +
        described('outside', ['top'], null) +
        described('sound', ['top', 'side'], 'side') +
        described('moved', ['side'], 'top') +
        described('below', ['moved']) +
        described('torn', ['top', 'side']) +
        described('stranded', ['outside']),
    );
    const { items } = await site.get('/quality', { project: 'v', check: 'broken-path' });
    expect(items.map(({ resources }) => names(resources).join(' ')).sort()).toEqual([
      'moved top',
      'stranded outside',
      'torn',
    ]);
    expect(items.find(({ resources }) => names(resources)[0] === 'moved').message).toMatch(
      /^"moved" drops out of MMS.*, with 1 entity below it: its path parent "top" is not one of its parents$/,
    );
  });
});

describeWithCorpus('the residuals of ICD-11', () => {
  const FILE = 'icatx/hierarchy/SimpleTabulation-ICD-11-MMS-en.txt.gz';
  const site = sharedSite('sqlite', (each) => importCorpus(each, FILE));

  test('with them, the table has every row of the tabulation in its place', async () => {
    const options = { bom: true, delimiter: '\t', columns: true, relax_column_count: true };
    const source = parse(gunzipSync(readFileSync(corpusPath(FILE))), options);
    const rows = await tableOf(site, '--residuals');
    const wanted = source.map(
      (row) => `${row['Foundation URI']} ${row.Code} ${/^(- )*/.exec(row.Title)[0].length / 2}`,
    );
    expect(rows).toHaveLength(wanted.length);
    expect(wanted.filter((line, at) => line !== `${rows[at].URI} ${rows[at].Code} ${rows[at].Depth}`)).toEqual([]);
  });

  test('their codes are found, and no path is broken', async () => {
    expect((await site.search('1A03.Z'))[0]).toBe('http://id.who.int/icd/entity/344162786');
    expect((await site.get('/quality', { project: 'icd-11-mms', check: 'broken-path' })).items).toEqual([]);
  });
});
