// Serves the routes by which a supervisor learns whether the process and its database answer.

import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { type Database, ping } from '../core/database.js';
import { VERSION } from '../core/installation.js';

const tags = ['Server'];
const health = z.object({ status: z.string(), version: z.string(), checks: z.object({ database: z.boolean() }) });

export function registerHealth(server: FastifyInstance, database: Database): void {
  const alive = { tags, summary: 'Whether the process answers', response: { 200: z.object({ status: z.string() }) } };
  server.get('/live', { schema: alive }, () => ({ status: 'alive' }));
  const schema = {
    tags,
    summary: 'Whether the server and its database answer',
    response: { 200: health, 503: health },
  };
  for (const [path, status] of Object.entries({ '/health': 'ok', '/ready': 'ready' })) {
    server.get(path, { schema }, async (request, reply): Promise<z.output<typeof health>> => {
      try {
        await ping(database);
        return { status, version: VERSION, checks: { database: true } };
      } catch (error) {
        request.log.error({ err: error }, 'the database does not answer');
        reply.code(503);
        return { status: 'down', version: VERSION, checks: { database: false } };
      }
    });
  }
}
