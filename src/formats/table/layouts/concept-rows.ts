// Reads a table that has a row per concept, which is the layout of most spreadsheets.

import type { Layout } from '../../../model/import/report.js';
import { Coverage } from '../../../model/import/table-coverage.js';
import { unique } from '../../../model/iterables.js';
import { SKOS } from '../../../model/rdf/namespaces.js';
import { BROADER, IN_SCHEME } from '../../../model/rdf/relations.js';
import { baseUnder } from '../../../model/rdf/uri.js';
import { type Properties, pushValue } from '../../../model/rdf/values.js';
import { CONCEPT, hasOwnKind, kindOf } from '../../../model/resource.js';
import { slugOf } from '../../../model/text/folding.js';
import { canonicalLanguage } from '../../../model/text/language.js';
import { emitterFor } from '../../emit.js';
import { placeOf } from '../../faults.js';
import type { Sink } from '../../rdf/intake.js';
import { type KnownScheme, type ReadOptions, schemeUriOf } from '../../read-options.js';
import { PREF_LABEL, readHeader } from '../columns/headers.js';
import { iriIn } from '../columns/iris.js';
import { isTextual, isWorded } from '../columns/property-kinds.js';
import { reportColumns } from '../columns/report.js';
import type { Column, Table } from '../columns/table.js';
import { isKey, isLabel, textsIn } from '../columns/table.js';
import type { Row } from '../files/grid.js';
import { cellOf, faultAt, filledCells, sheetName, textAt } from '../files/grid.js';
import { Identities } from '../rows/identities.js';
import { Statements } from '../rows/statements.js';
import { treeOf } from '../rows/tree.js';

const SAMPLE_SIZE = 1000;
const QUOTED_LENGTH = 80;

function sampleKeys({ rows, columns }: Table): string[] {
  return columns.filter(isKey).flatMap(({ index }) => textsIn(rows.slice(0, SAMPLE_SIZE), index));
}

/** A table of new concepts needs labels, so they are in some column. One that updates known concepts needs none. */
function guessLabel(table: Table, known: KnownScheme | undefined): void {
  const { columns, rows, preamble } = table;
  const isKnown = (key: string): boolean =>
    known !== undefined &&
    (known.has(iriIn(key, preamble.prefixes) ?? '') || (known.withId(key) ?? known.withNotation(key)) !== undefined);
  if (columns.some(isLabel) || preamble.scheme !== undefined || sampleKeys(table).some(isKnown)) return;
  const worded = columns.filter(
    ({ how, index }) => how !== 'chosen' && textsIn(rows, index).some((text) => /\p{L}/u.test(text)),
  );
  const column =
    worded.find(({ role }) => role === 'keep') ?? worded.find(({ header }) => /descr|beschr|omschr/i.test(header));
  if (column) Object.assign(column, { role: undefined, property: PREF_LABEL, how: 'guessed' });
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
function readAbove(table: Table, statements: Statements, lang: string, sink: Sink): SchemeDescription {
  const properties: Properties = {};
  const coverage = new Coverage();
  for (const row of [...table.above, ...table.footer]) {
    const [header = '', text = ''] = filledCells(row);
    const meaning =
      table.preamble.scheme === undefined || table.footer.includes(row)
        ? undefined
        : readHeader(header, table.preamble.prefixes);
    if (!meaning?.property) {
      sink.warn(
        'skipped-row',
        'Rows above or below the table were not read',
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

function noteColumns({ columns, rows }: Table, sink: Sink): void {
  for (const { how, header, index } of columns)
    if (how === 'kept' && rows.some((row) => textAt(row, index) !== ''))
      sink.warn(
        'unknown-column',
        'Columns were not recognised, and are kept as properties of their own',
        header || '(no header)',
      );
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

/** Where rows name their own schemes, only a declared scheme takes in those that name none. */
function emitRows(statements: Statements, scheme: TableScheme, namesSchemes: boolean, sink: Sink): void {
  const emit = emitterFor(sink);
  for (const [uri, properties] of statements.descriptions) {
    if (!hasOwnKind(kindOf(properties, true))) pushValue(properties, 'rdf:type', { uri: CONCEPT });
    if (!namesSchemes || (scheme.isDeclared && !(IN_SCHEME in properties) && kindOf(properties) !== 'scheme'))
      pushValue(properties, IN_SCHEME, { uri: scheme.uri });
    emit(uri, statements.finished(properties));
    sink.covers(uri, statements.coverage);
  }
}

function statementsOf(table: Table, identities: Identities, sink: Sink): { statements: Statements; layout: Layout } {
  const { nodes, layout } = treeOf(table);
  for (const label of identities.assign(nodes))
    sink.warn('merged-label', 'Labels stand in several places without an id, and each was taken as one concept', label);
  const statements = new Statements(table, identities, sink);
  if (layout === 'levels' || layout === 'indented') statements.coverage.addLinks(BROADER);
  for (const node of nodes) statements.add(node);
  return { statements, layout };
}

/** `part` names the table if the file has several, each of which is a scheme. */
export async function readConcepts(
  table: Table,
  part: string | undefined,
  sink: Sink,
  options: ReadOptions,
): Promise<void> {
  const { grid, preamble, header } = table;
  const uris = sampleKeys(table).flatMap((key) => iriIn(key, preamble.prefixes) ?? []);
  const known = await options.findScheme?.(part, preamble.scheme === undefined ? uris : [preamble.scheme, ...uris]);
  guessLabel(table, known);
  checkHasConcepts(table);
  const lang = assignLanguages(table, options.lang, known);
  const scheme = schemeFor(table, part, known, options);
  const { statements, layout } = statementsOf(table, new Identities(scheme.base, preamble.prefixes, known), sink);
  const about = readAbove(table, statements, lang, sink);

  const descriptions = [...statements.descriptions.values()];
  const kinds = new Set(descriptions.map((properties) => kindOf(properties)));
  const namesSchemes = kinds.has('scheme') || descriptions.some((properties) => IN_SCHEME in properties);
  statements.coverage.lists.add('concept');
  if (kinds.has('collection')) statements.coverage.lists.add('collection');
  if (scheme.isDeclared || (!namesSchemes && !known)) emitScheme(scheme, titleFor(table, part, options), about, sink);
  for (const [name, namespace] of Object.entries(preamble.declared)) sink.prefix(name, namespace);
  emitRows(statements, scheme, namesSchemes, sink);
  noteColumns(table, sink);
  sink.sheet({
    name: sheetName(grid),
    layout,
    headerRow: header?.number ?? null,
    rows: table.rows.length,
    columns: reportColumns(table),
  });
}
