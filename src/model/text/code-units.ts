// Provides reusable buffers for the loops that run over every character of an import.

const INITIAL_LENGTH = 4096;
const LAST_LATIN1 = 0xff;
const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;

/**
 * Text as an array of UTF-16 code units, for the loops that run over every character of an import.
 * Reading and building strings directly is several times slower. Reused, so not re-entrant.
 */
export class CodeUnits {
  private units: Uint16Array = new Uint16Array(INITIAL_LENGTH);
  private wide: Buffer = Buffer.from(this.units.buffer);
  private narrow: Buffer = Buffer.alloc(INITIAL_LENGTH);

  /** Room for a text of up to this length, which the caller fills. */
  reserve(length: number): Uint16Array {
    if (length > this.units.length) {
      this.units = new Uint16Array(2 * length);
      this.wide = Buffer.from(this.units.buffer);
      this.narrow = Buffer.alloc(2 * length);
    }
    return this.units;
  }

  /** The text's units, at the start of a longer array. */
  load(text: string): Uint16Array {
    const units = this.reserve(text.length + 1);
    const bytes = this.wide.write(text, 0, 'utf16le');
    if (IS_BIG_ENDIAN) this.wide.subarray(0, bytes).swap16();
    return units;
  }

  /** Copies the piece to this place, and returns the place after it. */
  write(piece: readonly number[], at: number): number {
    let length = at;
    for (const unit of piece) this.units[length++] = unit;
    return length;
  }

  /** The first units as a string. It has one byte per character if that fits, which is much cheaper for a database. */
  take(length: number): string {
    const { units, narrow } = this;
    let index = 0;
    for (; index < length && (units[index] ?? 0) <= LAST_LATIN1; index++) narrow[index] = units[index] ?? 0;
    if (index === length) return narrow.toString('latin1', 0, length);
    if (IS_BIG_ENDIAN) this.wide.subarray(0, 2 * length).swap16();
    return this.wide.toString('utf16le', 0, 2 * length);
  }
}

export function unitsOf(text: string): number[] {
  return text.split('').map((unit) => unit.charCodeAt(0));
}
