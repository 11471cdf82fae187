// Defines what every suite is given, and the ways in which suites run Termarium.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Measurement } from './measure-once.js';
import { type Running, runNode, startServer } from './processes.js';

const CLI = join(import.meta.dirname, '../../dist/cli/main.js');

export interface BenchSetting {
  /** Turtle: so many copies of `original`. */
  file: string;
  original: string;
  corpus: string;
  /** For scratch files. */
  folder: string;
  /** An empty PostgreSQL database, to use instead of SQLite. */
  db: string | undefined;
  secondDb: string | undefined;
  rounds: number;
  seconds: number;
  withVirtuoso: boolean;
}

export function termarium(location: string, ...args: string[]): string {
  return runNode(CLI, ['--db', location, ...args]);
}

export function measure(...args: string[]): Measurement {
  return JSON.parse(runNode(join(import.meta.dirname, 'measure-once.js'), args));
}

export async function serving<T>(
  location: string,
  work: (server: Running, key: string) => Promise<T>,
  nodeFlags?: string[],
): Promise<T> {
  const key = termarium(location, 'key', 'create');
  const server = await startServer(CLI, ['serve', '--db', location, '--port', '0', '--log-level', 'warn'], nodeFlags);
  return work(server, key).finally(server.stop);
}

export function turtleOf(file: string): string {
  const bytes = readFileSync(file);
  return (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
}
