// Counts typing errors. A slip is a letter that is changed, added, dropped, or swapped with the next.

/** Whether at most so many slips turn the typed text into the word, or with `start` into a start of it. */
export function isWithinSlips(typed: string, word: string, most: number, extent: 'whole' | 'start'): boolean {
  // Each branch uses up a slip, so there are few, and most words are ruled out by their first letters.
  const fitsFrom = (typedFrom: number, wordFrom: number, slips: number): boolean => {
    let inTyped = typedFrom;
    let inWord = wordFrom;
    while (inTyped < typed.length && typed[inTyped] === word[inWord]) {
      inTyped++;
      inWord++;
    }
    if (inTyped >= typed.length) return extent === 'start' || word.length - inWord <= slips;
    if (slips === 0) return false;
    const isSwap = typed[inTyped] === word[inWord + 1] && typed[inTyped + 1] === word[inWord];
    return (
      fitsFrom(inTyped + 1, inWord + 1, slips - 1) ||
      fitsFrom(inTyped + 1, inWord, slips - 1) ||
      fitsFrom(inTyped, inWord + 1, slips - 1) ||
      (isSwap && fitsFrom(inTyped + 2, inWord + 2, slips - 1))
    );
  };
  const isLongEnough = word.length >= typed.length - most;
  return isLongEnough && (extent === 'start' || word.length <= typed.length + most) && fitsFrom(0, 0, most);
}

export function isOneSlipApart(a: string, b: string): boolean {
  return a !== b && isWithinSlips(a, b, 1, 'whole');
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
