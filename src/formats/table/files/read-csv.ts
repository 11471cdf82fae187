// Reads CSV, TSV and other delimited text into a grid, finding the delimiter by itself.

import { CsvError, type Options, parse } from 'csv-parse/sync';
import { invalid } from '../../../model/errors.js';
import type { FileOptions } from '../../../model/import/options.js';
import { Tally } from '../../../model/iterables.js';
import { SourceError } from '../../faults.js';
import type { SourceFile } from '../../source.js';
import { isAnchor, readHeader } from '../columns/headers.js';
import { unguarded } from './formula-guard.js';
import { checkLimit, faultAt, type Grid, MAX_CELLS, MAX_CHARACTERS, MAX_COLUMNS, MAX_ROWS, type Row } from './grid.js';

const DELIMITERS = [',', ';', '\t', '|'];
const DELIMITER_NAMES = new Map(Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';' }));
const SAMPLE_LENGTH = 1 << 16;
const SAMPLE_ROWS = 100;
const SAMPLE_COLUMNS = 100;
/** What speaks for a delimiter: each header that it reveals, and for a tab that it occurs at all. */
const HEADER_SCORE = 2;
const TAB_SCORE = 0.5;
/** Rows of equal width speak for a delimiter only above this share. */
const LEAST_EVENNESS = 0.6;
/** A character that text does not hold, so that each row stays one cell. */
const NO_DELIMITER = '\x1f';
const MAX_MESSAGE_LENGTH = 200;
/** The search for a closing apostrophe stops here, so that a line of opening ones costs little. */
const MAX_APOSTROPHE_CELL = 10_000;

/** Annif's files know no quoting, so a label may start with a quotation mark, unless a spreadsheet has saved them. */
function isUnquoted(text: string): boolean {
  if (!/^<[^\s<>]+>\t/.test(text)) return false;
  const start = text.slice(0, SAMPLE_LENGTH);
  return !/\t"[^"<]*(""|\t|\n)[^<]*"(\t|\r?\n|$)/.test(start);
}

function dialect(text: string, delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    quote: isUnquoted(text) ? false : '"',
    relax_quotes: true,
    relax_column_count: true,
  };
}

/** Space around a quoted cell, as people type it, would make its quotation marks part of the text. */
function tightened(text: string, delimiter: string): string {
  const edge = `[${delimiter.replace(/[\\\]^]/, '\\$&')}\\r\\n]`;
  const quoted = '"[^"]*(?:""[^"]*)*"';
  if (!new RegExp(`${edge} +"|" +${edge}`).test(text)) return text;
  return text.replace(new RegExp(`(?<=^|${edge}) *(${quoted}) *(?=${edge}|$)`, 'g'), '$1');
}

/** Some databases put apostrophes around their texts. Those become quotation marks if most lines have them. */
function requoted(text: string): string {
  const lines = text
    .slice(0, SAMPLE_LENGTH)
    .split(/[\r\n]+/, SAMPLE_ROWS)
    .filter(Boolean);
  for (const delimiter of lines.some((line) => line.includes("'")) ? DELIMITERS : []) {
    const edge = `[${delimiter}]`;
    const cell = new RegExp(`(?<=^|${edge})'(.{0,${MAX_APOSTROPHE_CELL}}?)'(?=${edge}|$)`, 'gm');
    const isQuoted = (line: string): boolean => line.search(cell) >= 0 && line.replace(cell, '').includes(delimiter);
    const hasOtherQuotes = lines.some((line) => line.replace(cell, '').includes('"'));
    if (!hasOtherQuotes && lines.filter(isQuoted).length > lines.length * LEAST_EVENNESS)
      return text.replace(cell, (_, inner: string) => `"${inner.replaceAll("''", "'").replaceAll('"', '""')}"`);
  }
  return text;
}

