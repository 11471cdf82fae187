// The job's own side: opens the database, does the task, and sends back progress and a result or a refusal.

import { required, TermariumError } from '../../model/errors.js';
import type { ImportProgress } from '../../model/import/report.js';
import { CONNECTIONS_PER_JOB } from '../../store/db/connection.js';
import { openStore } from '../../store/db/open.js';
import { type Database, explain } from '../database.js';
import type { Assignment, JobMessage, JobResult, JobTask } from './protocol.js';

const MIN_PROGRESS_STEP = 0.01;

/** How a job sends messages to whoever started it. */
interface Port {
  send(message: JobMessage): void;
  /** Resolves when the next piece is wanted. Only an export needs it. */
  sendPiece?: (piece: string | Uint8Array) => Promise<void>;
}

function progressTo(port: Port): (progress: ImportProgress) => void {
  let lastSent: ImportProgress | undefined;
  return (progress) => {
    if (lastSent?.phase === progress.phase && Math.abs(progress.fraction - lastSent.fraction) < MIN_PROGRESS_STEP)
      return;
    lastSent = progress;
    port.send({ type: 'progress', progress });
  };
}

/** Each job starts anew, so it loads only the code of its own task. */
async function perform(database: Database, task: JobTask, port: Port): Promise<JobResult> {
  switch (task.type) {
    case 'import': {
      const { importFile } = await import('../import/import.js');
      return { report: await importFile(database, task.actor, task.file, task.options, progressTo(port)) };
    }
    case 'revert': {
      const { undo } = await import('../write/undo/undo.js');
      return { change: await undo(database, task.actor, task.change) };
    }
    case 'edit': {
      const { editIn } = await import('../write/edit.js');
      return { edit: await editIn(database, task.actor, task.project, task.request) };
    }
    case 'check': {
      const { checkProject } = await import('../quality/check.js');
      return { quality: await checkProject(database, task.project, task.choice) };
    }
    case 'repair': {
      const { repairProject } = await import('../quality/check.js');
      return { repair: await repairProject(database, task.actor, task.project, task.choice) };
    }
    case 'export': {
      const { runExport } = await import('../export/export.js');
      await runExport(database, task.plan, required(port.sendPiece, 'receiver of the export'));
      return {};
    }
    case 'erase': {
      const { eraseProject } = await import('../projects.js');
      await eraseProject(database, task.actor, task.project);
      return {};
    }
  }
}

export async function performJob(assignment: Assignment, port: Port): Promise<void> {
  let database: Database | undefined;
  try {
    if (assignment.location === undefined) {
      const { checkFile } = await import('../quality/check.js');
      const quality = await checkFile(assignment.task.file, assignment.task.options);
      port.send({ type: 'result', result: { quality } });
    } else {
      database = await openStore(assignment.location, {
        connections: CONNECTIONS_PER_JOB,
        forImport: ['import', 'revert'].includes(assignment.task.type),
      });
      port.send({ type: 'result', result: await perform(database, assignment.task, port) });
    }
  } catch (thrown) {
    const error = database ? explain(database, thrown) : thrown;
    // An error would lose its class between threads, so it is sent as its parts.
    if (error instanceof TermariumError)
      port.send({ type: 'refusal', code: error.code, message: error.message, details: error.details });
    else throw error;
  } finally {
    await database?.close();
  }
}
