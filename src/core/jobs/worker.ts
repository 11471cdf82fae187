// The entry point of a worker thread that performs one job.

import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { required, TermariumError } from '../../model/errors.js';
import { performJob } from './perform.js';
import type { JobMessage, PieceReply } from './protocol.js';

const port = required(parentPort, 'parent thread');

function send(message: JobMessage): void {
  port.postMessage(message);
}

async function sendPiece(piece: string | Uint8Array): Promise<void> {
  send({ type: 'piece', piece });
  const [reply]: PieceReply[] = await once(port, 'message');
  if (reply === 'stop') throw new TermariumError('unavailable', 'The export was abandoned');
}

await performJob(workerData, { send, sendPiece });
