import type { FastifyInstance, FastifyRequest } from 'fastify';
import { authenticate } from '../../core/access/credentials.js';
import type { Database } from '../../core/database.js';
import { type Actor, requireUser } from '../../model/access.js';
import { TermariumError } from '../../model/errors.js';

declare module 'fastify' {
  interface FastifyRequest {
    actor: Actor;
  }
}

export function bearerToken(request: FastifyRequest): string | undefined {
  const header = request.headers.authorization;
  if (header === undefined) return undefined;
  const token = /^Bearer +(\S+) *$/i.exec(header)?.[1];
  if (token === undefined) throw new TermariumError('unauthenticated', 'The Authorization header must be "Bearer KEY"');
  return token;
}

/** Sets `request.actor` on an API's routes. A bad key is refused, never taken for an anonymous visitor. */
export function identifyActors(
  api: FastifyInstance,
  database: Database,
  tokenOf: typeof bearerToken = bearerToken,
): void {
  api.decorateRequest('actor', null);
  api.addHook('onRequest', async (request) => {
    const token = tokenOf(request);
    if (token !== undefined) request.actor = await authenticate(database, token);
  });
}

/** Refuses before the body is read, so that a missing key is never reported as a bad body. */
export function requireKeysForWrites(api: FastifyInstance): void {
  api.addHook('onRequest', async ({ method, actor, is404 }) => {
    if (!is404 && ['POST', 'PUT', 'PATCH', 'DELETE'].includes(method)) requireUser(actor);
  });
}
