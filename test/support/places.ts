import { randomUUID } from 'node:crypto';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { inject } from 'vitest';

export const BACKENDS = ['sqlite', 'postgres'];

export function scratchFolder() {
  return mkdtempSync(join(inject('scratch'), 'case-'));
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export async function onPostgres(url, statement) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(statement).finally(() => client.end());
}

/** Where a new, empty database can be opened. */
export async function emptyLocation(backend) {
  if (backend === 'sqlite') return join(scratchFolder(), 'test.db');
  const name = `t${randomUUID().replaceAll('-', '')}`;
  await onPostgres(`${inject('postgres')}/postgres`, `create database ${name}`);
  return `${inject('postgres')}/${name}`;
}
