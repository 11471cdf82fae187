// The suite "core" measures importing, reading and searching, beside the bare parser, an empty route and Virtuoso.

import { readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { drain, get, rateOf, readsDuring, send, timesOf, writing } from './load.js';
import type { Measurement } from './measure-once.js';
import { startServer } from './processes.js';
import { median, percentile, perSecond, row, spread } from './report.js';
import { type BenchSetting, measure, serving } from './setting.js';
import { agreement, sparqlPathOf } from './sparql.js';
import { startVirtuoso, type Virtuoso } from './virtuoso.js';
import { drawTasks, pathOf, type ReadTask } from './workload.js';

const EDITS = 300;
const WARM_UP_PAGES = 30;
const TIMED_PAGES = 21;
const PAGE_SIZE = 100;
/** Virtuoso answers so few substring searches that it is measured for this many times as long. */
const SUBSTRING_TIME_FACTOR = 3;

/** Each import stands between two parses, because the machine's speed drifts. Returns the median time. */
function benchImport({ file, db, rounds }: BenchSetting, location: string): number {
  const parses = [measure('parse', file).seconds];
  const imports: Measurement[] = [];
  for (let round = 0; round < (db ? 1 : rounds); round++) {
    if (!db) rmSync(location, { force: true });
    imports.push(measure('import', file, location));
    parses.push(measure('parse', file).seconds);
  }
  const times = imports.map(({ seconds }) => seconds);
  const ratios = times.map((seconds, round) => (2 * seconds) / ((parses[round] ?? 0) + (parses[round + 1] ?? 0)));
  const peaks = imports.map(({ peakMegabytes }) => peakMegabytes);
  row('triples', String(imports[0]?.triples));
  row('bare n3 parse, s', spread(parses, 2));
  row('import until searchable, s', spread(times, 2));
  row('import / parse', spread(ratios, 1));
  row('import, peak memory, MB', spread(peaks, 0));
  return median(times);
}

async function benchTask(url: string, task: ReadTask, seconds: number, virtuoso: Virtuoso | undefined): Promise<void> {
  const paths = task.keys.map((key) => pathOf(task.work, key, task.isEnglish));
  const rate = await rateOf(url, paths, seconds);
  if (!virtuoso) return row(task.name, perSecond(rate));
  const queries = task.keys.map((key) => sparqlPathOf(task, key));
  const theirs = await rateOf(
    virtuoso.url,
    queries,
    task.work === 'substring' ? SUBSTRING_TIME_FACTOR * seconds : seconds,
  );
  const answers = await agreement(url, virtuoso.url, task);
  row(task.name, `${perSecond(rate)}  Virtuoso ${perSecond(theirs)}  ${(rate / theirs).toFixed(1)} times; ${answers}`);
}

async function benchPaging(url: string): Promise<void> {
  const list = `${url}/openskos/concepts?limit=${PAGE_SIZE}`;
  const page = (query: string): Promise<{ 'hydra:totalItems': number; 'hydra:member': { '@id': string }[] }> =>
    get(list + query);
  const offset = (await page(''))['hydra:totalItems'] - PAGE_SIZE - 1;
  const last = encodeURIComponent((await page(`&offset=${offset}`))['hydra:member'][0]?.['@id'] ?? '');
  const queries = {
    'at the start': '',
    'at the end, by last': `&last=${last}`,
    'at the end, by offset': `&offset=${offset}`,
  };
  await timesOf(Array<string>(WARM_UP_PAGES).fill(list), (each) => send(each));
  for (const [name, query] of Object.entries(queries))
    row(
      `OpenSKOS page of ${PAGE_SIZE} ${name}, ms`,
      spread(await timesOf(Array<string>(TIMED_PAGES).fill(list + query), (each) => send(each)), 1),
    );
}

async function benchReadsDuring(name: string, url: string, uris: string[], job: Promise<unknown>): Promise<void> {
  const times = await readsDuring(
    uris.map((uri) => url + pathOf('concept', uri)),
    job,
  );
  const p99 = percentile(times, 0.99);
  const most = times.reduce((a, b) => Math.max(a, b));
  row(`reads during ${name}, ms`, `p99 ${p99.toFixed(1)}, longest ${most.toFixed(0)}, of ${times.length}`);
}

async function benchBusy(url: string, key: string, uris: string[], file: string): Promise<void> {
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/octet-stream' };
  const upload = { method: 'POST', headers, body: readFileSync(file) };
  await benchReadsDuring('an export', url, uris, drain(`${url}/api/v1/export?project=bench`, [200]));
  await benchReadsDuring('a check', url, uris, send(`${url}/api/v1/quality?project=bench`, { headers }));
  await benchReadsDuring(
    'an import',
    url,
    uris,
    send(`${url}/api/v1/imports?project=again&name=${basename(file)}`, upload),
  );
}

export async function benchCore(setting: BenchSetting, { withJobs }: { withJobs: boolean }): Promise<void> {
  const { file, folder, seconds } = setting;
  const location = setting.db ?? join(folder, 'bench.db');
  const importSeconds = benchImport(setting, location);
  const empty = await startServer(join(import.meta.dirname, 'empty-server.js'), []);
  row('empty route', perSecond(await rateOf(empty.url, ['/'], seconds).finally(empty.stop)));
  const virtuoso = setting.withVirtuoso ? await startVirtuoso(file, folder) : undefined;
  if (virtuoso) {
    const { loadSeconds: load, indexSeconds: index } = virtuoso;
    const ratio = ((load + index) / importSeconds).toFixed(1);
    row("Virtuoso's import, s", `${load.toFixed(1)}, and ${index.toFixed(1)} for its text index: ${ratio} times ours`);
  }
  await serving(location, async ({ url, peakMegabytes }, key) => {
    const tasks = await drawTasks(url);
    for (const task of tasks) await benchTask(url, task, seconds, virtuoso);
    await benchPaging(url);
    const uris = tasks[0]?.keys ?? [];
    const edits = await timesOf(uris.slice(0, EDITS), (uri, index) => {
      const add = { 'skos:altLabel': [{ value: `synonym ${index}`, lang: 'en' }] };
      return send(url + pathOf('concept', uri), writing('PATCH', key, { add }));
    });
    row('durable edit, ms', spread(edits, 1));
    row('serving, peak memory, MB', peakMegabytes()?.toFixed(0) ?? 'not known on this system');
    if (withJobs) await benchBusy(url, key, uris, file);
  }).finally(virtuoso?.stop);
}
