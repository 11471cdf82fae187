// npm run bench -- [FILE] [--db postgres://…] [--rounds 5] [--seconds 5]
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { editTimes, rateOf } from './load.js';
import type { Measurement } from './measure-once.js';
import { runNode, startServer } from './processes.js';
import { drawWorkload } from './workload.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    db: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    seconds: { type: 'string', default: '5' },
  },
});
const file =
  positionals[0] ?? join(process.env.TERMARIUM_CORPUS ?? '../shared/data', 'vocabularies', 'iconclass.ttl.gz');
const seconds = Number(values.seconds);
const CLI = join(import.meta.dirname, '../../dist/cli/main.js');

function median(numbers: number[]): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)] ?? Number.NaN;
}

function spread(numbers: number[], digits: number): string {
  return `${median(numbers).toFixed(digits)} (${Math.min(...numbers).toFixed(digits)} to ${Math.max(...numbers).toFixed(digits)})`;
}

function row(name: string, figure: string): void {
  console.log(`${name.padEnd(36)}${figure}`);
}

function measure(...args: string[]): Measurement {
  return JSON.parse(runNode(join(import.meta.dirname, 'measure-once.js'), args));
}

/** Each import stands between two parses, because the machine's speed drifts. Returns the last database. */
function benchImport(folder: string): string {
  const parses = [measure('parse', file)];
  const imports: Measurement[] = [];
  const location = values.db ?? join(folder, 'bench.db');
  for (let round = 0; round < (values.db ? 1 : Number(values.rounds)); round++) {
    if (!values.db) rmSync(location, { force: true });
    imports.push(measure('import', file, location));
    parses.push(measure('parse', file));
  }
  const ratios = imports.map(
    (each, round) => (2 * each.seconds) / ((parses[round]?.seconds ?? 0) + (parses[round + 1]?.seconds ?? 0)),
  );
  row('triples', String(imports[0]?.triples));
  row(
    'bare n3 parse, s',
    spread(
      parses.map((each) => each.seconds),
      2,
    ),
  );
  row(
    'import until searchable, s',
    spread(
      imports.map((each) => each.seconds),
      2,
    ),
  );
  row('import / parse', spread(ratios, 1));
  row(
    'import, peak memory, MB',
    spread(
      imports.map((each) => each.peakMegabytes),
      0,
    ),
  );
  return location;
}

async function benchServing(location: string): Promise<void> {
  const empty = await startServer(join(import.meta.dirname, 'empty-server.js'), []);
  const ceiling = await rateOf(empty.url, ['/'], seconds).finally(empty.stop);
  row('empty route', `${ceiling.toFixed(0).padStart(6)} /s`);
  const key = runNode(CLI, ['key', 'create', '--db', location]);
  const server = await startServer(CLI, ['serve', '--db', location, '--port', '0', '--log-level', 'warn']);
  try {
    const { uris, paths } = await drawWorkload(server.url);
    for (const [name, requests] of paths) {
      const rate = await rateOf(server.url, requests, seconds);
      row(
        name,
        `${rate.toFixed(0).padStart(6)} /s  ${((100 * rate) / ceiling).toFixed(1).padStart(5)}% of the empty route`,
      );
    }
    row('durable edit, ms', spread(await editTimes(server.url, key, uris), 1));
    row('serving, peak memory, MB', server.peakMegabytes()?.toFixed(0) ?? 'not known on this system');
  } finally {
    await server.stop();
  }
}

if (existsSync(file)) {
  console.log(
    `${basename(file)} on ${values.db ? 'PostgreSQL' : 'SQLite'}; Node ${process.version}; ${cpus().length} × ${cpus()[0]?.model}; median (range)`,
  );
  const folder = mkdtempSync(join(tmpdir(), 'termarium-bench-'));
  try {
    await benchServing(benchImport(folder));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
} else {
  console.error(`There is no ${file}. Name a Turtle file, or set TERMARIUM_CORPUS.`);
  process.exitCode = 1;
}
