// Keeps numbered texts in a temporary file, so that an import's memory does not grow with its content.

import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, TermariumError } from '../../../model/errors.js';

const BUFFER_BYTES = 1 << 20;
const READ_AHEAD_BYTES = 1 << 16;
/** The most that one UTF-16 code unit takes in UTF-8. */
const MAX_BYTES_PER_UNIT = 3;

/** The open file lives on without its name, and nothing is left behind if the process is killed. */
function namelessFile(): number {
  const path = join(tmpdir(), `termarium-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}

/** The file is made only when the buffer is full, so that a small change needs none. */
export class Spool {
  private file: number | undefined;
  /** Where each record starts, and where the next one will. */
  private readonly offsets: number[] = [0];
  private buffer: Buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private buffered = 0;
  /** The part of the file that the buffer holds once reading has begun, and where the last record read ended. */
  private readonly window = { start: 0, end: 0, lastEnd: 0 };

  /** Returns the record's number. */
  add(text: string): number {
    const mostBytes = text.length * MAX_BYTES_PER_UNIT;
    if (this.buffered + mostBytes > this.buffer.length) this.flush();
    if (mostBytes > this.buffer.length) this.buffer = Buffer.allocUnsafe(mostBytes);
    // Adding and reading share the buffer.
    this.window.end = 0;
    const bytes = this.buffer.write(text, this.buffered);
    this.buffered += bytes;
    const record = this.offsets.length - 1;
    this.offsets.push((this.offsets[record] ?? 0) + bytes);
    return record;
  }

  /** Records are mostly read in order, so a read takes in what follows too. */
  read(record: number): string {
    const start = this.offsets[record] ?? 0;
    const end = this.offsets[record + 1] ?? 0;
    if (this.file === undefined) return this.buffer.toString('utf8', start, end);
    if (this.buffered > 0) this.flush();
    if (start < this.window.start || end > this.window.end) {
      const ahead = start === this.window.lastEnd ? READ_AHEAD_BYTES : 0;
      this.window.start = start;
      this.window.end = start + readSync(this.file, this.buffer, 0, Math.max(end - start, ahead), start);
    }
    this.window.lastEnd = end;
    return this.buffer.toString('utf8', start - this.window.start, end - this.window.start);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
  }

  private flush(): void {
    try {
      this.file ??= namelessFile();
      writeFileSync(this.file, this.buffer.subarray(0, this.buffered));
    } catch (error) {
      throw new TermariumError('unavailable', `The import needs room in the temporary folder: ${messageOf(error)}`);
    }
    this.buffered = 0;
  }
}
