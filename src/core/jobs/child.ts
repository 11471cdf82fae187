// The entry point of a child process that performs one job.

import { once } from 'node:events';
import { required } from '../../model/errors.js';
import { performJob } from './perform.js';
import type { Assignment } from './protocol.js';

// A signal to the whole group is for the server, which lets its jobs finish. If the server is killed, they go with it.
const die = (): boolean => process.kill(process.pid, 'SIGKILL');
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
process.on('disconnect', die);
if (!process.connected) die();

const [assignment]: Assignment[] = await once(process, 'message');
await performJob(required(assignment, 'assignment'), {
  send: (message) => process.send?.(message),
  async sendPiece(piece): Promise<void> {
    process.send?.({ type: 'piece', piece });
    await once(process, 'message');
  },
});
// The listener would keep the process alive.
process.off('disconnect', die);
