/** A fault in a file's content. Readers throw it, and `inFile` adds the file's name. */
export class SourceError extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

export interface Cell {
  sheet?: string;
  row: number;
  /** Its letter. */
  column?: string;
}

export function placeOf({ sheet, row, column }: Cell): string {
  return `${sheet === undefined ? '' : `sheet "${sheet}", `}row ${row}${column === undefined ? '' : `, column ${column}`}`;
}

/** A fault in a table. */
export class CellError extends SourceError {
  readonly cell: Cell;
  readonly place: string;

  constructor(message: string, cell: Cell) {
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
