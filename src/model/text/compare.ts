// Compares texts without regard to language, for orders that only need to be stable.

/** Compares by UTF-16 code unit, as `<` does. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
