// Installs the hooks and error handlers that most APIs need.

import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../core/database.js';
import { identifyActors } from './actor.js';
import { allowOtherSites } from './cors.js';
import { guardInput } from './input-guard.js';
import { noRoute } from './no-route.js';

type SendError = (database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply) => void;

/** For an API under a prefix: every error there, an unknown route too, has the API's own shape. */
export function answerErrors(api: FastifyInstance, database: Database, sendError: SendError): void {
  api.setErrorHandler((error, request, reply) => sendError(database, error, request, reply));
  api.setNotFoundHandler((request, reply) => sendError(database, noRoute(request), request, reply));
}

/** What an API needs that takes bearer keys and may be called from any site. */
export async function prepareApi(api: FastifyInstance, database: Database, sendError: SendError): Promise<void> {
  await allowOtherSites(api);
  identifyActors(api, database);
  guardInput(api);
  answerErrors(api, database, sendError);
}
