// The suite "relevance" measures how often the forgiving search puts the wanted concept first, beside MiniSearch.

import { join } from 'node:path';
import MiniSearch from 'minisearch';
import { get } from './load.js';
import { row } from './report.js';
import { type BenchSetting, serving, termarium } from './setting.js';
import { CHANGES, type Change } from './typing.js';
import { allConcepts, picker } from './workload.js';

const QUERIES = 300;
const VOCABULARIES = [
  { file: 'unesco.nt.gz', languages: ['en', 'fr', 'es', 'ru', 'ar'] },
  { file: 'stw.ttl.gz', languages: ['en', 'de'] },
  { file: 'uat.rdf.gz', languages: ['en'] },
  { file: 'agrovoc-en.rdf.gz', languages: ['en'] },
  { file: 'gemet-de.rdf.gz', languages: ['de'] },
  { file: 'ykl.ttl.gz', languages: ['fi', 'sv'] },
];

interface Entry {
  id: string;
  label: string;
  synonyms: string;
}

interface Hits {
  items: { uri: string; near: boolean }[];
}

interface Case {
  query: string;
  /** Whichever of the concepts with the label comes first, the search is right. */
  wanted: string[];
}

async function entriesOf(url: string, project: string, lang: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const { uri, label } of await allConcepts(url, project, lang)) {
    if (label?.lang !== lang) continue;
    const { properties } = await get<{ properties: Record<string, { value: string; lang?: string }[]> }>(
      `${url}/api/v1/resource?${new URLSearchParams({ uri, project })}`,
    );
    const synonyms = (properties['skos:altLabel'] ?? []).filter((each) => each.lang === lang);
    entries.push({ id: uri, label: label.value, synonyms: synonyms.map(({ value }) => value).join('\n') });
  }
  return entries;
}

/** A changed label that is another concept's label is left out, because that concept is then the right answer. */
function casesOf(entries: Entry[], change: Change, lang: string): Case[] {
  const pick = picker();
  const taken = new Set(entries.flatMap(({ label, synonyms }) => `${label}\n${synonyms}`.toLowerCase().split('\n')));
  const changed = entries.flatMap(({ label }) => {
    const query = change(label, lang, pick);
    return query === undefined || taken.has(query.toLowerCase()) ? [] : { label, query };
  });
  const idsByLabel = new Map<string, string[]>();
  for (const { id, label } of entries)
    idsByLabel.set(label.toLowerCase(), [...(idsByLabel.get(label.toLowerCase()) ?? []), id]);
  return Array.from({ length: changed.length === 0 ? 0 : QUERIES }, () => pick(changed)).map(({ label, query }) => ({
    query,
    wanted: idsByLabel.get(label.toLowerCase()) ?? [],
  }));
}

function percent(count: number, of: number): string {
  return `${((100 * count) / of).toFixed(1)}%`;
}

/** With a second server, it also counts the pages of hits that differ between the two. */
async function benchLanguage([url = '', other]: string[], project: string, lang: string): Promise<void> {
  const entries = await entriesOf(url, project, lang);
  const rival = new MiniSearch<Entry>({
    fields: ['label', 'synonyms'],
    searchOptions: { prefix: true, fuzzy: 0.2, combineWith: 'AND', boost: { label: 2 } },
  });
  rival.addAll(entries);
  for (const [name, change] of Object.entries(CHANGES)) {
    const cases = casesOf(entries, change, lang);
    const counts = { ours: 0, theirs: 0, different: 0 };
    for (const { query, wanted } of cases) {
      const path = `/api/v1/autocomplete?${new URLSearchParams({ text: query, fuzzy: 'true', project, lang })}`;
      const hits = await get<Hits>(url + path);
      counts.ours += Number(wanted.includes(hits.items[0]?.uri ?? ''));
      counts.theirs += Number(wanted.includes(rival.search(query)[0]?.id));
      if (other) counts.different += Number(JSON.stringify(await get<Hits>(other + path)) !== JSON.stringify(hits));
    }
    if (cases.length === 0) continue;
    const comparison = other ? `; ${counts.different} pages differ on PostgreSQL` : '';
    row(
      `${project} ${lang}, ${name}`,
      `${percent(counts.ours, cases.length)}  MiniSearch ${percent(counts.theirs, cases.length)}${comparison}`,
    );
  }
}

export async function benchRelevance({ corpus, folder, db }: BenchSetting): Promise<void> {
  const file = join(folder, 'relevance.db');
  const projects = VOCABULARIES.map((each) => ({ ...each, code: each.file.replace(/[.-].*/, '') }));
  for (const location of db ? [file, db] : [file])
    for (const each of projects)
      termarium(location, 'import', join(corpus, 'vocabularies', each.file), '--project', each.code);
  const benchAll = async (urls: string[]): Promise<void> => {
    for (const { code, languages } of projects) for (const lang of languages) await benchLanguage(urls, code, lang);
  };
  await serving(file, ({ url }) => (db ? serving(db, (other) => benchAll([url, other.url])) : benchAll([url])));
}
