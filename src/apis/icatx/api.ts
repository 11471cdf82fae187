// Registers the iCAT-X API twice, once in each of its dialects.

import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { withoutOperation } from '../../model/errors.js';
import { type Api, documentFailures } from '../shared/api.js';
import { failureOf } from '../shared/failures.js';
import { prepareApi } from '../shared/prepare.js';
import { icatRoutes } from './routes.js';

const failure = z.object({ error: z.string() }).meta({ id: 'IcatError' });

/** Every business rule is a 400 here. */
function sendError(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, message, details } = failureOf(database, error, request, reply);
  reply.code(status === 409 ? 400 : status).send({ error: withoutOperation(message, details) });
}

export function registerIcat(server: FastifyInstance, database: Database): void {
  for (const [prefix, dialect] of [
    ['/icat', 'spec'],
    ['/icatx/api', 'gateway'],
  ] as const) {
    server.register(
      async (api: Api) => {
        await prepareApi(api, database, sendError);
        documentFailures(api, failure);
        icatRoutes(api, database, dialect);
      },
      { prefix },
    );
  }
}
