// Splits the stream of an Excel 5 to 2003 workbook into its records, and reads their numbers and texts ([MS-XLS]).

import iconv from 'iconv-lite';

export const RECORD = {
  formula: 0x06,
  end: 0x0a,
  dateMode: 0x22,
  password: 0x2f,
  continuation: 0x3c,
  codePage: 0x42,
  sheet: 0x85,
  packedNumbers: 0xbd,
  richText: 0xd6,
  style: 0xe0,
  mergedCells: 0xe5,
  sharedTexts: 0xfc,
  sharedText: 0xfd,
  number: 0x203,
  text: 0x204,
  booleanOrError: 0x205,
  formulaText: 0x207,
  packedNumber: 0x27e,
  numberFormat: 0x41e,
  start: 0x809,
};

const HEADER_BYTES = 4;
const TEXT_FLAGS = { isWide: 1, hasPhonetics: 4, hasRuns: 8 };
const RUN_BYTES = 4;
const PACKED_FLAGS = { isHundredfold: 1, isInteger: 2, all: 3 };
const DOUBLE_BYTES = 8;

/** A record with its continuations, read from start to end. Reading beyond them throws a `RangeError`. */
export class XlsRecord {
  readonly type: number;
  private readonly parts: Buffer[];
  private index = 0;
  private at = 0;

  constructor(type: number, parts: Buffer[]) {
    this.type = type;
    this.parts = parts;
  }

  /** In the current part. */
  get bytesLeft(): number {
    return (this.parts[this.index]?.length ?? 0) - this.at;
  }

  get isDone(): boolean {
    return this.bytesLeft === 0 && this.index >= this.parts.length - 1;
  }

  bytes(count: number): Buffer {
    const pieces: Buffer[] = [];
    for (let missing = count; missing > 0; ) {
      const part = this.parts[this.index];
      if (!part) throw new RangeError('a record is cut short');
      const piece = part.subarray(this.at, this.at + missing);
      pieces.push(piece);
      missing -= piece.length;
      this.at += piece.length;
      if (missing === 0) break;
      this.index++;
      this.at = 0;
    }
    return (pieces.length === 1 ? pieces[0] : undefined) ?? Buffer.concat(pieces);
  }

  byte(): number {
    return this.bytes(1).readUInt8();
  }

  short(): number {
    return this.bytes(2).readUInt16LE();
  }

  long(): number {
    return this.bytes(4).readUInt32LE();
  }

  doubleBytes(): Buffer {
    return this.bytes(DOUBLE_BYTES);
  }

  /** An "RK" number: an integer, or the upper bits of a double, and perhaps a hundred times the value. */
  packedNumber(): number {
    const bits = this.long();
    const double = Buffer.alloc(DOUBLE_BYTES);
    double.writeInt32BE(bits & ~PACKED_FLAGS.all);
    const number = bits & PACKED_FLAGS.isInteger ? bits >> 2 : double.readDoubleBE();
    return bits & PACKED_FLAGS.isHundredfold ? number / 100 : number;
  }

  /** Excel 5 and 95 write text in a code page. Later versions write Unicode, and `codePage` is undefined. */
  text(length: number, codePage: string | undefined): string {
    if (codePage !== undefined) return iconv.decode(this.bytes(length), codePage);
    if (length === 0 && this.isDone) return '';
    let flags = this.byte();
    const runs = flags & TEXT_FLAGS.hasRuns ? this.short() : 0;
    const phoneticBytes = flags & TEXT_FLAGS.hasPhonetics ? this.long() : 0;
    let text = '';
    while (text.length < length) {
      // Each continuation says anew whether its characters take one byte or two.
      if (this.bytesLeft === 0) flags = this.byte();
      const isWide = flags & TEXT_FLAGS.isWide;
      const bytes = this.bytes(Math.min((length - text.length) * (isWide ? 2 : 1), this.bytesLeft));
      text += bytes.toString(isWide ? 'utf16le' : 'latin1');
    }
    this.bytes(runs * RUN_BYTES + phoneticBytes);
    return text;
  }
}

/** The records of the part that starts here: the workbook's own, or a sheet. Those of a chart within it are left out. */
export function* recordsFrom(stream: Buffer, start: number): Generator<XlsRecord> {
  let at = start;
  let depth = 0;
  const nextType = (): number | undefined => (at + HEADER_BYTES <= stream.length ? stream.readUInt16LE(at) : undefined);
  const nextBody = (): Buffer => {
    const from = at + HEADER_BYTES;
    at = from + stream.readUInt16LE(at + 2);
    return stream.subarray(from, at);
  };
  if (nextType() !== RECORD.start) throw new RangeError('a sheet is not where it should be');
  do {
    const type = nextType();
    if (type === undefined) throw new RangeError('its records are cut short');
    const parts = [nextBody()];
    while (nextType() === RECORD.continuation) parts.push(nextBody());
    if (type === RECORD.start) depth++;
    if (depth === 1) yield new XlsRecord(type, parts);
    if (type === RECORD.end) depth--;
  } while (depth > 0);
}
