import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { TermariumError } from '../../model/errors.js';
import type { ImportProgress } from '../../model/import.js';
import { required } from '../../model/lists.js';
import { openStore } from '../../store/open.js';
import { type Database, explain } from '../database.js';
import { runExport } from '../export/export.js';
import { importFile } from '../import/import.js';
import { revertEdition } from '../import/revert.js';
import { eraseProject } from '../projects.js';
import { checkFile, checkProject, repairProject } from '../quality/check.js';
import type { Assignment, Message, Outcome, Reply, Task } from './protocol.js';

const LEAST_PROGRESS = 0.01;

const port = required(parentPort, 'parent thread');
const assignment: Assignment = workerData;

function send(message: Message): void {
  port.postMessage(message);
}

async function sendPiece(piece: string | Uint8Array): Promise<void> {
  send({ type: 'piece', piece });
  const [reply]: Reply[] = await once(port, 'message');
  if (reply === 'stop') throw new TermariumError('unavailable', 'The export was abandoned');
}

let told: ImportProgress | undefined;

function onProgress(progress: ImportProgress): void {
  if (told?.phase === progress.phase && Math.abs(progress.fraction - told.fraction) < LEAST_PROGRESS) return;
  told = progress;
  send({ type: 'progress', progress });
}

async function perform(database: Database, task: Task): Promise<Outcome> {
  switch (task.type) {
    case 'import':
      return { report: await importFile(database, task.actor, task.file, task.options, onProgress) };
    case 'revert':
      return { change: await revertEdition(database, task.actor, task.change) };
    case 'check':
      return { quality: await checkProject(database, task.project, task.choice) };
    case 'repair':
      return { repair: await repairProject(database, task.actor, task.project, task.choice) };
    case 'export':
      await runExport(database, task.plan, sendPiece);
      return {};
    case 'erase':
      await eraseProject(database, task.actor, task.project);
      return {};
  }
}

let database: Database | undefined;
try {
  if (assignment.location === undefined) {
    send({ type: 'outcome', outcome: { quality: await checkFile(assignment.task.file, assignment.task.options) } });
  } else {
    database = await openStore(assignment.location, { forImport: assignment.task.type === 'import' });
    send({ type: 'outcome', outcome: await perform(database, assignment.task) });
  }
} catch (thrown) {
  const error = database ? explain(database, thrown) : thrown;
  // An error loses its class between threads.
  if (error instanceof TermariumError)
    send({ type: 'refusal', code: error.code, message: error.message, details: error.details });
  else throw error;
} finally {
  await database?.close();
}
