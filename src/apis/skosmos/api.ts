// Registers the REST API of Skosmos under /rest/v1.

import { STATUS_CODES } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../core/database.js';
import type { Api } from '../shared/api.js';
import { failureOf } from '../shared/failures.js';
import { prepareApi } from '../shared/prepare.js';
import { conceptRoutes } from './concepts.js';
import { dataRoutes } from './data.js';
import { listRoutes } from './lists.js';
import { mappingRoutes } from './mappings.js';
import { searchRoutes } from './search.js';
import { statisticsRoutes } from './statistics.js';
import { vocabularyRoutes } from './vocabularies.js';

const ROUTES = [vocabularyRoutes, statisticsRoutes, listRoutes, searchRoutes, conceptRoutes, mappingRoutes, dataRoutes];

function sendError(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, message } = failureOf(database, error, request, reply);
  reply.type('text/plain; charset=utf-8').send(`${status} ${STATUS_CODES[status]} : ${message}`);
}

export function registerSkosmos(server: FastifyInstance, database: Database): void {
  server.register(
    async (api: Api) => {
      await prepareApi(api, database, sendError);
      for (const routes of ROUTES) routes(api, database);
    },
    { prefix: '/rest/v1' },
  );
}
