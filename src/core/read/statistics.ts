// Counts a scheme's members by type and its labels and definitions by language, and lists the concepts that changed last.

import type { Actor } from '../../model/access.js';
import { batches, unique } from '../../model/iterables.js';
import type { Outline } from '../../model/resource.js';
import { CURRENT, isDeprecated } from '../../model/status.js';
import { compareText } from '../../model/text/compare.js';
import type { Reader } from '../../store/db/reader.js';
import { memberIds } from '../../store/graph/members.js';
import type { Scheme } from '../../store/graph/schemes.js';
import {
  countByLanguage,
  countByType,
  type Dated,
  type LanguageCounts as LabelCounts,
  latestConcepts,
  latestStamped,
} from '../../store/graph/statistics.js';
import type { Database } from '../database.js';
import { letOthersIn } from '../pause.js';
import { cacheUntilChanged, stateOf } from './cache.js';
import { findScheme } from './find.js';
import { readerFor } from './reader.js';
import { isoTime, type Paging, pageOf, preferenceIn, type Summary, summaryOf } from './summaries.js';

/** What the pages show for a language. */
export type LanguageCounts = Omit<LabelCounts, 'preferred' | 'hidden'>;

const CONCEPTS_PER_STEP = 500;
const COUNTED = ['named', 'preferred', 'alternative', 'hidden', 'definitions'] as const;

const cachedCounts = cacheUntilChanged<LabelCounts[]>();
const cachedTypes = cacheUntilChanged<MemberCounts>();
const cachedLatest = cacheUntilChanged<Dated[]>();

/** Counts a batch of concepts at a time, so that other requests get their turn in between. */
async function countInSteps(reader: Reader, scheme: number): Promise<LabelCounts[]> {
  const totals = new Map<string, LabelCounts>();
  for (const ids of batches(await memberIds(reader, scheme, ['concept']), CONCEPTS_PER_STEP)) {
    for (const counts of await countByLanguage(reader, ids)) {
      for (const name of COUNTED) counts[name] += totals.get(counts.lang)?.[name] ?? 0;
      totals.set(counts.lang, counts);
    }
    await letOthersIn();
  }
  return [...totals.values()].sort((a, b) => b.named - a.named || compareText(a.lang, b.lang));
}

export async function labelCountsOf(reader: Reader, scheme: Scheme): Promise<LabelCounts[]> {
  return cachedCounts(await stateOf(reader, scheme), String(scheme.id), () => countInSteps(reader, scheme.id));
}

/** The languages that have something for a reader to see. */
export async function countLanguages(database: Database, actor: Actor, name: string): Promise<LanguageCounts[]> {
  const reader = readerFor(database, actor);
  const counts = await labelCountsOf(reader, await findScheme(reader, name));
  return counts
    .filter(({ named, alternative, definitions }) => named + alternative + definitions > 0)
    .map(({ lang, named, alternative, definitions }) => ({ lang, named, alternative, definitions }));
}

export interface MemberCount {
  /** This includes the deprecated. */
  total: number;
  deprecated: number;
}

/** By kind, and by the IRI of each further type. */
type MemberCounts = Map<string, MemberCount>;

async function countTypesInSteps(reader: Reader, scheme: number): Promise<MemberCounts> {
  const counts: MemberCounts = new Map();
  for (const ids of batches(await memberIds(reader, scheme, ['concept', 'collection']), CONCEPTS_PER_STEP)) {
    for (const { kind, status, types, total } of await countByType(reader, ids)) {
      for (const key of unique([kind, ...types])) {
        const sum = counts.get(key) ?? { total: 0, deprecated: 0 };
        counts.set(key, { total: sum.total + total, deprecated: sum.deprecated + (isDeprecated(status) ? total : 0) });
      }
    }
    await letOthersIn();
  }
  return counts;
}

export async function memberCountsOf(reader: Reader, scheme: Scheme): Promise<MemberCounts> {
  return cachedTypes(await stateOf(reader, scheme), String(scheme.id), () => countTypesInSteps(reader, scheme.id));
}

/** The current concepts that were created last, or modified last. */
export function lastStamped(
  reader: Reader,
  { id, project }: Scheme,
  event: 'created' | 'modified',
  paging: Paging,
): Promise<(Outline & { at: number })[]> {
  return latestStamped(reader, project.id, event, { statuses: CURRENT, scheme: id }, pageOf(paging));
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
