// Starts and stops a throwaway server, with the PostgreSQL that is installed on this machine.
import { execFile } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';

const NOBODY = 65534;
const DEBIAN_VERSIONS = '/usr/lib/postgresql';
// A linguistic default collation shows up any query that depends on the server's.
const CLUSTER = '-U test -A trust -E UTF8 --locale=C --locale-provider=icu --icu-locale=sv --no-sync'.split(' ');

function freePort() {
  return new Promise((resolve) => {
    const probe = createServer().listen(0, '127.0.0.1', () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
  });
}

/** Debian and its relatives keep the server's programs off `PATH`, in a folder per version. */
function debianFolders() {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : [];
  return versions.sort((a, b) => b - a).map((version) => join(DEBIAN_VERSIONS, version, 'bin'));
}

/** The folder that holds `initdb` and `pg_ctl`, if there is one. */
function findPrograms() {
  const { POSTGRES_BIN, PATH = '' } = process.env;
  const folders = POSTGRES_BIN ? [POSTGRES_BIN] : [...PATH.split(delimiter), ...debianFolders()];
  const name = process.platform === 'win32' ? 'initdb.exe' : 'initdb';
  const initdb = folders.map((folder) => join(folder, name)).find(existsSync);
  return initdb && dirname(realpathSync(initdb));
}

const programs = findPrograms();
export const hasPostgres = programs !== undefined;

export async function onPostgres(url, statement) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(statement).finally(() => client.end());
}

/** A throwaway PostgreSQL on loopback. The flags are those of `initdb`. */
export async function startPostgres(...flags) {
  const folder = mkdtempSync(join(tmpdir(), 'termarium-postgres-'));
  const data = join(folder, 'data');
  mkdirSync(data);
  let user = {};
  // PostgreSQL refuses to run as root.
  if (process.getuid?.() === 0) {
    chmodSync(folder, 0o755);
    chownSync(data, NOBODY, NOBODY);
    user = { uid: NOBODY, gid: NOBODY };
  }
  const run = (program, ...args) =>
    promisify(execFile)(join(programs, program), ['-D', data, ...args], { ...user, cwd: data });
  const port = await freePort();
  const settings = `-h 127.0.0.1 -p ${port} -k "" -c fsync=off -c max_connections=200`;
  const start = () => run('pg_ctl', '-w', '-l', join(data, 'log'), '-o', settings, 'start');
  const crash = () => run('pg_ctl', '-w', '-m', 'immediate', 'stop');
  await run('initdb', ...CLUSTER, ...flags);
  await start();
  const url = `postgres://test@127.0.0.1:${port}`;
  return {
    url,
    /** Holds for present and future connections. */
    async limitFiles(size) {
      const limit = (pid) => promisify(execFile)('prlimit', [`--pid=${pid}`, `--fsize=${size}:unlimited`], user);
      await limit(Number.parseInt(readFileSync(join(data, 'postmaster.pid'), 'utf8'), 10));
      const clients = "select pid from pg_stat_activity where backend_type = 'client backend'";
      // Some have ended by now, such as the one that asked.
      await Promise.allSettled((await onPostgres(`${url}/postgres`, clients)).rows.map(({ pid }) => limit(pid)));
    },
    crashAndRestart: () => crash().then(start),
    remove: () => crash().then(() => rmSync(folder, { recursive: true, force: true })),
  };
}
