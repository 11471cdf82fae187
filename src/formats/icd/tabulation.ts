// Reads WHO's "simple tabulations" of a linearization: a row per entity in tree order, with the depth as dashes before
// the title.

import { basename } from 'node:path';
import { required } from '../../model/errors.js';
import { DEFAULT_DEFINITIONS } from '../../model/icd/defaults.js';
import { findLinearization } from '../../model/icd/definitions.js';
import { CODECS, defaultRow } from '../../model/icd/tables.js';
import { OWN, SKOS } from '../../model/rdf/namespaces.js';
import { isIri, tailOf } from '../../model/rdf/uri.js';
import type { Literal, Properties } from '../../model/rdf/values.js';
import { checkLanguage } from '../../model/text/language.js';
import { emitterFor } from '../emit.js';
import { SourceError } from '../faults.js';
import type { Sink } from '../rdf/intake.js';
import { faultAt, type Grid, inFileOf, type Row, rowWith, textAt } from '../table/files/grid.js';

const COLUMNS = [
  'Foundation URI',
  'Linearization URI',
  'Code',
  'BlockId',
  'Title',
  'TitleEN',
  'ClassKind',
  'ChapterNo',
] as const;
type Column = (typeof COLUMNS)[number];

interface Line {
  /** Undefined if the file has no such column. */
  cell(column: Column): string | undefined;
  fault(column: Column, message: string): Error;
}

const CONTEXT = { definitions: DEFAULT_DEFINITIONS, type: required(DEFAULT_DEFINITIONS.entityTypes[0], 'entity type') };
const CLASS_KINDS = ['chapter', 'block', 'category'];
const RESIDUALS = new Map([
  ['other', 'otherSpecified'],
  ['unspecified', 'unspecified'],
]);

/** Only translations have the column TitleEN, and only their name tells the language. */
function languageOf(first: Line, fileName: string, lang: string | undefined): string {
  const isTranslation = first.cell('TitleEN') !== undefined;
  const tag = /-([a-z]{2}(?:-[A-Z]\w+)?)\.\w+(?:\.gz)?$/.exec(fileName)?.[1] ?? (isTranslation ? lang : 'en');
  if (tag === undefined)
    throw new SourceError('this is a translation, and its name does not tell the language; give that with --lang');
  return checkLanguage(tag, 'language');
}

function splitTitle(cell = ''): { depth: number; title: string } {
  const title = cell.replace(/^([-–]\s?)+/, '');
  return { depth: cell.slice(0, cell.length - title.length).replace(/\s/g, '').length, title: title.trim() };
}

function text(value: string | undefined, lang?: string): Literal[] {
  return value ? [lang ? { value, lang } : { value }] : [];
}

class Tabulation {
  private readonly sink: Sink;
  private readonly emit: (uri: string, properties: Properties) => void;
  readonly language: string;
  private readonly scheme: string;
  /** The entities above the current row, by depth. */
  private readonly above: string[] = [];
  private readonly seen: Set<string> = new Set();
  /** The entities that have their row in this linearization, from this file or one read with it. */
  private readonly withRow: Set<string>;

  constructor(sink: Sink, first: Line, language: string, rowsByScheme: Map<string, Set<string>>) {
    this.sink = sink;
    this.emit = emitterFor(sink);
    this.language = language;
    const view = /^(.*?)(?:\/\d{4}-\d\d)?(\/[a-z][\w-]*)\/\d+(?:\/[a-z]+)?$/.exec(
      first.cell('Linearization URI') ?? '',
    );
    if (!view) throw first.fault('Linearization URI', 'it does not name a linearization');
    this.scheme = `${view[1]}${view[2]}`;
    this.withRow = rowsByScheme.get(this.scheme) ?? new Set();
    rowsByScheme.set(this.scheme, this.withRow);
    const { id = tailOf(this.scheme), description = id } = findLinearization(DEFAULT_DEFINITIONS, this.scheme) ?? {};
    sink.hint({ type: 'project', origin: { code: id === 'MMS' ? 'icd-11-mms' : id.toLowerCase() } });
    sink.hint({ type: 'scheme', uri: this.scheme, settings: { order: 'position' } });
    this.emit(this.scheme, {
      'rdf:type': [{ uri: `${SKOS}ConceptScheme` }],
      'skos:prefLabel': text(description, 'en'),
    });
  }

