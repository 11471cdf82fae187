// The package's public API, for using Termarium as a library.

import type { Readable } from 'node:stream';
import { type DatabaseOptions, explain, open } from './core/database.js';
import { type ExportOptions, planExport } from './core/export/plan.js';
import {
  checkFileInBackground,
  checkInBackground,
  exportInBackground,
  importInBackground,
  repairInBackground,
} from './core/jobs/jobs.js';
import type { RepairChoice, RepairResult } from './core/quality/check.js';
import type { FindingChoice, QualityReport } from './core/quality/report.js';
import { type SearchOptions, type SearchResult, search } from './core/read/search/search.js';
import { OPERATOR } from './model/access.js';
import type { FileOptions, ImportOptions } from './model/import/options.js';
import type { ImportProgress, ImportReport } from './model/import/report.js';
import type { ServerOptions } from './server/options.js';
import type { Server } from './server/server.js';

export type { SearchHit } from './core/read/search/search.js';
export { type ErrorCode, TermariumError } from './model/errors.js';
export type { Listening, ListenOptions } from './server/server.js';
export type {
  DatabaseOptions,
  ExportOptions,
  FileOptions,
  FindingChoice,
  ImportOptions,
  ImportProgress,
  ImportReport,
  QualityReport,
  RepairChoice,
  RepairResult,
  SearchOptions,
  SearchResult,
  Server,
  ServerOptions,
};

/** An open database. Its methods have all rights, and see private projects too. */
export interface Termarium {
  /** Brings a file into a project, whole or not at all. Several paths are read as one file. */
  importFile(
    path: string | string[],
    options?: ImportOptions & { onProgress?(progress: ImportProgress): void },
  ): Promise<ImportReport>;
  /** A project or a scheme as a stream of RDF or a spreadsheet. */
  export(options?: ExportOptions): Promise<Readable>;
  /** Reports on the quality of a project, by default the only one. */
  check(options?: FindingChoice & { project?: string }): Promise<QualityReport>;
  /** Makes the obvious repairs as one change. */
  repair(options?: RepairChoice & { project?: string }): Promise<RepairResult>;
  search(text: string, options?: SearchOptions): Promise<SearchResult>;
  /** The HTTP server, not yet listening. Close it before the database. */
  createServer(options?: ServerOptions): Promise<Server>;
  close(): Promise<void>;
}

/** Reports on the quality of a file, without a database. */
export function checkFile(path: string, options: FileOptions & FindingChoice = {}): Promise<QualityReport> {
  return checkFileInBackground({ path, name: path }, options);
}

/** Opens a SQLite file or a `postgres://` URL, creating the database's tables if need be. */
export async function openDatabase(location: string, settings?: DatabaseOptions): Promise<Termarium> {
  const database = await open(location, settings);
  return {
    importFile: (path, { onProgress, ...options } = {}) =>
      importInBackground(
        database,
        OPERATOR,
        [path].flat().map((each) => ({ path: each, name: each })),
        options,
        onProgress,
      ),
    export: async (options = {}) => exportInBackground(database, await planExport(database, OPERATOR, options)),
    check: (options = {}) => checkInBackground(database, OPERATOR, options),
    repair: (options = {}) => repairInBackground(database, OPERATOR, options),
    search: (text, options = {}) =>
      search(database, OPERATOR, text, options).catch((error: unknown) => Promise.reject(explain(database, error))),
    createServer: async (options) => (await import('./server/server.js')).createServer(database, options),
    close: () => database.close(),
  };
}