/** Known headers count most. Without them, a delimiter must split nearly all rows alike. */
function fitness(text: string, delimiter: string): number {
  const records: string[][] = parse(text.slice(0, SAMPLE_LENGTH), {
    ...dialect(text, delimiter),
    to: SAMPLE_ROWS,
    skip_empty_lines: true,
    skip_records_with_error: true,
  });
  const known = (cells: string[]): number => {
    const meanings = cells.slice(0, SAMPLE_COLUMNS).flatMap((cell) => readHeader(cell) ?? []);
    return meanings.some(isAnchor) ? meanings.length : 0;
  };
  const headers = Math.max(0, ...records.filter((cells) => cells.length > 1).map(known));
  const widths = new Tally<number>();
  for (const { length } of records) widths.add(length);
  const [usual = 1] = widths.ranked();
  const split = records.filter(({ length }) => length > 1).length / (records.length || 1);
  const evenness = usual > 1 ? widths.of(usual) / records.length : 0;
  // Prose has commas and semicolons, but no tabs.
  const tabs = delimiter === '\t' && split > 0 ? TAB_SCORE + split : 0;
  return headers * HEADER_SCORE + tabs + (evenness > LEAST_EVENNESS ? evenness : 0);
}

function delimiterOf(text: string, given: string | undefined): string {
  if (given !== undefined) {
    const delimiter = DELIMITER_NAMES.get(given) ?? given;
    if (!/^[^"\r\n]$/.test(delimiter)) throw invalid(`delimiter: give one character, or "tab", not "${given}"`);
    return delimiter;
  }
  const scores = DELIMITERS.map((delimiter) => fitness(text, delimiter));
  const best = Math.max(...scores);
  // In a single column, a comma is part of the text.
  return best === 0 ? NO_DELIMITER : (DELIMITERS[scores.indexOf(best)] ?? ',');
}

const UNCLOSED = 'a quotation mark opens this cell, and is not closed; inside a quoted cell, write it twice';

export async function readDelimited(
  chunks: AsyncIterable<string>,
  file: SourceFile,
  options: FileOptions,
): Promise<Grid> {
  let whole = '';
  for await (const chunk of chunks) {
    whole += chunk;
    checkLimit(whole.length, MAX_CHARACTERS, 'characters');
  }
  if (/\0[^\0\s,;|"]/.test(whole.slice(0, SAMPLE_LENGTH)))
    throw new SourceError('this is not text, nor a workbook or a zip archive');
  // Excel takes its delimiter from such a first line, and does not count it as a row. DOS ends a file with Ctrl-Z.
  const [line = '', announced] = /^"?sep=(.)"?[,;\t]*\r?\n/i.exec(whole) ?? [];
  const content = whole.slice(line.length, whole.endsWith('\x1a') ? -1 : undefined);
  // Fixed-width exports pad with NUL, and text that was copied from a chat has fences.
  const text = requoted(content.replaceAll('\0', '').replace(/^```\w*(?=\r?\n)|(?<=\n)```\s*$/g, ''));
  const delimiter = delimiterOf(text, options.delimiter ?? announced);
  const rows: Row[] = [];
  let number = 0;
  let cellCount = 0;
  const take = (cells: string[]): null => {
    number++;
    const row = { number, cells: cells.map(unguarded) };
    cellCount += cells.length;
    checkLimit(cells.length, MAX_COLUMNS, 'columns');
    checkLimit(cellCount, MAX_CELLS, 'cells');
    // The parser gives up on such quoting only after it has swallowed the rows up to the next quotation mark.
    const runaway = cells.findIndex((cell) => /^"[^"]*[\r\n][^"]*"/.test(cell) && cell.includes(delimiter));
    if (runaway >= 0 && !text.includes(`""${cells[runaway]?.split('"')[1]}""`))
      throw faultAt({}, row, runaway, UNCLOSED);
    if (cells.some((cell) => cell.trim() !== '')) rows.push(row);
    checkLimit(rows.length, MAX_ROWS, 'rows');
    return null;
  };
  try {
    parse(tightened(text, delimiter), { ...dialect(text, delimiter), on_record: take });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem = error.code === 'CSV_QUOTE_NOT_CLOSED' ? UNCLOSED : error.message.slice(0, MAX_MESSAGE_LENGTH);
    throw faultAt({}, { number: number + 1, cells: [] }, Number(error.index ?? 0), problem);
  }
  return { file, delimiter, rows };
}
