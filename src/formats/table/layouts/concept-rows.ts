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
import { type Column, isKey, isLabel, reportColumns, type Table, textsIn } from '../columns/recognise.js';
import { cellOf, faultAt, filledCells, sheetName, textAt } from '../files/grid.js';
import { Identities } from '../rows/identities.js';
import { Statements } from '../rows/statements.js';
import { itemsOf } from '../rows/tree.js';

const SAMPLE_SIZE = 1000;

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

/** Columns that name no language have the one that was asked for, else that of the labels, else the project's. */
function settleLanguages(
  { columns, rows, preamble }: Table,
  asked: string | undefined,
  known: KnownScheme | undefined,
): string {
  const [only, ...more] = unique(columns.filter(isLabel).map(({ lang }) => lang));
  const ofLabels = more.length === 0 && preamble.scheme === undefined ? only : undefined;
  const lang = asked === undefined ? (ofLabels ?? known?.lang ?? '') : canonicalLanguage(asked);
  for (const column of columns) {
    if (column.lang !== undefined || !isWorded(column.property ?? '')) continue;
    const notes = isTextual(column.property ?? '') ? [] : textsIn(rows, column.index);
    // A column of notes may hold links to them instead.
    if (notes.length === 0 || !notes.every((note) => iriIn(note.split(/\s\|\s/)[0] ?? '', {})))
      Object.assign(column, { lang, defaultLanguage: asked === undefined ? 'assumed' : 'asked' });
  }
  return lang;
}

/** In the layout of SKOS Play, rows above the header describe the scheme. All others there are titles. */
function readAbove(table: Table, statements: Statements, lang: string, sink: Sink): [Properties, Coverage] {
  const [properties, coverage]: [Properties, Coverage] = [{}, new Coverage()];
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
        `${placeOf(cellOf(table.grid, row))}: ${header.slice(0, 80)}`,
      );
      continue;
    }
    const column: Column = { ...meaning, index: 1, header, how: 'recognised' };
    if (isWorded(meaning.property) && column.lang === undefined)
      Object.assign(column, { lang, defaultLanguage: 'assumed' });
    statements.cover(column, coverage);
    for (const value of statements.valuesIn(row, column, text)) pushValue(properties, meaning.property, value);
  }
  return [properties, coverage];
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

/** Reads a table with a row per concept. `part` names it if the file has several, each of which is a scheme. */
export async function readConcepts(
  table: Table,
  part: string | undefined,
  sink: Sink,
  options: ReadOptions,
): Promise<void> {
  const { grid, preamble, header, columns } = table;
  const uris = sampleKeys(table).flatMap((key) => iriIn(key, preamble.prefixes) ?? []);
  const known = await options.findScheme?.(part, preamble.scheme === undefined ? uris : [preamble.scheme, ...uris]);
  guessLabel(table, known);
  if (header && !columns.some((column) => isLabel(column) || isKey(column)))
    throw faultAt(grid, header, undefined, 'no column has labels or ids; name one, as in --column "B=label"');
  if (header && table.rows.length === 0) throw faultAt(grid, header, undefined, 'there are no rows below the header');
  const lang = settleLanguages(table, options.lang, known);
  const ownBase = part === undefined ? options.base : baseUnder(options.base + part);
  const scheme = preamble.scheme ?? known?.uri ?? schemeUriOf(part === undefined ? options : { base: ownBase });
  const base = known?.uri === scheme ? known.base : preamble.scheme === undefined ? ownBase : baseUnder(scheme);

  const { items, layout } = itemsOf(table);
  const identities = new Identities(base, preamble.prefixes, known);
  for (const label of identities.assign(items))
    sink.warn('merged-label', 'Labels stand in several places without an id, and each was taken as one concept', label);
  const statements = new Statements(table, identities, sink);
  const { coverage, descriptions } = statements;
  if (layout === 'levels' || layout === 'indented') coverage.addLinks(BROADER);
  for (const item of items) statements.add(item);
  const [about, coverageOfScheme] = readAbove(table, statements, lang, sink);

  const emit = emitterFor(sink);
  const kinds = new Set([...descriptions.values()].map((properties) => kindOf(properties)));
  const placesItself = kinds.has('scheme') || [...descriptions.values()].some((each) => IN_SCHEME in each);
  coverage.lists.add('concept');
  if (kinds.has('collection')) coverage.lists.add('collection');
  if (preamble.scheme !== undefined || (!placesItself && !known)) {
    const name = part === undefined ? options.fileName.replace(/\.\w+(\.gz)?$/i, '') : (grid.sheet ?? part);
    const title: Properties = preamble.scheme === undefined ? { 'dcterms:title': [{ value: name }] } : {};
    emit(scheme, { ...title, ...about, 'rdf:type': [{ uri: `${SKOS}ConceptScheme` }, ...(about['rdf:type'] ?? [])] });
    sink.covers(scheme, coverageOfScheme);
    const id = part === undefined ? {} : { id: slugOf(part) || 'sheet' };
    sink.hint({ type: 'scheme', uri: scheme, settings: { uriPattern: `${base}%s`, ...id } });
  }
  for (const [name, namespace] of Object.entries(preamble.declared)) sink.prefix(name, namespace);
  for (const [uri, properties] of descriptions) {
    if (!hasOwnKind(kindOf(properties, true))) pushValue(properties, 'rdf:type', { uri: CONCEPT });
    if (
      !placesItself ||
      (preamble.scheme !== undefined && !(IN_SCHEME in properties) && kindOf(properties) !== 'scheme')
    )
      pushValue(properties, IN_SCHEME, { uri: scheme });
    emit(uri, statements.finished(properties));
    sink.covers(uri, coverage);
  }
  noteColumns(table, sink);
  sink.sheet({
    name: sheetName(grid),
    layout,
    headerRow: header?.number ?? null,
    rows: table.rows.length,
    columns: reportColumns(table),
  });
}
