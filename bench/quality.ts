// Checking and updating beside importing. Each step runs in a new process, so that its time and memory are its own.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { checkFile, openDatabase } from 'termarium';
import { runNode } from './processes.js';

const ROUNDS = 3;

async function perform(step: string, file: string, location: string): Promise<string> {
  if (step === 'check the file') return JSON.stringify((await checkFile(file)).counts);
  const database = await openDatabase(location);
  try {
    if (step === 'check the project') return JSON.stringify((await database.check()).counts);
    const { added, updated, removed } = await database.importFile(file, {
      project: 'bench',
      replace: step !== 'import',
    });
    return JSON.stringify({ added, updated, removed });
  } finally {
    await database.close();
  }
}

/** The Turtle with every nth text that has a language changed. */
function edition(turtle: string, nth: number): string {
  let count = 0;
  return turtle.replace(/"@(?=[a-z]{2})/g, (end) => (++count % nth === 0 ? ` revised${end}` : end));
}

function compare(file: string, folder: string): void {
  const bytes = readFileSync(file);
  const turtle = (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  const [few, all] = [join(folder, 'few.ttl'), join(folder, 'all.ttl')];
  writeFileSync(few, edition(turtle, 200));
  writeFileSync(all, edition(turtle, 1));
  const steps = Object.entries({
    import: file,
    'check the file': file,
    'check the project': file,
    'replace, one text in 200 changed': few,
    'replace, every text changed': all,
  });
  for (let round = 1; round <= ROUNDS; round++)
    for (const [step, input] of steps)
      console.log(runNode(import.meta.filename, [input, step, join(folder, `${round}.db`)]));
}

const [file = join(process.env.TERMARIUM_CORPUS ?? '.', 'vocabularies', 'iconclass.ttl.gz'), step, location] =
  process.argv.slice(2);
if (step && location) {
  const start = performance.now();
  const result = await perform(step, file, location);
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const [seconds, busy] = [(performance.now() - start) / 1000, (userCPUTime + systemCPUTime) / 1e6];
  console.log(
    `${step.padEnd(34)} ${seconds.toFixed(1)} s, ${busy.toFixed(1)} s of CPU, ${Math.round(maxRSS / 1024)} MB  ${result}`,
  );
} else {
  const folder = mkdtempSync(join(tmpdir(), 'termarium-bench-'));
  try {
    compare(file, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
