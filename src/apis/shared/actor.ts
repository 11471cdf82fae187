// Identifies the sender of a request by its key or token.

import type { FastifyInstance, FastifyRequest } from 'fastify';
import { authenticate } from '../../core/access/credentials.js';
import type { IdentityProvider } from '../../core/access/identity-provider.js';
import type { Database } from '../../core/database.js';
import { type Actor, requireUser, type User } from '../../model/access.js';
import { TermariumError } from '../../model/errors.js';

declare module 'fastify' {
  interface FastifyRequest {
    actor: Actor;
  }
  interface FastifyInstance {
    identityProvider: IdentityProvider | undefined;
  }
}

/** With these a visitor gets past a proxy, which often passes the header on. They are not ours to judge. */
const SCHEMES_OF_PROXIES = /^(Basic|Digest|Negotiate|NTLM)( |$)/i;

export function bearerToken(request: FastifyRequest): string | undefined {
  const header = request.headers.authorization;
  if (!header || SCHEMES_OF_PROXIES.test(header)) return undefined;
  const token = /^Bearer +(\S+) *$/i.exec(header)?.[1];
  if (token === undefined) throw new TermariumError('unauthenticated', 'The Authorization header must be "Bearer KEY"');
  return token;
}

/** Our own keys have no dots, and a JWT has two. */
export function userWithToken(database: Database, { server }: FastifyRequest, token: string): Promise<User> {
  return server.identityProvider && token.includes('.')
    ? server.identityProvider.authenticate(token)
    : authenticate(database, token);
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
    if (token !== undefined) request.actor = await userWithToken(database, request, token);
  });
}

/** Refuses before the body is read, so that a missing key is never reported as a bad body. */
export function requireKeysForWrites(api: FastifyInstance): void {
  api.addHook('onRequest', async ({ method, actor, is404 }) => {
    if (!is404 && ['POST', 'PUT', 'PATCH', 'DELETE'].includes(method)) requireUser(actor);
  });
}
