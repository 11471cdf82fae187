// Starts the HTTP server and stops it gracefully.

import { offerSetup } from '../core/access/credentials.js';
import type { Database } from '../core/database.js';
import { messageOf, systemCodeOf, TermariumError } from '../model/errors.js';
import { buildApp } from './app.js';
import type { ServerOptions } from './options.js';
import { DEFAULT_HOST, DEFAULT_PORT } from './options.js';

/** How long requests under way may take once the server is closing. */
const GRACE_MS = 10_000;
const IDLE_SWEEP_MS = 50;

export interface ListenOptions {
  /** `127.0.0.1` by default. */
  host?: string;
  /** 3000 by default; 0 takes any free port. */
  port?: number;
}

export interface Listening {
  url: string;
  /** While `admin` has no way in: a one-time code for `POST /api/v1/setup`. */
  setupCode?: string;
}

export interface Server {
  listen(options?: ListenOptions): Promise<Listening>;
  /** Takes no new requests, and resolves when those under way have been answered. */
  close(): Promise<void>;
}

export async function createServer(database: Database, options: ServerOptions = {}): Promise<Server> {
  const app = await buildApp(database, options);
  return {
    async listen({ host = DEFAULT_HOST, port = DEFAULT_PORT } = {}): Promise<Listening> {
      const url = await app.listen({ host, port }).catch((error: unknown) => {
        const cause =
          systemCodeOf(error) === 'EADDRINUSE'
            ? 'another program has that port; choose a different one'
            : messageOf(error);
        throw new TermariumError('unavailable', `Cannot listen on ${host}:${port}: ${cause}`);
      });
      return { url, setupCode: await offerSetup(database) };
    },
    async close(): Promise<void> {
      const cutOff = setTimeout(() => app.server.closeAllConnections(), GRACE_MS);
      // A connection that was busy at first would otherwise be kept alive after its answer.
      const sweep = setInterval(() => app.server.closeIdleConnections(), IDLE_SWEEP_MS);
      await app.close().finally(() => {
        clearTimeout(cutOff);
        clearInterval(sweep);
      });
      app.log.info('stopped');
    },
  };
}
