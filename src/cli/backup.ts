// Defines the commands `backup` and `restore`.

import type { Command } from 'commander';
import { backUp, restore } from '../core/backup.js';
import { describeLocation } from '../core/database.js';
import { withDatabase } from './database.js';
import { say } from './output.js';

export function backupCommands(program: Command): void {
  program
    .command('backup')
    .description('write everything in the database to one file, also while it is served')
    .argument('<file>')
    .action((file: string, _options: object, command: Command) =>
      withDatabase(command, 'existing', async (database) => {
        await backUp(database, file);
        say(`Backed up ${describeLocation(database.location)} to ${file}.`);
      }),
    );
  program
    .command('restore')
    .description('fill a new database, of either kind, from a backup')
    .argument('<file>')
    .action((file: string, _options: object, command: Command) =>
      withDatabase(command, 'any', async (database) => {
        await restore(database, file);
        say(`Restored ${file} into ${describeLocation(database.location)}.`);
      }),
    );
}
