// Writes the fixture of the current storage format: a database with a bit of everything, and what it must answer.
// Run it after a build, and only while that format is unreleased.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';

const root = dirname(import.meta.dirname);
const { openDatabase } = await import(new URL('../dist/index.js', import.meta.url).href);
const { MIGRATIONS } = await import(new URL('../dist/store/db/migrate.js', import.meta.url).href);

const I = 'https://example.org/instruments/';
const PASSWORD = 'the password of the fixture';
const EXAMPLE = readFileSync(join(root, 'examples', 'instruments.ttl'), 'utf8');
const EDITION = `${EXAMPLE}
:cittern a skos:Concept, :Historic ; skos:inScheme : ; skos:broader :plucked ; skos:prefLabel "cittern"@en ;
  <http://www.w3.org/2008/05/skos-xl#altLabel> :citole ; <http://openskos.org/xmlns#toBeChecked> true .
:citole a <http://www.w3.org/2008/05/skos-xl#Label> ; <http://www.w3.org/2008/05/skos-xl#literalForm> "citole"@en .`;
const MMS = 'http://id.who.int/icd/release/11/mms';
const TABULATION = `Foundation URI\tLinearization URI\tCode\tTitle
http://id.who.int/icd/entity/1\t${MMS}/1\t1A0\tEar ache
http://id.who.int/icd/entity/2\t${MMS}/2\t1A00\t- Ear ache from drums
\t${MMS}/1/unspecified\t1A0Z\t- Ear ache, unspecified`;
const PROFILE = '@prefix os: <http://openskos.org/xmlns#> . [] os:name "English"; os:query "lang=en" .';

const QUESTIONS = [
  '/api/v1/projects',
  '/api/v1/users',
  '/api/v1/administration/history',
  `/api/v1/resource?uri=${I}oud`,
  `/api/v1/resource/threads?uri=${I}oud`,
  `/api/v1/resource/usages?uri=${I}oud`,
  `/api/v1/resource/history?uri=${I}theorbo`,
  '/api/v1/changes?project=instruments',
  '/api/v1/changes?project=drafts',
  '/api/v1/projects/drafts/icd',
  '/api/v1/search?text=timp*',
  '/api/v1/search?text=1A0Z',
  '/api/v1/autocomplete?text=itol',
  `/rest/v1/search?query=*&type=${I}Historic`,
  '/openskos/concepts?toBeChecked=yes',
  '/openskos/searchprofiles',
  '/icatx/api/projects/drafts?entityIRI=http://id.who.int/icd/entity/2',
  '/languages/fi',
];

const folder = mkdtempSync(join(tmpdir(), 'termarium-fixture-'));
const file = join(folder, 'fixture.db');
const database = await openDatabase(file);
const server = await database.createServer({ baseUrl: 'https://terms.example.org', logLevel: 'error' });
const { url, setupCode } = await server.listen({ port: 0 });
let token = '';

/** Sends an object as JSON, and a string as it is. */
async function send(/** @type {string} */ method, /** @type {string} */ path, /** @type {unknown} */ body = undefined) {
  const isText = typeof body === 'string';
  const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
  if (body) headers.set('content-type', isText ? 'text/turtle' : 'application/json');
  const response = await fetch(url + path, { method, headers, body: isText ? body : JSON.stringify(body) });
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
  return response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
}

async function edit(/** @type {object} */ operation) {
  return (await send('POST', '/api/v1/changes', { project: 'instruments', operations: [operation] })).change;
}

function addLabel(/** @type {string} */ name, /** @type {string} */ value) {
  return edit({ op: 'add', uri: I + name, property: 'skos:altLabel', values: [{ value, lang: 'en' }] });
}

async function addAccounts() {
  token = (await send('POST', '/api/v1/setup', { code: setupCode, password: PASSWORD })).token;
  await send('POST', '/api/v1/institutions', { code: 'museum', name: 'Museum' });
  await send('POST', '/api/v1/users', { name: 'curator', role: 'editor', password: PASSWORD });
  await send('PATCH', '/api/v1/users/curator', { role: 'administrator' });
  await send('POST', '/api/v1/projects', { code: 'erased' });
  await send('DELETE', '/api/v1/projects/erased');
  token = (await send('POST', '/api/v1/session', { name: 'curator', password: PASSWORD })).token;
}

async function addDrafts() {
  await send('POST', '/api/v1/projects', { code: 'drafts' });
  await send('PATCH', '/api/v1/projects/drafts', { title: 'Drafts', private: true });
  const tabulation = join(folder, 'SimpleTabulation-en.txt');
  writeFileSync(tabulation, TABULATION);
  await database.importFile(tabulation, { project: 'drafts' });
  await send('PATCH', '/api/v1/projects/drafts/icd', { released: ['http://id.who.int/icd/entity/1'] });
}

/** Returns the last change, which the test undoes. It also restores the theorbo. */
async function addInstruments() {
  await send('POST', '/api/v1/imports?name=instruments.ttl', EXAMPLE);
  await addLabel('koto', 'Japanese zither');
  await send('POST', '/api/v1/imports?name=instruments.ttl&project=instruments&replace=true&keepLocal=true', EDITION);
  await send('POST', `/api/v1/changes/${await addLabel('lute', 'mistake')}/undo`);
  const properties = { 'skos:prefLabel': [{ value: 'theorbo', lang: 'en' }] };
  await edit({ op: 'create', kind: 'concept', uri: `${I}theorbo`, parent: `${I}lute`, properties });
  await edit({ op: 'delete', uri: `${I}theorbo` });
  await send('POST', `/api/v1/resource/threads?uri=${I}oud`, { body: 'Is it also spelt without the o?' });
  await send('POST', `/api/v1/resource/usages?uri=${I}oud`, { usedBy: 'https://example.org/objects/1' });
  await send('POST', '/openskos/searchprofiles', PROFILE);
  await send('PUT', '/languages/fi', { name: 'Finnish' });
  return addLabel('oud', 'ud');
}

async function fill() {
  await addAccounts();
  await addDrafts();
  const last = await addInstruments();
  const answers = new Map();
  for (const path of QUESTIONS) answers.set(path, await send('GET', path));
  const graph = await send('GET', '/api/v1/export?project=instruments&format=nquads&bookkeeping=true');
  return { answers: Object.fromEntries(answers), graph, last };
}

try {
  const expected = await fill().finally(async () => {
    await server.close();
    await database.close();
  });
  const target = join(root, 'test', 'fixtures', `format-${MIGRATIONS.length}`);
  writeFileSync(`${target}.db.gz`, gzipSync(readFileSync(file)));
  writeFileSync(`${target}.json.gz`, gzipSync(JSON.stringify(expected)));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
