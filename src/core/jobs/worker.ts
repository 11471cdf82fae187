import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { TermariumError } from '../../model/errors.js';
import { required } from '../../model/lists.js';
import { openStore } from '../../store/open.js';
import { type Database, explain } from '../database.js';
import { runExport } from '../export/export.js';
import { importFile } from '../import/import.js';
import { eraseProject } from '../projects.js';
import type { Assignment, Message, Reply, Task } from './protocol.js';

const port = required(parentPort, 'parent thread');
const { location, task }: Assignment = workerData;

function send(message: Message): void {
  port.postMessage(message);
}

async function sendText(text: string): Promise<void> {
  send({ type: 'text', text });
  const [reply]: Reply[] = await once(port, 'message');
  if (reply === 'stop') throw new TermariumError('unavailable', 'The export was abandoned');
}

async function perform(database: Database, work: Task): Promise<void> {
  if (work.type === 'export') return runExport(database, work.plan, sendText);
  if (work.type === 'erase') return eraseProject(database, work.actor, work.project);
  send({
    type: 'report',
    report: await importFile(database, work.actor, work.file, work.options, (progress) =>
      send({ type: 'progress', progress }),
    ),
  });
}

let database: Database | undefined;
try {
  database = await openStore(location, { forImport: task.type === 'import' });
  await perform(database, task);
} catch (thrown) {
  const error = database ? explain(database, thrown) : thrown;
  // An error loses its class between threads.
  if (error instanceof TermariumError)
    send({ type: 'refusal', code: error.code, message: error.message, details: error.details });
  else throw error;
} finally {
  await database?.close();
}
