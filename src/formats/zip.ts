// Opens zip files, which archives and workbooks both are, within limits on their size.

import querystring from 'node:querystring';
import type { Readable } from 'node:stream';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { messageOf, TermariumError } from '../model/errors.js';
import { SourceError } from './faults.js';
import { checkUnpacked } from './source.js';

const MAX_ENTRIES = 10_000;
const START_BYTES = 1 << 16;

function keyOf(path: string): string {
  return querystring.unescape(path).toLowerCase();
}

function damaged(error: unknown): unknown {
  if (error instanceof TermariumError || error instanceof SourceError) return error;
  return new SourceError(`the zip data is damaged or cut short (${messageOf(error)})`);
}

/** An open zip file. Sizes are judged by its directory, before anything is unpacked, and the reader holds it to them. */
export class Archive {
  readonly entries: Map<string, Entry> = new Map();
  private readonly partsByKey: Map<string, Entry> = new Map();
  private readonly zip: ZipFile;

  private constructor(zip: ZipFile) {
    this.zip = zip;
  }

  static async with<T>(path: string, work: (archive: Archive) => Promise<T>): Promise<T> {
    const zip = await yauzl.openPromise(path, { autoClose: false }).catch((error: unknown) => {
      throw damaged(error);
    });
    try {
      const archive = new Archive(zip);
      await archive.list();
      return await work(archive);
    } finally {
      zip.close();
    }
  }

  /** The parts of a workbook are named in any letter case, and perhaps with percent-encoding. */
  find(path: string): Entry | undefined {
    return this.entries.get(path) ?? this.partsByKey.get(keyOf(path));
  }

  /** Enough of a part to tell what it is, byte for byte as text. Empty if there is no such part. */
  async startOf(path: string): Promise<string> {
    const entry = this.find(path);
    let start = '';
    if (!entry) return start;
    for await (const bytes of this.bytesOf(entry)) {
      start += bytes.toString('latin1');
      if (start.length >= START_BYTES) break;
    }
    return start;
  }

  async *bytesOf(entry: Entry): AsyncGenerator<Buffer> {
    if (entry.isEncrypted()) throw new SourceError(`${entry.fileName} has a password; unpack the archive first`);
    try {
      const content: Readable = await this.zip.openReadStreamPromise(entry);
      yield* content;
    } catch (error) {
      throw damaged(error);
    }
  }

  private async list(): Promise<void> {
    const { zip } = this;
    if (zip.entryCount > MAX_ENTRIES)
      throw new TermariumError('too-large', `An archive may hold ${MAX_ENTRIES} files at most`);
    let bytes = 0;
    try {
      for await (const entry of zip.eachEntry()) {
        bytes += entry.uncompressedSize;
        if (entry.fileName.endsWith('/')) continue;
        this.entries.set(entry.fileName, entry);
        this.partsByKey.set(keyOf(entry.fileName), entry);
      }
    } catch (error) {
      throw damaged(error);
    }
    checkUnpacked(zip.fileSize, bytes);
  }
}
