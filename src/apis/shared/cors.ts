// Lets the pages of other sites call an API.

import cors from '@fastify/cors';
import type { FastifyInstance } from 'fastify';

/** Any site may call these APIs, because none of them takes a cookie. */
export async function allowOtherSites(
  api: FastifyInstance,
  { credentials = false }: { credentials?: boolean } = {},
): Promise<void> {
  await api.register(cors, {
    origin: credentials ? true : '*',
    credentials,
    methods: ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'],
    exposedHeaders: ['ETag', 'Location', 'Content-Range', 'Last-Modified'],
  });
}
