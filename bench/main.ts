// Runs the suites of benchmarks that the command line names.

import { appendFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchApis } from './apis.js';
import { benchCore } from './core.js';
import { benchCosts } from './costs.js';
import { benchEditions } from './editions.js';
import { benchGrowth } from './growth.js';
import { benchRatios } from './ratios.js';
import { benchRelevance } from './relevance.js';
import { type BenchSetting, turtleOf } from './setting.js';
import { hasVirtuoso } from './virtuoso.js';

const corpus = process.env.TERMARIUM_CORPUS ?? '.';
// npm run bench -- [SUITE...] [--file TURTLE] [--copies 10] [--db postgres://…] [--rounds 5] [--seconds 5] [--alone]
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    file: { type: 'string', default: join(corpus, 'vocabularies', 'iconclass.ttl.gz') },
    copies: { type: 'string', default: '1' },
    db: { type: 'string', multiple: true, default: [] },
    rounds: { type: 'string', default: '5' },
    seconds: { type: 'string', default: '5' },
    alone: { type: 'boolean', default: false },
  },
});
const copies = Number(values.copies);
const SUITES = new Map<string, (setting: BenchSetting) => Promise<void> | void>([
  ['core', (setting) => benchCore(setting, { withJobs: copies === 1 })],
  ['ratios', benchRatios],
  ['growth', benchGrowth],
  ['apis', benchApis],
  ['editions', benchEditions],
  ['relevance', benchRelevance],
  ['costs', benchCosts],
]);

/** Each copy has other `http:` IRIs, apart from those of the prefixes. */
function multiplied(folder: string): string {
  const turtle = turtleOf(values.file);
  const path = join(folder, 'copies.ttl');
  for (let copy = 0; copy < copies; copy++)
    appendFileSync(path, turtle.replace(/(?<!@prefix [\w-]*: )<http:\/\//g, `<http://copy${copy}.`));
  return path;
}

async function run(folder: string): Promise<void> {
  const [db, secondDb] = values.db;
  const withVirtuoso = !values.alone && copies === 1 && hasVirtuoso();
  const machine = `Node ${process.version}; ${cpus().length} × ${cpus()[0]?.model}`;
  console.log(`${copies} × ${basename(values.file)} on ${db ? 'PostgreSQL' : 'SQLite'}; ${machine}; median (range)`);
  if (!withVirtuoso) console.log('Without Virtuoso, which takes one copy and virtuoso-t on PATH.');
  const file = copies === 1 ? values.file : multiplied(folder);
  const setting = {
    file,
    original: values.file,
    corpus,
    folder,
    db,
    secondDb,
    withVirtuoso,
    rounds: Number(values.rounds),
    seconds: Number(values.seconds),
  };
  const names = positionals.length > 0 ? positionals : ['core', 'apis'];
  for (const name of names) await SUITES.get(name)?.(setting);
}

const unknown = positionals.find((name) => !SUITES.has(name));
if (unknown !== undefined || !existsSync(values.file)) {
  console.error(
    unknown === undefined
      ? `There is no ${values.file}. Set TERMARIUM_CORPUS, or name a Turtle file with --file.`
      : `"${unknown}" is not one of ${[...SUITES.keys()].join(', ')}.`,
  );
  process.exitCode = 1;
} else {
  const folder = mkdtempSync(join(tmpdir(), 'termarium-bench-'));
  await run(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}
