// Defines the errors with which readers report a fault in a file, at a line or in a cell.

/** A parser may quote any amount of the file in its message. */
export const MAX_PARSER_MESSAGE_LENGTH = 300;

/** A fault in a file's content. Readers throw it, and `inFile` adds the file's name. */
export class SourceError extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

export interface CellAddress {
  sheet?: string;
  row: number;
  /** Its letter. */
  column?: string;
}

export function placeOf({ sheet, row, column }: CellAddress): string {
  return `${sheet === undefined ? '' : `sheet "${sheet}", `}row ${row}${column === undefined ? '' : `, column ${column}`}`;
}

/** A fault in a table. */
export class CellError extends SourceError {
  readonly cell: CellAddress;
  readonly place: string;

  constructor(message: string, cell: CellAddress) {
    super(message);
    this.cell = cell;
    this.place = placeOf(cell);
  }
}

export function countLines(text: string): number {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}
