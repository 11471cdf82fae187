// The entry point of a worker thread that performs one job.

import { parentPort, workerData } from 'node:worker_threads';
import { required } from '../../model/errors.js';
import { performJob } from './perform.js';

const port = required(parentPort, 'parent thread');

await performJob(workerData, { send: (message) => port.postMessage(message) });
