// Gives the whole run one PostgreSQL and its scratch folders, and removes them afterwards.
import { accessSync, constants, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasPostgres, startPostgres } from './postgres.js';

const MEMORY_FOLDER = '/dev/shm';
const LEAST_FREE_BYTES = 4 * 2 ** 30;

/** SQLite waits for the disk at every commit. Containers often have too little shared memory to spare it that. */
function fastestFolder() {
  try {
    accessSync(MEMORY_FOLDER, constants.W_OK);
    const { bavail, bsize } = statfsSync(MEMORY_FOLDER);
    return bavail * bsize >= LEAST_FREE_BYTES ? MEMORY_FOLDER : tmpdir();
  } catch {
    return tmpdir();
  }
}

function checkCorpus() {
  if (process.env.TERMARIUM_CORPUS) return;
  if (process.env.CI === 'true')
    throw new Error('With CI=true nothing is skipped, so TERMARIUM_CORPUS must name the folder of real vocabularies');
  console.warn('TERMARIUM_CORPUS is not set: the tests on real vocabularies are skipped.');
}

function checkPostgres() {
  if (hasPostgres) return;
  const cause = 'PostgreSQL is not installed, and POSTGRES_BIN names no folder with its initdb';
  if (process.env.CI === 'true') throw new Error(`With CI=true nothing is skipped, but ${cause}`);
  console.warn(`${cause}: the tests on PostgreSQL are skipped.`);
}

export default async function setup({ config, provide }) {
  const isQuick = config.env?.TEST_QUICK;
  if (!isQuick) {
    checkCorpus();
    checkPostgres();
  }
  const postgres = hasPostgres && !isQuick ? await startPostgres() : undefined;
  const scratch = mkdtempSync(join(tmpdir(), 'termarium-test-'));
  const sqliteFolder = mkdtempSync(join(fastestFolder(), 'termarium-sqlite-'));
  provide('postgres', postgres?.url);
  provide('scratch', scratch);
  provide('sqliteFolder', sqliteFolder);
  // An interrupted run skips the teardown, and must not leave databases in memory.
  process.once('exit', () => {
    for (const folder of [scratch, sqliteFolder]) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  return postgres?.remove;
}
