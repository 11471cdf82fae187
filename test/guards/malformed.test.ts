import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EXAMPLE_FILE } from '../../src/core/installation.js';
import { readFile } from '../../src/formats/read.js';
import { TermariumError } from '../../src/model/errors.js';
import { apiClient } from '../support/http.js';
import { BACKENDS, scratchFile } from '../support/places.js';
import { chooser } from '../support/random.js';
import { V } from '../support/rdf.js';
import { exportText, importText, siteWith } from '../support/site.js';
import { VOCABULARY_FILES } from '../support/vocabulary-files.js';
import { odsCell, odsContent, odsRow, xlsOf, xlsText } from '../support/workbooks.js';
import { worldOf } from './world.js';
import { filled, OPEN_TO_ALL, validWrite } from './writes.js';

const RUNS = Number(process.env.TEST_RUNS ?? 8);
const TEXTS = [
  ...[
    '',
    ' ',
    '0',
    '-1',
    '1.5',
    '1e30',
    '9007199254740993',
    '2147483648',
    'true',
    'null',
    '{}',
    '[]',
    '*',
    '**a*',
    ',',
  ],
  ...[
    '__proto__',
    'constructor',
    'toString',
    'a\0b',
    '%',
    '%zz',
    '\\',
    "'",
    '"',
    '(',
    'NOT',
    'a@',
    '@en',
    ':',
    '_:b',
    '<b>',
  ],
  ...['a\r\nb', '\u202e', '😀', 'İ', 'x'.repeat(3000), '0000-00-00', '+275760-09-14T00:00:00Z', 'P99999999999Y', 'en-'],
  ...[
    'http://',
    'javascript:1',
    'urn:x:a b',
    'skos:broader',
    'rdf:type',
    'hush',
    'mid',
    'en',
    `${V}mid`,
    `${V}hush`,
    `${V}group`,
  ],
];
const VALUES = [
  ...TEXTS,
  '\ud800',
  null,
  true,
  0,
  -1,
  0.5,
  2 ** 31,
  1e30,
  [],
  [null],
  [[]],
  {},
  { uri: 5 },
  { id: 'mid' },
];

/** Mostly of the schema's shape, so that it gets past the first check. */
function valueFor(schema, description, random, depth = 0) {
  const { pick, below } = random;
  const next = (inner) => valueFor(inner, description, random, depth + 1);
  if (!schema || depth > 7 || below(12) === 0) return pick(VALUES);
  if (schema.$ref) return next(description.components.schemas[schema.$ref.split('/').pop()]);
  if (schema.oneOf ?? schema.anyOf) return next(pick(schema.oneOf ?? schema.anyOf));
  if (schema.enum) return pick(schema.enum);
  if (schema.type === 'array') return Array.from({ length: below(3) }, () => next(schema.items));
  if (schema.type === 'boolean') return below(2) === 0;
  if (schema.type === 'integer' || schema.type === 'number') return pick([0, 1, 3, 1000, 2 ** 31, 2 ** 53 - 1]);
  if (schema.type !== 'object') return pick(TEXTS);
  const members = Object.entries(schema.properties ?? { [pick(TEXTS)]: schema.additionalProperties });
  return Object.fromEntries(
    members
      .filter(([name]) => schema.required?.includes(name) || below(members.length + 1) < 2)
      .map(([name, inner]) => [name, next(inner)]),
  );
}

function mutatedJson(value, { pick, below }) {
  const copy = structuredClone(value);
  let [holder, key] = [copy, pick(Object.keys(copy))];
  while (holder[key] instanceof Object && Object.keys(holder[key]).length > 0 && below(5) > 0)
    [holder, key] = [holder[key], pick(Object.keys(holder[key]))];
  holder[key] = below(8) === 0 ? undefined : pick(VALUES);
  return copy;
}

