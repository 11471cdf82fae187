import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { DEFAULT_DEFINITIONS } from '../../model/icd/defaults.js';
import { findLinearization } from '../../model/icd/definitions.js';
import { CODECS, defaultRow } from '../../model/icd/tables.js';
import { checkLanguage } from '../../model/language.js';
import { required } from '../../model/lists.js';
import { OWN, SKOS } from '../../model/namespaces.js';
import { isIri, tailOf } from '../../model/uri.js';
import type { Literal, Properties } from '../../model/values.js';
import { emitterFor } from '../emit.js';
import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { SourceError } from '../source.js';

type Cells = Record<string, string | undefined>;

const CONTEXT = { definitions: DEFAULT_DEFINITIONS, type: required(DEFAULT_DEFINITIONS.entityTypes[0], 'entity type') };
const RESIDUALS = new Map([
  ['other', 'otherSpecified'],
  ['unspecified', 'unspecified'],
]);

/** Only translations have the column TitleEN, and only their name tells the language. */
function languageOf(cells: Cells, { fileName, lang }: ReadOptions): string {
  if (!('TitleEN' in cells)) return 'en';
  const tag = /-([a-z]{2}(?:-[A-Z]\w+)?)\.(?:txt|tsv|zip)/.exec(fileName)?.[1] ?? lang;
  if (tag === undefined)
    throw new SourceError('this is a translation, and its name does not tell the language; give that with --lang');
  return checkLanguage(tag, 'language');
}

function splitTitle(cell = ''): { depth: number; title: string } {
  const title = cell.replace(/^(- ?)+/, '');
  return { depth: cell.slice(0, cell.length - title.length).split('-').length - 1, title: title.trim() };
}

function text(value: string | undefined, lang?: string): Literal[] {
  return value ? [lang ? { value, lang } : { value }] : [];
}

class Tabulation {
  private readonly sink: Sink;
  private readonly emit: (uri: string, properties: Properties) => void;
  private readonly language: string;
  private readonly scheme: string;
  /** The entities above the current row, by depth. */
  private readonly line: string[] = [];
  private readonly seen: Set<string> = new Set();

  constructor(sink: Sink, first: Cells, options: ReadOptions) {
    this.sink = sink;
    this.emit = emitterFor(sink);
    this.language = languageOf(first, options);
    const view = /^(.*?)(?:\/\d{4}-\d\d)?(\/[a-z][\w-]*)\/\d+(?:\/[a-z]+)?$/.exec(first['Linearization URI'] ?? '');
    if (!view) throw new SourceError('Linearization URI: it does not name a linearization', 2);
    this.scheme = `${view[1]}${view[2]}`;
    const { id = tailOf(this.scheme), description = id } = findLinearization(DEFAULT_DEFINITIONS, this.scheme) ?? {};
    sink.hint({ type: 'project', origin: { code: id === 'MMS' ? 'icd-11-mms' : id.toLowerCase() } });
    sink.hint({ type: 'scheme', uri: this.scheme, settings: { order: 'position' } });
    this.emit(this.scheme, {
      'rdf:type': [{ uri: `${SKOS}ConceptScheme` }],
      'skos:prefLabel': text(description, 'en'),
    });
  }

  add(cells: Cells, line: number): void {
    const [own, english] = [splitTitle(cells.Title), splitTitle(cells.TitleEN ?? cells.Title)];
    const { depth } = english;
    if (depth > this.line.length)
      throw new SourceError(`Title: it is ${depth} levels deep, but no row before it is one level up`, line);
    this.line.length = depth;
    const titles = [...text(english.title, 'en'), ...(this.language === 'en' ? [] : text(own.title, this.language))];
    const uri = cells['Foundation URI'];
    if (!own.title) this.sink.warn('untranslated', 'Rows have no title in this language', uri || (cells.Code ?? ''));
    if (uri) this.addEntity(uri, cells, titles, line);
    else this.addResidual(cells, titles, line);
  }

  private addEntity(uri: string, cells: Cells, titles: Literal[], line: number): void {
    if (!isIri(uri)) throw new SourceError(`Foundation URI: "${uri}" is not an IRI`, line);
    if (this.seen.size === this.seen.add(uri).size)
      throw new SourceError(`Foundation URI: ${uri} has a row already`, line);
    const parent = this.line.at(-1);
    const row = {
      ...defaultRow({ id: this.scheme, core: null }),
      isIncludedInLinearization: 'TRUE',
      isGrouping: cells.ClassKind === 'category' ? 'FALSE' : 'TRUE',
      linearizationPathParent: parent ?? '',
      codingNote: null,
    } as const;
    this.emit(uri, {
      'rdf:type': [{ uri: `${SKOS}Concept` }],
      'skos:prefLabel': titles,
      'skos:notation': text(cells.Code),
      'skos:inScheme': [{ uri: this.scheme }],
      'skos:broader': parent === undefined ? [] : [{ uri: parent }],
      [`${OWN}chapterNumber`]: text(cells.ClassKind === 'chapter' ? cells.ChapterNo : undefined),
      [`${OWN}blockId`]: text(cells.BlockId),
      [CODECS.linearizations.property]: [{ properties: CODECS.linearizations.write(row, CONTEXT) }],
    });
    this.line.push(uri);
  }

  /** A residual is no entity of the foundation: it is its parent's "other specified" or "unspecified". */
  private addResidual(cells: Cells, titles: Literal[], line: number): void {
    const [parent, kind] = [this.line.at(-1), RESIDUALS.get(tailOf(cells['Linearization URI'] ?? ''))];
    if (parent === undefined || kind === undefined)
      throw new SourceError('Foundation URI: it is empty, but the row is not a residual of another', line);
    this.emit(parent, { [`${OWN}${kind}ResidualTitle`]: titles, [`${OWN}${kind}ResidualCode`]: text(cells.Code) });
    this.sink.warn(
      'residual-rows',
      "Residual rows are not entities; each one's title and code went to its parent",
      cells.Code ?? '',
    );
  }
}

/** WHO's "simple tabulation" of a linearization: a row per entity in tree order, with the depth as dashes before the title. */
export async function readTabulation(chunks: AsyncIterable<string>, sink: Sink, options: ReadOptions): Promise<void> {
  const parser = parse({
    delimiter: '\t',
    columns: true,
    info: true,
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_empty_values: true,
    trim: true,
  });
  const rows: AsyncIterable<{ record: Cells; info: { lines: number } }> = parser;
  Readable.from(chunks)
    .on('error', (error) => parser.destroy(error))
    .pipe(parser);
  let tabulation: Tabulation | undefined;
  try {
    for await (const { record, info } of rows) {
      if (record.Title === undefined)
        throw new SourceError('the row has no column Title; the file may be cut short', info.lines);
      tabulation ??= new Tabulation(sink, record, options);
      tabulation.add(record, info.lines);
    }
  } catch (error) {
    throw error instanceof CsvError ? new SourceError(error.message, Number(error.lines)) : error;
  }
}
