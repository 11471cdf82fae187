// Opens the files of an import: hashes them, turns them into text within size limits, and names them in errors.

import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { invalid, messageOf, systemCodeOf, TermariumError } from '../model/errors.js';
import { type Decode, type DecodingOptions, decoderFor } from './encoding.js';
import { CellError, SourceError } from './faults.js';

/** Enough to tell a file's format and encoding by. */
const CHUNK_BYTES = 1 << 18;
/** Short strings are cheaper to make and to collect. */
const PIECE_BYTES = 1 << 15;
/** After decompression. */
const MAX_SOURCE_BYTES = 8 * 2 ** 30;
/** Real vocabularies unpack to less than 100 times their size. */
const MAX_RATIO = 400;
/** Up to this unpacked size, any ratio is accepted. */
const ANY_RATIO_BYTES = 64 * 2 ** 20;
const GZIP_MAGIC = 0x1f8b;

export interface SourceFile {
  path: string;
  /** What messages call it; its ending may name the format. */
  name: string;
}

const FILE_PROBLEMS = new Map(
  Object.entries({
    ENOENT: 'there is no such file',
    EISDIR: 'this is a folder, not a file',
    EACCES: 'no permission to read it',
  }),
);

/** Turns a fault in the file, or in opening it, into an `invalid` error that names it. Others pass through. */
export function inFile({ name }: SourceFile, error: unknown): unknown {
  const code = systemCodeOf(error);
  if (error instanceof CellError)
    return invalid(`${name}, ${error.place}: ${error.message}`, { file: name, ...error.cell });
  if (error instanceof SourceError) {
    const place = error.line === undefined ? name : `${name}, line ${error.line}`;
    return invalid(`${place}: ${error.message}`, { file: name, line: error.line });
  }
  if (code.startsWith('Z_'))
    return invalid(`${name}: the gzip data is damaged or cut short (${messageOf(error)})`, { file: name });
  const problem = FILE_PROBLEMS.get(code);
  return problem ? invalid(`${name}: ${problem}`, { file: name }) : error;
}

/** A file is read more than once, which a pipe does not allow. */
export async function checkIsFile(file: SourceFile): Promise<void> {
  const stats = await stat(file.path).catch((error: unknown) => Promise.reject(inFile(file, error)));
  if (!stats.isFile() && !stats.isDirectory())
    throw inFile(file, new SourceError('this is a pipe or device; save the data as a file first'));
}

export async function hashOf(file: SourceFile): Promise<string> {
  const hash = createHash('sha256');
  await checkIsFile(file);
  try {
    for await (const chunk of createReadStream(file.path, { highWaterMark: CHUNK_BYTES })) hash.update(chunk);
  } catch (error) {
    throw inFile(file, error);
  }
  return hash.digest('hex');
}

export function checkUnpacked(packedBytes: number, bytes: number): void {
  if (bytes > MAX_SOURCE_BYTES)
    throw new TermariumError('too-large', `A file may hold ${MAX_SOURCE_BYTES / 2 ** 30} GiB at most, uncompressed`);
  if (bytes > ANY_RATIO_BYTES && bytes > packedBytes * MAX_RATIO)
    throw new TermariumError('too-large', `A compressed file may unpack to ${MAX_RATIO} times its size at most`);
}

/** The content of a file, decompressed if it is gzipped. */
export async function* bytesOf(path: string, onProgress: (fraction: number) => void): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { buffer: magic } = await file.read(Buffer.alloc(2), 0, 2, 0);
    const raw = file.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES, autoClose: false });
    // Errors reach the reader through the last stream, so the callback has nothing to do.
    const content: Readable =
      magic.readUInt16BE() === GZIP_MAGIC
        ? pipeline(raw, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined)
        : raw;
    let total = 0;
    for await (const chunk of content) {
      total += chunk.length;
      checkUnpacked(raw.bytesRead, total);
      yield chunk;
      onProgress(raw.bytesRead / size);
    }
  } finally {
    await file.close();
  }
}

/** The first bytes of a file's content, and whether they had to be decompressed. */
export async function startOf({ path }: SourceFile): Promise<{ bytes: Buffer; isGzipped: boolean }> {
  const file = await open(path);
  const { buffer: magic } = await file.read(Buffer.alloc(2), 0, 2, 0).finally(() => file.close());
  const isGzipped = magic.readUInt16BE() === GZIP_MAGIC;
  for await (const bytes of bytesOf(path, () => undefined)) return { bytes, isGzipped };
  return { bytes: Buffer.alloc(0), isGzipped };
}

/** The one place where files become text: decompressed and decoded, a chunk at a time. */
export async function* textOf(
  file: SourceFile,
  onProgress: (fraction: number) => void,
  options: DecodingOptions = {},
): AsyncGenerator<string> {
  let decode: Decode | undefined;
  let isPastGuessing = false;
  for await (const bytes of bytesOf(file.path, onProgress)) {
    const step = isPastGuessing ? PIECE_BYTES : bytes.length;
    isPastGuessing ||= !isAscii(bytes);
    if (decode) for (let at = 0; at < bytes.length; at += step) yield decode(bytes.subarray(at, at + step));
    else {
      decode = decoderFor(bytes, options);
      yield decode(bytes).replace(/^\ufeff+/, '');
    }
  }
  if (decode) yield decode();
}
