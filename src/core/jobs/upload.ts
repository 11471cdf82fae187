// Imports an uploaded file: receives it into a temporary folder, and hands it to a child process.

import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { checkContextSize } from '../../formats/rdf/contexts/given.js';
import { type Actor, requireUser } from '../../model/access.js';
import { invalid, TermariumError } from '../../model/errors.js';
import type { ImportOptions } from '../../model/import/options.js';
import type { ImportProgress, ImportReport } from '../../model/import/report.js';
import type { Database } from '../database.js';
import { checkMayImport } from '../import/target/check-request.js';
import { inChildProcess } from './hosts.js';
import { importInBackground } from './jobs.js';

const MAX_UPLOAD_BYTES = 2 ** 30;

export interface Upload {
  name: string;
  content: Readable;
  /** As announced by the sender, if at all. */
  size?: number;
  /** So many bytes at the start of the content are a JSON-LD context. */
  contextLength?: number;
}

function checkSize(bytes: number): void {
  if (bytes > MAX_UPLOAD_BYTES)
    throw new TermariumError('too-large', 'An upload may be 1 GiB at most; gzip it, or import it on the command line');
}

async function* bounded(content: Readable): AsyncGenerator<Buffer> {
  let bytes = 0;
  // The connection must outlive a refusal, to carry the answer.
  for await (const chunk of content.iterator({ destroyOnReturn: false })) {
    bytes += chunk.length;
    checkSize(bytes);
    yield chunk;
  }
}

/** Writes the file to the path, and returns the context that came before it, if any. */
async function receive({ content, contextLength = 0 }: Upload, path: string): Promise<string | undefined> {
  checkContextSize(contextLength);
  const start: Buffer[] = [];
  let missing = contextLength;
  const afterContext = async function* (): AsyncGenerator<Buffer> {
    for await (const chunk of bounded(content)) {
      const taken = Math.min(missing, chunk.length);
      if (taken > 0) start.push(chunk.subarray(0, taken));
      missing -= taken;
      yield chunk.subarray(taken);
    }
  };
  await pipeline(afterContext(), createWriteStream(path));
  if (missing > 0) throw invalid('contextLength: the body is shorter than that');
  return contextLength === 0 ? undefined : Buffer.concat(start).toString();
}

/** Receives the whole file before importing it, so that a slow sender holds no lock. */
export async function importUpload(
  database: Database,
  actor: Actor,
  upload: Upload,
  options: ImportOptions,
  onProgress?: (progress: ImportProgress) => void,
): Promise<ImportReport> {
  await checkMayImport(database, requireUser(actor), upload.name, options);
  checkSize(upload.size ?? 0);
  if (upload.contextLength && options.context !== undefined)
    throw invalid('Give "context" or "contextLength", not both');
  const folder = await mkdtemp(join(tmpdir(), 'termarium-'));
  try {
    const path = join(folder, 'upload');
    const context = (await receive(upload, path)) ?? options.context;
    return await importInBackground(
      database,
      actor,
      { path, name: upload.name },
      { ...options, context },
      onProgress,
      inChildProcess,
    );
  } finally {
    // The rest of the upload is discarded, because a sender that cannot finish would never read the answer.
    upload.content.on('data', () => undefined).resume();
    await rm(folder, { recursive: true, force: true });
  }
}
