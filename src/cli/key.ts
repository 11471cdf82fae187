// Defines the command `key create`.

import type { Command } from 'commander';
import { createKey } from '../core/access/credentials.js';
import { firstRootName } from '../core/access/users.js';
import { OPERATOR } from '../model/access.js';
import { withDatabase } from './database.js';
import { say } from './output.js';

export function keyCommand(program: Command): void {
  program
    .command('key')
    .description('create API keys')
    .command('create')
    .description('print a new API key; it cannot be shown again')
    .option('--user <name>', 'whose key it is (default: the first root user)')
    .option('--name <text>', 'what it is for', '')
    .action((options: { user?: string; name: string }, command: Command) =>
      withDatabase(command, 'any', async (database) => {
        const user = options.user ?? (await firstRootName(database));
        const { key } = await createKey(database, OPERATOR, user, options.name);
        say(key);
      }),
    );
}
