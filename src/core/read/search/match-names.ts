// Finds the concepts that a name from elsewhere stands for, forgiving case, accents, word order and one typing error.

import { groupBy, unique } from '../../../model/iterables.js';
import type { Outline } from '../../../model/resource.js';
import { allWordsSearch, anyWordSearch, wholeLabelSearch } from '../../../model/search/label-searches.js';
import { haveSameSymbols, isOneSlipApart, LIKENESS, likeness } from '../../../model/search/likeness.js';
import type { TextSearch } from '../../../model/search/query.js';
import { FIELDS, type Field, LABEL_FIELDS } from '../../../model/search/terms.js';
import { isRecommendable } from '../../../model/status.js';
import { searchForm } from '../../../model/text/folding.js';
import { primaryOf } from '../../../model/text/language.js';
import { outlinesById } from '../../../store/graph/resources.js';
import { similarWords } from '../../../store/search/similar-words.js';
import { labelIn } from '../../../store/search/term-index.js';
import type { FoldedName } from '../../../store/search/term-lookups.js';
import { namesOf } from '../../../store/search/term-lookups.js';
import { Selection } from '../../../store/selection/selection.js';
import type { Criteria } from '../filtered-lists.js';
import type { ScopedDatabase } from '../reader.js';

const CANDIDATES_PER_SEARCH = 40;
const MOST_WORDS = 12;
const MOST_SPELLINGS = 12;
const SHORTEST_TO_CORRECT = 3;
const LEAST_SCORE = 20;
/** So many searches always run, so that a rival of the best candidate is never missed. */
const LEAST_SEARCHES = 2;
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
  text: string,
  folded: string,
  outline: Outline,
  name: FoldedName,
  language: string | undefined,
): ScoredCandidate {
  const field = FIELDS[name.field] ?? 'prefLabel';
  const alike = likeness(folded, name.words);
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

async function spellingsOf({ reader }: ScopedDatabase, { projects }: Criteria, word: string): Promise<string[]> {
  const similar = [...word].length < SHORTEST_TO_CORRECT ? [] : await similarWords(reader, projects, word);
  return [
    word,
    ...similar
      .filter((other) => isOneSlipApart(word, other))
      .sort()
      .slice(0, MOST_SPELLINGS),
  ];
}

/** Each search is wider than the one before. */
async function* searchesFor(
  database: ScopedDatabase,
  criteria: Criteria,
  text: string,
  folded: string,
): AsyncGenerator<TextSearch | undefined> {
  yield wholeLabelSearch([text]);
  const words = unique(folded.split(' ')).slice(0, MOST_WORDS);
  const spellings: string[][] = [];
  for (const word of words) spellings.push(await spellingsOf(database, criteria, word));
  const length = [...folded].length;
  yield allWordsSearch(spellings, [length - 1, length + 1]);
  yield allWordsSearch(spellings);
  const longest = spellings.toSorted((a, b) => (b[0]?.length ?? 0) - (a[0]?.length ?? 0)).slice(0, LONGEST_WORDS);
  if (words.length > 1) yield anyWordSearch(unique(longest.flat()));
}

/** The best come first, and there are at least `wanted` if that many match. `criteria` says where to look. */
export async function candidatesFor(
  database: ScopedDatabase,
  criteria: Criteria,
  text: string,
  wanted: number,
  language?: string,
): Promise<ScoredCandidate[]> {
  const { reader } = database;
  const folded = searchForm(text);
  if (folded === '') return [];
  const ids = new Set<number>();
  const page = { offset: 0, limit: Math.max(wanted, CANDIDATES_PER_SEARCH) };
  let searches = 0;
  for await (const search of searchesFor(database, criteria, text, folded)) {
    const selection = search && new Selection(reader, { ...criteria, text: { search, fields: FIELDS_SEARCHED } });
    const matches = (await selection?.search?.best(page)) ?? [];
    for (const { resource } of matches) ids.add(resource);
    searches++;
    if (searches >= LEAST_SEARCHES && ids.size >= wanted) break;
  }
  if (ids.size === 0) return [];
  const names = groupBy(await namesOf(reader, [...ids]), ({ resource }) => resource);
  const byScore = (a: ScoredCandidate, b: ScoredCandidate): number => b.score - a.score;
  return (await outlinesById(reader, [...ids]))
    .flatMap((outline) =>
      (names.get(outline.id) ?? [])
        .map((name) => scored(text, folded, outline, name, language))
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
