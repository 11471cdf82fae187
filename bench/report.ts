export function percentile(numbers: number[], share: number): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length * share)] ?? Number.NaN;
}

export function median(numbers: number[]): number {
  return percentile(numbers, 0.5);
}

/** The median, with the range. */
export function spread(numbers: number[], digits: number): string {
  const [low, high] = [percentile(numbers, 0), numbers.reduce((a, b) => Math.max(a, b))];
  return `${median(numbers).toFixed(digits)} (${low.toFixed(digits)} to ${high.toFixed(digits)})`;
}

export function row(name: string, figure: string): void {
  console.log(`${name.padEnd(48)}${figure}`);
}

export function perSecond(rate: number): string {
  return `${rate.toFixed(rate < 100 ? 1 : 0).padStart(6)} /s`;
}
