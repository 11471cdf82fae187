// Keeps spreadsheet programs from running exported text as a formula, and takes that guard off on import.

/** What a spreadsheet program takes for a formula. Apostrophes before it count too, so that guarding can be reversed. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

export function guarded(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

/** Also reads `="007"`, by which programs keep Excel from dropping zeros. */
export function unguarded(cell: string): string {
  if (cell.startsWith("'")) return FORMULA.test(cell) ? cell.slice(1) : cell;
  return cell.startsWith('="') ? cell.replace(/^="([^"]*)"$/, '$1') : cell;
}
