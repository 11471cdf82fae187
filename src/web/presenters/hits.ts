// Searches for what a reader has typed, and prepares the hits for the result list and for suggestions.

import type { Database } from '../../core/database.js';
import { type HitContext, withContext } from '../../core/read/search/hit-context.js';
import { type SearchHit, type SearchOptions, type SearchResult, search } from '../../core/read/search/search.js';
import type { Actor } from '../../model/access.js';
import { unique } from '../../model/iterables.js';
import { MAX_QUERY_TERMS } from '../../model/search/query.js';
import { fold, searchForm, wordsOf } from '../../model/text/folding.js';
import type { ShownHit } from '../common/shown.js';
import { mark } from './marks.js';
import { gloss } from './values.js';

const SYNTAX = /[*"]|\b(AND|OR|NOT)\b/;

/** Plain text is found anywhere in a value; failing that, its words in any order. */
async function searchAsTyped(
  database: Database,
  actor: Actor,
  text: string,
  options: SearchOptions,
): Promise<SearchResult> {
  if (!options.substring && SYNTAX.test(text)) return search(database, actor, text, options);
  // Nearly every label holds one or two letters somewhere, and finding those that do not is slow.
  if (options.substring && /^[a-z]{1,2}$/i.test(text))
    return search(database, actor, `${text.toLowerCase()}*`, { ...options, substring: false });
  const found = await search(database, actor, text, { ...options, substring: true });
  const words = wordsOf(text);
  if (found.items.length > 0 || found.total || words.length < 2 || words.length > MAX_QUERY_TERMS) return found;
  return search(database, actor, words.map((word) => `${word}*`).join(' '), { ...options, substring: false });
}

function shownHit(
  { revision: _revision, successors: _successors, createdBy: _by, definition, ...hit }: SearchHit & HitContext,
  text: string,
): ShownHit {
  const isExact = hit.match !== null && searchForm(hit.match.value) === searchForm(text);
  // A translation may have ranked higher, but the label that shows explains the hit best.
  const match =
    hit.label && fold(hit.label.value).includes(searchForm(text))
      ? { ...hit.label, field: 'prefLabel' as const }
      : hit.match;

  return { ...hit, match, isExact, marked: mark(match?.value ?? '', text), gloss: definition && gloss(definition) };
}

export async function findHits(
  database: Database,
  actor: Actor,
  text: string,
  options: SearchOptions,
): Promise<Omit<SearchResult, 'items'> & { items: ShownHit[] }> {
  const { items, ...rest } = await searchAsTyped(database, actor, text, options);
  const placed = await withContext(database, actor, items, { lang: options.labelLang, scheme: options.scheme });
  return { ...rest, items: placed.map((hit) => shownHit(hit, text)) };
}

const SUGGESTIONS = 8;

/** Whole labels come first, and then what matches in the language that the reader prefers. */
export async function suggest(
  database: Database,
  actor: Actor,
  text: string,
  preferred: string | undefined,
  options: SearchOptions,
): Promise<ShownHit[]> {
  const hits = new Map<string, ShownHit>();
  for (const lang of unique([options.lang ?? preferred, options.lang])) {
    const { items } = await findHits(database, actor, text, {
      ...options,
      lang,
      labelLang: options.labelLang ?? preferred,
      substring: true,
      limit: SUGGESTIONS,
    });
    for (const hit of items) {
      const key = `${hit.project} ${hit.uri}`;
      if (!hits.has(key)) hits.set(key, hit);
    }
  }
  return [...hits.values()].sort((a, b) => Number(b.isExact) - Number(a.isExact)).slice(0, SUGGESTIONS);
}
