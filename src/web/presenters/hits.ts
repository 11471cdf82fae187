// Searches for what a reader has typed, and prepares the hits for the result list and for suggestions.

import type { Database } from '../../core/database.js';
import { type HitContext, withContext } from '../../core/read/search/hit-context.js';
import { type SearchHit, type SearchOptions, type SearchResult, search } from '../../core/read/search/search.js';
import type { Actor } from '../../model/access.js';
import { unique } from '../../model/iterables.js';
import { fold, searchForm } from '../../model/text/folding.js';
import type { ShownHit } from '../common/shown.js';
import { mark } from './marks.js';
import { gloss } from './values.js';

function shownHit(
  { revision: _revision, successors: _successors, createdBy: _by, definition, ...hit }: SearchHit & HitContext,
  text: string,
): ShownHit {
  const isExact = hit.match !== null && searchForm(hit.match.value) === searchForm(text);
  // A translation may have ranked higher, but the label that shows explains the hit best.
  const match =
    !hit.near && hit.label && fold(hit.label.value).includes(searchForm(text))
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
  const { items, ...rest } = await search(database, actor, text, { ...options, fuzzy: true });
  const placed = await withContext(database, actor, items, { lang: options.labelLang, scheme: options.scheme });
  return { ...rest, items: placed.map((hit) => shownHit(hit, text)) };
}

const SUGGESTIONS = 8;

/** Whole labels come first and near hits last. Among equals, what matches in the reader's language goes before. */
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
      if (!hits.has(key) || (hits.get(key)?.near && !hit.near)) hits.set(key, hit);
    }
  }
  const rankOf = ({ isExact, near }: ShownHit): number => Number(near) - Number(isExact);
  return [...hits.values()].sort((a, b) => rankOf(a) - rankOf(b)).slice(0, SUGGESTIONS);
}
