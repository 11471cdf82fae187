// Recognises the layout of each sheet, and hands it to the reader for that layout.

import { basename } from 'node:path';
import { invalid, required } from '../../model/errors.js';
import { groupBy, Tally } from '../../model/iterables.js';
import { slugOf } from '../../model/text/folding.js';
import { SourceError } from '../faults.js';
import { isTabulation, readTabulations } from '../icd/tabulation.js';
import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { inFile } from '../source.js';
import { preambleOf } from './columns/preamble.js';
import { indexesNamed, tableOf } from './columns/recognise.js';
import type { Table } from './columns/table.js';
import { takeExportMark } from './export-mark.js';
import { faultAt, filledCells, type Grid, inFileOf, sheetName } from './files/grid.js';
import { readConcepts } from './layouts/concept-rows.js';
import { isDspSheet, readDspSheets } from './layouts/dsp.js';
import { isSssom, readSssom } from './layouts/sssom.js';
import { taggedTableOf } from './layouts/tagged.js';
import { vocExcelTables } from './layouts/vocexcel.js';

/** How much of a table an error message quotes. */
const MAX_QUOTED_CELLS = 8;
const QUOTED_LENGTH = 40;
const MAX_LISTED_HEADERS = 50;

function unknownLayout(grid: Grid): unknown {
  const row = grid.rows.find((each) => filledCells(each).length > 1) ?? grid.rows[0];
  if (!row) return inFile(grid.file, new SourceError('the spreadsheet is empty'));
  const cells = filledCells(row)
    .slice(0, MAX_QUOTED_CELLS)
    .map((cell) => JSON.stringify(cell.slice(0, QUOTED_LENGTH)));
  const advice = 'say what they are, as in --column A=id --column B=label, with --header-row 0 if they are data';
  return inFile(grid.file, faultAt(grid, row, undefined, `none of ${cells.join(', ')} is a known header; ${advice}`));
}

function checkChoices(tables: Table[], { columns = {} }: ReadOptions): void {
  const headers = tables.map(
    (table) => new Map(table.columns.filter(({ isDerived }) => !isDerived).map(({ index, header }) => [index, header])),
  );
  const unknown = Object.keys(columns).find((name) => headers.every((each) => indexesNamed(name, each).length === 0));
  if (unknown === undefined) return;
  const present = headers.flatMap((each) => [...each.values()]).filter((header) => header !== '');
  throw invalid(
    `column "${unknown}": ${present.length === 0 ? 'no column of that name can be chosen' : `there is no such column, only ${present.slice(0, MAX_LISTED_HEADERS).join(', ')}`}`,
  );
}

/** A sheet of a workbook is passed over if its layout is unknown. A CSV file is only if other files come with it. */
async function recogniseTables(grids: Grid[], options: ReadOptions, hasOtherFiles: boolean): Promise<Table[]> {
  const tables: Table[] = [];
  for (const grid of grids.filter(({ rows }) => rows.length > 0)) {
    const sheets = grids.filter(({ file }) => file === grid.file);
    const table = await inFileOf(grid, () => {
      const preamble = preambleOf(grid, sheets);
      const isFree =
        Object.keys(options.columns ?? {}).length === 0 && options.headerRow === undefined && !grid.isOwnExport;
      return (isFree ? taggedTableOf(grid, preamble) : undefined) ?? tableOf(grid, preamble, options);
    });
    if (table) tables.push(table);
    else if (grid.sheet === undefined && !hasOtherFiles) throw unknownLayout(grid);
  }
  return tables;
}

/** Each of several tables becomes a scheme, named after its sheet, or after its file if it is alone there. */
async function readConceptTables(tables: Table[], sink: Sink, options: ReadOptions): Promise<void> {
  const parts = new Tally<string>();
  for (const [index, table] of tables.entries()) {
    const { file, sheet } = table.grid;
    const isAlone = tables.filter(({ grid }) => grid.file === file).length === 1;
    const name = slugOf(isAlone ? basename(file.name).replace(/\..*/, '') : (sheet ?? '')) || `sheet-${index + 1}`;
    parts.add(name);
    const part = parts.of(name) === 1 ? name : `${name}-${parts.of(name)}`;
    await inFileOf(table.grid, () => readConcepts([table], tables.length > 1 ? part : undefined, sink, options));
  }
}

/** A sheet without a known layout is an error only if there is nothing else to read. */
async function readSheets(grids: Grid[], sink: Sink, options: ReadOptions, hasOtherFiles: boolean): Promise<void> {
  const lists = grids.filter(isDspSheet);
  const mappings = grids.filter(isSssom);
  const others = grids.filter((grid) => !lists.includes(grid) && !mappings.includes(grid));
  const found = await recogniseTables(others, options, hasOtherFiles);
  // Beside real tables, a sheet of one column without a header is a page of notes.
  const headed = found.filter(
    ({ header, rows, grid, layout }) => grid.sheet === undefined || layout || (header && rows.length > 0),
  );
  const tables = headed.length + lists.length + mappings.length > 0 ? headed : found;
  const filled = others.filter(({ rows }) => rows.length > 0);
  const first = filled[0] ?? others[0];
  if (first && tables.length + lists.length + mappings.length === 0 && !hasOtherFiles) throw unknownLayout(first);
  checkChoices(tables, options);
  for (const grid of filled)
    if (!tables.some((table) => table.grid.file === grid.file && table.grid.sheet === grid.sheet))
      sink.warn('skipped-sheet', 'Sheets were not read', sheetName(grid));

  if (lists.length > 0) readDspSheets(lists, sink);
  await readConceptTables(tables, sink, options);
  const hasConcepts = tables.length + lists.length > 0 || hasOtherFiles || options.findScheme !== undefined;
  for (const grid of mappings) await inFileOf(grid, () => readSssom(grid, sink, options.lang, !hasConcepts));
}

/** Returns the grids of the files that are no such template. */
async function readTemplates(grids: Grid[], sink: Sink, options: ReadOptions): Promise<Grid[]> {
  const others: Grid[] = [];
  for (const sheets of groupBy(grids, ({ file }) => file).values()) {
    const first = required(sheets[0], 'sheet');
    const tables = await inFileOf(first, () => vocExcelTables(sheets, options));
    if (tables.length === 0) others.push(...sheets);
    else {
      checkChoices(tables, options);
      await inFileOf(first, () => readConcepts(tables, undefined, sink, options));
    }
  }
  return others;
}

export async function readTables(
  grids: Grid[],
  sink: Sink,
  options: ReadOptions,
  hasOtherFiles: boolean,
): Promise<void> {
  const exportTimes = grids.flatMap((grid) => takeExportMark(grid) ?? []);
  if (exportTimes.length > 0) sink.hint({ type: 'exported', at: Math.min(...exportTimes) });
  const tabulations = grids.filter(isTabulation);
  await readTabulations(tabulations, sink, options.lang);
  const sheets = await readTemplates(
    grids.filter((grid) => !tabulations.includes(grid)),
    sink,
    options,
  );
  if (sheets.length > 0) await readSheets(sheets, sink, options, hasOtherFiles || sheets.length < grids.length);
}
