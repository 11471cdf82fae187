// Registers the list API of the DaSCH Service Platform (DSP) under /admin and /v2.

import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../core/database.js';
import { requireKeysForWrites } from '../shared/actor.js';
import { type Api, documentFailures } from '../shared/api.js';
import { allowOtherSites } from '../shared/cors.js';
import { failureOf } from '../shared/failures.js';
import { guardInput } from '../shared/input-guard.js';
import { answerErrors } from '../shared/prepare.js';
import { actorOf, authenticationRoutes } from './authentication.js';
import { groupRoutes, ontologyRoutes } from './empty-routes.js';
import { listRoutes } from './list-routes.js';
import { projectRoutes } from './project-routes.js';
import { failure } from './shapes.js';
import { v2Routes } from './v2-routes.js';

/** DSP has no 409, and on a write an unknown node is the client's mistake. */
function sendError(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, message } = failureOf(database, error, request, reply);
  const isWrite = request.method !== 'GET' && request.method !== 'HEAD' && !request.is404;
  if (status === 409 || (status === 404 && isWrite && !request.routeOptions.config.findsFirst)) reply.code(400);
  reply.send({ message });
}

export function registerDsp(server: FastifyInstance, database: Database): void {
  const parts = [
    ['/admin', [listRoutes, projectRoutes, groupRoutes]],
    ['/v2', [v2Routes, authenticationRoutes, ontologyRoutes]],
  ] as const;
  for (const [prefix, routes] of parts) {
    server.register(
      async (api: Api) => {
        await allowOtherSites(api, { credentials: true });
        api.decorateRequest('actor', null);
        api.addHook('onRequest', async (request) => {
          request.actor = await actorOf(database, request);
        });
        if (prefix === '/admin') requireKeysForWrites(api);
        guardInput(api);
        documentFailures(api, failure);
        answerErrors(api, database, sendError);
        for (const add of routes) add(api, database);
      },
      { prefix },
    );
  }
}
