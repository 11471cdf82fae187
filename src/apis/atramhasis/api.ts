// Registers the API of Atramhasis, with its hooks and its routes.

import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { LABEL_PROPERTIES, NOTE_TYPES } from '../../formats/atramhasis/values.js';
import { identifyActors, requireKeysForWrites } from '../shared/actor.js';
import { JSON_LD } from '../shared/answers.js';
import { type Api, documentFailures } from '../shared/api.js';
import { allowOtherSites } from '../shared/cors.js';
import { guardInput } from '../shared/input-guard.js';
import { tags } from './context.js';
import { sendError } from './errors.js';
import { itemRoutes } from './item-routes.js';
import { CONTEXT_PATH, FULL_CONTEXT } from './jsonld.js';
import { languageRoutes } from './language-routes.js';
import { providerRoutes } from './provider-routes.js';
import { schemeRoutes } from './scheme-routes.js';
import { searchRoutes } from './search-routes.js';
import { failure } from './shapes.js';

function fixedRoutes(api: Api): void {
  const response = { 200: z.array(z.object({ key: z.string(), label: z.string() })) };
  for (const [kind, types] of [
    ['label', [...LABEL_PROPERTIES.keys()]],
    ['note', NOTE_TYPES],
  ] as const)
    api.get(`/${kind}types`, { schema: { tags, summary: `The types of ${kind}s`, response } }, () =>
      types.map((key) => ({ key, label: key })),
    );
  api.get(CONTEXT_PATH, { schema: { tags, summary: 'The JSON-LD context' } }, (_request, reply) =>
    reply
      .type(JSON_LD)
      .header('cache-control', 'max-age=3600, public')
      .send(JSON.stringify({ '@context': FULL_CONTEXT })),
  );
}

/** Its routes stand at the root, where its clients expect them. */
export function registerAtramhasis(server: FastifyInstance, database: Database): void {
  server.register(async (api: Api) => {
    await allowOtherSites(api);
    api.addHook('onRequest', (_request, reply, done) => {
      reply.header('vary', 'Accept');
      done();
    });
    identifyActors(api, database);
    requireKeysForWrites(api);
    guardInput(api);
    documentFailures(api, failure);
    api.setErrorHandler((error, request, reply) => sendError(database, error, request, reply));
    for (const routes of [schemeRoutes, searchRoutes, itemRoutes, providerRoutes, languageRoutes, fixedRoutes])
      routes(api, database);
  });
}
