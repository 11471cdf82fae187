import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test } from 'vitest';
import { readFile } from '../../src/formats/read.js';
import { zipOf } from '../support/archives.js';
import { scratchFile } from '../support/places.js';

async function read(name, content, options = {}) {
  const found = { values: [], warnings: [] };
  const sink = {
    statement: (_subject, _predicate, value) => found.values.push(value),
    prefix: () => undefined,
    warn: (code) => found.warnings.push(code),
  };
  return {
    ...found,
    format: await readFile({ path: scratchFile('input', content), name }, sink, options, () => undefined),
  };
}

const xml = (
  body,
  prolog = '',
) => `${prolog}<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e.org/">
<rdf:Description rdf:about="http://e.org/a">
${body}
</rdf:Description>
</rdf:RDF>`;
const trix = (object) =>
  `<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/">\n<graph>\n<triple><uri>http://e.org/a</uri><uri>http://e.org/p</uri>${object}</triple>\n</graph></TriX>`;

const SAMPLES = {
  turtle: '# a comment with { and =\n@prefix e: <http://e.org/> .\ne:a e:p "café" .',
  trig: '@prefix e: <http://e.org/> .\ne:g { e:a e:p "café" }',
  n3: '@prefix e: <http://e.org/> .\ne:a has e:p "café" .',
  ntriples: '<http://e.org/a> <http://e.org/p> "café" .',
  nquads: '<http://e.org/a> <http://e.org/p> "café" <http://e.org/g> .',
  rdfxml: xml('<e:p>café</e:p>', '<?xml version="1.0"?>\n<!-- <TriX> -->\n'),
  jsonld: '{"@id": "http://e.org/a",\n"http://e.org/p": "café"}',
  trix: trix('<plainLiteral>café</plainLiteral>'),
};

const SAVED_AS = {
  plain: (content) => content,
  'with a byte-order mark and CRLF': (content) => `\ufeff${content.replaceAll('\n', '\r\n')}`,
  'after blank lines': (content) => `\n\n  ${content}`,
  'in UTF-16': (content) => iconv.encode(content, 'utf-16le', { addBOM: true }),
  'in big-endian UTF-16 without a mark': (content) => iconv.encode(content, 'utf-16be'),
  'in UTF-32': (content) => iconv.encode(content, 'utf-32le', { addBOM: true }),
  'in Windows-1252': (content) => iconv.encode(content, 'windows-1252'),
  gzipped: (content) => gzipSync(content),
  'zipped with other files': (content) => zipOf({ 'README.txt': 'a, b', '__MACOSX/._v': 'x', 'data/v': content }),
};

test.each(Object.entries(SAMPLES))('%s is recognised by its content, however it was saved', async (format, content) => {
  for (const [how, save] of Object.entries(SAVED_AS))
    expect(await read('download', save(content)), how).toMatchObject({ format, values: [{ value: 'café' }] });
});

test('the content wins over a name that lies', async () => {
  expect([(await read('v.rdf', SAMPLES.turtle)).format, (await read('v.ttl', SAMPLES.rdfxml)).format]).toEqual([
    'turtle',
    'rdfxml',
  ]);
});

test('a character that two chunks share is kept', async () => {
  const long = `x${'語é'.repeat(200_000)}`;
  expect((await read('v.nt', `<http://e.org/a> <http://e.org/p> "${long}" .`)).values[0].value === long).toBe(true);
});

test.each([
  ['text split by CDATA and comments', xml('<e:p>a <![CDATA[<b>]]><!-- c --> d</e:p>'), { value: 'a <b> d' }],
  [
    'an XML literal',
    xml('<e:p rdf:parseType="Literal">a &amp; <b c="&quot;">&lt;</b></e:p>'),
    { value: 'a &amp; <b c="&quot;">&lt;</b>' },
  ],
  [
    'nested entities',
    xml('<e:p rdf:resource="&b;c"/>', '<!DOCTYPE r [<!ENTITY a "http://e.org/"><!ENTITY b "&a;b/">]>'),
    { uri: 'http://e.org/b/c' },
  ],
  [
    'a declared encoding',
    iconv.encode(xml('<e:p>€ é</e:p>', '<?xml version="1.0" encoding="windows-1252"?>'), 'windows-1252'),
    { value: '€ é' },
  ],
  ['a JSON-LD number', '{"http://e.org/p": 1.5}', { value: '1.5E0' }],
  [
    'a JSON literal',
    '{"http://e.org/p": {"@value": {"b": 1, "a": [2]}, "@type": "@json"}}',
    { value: '{"a":[2],"b":1}' },
  ],
  [
    'a reverse property',
    '{"@id": "http://e.org/a", "@reverse": {"http://e.org/p": {"@id": "http://e.org/b"}}}',
    { uri: 'http://e.org/a' },
  ],
])('%s is read whole', async (_what, content, value) => {
  expect((await read('v', content)).values).toMatchObject([value]);
});

test.each([
  ['escaped-iri', xml('<e:p rdf:resource="http://e.org/a b"/>'), { uri: 'http://e.org/a%20b' }],
  ['language-tag', xml('<e:p xml:lang="en_gb">x</e:p>'), { value: 'x', lang: 'en-GB' }],
  ['dropped-json', '{"http://e.org/p": [{"@language": "en"}, "x"]}', { value: 'x' }],
  ['dropped-json', '{"unmapped": 1, "http://e.org/p": "x"}', { value: 'x' }],
])('what is mended or left out gives the warning %s', async (code, content, value) => {
  expect(await read('v', content)).toMatchObject({ warnings: [code], values: [value] });
});

