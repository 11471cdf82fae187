// Identifies visitors, and serves signing in, signing out and the first setup.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { bearerToken } from '../../apis/shared/actor.js';
import type { Api } from '../../apis/shared/api.js';
import { SMALL_BODY } from '../../apis/shared/input-guard.js';
import { cookieActor, cookieToken, refuseCrossSite, setSessionCookie } from '../../apis/shared/session-cookie.js';
import { authenticate, completeSetup, type Session, signIn, signOut } from '../../core/access/credentials.js';
import type { Database } from '../../core/database.js';
import type { Actor } from '../../model/access.js';
import { invalid, TermariumError } from '../../model/errors.js';
import { type PageBody, sendPage, siteOf } from './send-page.js';

/** Programs that follow an IRI send a key. A proxy's own kind of authorisation is not ours to judge. */
export function identifyVisitor(database: Database, request: FastifyRequest): Promise<Actor> {
  const key = /^Bearer tm_/i.test(request.headers.authorization ?? '') ? bearerToken(request) : undefined;
  return key === undefined ? cookieActor(database, request) : authenticate(database, key);
}

/** A path of this server, so that a link cannot send people elsewhere after they sign in. */
const next = z
  .string()
  .regex(/^\/(?![/\\])[!-~]*$/)
  .catch('/');
const MAX_FIELD_LENGTH = 1000;
const field = z.string().max(MAX_FIELD_LENGTH).default('');

const signInPage = (content: { next: string; name?: string; problem?: string }): PageBody => ({
  title: 'Sign in',
  content: { view: 'sign-in', ...content },
});

const setupPage = (code: string, problem?: string): PageBody => ({
  title: 'Welcome to Termarium',
  content: { view: 'setup', code, problem },
});

/** Starts a session and redirects to the destination, or shows the form `again` with what went wrong. */
async function enter(
  reply: FastifyReply,
  attempt: () => Promise<Session>,
  destination: string,
  again: (problem: string) => PageBody,
): Promise<FastifyReply> {
  refuseCrossSite(reply.request);
  try {
    setSessionCookie(reply, await attempt());
  } catch (error) {
    if (!(error instanceof TermariumError)) throw error;
    return sendPage(reply.code(error.code === 'too-many' ? 429 : 400), again(error.message));
  }
  return reply.redirect(siteOf(reply.request).basePath + destination, 303);
}

export function sessionRoutes(pages: Api, database: Database): void {
  pages.get('/sign-in', { schema: { querystring: z.object({ next }) } }, ({ query }, reply) =>
    sendPage(reply, signInPage(query)),
  );

  pages.post(
    '/sign-in',
    { ...SMALL_BODY, schema: { body: z.object({ name: field, password: field, next }) } },
    ({ body, ip }, reply) =>
      enter(
        reply,
        () => signIn(database, { name: body.name.trim(), password: body.password, address: ip }),
        body.next,
        (problem) => signInPage({ next: body.next, name: body.name, problem }),
      ),
  );

  pages.get('/setup', { schema: { querystring: z.object({ code: field }) } }, ({ query }, reply) =>
    sendPage(reply, setupPage(query.code)),
  );

  const setup = z.object({ code: field, password: field, repeated: field });
  pages.post('/setup', { ...SMALL_BODY, schema: { body: setup } }, ({ body: { code, password, repeated } }, reply) => {
    const attempt = (): Promise<Session> => {
      if (password !== repeated) throw invalid('The two passwords differ');
      return completeSetup(database, code.trim(), password);
    };
    return enter(reply, attempt, '/', (problem) => setupPage(code, problem));
  });

  pages.post('/sign-out', SMALL_BODY, async (request, reply) => {
    refuseCrossSite(request);
    await signOut(database, cookieToken(request) ?? '');
    setSessionCookie(reply);
    return reply.redirect(`${siteOf(request).basePath}/`, 303);
  });
}
