import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { required } from '../../model/lists.js';
import { performJob } from './perform.js';

const port = required(parentPort, 'parent thread');

await performJob(workerData, {
  send: (message) => port.postMessage(message),
  nextReply: () => once(port, 'message'),
});
