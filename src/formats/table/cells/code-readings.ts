// The ways in which a list of codes may carry a hierarchy. Each gives every code its parent, right or wrong.

import { groupBy, Tally } from '../../../model/iterables.js';
import { NEARLY_ALL, shareOf } from './profile.js';

export interface CodeReading {
  /** Completes "The codes …". */
  explanation: string;
  parents: Map<string, string>;
  /** How specific a code is. One without a parent is astray if it is more specific than the tops. */
  rankOf(code: string): number;
}

const SEPARATOR = /[^\p{L}\d]+/u;
/** Numbers that fill more than this share of their range were counted out, and mean nothing. */
const MOST_DENSITY = 0.5;
/** A cut is a level if this share of the prefixes that it gives have a row. */
const LEAST_PRESENT = 0.8;
/** In codes of two digits a level, the tens are zero at least this often. */
const LEAST_ZERO_TENS = 0.4;
const LEAST_PAIRED_WIDTH = 4;

function areDense(numbers: number[]): boolean {
  const highest = numbers.reduce((most, each) => Math.max(most, each), 0);
  const lowest = numbers.reduce((least, each) => Math.min(least, each), highest);
  return numbers.length / (highest - lowest + 1) > MOST_DENSITY;
}

/** Whether 11 is the sibling that comes after 9 and 10, and not the first child of 1. */
function areCounted(texts: string[]): boolean {
  const numbers = [...new Set(texts)].filter((text) => /^[1-9]\d*$/.test(text)).map(Number);
  const present = new Set(numbers);
  if (present.has(9) && present.has(10)) return true;
  const isAscending = numbers.every((each, place) => each > (numbers[place - 1] ?? 0));
  const firstChildren = [...groupBy(numbers, (each) => Math.floor(each / 10))]
    .filter(([parent]) => parent > 0)
    .map(([, children]) => Math.min(...children) % 10);
  return areDense(numbers) || (isAscending && shareOf(firstChildren, (digit) => digit <= 1) < LEAST_PRESENT);
}

/** Whether the numbers that end these codes are counted, by the vote of the sets of siblings that go past 9. */
function endInCounters(stems: string[]): boolean {
  const endOf = (stem: string): string => /\d*$/.exec(stem)?.[0] ?? '';
  const votes = [...groupBy(stems, (stem) => stem.slice(0, stem.length - endOf(stem).length)).values()]
    .map((siblings) => siblings.map(endOf).filter((end) => end !== ''))
    .filter((ends) => ends.some((end) => end.length === 1) && ends.some((end) => end.length > 1))
    .map((ends) => !ends.some((end) => /^0\d/.test(end)) && areCounted(ends));
  return shareOf(votes, Boolean) > 1 / 2;
}

/** Without what fills a code up to a width: `11----`, `113///`, `00Axx`, `2.0`. */
function stemsOf(codes: string[]): string[] {
  const stems = codes.map((code) => code.replace(/[^\p{L}\d]XX+$|(?<=[\dA-Z])x+$|(?<=\d)X{2,}$|[^\p{L}\d]+$/u, ''));
  const bare = stems.map((stem) => stem.replace(/(\.0+)+$/, ''));
  const areDistinct = (texts: string[]): boolean => new Set(texts).size === texts.length;
  return [bare, stems].find(areDistinct) ?? codes;
}

/** The parent is the longest code that another starts with: `01`, `01.1`, `01.11`. */
export function byPrefixes(codes: string[]): CodeReading {
  const stems = stemsOf(codes);
  const byStem = new Map(stems.map((stem, place) => [stem, codes[place] ?? stem]));
  const isFirstCounted = endInCounters(stems.filter((stem) => !SEPARATOR.test(stem)));
  const isLaterCounted = endInCounters(stems.filter((stem) => SEPARATOR.test(stem)));
  const hasRomanTops = stems.every((stem) => /^([IVX]+\b|\d)/.test(stem));
  const cutsOf = (stem: string): string[] => {
    const cuts: string[] = [];
    for (let end = stem.length - 1; end > 0; end--) {
      const start = stem.slice(0, end);
      const isCounted = SEPARATOR.test(start) ? isLaterCounted : isFirstCounted;
      const splitsNumber = /^\d\d$/.test(stem.slice(end - 1, end + 1));
      const splitsNumeral = hasRomanTops && /^[IVX]+$/.test(stem.slice(0, end + 1));
      if (/[\p{L}\d]$/u.test(start) && !(isCounted && splitsNumber) && !splitsNumeral) cuts.push(start);
    }
    return cuts;
  };
  const parents = new Map<string, string>();
  const ranks = new Map<string, number>();
  for (const [stem, code] of byStem) {
    const cuts = cutsOf(stem);
    const parent = byStem.get(cuts.find((cut) => byStem.has(cut)) ?? stem);
    if (parent !== undefined && parent !== code) parents.set(code, parent);
    ranks.set(code, cuts.length);
  }
  return { explanation: 'start with the code of their parent', parents, rankOf: (code) => ranks.get(code) ?? 0 };
}

