// Says where among a project's distinct words to look for what a typed word may mean, and picks from what is found.
// The picks only lead to candidates; `nearnessOf` has the last word on each label.

import { unique } from '../iterables.js';
import { compareText } from '../text/compare.js';
import { isUnspaced, wordsOf } from '../text/folding.js';
import { keystrokesOf, unfinishedRange } from './hangul.js';
import { MOST_WORDS_JOINED } from './near-match.js';
import type { TokenQuery } from './query.js';
import { commonStart, endingsApart } from './slips.js';
import { STEMMED_LANGUAGES, stemOf } from './stems.js';
import {
  areInflections,
  fitWithSlips,
  joined,
  mayVary,
  SHORTEST_START_WITH_SLIP,
  SHORTEST_WITH_SLIP,
  SHORTEST_WITH_TWO_SLIPS,
  type TypedWord,
  type Word,
} from './typed-words.js';
import type { WordProbe, WordProbes } from './word-probes.js';

export interface Expansion {
  /** The primary tags of the languages that the text is likely to be in. */
  languages: string[];
  /** Whether labels in other languages are searched too. */
  isAnyLanguage: boolean;
  /** Whether to look further, because the text as it stands finds nothing. */
  isLenient: boolean;
}

/** A shorter start of a word fits too many others to look for them all. */
const SHORTEST_START = 3;
const LONGEST_ENDING = 6;
const LONGEST_TO_SPLIT = 24;
const LONGEST_ACRONYM = { strict: 4, lenient: 8 };
/** A spelling that is not looked up is cut by this much if it is long enough, so that it has any ending. */
const USUAL_ENDING = 2;
const SHORTEST_CUT_START = 4;

/** How many words of each kind one typed word may stand for. */
const MOST = { closest: 12, toStem: 100, inflections: 24, slips: 32, starts: 8, splits: 8, unfinished: 40 };

function piecesOf(word: string): string[] {
  if (word.length > LONGEST_TO_SPLIT) return [];
  const starts = [...Array(word.length).keys()];
  return starts.flatMap((start) => starts.slice(start).map((end) => word.slice(start, end + 1)));
}

function swapsOf(word: string): string[] {
  return [...Array(word.length - 1).keys()].map(
    (at) => word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2),
  );
}

/** What the other forms of the word may start with. Some stemmers take off prefixes too. */
function rootsOf({ folded, written }: Word, { languages, isAnyLanguage }: Expansion): string[] {
  const stems = (isAnyLanguage ? STEMMED_LANGUAGES : languages).flatMap((language) => stemOf(written, language) ?? []);
  const guessed = folded.slice(0, Math.max(folded.length - USUAL_ENDING, SHORTEST_CUT_START));
  const roots = unique([guessed, ...stems.map((stem) => (stem[0] === folded[0] ? commonStart(stem, folded) : stem))]);
  const usable = roots.filter(({ length }) => length >= SHORTEST_START);
  return usable.filter((root) => !usable.some((other) => other !== root && root.startsWith(other)));
}

function inflectionProbes(word: Word, expansion: Expansion): WordProbe[] {
  return rootsOf(word, expansion).flatMap((root) => [
    { start: root, shortest: root.length, longest: word.folded.length + LONGEST_ENDING },
    // The last letter of a stem may change, as from "cities" to "city".
    { start: root.slice(0, -1), shortest: root.length, longest: root.length + 1 },
  ]);
}

/** One slip leaves a half of the word intact, and two leave a third. */
function slipProbes(word: string, isLenient: boolean): WordProbe[] {
  const slips = isLenient && word.length >= SHORTEST_WITH_TWO_SLIPS ? 2 : 1;
  const mayBeStart = isLenient && word.length >= SHORTEST_START_WITH_SLIP;
  const lengths = { shortest: word.length - slips, longest: mayBeStart ? undefined : word.length + slips };
  const cuts = Array.from({ length: slips + 2 }, (_, index) => Math.floor((index * word.length) / (slips + 1)));
  const inside = cuts.slice(1, -1).flatMap((from, index) => {
    const piece = word.slice(from, cuts[index + 2]);
    const place = { from: Math.max(0, from - slips), to: from + piece.length + slips };
    return isLenient || piece.length >= SHORTEST_START ? { piece, ...place, ...lengths } : [];
  });
  return [{ start: word.slice(0, cuts[1]), ...lengths }, ...inside];
}

