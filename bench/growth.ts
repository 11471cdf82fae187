// The suite "growth" compares one copy of a vocabulary with several. Both are served at once and asked in turns.

import { join } from 'node:path';
import { inTurns, rateOf, send, writing } from './load.js';
import { perSecond, row, spread } from './report.js';
import { type BenchSetting, measure, serving } from './setting.js';
import { drawTasks, pathOf } from './workload.js';

const WORDS = 300;
const ONE_HIT = 'a word with one hit';

interface Site {
  url: string;
  /** By the name of the task. */
  paths: Map<string, string[]>;
}

/** Copies multiply the hits of every word in the file, so words with one hit are added afterwards. */
async function prepare(url: string, key: string): Promise<Site> {
  const tasks = (await drawTasks(url)).filter(({ isEnglish }) => !isEnglish);
  const paths = new Map(tasks.map(({ name, work, keys }) => [name, keys.map((each) => pathOf(work, each))]));
  const searches: string[] = [];
  for (const [index, uri] of (tasks[0]?.keys ?? []).slice(0, WORDS).entries()) {
    const word = `unique${index}word`;
    const add = { 'skos:altLabel': [{ value: `a ${word}`, lang: 'en' }] };
    await send(url + pathOf('concept', uri), writing('PATCH', key, { add }));
    searches.push(pathOf('rare word', word));
  }
  return { url, paths: paths.set(ONE_HIT, searches) };
}

async function compare(small: Site, large: Site, { rounds, seconds }: BenchSetting): Promise<void> {
  for (const name of small.paths.keys()) {
    const rate = ({ url, paths }: Site): Promise<number> => rateOf(url, paths.get(name) ?? [], seconds);
    const { medians, ratios } = await inTurns(
      rounds,
      () => rate(small),
      () => rate(large),
    );
    row(name, `${medians.map(perSecond).join(' and ')}  ${spread(ratios, 1)} times as slow`);
  }
}

export async function benchGrowth(setting: BenchSetting): Promise<void> {
  const { original, file, folder, db, secondDb } = setting;
  if (file === original || (db && !secondDb))
    throw new Error('The suite "growth" needs --copies, and on PostgreSQL a second --db');
  const small = db ?? join(folder, 'one.db');
  const large = secondDb ?? join(folder, 'all.db');
  const one = measure('import', original, small);
  const all = measure('import', file, large);
  for (const [name, figure] of [
    ['import, s', 'seconds'],
    ['import, peak memory, MB', 'peakMegabytes'],
  ] as const)
    row(
      name,
      `${one[figure].toFixed(1)} and ${all[figure].toFixed(1)}  ${(all[figure] / one[figure]).toFixed(1)} times`,
    );
  await serving(small, (first, firstKey) =>
    serving(large, async (second, secondKey) =>
      compare(await prepare(first.url, firstKey), await prepare(second.url, secondKey), setting),
    ),
  );
}
