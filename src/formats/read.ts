// Reads any supported file or archive into a sink, choosing the reader by the content.

import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { isBlank } from '../model/rdf/uri.js';
import { checkIsArchive, checkIsText, containerOf, openDocumentKindOf } from './binary.js';
import { SourceError } from './faults.js';
import { foreignFormatOf, isIso2709, readForeign } from './foreign.js';
import { detectFormat, isRdf } from './rdf/detect.js';
import { formatByName } from './rdf/formats.js';
import type { Sink } from './rdf/intake.js';
import { readRdfText } from './rdf/read.js';
import type { ReadOptions } from './read-options.js';
import { bytesOf, inFile, type SourceFile, startOf, textOf } from './source.js';
import type { Grid } from './table/files/grid.js';
import type { WorkbookOptions } from './table/files/workbook.js';
import { isReadAsTable } from './table/formats.js';
import { unpack } from './unpack.js';
import { checkIsSupported } from './unsupported.js';
import { xmlRootOf } from './xml-root.js';
import { Archive } from './zip.js';

type Progress = (fraction: number) => void;

/** An archive inside another is not unpacked. */
type Origin = 'given' | 'archive';

/** Enough rows of a sheet to find the header of a dsp-tools list. */
const DSP_SAMPLE_ROWS = 20;
/** The first piece of a file's text is shorter than this only if it is the whole text. */
const SHORTEST_FULL_HEAD = 1 << 14;

/** Two files may use one label for different blank nodes. */
function withOwnBlanks(sink: Sink, tag: number): Sink {
  const own = (node: string): string => (isBlank(node) ? `_:f${tag}-${node.slice(2)}` : node);
  return {
    statement(subject, predicate, value): void {
      if ('uri' in value) value.uri = own(value.uri);
      if (value.graph !== undefined) value.graph = own(value.graph);
      sink.statement(own(subject), predicate, value);
    },
    prefix: (name, namespace) => sink.prefix(name, namespace),
    warn: (code, message, example) => sink.warn(code, message, example),
    hint: (hint) => sink.hint(hint),
    sheet: (report) => sink.sheet(report),
    covers: (subject, coverage) => sink.covers(subject, coverage),
  };
}

/** An empty document is valid in the formats that are like Turtle, and is left to their reader. */
function checkIsNotEmpty({ name }: SourceFile, head: string): void {
  const mayBeEmpty = ['turtle', 'trig', 'n3', 'ntriples', 'nquads'].includes(formatByName(name) ?? '');
  if (!mayBeEmpty && head.length < SHORTEST_FULL_HEAD && head.trim() === '') throw new SourceError('the file is empty');
}

