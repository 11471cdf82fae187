// Counts a scheme's labels and definitions by language, and lists the concepts that changed last.

import type { Actor } from '../../model/access.js';
import { batches } from '../../model/iterables.js';
import { compareText } from '../../model/text/compare.js';
import type { Reader } from '../../store/db/reader.js';
import { memberIds } from '../../store/graph/members.js';
import { countByLanguage, type Dated, type LanguageCounts, latestConcepts } from '../../store/graph/statistics.js';
import type { Database } from '../database.js';
import { letOthersIn } from '../pause.js';
import { cacheUntilChanged, stateOf } from './cache.js';
import { findScheme } from './find.js';
import { readerFor } from './reader.js';
import { isoTime, type Paging, pageOf, preferenceIn, type Summary, summaryOf } from './summaries.js';

export type { LanguageCounts };

const CONCEPTS_PER_STEP = 500;

const cachedCounts = cacheUntilChanged<LanguageCounts[]>();
const cachedLatest = cacheUntilChanged<Dated[]>();

/** Counts a batch of concepts at a time, so that other requests get their turn in between. */
async function countInSteps(reader: Reader, scheme: number): Promise<LanguageCounts[]> {
  const totals = new Map<string, LanguageCounts>();
  for (const ids of batches(await memberIds(reader, scheme, ['concept']), CONCEPTS_PER_STEP)) {
    for (const counts of await countByLanguage(reader, ids)) {
      for (const name of ['named', 'alternative', 'definitions'] as const)
        counts[name] += totals.get(counts.lang)?.[name] ?? 0;
      totals.set(counts.lang, counts);
    }
    await letOthersIn();
  }
  return [...totals.values()].sort((a, b) => b.named - a.named || compareText(a.lang, b.lang));
}

export async function countLanguages(database: Database, actor: Actor, name: string): Promise<LanguageCounts[]> {
  const reader = readerFor(database, actor);
  const scheme = await findScheme(reader, name);
  const counts = await cachedCounts(await stateOf(reader, scheme), String(scheme.id), () =>
    countInSteps(reader, scheme.id),
  );
  return counts.filter(({ named, alternative, definitions }) => named + alternative + definitions > 0);
}

export interface RecentConcept extends Summary {
  at: string;
  isNew: boolean;
}

/** The dates come from the stamps, which anyone may read, and not from the history. */
export async function listRecent(
  database: Database,
  actor: Actor,
  name: string,
  options: Paging & { lang?: string },
): Promise<{ items: RecentConcept[]; hasMore: boolean }> {
  const reader = readerFor(database, actor);
  const scheme = await findScheme(reader, name);
  const { offset, limit } = pageOf(options);
  const found = await cachedLatest(await stateOf(reader, scheme), `${scheme.id} ${offset} ${limit}`, () =>
    latestConcepts(reader, scheme.id, { offset, limit: limit + 1 }),
  );
  const preference = preferenceIn(scheme.project, options.lang);
  return {
    items: found
      .slice(0, limit)
      .map((each) => ({ ...summaryOf(each, preference), at: isoTime(each.at), isNew: each.isNew })),
    hasMore: found.length > limit,
  };
}
