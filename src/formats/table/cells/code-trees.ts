// Weighs the ways to read a hierarchy from codes, and says whether the codes bear the best one out.

import { Tally } from '../../../model/iterables.js';
import { byClosingZeros, byPrefixes, type CodeReading } from './code-readings.js';
import { NEARLY_ALL, shareOf } from './profile.js';

export interface CodeTree extends Pick<CodeReading, 'explanation' | 'parents'> {
  /** The codes that should have a parent, and have none in the list. */
  strays: string[];
  isBorneOut: boolean;
}

interface Range {
  code: string;
  from: string;
  to: string;
}

/** At least this share of the codes must be below another. */
const LEAST_NESTED = 0.25;
/** Each code is held against each range. */
const MAX_RANGES = 2000;

function shapeOf(code: string): string {
  return code.replace(/\d/g, '9').replace(/\p{L}/gu, 'A');
}

function rangeIn(code: string): Range[] {
  const [, from, to] = /^([^\s–-]+)\s*[–-]\s*([^\s–-]+)$/.exec(code) ?? [];
  return from && to && shapeOf(from) === shapeOf(to) ? [{ code, from, to }] : [];
}

/** `31-33` is a range, unless it follows `31` as a child would, or others like it run backwards. */
function rangesAmong(codes: string[]): Range[] {
  const ranges = codes.flatMap(rangeIn);
  const places = new Map(codes.map((code, place) => [code, place]));
  const leads = ({ code, from }: Range): boolean => (places.get(code) ?? 0) < (places.get(from) ?? codes.length);
  const fits =
    ranges.length <= MAX_RANGES &&
    ranges.every((range) => range.from <= range.to && leads(range)) &&
    shareOf(ranges, ({ from, to }) => from < to) > 1 / 2;
  return fits ? ranges : [];
}

/** What has no parent goes into the narrowest range that holds it. */
function withRanges(reading: CodeReading, codes: string[], ranges: Range[]): CodeReading {
  const parents = new Map(reading.parents);
  for (const code of codes.filter((each) => !parents.has(each))) {
    const [{ from, to } = { from: code, to: code }] = rangeIn(code);
    const holds = (range: Range): boolean =>
      range.code !== code &&
      from.length >= range.from.length &&
      range.from <= from &&
      to.slice(0, range.to.length) <= range.to;
    const narrowest = ranges
      .filter(holds)
      .reduce<Range | undefined>(
        (best, range) =>
          !best || (range.from >= best.from && range.to.slice(0, best.to.length) <= best.to) ? range : best,
        undefined,
      );
    if (narrowest) parents.set(code, narrowest.code);
  }
  if (parents.size === reading.parents.size) return reading;
  const ends = new Map(ranges.map(({ code, from }) => [code, from.length - 1]));
  return {
    explanation: `${reading.explanation}, or lie in its range`,
    parents,
    rankOf: (code) => ends.get(code) ?? reading.rankOf(code),
  };
}

/** Letters or Roman numerals head sections, and the numbered tops belong to the section above them. */
function withSections(reading: CodeReading, codes: string[]): CodeReading {
  const tops = codes.filter((code) => !reading.parents.has(code));
  const isSection = (code = ''): boolean => /^([A-Z]|[IVX]+)\.?$/.test(code);
  const heads = tops.flatMap((code, place) => (isSection(code) ? [/^\d/.test(tops[place + 1] ?? '')] : []));
  if (!isSection(tops[0]) || shareOf(heads, Boolean) < 1 / 2) return reading;
  const parents = new Map(reading.parents);
  let section = '';
  for (const code of tops) {
    if (isSection(code)) section = code;
    else if (/^\d/.test(code)) parents.set(code, section);
  }
  return { ...reading, explanation: `${reading.explanation}, or follow the letter of their section`, parents };
}

function judged({ explanation, parents, rankOf }: CodeReading, codes: string[]): CodeTree {
  const tops = codes.filter((code) => !parents.has(code));
  const withChildren = new Set(parents.values());
  const ranks = new Tally<number>();
  for (const code of tops) if (withChildren.has(code)) ranks.add(rankOf(code));
  // A few odd codes may have a shape of their own, so the tops are the least specific of the common shapes.
  const common = ranks.ranked().filter((rank, _, [commonest = 0]) => ranks.of(rank) >= ranks.of(commonest) / 2);
  const topRank = Math.min(...common);
  const strays = tops.filter((code) => rankOf(code) > topRank);
  // One link could be chance, unless a dot or the like shows it.
  const isEvident = parents.size > 1 || [...parents].some(([code, parent]) => /^\W/.test(code.slice(parent.length)));
  const isBorneOut =
    isEvident &&
    parents.size >= codes.length * LEAST_NESTED &&
    parents.size / (parents.size + strays.length) >= NEARLY_ALL;
  return { explanation, parents, strays, isBorneOut };
}

/** `codes` are distinct, and in the order of their rows. Undefined if no code is below another in any reading. */
export function bestCodeTree(codes: string[]): CodeTree | undefined {
  const ranges = rangesAmong(codes);
  const ranged = new Set(ranges.map(({ code }) => code));
  const single = codes.filter((code) => !ranged.has(code));
  const trees = [byPrefixes(single), byClosingZeros(single)]
    .filter((reading) => reading !== undefined)
    .map((reading) => judged(withSections(withRanges(reading, codes, ranges), codes), codes))
    .filter(({ parents }) => parents.size > 0);
  return trees.sort((a, b) => Number(b.isBorneOut) - Number(a.isBorneOut) || b.parents.size - a.parents.size)[0];
}
