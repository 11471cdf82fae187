// Finds the concepts that a name from elsewhere stands for, and scores them.

import { groupBy, unique } from '../../../model/iterables.js';
import type { Outline } from '../../../model/resource.js';
import { anyWordSearch, wholeLabelSearch } from '../../../model/search/label-searches.js';
import { haveSameSymbols, LIKENESS, likeness } from '../../../model/search/likeness.js';
import type { Nearness } from '../../../model/search/near-match.js';
import { FIELDS, type Field, LABEL_FIELDS } from '../../../model/search/terms.js';
import type { TextSearch } from '../../../model/search/text-search.js';
import { isRecommendable } from '../../../model/status.js';
import { searchForm } from '../../../model/text/folding.js';
import { primaryOf } from '../../../model/text/language.js';
import type { Page } from '../../../store/db/sql.js';
import { outlinesById } from '../../../store/graph/resources.js';
import type { Match } from '../../../store/search/hits.js';
import { RankedSearch } from '../../../store/search/ranked-search.js';
import { labelIn } from '../../../store/search/term-index.js';
import type { FoldedName } from '../../../store/search/term-lookups.js';
import { namesOf } from '../../../store/search/term-lookups.js';
import { searchedPart } from '../../../store/selection/selection.js';
import type { Criteria } from '../filtered-lists.js';
import type { ScopedDatabase } from '../reader.js';
import { ForgivingSearch } from './forgiving.js';

const CANDIDATES_PER_SEARCH = 40;
const LEAST_SCORE = 20;
/** The widest search looks for any of so many of the longest words. */
const LONGEST_WORDS = 2;

const FIELDS_SEARCHED = [...LABEL_FIELDS, 'notation' as const].map((field) => ({ field }));
const FIELD_PENALTIES: Partial<Record<Field, number>> = { altLabel: 2, hiddenLabel: 3, notation: 1 };
const OTHER_LANGUAGE_PENALTY = 1;
const OTHER_SYMBOLS_PENALTY = 10;
const STATUS_PENALTY = 5;

export interface ScoredCandidate extends Outline {
  /** From 0 to 100. */
  score: number;
  /** One of its labels is the name, apart from case, accents and punctuation. */
  isExact: boolean;
  /** That label is in the language that was asked for. */
  isInLanguage: boolean;
}

function scored(
  { text, folded, language }: { text: string; folded: string; language: string | undefined },
  outline: Outline,
  name: FoldedName,
  near: Nearness | undefined,
): ScoredCandidate {
  const field = FIELDS[name.field] ?? 'prefLabel';
  const asNearHit = near?.isMistyped ? LIKENESS.slips : LIKENESS.variant;
  const alike = Math.max(likeness(folded, name.words), near ? asNearHit : 0);
  const isSpeltAlike = alike < LIKENESS.equal || haveSameSymbols(text, name.text ?? labelIn(outline.labels, name.lang));
  const isInLanguage = language === undefined || name.lang === '' || primaryOf(name.lang) === primaryOf(language);
  const mayRecommend = isRecommendable(outline.status);
  const penalty =
    (FIELD_PENALTIES[field] ?? 0) +
    (isInLanguage ? 0 : OTHER_LANGUAGE_PENALTY) +
    (isSpeltAlike ? 0 : OTHER_SYMBOLS_PENALTY) +
    (mayRecommend ? 0 : STATUS_PENALTY);
  // Codes that differ in one digit have nothing to do with each other.
  const base = field === 'notation' && alike < LIKENESS.equal ? alike / 2 : alike;
  const isExact = alike === LIKENESS.equal && isSpeltAlike && mayRecommend && field !== 'notation';
  return { ...outline, score: Math.max(Math.round((base - penalty) * 10) / 10, 0), isExact, isInLanguage };
}

/** The best come first, and there are at least `wanted` if that many match. `criteria` says where to look. */
export async function candidatesFor(
  { reader }: ScopedDatabase,
  criteria: Criteria,
  text: string,
  wanted: number,
  language?: string,
): Promise<ScoredCandidate[]> {
  const folded = searchForm(text);
  if (folded === '') return [];
  const part = { ...searchedPart(reader, criteria), fields: FIELDS_SEARCHED };
  const page = { offset: 0, limit: Math.max(wanted, CANDIDATES_PER_SEARCH) };
  const hitsOf = (search: TextSearch | undefined): Promise<Match[]> =>
    search ? new RankedSearch(reader, { ...part, text: search }).best(page) : Promise.resolve([]);
  const forgiving = new ForgivingSearch(reader, part, { text, language, mayBeQuery: false });
  const found = await forgiving.best(page);
  // However many exact hits there are, the same label or a near one may fit better as a whole.
  const equal = found.length < page.limit ? [] : await hitsOf(wholeLabelSearch([text]));
  const near = (await forgiving.nearHits()).filter(({ isWhole }) => isWhole).slice(0, page.limit);
  const ids = new Set([...found, ...equal, ...near].map(({ resource }) => resource));
  const words = unique(folded.split(' ')).sort((a, b) => b.length - a.length);
  if (ids.size < wanted && words.length > 1)
    for (const { resource } of await hitsOf(anyWordSearch(words.slice(0, LONGEST_WORDS)))) ids.add(resource);
  if (ids.size === 0) return [];
  const names = groupBy(await namesOf(reader, [...ids]), ({ resource }) => resource);
  const nearByTerm = new Map(near.map((hit) => [hit.term, hit]));
  const byScore = (a: ScoredCandidate, b: ScoredCandidate): number => b.score - a.score;
  return (await outlinesById(reader, [...ids]))
    .flatMap((outline) =>
      (names.get(outline.id) ?? [])
        .map((name) => scored({ text, folded, language }, outline, name, nearByTerm.get(name.term)))
        .sort(byScore)
        .slice(0, 1),
    )
    .filter(({ score }) => score >= LEAST_SCORE)
    .sort(byScore);
}

/** The one candidate with exactly that label, if there is just one. A label in the language asked for counts before others. */
export function onlyExactMatch(candidates: ScoredCandidate[]): ScoredCandidate | undefined {
  const exact = candidates.filter(({ isExact }) => isExact);
  const inLanguage = exact.filter(({ isInLanguage }) => isInLanguage);
  const rivals = inLanguage.length > 0 ? inLanguage : exact;
  return rivals.length === 1 ? rivals[0] : undefined;
}

/** The resources that someone may mean who is typing the text, the likeliest first. */
export async function suggestionsFor(
  { reader }: ScopedDatabase,
  criteria: Criteria,
  { text, language }: { text: string; language?: string },
  page: Page,
): Promise<number[]> {
  const part = { ...searchedPart(reader, criteria), fields: FIELDS_SEARCHED };
  const matches = await new ForgivingSearch(reader, part, { text, language, mayBeQuery: false }).best(page);
  return matches.map(({ resource }) => resource);
}
