// Throwaway folders, files and databases. A database lasts until its test file ends.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { openStore } from '../../src/store/db/open.js';
import { afterThisFile } from './leftovers.js';
import { onPostgres } from './postgres.js';

export const BACKENDS = ['sqlite', 'postgres'];

let migratedTemplate: Promise<string> | undefined;

export function scratchFolder() {
  return mkdtempSync(join(inject('scratch'), 'case-'));
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

function postgresUrl(name) {
  return `${inject('postgres')}/${name}`;
}

async function createDatabase(template) {
  const name = `t${randomUUID().replaceAll('-', '')}`;
  await onPostgres(postgresUrl('postgres'), `create database ${name} template ${template}`);
  return name;
}

async function createMigratedTemplate() {
  const name = await createDatabase('template1');
  const store = await openStore(postgresUrl(name));
  await store.close();
  return name;
}

async function postgresLocation(template) {
  const name = await createDatabase(template);
  // Autovacuum would otherwise visit hundreds of finished databases every minute.
  afterThisFile(() => onPostgres(postgresUrl('postgres'), `drop database if exists ${name} with (force)`));
  return postgresUrl(name);
}

function sqliteLocation() {
  const folder = mkdtempSync(join(inject('sqliteFolder'), 'case-'));
  afterThisFile(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'test.db');
}

/** Where a new, empty database can be opened. */
export async function emptyLocation(backend) {
  return backend === 'sqlite' ? sqliteLocation() : postgresLocation('template1');
}

/** For tests that are not about the first opening: PostgreSQL copies empty tables faster than it creates them. */
export async function siteLocation(backend) {
  if (backend === 'sqlite') return sqliteLocation();
  migratedTemplate ??= createMigratedTemplate();
  return postgresLocation(await migratedTemplate);
}
