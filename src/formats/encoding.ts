// Finds a file's character encoding, and decodes its bytes without silently damaging any text.

import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { invalid } from '../model/errors.js';
import { guessCodePage } from './code-pages.js';
import { countLines, SourceError } from './faults.js';

/** In UTF-8, the bytes that continue a character start here, and those that begin one of 2, 3 or 4 bytes there. */
const CONTINUATION_BYTE = 0x80;
const LEAD_BYTE = { ofTwo: 0xc0, ofThree: 0xe0, ofFour: 0xf0 };
const MAX_UNFINISHED_BYTES = 3;
const MAX_DECLARATION_BYTES = 512;
/** How much of the text before an unreadable byte a message quotes. */
const QUOTED_LENGTH = 30;

export interface DecodingOptions {
  encoding?: string;
  /** A clue to the code page. */
  lang?: string;
  onGuess?(encoding: string, example: string): void;
}

/** Called without bytes at the end. */
export type Decode = (bytes?: Buffer) => string;

function characterBytes(lead: number): number {
  if (lead >= LEAD_BYTE.ofFour) return 4;
  return lead >= LEAD_BYTE.ofThree ? 3 : 2;
}

/** How many bytes at the end belong to a character that the next chunk completes. */
function unfinishedBytes(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(MAX_UNFINISHED_BYTES, bytes.length); back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < CONTINUATION_BYTE) return 0;
    if (byte >= LEAD_BYTE.ofTwo) return back < characterBytes(byte) ? back : 0;
  }
  return 0;
}

/** Binary files that people mistake for vocabularies, by their first four bytes in hexadecimal. */
const NOT_TEXT: [start: string, problem: string][] = [
  ['504b0304', 'this is a zip archive or workbook inside another archive; unpack the outer one'],
  ['d0cf11e0', 'this is an old Excel file (.xls), or a workbook with a password; save it as .xlsx or CSV'],
  ['25504446', 'this is a PDF document, not a vocabulary file'],
];

/** By byte-order mark, or by the zero bytes of UTF-16 and UTF-32. */
function markedEncoding(start: string): string | undefined {
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe|..00)0000/.test(start)) return 'utf-32le';
  if (/^0000(feff|00..)/.test(start)) return 'utf-32be';
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le';
  return /^(feff|00..00..)/.test(start) ? 'utf-16be' : undefined;
}

function declaredEncoding(head: Buffer): string | undefined {
  const declared = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/
    .exec(head.toString('latin1', 0, MAX_DECLARATION_BYTES))?.[1]
    ?.toLowerCase();
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  if (declared === undefined || /^(utf-?(8|16)|us-ascii)/.test(declared)) return undefined;
  if (!iconv.encodingExists(declared)) throw new SourceError(`the declared encoding "${declared}" is not known`, 1);
  // Windows programs declare Latin-1 and write their own superset of it.
  return /^(iso-8859-1|latin1)$/.test(declared) ? 'windows-1252' : declared;
}

function unreadable(text: string, line: number, problem: string): SourceError {
  const [before = ''] = text.split('\ufffd', 1);
  const start = before.lastIndexOf('\n') + 1;
  const near = JSON.stringify(before.slice(Math.max(start, before.length - QUOTED_LENGTH)));
  return new SourceError(
    `the text after ${near} (character ${before.length - start + 1}) ${problem}`,
    line + countLines(before),
  );
}

/** Refuses bytes that the encoding does not have, where a lenient decoder would damage the text without a word. */
function strictDecoder(encoding: string, firstLine = 1): Decode {
  const decoder = iconv.getDecoder(encoding);
  const isUnicode = /^(utf|ucs)/i.test(encoding);
  let line = firstLine;
  return (bytes) => {
    const text = bytes ? decoder.write(bytes) : (decoder.end() ?? '');
    if (!isUnicode && text.includes('\ufffd'))
      throw unreadable(text, line, `is not ${encoding}; save the file as UTF-8, or name the right encoding`);
    line += countLines(text);
    return text;
  };
}

/** UTF-8, unless the first text beyond ASCII is not: then the code page that `otherwise` names for it. */
function utf8Decoder(otherwise: (bytes: Buffer) => string | undefined): Decode {
  let line = 1;
  let rest: Buffer = Buffer.alloc(0);
  let isSurelyUtf8 = false;
  let legacy: Decode | undefined;
  return (chunk) => {
    if (legacy) return legacy(chunk);
    const bytes = Buffer.concat(chunk ? [rest, chunk] : [rest]);
    const whole = bytes.subarray(0, bytes.length - (chunk ? unfinishedBytes(bytes) : 0));
    rest = bytes.subarray(whole.length);
    const text = whole.toString();
    if (isUtf8(whole)) {
      isSurelyUtf8 ||= !isAscii(whole);
      line += countLines(text);
      return text;
    }
    const codePage = isSurelyUtf8 ? undefined : otherwise(bytes);
    if (codePage === undefined)
      throw unreadable(
        text,
        line,
        'is not UTF-8, and its encoding is unclear; save the file as UTF-8, or name the encoding, as in --encoding windows-1250',
      );
    legacy = strictDecoder(codePage, line);
    return legacy(bytes);
  };
}

/** A mark in the file counts first, then the option, then an XML declaration, and last a guess. */
export function decoderFor(head: Buffer, { encoding, lang, onGuess }: DecodingOptions): Decode {
  const start = head.subarray(0, 4).toString('hex');
  const problem = NOT_TEXT.find(([magic]) => magic === start)?.[1];
  if (problem) throw new SourceError(problem);
  if (encoding !== undefined && !iconv.encodingExists(encoding))
    throw invalid(`encoding: "${encoding}" is not known; examples are windows-1252, macintosh and shift_jis`);
  const certain = markedEncoding(start) ?? encoding;
  if (certain !== undefined) return /^utf-?8$/i.test(certain) ? utf8Decoder(() => undefined) : strictDecoder(certain);
  // An editor that saves as UTF-8 leaves the old declaration standing, so valid UTF-8 goes before it.
  const declared = declaredEncoding(head);
  return utf8Decoder((bytes) => {
    const guess = declared === undefined ? guessCodePage(bytes, lang) : undefined;
    if (guess) onGuess?.(guess.encoding, guess.example);
    return declared ?? guess?.encoding;
  });
}
