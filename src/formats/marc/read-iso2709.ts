// Reads MARC 21 in its exchange format, ISO 2709, a record at a time.

import { isAscii, isUtf8 } from 'node:buffer';
import { decoderFor } from '../encoding.js';
import { SourceError } from '../faults.js';
import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { quoted } from '../skos-mapping.js';
import { Authorities } from './authorities.js';
import { decodeMarc8, ESCAPE } from './marc8.js';
import { LEADER, type MarcRecord } from './record.js';

const RECORD_END = '\x1d';
const FIELD_END = '\x1e';
const SUBFIELD_START = '\x1f';
const UNICODE_CODING = 'a';
/** The standard allows 99,999 bytes, which some systems exceed. */
const MAX_RECORD_LENGTH = 2 ** 20;
/** What programs leave between records: line ends, a byte-order mark, padding, and the end-of-file mark of DOS. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what is passed over
const BETWEEN_RECORDS = /^( *[\r\n\0\x1a]|\xef\xbb\xbf)+/;
const ENTRY = /(\w{3})\d{4}(\d{5})/g;

/** Goes by the separators, because the directory's offsets are wrong once a file has been saved in another encoding. */
function recordOf(text: string): MarcRecord {
  const [head = '', ...contents] = text.split(FIELD_END);
  if (contents.at(-1) === '') contents.pop();
  const directory = head.slice(LEADER.length);
  const entries = [...directory.matchAll(ENTRY)].sort((a, b) => Number(a[2]) - Number(b[2]));
  if (head.length < LEADER.length || directory.replace(ENTRY, '') !== '' || entries.length !== contents.length)
    throw new SourceError('it is damaged, for its directory does not match its fields');
  const record: MarcRecord = { leader: head.slice(0, LEADER.length), controlFields: new Map(), fields: [] };
  for (const [index, [, tag = '']] of entries.entries()) {
    const [start = '', ...parts] = (contents[index] ?? '').split(SUBFIELD_START);
    if (tag.startsWith('00')) record.controlFields.set(tag, start.trim());
    else record.fields.push({ tag, subfields: parts.map((part) => ({ code: part.charAt(0), value: part.slice(1) })) });
  }
  return record;
}

async function readRecords(
  chunks: AsyncIterable<string>,
  decode: (record: string) => string,
  authorities: Authorities,
): Promise<void> {
  let rest = '';
  let number = 1;
  const fault = (problem: string): SourceError => new SourceError(`MARC record ${number}: ${problem}`);
  for await (const chunk of chunks) {
    const records = (rest + chunk).split(RECORD_END);
    rest = records.pop() ?? '';
    for (const record of records) {
      try {
        authorities.take(recordOf(decode(record.replace(BETWEEN_RECORDS, ''))));
      } catch (error) {
        throw error instanceof SourceError ? fault(error.message) : error;
      }
      number++;
    }
    if (rest.length > MAX_RECORD_LENGTH) throw fault(`it is longer than ${MAX_RECORD_LENGTH / 2 ** 20} MiB`);
  }
  if (rest.replace(BETWEEN_RECORDS, '').trim() !== '') throw fault('the file ends inside it');
  authorities.finish();
}

/** Each record has its own encoding. Many say MARC-8 and hold UTF-8, so valid UTF-8 goes first. */
function decodeRecord(raw: string, sink: Sink, { encoding }: ReadOptions): string {
  const bytes = Buffer.from(raw, 'latin1');
  if (encoding !== undefined && !/^marc-?8$/i.test(encoding)) {
    const decode = decoderFor(bytes, { encoding });
    return decode(bytes) + decode();
  }
  if (isUtf8(bytes) && !(isAscii(bytes) && raw.includes(ESCAPE))) return bytes.toString();
  if (encoding !== undefined) return decodeMarc8(bytes);
  if (raw.charAt(LEADER.coding) === UNICODE_CODING && !isAscii(bytes))
    throw new SourceError('it says that it is UTF-8, but is not; name its encoding, as in --encoding marc-8');
  const text = decodeMarc8(bytes);
  const example = text.split(/\p{Cc}/u).find((part) => /[^ -~]/.test(part)) ?? '';
  sink.warn(
    'encoding',
    'Records are not UTF-8, and were read as MARC-8; if this looks wrong, name the encoding',
    quoted(example.slice(1).normalize()),
  );
  return text;
}

export function readIso2709(bytes: AsyncIterable<Buffer>, sink: Sink, options: ReadOptions): Promise<void> {
  const byteForByte = async function* (): AsyncGenerator<string> {
    for await (const chunk of bytes) yield chunk.toString('latin1');
  };
  return readRecords(byteForByte(), (raw) => decodeRecord(raw, sink, options), new Authorities(sink, options));
}

/** For a file that an editor has saved as UTF-16, and that has been decoded as a whole. */
export function readIso2709Text(text: AsyncIterable<string>, sink: Sink, options: ReadOptions): Promise<void> {
  return readRecords(text, (record) => record, new Authorities(sink, options));
}
