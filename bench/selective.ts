// A search with one hit. Copies multiply the hits of every word in the file, so the words are added afterwards.
import { join } from 'node:path';
import { rateOf, send, writing } from './load.js';
import { perSecond, row } from './report.js';
import { type Setting, serving, termarium } from './setting.js';
import { allConcepts, drawn, pathOf } from './workload.js';

const WORDS = 300;

export async function benchSelective({ file, folder, db, seconds }: Setting): Promise<void> {
  const location = db ?? join(folder, 'bench.db');
  termarium(location, 'import', file, '--project', 'bench');
  await serving(location, async ({ url }, key) => {
    const paths: string[] = [];
    for (const [index, { uri }] of drawn(await allConcepts(url, 'bench'), WORDS).entries()) {
      const word = `unique${index}word`;
      const add = { 'skos:altLabel': [{ value: `a ${word}`, lang: 'en' }] };
      await send(url + pathOf('concept', uri), writing('PATCH', key, { add }));
      paths.push(pathOf('rare word', word));
    }
    row('a word with one hit', perSecond(await rateOf(url, paths, seconds)));
  });
}
