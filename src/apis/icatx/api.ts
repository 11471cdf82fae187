import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { identifyActors } from '../shared/actor.js';
import { type Api, documentFailures } from '../shared/api.js';
import { allowOtherSites } from '../shared/cors.js';
import { failureOf } from '../shared/failures.js';
import { guardInput } from '../shared/input-guard.js';
import { noRoute } from '../shared/methods.js';
import { icatRoutes } from './routes.js';

const failure = z.object({ error: z.string() }).meta({ id: 'IcatError' });

/** Every business rule is a 400 here. */
function sendError(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, message } = failureOf(database, error, request, reply);
  reply.code(status === 409 ? 400 : status).send({ error: message.replace(/^operations\[\d+\]: /, '') });
}

export function registerIcat(server: FastifyInstance, database: Database): void {
  for (const [prefix, dialect] of [
    ['/icat', 'spec'],
    ['/icatx/api', 'gateway'],
  ] as const) {
    server.register(
      async (api: Api) => {
        await allowOtherSites(api);
        identifyActors(api, database);
        guardInput(api);
        documentFailures(api, failure);
        api.setErrorHandler((error, request, reply) => sendError(database, error, request, reply));
        api.setNotFoundHandler((request, reply) => sendError(database, noRoute(request), request, reply));
        icatRoutes(api, database, dialect);
      },
      { prefix },
    );
  }
}
