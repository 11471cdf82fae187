// Counts typing errors. A slip is a letter that is changed, added, dropped, or swapped with the next.

/** For each length from 0 on, the slips between the typed text and that much of the start of the word. */
export function slipsToStarts(typed: string, word: string): number[] {
  let twoBack: number[] = [];
  let previous = Array.from({ length: word.length + 1 }, (_, length) => length);
  for (let row = 1; row <= typed.length; row++) {
    const current = [row];
    for (let column = 1; column <= word.length; column++) {
      const changed = (previous[column - 1] ?? 0) + Number(typed[row - 1] !== word[column - 1]);
      const least = Math.min(changed, (previous[column] ?? 0) + 1, (current[column - 1] ?? 0) + 1);
      const isSwap = typed[row - 1] === word[column - 2] && typed[row - 2] === word[column - 1];
      current.push(isSwap ? Math.min(least, (twoBack[column - 2] ?? 0) + 1) : least);
    }
    twoBack = previous;
    previous = current;
  }
  return previous;
}

/** It takes one pass, so it suits whole labels and long lists of words. */
export function isOneSlipApart(a: string, b: string): boolean {
  if (a === b || Math.abs(a.length - b.length) > 1) return false;
  const at = commonStart(a, b).length;
  if (a.length !== b.length)
    return a.length > b.length ? a.slice(at + 1) === b.slice(at) : a.slice(at) === b.slice(at + 1);
  return (
    a.slice(at + 1) === b.slice(at + 1) ||
    (a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2))
  );
}

export function commonStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}

/** How many letters the two words have after their common start. */
export function endingsApart(a: string, b: string): number {
  return a.length + b.length - 2 * commonStart(a, b).length;
}
