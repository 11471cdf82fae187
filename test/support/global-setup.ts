import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from './postgres.js';

/** Gives the tests a PostgreSQL and a scratch folder. */
export default async function setup({ provide }) {
  if (!process.env.TERMARIUM_CORPUS) {
    if (process.env.CI === 'true')
      throw new Error('With CI=true nothing is skipped, so TERMARIUM_CORPUS must name the folder of real vocabularies');
    console.warn('TERMARIUM_CORPUS is not set: the tests on real vocabularies are skipped.');
  }
  const [scratch, postgres] = [mkdtempSync(join(tmpdir(), 'termarium-test-')), await startPostgres()];
  provide('postgres', postgres.url);
  provide('scratch', scratch);
  return async () => {
    await postgres.remove();
    rmSync(scratch, { recursive: true, force: true });
  };
}
