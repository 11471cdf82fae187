// Keeps spreadsheet programs from running exported text as a formula, and takes that guard off on import.

/** What a spreadsheet program takes for a formula. Apostrophes before it count too, so that guarding can be reversed. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;
const ERROR_LOOKALIKE = /^'*(#(N\/A|REF!|NAME\?|VALUE!|DIV\/0!|NUM!|NULL!|SPILL!)|Err:5\d\d)$/;

export function guarded(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : markedAsText(cell);
}

/** Also reads `="007"`, by which programs keep Excel from dropping zeros. */
export function unguarded(cell: string): string {
  if (cell.startsWith("'")) return FORMULA.test(cell) ? cell.slice(1) : cell;
  return cell.startsWith('="') ? cell.replace(/^="([^"]*)"$/, '$1') : cell;
}

/** Whether the cell holds what a formula gives when it fails. */
export function isFormulaError(cell: string): boolean {
  return !cell.startsWith("'") && ERROR_LOOKALIKE.test(cell);
}

/** A grid tells the text `#N/A` from the error by an apostrophe before it, as spreadsheet programs do. */
export function markedAsText(text: string): string {
  return ERROR_LOOKALIKE.test(text) ? `'${text}` : text;
}

export function withoutTextMark(cell: string): string {
  return cell.startsWith("'") && ERROR_LOOKALIKE.test(cell) ? cell.slice(1) : cell;
}
