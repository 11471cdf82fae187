// Defines the options that say how a file is read and imported.

import { invalid } from '../errors.js';

/** Overrides for what is otherwise found out from the file. */
export interface FileOptions {
  /** The language of a spreadsheet's text, and the default language of a new project. */
  lang?: string;
  /** What relative IRIs are resolved against, and what the IRIs start with that are made for a file that has none. */
  base?: string;
  /** A JSON-LD context, as JSON text or parsed, in place of the remote one that the file names. Never a path or URL. */
  context?: string | object;
  /** Such as `windows-1250`, for text that is not Unicode. */
  encoding?: string;
  /** How to read a spreadsheet's columns, by header or letter: `{ Kind: 'parent', C: 'label@de' }`. */
  columns?: Record<string, string>;
  /** The number of the row with the headers, or 0 if there is none. */
  headerRow?: number;
  /** The one sheet of a workbook to read. */
  sheet?: string;
  /** What stands between the cells of a CSV file. */
  delimiter?: string;
  /** Reads no hierarchy from a table's codes, paths or nesting columns. */
  flat?: boolean;
  /** Makes a concept for each parent that a table names and has no row for. */
  createParents?: boolean;
}

export interface ImportOptions extends FileOptions {
  /** The project's code; it is created if need be. By default it is named after the file. */
  project?: string;
  /** The short id for the file's scheme. If the project has that scheme, a file without one goes into it. */
  schemeId?: string;
  /** The id of the project's scheme that takes a file without one. Unlike `schemeId`, it never names a new scheme. */
  intoScheme?: string;
  /** Without `base`, the IRIs that are made for a new scheme start with this, the scheme's id and a slash. */
  baseRoot?: string;
  /** Takes the file as the new edition of its schemes: what it no longer says is removed. */
  replace?: boolean;
  /** With `replace`: resources that the file lacks stay. */
  keepMissing?: boolean;
  /** With `replace`: also removes concepts that are in use, and schemes that the file does not mention. */
  force?: boolean;
  /** Keeps what was done in the project since the last edition, where the file would take it back. */
  keepLocal?: boolean;
  /** Skips a file that the project has ever had, even if an edition or an undo has removed its content since. */
  once?: boolean;
  /** Reports what would happen, and changes nothing. */
  dryRun?: boolean;
}

/** Parses choices written as `header=meaning`. An `=` in brackets is part of the header, as in `(separator=",")`. */
export function columnChoices(choices: string[]): Record<string, string> {
  return Object.fromEntries(
    choices.map((choice) => {
      const at = choice.replace(/\([^()]*\)/g, (part) => ' '.repeat(part.length)).indexOf('=');
      if (at < 1) throw invalid(`column: write "${choice}" as a header or letter, "=" and a meaning, such as B=label`);
      return [choice.slice(0, at), choice.slice(at + 1)];
    }),
  );
}
