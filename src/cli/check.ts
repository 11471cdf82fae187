// Defines the command `check`, and prints its quality report.

import { type Command, InvalidArgumentError } from 'commander';
import type { Database } from '../core/database.js';
import { checkFileInBackground, checkInBackground, repairInBackground } from '../core/jobs/jobs.js';
import type { FindingChoice, QualityReport } from '../core/quality/report.js';
import { OPERATOR } from '../model/access.js';
import { invalid } from '../model/errors.js';
import type { FileOptions } from '../model/import/options.js';
import { CHECKS, type Check } from '../model/quality.js';
import { counted, number } from '../model/text/plurals.js';
import { withDatabase } from './database.js';
import { type AsTyped, wholeNumber, withColumns, withFileOptions } from './file-options.js';
import { warningText } from './import-report.js';
import { printable, say, warn } from './output.js';

interface Options extends FileOptions {
  project?: string;
  only?: Check[];
  limit?: number;
  repair?: boolean;
  json?: boolean;
}

const SHOWN_PER_CHECK = 10;
const URIS_SHOWN = 10;

function parseChecks(text: string): Check[] {
  return text.split(',').map((name) => {
    const check = CHECKS.find((each) => each === name.trim());
    if (!check) throw new InvalidArgumentError(`The checks are ${CHECKS.join(', ')}.`);
    return check;
  });
}

function reportLines({ project, concepts, counts, checks, items }: QualityReport, only: Check[] | undefined): string[] {
  const sections = checks
    .filter(({ check }) => only?.includes(check) ?? true)
    .flatMap(({ check, severity, title, explanation, findings, repairable }) => {
      const shown = items.filter((item) => item.check === check);
      return [
        `${severity}: ${title} [${check}]: ${number(findings)}${repairable > 0 ? `, ${number(repairable)} with a repair` : ''}`,
        `  ${explanation}`,
        ...shown.flatMap(({ message, resources }) => {
          const uris = resources.map(({ uri }) => uri).filter((uri) => !message.includes(`<${uri}>`));
          return [`  - ${message}`, ...(uris.length > 0 ? [`    ${uris.slice(0, URIS_SHOWN).join(' ')}`] : [])];
        }),
        ...(findings > shown.length ? [`  and ${number(findings - shown.length)} more`] : []),
        '',
      ];
    });
  const totals = [counted(counts.error, 'error'), counted(counts.warning, 'warning'), counted(counts.info, 'hint')];
  return [
    ...sections,
    `Checked ${counted(concepts, 'concept')}${project === null ? '' : ` of "${project}"`}: ${totals.join(', ')}.`,
  ];
}

function show(report: QualityReport, { json, only }: Options): void {
  for (const warning of report.warnings ?? []) warn(printable(warningText(warning)));
  say(json ? JSON.stringify(report) : reportLines(report, only).map(printable).join('\n'));
  if (report.checks.some(({ check, severity }) => severity === 'error' && (only?.includes(check) ?? true)))
    process.exitCode = 1;
}

async function repairAll(database: Database, { project, only }: Options): Promise<void> {
  while (true) {
    const { change, repaired, remaining } = await repairInBackground(database, OPERATOR, { project, check: only });
    warn(
      change === null ? 'There is nothing to repair.' : `Repaired ${counted(repaired, 'finding')} as change ${change}.`,
    );
    if (change === null || remaining === 0) return;
  }
}

export function checkCommand(program: Command): void {
  const command = program
    .command('check')
    .description('report on the quality of a file or a project; exits with 1 if there are errors')
    .argument('[file]', 'any file that can be imported; no database is used')
    .option('--project <code>', 'the project (default: the only one)')
    .option('--only <checks>', 'only these checks, such as cycle,orphan', parseChecks)
    .option(
      '--limit <number>',
      `findings to list per check (default: ${SHOWN_PER_CHECK}; all with --json)`,
      wholeNumber,
    )
    .option('--lang <tag>', "the language to show labels in, and that of a spreadsheet's text")
    .option('--repair', 'first make the obvious repairs in the project, as changes that can be undone')
    .option('--json', 'print the report as JSON');
  withFileOptions(command).action(async (file: string | undefined, typed: AsTyped<Options>) => {
    const options: Options = withColumns(typed);
    const { project, only, limit, lang, json, repair } = options;
    const perCheck = limit ?? (json ? undefined : SHOWN_PER_CHECK);
    const choice: FindingChoice = { check: only, perCheck, lang, limit: Number.POSITIVE_INFINITY };
    if (file === undefined)
      return withDatabase(command, 'existing', async (database) => {
        if (repair) await repairAll(database, options);
        show(await checkInBackground(database, OPERATOR, { ...choice, project }), options);
      });
    if (project !== undefined || repair)
      throw invalid('--project and --repair are for a project; a file is checked by itself, and is never changed');
    show(await checkFileInBackground({ path: file, name: file }, { ...options, ...choice }), options);
  });
}
