// Copies a string that is to outlive the parsing.

/** A parser's strings are slices of its input, and keeping one would keep the whole chunk in memory. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}
