// Remembers answers that cost the size of a scheme.

import { LRUCache } from 'lru-cache';
import type { Reader } from '../../store/db/reader.js';
import type { Scheme } from '../../store/graph/schemes.js';
import { findProjects } from '../../store/records/projects.js';

type Cache<T> = (reader: Reader, scheme: Scheme, variant: string, work: () => Promise<T>) => Promise<T>;

/** Remembers answers that cost the size of a scheme, until its project changes. */
export function cacheUntilChanged<T extends object>(): Cache<T> {
  const known = new LRUCache<string, T>({ max: 200 });
  return async (reader, scheme, variant, work) => {
    const [project] = await findProjects(reader, { id: scheme.project.id });
    const key = `${project?.uuid} ${project?.changedAt} ${scheme.id} ${variant}`;
    const answer = known.get(key) ?? (await work());
    known.set(key, answer);
    return answer;
  };
}
