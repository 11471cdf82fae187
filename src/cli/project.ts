// Defines the commands `project add` and `project list`.

import type { Command } from 'commander';
import { addProject, listProjects } from '../core/projects.js';
import { OPERATOR } from '../model/access.js';
import { withDatabase } from './database.js';
import { say, sayRows } from './output.js';

interface AddOptions {
  private?: boolean;
  title?: string;
  lang?: string;
  institution?: string;
}

export function projectCommand(program: Command): void {
  const project = program.command('project').description('add and list projects');
  project
    .command('add')
    .description('add an empty project')
    .argument('<code>')
    .option('--private', 'hide it from everyone outside its institution')
    .option('--title <text>', 'its name (default: the code)')
    .option('--lang <tag>', 'its default language (default: en)')
    .option('--institution <code>', 'its institution (default: the first)')
    .action((code: string, { lang, ...options }: AddOptions, command: Command) =>
      withDatabase(command, 'any', async (database) => {
        const added = await addProject(database, OPERATOR, { code, defaultLanguage: lang, ...options });
        say(`Added the ${added.private ? 'private' : 'public'} project "${added.name}".`);
      }),
    );
  project
    .command('list')
    .description('print code, shortcode, access, default language, institution and title')
    .action((_options: object, command: Command) =>
      withDatabase(command, 'any', async (database) => {
        const projects = await listProjects(database, OPERATOR);
        sayRows(
          projects.map((each) => [
            each.name,
            each.shortcode,
            each.private ? 'private' : 'public',
            each.defaultLanguage,
            each.institution,
            each.title,
          ]),
        );
      }),
    );
}