async function inTemporaryFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'termarium-'));
  try {
    await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Files that are read as one. Their tables wait for the end, because dsp-tools names a node by all workbooks. */
class Reading {
  readonly formats: string[] = [];
  readonly grids: Grid[] = [];
  private readonly sink: Sink;
  private readonly options: ReadOptions;

  constructor(sink: Sink, options: ReadOptions) {
    this.sink = sink;
    this.options = options;
  }

  async readAll(files: SourceFile[], onProgress: Progress, origin: Origin): Promise<void> {
    for (const [index, file] of files.entries()) {
      try {
        await this.read(file, (done) => onProgress((index + done) / files.length), origin);
      } catch (error) {
        throw inFile(file, error);
      }
    }
  }

  private async read(file: SourceFile, onProgress: Progress, origin: Origin): Promise<void> {
    const { bytes, isGzipped } = await startOf(file);
    const container = containerOf(bytes);
    if (isIso2709(bytes.toString('latin1'))) {
      const { readIso2709 } = await import('./marc/read-iso2709.js');
      await readIso2709(bytesOf(file.path, onProgress), this.sink, { ...this.options, fileName: basename(file.name) });
      this.formats.push('marc');
    } else if (container === undefined) {
      await checkIsText(bytes);
      this.formats.push(await this.readText(file, onProgress));
    } else if (isGzipped) {
      // A container is not read from start to end, so it must be a file.
      await inTemporaryFolder(async (folder) => {
        const path = join(folder, 'content');
        await pipeline(bytesOf(file.path, onProgress), createWriteStream(path));
        await this.read({ ...file, path }, onProgress, origin);
      });
    } else if (container === 'compound') {
      const { readXls } = await import('./table/files/read-xls.js');
      this.addWorkbook('xls', await readXls(file, this.workbookOptions));
    } else await Archive.with(file.path, (archive) => this.readZip(archive, file, onProgress, origin));
  }

  private get workbookOptions(): WorkbookOptions {
    return { only: this.options.sheet, sink: this.sink };
  }

  private addWorkbook(format: string, grids: Grid[]): void {
    this.grids.push(...grids);
    this.formats.push(format);
  }

  private async readZip(archive: Archive, file: SourceFile, onProgress: Progress, origin: Origin): Promise<void> {
    const { readXlsx, workbookPartOf } = await import('./table/files/read-xlsx.js');
    const part = await workbookPartOf(archive);
    if (part !== undefined) return this.addWorkbook('xlsx', await readXlsx(archive, part, file, this.workbookOptions));
    if ((await openDocumentKindOf(archive)) === 'spreadsheet') {
      const { readOds } = await import('./table/files/read-ods.js');
      return this.addWorkbook('ods', await readOds(archive, file, this.workbookOptions));
    }
    await checkIsArchive(archive);
    if (origin === 'archive') throw new SourceError('this is an archive inside an archive; unpack the outer one');
    await inTemporaryFolder(async (folder) => {
      const members = await unpack(archive, file, folder, (name) =>
        this.sink.warn('skipped-file', 'Files of the archive were not read', name),
      );
      await this.readAll(members, onProgress, 'archive');
    });
  }

  private async readText(file: SourceFile, onProgress: Progress): Promise<string> {
    const options = { ...this.options, fileName: basename(file.name) };
    const sink = this.formats.length === 0 ? this.sink : withOwnBlanks(this.sink, this.formats.length);
    const onGuess = (encoding: string, example: string): void =>
      sink.warn(
        'encoding',
        `The file is not UTF-8, and was read as ${encoding}; if this looks wrong, name the encoding`,
        example,
      );
    const chunks = textOf(file, onProgress, { ...options, onGuess });
    try {
      const first = await chunks.next();
      const head = first.done ? '' : first.value;
      const whole = async function* (): AsyncGenerator<string> {
        yield head;
        yield* chunks;
      };
      checkIsNotEmpty(file, head);
      const foreign = foreignFormatOf(head);
      // With a context of the user's, JSON that looks like JSKOS is meant as JSON-LD.
      if (foreign && !(foreign === 'jskos' && options.context !== undefined)) {
        await readForeign(foreign, whole(), sink, options);
        return foreign;
      }
      if (xmlRootOf(head)?.attributes.includes('opendocument.spreadsheet')) {
        const { readFlatOds } = await import('./table/files/read-ods.js');
        this.grids.push(...(await readFlatOds(whole(), file, this.workbookOptions)));
        return 'ods';
      }
      checkIsSupported(file.name, head);
      if (!isRdf(file.name, head)) {
        const { readDelimited } = await import('./table/files/read-csv.js');
        const grid = await readDelimited(whole(), file, options);
        this.grids.push(grid);
        return grid.delimiter === '\t' ? 'tsv' : 'csv';
      }
      const format = detectFormat(file.name, head);
      await readRdfText(format, whole(), sink, options);
      return format;
    } finally {
      await chunks.return(undefined);
    }
  }
}

/**
 * Passes all that the file says to the sink, or throws `invalid` with the place of the first fault. Several files are
 * read as one. Returns the format of the first.
 */
export async function readFile(
  files: SourceFile | SourceFile[],
  sink: Sink,
  options: ReadOptions,
  onProgress: Progress,
): Promise<string> {
  const reading = new Reading(sink, options);
  await reading.readAll([files].flat(), onProgress, 'given');
  if (reading.grids.length > 0) {
    const { readTables } = await import('./table/read.js');
    const hasOtherFiles = !reading.formats.every(isReadAsTable);
    await readTables(reading.grids, sink, options, hasOtherFiles);
  }
  return reading.formats[0] ?? '';
}

/** Whether the file is a workbook of dsp-tools lists. One that cannot be read is not, and its import will say why. */
export async function isDspWorkbook({ path, name }: SourceFile): Promise<boolean> {
  if (!/\.xls[xm]$/i.test(name)) return false;
  const [{ readXlsx, workbookPartOf }, { isDspSheet }] = await Promise.all([
    import('./table/files/read-xlsx.js'),
    import('./table/layouts/dsp.js'),
  ]);
  return Archive.with(path, async (archive) => {
    const part = await workbookPartOf(archive);
    const grids =
      part === undefined ? [] : await readXlsx(archive, part, { path, name }, { mostRows: DSP_SAMPLE_ROWS });
    return grids.some(isDspSheet);
  }).catch(() => false);
}