/** Undefined if there is nothing to look up. */
export function probesFor(word: TypedWord, expansion: Expansion): WordProbes | undefined {
  const { folded } = word;
  const unfinished = unfinishedRange(folded);
  // Cutting would split the two halves of a character outside the basic plane.
  if (isUnspaced(folded) || /[\ud800-\udfff]/.test(folded) || (folded.length < 2 && !unfinished)) return undefined;
  const probes: WordProbe[] = [];
  const words = piecesOf(folded);
  if (unfinished) probes.push({ start: unfinished.first, lastStart: unfinished.last, shortest: 1 });
  if (mayVary(word) && folded.length >= SHORTEST_WITH_SLIP) {
    probes.push(...inflectionProbes(word, expansion), ...slipProbes(folded, expansion.isLenient));
    words.push(...swapsOf(folded));
  }
  return { words: unique(words), probes, cutAfter: folded.length + LONGEST_ENDING };
}

function whole(token: string): TokenQuery {
  return { token, prefix: false };
}

function start(token: string): TokenQuery {
  return { token, prefix: token.length >= SHORTEST_START };
}

function withAnyEnding({ folded }: Word): TokenQuery {
  if (isUnspaced(folded)) return { all: unique(wordsOf(folded)).map(whole) };
  return start([...folded].slice(0, Math.max(folded.length - USUAL_ENDING, SHORTEST_CUT_START)).join(''));
}

function lowestFirst(words: string[], costOf: (word: string) => number): string[] {
  const costed = words.map((word) => ({ word, cost: costOf(word) }));
  return costed.sort((a, b) => a.cost - b.cost || compareText(a.word, b.word)).map(({ word }) => word);
}

function inflectionsIn(found: string[], word: Word, expansion: Expansion): string[] {
  const roots = rootsOf(word, expansion);
  const related = found.filter((other) => roots.some((root) => other.startsWith(root.slice(0, -1))));
  const closest = lowestFirst(related, (other) => endingsApart(word.folded, other));
  const isInflection = (other: string): boolean =>
    expansion.languages.some((language) => areInflections(word, { folded: other, written: other }, language));
  const inflections = closest.slice(0, MOST.toStem).filter(isInflection).slice(0, MOST.inflections);
  // The stemmer of another language, or the accents of a label, may yet show these to be inflections.
  const guesses = closest.filter((other) => roots.some((root) => other.startsWith(root)));
  const mayGuess = expansion.isAnyLanguage || expansion.isLenient;
  return mayGuess
    ? [...inflections, ...guesses.slice(0, MOST.closest), ...guesses.filter((other) => word.folded.startsWith(other))]
    : inflections;
}

function slipsIn(found: string[], typed: string, isLenient: boolean): TokenQuery[] {
  const fits = new Map(found.map((other) => [other, fitWithSlips(typed, other, isLenient)]));
  const words = found.filter((other) => fits.get(other)?.isStart === false);
  const starts = found.filter((other) => fits.get(other)?.isStart).map((other) => other.slice(0, typed.length + 1));
  return [
    ...lowestFirst(words, (other) => fits.get(other)?.cost ?? 0)
      .slice(0, MOST.slips)
      .map(whole),
    ...lowestFirst(unique(starts), (other) => endingsApart(typed, other))
      .slice(0, MOST.starts)
      .map(start),
  ];
}

