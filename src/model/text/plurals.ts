// Writes numbers and counted nouns for English messages.

export function number(value: number): string {
  return value.toLocaleString('en');
}

export function counted(count: number, one: string, several = `${one}s`): string {
  return `${number(count)} ${count === 1 ? one : several}`;
}
