// Tells by its first bytes whether a file is text, and names the binary files that cannot be read.

import { SourceError } from './faults.js';
import type { Archive } from './zip.js';

export type Container = 'zip' | 'compound';

/** By their first four bytes in hexadecimal. A zip file without entries has a start of its own. */
const CONTAINERS = new Map<string, Container>([
  ['504b0304', 'zip'],
  ['504b0506', 'zip'],
  ['d0cf11e0', 'compound'],
]);
const SAMPLE_BYTES = 4096;
const SIGNATURE_BYTES = 8;
/** Text may be padded with NUL, or have a stray control character. Compressed data has one in every ten bytes. */
const MOST_CONTROLS_IN_TEXT = 0.02;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what text does not hold
const CONTROLS = /[\x01-\x08\x0e-\x19]/g;
/** A byte-order mark, or the zero bytes between the letters of UTF-16 and UTF-32. */
const WIDE_TEXT = /^(\xff\xfe|\xfe\xff|\0\0\xfe\xff|([\t-~]\0{1,3}){4}|(\0{1,3}[\t-~]){4})/;

const UNPACK = 'unpack it, or pack it with zip or gzip';
const EXPORT_TABLE = 'export its table as CSV';

/** Files that may start without control characters, or that the library does not know. */
const SIGNATURES: [start: RegExp, description: string][] = [
  [/^%PDF-\d/, 'a PDF document, not a vocabulary file'],
  [/^SQLite format 3\0/, `an SQLite database; open one of Termarium's with --db, or else ${EXPORT_TABLE}`],
  [/^.{4}Standard (Jet|ACE) DB/s, `an Access database; ${EXPORT_TABLE}`],
  [/^\$HDT[^ -~]/, 'RDF in the binary format HDT; convert it to N-Triples'],
  [/^\t[^ -~][^ -~]\0/, 'a workbook of Excel 4 or earlier; save it as .xlsx'],
  [/^.{257}ustar[\0 ]/s, `a tar archive; ${UNPACK}`],
];

/** Zipped documents, by a path in them. */
const DOCUMENTS: [path: RegExp, description: string][] = [
  [/^word\/document\d*\.xml$/i, 'a Word document (.docx), not a vocabulary file'],
  [/^ppt\/presentation\.xml$/i, 'a PowerPoint presentation (.pptx), not a vocabulary file'],
  [/^xl\/workbook\.bin$/i, 'a binary Excel workbook (.xlsb); save it as .xlsx'],
  [/^Index\/Document\.iwa$/, 'a document of Apple Numbers or Pages; export it as .xlsx or CSV'],
  [/^META-INF\/container\.xml$/, 'an EPUB book, not a vocabulary file'],
  [/^\[Content_Types\]\.xml$/i, 'an Office document, but not an Excel workbook'],
];

export function containerOf(start: Buffer): Container | undefined {
  return CONTAINERS.get(start.toString('hex', 0, 4));
}

async function describeBinary(start: Buffer): Promise<string> {
  const { fileTypeFromBuffer } = await import('file-type');
  const type = await fileTypeFromBuffer(start).catch(() => undefined);
  if (!type) return 'not text, nor a workbook or a zip archive';
  const name = type.ext.toUpperCase();
  if (/^(7z|rar|bz2|xz|zst|lz4?|gz)$/.test(type.ext)) return `compressed as ${name}; ${UNPACK}`;
  if (type.mime.startsWith('image/')) return `an image (${name}), not a vocabulary file`;
  return `a binary file of the type ${name} (${type.mime}), not a vocabulary file`;
}

/** Control characters may stand in the texts of a Turtle file, but then it is UTF-8, and does not start with them. */
function seemsBinary(bytes: Buffer, sample: string): boolean {
  const controls = sample.match(CONTROLS)?.length ?? 0;
  if (controls <= sample.length * MOST_CONTROLS_IN_TEXT || WIDE_TEXT.test(sample)) return false;
  // The sample may end inside a character.
  const isUtf8 = !new TextDecoder().decode(bytes, { stream: true }).includes('\ufffd');
  return !isUtf8 || sample.search(CONTROLS) < SIGNATURE_BYTES;
}

/** Refuses what is not text. Signatures alone cannot decide that, since a list may well start with "BM" or "GIF". */
export async function checkIsText(start: Buffer): Promise<void> {
  const sample = start.toString('latin1', 0, SAMPLE_BYTES);
  const [, known] = SIGNATURES.find(([signature]) => signature.test(sample)) ?? [];
  if (known) throw new SourceError(`this is ${known}`);
  if (seemsBinary(start.subarray(0, SAMPLE_BYTES), sample))
    throw new SourceError(`this is ${await describeBinary(start)}`);
}

/** What kind of OpenDocument file the archive is, such as `spreadsheet` or `text`. */
export async function openDocumentKindOf(archive: Archive): Promise<string | undefined> {
  const declared = (await archive.startOf('mimetype')) + (await archive.startOf('META-INF/manifest.xml'));
  const kind = /vnd\.oasis\.opendocument\.(spreadsheet|text|presentation|graphics|base)/.exec(declared)?.[1];
  return kind ?? (archive.find('mimetype') && archive.find('content.xml') ? 'unknown' : undefined);
}

/** Refuses a zip file that is one document, rather than an archive of files. */
export async function checkIsArchive(archive: Archive): Promise<void> {
  const kind = await openDocumentKindOf(archive);
  if (kind) throw new SourceError(`this is an OpenDocument file (${kind}), not a spreadsheet`);
  const paths = [...archive.entries.keys()];
  const [, known] = DOCUMENTS.find(([pattern]) => paths.some((path) => pattern.test(path))) ?? [];
  if (known) throw new SourceError(`this is ${known}`);
}
