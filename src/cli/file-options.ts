// Defines the options that say how to read a file, which `import` and `check` share.

import { readFileSync, statSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { decoderFor } from '../formats/encoding.js';
import { checkContextSize } from '../formats/rdf/contexts/given.js';
import { inFile } from '../formats/source.js';
import type { FileOptions } from '../model/import/options.js';
import { columnChoices } from '../model/import/options.js';

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function contextIn(path: string): string {
  try {
    checkContextSize(statSync(path).size);
    const bytes = readFileSync(path);
    const decode = decoderFor(bytes, {});
    return decode(bytes) + decode();
  } catch (error) {
    throw inFile({ path, name: path }, error);
  }
}

export function withFileOptions(command: Command): Command {
  return command
    .option(
      '--base <iri>',
      'what relative IRIs are resolved against, and what the IRIs start with that are made for a file that has none',
    )
    .option('--context <file>', 'a copy of the remote context that a JSON-LD file names', contextIn)
    .option('--encoding <name>', 'for text that is not Unicode, such as windows-1250')
    .option(
      '--column <header=meaning>',
      'how to read a column, by header or letter, such as "Kind=parent" or "C=label@de"; repeatable',
      (choice: string, earlier: string[] = []) => [...earlier, choice],
    )
    .option('--header-row <number>', 'the row with the headers; 0 if there is none', wholeNumber)
    .option('--sheet <name>', 'the one sheet of a workbook to read')
    .option('--delimiter <character>', 'what stands between the cells of a CSV file')
    .option('--flat', "read no hierarchy from a table's codes, paths or nesting columns")
    .option('--create-parents', 'make a concept for each parent that a table names and has no row for');
}

/** The options as the command line gives them, with the text of each `--column` not yet parsed. */
export type AsTyped<T extends FileOptions> = Omit<T, 'columns'> & { column?: string[] };

export function withColumns<T extends { column?: string[] }>({
  column,
  ...rest
}: T): Omit<T, 'column'> & Pick<FileOptions, 'columns'> {
  return { ...rest, columns: column && columnChoices(column) };
}
