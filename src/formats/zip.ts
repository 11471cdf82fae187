// Opens zip files, which archives and workbooks both are, within limits on their size.

import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { messageOf, TermariumError } from '../model/errors.js';
import { SourceError } from './faults.js';
import { checkUnpacked } from './source.js';

const MAX_ENTRIES = 10_000;
/** The first four bytes of a zip file with entries, and of an empty one. */
const ZIP_MAGIC = ['504b0304', '504b0506'];

export async function isZip(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0);
    return ZIP_MAGIC.includes(buffer.toString('hex'));
  } finally {
    await file.close();
  }
}

function damaged(error: unknown): unknown {
  if (error instanceof TermariumError || error instanceof SourceError) return error;
  return new SourceError(`the zip data is damaged or cut short (${messageOf(error)})`);
}

/** An open zip file. Sizes are judged by its directory, before anything is unpacked, and the reader holds it to them. */
export class Archive {
  readonly entries: Map<string, Entry> = new Map();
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
        if (!entry.fileName.endsWith('/')) this.entries.set(entry.fileName, entry);
      }
    } catch (error) {
      throw damaged(error);
    }
    checkUnpacked(zip.fileSize, bytes);
  }
}
