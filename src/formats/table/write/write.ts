// Writes rows or descriptions as CSV, TSV or an Excel workbook.

import { stringify } from 'csv-stringify/sync';
import writeExcelFile, { type Row } from 'write-excel-file/node';
import { invalid } from '../../../model/errors.js';
import type { Description } from '../../../model/rdf/values.js';
import { exportMark } from '../export-mark.js';
import { guarded } from '../files/formula-guard.js';
import { MAX_COLUMNS, MAX_ROWS } from '../files/grid.js';
import type { TableFormat } from '../formats.js';
import { SheetPlan } from './sheet-plan.js';

/** Excel's limit, less room for a guarding apostrophe. Longer lists go on in the next row, in CSV too. */
const MAX_CELL_LENGTH = 32_766;
const COLUMN_WIDTH = 32;

/** What XML cannot hold or the library would drop, and text that looks like such an escape. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must be escaped
const UNFIT = /[\x00-\x08\x0b-\x1f\x7f-\x9f\ufdd0-\ufdef\ufffd-\uffff]|_(?=x[0-9A-Fa-f]{4}_)/g;

function escaped(text: string): string {
  return text.replace(UNFIT, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);
}

/** Every cell is a string formatted as text, so it is never run, and a code that is typed into it keeps its zeros. */
async function workbook(headers: string[], batches: AsyncIterable<string[][]> | string[][][]): Promise<Uint8Array> {
  const data: Row[] = [headers.map((value) => ({ value, type: String, fontWeight: 'bold' }))];
  for await (const rows of batches) {
    for (const cells of rows) {
      if (cells.some(({ length }) => length > MAX_CELL_LENGTH))
        throw invalid(`${cells[0]} has a text that is too long for a cell of a workbook; export as CSV or RDF`);
      data.push(cells.map((text) => (text === '' ? null : { value: escaped(text), type: String, format: '@' })));
    }
    if (data.length > MAX_ROWS || headers.length > MAX_COLUMNS)
      throw invalid('This is more than a workbook can hold; export as CSV or RDF');
  }
  const columns = headers.map(() => ({ width: COLUMN_WIDTH }));
  return writeExcelFile(data, { sheet: 'Vocabulary', stickyRowsCount: 1, columns }).toBuffer();
}

export async function* writeRows(
  headers: string[],
  batches: AsyncIterable<string[][]> | string[][][],
  format: TableFormat,
): AsyncGenerator<string | Uint8Array> {
  if (format === 'xlsx') {
    yield await workbook(headers, batches);
    return;
  }
  const lines = (rows: string[][]): string =>
    stringify(
      rows.map((cells) => cells.map(guarded)),
      // Excel splits at the delimiter of its own region, which must not expose the start of a formula.
      { delimiter: format === 'csv' ? ',' : '\t', record_delimiter: '\r\n', quoted_match: /[\n,;\t]/ },
    );
  // Without the mark, Excel reads the file in a local code page.
  yield `\ufeff${lines([headers])}`;
  for await (const rows of batches) yield lines(rows);
}

/** A row per description. They are asked for twice, because the header depends on all of them. */
export async function* writeTable(
  descriptions: () => AsyncIterable<Description[]>,
  format: TableFormat,
  changedAt: number,
): AsyncGenerator<string | Uint8Array> {
  const plan = new SheetPlan();
  for await (const batch of descriptions()) for (const description of batch) plan.see(description);
  const batches = async function* (): AsyncGenerator<string[][]> {
    for await (const batch of descriptions())
      yield batch.flatMap((each) => plan.rowsOf(each, MAX_CELL_LENGTH)).map((cells) => [...cells, '']);
  };
  yield* writeRows([...plan.headers(), exportMark(changedAt)], batches(), format);
}
