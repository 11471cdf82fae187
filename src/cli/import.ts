import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Database } from '../core/database.js';
import { importInBackground } from '../core/jobs/jobs.js';
import { OPERATOR } from '../model/access.js';
import { invalid } from '../model/errors.js';
import type { ImportOptions, ImportReport, Warning } from '../model/import.js';
import { withDatabase } from './database.js';
import { printable, say, warn } from './output.js';
import { progressBar } from './progress.js';

const EXAMPLES_SHOWN = 3;

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

function warningText({ code, message, count, examples }: Warning): string {
  const shown = code === 'cycle' ? examples : examples.slice(0, EXAMPLES_SHOWN);
  return `warning: ${message} (${count.toLocaleString('en')}): ${shown.join(', ')}${examples.length > shown.length ? ', …' : ''}`;
}

function reportText(report: ImportReport): string {
  const { file, project, added, updated, dryRun } = report;
  if (added + updated === 0) return `${file} is in the project "${project}" already; nothing changed.`;
  const counts = [
    counted(report.triples, 'triple'),
    counted(report.concepts, 'concept'),
    counted(report.collections, 'collection'),
    ...(report.orderedCollections > 0 ? [counted(report.orderedCollections, 'ordered collection')] : []),
    counted(report.schemes, 'scheme'),
  ];
  const extended = updated > 0 ? ` It adds to ${counted(updated, 'existing resource')}.` : '';
  return `${dryRun ? 'Would import' : 'Imported'} ${file} into the project "${project}": ${counts.join(', ')}.${extended}`;
}

export async function importAndReport(
  database: Database,
  path: string,
  { json, ...options }: ImportOptions & { json?: boolean },
): Promise<void> {
  const bar = progressBar(basename(path));
  let report: ImportReport | undefined;
  try {
    report = await importInBackground(database, OPERATOR, { path, name: path }, options, bar.update);
  } finally {
    bar.stop(report !== undefined);
  }
  if (report.added + report.updated > 0) for (const warning of report.warnings) warn(printable(warningText(warning)));
  say(json ? JSON.stringify(report) : printable(reportText(report)));
}

export function importCommand(program: Command): void {
  program
    .command('import')
    .description('add RDF files to a project; each file goes in whole or not at all')
    .argument('<file...>', 'Turtle, TriG, N3, N-Triples, N-Quads, RDF/XML, JSON-LD or TriX; may be gzipped')
    .option('--project <code>', 'the project, created if need be (default: named after the file)')
    .option('--scheme-id <id>', "the short id of the file's scheme")
    .option('--lang <tag>', 'the default language of a new project (default: that of most labels)')
    .option('--base <iri>', 'what the IRIs start with that are made for a file that has none')
    .option('--dry-run', 'report what would happen, and change nothing')
    .option('--json', 'print each report as one line of JSON')
    .action((files: string[], options: ImportOptions & { json?: boolean }, command: Command) => {
      if (options.schemeId !== undefined && options.project === undefined && files.length > 1) {
        throw invalid('--scheme-id names one scheme, so it takes one file, or files for one --project');
      }
      return withDatabase(command, 'any', async (database) => {
        for (const file of files) await importAndReport(database, file, options);
      });
    });
}
