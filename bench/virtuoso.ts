// Starts a Virtuoso server with the same data, to compare with.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { send } from './load.js';

export const GRAPH = 'urn:x:bench';
const MAX_START_TRIES = 240;
const RETRY_MS = 500;

export interface Virtuoso {
  url: string;
  loadSeconds: number;
  indexSeconds: number;
  stop(): Promise<void>;
}

export function hasVirtuoso(): boolean {
  return spawnSync('virtuoso-t', ['-?']).error === undefined;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const address = probe.address();
  await once(probe.close(), 'close');
  if (!(address instanceof Object)) throw new Error('There is no free port');
  return address.port;
}

/** Buffers for 2 GB, which holds all of the data, and a thread for every connection of the load. */
function settings(sqlPort: number, httpPort: number): string {
  return `[Database]
DatabaseFile = v.db
TransactionFile = v.trx
ErrorLogFile = v.log
[Parameters]
ServerPort = 127.0.0.1:${sqlPort}
DisableUnixSocket = 1
DirsAllowed = .
NumberOfBuffers = 170000
MaxDirtyBuffers = 130000
MaxClientConnections = 40
CaseMode = 2
[HTTPServer]
ServerPort = 127.0.0.1:${httpPort}
MaxClientConnections = 20
ServerThreads = 20
MaxKeepAlives = 20
KeepAliveTimeout = 60
[I18N]
XAnyNormalization = 3
[SPARQL]
ResultSetMaxRows = 1000000
`;
}

function isAnswering(url: string): Promise<boolean> {
  return send(`${url}/sparql?query=ASK%7B%7D`).then(
    () => true,
    () => false,
  );
}

/** A new instance on loopback, with the file loaded and its text index built. */
export async function startVirtuoso(file: string, parent: string): Promise<Virtuoso> {
  const folder = join(parent, 'virtuoso');
  const sqlPort = await freePort();
  const httpPort = await freePort();
  const name = file.endsWith('.gz') ? 'data.ttl.gz' : 'data.ttl';
  mkdirSync(folder);
  copyFileSync(file, join(folder, name));
  writeFileSync(join(folder, 'virtuoso.ini'), settings(sqlPort, httpPort));
  const child = spawn('virtuoso-t', ['+foreground'], { cwd: folder, stdio: 'ignore' });
  const exit = once(child, 'exit');
  const stop = async (): Promise<void> => {
    child.kill('SIGKILL');
    await exit;
  };
  // `dba` is the user and password of every new instance.
  const secondsFor = (statements: string): number => {
    const start = performance.now();
    const output = execFileSync('isql-vt', [
      `127.0.0.1:${sqlPort}`,
      'dba',
      'dba',
      `exec=${statements}`,
      'errors=stdout',
    ]);
    if (output.includes('*** Error')) throw new Error(`Virtuoso: ${output}`);
    return (performance.now() - start) / 1000;
  };
  const url = `http://127.0.0.1:${httpPort}`;
  try {
    for (let tries = 0; !(await isAnswering(url)); tries++) {
      if (tries > MAX_START_TRIES || child.exitCode !== null) throw new Error('Virtuoso did not start');
      await sleep(RETRY_MS);
    }
    const loadSeconds = secondsFor(`ld_dir('.', '${name}', '${GRAPH}'); rdf_loader_run(); checkpoint;`);
    const indexSeconds = secondsFor(
      `DB.DBA.RDF_OBJ_FT_RULE_ADD('${GRAPH}', null, 'bench'); DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ(); checkpoint;`,
    );
    return { url, loadSeconds, indexSeconds, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
