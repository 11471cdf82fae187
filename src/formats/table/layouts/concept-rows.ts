// Reads a table that has a row per concept, which is the layout of most spreadsheets.

import { required } from '../../../model/errors.js';
import type { Layout } from '../../../model/import/report.js';
import { Coverage } from '../../../model/import/table-coverage.js';
import { unique } from '../../../model/iterables.js';
import { SKOS } from '../../../model/rdf/namespaces.js';
import { BROADER, IN_SCHEME } from '../../../model/rdf/relations.js';
import { baseUnder } from '../../../model/rdf/uri.js';
import { literalOf, type Properties, pushValue } from '../../../model/rdf/values.js';
import { CONCEPT, hasOwnKind, kindOf } from '../../../model/resource.js';
import { slugOf } from '../../../model/text/folding.js';
import { canonicalLanguage } from '../../../model/text/language.js';
import { emitterFor } from '../../emit.js';
import { placeOf } from '../../faults.js';
import type { Sink } from '../../rdf/intake.js';
import { type KnownScheme, type ReadOptions, schemeUriOf } from '../../read-options.js';
import { judgeAgainst } from '../cells/judge.js';
import { PREF_LABEL, readHeader } from '../columns/headers.js';
import { iriIn } from '../columns/iris.js';
import { isTextual, isWorded } from '../columns/property-kinds.js';
import { reportColumns, showingColumns } from '../columns/report.js';
import type { Column, Table } from '../columns/table.js';
import { isKey, isLabel, textsIn } from '../columns/table.js';
import type { Row } from '../files/grid.js';
import { cellOf, faultAt, filledCells, sheetName, textAt } from '../files/grid.js';
import { Identities } from '../rows/identities.js';
import { settleImpliedParents } from '../rows/implied-parents.js';
import { LinkCells } from '../rows/link-cells.js';
import { Statements } from '../rows/statements.js';
import { checkLabels, checkMerging, checkParents } from '../rows/suspicion.js';
import { treeOf } from '../rows/tree.js';
import { reportTree } from '../rows/tree-report.js';
import { unknownParameters } from './skos-play.js';

const SAMPLE_SIZE = 1000;
const QUOTED_LENGTH = 80;
const LABELS = [PREF_LABEL, 'skosxl:prefLabel', 'rdfs:label'];

function sampleKeys({ rows, columns }: Table): string[] {
  return columns.filter(isKey).flatMap(({ index }) => textsIn(rows.slice(0, SAMPLE_SIZE), index));
}

/** A column of notes may hold links to them instead, and those have no language. */
function holdsLinks({ property = '', index }: Column, rows: Row[]): boolean {
  const notes = isTextual(property) ? [] : textsIn(rows, index);
  return notes.length > 0 && notes.every((note) => iriIn(note.split(/\s\|\s/)[0] ?? '', {}));
}

/** Columns that name no language have the one that was asked for, else that of the labels, else the project's. */
function assignLanguages(
  { columns, rows, preamble }: Table,
  asked: string | undefined,
  known: KnownScheme | undefined,
): string {
  const [only, ...more] = unique(columns.filter(isLabel).map(({ lang }) => lang));
  const ofLabels = more.length === 0 && preamble.scheme === undefined ? only : undefined;
  const lang = asked === undefined ? (ofLabels ?? known?.lang ?? '') : canonicalLanguage(asked);
  for (const column of columns) {
    if (column.lang !== undefined || !isWorded(column.property ?? '') || holdsLinks(column, rows)) continue;
    Object.assign(column, { lang, defaultLanguage: asked === undefined ? 'assumed' : 'asked' });
  }
  return lang;
}

interface SchemeDescription {
  properties: Properties;
  coverage: Coverage;
}

/** In the layout of SKOS Play, rows above the header describe the scheme. All others there are titles. */
function readAbove({ table, statements, lang }: ReadTable, sink: Sink): SchemeDescription {
  const properties: Properties = {};
  const coverage = new Coverage();
  for (const row of [...table.above, ...table.skipped]) {
    const [header = '', text = ''] = filledCells(row);
    const meaning =
      table.preamble.scheme === undefined || !table.above.includes(row)
        ? undefined
        : readHeader(header, table.preamble.prefixes);
    if (!meaning?.property) {
      sink.warn(
        'skipped-row',
        'Titles, comments and other rows around the data were not read',
        `${placeOf(cellOf(table.grid, row))}: ${header.slice(0, QUOTED_LENGTH)}`,
      );
      continue;
    }
    const column: Column = { ...meaning, index: 1, header, how: 'recognised' };
    if (isWorded(meaning.property) && column.lang === undefined)
      Object.assign(column, { lang, defaultLanguage: 'assumed' });
    statements.cover(column, coverage);
    for (const value of statements.valuesIn(row, column, text)) pushValue(properties, meaning.property, value);
  }
  return { properties, coverage };
}

