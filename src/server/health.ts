import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { type Database, ping } from '../core/database.js';
import { VERSION } from '../core/installation.js';

const health = z.object({
  status: z.enum(['ok', 'down']),
  version: z.string(),
  checks: z.object({ database: z.boolean() }),
});

export function registerHealth(server: FastifyInstance, database: Database): void {
  const schema = {
    tags: ['Server'],
    summary: 'Whether the server and its database answer',
    response: { 200: health, 503: health },
  };
  server.get('/health', { schema }, async (request, reply): Promise<z.output<typeof health>> => {
    try {
      await ping(database);
      return { status: 'ok', version: VERSION, checks: { database: true } };
    } catch (error) {
      request.log.error({ err: error }, 'the database does not answer');
      reply.code(503);
      return { status: 'down', version: VERSION, checks: { database: false } };
    }
  });
}
