// Lets the pages of other sites read what is public, and call the APIs that take no cookie.

import cors from '@fastify/cors';
import type { FastifyInstance } from 'fastify';
import { cookieToken } from './session-cookie.js';

const EXPOSED = ['ETag', 'Location', 'Content-Range', 'Last-Modified', 'Content-Disposition'];

/** Any site may call these APIs, because none of them takes a cookie. */
export async function allowOtherSites(
  api: FastifyInstance,
  { credentials = false }: { credentials?: boolean } = {},
): Promise<void> {
  await api.register(cors, {
    origin: credentials ? true : '*',
    credentials,
    methods: ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'],
    exposedHeaders: EXPOSED,
  });
}

/**
 * Any site may read any route, without credentials. An answer to a signed-in browser goes without the header, so that
 * no other site can take it from that browser's cache. Preflights are answered by the API that stands at the root.
 */
export function allowReadsFromOtherSites(app: FastifyInstance): void {
  app.addHook('onRequest', (request, reply, done) => {
    if ((request.method === 'GET' || request.method === 'HEAD') && cookieToken(request) === undefined) {
      reply.header('access-control-allow-origin', '*');
      if (request.headers.origin !== undefined) reply.header('access-control-expose-headers', EXPOSED.join(', '));
    }
    done();
  });
}
