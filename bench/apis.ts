// The suite "apis" measures Atramhasis and reconciliation on STW, and iCAT-X on ICD-11.

import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { get, inTurns, rateOf, send, timesOf, writing } from './load.js';
import { median, perSecond, row, spread } from './report.js';
import { type BenchSetting, serving, termarium } from './setting.js';
import { allConcepts, drawn, type ListedConcept, pathOf, picker, wordsOf } from './workload.js';

const REQUESTS = 1000;
const BATCH_SIZE = 10;
const SYNCS = 100;
const SYNC_BYTES = 8192;

/** The ways to alter a label, as bits. */
const ROTATE_WORDS = 1;
const MISTYPE = 2;
const CHANGE_CASE = 4;

/** The first half only warms up. */
async function latency<T>(name: string, items: T[], work: (item: T, index: number) => Promise<unknown>): Promise<void> {
  row(`${name}, ms`, spread((await timesOf(items, work)).slice(items.length / 2), 2));
}

async function syncTime(folder: string): Promise<number> {
  const file = openSync(join(folder, 'sync'), 'w');
  const times = await timesOf(Array.from({ length: SYNCS }), async () => {
    writeSync(file, Buffer.alloc(SYNC_BYTES), 0, SYNC_BYTES, 0);
    fsyncSync(file);
  });
  closeSync(file);
  return median(times);
}

async function benchAtramhasis(url: string, key: string, concepts: ListedConcept[]): Promise<void> {
  const items: string[] = [];
  for (const { uri } of drawn(concepts, 2 * REQUESTS)) {
    const { id } = await get<{ id: string }>(`${url}/uris?uri=${encodeURIComponent(uri)}`);
    items.push(`${url}/conceptschemes/stw/c/${encodeURIComponent(id)}`);
  }
  await latency('Atramhasis read', items, (item) => send(item));
  await latency('Atramhasis search, 25 hits', drawn(wordsOf(concepts), 2 * REQUESTS), (word) =>
    send(`${url}/conceptschemes/stw/c?label=${encodeURIComponent(word)}`, { headers: { range: 'items=0-24' } }),
  );
  const changes: { item: string; body: object }[] = [];
  for (const [index, item] of [...new Set(items)].slice(0, REQUESTS).entries()) {
    const body = await get<{ labels: object[] }>(item);
    body.labels.push({ type: 'altLabel', label: `synonym ${index}`, language: 'en' });
    changes.push({ item, body });
  }
  await latency('Atramhasis PUT, durable', changes, ({ item, body }) => send(item, writing('PUT', key, body)));
}

/** Each of three changes is made or not at random, and at least one is. */
function altered(label: string, pick: ReturnType<typeof picker>): string {
  const changes = pick([1, 2, 3, 4, 5, 6, 7]);
  const words = label.split(' ');
  if (changes & ROTATE_WORDS) words.push(...words.splice(0, 1));
  const letters = [...words.join(' ')];
  const places = [...letters.keys()].filter((at) => /\p{L}/u.test(letters[at] ?? ''));
  if (changes & MISTYPE) {
    const at = pick(places);
    const letter = pick([...'abcdefghijklmnopqrstuvwxyz']);
    letters[at] = pick([letter, '', letters[at] + letter]);
  }
  const text = letters.join('');
  return changes & CHANGE_CASE ? pick([text.toUpperCase(), text.toLowerCase()]) : text;
}

async function benchReconciling(url: string, concepts: ListedConcept[]): Promise<void> {
  const pick = picker();
  const cases = drawn(
    concepts.filter(({ label }) => label),
    REQUESTS,
  ).map(({ uri, label }) => ({ uri, query: altered(label?.value ?? '', pick) }));
  const counts = { first: 0, matched: 0, wrong: 0 };
  const start = performance.now();
  for (let at = 0; at < cases.length; at += BATCH_SIZE) {
    const batch = cases.slice(at, at + BATCH_SIZE);
    const queries = JSON.stringify(Object.fromEntries(batch.map(({ query }, index) => [index, { query }])));
    const answers = await get<Record<string, { result: { id: string; match: boolean }[] }>>(
      `${url}/reconcile/stw?${new URLSearchParams({ lang: 'en', queries })}`,
    );
    for (const [index, { uri, query }] of batch.entries()) {
      const candidates = answers[index]?.result ?? [];
      const match = candidates.find((candidate) => candidate.match);
      counts.first += Number(candidates[0]?.id === uri);
      counts.matched += Number(match !== undefined);
      if (match === undefined || match.id === uri) continue;
      counts.wrong++;
      console.error(`"${query}" was made from ${uri}, and matched ${match.id}`);
    }
  }
  row('reconciling altered labels', perSecond((1000 * cases.length) / (performance.now() - start)));
  row('the right concept first', `${counts.first} of ${cases.length}`);
  row('match set, and wrong', `${counts.matched}, and ${counts.wrong}`);
}

async function benchIcat(url: string, seconds: number, rounds: number): Promise<void> {
  const uris = drawn(await allConcepts(url, 'icd')).map(({ uri }) => uri);
  const rate = (path: (uri: string) => string): Promise<number> => rateOf(url, uris.map(path), seconds);
  const {
    medians: [plain, entity],
    ratios,
  } = await inTurns(
    rounds,
    () => rate((uri) => pathOf('concept', uri)),
    () => rate((uri) => `/icat/projects/icd?entityIRI=${encodeURIComponent(uri)}`),
  );
  const shares = ratios.map((ratio) => 1 / ratio);
  row('ICD-11 concept through /api/v1', perSecond(plain));
  row('ICD-11 entity through iCAT-X', `${perSecond(entity)}  ${spread(shares, 2)} of that`);
}

export async function benchApis({ corpus, folder, seconds, rounds }: BenchSetting): Promise<void> {
  const stw = join(folder, 'stw.db');
  const icd = join(folder, 'icd.db');
  termarium(stw, 'import', join(corpus, 'vocabularies/stw.ttl.gz'));
  await serving(stw, async ({ url }, key) => {
    const concepts = await allConcepts(url, 'stw');
    await benchReconciling(url, concepts);
    await benchAtramhasis(url, key, concepts);
  });
  row("the disk's sync, ms", (await syncTime(folder)).toFixed(2));
  const files = ['en', 'es', 'pt'].map((lang) => `icatx/hierarchy/SimpleTabulation-ICD-11-MMS-${lang}.txt.gz`);
  const times = await timesOf(files, async (file) => termarium(icd, 'import', join(corpus, file), '--project', 'icd'));
  row('ICD-11 import in en, es and pt, s', times.map((time) => (time / 1000).toFixed(1)).join(', '));
  await serving(icd, ({ url }) => benchIcat(url, seconds, rounds));
}
