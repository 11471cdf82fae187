// Lists the table formats with their media types and file endings.

import type { FormatFacts } from '../rdf/formats.js';

export const TABLE_FORMATS = ['csv', 'tsv', 'xlsx'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export const TABLE_FACTS: Record<TableFormat, FormatFacts> = {
  csv: { mediaType: 'text/csv', endings: ['csv'], namedGraphs: false },
  tsv: { mediaType: 'text/tab-separated-values', endings: ['tsv'], namedGraphs: false },
  xlsx: {
    mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    endings: ['xlsx'],
    namedGraphs: false,
  },
};

export function isTableFormat(name: string): name is TableFormat {
  return TABLE_FORMATS.some((format) => format === name);
}

/** These workbooks are read, but not written. */
const READ_ONLY_FORMATS = ['xls', 'ods'];

export function isReadAsTable(name: string): boolean {
  return isTableFormat(name) || READ_ONLY_FORMATS.includes(name);
}
