// Hangs up on clients that have stopped sending or reading.

import type { FastifyInstance } from 'fastify';

const STALL_MS = 60_000;

/** A client that only waits for our answer may wait as long as that takes. */
export function dropStalledClients(app: FastifyInstance): void {
  app.server.setTimeout(STALL_MS);
  app.addHook('onRequest', ({ raw: request }, { raw: response }, done) => {
    response.on('timeout', () => {
      const { socket, complete } = request;
      if (complete && socket.writableLength === 0) socket.setTimeout(app.server.timeout);
      else socket.destroy();
    });
    done();
  });
}
