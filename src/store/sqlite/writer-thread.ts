import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, systemCodeOf } from '../../model/errors.js';
import { required } from '../../model/lists.js';
import { openFile } from './file.js';

export type Order = { sql: string; parameters: readonly unknown[] } | 'close';
export type Answer<Row = never> = { rows: Row[] } | { failure: { code: string; message: string } };

const port = required(parentPort, 'parent thread');
const file = openFile(String(workerData), 'importer');
/** The first failure of the open transaction. Nothing more may run in it, least of all outside it. */
let failed: Answer | undefined;

function run(sql: string, parameters: readonly unknown[]): Answer<unknown> {
  if (sql === 'rollback') failed = undefined;
  if (failed) return failed;
  const wasInTransaction = file.inTransaction;
  try {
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

port.on('message', (order: Order) => {
  if (order !== 'close') return port.postMessage(run(order.sql, order.parameters));
  file.close();
  return port.close();
});
