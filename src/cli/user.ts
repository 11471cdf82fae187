// Defines the commands `user add`, `user passwd` and `user list`.

import { text } from 'node:stream/consumers';
import { type Command, Option } from 'commander';
import { addUser, getUser, listUsers, type NewUser, updateUser } from '../core/access/users.js';
import { OPERATOR, ROLES } from '../model/access.js';
import { invalid } from '../model/errors.js';
import { withDatabase } from './database.js';
import { say, sayRows } from './output.js';

/** A password is never an argument, because other users of the machine could see that. */
async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).split(/\r?\n/, 1)[0] ?? '';
  const { default: prompt } = await import('@inquirer/password');
  const ask = (message: string): Promise<string> =>
    prompt({ message }, { output: process.stderr }).catch(() => Promise.reject(invalid('No password was set')));
  const password = await ask('New password:');
  if (password !== (await ask('Once more:'))) throw invalid('The two passwords differ');
  return password;
}

export function userCommand(program: Command): void {
  const user = program.command('user').description('add and list users, and set passwords');
  user
    .command('add')
    .description('add a user, who can get in once they have a password or a key')
    .argument('<name>')
    .addOption(new Option('--role <role>').choices(ROLES).default('user'))
    .option('--email <address>')
    .option('--institution <code>', 'their institution (default: the first)')
    .action((name: string, options: Omit<NewUser, 'name'>, command: Command) =>
      withDatabase(command, 'any', async (database) => {
        const added = await addUser(database, OPERATOR, { name, ...options });
        say(`Added "${added.name}" with the role ${added.role}.`);
      }),
    );
  user
    .command('passwd')
    .description('set a password, asked for on a terminal or read from standard input')
    .argument('<name>')
    .action((name: string, _options: object, command: Command) =>
      withDatabase(command, 'any', async (database) => {
        // An unknown name is refused before the password is asked for.
        await getUser(database, OPERATOR, name);
        await updateUser(database, OPERATOR, name, { password: await readPassword() });
        say(`Set the password of "${name}".`);
      }),
    );
  user
    .command('list')
    .description('print name, role, institution, state and e-mail address')
    .action((_options: object, command: Command) =>
      withDatabase(command, 'any', async (database) => {
        const users = await listUsers(database, OPERATOR);
        sayRows(
          users.map((each) => [
            each.name,
            each.role,
            each.institution,
            each.disabled ? 'disabled' : 'active',
            each.email ?? '',
          ]),
        );
      }),
    );
}