function noteColumns(table: Table, sink: Sink): void {
  const { columns, rows } = table;
  for (const { how, header, index } of columns)
    if (how === 'kept' && rows.some((row) => textAt(row, index) !== ''))
      sink.warn(
        'unknown-column',
        'Columns were not recognised, and are kept as properties of their own',
        header || '(no header)',
      );
  for (const header of unknownParameters(table))
    sink.warn('unknown-parameter', 'Headers have parameters that have no effect here', header);
}

function checkHasConcepts({ grid, header, columns, rows }: Table): void {
  if (!header) return;
  if (!columns.some((column) => isLabel(column) || isKey(column)))
    throw faultAt(grid, header, undefined, 'no column has labels or ids; name one, as in --column "B=label"');
  if (rows.length === 0) throw faultAt(grid, header, undefined, 'there are no rows below the header');
}

/** The scheme that the rows go into. */
interface TableScheme {
  uri: string;
  /** What the IRIs of its new concepts start with. */
  base: string;
  /** Whether the sheet names it above the header. */
  isDeclared: boolean;
  part: string | undefined;
}

/** The scheme that the sheet declares, else the one that it updates, else a new one. */
function schemeFor(
  { preamble }: Table,
  part: string | undefined,
  known: KnownScheme | undefined,
  options: ReadOptions,
): TableScheme {
  const isDeclared = preamble.scheme !== undefined;
  const ownBase = part === undefined ? options.base : baseUnder(options.base + part);
  const uri = preamble.scheme ?? known?.uri ?? schemeUriOf(part === undefined ? options : { base: ownBase });
  if (known?.uri === uri) return { uri, base: known.base, isDeclared, part };
  return { uri, base: isDeclared ? baseUnder(uri) : ownBase, isDeclared, part };
}

function titleFor({ grid }: Table, part: string | undefined, { fileName }: ReadOptions): string {
  return part === undefined ? fileName.replace(/\.\w+(\.gz)?$/i, '') : (grid.sheet ?? part);
}

function emitScheme(
  { uri, base, isDeclared, part }: TableScheme,
  title: string,
  { properties, coverage }: SchemeDescription,
  sink: Sink,
): void {
  const titled: Properties = isDeclared ? {} : { 'dcterms:title': [{ value: title }] };
  const types = [{ uri: `${SKOS}ConceptScheme` }, ...(properties['rdf:type'] ?? [])];
  const emit = emitterFor(sink);
  emit(uri, { ...titled, ...properties, 'rdf:type': types });
  sink.covers(uri, coverage);
  const id = part === undefined ? {} : { id: slugOf(part) || 'sheet' };
  sink.hint({ type: 'scheme', uri, settings: { uriPattern: `${base}%s`, ...id } });
}

/** A table whose rows have been turned into statements. */
interface ReadTable {
  table: Table;
  statements: Statements;
  layout: Layout;
  lang: string;
}

/** What the tables of one scheme share. */
interface Reading {
  scheme: TableScheme;
  known: KnownScheme | undefined;
  coverage: Coverage;
  options: ReadOptions;
  sink: Sink;
}

/** The concepts that are made for names without a row. The table says nothing else about them. */
function madeConcepts({ table, statements, lang }: ReadTable): [string, Properties][] {
  const labelLanguage = table.columns.find(isLabel)?.lang ?? lang;
  return [...statements.links.made].map(([uri, { name, column }]) => {
    const label = literalOf([column.createsMissing ? lang : labelLanguage, name]);
    return [uri, { [PREF_LABEL]: [label] }];
  });
}

