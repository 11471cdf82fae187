// Caches what costs much or is asked for often: until its project changes, or for the reads behind one answer.

import { LRUCache } from 'lru-cache';
import { notFound } from '../../model/errors.js';
import type { Reader } from '../../store/db/reader.js';
import type { Scheme } from '../../store/graph/schemes.js';
import { findProjects } from '../../store/records/projects.js';

const MAX_CACHED_ANSWERS = 200;

/** A project as it was at one time. */
export interface ProjectState {
  projectUuid: string;
  changedAt: number;
}

/** The `variant` tells apart the answers for one project, such as pages. */
type Cache<T> = (state: ProjectState, variant: string, work: () => Promise<T>) => Promise<T>;

/** Makes a cache for one kind of answer. It holds answers until their sizes add up to `capacity`. */
export function cacheUntilChanged<T extends object>(
  capacity: number = MAX_CACHED_ANSWERS,
  sizeOf: (answer: T) => number = () => 1,
): Cache<T> {
  const answers = new LRUCache<string, T>({ maxSize: capacity, sizeCalculation: sizeOf });
  return async ({ projectUuid, changedAt }, variant, work) => {
    const key = `${projectUuid} ${changedAt} ${variant}`;
    const known = answers.get(key);
    if (known) return known;
    const answer = await work();
    answers.set(key, answer);
    return answer;
  };
}

/** Makes a function that does each look-up once for a reader of `forOneAnswer`, and every time for any other. */
export function cacheForAnswer<T>(): (reader: Reader, key: string, lookUp: () => Promise<T>) => Promise<T> {
  const byAnswer = new WeakMap<object, Map<string, Promise<T>>>();
  return ({ answer }, key, lookUp) => {
    if (!answer) return lookUp();
    const known = byAnswer.get(answer) ?? new Map<string, Promise<T>>();
    const result = known.get(key) ?? lookUp();
    byAnswer.set(answer, known.set(key, result));
    return result;
  };
}

export async function stateOf(reader: Reader, { project }: Scheme): Promise<ProjectState> {
  const [found] = await findProjects(reader, { id: project.id });
  if (!found) throw notFound(`There is no project "${project.name}"`);
  return { projectUuid: found.uuid, changedAt: found.changedAt };
}
