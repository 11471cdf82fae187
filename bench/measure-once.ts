// Measures one parse or one import, in a process of its own so that its time and memory are its own.

import { createReadStream } from 'node:fs';
import { createGunzip } from 'node:zlib';

export interface Measurement {
  seconds: number;
  peakMegabytes: number;
  triples: number;
}

const [mode, file = '', location = ''] = process.argv.slice(2);

async function prepareParse(): Promise<() => Promise<number>> {
  const { Parser } = await import('n3');
  return () =>
    new Promise((resolve, reject) => {
      let triples = 0;
      const bytes = createReadStream(file);
      new Parser().parse(file.endsWith('.gz') ? bytes.pipe(createGunzip()) : bytes, (error, quad) => {
        if (error) reject(error);
        else if (quad) triples++;
        else resolve(triples);
      });
    });
}

async function prepareImport(): Promise<() => Promise<number>> {
  const { openDatabase } = await import('termarium');
  const database = await openDatabase(location);
  return async () => {
    const { triples, added } = await database.importFile(file, { project: 'bench', schemeId: 'bench' });
    await database.close();
    if (added === 0) throw new Error('The database holds this file already; give an empty one');
    return triples;
  };
}

const run = await (mode === 'parse' ? prepareParse() : prepareImport());
const start = performance.now();
const triples = await run();
const result: Measurement = {
  seconds: (performance.now() - start) / 1000,
  peakMegabytes: process.resourceUsage().maxRSS / 1024,
  triples,
};
console.log(JSON.stringify(result));
