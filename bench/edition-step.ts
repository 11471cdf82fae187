// Runs one step of the suite "editions", in a process of its own so that its time and memory are its own.

import { checkFile, openDatabase } from 'termarium';
import { row } from './report.js';

const MAX_RESULT_LENGTH = 80;

const [step = '', file = '', location = ''] = process.argv.slice(2);

async function perform(): Promise<object> {
  if (step === 'check the file') return (await checkFile(file)).counts;
  const database = await openDatabase(location);
  try {
    if (step === 'check the project') return (await database.check()).counts;
    const { added, updated, removed } = await database.importFile(file, {
      project: 'bench',
      replace: step !== 'import',
    });
    return { added, updated, removed };
  } finally {
    await database.close();
  }
}

const start = performance.now();
const result = await perform();
const seconds = (performance.now() - start) / 1000;
const megabytes = process.resourceUsage().maxRSS / 1024;
// A check runs in another process, whose memory is not counted here.
const memory = step.startsWith('check') ? '' : `, ${megabytes.toFixed(0)} MB`;
row(step, `${seconds.toFixed(1)} s${memory}  ${JSON.stringify(result).slice(0, MAX_RESULT_LENGTH)}`);
