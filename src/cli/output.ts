// Writes to the terminal for all commands.

/** Results go to standard output. */
export function say(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Progress, warnings and errors go to standard error. */
export function warn(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Text from files and users must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** One row per line, with tabs between the cells. */
export function sayRows(rows: string[][]): void {
  for (const cells of rows) say(cells.map(printable).join('\t'));
}
