// Reads and sets the session cookie, for the pages and /api/v1 alone. The other APIs answer other origins, so a cookie
// must never count there.

import type { SerializeOptions } from '@fastify/cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { authenticate, type Session } from '../../core/access/credentials.js';
import type { Database } from '../../core/database.js';
import type { Actor } from '../../model/access.js';
import { forbidden, TermariumError } from '../../model/errors.js';
import { baseUrlOf } from './base-url.js';

const NAME = 'termarium_session';

function isFromOwnPage(request: FastifyRequest): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  if (site !== undefined) return site === 'same-origin';
  // Over plain HTTP browsers send only the origin.
  if (origin === undefined || !URL.canParse(origin)) return false;
  return origin === new URL(baseUrlOf(request)).origin || new URL(origin).host === request.host;
}

export function refuseCrossSite(request: FastifyRequest): void {
  if (!isFromOwnPage(request))
    throw forbidden("This request does not come from one of this server's pages. Programs send a key instead");
}

/** The token, unless another site's script asks. A write from another site is refused. */
export function cookieToken(request: FastifyRequest): string | undefined {
  const { cookie, origin } = request.headers;
  const token = cookie === undefined ? undefined : request.server.parseCookie(cookie)[NAME];
  if (!token) return undefined;
  if (request.method !== 'GET' && request.method !== 'HEAD') refuseCrossSite(request);
  return origin === undefined || isFromOwnPage(request) ? token : undefined;
}

/** A session that has ended leaves an anonymous visitor, who can still read. */
export async function cookieActor(database: Database, request: FastifyRequest): Promise<Actor> {
  const token = cookieToken(request);
  if (token === undefined) return null;
  return authenticate(database, token).catch((error: unknown) => {
    if (error instanceof TermariumError && error.code === 'unauthenticated') return null;
    throw error;
  });
}

/** Without a session, it removes the cookie. */
export function setSessionCookie(reply: FastifyReply, session?: Session): void {
  const { pathname, protocol } = new URL(baseUrlOf(reply.request));
  const options: SerializeOptions = {
    path: pathname,
    httpOnly: true,
    sameSite: 'lax',
    secure: protocol === 'https:',
    expires: new Date(session?.expiresAt ?? 0),
  };
  reply.header('set-cookie', reply.server.serializeCookie(NAME, session?.token ?? '', options));
}
