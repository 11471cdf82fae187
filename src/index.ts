import type { Readable } from 'node:stream';
import { open } from './core/database.js';
import { type ExportOptions, planExport } from './core/export/plan.js';
import { exportInBackground, importInBackground } from './core/jobs/jobs.js';
import { type SearchOptions, type SearchResult, search } from './core/read/search.js';
import { OPERATOR } from './model/access.js';
import type { ImportOptions, ImportProgress, ImportReport } from './model/import.js';
import type { ServerOptions } from './server/options.js';
import type { Server } from './server/server.js';

export type { SearchHit } from './core/read/search.js';
export { type ErrorCode, TermariumError } from './model/errors.js';
export type { Listening, ListenOptions } from './server/server.js';
export type {
  ExportOptions,
  ImportOptions,
  ImportProgress,
  ImportReport,
  SearchOptions,
  SearchResult,
  Server,
  ServerOptions,
};

/** An open database. Its methods have all rights, and see private projects too. */
export interface Termarium {
  /** Adds an RDF file to a project, whole or not at all. */
  importFile(
    path: string,
    options?: ImportOptions & { onProgress?(progress: ImportProgress): void },
  ): Promise<ImportReport>;
  /** A project or a scheme as a stream of RDF. */
  export(options?: ExportOptions): Promise<Readable>;
  search(text: string, options?: SearchOptions): Promise<SearchResult>;
  /** The HTTP server, not yet listening. Close it before the database. */
  createServer(options?: ServerOptions): Promise<Server>;
  close(): Promise<void>;
}

/** Opens a SQLite file or a `postgres://` URL, creating the database's tables if need be. */
export async function openDatabase(location: string): Promise<Termarium> {
  const database = await open(location);
  return {
    importFile: (path, { onProgress, ...options } = {}) =>
      importInBackground(database, OPERATOR, { path, name: path }, options, onProgress),
    export: async (options = {}) => exportInBackground(database, await planExport(database, OPERATOR, options)),
    search: (text, options = {}) => search(database, OPERATOR, text, options),
    createServer: async (options) => (await import('./server/server.js')).createServer(database, options),
    close: () => database.close(),
  };
}
