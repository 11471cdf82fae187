#!/usr/bin/env node
// The entry point of the command line, which runs a command and turns our own errors into a message and an exit code.

import { Command, Option } from 'commander';
import { DEFAULT_CONNECTIONS } from '../core/database.js';
import { VERSION } from '../core/installation.js';
import { systemCodeOf, TermariumError } from '../model/errors.js';
import { backupCommands } from './backup.js';
import { checkCommand } from './check.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { keyCommand } from './key.js';
import { printable, warn } from './output.js';
import { projectCommand } from './project.js';
import { serveCommand } from './serve.js';
import { userCommand } from './user.js';
import { addWithVariable } from './variables.js';

const program = new Command('termarium')
  .description('A server for controlled vocabularies')
  .version(VERSION)
  .configureHelp({ showGlobalOptions: true });

// An empty variable may be a secret that failed to arrive, so it is refused rather than taken for the default.
program.addOption(
  new Option('--db <location>', 'a SQLite file or a postgres:// URL').env('TERMARIUM_DB').default('termarium.db'),
);
addWithVariable(
  program,
  new Option('--db-connections <number>', 'the most connections to PostgreSQL, with those of jobs')
    .argParser(Number)
    .default(DEFAULT_CONNECTIONS),
);

for (const add of [
  serveCommand,
  importCommand,
  exportCommand,
  checkCommand,
  projectCommand,
  userCommand,
  keyCommand,
  backupCommands,
])
  add(program);

// A reader such as `head` may stop early, which is no failure.
process.stdout.on('error', (error) => {
  if (systemCodeOf(error) !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof TermariumError)) throw error;
  warn(`termarium: ${printable(error.message)}`);
  process.exitCode = 1;
}