/** Where rows name their own schemes, only a declared scheme takes in those that name none. */
function emitRows(read: ReadTable, namesSchemes: boolean, { scheme, coverage, sink }: Reading): void {
  const { statements, table } = read;
  const emit = emitterFor(sink);
  for (const [uri, properties] of statements.descriptions) {
    if (!hasOwnKind(kindOf(properties, true))) pushValue(properties, 'rdf:type', { uri: table.rowType ?? CONCEPT });
    if (!namesSchemes || (scheme.isDeclared && !(IN_SCHEME in properties) && kindOf(properties) !== 'scheme'))
      pushValue(properties, IN_SCHEME, { uri: scheme.uri });
    emit(uri, statements.finished(properties));
    sink.covers(uri, statements.links.made.has(uri) ? new Coverage() : coverage);
  }
  for (const [uri, properties] of statements.asides) {
    emit(uri, properties);
    if (!statements.descriptions.has(uri)) sink.covers(uri, new Coverage());
  }
}

async function readRows(table: Table, { scheme, known, coverage, options, sink }: Reading): Promise<ReadTable> {
  judgeAgainst(table, known, options, sink);
  checkHasConcepts(table);
  checkLabels(table);
  const lang = assignLanguages(table, options.lang, known);
  const { nodes, layout } = treeOf(table);
  const identities = new Identities(scheme.base, table.preamble.prefixes, known);
  const merged = identities.assign(nodes);
  checkMerging(table, nodes);
  for (const label of table.layout === 'tagged' ? [] : merged)
    sink.warn('merged-label', 'Labels stand in several places without an id, and each was taken as one concept', label);
  const statements = new Statements(table, new LinkCells(table, identities, sink, options), coverage);
  if (layout === 'levels' || layout === 'indented') coverage.addLinks(BROADER);
  for (const node of nodes) statements.add(node);
  checkParents(table, statements.links);
  await settleImpliedParents(table, statements.descriptions, known, coverage);
  const read = { table, statements, layout: table.layout ?? layout, lang };
  for (const [uri, properties] of madeConcepts(read)) statements.descriptions.set(uri, properties);
  return read;
}

function noteMissingLabels(tables: ReadTable[], { known, sink }: Reading): void {
  const isLabelled = (uri: string): boolean =>
    tables.some(({ statements }) => LABELS.some((name) => name in (statements.descriptions.get(uri) ?? {})));
  for (const { statements } of tables.filter(({ table }) => !table.grid.isOwnExport))
    for (const [uri, properties] of statements.descriptions)
      if (!isLabelled(uri) && !known?.has(uri) && kindOf(properties) === 'concept')
        sink.warn('missing-label', 'New concepts have no label', uri);
}

function report({ table, statements, layout, lang }: ReadTable, isMain: boolean, sink: Sink): void {
  noteColumns(table, sink);
  sink.sheet({
    name: sheetName(table.grid),
    layout,
    headerRow: table.header?.number ?? null,
    rows: table.rows.length,
    columns: reportColumns(table),
    reasons: table.reasons,
    tree: isMain ? reportTree(statements.descriptions, lang) : undefined,
  });
}

/** Reads the tables of one scheme, the concepts first. `part` names that scheme if the file has several. */
export async function readConcepts(
  tables: Table[],
  part: string | undefined,
  sink: Sink,
  options: ReadOptions,
): Promise<void> {
  const main = required(tables[0], 'table');
  const { preamble } = main;
  const uris = sampleKeys(main).flatMap((key) => iriIn(key, preamble.prefixes) ?? []);
  const known = await options.findScheme?.(part, preamble.scheme === undefined ? uris : [preamble.scheme, ...uris]);
  const scheme = schemeFor(main, part, known, options);
  const reading: Reading = { scheme, known, coverage: new Coverage(), options, sink };
  const read: ReadTable[] = [];
  for (const table of tables) read.push(await showingColumns(table, () => readRows(table, reading)));
  const about = readAbove(required(read[0], 'table'), sink);

  const descriptions = read.flatMap(({ statements }) => [...statements.descriptions.values()]);
  const kinds = new Set(descriptions.map((properties) => kindOf(properties)));
  const namesSchemes = kinds.has('scheme') || descriptions.some((properties) => IN_SCHEME in properties);
  reading.coverage.lists.add('concept');
  if (kinds.has('collection') || tables.some(({ rowType }) => rowType)) reading.coverage.lists.add('collection');
  if (scheme.isDeclared || (!namesSchemes && !known)) emitScheme(scheme, titleFor(main, part, options), about, sink);
  for (const [name, namespace] of Object.entries(preamble.declared)) sink.prefix(name, namespace);
  for (const each of read) emitRows(each, namesSchemes, reading);
  noteMissingLabels(read, reading);
  for (const each of read) report(each, each === read[0], sink);
}
