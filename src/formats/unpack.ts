// Picks the vocabulary files out of a zip archive and unpacks them.

import { createWriteStream } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { groupBy } from '../model/iterables.js';
import { compareText } from '../model/text/compare.js';
import { SourceError } from './faults.js';
import { foreignFormatOf, isIso2709 } from './foreign.js';
import { formatByName } from './rdf/formats.js';
import { type SourceFile, startOf, textOf } from './source.js';
import { unsupportedFormatOf } from './unsupported.js';
import type { Archive } from './zip.js';

/** What systems and programs leave in a folder. */
const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\.[^/.]|~\$|Thumbs\.db$|desktop\.ini$)/i;
const DOCUMENTATION = /^(read-?me|licen[cs]e|copying|changelog|notice|catalog-v\d+|datapackage)\b/i;
const TABLE = /\.(csv|tsv|tab|xls[xm]?|f?ods)(\.gz)?$/i;
const OTHER_DATA = /(\.(txt|obo|ndjson|jsonl|jskos|mrc|marc|mrx|marcxml|iso|dat|claml)(\.gz)?|(^|\/)[^./]+)$/i;

/** Of one vocabulary in several formats, the file with the highest rank is read. */
const RANKS = { unknown: 0, table: 1, foreign: 2, rdf: 3 };

/** The start of the file's text, or nothing if it is not text. */
async function headOf(file: SourceFile): Promise<string> {
  try {
    for await (const head of textOf(file, () => undefined)) return head;
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
  }
  return '';
}

/** A name such as `.xml` or `.json` says little, so schemas and the like beside a vocabulary are known by content. */
async function rankOf(file: SourceFile): Promise<number> {
  if (TABLE.test(file.name)) return RANKS.table;
  if (isIso2709((await startOf(file)).bytes.toString('latin1'))) return RANKS.foreign;
  const head = await headOf(file);
  if (foreignFormatOf(head)) return RANKS.foreign;
  return formatByName(file.name) && !unsupportedFormatOf(file.name, head) ? RANKS.rdf : RANKS.unknown;
}

/** Writes the archive's vocabulary files into the folder, under names of our own. */
export async function unpack(
  archive: Archive,
  { name }: SourceFile,
  folder: string,
  onSkipped: (name: string) => void,
): Promise<SourceFile[]> {
  const entries = [...archive.entries]
    .filter(([path]) => !SYSTEM_FILE.test(path))
    .sort(([a], [b]) => compareText(a, b));
  const members: (SourceFile & { rank: number })[] = [];
  for (const [index, [path, entry]] of entries.entries()) {
    const file = { path: join(folder, String(index)), name: `${name}/${path}` };
    const mayHoldData = formatByName(path) || TABLE.test(path) || OTHER_DATA.test(path);
    if (!mayHoldData || DOCUMENTATION.test(basename(path))) onSkipped(path);
    else {
      await pipeline(archive.bytesOf(entry), createWriteStream(file.path));
      members.push({ ...file, rank: await rankOf(file) });
    }
  }
  const known = members.length === 1 ? members : members.filter(({ rank }) => rank > RANKS.unknown);
  const chosen = [...groupBy(known, (file) => file.name.replace(/\.\w+(\.gz)?$/i, '')).values()].flatMap((twins) =>
    twins.sort((a, b) => b.rank - a.rank).slice(0, 1),
  );
  if (chosen.length === 0) throw new SourceError('the archive holds no RDF, spreadsheet or other vocabulary file');
  for (const file of members) if (!chosen.includes(file)) onSkipped(file.name.slice(name.length + 1));
  return chosen;
}
