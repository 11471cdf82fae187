// Defines the command `import`.

import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Database } from '../core/database.js';
import { importInBackground } from '../core/jobs/jobs.js';
import { mentionsScheme } from '../formats/rdf/scheme-mention.js';
import { isDspWorkbook } from '../formats/read.js';
import { OPERATOR } from '../model/access.js';
import { invalid } from '../model/errors.js';
import type { ImportOptions } from '../model/import/options.js';
import { changesAnything, type ImportReport } from '../model/import/report.js';
import { withDatabase } from './database.js';
import { type AsTyped, withColumns, withFileOptions } from './file-options.js';
import { reportLines, warningText } from './import-report.js';
import { printable, say, warn } from './output.js';
import { progressBar } from './progress.js';

type Options = ImportOptions & { json?: boolean };

/** Several paths are read as one file. */
export async function importAndReport(
  database: Database,
  path: string | string[],
  { json, ...options }: Options,
): Promise<void> {
  const files = [path].flat().map((each) => ({ path: each, name: each }));
  const bar = progressBar(files.map(({ name }) => basename(name)).join(', '));
  let report: ImportReport | undefined;
  try {
    report = await importInBackground(database, OPERATOR, files, options, bar.update);
  } finally {
    bar.stop({ isDone: report !== undefined });
  }
  if (changesAnything(report) || report.replaced)
    for (const warning of report.warnings) warn(printable(warningText(warning)));
  say(json ? JSON.stringify(report) : reportLines(report).map(printable).join('\n'));
}

/** If just one of a project's RDF files has a scheme, it goes first, so that the others can join that. */
async function schemeFirst(paths: string[]): Promise<string[]> {
  const withScheme: string[] = [];
  for (const path of paths) {
    const mentions = await mentionsScheme({ path, name: path });
    if (mentions) withScheme.push(path);
    if (mentions === undefined || withScheme.length > 1) return paths;
  }
  return [...withScheme, ...paths.filter((path) => !withScheme.includes(path))];
}

/** Files go in one by one, apart from the parts of one edition, and the workbooks of dsp-tools, which share their names. */
async function grouped(paths: string[], { replace, project }: Options): Promise<string[][]> {
  if (paths.length === 1 || (replace && project !== undefined)) return [paths];
  const groups: string[][] = [];
  const workbooks: string[] = [];
  for (const path of project === undefined ? paths : await schemeFirst(paths)) {
    if (await isDspWorkbook({ path, name: path })) {
      // All workbooks form one group, in the place of the first.
      if (workbooks.length === 0) groups.push(workbooks);
      workbooks.push(path);
    } else groups.push([path]);
  }
  return groups;
}

export function importCommand(program: Command): void {
  const command = program
    .command('import')
    .description('add files to a project, or update it from them; each file goes in whole or not at all')
    .argument(
      '<file...>',
      'RDF, CSV, TSV, xlsx, xls, ods, MARC 21, OBO, JSKOS, ClaML, FHIR, or the files of Atramhasis, dsp-tools or ICD; may be gzipped or zipped',
    )
    .option('--project <code>', 'the project, created if need be (default: named after the file)')
    .option(
      '--scheme-id <id>',
      "the short id of the file's scheme, or of the project's scheme that a file without one joins",
    )
    .option('--lang <tag>', "the language of a spreadsheet's text, and the default language of a new project")
    .option('--dry-run', 'show what would be added, changed, moved and removed, and change nothing')
    .option('--replace', 'take the file as the new edition: also remove what it no longer has')
    .option('--keep-missing', 'with --replace: keep the concepts that the file lacks')
    .option('--keep-local', 'keep the work done here since the last edition, and list where it clashes with the file')
    .option('--force', 'with --replace: also remove concepts in use, and schemes that the file does not mention')
    .option('--json', 'print each report as one line of JSON');
  withFileOptions(command).action((files: string[], typed: AsTyped<Options>) => {
    const options = withColumns(typed);
    if (options.schemeId !== undefined && options.project === undefined && files.length > 1) {
      throw invalid('--scheme-id names one scheme, so it takes one file, or files for one --project');
    }
    return withDatabase(command, 'any', async (database) => {
      for (const group of await grouped(files, options)) await importAndReport(database, group, options);
    });
  });
}
