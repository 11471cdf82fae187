// Lets a client that sends too large a body read the refusal.

import type { FastifyInstance } from 'fastify';

const MAX_DISCARDED_BYTES = 64 * 2 ** 20;

/** Fastify hangs up on a body that is too large, and a client that is still sending would never read why. */
export function discardLargeBodies(app: FastifyInstance): void {
  app.addHook('onError', ({ raw: request }, reply, { code }, done) => {
    if (code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
      reply.removeHeader('connection');
      const { socket } = request;
      let discarded = 0;
      request.on('data', (chunk: Buffer | string) => {
        discarded += Buffer.byteLength(chunk);
        if (discarded > MAX_DISCARDED_BYTES) socket.destroy();
      });
    }
    done();
  });
}