function mutatedBytes(content, { pick, below }) {
  const bytes = Buffer.from(content);
  const at = below(bytes.length);
  const [before, span] = [bytes.subarray(0, at), 1 + below(30)];
  const parts = pick([
    () => [before],
    () => [before, bytes.subarray(at + span)],
    () => [before, bytes.subarray(at, at + span), bytes.subarray(at)],
    () => [before, Buffer.from([below(256)]), bytes.subarray(at + 1)],
    () => [before, Buffer.from(pick(TEXTS)), bytes.subarray(at)],
  ]);
  return Buffer.concat(parts());
}

const USUAL = { uri: `${V}mid`, entityIRI: `${V}mid`, iri: `${V}mid`, c_id: 'mid', text: 'a', query: 'a*', lang: 'en' };
const BY_NAME = ['id', 'code', 'scheme', 'scheme_id', 'vocid', 'projectId', 'value', 'project'];

function requestFor(world, description, method, url, operation, random) {
  const { pick, below } = random;
  const isSampled = method !== 'GET' && !OPEN_TO_ALL.test(url);
  const sample = isSampled ? validWrite(world, method, url)[1] : {};
  const params = { ...Object.fromEntries(BY_NAME.map((name) => [name, 'hush'])), ...USUAL, ...sample.params };
  const [query, parameters] = [{ ...sample.query }, operation.parameters ?? []];
  for (const { name, required, in: place } of parameters)
    if (place === 'query' && !isSampled && (required || (name in USUAL && below(3) > 0)))
      query[name] = params[name] ?? 'a';
  const bodySchema = Object.values(operation.requestBody?.content ?? {})[0]?.schema;
  let { body } = sample;
  if (bodySchema && below(4) > 0) {
    if (typeof body === 'string') body = mutatedBytes(body, random);
    else
      body =
        body && below(2) === 0
          ? mutatedJson(body, random)
          : JSON.parse(JSON.stringify(valueFor(bodySchema, description, random)));
  } else if (parameters.length > 0) {
    const { name, schema, in: place } = pick(parameters);
    (place === 'path' ? params : query)[name] = String(valueFor(schema, description, random)).toWellFormed();
  }
  const json = body !== undefined && !sample.headers?.['content-type'] && { 'content-type': 'application/json' };
  return [
    method,
    filled(url, params),
    { query, body: json ? JSON.stringify(body) : body, headers: { ...json, ...sample.headers } },
  ];
}

describe.each(BACKENDS)('on %s', (backend) => {
  test('malformed requests made from the API description are refused, and none fails the server', async () => {
    const [world, random] = [await worldOf(backend, false), chooser()];
    const client = apiClient(world.site.url, '', world.keys.root);
    const description = await client.get('/api_doc/json');
    const operations = Object.entries(description.paths)
      .flatMap(([path, methods]) =>
        Object.entries(methods).map(([method, operation]) => [
          method.toUpperCase(),
          path.replace(/\{(\w+)\}/g, ':$1'),
          operation,
        ]),
      )
      // Passwords are slow on purpose. Deleting goes last, so that the others have something to work on.
      .filter(([method, url]) => method === 'GET' || !/session|setup|authentication/.test(url))
      .sort(([a], [b]) => (a !== 'GET') + (a === 'DELETE') - (b !== 'GET') - (b === 'DELETE'));
    const [failures, statuses] = [[], new Set()];
    for (const [method, url, operation] of operations)
      for (let run = 0; run < (/imports|export|quality/.test(url) ? RUNS / 4 : RUNS); run++) {
        const request = requestFor(world, description, method, url, operation, random);
        const { status } = await client.send(...request);
        statuses.add(status);
        if (status >= 500) failures.push(JSON.stringify(request).slice(0, 400));
      }
    expect(failures).toEqual([]);
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 400, 404]));
  }, 600_000);
});

