import { randomUUID } from 'node:crypto';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { onPostgres } from './postgres.js';

export const BACKENDS = ['sqlite', 'postgres'];

export function scratchFolder() {
  return mkdtempSync(join(inject('scratch'), 'case-'));
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Where a new, empty database can be opened. */
export async function emptyLocation(backend) {
  if (backend === 'sqlite') return join(scratchFolder(), 'test.db');
  const name = `t${randomUUID().replaceAll('-', '')}`;
  await onPostgres(`${inject('postgres')}/postgres`, `create database ${name}`);
  return `${inject('postgres')}/${name}`;
}
