// Connects to a PostgreSQL that has its own certificate authority, in each of the ways that libpq knows.
import { execFileSync } from 'node:child_process';
import { appendFileSync, chownSync, cpSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { openStore } from '../../src/store/db/open.js';
import { emptyLocation, scratchFolder } from '../support/places.js';
import { onPostgres, startPostgres } from '../support/postgres.js';
import { concepts, PREFIXES } from '../support/rdf.js';
import { openSite } from '../support/site.js';

const RULES = `hostssl all secure 127.0.0.1/32 trust
hostnossl all clear 127.0.0.1/32 trust
hostssl all certified 127.0.0.1/32 cert
host all guarded 127.0.0.1/32 scram-sha-256
host all test 127.0.0.1/32 trust
`;

let folder: string;
let server: Awaited<ReturnType<typeof startPostgres>>;
const file = (name) => join(folder, name);

function certify(name, subject, ...flags) {
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
  openssl('req', '-x509', ...key, '-out', `${name}.crt`, '-subj', `/CN=${subject}`, ...flags);
}

function openssl(...args) {
  execFileSync('openssl', args, { cwd: folder, stdio: 'pipe' });
}

/** The server's certificate is for `localhost` alone, so its address is a wrong name. */
function urlFor(query, { user = 'test', host = 'localhost' } = {}) {
  return `postgres://${user}@${host}:${new URL(server.url).port}/postgres?${query}`;
}

/** Whether the connection is encrypted, or why there is none. */
async function outcome(url) {
  try {
    const store = await openStore(url);
    const own = sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`;
    const { rows } = await own.execute(store.reader.db).finally(store.close);
    return rows[0].ssl ? 'tls' : 'plain';
  } catch (error) {
    return error.message;
  }
}

describe('a PostgreSQL with its own authority', () => {
  beforeAll(async () => {
    folder = scratchFolder();
    const signed = ['-CA', 'ca.crt', '-CAkey', 'ca.key', '-addext', 'basicConstraints=CA:FALSE'];
    certify('ca', 'Our authority');
    certify('other', 'Another authority');
    certify('server', 'localhost', ...signed, '-addext', 'subjectAltName=DNS:localhost');
    certify('client', 'certified', ...signed);
    openssl('pkey', '-in', 'client.key', '-aes256', '-passout', 'pass:sesame', '-out', 'locked.key');
    server = await startPostgres();
    const ask = (statement) => onPostgres(`${server.url}/postgres`, statement);
    for (const role of ['secure', 'clear', 'certified']) await ask(`create role ${role} login superuser`);
    const data = (await ask('show data_directory')).rows[0].data_directory;
    const { uid, gid } = statSync(data);
    for (const name of ['server.crt', 'server.key', 'ca.crt']) {
      cpSync(file(name), join(data, name));
      chownSync(join(data, name), uid, gid);
    }
    writeFileSync(join(data, 'pg_hba.conf'), RULES);
    appendFileSync(join(data, 'postgresql.conf'), "ssl = on\nssl_ca_file = 'ca.crt'\n");
    await server.crashAndRestart();
  });
  afterAll(() => server?.remove());
  afterEach(() => vi.unstubAllEnvs());

  test('each sslmode means what it does to libpq', async () => {
    const [ours, other] = ['ca', 'other'].map((name) => `sslrootcert=${file(`${name}.crt`)}`);
    const byAddress = { host: '127.0.0.1' };
    const cases = [
      ['', {}, /^tls$/],
      ['sslmode=disable', {}, /^plain$/],
      ['sslmode=disable', { user: 'secure' }, /no encryption/],
      ['sslmode=allow', {}, /^plain$/],
      ['sslmode=allow', { user: 'secure' }, /^tls$/],
      ['sslmode=prefer', {}, /^tls$/],
      ['sslmode=prefer', { user: 'clear' }, /^plain$/],
      ['sslmode=require', byAddress, /^tls$/],
      ['sslmode=require', { user: 'clear' }, /SSL encryption/],
      [`sslmode=require&${ours}`, byAddress, /^tls$/],
      [`sslmode=require&${other}`, {}, /authority with sslrootcert/],
      [`sslmode=verify-ca&${ours}`, byAddress, /^tls$/],
      [`sslmode=verify-ca&${other}`, {}, /authority with sslrootcert/],
      ['sslmode=verify-ca', {}, /authority with sslrootcert/],
      [`sslmode=verify-full&${ours}`, {}, /^tls$/],
      [`sslmode=verify-full&${ours}`, byAddress, /does not match certificate/],
      ['sslmode=verify-full', {}, /authority with sslrootcert/],
      ['sslrootcert=system', {}, /authority with sslrootcert/],
      ['sslrootcert=system&sslmode=require', {}, /takes sslmode=verify-full/],
      ['', { user: 'guarded' }, /asks for a password/],
      ['sslmode=required', {}, /"required" is not one of disable, allow/],
      ['sslrootcert=absent.crt', {}, /sslrootcert: .*absent\.crt/],
      // The driver's own spellings keep their meanings.
      [`sslmode=no-verify&${other}`, {}, /^tls$/],
      ['ssl=true', {}, /authority with sslrootcert/],
      ['ssl=0', {}, /^plain$/],
    ];
    for (const [query, where, expected] of cases)
      expect(await outcome(urlFor(query, where)), `${query} ${JSON.stringify(where)}`).toMatch(expected);
  });

  test('a client certificate signs in, also with a locked key', async () => {
    const withKey = (key) => outcome(urlFor(`sslcert=${file('client.crt')}&${key}`, { user: 'certified' }));
    expect(await outcome(urlFor('', { user: 'certified' }))).toContain('requires a valid client certificate');
    expect(await withKey(`sslkey=${file('client.key')}`)).toBe('tls');
    expect(await withKey(`sslkey=${file('locked.key')}&sslpassword=sesame`)).toBe('tls');
    expect(await withKey(`sslkey=${file('locked.key')}&sslpassword=wrong`)).toMatch(/^(?!.*wrong).*cannot be used/);
    expect(await withKey('')).toContain('sslkey: there is a client certificate, but no key');
  });

  test("the system's authorities and the usual files count, and the URL goes before a variable", async () => {
    vi.stubEnv('SSL_CERT_FILE', file('ca.crt'));
    expect(await outcome(urlFor('sslrootcert=system'))).toBe('tls');
    expect(await outcome(urlFor('sslrootcert=system', { host: '127.0.0.1' }))).toContain('does not match');
    vi.stubEnv('HOME', folder);
    vi.stubEnv('PGSSLMODE', 'verify-full');
    cpSync(file('ca.crt'), file('.postgresql/root.crt'));
    expect([await outcome(urlFor('')), await outcome(urlFor('sslmode=disable'))]).toEqual(['tls', 'plain']);
  });

  test("the variables reach the jobs' processes", async () => {
    const variables = {
      PGHOST: 'localhost',
      PGPORT: new URL(server.url).port,
      PGUSER: 'certified',
      PGDATABASE: 'postgres',
      PGSSLMODE: 'verify-full',
      PGSSLROOTCERT: file('ca.crt'),
      PGSSLCERT: file('client.crt'),
      PGSSLKEY: file('client.key'),
    };
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    const site = await openSite('postgres://');
    const upload = site.ok('POST', '/imports', { query: { name: 'v.ttl' }, body: PREFIXES + concepts('owl') });
    expect(await upload.then(() => site.get('/export')).finally(site.close)).toContain('"owl"@en');
  });
});

test('a PostgreSQL without TLS will do for sslmode=prefer, but not for require', async () => {
  const location = await emptyLocation('postgres');
  expect(await outcome(`${location}?sslmode=prefer`)).toBe('plain');
  expect(await outcome(`${location}?sslmode=require`)).toContain('does not support SSL');
});