/** The codes at one width, without separators and check digits. A spreadsheet may have dropped a first zero. */
function evened(codes: string[]): string[] | undefined {
  const hasCheckDigits = codes.every((code) => /^\d{5,}-\d$/.test(code));
  const bare = codes.map((code) => (hasCheckDigits ? code.slice(0, -2) : code).split(SEPARATOR).join(''));
  const widths = new Tally<number>();
  for (const { length } of bare) widths.add(length);
  const [usual = 0] = widths.ranked();
  const width = widths.of(usual + 1) > codes.length * (1 - NEARLY_ALL) ? usual + 1 : usual;
  const even = bare.map((code) => (code.length === width - 1 && /^\d+$/.test(code) ? `0${code}` : code));
  const fits = shareOf(even, (code) => code.length === width && /\d$/.test(code)) >= NEARLY_ALL;
  return fits && new Set(even).size === even.length ? even : undefined;
}

function zeroed(code: string, width: number): string {
  return code.slice(0, width).padEnd(code.length, '0');
}

/** After how many characters a level may end. */
function levelWidths(codes: string[], { showsPairs }: { showsPairs: boolean }): number[] {
  const present = new Set(codes);
  const cuts = Array.from({ length: (codes[0]?.length ?? 1) - 1 }, (_, index) => index + 1);
  const longerThan = (width: number): string[] => codes.filter((code) => zeroed(code, width) !== code);
  const isLevel = (width: number): boolean =>
    shareOf([...new Set(longerThan(width).map((code) => zeroed(code, width)))], (code) => present.has(code)) >=
    LEAST_PRESENT;
  const splitsPair = (width: number): boolean =>
    longerThan(width).length > 0 &&
    (!isLevel(width) || shareOf(longerThan(width), (code) => code[width - 1] === '0') >= LEAST_ZERO_TENS);
  const innerOdd = cuts.filter((width) => width % 2 === 1 && width > 1);
  const mayPair = cuts.length % 2 === 1 && cuts.length + 1 >= LEAST_PAIRED_WIDTH;
  const isPaired = showsPairs || (mayPair && isLevel(2) && shareOf(innerOdd, splitsPair) >= 1 / 2);
  const first = cuts.find((width) => isLevel(width) && !(isPaired && width % 2 === 1));
  return first === undefined ? [] : cuts.filter((width) => width >= first && !(isPaired && width % 2 === 1));
}

/** All codes have one width, and the parent has more closing zeros: `7100`, `7110`, `7111`. */
export function byClosingZeros(codes: string[]): CodeReading | undefined {
  const even = evened(codes);
  const numbers = even?.map((code) => Number(/\d+$/.exec(code)?.[0] ?? 0)) ?? [];
  if (!even || (areDense(numbers) && !numbers.includes(0))) return undefined;
  const widths = levelWidths(even, { showsPairs: codes.every((code) => /^\d\d(\D\d\d){2,}$/.test(code)) });
  const byEven = new Map(even.map((code, place) => [code, codes[place] ?? code]));
  const parents = new Map<string, string>();
  const ranks = new Map<string, number>();
  for (const [own, code] of byEven) {
    const above = widths.map((width) => zeroed(own, width)).filter((each) => each !== own);
    const parent = byEven.get(above.findLast((each) => byEven.has(each)) ?? own);
    if (parent !== undefined && parent !== code) parents.set(code, parent);
    ranks.set(code, above.length);
  }
  return { explanation: 'nest by their closing zeros', parents, rankOf: (code) => ranks.get(code) ?? 0 };
}