/** The ways to write the word as two or three known ones, or letter by letter. */
function splitsIn(found: string[], typed: string, isLenient: boolean): TokenQuery[] {
  const known = new Set(found);
  const inTwo = (text: string): [string, string][] =>
    [...Array(text.length).keys()]
      .slice(1)
      .flatMap((at) => (known.has(text.slice(0, at)) ? [[text.slice(0, at), text.slice(at)]] : []));
  const halves = inTwo(typed);
  const acronym = typed.length <= LONGEST_ACRONYM[isLenient ? 'lenient' : 'strict'] ? [[...typed]] : [];
  const unlikely = [
    // Another key may have been hit for the space.
    ...halves.map(([first, rest]) => [first, rest.slice(1)]).filter(([, rest = '']) => rest.length >= SHORTEST_START),
    ...halves.flatMap(([first, rest]) => inTwo(rest).map((others) => [first, ...others])),
  ];
  const splits = [...halves, ...acronym, ...(isLenient ? unlikely : [])];
  const complete = splits.filter((pieces) => pieces.every((piece) => known.has(piece)));
  const unfinished = isLenient ? halves.filter(([, rest]) => rest.length >= SHORTEST_START).slice(-2) : [];
  return [
    ...complete.slice(0, MOST.splits).map((pieces) => ({ all: unique(pieces).map(whole) })),
    ...unfinished.map(([first, rest]) => ({ all: [whole(first), withAnyEnding({ folded: rest, written: rest })] })),
  ];
}

function unfinishedIn(found: string[], typed: string): TokenQuery[] {
  if (!unfinishedRange(typed)) return [];
  const keys = keystrokesOf(typed);
  const starts = found
    .filter((other) => keystrokesOf(other).startsWith(keys))
    .map((other) => other.slice(0, typed.length));
  return unique(starts)
    .sort(compareText)
    .slice(0, MOST.unfinished)
    .map((token) => ({ token, prefix: true }));
}

/** What the word may be in a label, other than itself or a word that it starts. */
function variantsOf(word: TypedWord, found: string[], expansion: Expansion): TokenQuery[] {
  const { folded, respellings } = word;
  const others = found.filter((other) => !other.startsWith(folded));
  const mayApply = ({ languages }: { languages: readonly string[] }): boolean =>
    expansion.isAnyLanguage || languages.some((language) => expansion.languages.includes(language));
  const varies = mayVary(word) && folded.length >= SHORTEST_WITH_SLIP;
  return [
    ...respellings.filter(mayApply).map(withAnyEnding),
    ...(varies ? unique(inflectionsIn(others, word, expansion)).map(whole) : []),
    ...(varies ? slipsIn(others, folded, expansion.isLenient) : []),
    ...splitsIn(others, folded, expansion.isLenient),
    ...unfinishedIn(others, folded),
  ];
}

/** The words that the one at this index makes up together with its neighbours. */
function compoundsAt(typed: TypedWord[], index: number): TokenQuery[] {
  const compounds: Word[] = [];
  for (let first = Math.max(0, index - MOST_WORDS_JOINED + 1); first <= index; first++) {
    const lastEnd = Math.min(typed.length, first + MOST_WORDS_JOINED);
    for (let end = Math.max(index + 1, first + 2); end <= lastEnd; end++)
      compounds.push(joined(typed.slice(first, end)));
  }
  return compounds.filter(({ folded }) => !isUnspaced(folded)).map(withAnyEnding);
}

/**
 * The tokens of the labels that may be near the text. `found` holds what the probes of each word have found.
 * Undefined if no label can be near.
 */
export function nearTokens(typed: TypedWord[], found: string[][], expansion: Expansion): TokenQuery | undefined {
  // A very short word may be a slip for any other, so the longer ones have to find the label.
  const narrows = ({ folded }: Word): boolean =>
    folded.length >= SHORTEST_WITH_SLIP || !mayVary({ folded, written: folded });
  const all = typed.flatMap((word, index) => {
    if (!narrows(word) && typed.some(narrows)) return [];
    const itself = isUnspaced(word.folded) ? withAnyEnding(word) : start(word.folded);
    // For a single spaced word, the labels with that word are exact hits.
    const own = typed.length > 1 || isUnspaced(word.folded) ? [itself] : [];
    return { any: [...own, ...variantsOf(word, found[index] ?? [], expansion), ...compoundsAt(typed, index)] };
  });
  return all.length > 0 && all.every(({ any }) => any.length > 0) ? { all } : undefined;
}
