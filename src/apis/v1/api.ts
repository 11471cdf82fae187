import type { FastifyInstance } from 'fastify';
import type { Database } from '../../core/database.js';
import { identifyActors } from '../shared/actor.js';
import { type Api, documentFailures } from '../shared/api.js';
import { guardInput } from '../shared/input-guard.js';
import { cookieActor } from '../shared/session-cookie.js';
import { commentRoutes } from './comments.js';
import { editingRoutes } from './editing.js';
import { historyRoutes } from './history.js';
import { icdRoutes } from './icd.js';
import { importProgressRoutes } from './import-progress.js';
import { PREFIX } from './prefix.js';
import { PROBLEM_TYPE, problem } from './problem.js';
import { projectRoutes } from './projects.js';
import { qualityRoutes } from './quality.js';
import { resourceRoutes } from './resources.js';
import { schemeRoutes } from './schemes.js';
import { searchRoutes } from './search.js';
import { transferRoutes } from './transfer.js';
import { usageRoutes } from './usages.js';
import { userRoutes } from './users.js';

const ROUTES = [
  searchRoutes,
  resourceRoutes,
  schemeRoutes,
  editingRoutes,
  historyRoutes,
  commentRoutes,
  usageRoutes,
  icdRoutes,
  transferRoutes,
  importProgressRoutes,
  qualityRoutes,
  projectRoutes,
  userRoutes,
];

/** Termarium's own API. */
export function registerV1(server: FastifyInstance, database: Database): void {
  const failure = { description: 'An error', content: { [PROBLEM_TYPE]: { schema: problem } } };
  server.register(
    async (api: Api) => {
      identifyActors(api, database);
      api.addHook('onRequest', async (request) => {
        if (request.headers.cookie !== undefined) request.actor ??= await cookieActor(database, request);
      });
      guardInput(api);
      api.removeContentTypeParser('text/plain');
      documentFailures(api, failure);
      for (const routes of ROUTES) routes(api, database);
    },
    { prefix: PREFIX },
  );
}
