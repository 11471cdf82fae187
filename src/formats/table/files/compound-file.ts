// Takes streams out of a compound file, the container of the Office formats before 2007 ([MS-CFB]).

/** Where the header has its fields. */
const HEADER = { sectorShift: 30, directory: 48, miniTable: 60, moreTableSectors: 68, tableSectors: 76, end: 512 };
/** Where a directory entry has its fields. */
const ENTRY = { nameBytes: 64, left: 68, right: 72, child: 76, start: 116, size: 120, end: 128 };
const SECTOR_SIZES = [512, 4096];
const MINI_SECTOR_BYTES = 64;
/** Smaller streams are kept together in the root's stream. */
const LEAST_OWN_BYTES = 4096;
const NUMBER_BYTES = 4;

function piecesOf(bytes: Buffer, size: number): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

function numbersIn(bytes: Buffer): number[] {
  return Array.from({ length: Math.floor(bytes.length / NUMBER_BYTES) }, (_, at) =>
    bytes.readInt32LE(at * NUMBER_BYTES),
  );
}

function sectorAt(sectors: Buffer[], index: number): Buffer {
  const sector = sectors[index];
  if (!sector) throw new RangeError('a sector lies beyond the end of the file');
  return sector;
}

/** Joins the sectors from `start` on. The table gives the next of each, and a negative number ends the chain. */
function chain(sectors: Buffer[], table: number[], start: number): Buffer {
  const parts: Buffer[] = [];
  for (let at = start; at >= 0; at = table[at] ?? -1)
    if (parts.push(sectorAt(sectors, at)) > sectors.length) throw new RangeError('sectors form a circle');
  return Buffer.concat(parts);
}

/** The header lists the first sectors of the allocation table, and a chain of further lists has the rest. */
function allocationTable(file: Buffer, sectors: Buffer[]): number[] {
  const places = numbersIn(file.subarray(HEADER.tableSectors, HEADER.end));
  let next = file.readInt32LE(HEADER.moreTableSectors);
  while (next >= 0 && places.length < sectors.length) {
    const list = numbersIn(sectorAt(sectors, next));
    next = list.pop() ?? -1;
    places.push(...list);
  }
  const used = places.slice(0, Math.ceil((sectors.length * NUMBER_BYTES) / sectorAt(sectors, 0).length));
  return numbersIn(Buffer.concat(used.filter((place) => place >= 0).map((place) => sectorAt(sectors, place))));
}

/** Only the entries directly under the root count, so a workbook inside a Word document is not taken for the file. */
function topEntries(entries: Buffer[], root: Buffer): Map<string, Buffer> {
  const found = new Map<string, Buffer>();
  const reached = new Set([root.readInt32LE(ENTRY.child)]);
  for (const index of reached) {
    const entry = entries[index];
    if (!entry) continue;
    const name = entry.toString('utf16le', 0, Math.min(entry.readUInt16LE(ENTRY.nameBytes), ENTRY.nameBytes));
    found.set(name.replace(/\0.*/s, '').toLowerCase(), entry);
    reached.add(entry.readInt32LE(ENTRY.left)).add(entry.readInt32LE(ENTRY.right));
  }
  return found;
}

/** Its methods throw a `RangeError` where the file is damaged. */
export class CompoundFile {
  private readonly file: Buffer;
  private readonly sectors: Buffer[];
  private readonly table: number[];
  private readonly root: Buffer;
  private readonly entries: Map<string, Buffer>;

  constructor(file: Buffer) {
    const size = 2 ** file.readUInt16LE(HEADER.sectorShift);
    if (!SECTOR_SIZES.includes(size)) throw new RangeError('the size of its sectors is not known');
    this.file = file;
    this.sectors = piecesOf(file.subarray(size), size);
    this.table = allocationTable(file, this.sectors);
    const entries = piecesOf(this.from(file.readInt32LE(HEADER.directory)), ENTRY.end);
    this.root = sectorAt(entries, 0);
    this.entries = topEntries(entries, this.root);
  }

  /** Names are in lower case. */
  has(name: string): boolean {
    return this.entries.has(name);
  }

  stream(name: string): Buffer | undefined {
    const entry = this.entries.get(name);
    if (!entry) return undefined;
    const size = entry.readUInt32LE(ENTRY.size);
    const start = entry.readInt32LE(ENTRY.start);
    if (size >= LEAST_OWN_BYTES) return this.from(start).subarray(0, size);
    const miniSectors = piecesOf(this.from(this.root.readInt32LE(ENTRY.start)), MINI_SECTOR_BYTES);
    return chain(miniSectors, numbersIn(this.from(this.file.readInt32LE(HEADER.miniTable))), start).subarray(0, size);
  }

  private from(start: number): Buffer {
    return chain(this.sectors, this.table, start);
  }
}
