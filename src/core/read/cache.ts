// Caches answers whose cost grows with the size of a scheme, until the scheme's project changes.

import { LRUCache } from 'lru-cache';
import type { Reader } from '../../store/db/reader.js';
import type { Scheme } from '../../store/graph/schemes.js';
import { findProjects } from '../../store/records/projects.js';

const MAX_CACHED_ANSWERS = 200;

type Cache<T> = (reader: Reader, scheme: Scheme, variant: string, work: () => Promise<T>) => Promise<T>;

/** Makes a cache for one kind of answer. Its `variant` tells apart the answers for one scheme, such as pages. */
export function cacheUntilChanged<T extends object>(): Cache<T> {
  const answers = new LRUCache<string, T>({ max: MAX_CACHED_ANSWERS });
  return async (reader, scheme, variant, work) => {
    const [project] = await findProjects(reader, { id: scheme.project.id });
    const key = `${project?.uuid} ${project?.changedAt} ${scheme.id} ${variant}`;
    const answer = answers.get(key) ?? (await work());
    answers.set(key, answer);
    return answer;
  };
}
