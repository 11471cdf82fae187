// Judges how near a label is to a typed text, by pairing each typed word with one of the label's.

import { isUnspaced } from '../text/folding.js';
import { type Allowance, COSTS, cheapest, type Fit, fitOf, joined, type TypedWord, type Word } from './typed-words.js';

export interface Nearness {
  /** The lower, the nearer. */
  cost: number;
  /** Every word of the label was typed to its end. */
  isWhole: boolean;
  isMistyped: boolean;
}

/** So many typed words may stand for one word of a label, as in "mother in law". */
export const MOST_WORDS_JOINED = 3;

/** The words of a label, with a gap for each that has been paired. */
type Unused = (Word | undefined)[];

/** Some typed words, and the words of the label from `first` to before `end` that they stand for. */
interface Pair extends Fit {
  typedCount: number;
  first: number;
  end: number;
}

/** Unspaced text may be found in the middle of a run. */
function fitInRun(typed: TypedWord, run: Word, language: string): Fit | undefined {
  if (!isUnspaced(typed.folded)) return undefined;
  const spellings = [typed, ...typed.respellings.filter(({ languages }) => languages.includes(language))];
  if (!spellings.some(({ folded }) => run.folded.includes(folded))) return undefined;
  return { cost: COSTS.missingWord + COSTS.spelling, isStart: true, isMistyped: false };
}

function spacedOtherwise(fit: Fit): Fit {
  return { ...fit, cost: fit.cost + COSTS.spacing };
}

/** The next typed words as one word of the label. With slips too, they would fit nearly anything short. */
function* joinedPairs(typed: Word[], word: Word, first: number, { language }: Allowance): Generator<Pair> {
  for (let count = 2; count <= Math.min(typed.length, MOST_WORDS_JOINED); count++) {
    if (word.folded.length <= joined(typed.slice(0, count - 1)).folded.length) return;
    const fit = fitOf(joined(typed.slice(0, count)), word, { language, slips: 'none' });
    if (fit) yield { ...spacedOtherwise(fit), typedCount: count, first, end: first + 1 };
  }
}

/** One typed word as several of the label. It may have another letter in place of a space. */
function* splitPairs(typed: Word, label: Unused, first: number, allowance: Allowance): Generator<Pair> {
  let start = label[first];
  for (let end = first + 1; start && start.folded.length < typed.folded.length; end++) {
    const following = label[end];
    if (!following || !typed.folded.startsWith(start.folded)) return;
    start = joined([start, following]);
    const fit = fitOf(
      typed,
      start,
      start.folded.length < typed.folded.length ? allowance : { ...allowance, slips: 'none' },
    );
    if (fit) yield { ...spacedOtherwise(fit), typedCount: 1, first, end: end + 1 };
  }
}

/** The pairs in which the next typed words stand for the label's word at `first`, or for that and the following. */
function pairsAt(typed: TypedWord[], label: Unused, first: number, allowance: Allowance): Pair[] {
  const [next] = typed;
  const word = label[first];
  if (!next || !word) return [];
  const alone = fitOf(next, word, allowance) ?? fitInRun(next, word, allowance.language);
  return [
    ...(alone ? [{ ...alone, typedCount: 1, first, end: first + 1 }] : []),
    ...joinedPairs(typed, word, first, allowance),
    ...splitPairs(next, label, first, allowance),
  ];
}

/** Undefined unless every typed word stands for a word of its own in the label. */
export function nearnessOf(typed: TypedWord[], label: Word[], allowance: Allowance): Nearness | undefined {
  const unused: Unused = [...label];
  const nearness = { cost: 0, isWhole: true, isMistyped: false };
  let position = 0;
  for (let rest = typed; rest.length > 0; ) {
    const pairs = label.flatMap((_, first) => pairsAt(rest, unused, first, allowance));
    const inOrder = pairs.map((pair) => ({ ...pair, cost: pair.cost + (pair.first === position ? 0 : COSTS.order) }));
    // "data" is the start of "database", but then "base" would be left over.
    const most = Math.max(...pairs.map(({ typedCount }) => typedCount));
    const best = cheapest(inOrder.filter(({ typedCount, cost }) => typedCount === most || cost === 0));
    if (!best) return undefined;
    nearness.cost += best.cost;
    nearness.isWhole &&= !best.isStart;
    nearness.isMistyped ||= best.isMistyped;
    unused.fill(undefined, best.first, best.end);
    position = best.end;
    rest = rest.slice(best.typedCount);
  }
  const missing = unused.filter((word) => word !== undefined).length;
  if (missing === 0) return nearness;
  const cost = nearness.cost + COSTS.missingWord + (missing - 1) * COSTS.furtherMissingWord;
  return { ...nearness, cost, isWhole: false };
}
