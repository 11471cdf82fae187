// Defines the command `export`.

import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { type Command, Option } from 'commander';
import type { Database } from '../core/database.js';
import { linearizationTable } from '../core/export/linearization.js';
import { chosenProject, EXPORT_FORMATS, type ExportOptions, exportFormatOf, planExport } from '../core/export/plan.js';
import { explainFileError } from '../core/file-errors.js';
import { exportInBackground } from '../core/jobs/jobs.js';
import { isTableFormat } from '../formats/table/formats.js';
import { OPERATOR } from '../model/access.js';
import { invalid } from '../model/errors.js';
import { withDatabase } from './database.js';
import { printable, warn } from './output.js';

/**
 * Writes through a temporary name, so that a failure leaves an earlier file as it was. A device or pipe is written
 * directly.
 */
async function save(content: Readable, path: string): Promise<void> {
  const isSpecial = await stat(path).then(
    (stats) => !stats.isFile(),
    () => false,
  );
  const partial = isSpecial ? path : `${path}.${process.pid}.part`;
  try {
    await pipeline([content, ...(path.endsWith('.gz') ? [createGzip()] : []), createWriteStream(partial)]);
    if (!isSpecial) await rename(partial, path);
  } catch (error) {
    if (!isSpecial) await rm(partial, { force: true }).catch(() => undefined);
    throw explainFileError(error, `write ${path}`);
  }
}

async function linearization(database: Database, name: string, options: Options): Promise<Readable> {
  const { format = 'csv' } = options;
  if (!isTableFormat(format)) throw invalid('A linearization is a table: write it as csv, tsv or xlsx');
  const project = await chosenProject(database.reader, OPERATOR, options.project, 'export');
  const { headers, rows, broken } = await linearizationTable(database, project, name, options);
  for (const { uri, cause } of broken) warn(printable(`warning: ${uri} is left out: ${cause}`));
  const { writeRows } = await import('../formats/table/write/write.js');
  return Readable.from(writeRows(headers, [rows], format));
}

type Options = ExportOptions & { output?: string; linearization?: string; residuals?: boolean };

export function exportCommand(program: Command): void {
  program
    .command('export')
    .description('write a project or a scheme as RDF, a spreadsheet, MARCXML or JSKOS')
    .option('--project <code>', 'the project (default: the only one)')
    .option('--scheme <id>', 'only this scheme')
    .addOption(
      new Option('--format <format>', "by default the output file's ending decides, else turtle").choices(
        EXPORT_FORMATS,
      ),
    )
    .option('--inferred', 'add inverse links, derived schemes and top concepts, and plain forms of SKOS-XL labels')
    .option('--bookkeeping', 'add uuids, statuses and stamps')
    .addOption(
      new Option('--linearization <id>', 'the single-parent table of an ICD linearization, such as MMS').conflicts([
        'scheme',
        'inferred',
        'bookkeeping',
      ]),
    )
    .option('--residuals', 'with --linearization: add the "other specified" and "unspecified" rows')
    .option('-o, --output <file>', 'write to a file, gzipped if it ends in .gz')
    .action(({ output, linearization: name, ...given }: Options, command: Command) =>
      withDatabase(command, 'existing', async (database) => {
        const options = { ...given, format: given.format ?? exportFormatOf(output ?? '') };
        if (given.residuals && name === undefined) throw invalid('--residuals are rows of a --linearization');
        const content =
          name === undefined
            ? exportInBackground(database, await planExport(database, OPERATOR, options))
            : await linearization(database, name, options);
        await (output === undefined ? pipeline(content, process.stdout, { end: false }) : save(content, output));
      }),
    );
}
