// Builds the Fastify application, with its logging, error handling and all routes.

import cookies from '@fastify/cookie';
import Fastify, { type FastifyInstance, LogController } from 'fastify';
import { validatorCompiler } from 'fastify-type-provider-zod';
import { allowReadsFromOtherSites } from '../apis/shared/cors.js';
import { sendProblem } from '../apis/v1/problem.js';
import type { Database } from '../core/database.js';
import { notFound } from '../model/errors.js';
import { answerUnrouted } from '../web/routes/unrouted.js';
import { registerWeb } from '../web/routes/web.js';
import { registerApis } from './apis.js';
import { compressAnswers } from './compression.js';
import { DOCUMENTATION_PATH, registerDocumentation } from './documentation.js';
import { registerHealth } from './health.js';
import { discardLargeBodies } from './large-bodies.js';
import { registerMetrics } from './metrics.js';
import { checkBaseUrl, type ServerOptions } from './options.js';
import { dropStalledClients } from './stalls.js';

const MAX_BODY_BYTES = 4 * 2 ** 20;
const MAX_PATH_PARAMETER_LENGTH = 6000;

/** One JSON line per request: writes and failures at `info`, successful reads at `debug`. Never the query or a header. */
function logRequests(app: FastifyInstance): void {
  app.addHook('onResponse', (request, reply, done) => {
    const isSuccessfulRead = (request.method === 'GET' || request.method === 'HEAD') && reply.statusCode < 400;
    const level = isSuccessfulRead ? 'debug' : 'info';
    if (level === 'info' || app.log.level === 'debug') {
      const [path] = request.url.split('?', 1);
      const entry = {
        method: request.method,
        path,
        status: reply.statusCode,
        ms: Math.round(reply.elapsedTime * 10) / 10,
        user: request.actor?.name,
      };
      request.log[level](entry, 'request');
    }
    done();
  });
}

/** All routes, ready to listen. */
export async function buildApp(
  database: Database,
  { logLevel = 'info', baseUrl, trustProxy, ...options }: ServerOptions,
): Promise<FastifyInstance> {
  const app = Fastify({
    logger: {
      level: logLevel,
      stream: process.stderr,
      formatters: { level: (level) => ({ level }) },
      timestamp: () => `,"time":"${new Date().toISOString()}"`,
    },
    logController: new LogController({ disableRequestLogging: true }),
    trustProxy,
    bodyLimit: MAX_BODY_BYTES,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: MAX_PATH_PARAMETER_LENGTH },
    frameworkErrors: (error, request, reply) => sendProblem(database, error, request, reply),
  });
  app.decorate('baseUrl', baseUrl === undefined ? undefined : checkBaseUrl(baseUrl));
  app.setValidatorCompiler(validatorCompiler);
  // The type checker holds answers to their schemas; checking each again would cost more than making it.
  app.setSerializerCompiler(() => (answer) => JSON.stringify(answer));
  app.setErrorHandler((error, request, reply) => sendProblem(database, error, request, reply));
  app.addHook('onRequest', (_request, reply, done) => {
    reply.header('x-content-type-options', 'nosniff');
    done();
  });
  logRequests(app);
  dropStalledClients(app);
  discardLargeBodies(app);
  // Without its hook it reads no request by itself, so cookies count only where a route asks for them.
  await app.register(cookies, { hook: false });
  allowReadsFromOtherSites(app);
  compressAnswers(app);
  await registerDocumentation(app);
  registerMetrics(app, database);
  registerApis(app, database, options);
  registerHealth(app, database);
  registerWeb(app, database);
  app.setNotFoundHandler(async (request, reply) => {
    if (await answerUnrouted(database, request, reply)) return reply;
    const [path] = request.url.split('?', 1);
    throw notFound(`There is no route ${request.method} ${path}; ${DOCUMENTATION_PATH} lists them`);
  });
  return app;
}
