import { LRUCache } from 'lru-cache';
import type { Actor } from '../../model/access.js';
import { batches, compareText } from '../../model/helpers.js';
import type { Connection } from '../../store/db/connection.js';
import { memberIds } from '../../store/graph/lookups.js';
import type { Scheme } from '../../store/graph/schemes.js';
import { countByLanguage, type Dated, type LanguageCounts, latestConcepts } from '../../store/graph/statistics.js';
import { findProjects } from '../../store/records/projects.js';
import type { Database } from '../database.js';
import { letOthersIn } from '../pause.js';
import { findScheme } from './find.js';
import { isoTime, type Paging, pageOf, preferenceIn, type Summary, summaryOf } from './summaries.js';

export type { LanguageCounts };

type Survey<T> = (connection: Connection, scheme: Scheme, variant: string, work: () => Promise<T>) => Promise<T>;

/** Remembers answers that cost the size of a scheme, until its project changes. */
export function untilChanged<T extends object>(): Survey<T> {
  const known = new LRUCache<string, T>({ max: 200 });
  return async (connection, scheme, variant, work) => {
    const [project] = await findProjects(connection, { id: scheme.project.id }, 'all');
    const key = `${project?.uuid} ${project?.changedAt} ${scheme.id} ${variant}`;
    const answer = known.get(key) ?? (await work());
    known.set(key, answer);
    return answer;
  };
}

const CONCEPTS_PER_STEP = 500;

const knownCounts = untilChanged<LanguageCounts[]>();
const knownLatest = untilChanged<Dated[]>();

/** In steps, between which other requests get their turn. */
async function countInSteps(connection: Connection, scheme: number): Promise<LanguageCounts[]> {
  const totals = new Map<string, LanguageCounts>();
  for (const ids of batches(await memberIds(connection, scheme, ['concept']), CONCEPTS_PER_STEP)) {
    for (const counts of await countByLanguage(connection, ids)) {
      for (const name of ['named', 'alternative', 'definitions'] as const)
        counts[name] += totals.get(counts.lang)?.[name] ?? 0;
      totals.set(counts.lang, counts);
    }
    await letOthersIn();
  }
  return [...totals.values()].sort((a, b) => b.named - a.named || compareText(a.lang, b.lang));
}

export async function countLanguages({ reader }: Database, actor: Actor, name: string): Promise<LanguageCounts[]> {
  const scheme = await findScheme(reader, actor, name);
  const counts = await knownCounts(reader, scheme, '', () => countInSteps(reader, scheme.id));
  return counts.filter(({ named, alternative, definitions }) => named + alternative + definitions > 0);
}

export interface RecentConcept extends Summary {
  at: string;
  isNew: boolean;
}

/** From the stamps, which anyone may read, and not from the history. */
export async function listRecent(
  { reader }: Database,
  actor: Actor,
  name: string,
  options: Paging & { lang?: string },
): Promise<{ items: RecentConcept[]; hasMore: boolean }> {
  const scheme = await findScheme(reader, actor, name);
  const { offset, limit } = pageOf(options);
  const found = await knownLatest(reader, scheme, `${offset} ${limit}`, () =>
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