  add(line: Line): void {
    const own = splitTitle(line.cell('Title'));
    const english = splitTitle(line.cell('TitleEN') ?? line.cell('Title'));
    const { depth } = english;
    if (depth > this.above.length)
      throw line.fault('Title', `it is ${depth} levels deep, but no row before it is one level up`);
    this.above.length = depth;
    const isTranslation = this.language !== 'en' && line.cell('TitleEN') !== undefined;
    const titles = [...(isTranslation ? text(english.title, 'en') : []), ...text(own.title, this.language)];
    const uri = line.cell('Foundation URI');
    if (!own.title)
      this.sink.warn('untranslated', 'Rows have no title in this language', uri || (line.cell('Code') ?? ''));
    if (uri) this.addEntity(uri, line, titles);
    else this.addResidual(line, titles);
  }

  private addEntity(uri: string, line: Line, titles: Literal[]): void {
    if (!isIri(uri)) throw line.fault('Foundation URI', `"${uri}" is not an IRI`);
    if (this.seen.has(uri)) throw line.fault('Foundation URI', `${uri} has a row already`);
    this.seen.add(uri);
    const parent = this.above.at(-1);
    const kind = line.cell('ClassKind')?.toLowerCase() ?? 'category';
    if (!CLASS_KINDS.includes(kind)) throw line.fault('ClassKind', `"${kind}" is not one of ${CLASS_KINDS.join(', ')}`);
    const row = {
      ...defaultRow({ id: this.scheme, core: null }),
      isIncludedInLinearization: 'TRUE',
      isGrouping: kind === 'category' ? 'FALSE' : 'TRUE',
      linearizationPathParent: parent ?? '',
      codingNote: null,
    } as const;
    this.emit(uri, {
      'rdf:type': [{ uri: `${SKOS}Concept` }],
      'skos:prefLabel': titles,
      'skos:notation': text(line.cell('Code')),
      'skos:inScheme': [{ uri: this.scheme }],
      'skos:broader': parent === undefined ? [] : [{ uri: parent }],
      [`${OWN}chapterNumber`]: text(kind === 'chapter' ? line.cell('ChapterNo') : undefined),
      [`${OWN}blockId`]: text(line.cell('BlockId')),
      [CODECS.linearizations.property]: this.withRow.has(uri)
        ? []
        : [{ properties: CODECS.linearizations.write(row, CONTEXT) }],
    });
    this.withRow.add(uri);
    this.above.push(uri);
  }

  /** A residual is no entity of the foundation: it is its parent's "other specified" or "unspecified". */
  private addResidual(line: Line, titles: Literal[]): void {
    const parent = this.above.at(-1);
    const kind = RESIDUALS.get(tailOf(line.cell('Linearization URI') ?? ''));
    if (parent === undefined || kind === undefined)
      throw line.fault('Foundation URI', 'it is empty, but the row is not a residual of another');
    this.emit(parent, {
      [`${OWN}${kind}ResidualTitle`]: titles,
      [`${OWN}${kind}ResidualCode`]: text(line.cell('Code')),
    });
    this.sink.warn(
      'residual-rows',
      "Residual rows are not entities; each one's title and code went to its parent",
      line.cell('Code') ?? '',
    );
  }
}

function headerOf(grid: Grid): Row | undefined {
  return rowWith(grid, /^foundation.?uri$/i, /^linearization.?uri$/i, /^title$/i);
}

export function isTabulation(grid: Grid): boolean {
  return headerOf(grid) !== undefined;
}

/** Returns the language of the file, unless it has no rows. */
function readTabulation(
  grid: Grid,
  sink: Sink,
  lang: string | undefined,
  rowsByScheme: Map<string, Set<string>>,
): string | undefined {
  const header = required(headerOf(grid), 'header');
  const bare = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');
  const indexes = new Map(COLUMNS.map((name) => [name, header.cells.findIndex((cell) => bare(cell) === bare(name))]));
  let tabulation: Tabulation | undefined;
  for (const row of grid.rows.slice(grid.rows.indexOf(header) + 1)) {
    const line: Line = {
      cell(column): string | undefined {
        const index = indexes.get(column) ?? -1;
        return index < 0 ? undefined : textAt(row, index);
      },
      fault: (column, message) => faultAt(grid, row, indexes.get(column), `${column}: ${message}`),
    };
    if (row.cells.length <= (indexes.get('Title') ?? 0))
      throw line.fault('Title', 'the row ends before it; the file may be cut short');
    tabulation ??= new Tabulation(sink, line, languageOf(line, basename(grid.file.name), lang), rowsByScheme);
    tabulation.add(line);
  }
  return tabulation?.language;
}

/** If none of the files is in English, they are marked as a translation. */
export async function readTabulations(grids: Grid[], sink: Sink, lang: string | undefined): Promise<void> {
  const rowsByScheme = new Map<string, Set<string>>();
  const languages: (string | undefined)[] = [];
  for (const grid of grids) languages.push(await inFileOf(grid, () => readTabulation(grid, sink, lang, rowsByScheme)));
  if (languages.length > 0 && !languages.includes('en')) sink.hint({ type: 'translation' });
}
