// Registers Termarium's own API under /api/v1.

import type { FastifyInstance } from 'fastify';
import type { Database } from '../../core/database.js';
import { identifyActors } from '../shared/actor.js';
import { type Api, documentFailures } from '../shared/api.js';
import { guardInput } from '../shared/input-guard.js';
import { cookieActor } from '../shared/session-cookie.js';
import { importProgressRoutes } from './import-progress.js';
import { PREFIX } from './prefix.js';
import { PROBLEM_TYPE, problem } from './problem.js';
import { administrationRoutes } from './routes/administration.js';
import { commentRoutes } from './routes/comments.js';
import { editingRoutes } from './routes/editing.js';
import { historyRoutes } from './routes/history.js';
import { icdRoutes } from './routes/icd.js';
import { projectRoutes } from './routes/projects.js';
import { qualityRoutes } from './routes/quality.js';
import { resourceRoutes } from './routes/resources.js';
import { schemeRoutes } from './routes/schemes.js';
import { searchRoutes } from './routes/search.js';
import { transferRoutes } from './routes/transfer.js';
import { usageRoutes } from './routes/usages.js';
import { userRoutes } from './routes/users.js';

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
  administrationRoutes,
];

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
