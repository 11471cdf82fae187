import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import { invalid, messageOf, systemCodeOf, TermariumError } from '../model/errors.js';

const CHUNK_BYTES = 1 << 18;
/** After decompression. */
export const MAX_SOURCE_BYTES: number = 8 * 2 ** 30;

export interface SourceFile {
  path: string;
  /** What messages call it; its ending may name the format. */
  name: string;
}

/** A fault in a file's content. Readers throw it, and `inFile` adds the file's name. */
export class SourceError extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

const FILE_PROBLEMS = new Map(
  Object.entries({
    ENOENT: 'there is no such file',
    EISDIR: 'this is a folder, not a file',
    EACCES: 'no permission to read it',
  }),
);

export function inFile({ name }: SourceFile, error: unknown): unknown {
  const code = systemCodeOf(error);
  if (error instanceof SourceError) {
    const place = error.line === undefined ? name : `${name}, line ${error.line}`;
    return invalid(`${place}: ${error.message}`, { file: name, line: error.line });
  }
  if (code.startsWith('Z_'))
    return invalid(`${name}: the gzip data is damaged or cut short (${messageOf(error)})`, { file: name });
  const problem = FILE_PROBLEMS.get(code);
  return problem ? invalid(`${name}: ${problem}`, { file: name }) : error;
}

export async function hashOf(file: SourceFile): Promise<string> {
  const hash = createHash('sha256');
  try {
    // The file is read more than once, which a pipe does not allow.
    const stats = await stat(file.path);
    if (!stats.isFile() && !stats.isDirectory())
      throw new SourceError('this is a pipe or device; save the data as a file first');
    for await (const chunk of createReadStream(file.path, { highWaterMark: CHUNK_BYTES })) hash.update(chunk);
  } catch (error) {
    throw inFile(file, error);
  }
  return hash.digest('hex');
}

async function* bytesOf(path: string, onProgress: (fraction: number) => void): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { buffer: magic } = await file.read(Buffer.alloc(2), 0, 2, 0);
    const raw = file.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES, autoClose: false });
    // Errors reach the reader through the last stream, so the callback has nothing to do.
    const content: Readable =
      magic.readUInt16BE() === 0x1f8b ? pipeline(raw, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : raw;
    let total = 0;
    for await (const chunk of content) {
      total += chunk.length;
      if (total > MAX_SOURCE_BYTES)
        throw new TermariumError(
          'too-large',
          `A file may hold ${MAX_SOURCE_BYTES / 2 ** 30} GiB at most, uncompressed`,
        );
      yield chunk;
      onProgress(raw.bytesRead / size);
    }
  } finally {
    await file.close();
  }
}

/** By byte-order mark, by the zero bytes of UTF-16, or by an XML declaration. */
function encodingOf(head: Buffer): string {
  const start = head.subarray(0, 4).toString('hex');
  if (start.startsWith('504b0304')) throw new SourceError('this is a zip archive or a workbook, not RDF');
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe|..00)0000/.test(start)) return 'utf-32le';
  if (/^0000(feff|00..)/.test(start)) return 'utf-32be';
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00..00..)/.test(start)) return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/
    .exec(head.toString('latin1', 0, 512))?.[1]
    ?.toLowerCase();
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  if (declared === undefined || /^(utf-?(8|16)|us-ascii)/.test(declared)) return 'utf-8';
  if (!iconv.encodingExists(declared)) throw new SourceError(`the declared encoding "${declared}" is not known`, 1);
  return declared;
}

export function countLines(text: string): number {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

/** Called without bytes at the end. */
type Decode = (bytes?: Buffer) => string;

/** How many bytes at the end belong to a character that the next chunk completes. */
function unfinishedBytes(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** Refuses what is not UTF-8, where a lenient decoder would damage the text without a word. */
function utf8Decoder(): Decode {
  let line = 1;
  let rest: Buffer = Buffer.alloc(0);
  return (chunk) => {
    const bytes = Buffer.concat(chunk ? [rest, chunk] : [rest]);
    const whole = bytes.subarray(0, bytes.length - (chunk ? unfinishedBytes(bytes) : 0));
    rest = bytes.subarray(whole.length);
    if (isUtf8(whole)) {
      const text = whole.toString();
      line += countLines(text);
      return text;
    }
    const [before = ''] = whole.toString().split('\ufffd', 1);
    const near = before.slice(Math.max(before.lastIndexOf('\n') + 1, before.length - 30));
    throw new SourceError(
      `the text after ${JSON.stringify(near)} is not UTF-8; save the file with the encoding UTF-8`,
      line + countLines(before),
    );
  };
}

function decoderFor(encoding: string): Decode {
  if (encoding === 'utf-8') return utf8Decoder();
  const decoder = iconv.getDecoder(encoding);
  return (bytes) => (bytes ? decoder.write(bytes) : (decoder.end() ?? ''));
}

/** The one place where files become text: decompressed and decoded, a chunk at a time. */
export async function* textOf(file: SourceFile, onProgress: (fraction: number) => void): AsyncGenerator<string> {
  let decode: Decode | undefined;
  for await (const bytes of bytesOf(file.path, onProgress)) {
    if (decode) yield decode(bytes);
    else {
      decode = decoderFor(encodingOf(bytes));
      yield decode(bytes).replace(/^\ufeff/, '');
    }
  }
  if (decode) yield decode();
}