const ICD = 'http://id.who.int/icd/';
const FOREIGN_FILES = {
  'items.json': [
    {
      id: 1,
      type: 'concept',
      labels: [{ label: 'a', language: 'en' }],
      notes: [{ note: '<em>b</em>', markup: 'HTML' }],
      narrower: [2],
    },
    {
      id: 2,
      labels: [{ label: 'b' }],
      matches: { exact: ['urn:x:b'] },
      sources: [{ citation: 'c' }],
      member_of: [{ id: 3 }],
    },
    { id: 3, type: 'collection', labels: [{ label: 'c', type: 'sortLabel' }], superordinates: [1] },
  ],
  'project.json': {
    project: {
      shortcode: '0A1B',
      shortname: 'p',
      lists: [{ name: 'l', labels: { en: 'L' }, comments: { en: 'C' }, nodes: [{ name: 'n', labels: { en: 'N' } }] }],
    },
  },
  'content.json': {
    whoficEntityLinearizationSpecification: [
      {
        whoficEntityIri: `${ICD}entity/1`,
        linearizationSpecifications: [{ linearizationView: `${ICD}release/11/mms`, isGrouping: 'true' }],
      },
    ],
    orderedChildren: [
      { entityURI: `${ICD}entity/1`, orderedChildren: [{ orderedChild: `${ICD}entity/2`, orderedChildIndex: '1' }] },
    ],
  },
  'tabulation.txt': `Foundation URI\tLinearization URI\tCode\tTitle\tClassKind
${ICD}entity/1\t${ICD}release/11/mms/1\t\tTop\tchapter\n${ICD}entity/2\t${ICD}release/11/mms/2\t1A\t"- Below"\tcategory
\t${ICD}release/11/mms/2/other\t1A.Y\t- - Other\tcategory\n`,
  'levels.csv': 'A title\n\nLevel 1;Level 2;Synonyms (en);Code\nbirds;;fowl;01\n;owl;"a|b";01.1\n',
  'mappings.tsv': '#curie_map:\n#  a: http://a.org/\nsubject_id\tpredicate_id\tobject_id\na:1\tskos:exactMatch\ta:2\n',
};

test('a damaged file of any format is read, or refused with a message of ours', async () => {
  const [site, random] = [await siteWith('sqlite'), chooser()];
  await importText(site.database, readFileSync(EXAMPLE_FILE), { name: 'v.ttl' });
  const files = {
    ...FOREIGN_FILES,
    ...VOCABULARY_FILES,
    'jskos.json': JSON.parse(VOCABULARY_FILES['jskos scheme']),
    'fhir.json': JSON.parse(VOCABULARY_FILES['fhir bundle with parents']),
    'v.xls': xlsOf([], { S: Array.from({ length: 200 }, (_, row) => xlsText(row, 0, `term ${row}`)) }),
    'v.fods': odsContent(`<table:table>${odsRow([odsCell('Label')])}${odsRow([odsCell('a')])}</table:table>`),
  };
  for (const [format, ending] of Object.entries({
    turtle: 'ttl',
    trix: 'trix',
    rdfxml: 'rdf',
    jsonld: 'jsonld',
    csv: 'csv',
    xlsx: 'xlsx',
    marcxml: 'marcxml',
    jskos: 'ndjson',
  }))
    files[`v.${ending}`] = await exportText(site.database, { format });
  const ignore = () => undefined;
  const sink = { statement: ignore, prefix: ignore, warn: ignore, hint: ignore, sheet: ignore, covers: ignore };
  const read = (name, bytes) =>
    readFile({ path: scratchFile(name, bytes), name }, sink, { fileName: name, base: V, lang: 'en' }, ignore);
  const [failures, refused] = [[], new Set()];
  for (const [name, given] of Object.entries(files)) {
    const isJson = name.endsWith('.json');
    const content = isJson ? JSON.stringify(given) : given;
    await read(name, content);
    for (let run = 0; run < RUNS * 8; run++) {
      const bytes = isJson && run % 2 ? JSON.stringify(mutatedJson(given, random)) : mutatedBytes(content, random);
      await read(name, bytes).catch((error) =>
        error instanceof TermariumError
          ? refused.add(name)
          : failures.push(`${name}, run ${run}: ${error.stack.slice(0, 300)}`),
      );
    }
  }
  expect(failures).toEqual([]);
  expect([...refused]).toEqual(Object.keys(files));
}, 600_000);
