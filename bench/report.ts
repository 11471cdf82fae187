// Summarises measurements, and prints them as the rows of a table.

const NAME_WIDTH = 48;
const RATE_WIDTH = 6;

export function percentile(numbers: number[], share: number): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length * share)] ?? Number.NaN;
}

export function median(numbers: number[]): number {
  return percentile(numbers, 0.5);
}

/** The median, with the range. */
export function spread(numbers: number[], digits: number): string {
  const low = percentile(numbers, 0);
  const high = numbers.reduce((a, b) => Math.max(a, b));
  return `${median(numbers).toFixed(digits)} (${low.toFixed(digits)} to ${high.toFixed(digits)})`;
}

export function row(name: string, figure: string): void {
  console.log(`${name.padEnd(NAME_WIDTH)}${figure}`);
}

export function perSecond(rate: number): string {
  return `${rate.toFixed(rate < 100 ? 1 : 0).padStart(RATE_WIDTH)} /s`;
}