test.each([
  ['windows-1250', 'żółw błotny', { lang: 'pl' }],
  ['windows-1251', 'черепаха', { lang: 'ru' }],
  ['shift_jis', '亀の表', { lang: 'ja' }],
  ['macintosh', 'crème brûlée', { encoding: 'macintosh' }],
])('text in %s is read with a clue, and refused without one', async (encoding, value, clue) => {
  const content = iconv.encode(`\n<http://e.org/a> <http://e.org/p> "${value}" .`, encoding);
  expect(await read('v.nt', content, clue)).toMatchObject({
    values: [{ value }],
    warnings: clue.lang ? ['encoding'] : [],
  });
  await expect(read('v.nt', content)).rejects.toThrow(/line 2: .* its encoding is unclear/);
});

test('the files of an archive are read as one, each with its own blank nodes, and one vocabulary only once', async () => {
  const json = '{"@id": "http://e.org/a", "http://e.org/p": {"@id": "_:x"}}';
  const { values, warnings } = await read('v.zip', zipOf({ 'a.jsonld': json, 'b.jsonld': json, 'b.csv': 'label\nx' }));
  expect([new Set(values.map(({ uri }) => uri)).size, warnings]).toEqual([2, ['skipped-file']]);
});

test('what unpacks to hundreds of times its size is refused', async () => {
  const blanks = Buffer.alloc(70 << 20, ' ');
  for (const content of [gzipSync(blanks), zipOf({ 'v.ttl': blanks })])
    await expect(read('v.trix', content)).rejects.toMatchObject({ code: 'too-large' });
});

const laughs = Array.from({ length: 12 }, (_, n) => `<!ENTITY l${n + 1} "${`&l${n};`.repeat(10)}">`).join('');

test.each([
  ['v.ttl', '@prefix e: <http://e.org/> .\ne:a e:p 1 .\ne:a x:p 1 .', 'v.ttl, line 3: Undefined prefix "x:"'],
  ['v.ttl', '@prefix e: <http://e.org/> .\ne:a e:p 1 ;\n e:q', 'v.ttl, line 3'],
  [
    'v.ttl',
    Buffer.from('# \xc3\xa9\n<http://e.org/a> <http://e.org/p> "caf\xe9" .', 'latin1'),
    'line 2: the text after',
  ],
  ['v.rdf', xml(`${'<e:p rdf:parseType="Resource">'.repeat(2000)}`), 'nested 1000 levels'],
  ['v.ttl', '@prefix e: <http://e.org/> .\n\ne:a e:p <<( e:a e:p 1 )>> .', 'line 3: triple terms'],
  ['v.n3', '@prefix e: <http://e.org/> .\n{ ?x e:p 1 } => { ?x e:q 2 } .', 'line 2: N3 variables'],
  ['v.rdf', xml('<e:p>x</e:q>'), 'v.rdf, line 3'],
  ['v.rdf', xml('<e:p>x</e:p>').slice(0, -11), 'line 4: the file ends inside <rdf:RDF>'],
  ['v.rdf', xml('<e:p xml:lang="no tag">x</e:p>'), 'line 3: language: "no tag"'],
  ['v.rdf', xml('<e:p>&l12;</e:p>', `<!DOCTYPE r [<!ENTITY l0 "ha">${laughs}]>`), 'line 1: the entity "l4" is longer'],
  ['v.trix', trix(''), 'line 3: a <triple> has three parts, not 2'],
  ['v.trix', trix('<uri>http://e.org/b</uri>').slice(0, -8), 'v.trix, line 4'],
  ['v.jsonld', '{\n"@id": "http://e.org/a"\n"http://e.org/p": 1}', 'line 3: not valid JSON: comma expected'],
  ['v.jsonld', '{\n"http://e.org/p": 1,\n"@id": 5}', 'line 3: Invalid JSON-LD'],
  ['v.jsonld', `${'{"http://e.org/p":'.repeat(20_000)}1${'}'.repeat(20_000)}`, 'nested too deeply'],
  ['v.ttl.gz', gzipSync(SAMPLES.turtle).subarray(0, 30), 'gzip data is damaged'],
  ['v.rdf', '<!DOCTYPE html><html><body>Not found</body></html>', 'a web page'],
  ['v.xml', '<?xml version="1.0"?><marc><record/></marc>', 'root <marc>'],
  ['v.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'save it as .xlsx'],
  ['v.zip', zipOf({ 'v.ttl': SAMPLES.turtle }).subarray(0, 80), 'zip data is damaged'],
  ['v.zip', zipOf({ 'photo.png': 'x' }), 'holds no RDF'],
  ['v.zip', zipOf({ 'in/v.ttl': '@prefix e: <http://e.org/> .\noops' }), 'v.zip/in/v.ttl, line 2'],
  ['v.ods', zipOf({ mimetype: 'x', 'content.xml': '<x/>' }), 'OpenDocument'],
])('a broken %s names the cause and place (%#)', async (name, content, message) => {
  await expect(read(name, content)).rejects.toMatchObject({
    code: 'invalid',
    message: expect.stringContaining(message),
  });
});

test('remote contexts and external entities are refused, never loaded', async () => {
  let requests = 0;
  const server = createServer((_request, response) => response.end(String(++requests))).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/x`;
  await expect(read('v.jsonld', `{\n"@context": "${url}", "a": 1}`)).rejects.toThrow(
    `line 2: the context ${url} is remote`,
  );
  await expect(read('v.rdf', xml('<e:p>&x;</e:p>', `<!DOCTYPE r [<!ENTITY x SYSTEM "${url}">]>`))).rejects.toThrow(
    'never loaded',
  );
  expect(requests).toBe(0);
});
