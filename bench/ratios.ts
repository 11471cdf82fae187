// The suite "ratios" compares the ways to read one thing: through each API, with and without forgiving, on each database.

import { join } from 'node:path';
import { get, runLoad, warmUp } from './load.js';
import { median, perSecond, row, spread } from './report.js';
import { type BenchSetting, measure, serving } from './setting.js';
import { allConcepts, drawn, drawTasks, pathOf, type ReadTask, wordsOf } from './workload.js';

const DROPPED_LETTER = 3;

interface Way {
  name: string;
  url: string;
  paths: string[];
}

/** Each of the others is measured between two turns of the first, because the machine's speed drifts. */
async function compare(first: Way, others: Way[], { rounds, seconds }: BenchSetting): Promise<void> {
  const rateOf = ({ url, paths }: Way): Promise<number> => runLoad(url, paths, seconds);
  for (const { url, paths } of [first, ...others]) await warmUp(url, paths);
  const firstRates = [await rateOf(first)];
  const results = others.map((way): { way: Way; rates: number[]; ratios: number[] } => ({
    way,
    rates: [],
    ratios: [],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { way, rates, ratios } of results) {
      const rate = await rateOf(way);
      firstRates.push(await rateOf(first));
      const [before = 0, after = 0] = firstRates.slice(-2);
      rates.push(rate);
      ratios.push((before + after) / 2 / rate);
    }
  }
  row(first.name, perSecond(median(firstRates)));
  for (const { way, rates, ratios } of results)
    row(`  ${way.name}`, `${perSecond(median(rates))}  ${spread(ratios, 1)} times as long`);
}

function wayOf(url: string, { name, work, keys, isEnglish }: ReadTask): Way {
  return { name, url, paths: keys.map((key) => pathOf(work, key, isEnglish)) };
}

async function otherApis(url: string, uris: string[]): Promise<Way[]> {
  const ids: string[] = [];
  for (const uri of uris) ids.push((await get<{ id: string }>(`${url}/uris?uri=${encodeURIComponent(uri)}`)).id);
  const way = (name: string, path: string, keys = uris): Way => ({
    name,
    url,
    paths: keys.map((key) => path + encodeURIComponent(key)),
  });
  return [
    way('OpenSKOS', '/openskos/concept?uri='),
    way('Atramhasis', '/conceptschemes/bench/c/', ids),
    way('DSP', '/admin/lists/nodes/'),
    way('iCAT-X', '/icat/projects/bench?entityIRI='),
    way('Skosmos', '/rest/v1/bench/data?format=application/json&uri='),
    way('its page', '/concept?scheme=bench&uri='),
  ];
}

async function forgivingSearches(url: string, starts: string[]): Promise<Way[]> {
  const words = drawn(wordsOf(await allConcepts(url, 'bench'))).map((word) => word.toLowerCase());
  const way = (name: string, texts: string[]): Way => ({
    name,
    url,
    paths: texts.map((text) => `${pathOf('substring', text, true)}&fuzzy=true`),
  });
  return [
    way('with fuzzy', starts),
    way(
      'with fuzzy, a word that lacks a letter',
      words.map((word) => word.slice(0, DROPPED_LETTER) + word.slice(DROPPED_LETTER + 1)),
    ),
  ];
}

async function benchOneServer(url: string, setting: BenchSetting): Promise<void> {
  for (const task of await drawTasks(url)) {
    if (task.work === 'concept') await compare(wayOf(url, task), await otherApis(url, task.keys), setting);
    if (task.work === 'prefix' && task.isEnglish)
      await compare(wayOf(url, task), await forgivingSearches(url, task.keys), setting);
  }
}

async function benchDatabases(sqlite: string, postgres: string, setting: BenchSetting): Promise<void> {
  for (const task of await drawTasks(sqlite))
    await compare(wayOf(sqlite, task), [{ ...wayOf(postgres, task), name: 'on PostgreSQL' }], setting);
}

/** With a PostgreSQL database it compares that with SQLite instead. */
export async function benchRatios(setting: BenchSetting): Promise<void> {
  const { file, folder, db } = setting;
  const sqlite = join(folder, 'ratios.db');
  for (const location of db ? [sqlite, db] : [sqlite]) measure('import', file, location);
  await serving(sqlite, ({ url }) =>
    db ? serving(db, (other) => benchDatabases(url, other.url, setting)) : benchOneServer(url, setting),
  );
}
