// Runs on a thread of its own, and executes the statements that a `ConnectionThread` sends it.

import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, required, systemCodeOf } from '../../../model/errors.js';
import { openFile, type Purpose } from './file.js';

export interface WorkerSetup {
  path: string;
  purpose: Purpose;
}

export interface SentStatement {
  sql: string;
  parameters: readonly unknown[];
  deadline?: number;
}

export type Answer<Row = never> = { rows: Row[] } | { failure: { code: string; message: string } };

const port = required(parentPort, 'parent thread');
const { path, purpose }: WorkerSetup = workerData;
const file = openFile(path, purpose);
/** The first failure of the open transaction. Nothing more may run in it, least of all outside it. */
let failed: Answer | undefined;

function run({ sql, parameters, deadline }: SentStatement): Answer<unknown> {
  if (sql === 'rollback') failed = undefined;
  if (failed) return failed;
  const wasInTransaction = file.inTransaction;
  try {
    if (deadline !== undefined) file.setDeadline(deadline);
    const statement = file.prepare(sql);
    if (statement.reader) return { rows: statement.all(parameters) };
    statement.run(parameters);
    return { rows: [] };
  } catch (error) {
    const answer = { failure: { code: systemCodeOf(error), message: messageOf(error) } };
    if (wasInTransaction) failed = answer;
    return answer;
  }
}

// A list of statements gets the answer to its last.
port.on('message', (statements: SentStatement[] | 'close') => {
  if (statements !== 'close') return port.postMessage(statements.map(run).at(-1));
  file.close();
  return port.close();
});
