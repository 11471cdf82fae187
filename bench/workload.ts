const KEYS = 8000;
const LETTERS = 5;

interface Concept {
  uri: string;
  label: { value: string } | null;
}

export interface Workload {
  uris: string[];
  /** Request paths by the name of the work. */
  paths: Map<string, string[]>;
}

async function get<T>(url: string): Promise<T> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return JSON.parse(await response.text());
}

/** Seeded, so that every run asks for the same keys. */
function picker(): <T>(items: T[]) => T {
  let state = 1;
  return (items) => {
    state = (state * 48271) % 0x7fffffff;
    const item = items[state % items.length];
    if (item === undefined) throw new Error('The vocabulary has nothing to draw keys from');
    return item;
  };
}

async function allConcepts(api: string): Promise<Concept[]> {
  const concepts: Concept[] = [];
  for (let cursor = ''; ; ) {
    const { items, next } = await get<{ items: Concept[]; next: number | null }>(
      `${api}/resources?project=bench&limit=1000${cursor}`,
    );
    concepts.push(...items);
    if (next === null) return concepts;
    cursor = `&cursor=${next}`;
  }
}

/** Keys drawn at random from the vocabulary. Words come as often as they occur, so common ones, with many hits, come most. */
export async function drawWorkload(url: string): Promise<Workload> {
  const pick = picker();
  const concepts = await allConcepts(`${url}/api/v1`);
  const draw = (make: () => string): string[] => Array.from({ length: KEYS }, make);
  const uris = draw(() => pick(concepts).uri);
  const parents = new Set<string>();
  for (const uri of uris) {
    const { links } = await get<{ links: Record<string, { items: Concept[] }> }>(
      `${url}/api/v1/resource?uri=${encodeURIComponent(uri)}`,
    );
    for (const parent of links['skos:broader']?.items ?? []) parents.add(parent.uri);
  }
  const parentList = [...parents];
  const words = concepts.flatMap(({ label }) => label?.value.match(/\p{L}{6,}/gu) ?? []);
  const searches = (query: string): [string, string[]][] => [
    [
      `word prefix, best 20${query && ', English'}`,
      draw(() => `/api/v1/search?text=${encodeURIComponent(pick(words).slice(0, LETTERS))}*${query}`),
    ],
    [
      `substring, best 20${query && ', English'}`,
      draw(() => `/api/v1/autocomplete?text=${encodeURIComponent(pick(words).slice(1, 1 + LETTERS))}${query}`),
    ],
  ];
  const paths = new Map([
    ["concept with neighbours' labels", uris.map((uri) => `/api/v1/resource?uri=${encodeURIComponent(uri)}`)],
    ['children, sorted', draw(() => `/api/v1/resource/children?uri=${encodeURIComponent(pick(parentList))}`)],
    ...searches(''),
    ...searches('&lang=en'),
  ]);
  return { uris, paths };
}
