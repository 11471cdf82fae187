// Draws the URIs and words that the benchmarks ask for from the vocabulary, the same in every run.

import { get } from './load.js';

const KEYS = 8000;
const LETTERS = 5;
/** These are the constants of the MINSTD random number generator. */
const MULTIPLIER = 48_271;
const MODULUS = 2 ** 31 - 1;

export interface ListedConcept {
  uri: string;
  label: { value: string; lang?: string } | null;
}

type Work = 'concept' | 'children' | 'prefix' | 'substring' | 'rare word';

export interface ReadTask {
  name: string;
  work: Work;
  isEnglish: boolean;
  keys: string[];
}

/** Seeded, so that every run asks for the same keys. */
export function picker(): <T>(items: T[]) => T {
  let state = 1;
  return (items) => {
    state = (state * MULTIPLIER) % MODULUS;
    const item = items[state % items.length];
    if (item === undefined) throw new Error('The vocabulary has nothing to draw keys from');
    return item;
  };
}

export function drawn<T>(items: T[], count: number = KEYS): T[] {
  const pick = picker();
  return Array.from({ length: count }, () => pick(items));
}

export async function allConcepts(url: string, project: string, lang = 'en'): Promise<ListedConcept[]> {
  const concepts: ListedConcept[] = [];
  let cursor = '';
  while (true) {
    const { items, next } = await get<{ items: ListedConcept[]; next: number | null }>(
      `${url}/api/v1/resources?project=${project}&lang=${lang}&limit=1000${cursor}`,
    );
    concepts.push(...items);
    if (next === null) return concepts;
    cursor = `&cursor=${next}`;
  }
}

/** Words of six letters or more, as often as they occur. */
export function wordsOf(concepts: ListedConcept[]): string[] {
  return concepts.flatMap(({ label }) => label?.value.match(/\p{L}{6,}/gu) ?? []);
}

function rarest(words: string[]): string[] {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word.toLowerCase(), (counts.get(word.toLowerCase()) ?? 0) + 1);
  const fewest = Math.min(...new Set(counts.values()));
  return [...counts].flatMap(([word, count]) => (count === fewest ? word : []));
}

export function pathOf(work: Work, key: string, isEnglish = false): string {
  const text = encodeURIComponent(key);
  const lang = isEnglish ? '&lang=en' : '';
  return {
    concept: `/api/v1/resource?uri=${text}`,
    children: `/api/v1/resource/children?uri=${text}`,
    prefix: `/api/v1/search?text=${text}*${lang}`,
    substring: `/api/v1/autocomplete?text=${text}${lang}`,
    'rare word': `/api/v1/search?text=${text}${lang}`,
  }[work];
}

/** Keys drawn at random from the vocabulary. Common words, with many hits, come most. */
export async function drawTasks(url: string): Promise<ReadTask[]> {
  const concepts = await allConcepts(url, 'bench');
  const uris = drawn(concepts).map(({ uri }) => uri);
  const parents = new Set<string>();
  for (const uri of uris) {
    const { links } = await get<{ links: Record<string, { items: ListedConcept[] }> }>(url + pathOf('concept', uri));
    for (const parent of links['skos:broader']?.items ?? []) parents.add(parent.uri);
  }
  const words = wordsOf(concepts);
  const searches = (name: string, work: Work, from: number): ReadTask[] =>
    [false, true].map((isEnglish) => ({
      name: `${name}, best 20${isEnglish ? ', English' : ''}`,
      work,
      isEnglish,
      keys: drawn(words).map((word) => word.slice(from, from + LETTERS).toLowerCase()),
    }));
  return [
    { name: "concept with neighbours' labels", work: 'concept', isEnglish: false, keys: uris },
    { name: 'children, sorted', work: 'children', isEnglish: false, keys: drawn([...parents]) },
    { name: 'a rare word', work: 'rare word', isEnglish: false, keys: drawn(rarest(words)) },
    ...searches('word prefix', 'prefix', 0),
    ...searches('substring', 'substring', 1),
  ];
}
