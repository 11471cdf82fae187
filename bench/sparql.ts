// Puts the same work as SPARQL queries, and checks that Virtuoso and Termarium give the same answers.

import { get } from './load.js';
import { GRAPH } from './virtuoso.js';
import { type ListedConcept, pathOf, type ReadTask } from './workload.js';

const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const LINKS = ['broader', 'narrower'];
const COMPARED = 40;
const HITS_PER_PAGE = 1000;
const MAX_HITS = 10_000;

type Binding = Record<string, { value: string; 'xml:lang'?: string } | undefined>;

function pathFor(query: string): string {
  return `/sparql?${new URLSearchParams({ query, 'default-graph-uri': GRAPH, format: 'application/sparql-results+json' })}`;
}

function hitsPattern({ work, isEnglish }: ReadTask, key: string): string {
  const test =
    work === 'substring'
      ? `FILTER (contains(lcase(?label), "${key}"))`
      : `?label bif:contains "'${key}${work === 'prefix' ? '*' : ''}'"`;
  return `{ ?c skos:prefLabel ?label . ${test} ${isEnglish ? 'FILTER (lang(?label) = "en")' : ''} }`;
}

/** Shorter labels rank first, as they do for us. Virtuoso is not asked for the hits' own labels and parents. */
export function sparqlPathOf(task: ReadTask, key: string): string {
  const label = 'OPTIONAL { ?c skos:prefLabel ?label FILTER (lang(?label) = "en") }';
  if (task.work === 'concept') return pathFor(`SELECT ?p ?c ?label { <${key}> ?p ?c ${label} }`);
  if (task.work === 'children')
    return pathFor(`SELECT ?c ?label ?notation (EXISTS { ?c skos:narrower ?below } AS ?hasChildren)
      { <${key}> skos:narrower ?c ${label} OPTIONAL { ?c skos:notation ?notation } } ORDER BY ?label LIMIT 100`);
  return pathFor(`SELECT ?c ?label ${hitsPattern(task, key)} ORDER BY (strlen(?label)) LIMIT 20`);
}

interface Neighbour extends ListedConcept {
  label: { value: string; lang?: string } | null;
}

interface Answer {
  properties: Record<string, { value: string; lang?: string }[]>;
  links: Record<string, { items: Neighbour[] }>;
  items: Neighbour[];
}

function named({ uri, label }: Neighbour): string {
  return `${uri} ${label?.lang === 'en' ? label.value : ''}`;
}

async function ourFacts(url: string, task: ReadTask, key: string): Promise<string[]> {
  const path = url + pathOf(task.work, key, task.isEnglish);
  if (task.work === 'children') return (await get<Answer>(path)).items.map(named);
  if (task.work === 'concept') {
    const { properties, links } = await get<Answer>(path);
    return [
      ...(properties['skos:prefLabel'] ?? []).map(({ value, lang }) => `${value}@${lang?.toLowerCase()}`),
      ...LINKS.flatMap((name) => links[`skos:${name}`]?.items.map((end) => `${name} ${named(end)}`) ?? []),
    ];
  }
  const hits: string[] = [];
  for (let offset = 0; offset === hits.length && offset < MAX_HITS; offset += HITS_PER_PAGE) {
    const { items } = await get<Answer>(
      `${path}&fields=prefLabel&kind=concept&limit=${HITS_PER_PAGE}&offset=${offset}`,
    );
    hits.push(...items.map(({ uri }) => uri));
  }
  return hits;
}

async function theirFacts(url: string, task: ReadTask, key: string): Promise<string[]> {
  const isSearch = task.work !== 'concept' && task.work !== 'children';
  const path = isSearch ? pathFor(`SELECT DISTINCT ?c ${hitsPattern(task, key)}`) : sparqlPathOf(task, key);
  const { results } = await get<{ results: { bindings: Binding[] } }>(url + path);
  return results.bindings.flatMap(({ p, c, label }) => {
    const name = p?.value.replace(SKOS, '') ?? '';
    const end = `${c?.value} ${label?.value ?? ''}`;
    if (task.work !== 'concept') return isSearch ? (c?.value ?? []) : end;
    if (name === 'prefLabel') return `${c?.value}@${c?.['xml:lang']?.toLowerCase()}`;
    return LINKS.includes(name) ? `${name} ${end}` : [];
  });
}

/** Searches are compared by all of their hits, because ties make the best 20 differ. */
export async function agreement(ours: string, theirs: string, task: ReadTask): Promise<string> {
  let same = 0;
  let more = 0;
  for (const key of task.keys.slice(0, COMPARED)) {
    const our = new Set(await ourFacts(ours, task, key));
    const their = new Set(await theirFacts(theirs, task, key));
    const missing = [...their].filter((fact) => !our.has(fact));
    if (missing.length > 0) console.error(`${task.name}, ${key}: only Virtuoso has ${missing.slice(0, 3).join(', ')}`);
    else if (our.size === their.size) same++;
    else more++;
  }
  if (same + more < COMPARED || same === 0) process.exitCode = 1;
  return `${same} of ${COMPARED} answers the same${more > 0 ? `, ${more} with more from us` : ''}`;
}
