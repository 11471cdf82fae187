// Registers the web interface on the server: its assets, pages and look-ups.

import type { FastifyInstance } from 'fastify';
import type { Api } from '../../apis/shared/api.js';
import { guardInput, takeForms } from '../../apis/shared/input-guard.js';
import type { Database } from '../../core/database.js';
import { serveAssets } from './assets.js';
import { conceptRoutes } from './concept.js';
import { crawlerRoutes } from './crawlers.js';
import { homeRoutes } from './home.js';
import { importReportRoutes } from './import-report.js';
import { listRoutes } from './lists.js';
import { lookupRoutes } from './lookups.js';
import { managementRoutes } from './management.js';
import { qualityRoutes } from './quality.js';
import { searchRoutes } from './search.js';
import { sendFailure } from './send-page.js';
import { identifyVisitor, sessionRoutes } from './session.js';
import { vocabularyRoutes } from './vocabulary.js';

const PAGES = [
  homeRoutes,
  searchRoutes,
  vocabularyRoutes,
  listRoutes,
  qualityRoutes,
  importReportRoutes,
  conceptRoutes,
  sessionRoutes,
  managementRoutes,
];

export function registerWeb(server: FastifyInstance, database: Database): void {
  serveAssets(server);
  server.register(async (web: Api) => {
    web.decorateRequest('actor', null);
    web.addHook('onRoute', (route) => {
      route.schema = { ...route.schema, hide: true };
    });
    web.addHook('onRequest', async (request) => {
      request.actor = await identifyVisitor(database, request);
      // A form sends its empty fields too.
      request.query = Object.fromEntries(Object.entries(request.query ?? {}).filter(([, value]) => value !== ''));
    });
    guardInput(web);
    lookupRoutes(web, database);
    crawlerRoutes(web, database);
    web.register(async (pages: Api) => {
      takeForms(pages);
      pages.setErrorHandler((error, _request, reply) => sendFailure(database, error, reply));
      for (const routes of PAGES) routes(pages, database);
    });
  });
}
