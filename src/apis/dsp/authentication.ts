// Identifies the sender of a DSP request, and serves the routes that sign in and out.

import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { authenticateByPassword, signIn, signOut } from '../../core/access/credentials.js';
import { isUserName, userNamesOf } from '../../core/access/users.js';
import type { Database } from '../../core/database.js';
import { type Actor, requireUser } from '../../model/access.js';
import { invalid } from '../../model/errors.js';
import { bearerToken, userWithToken } from '../shared/actor.js';
import type { Api } from '../shared/api.js';
import { SMALL_BODY } from '../shared/input-guard.js';
import { tags } from './shapes.js';

function basicCredentials({ headers }: FastifyRequest): { name: string; password: string } | undefined {
  const encoded = /^Basic +(\S+) *$/i.exec(headers.authorization ?? '')?.[1];
  if (encoded === undefined) return undefined;
  const [name = '', ...password] = Buffer.from(encoded, 'base64').toString().replaceAll('\0', '').split(':');
  return { name, password: password.join(':') };
}

/** Cookies never count here: any site may send requests with credentials. */
export async function actorOf(database: Database, request: FastifyRequest): Promise<Actor> {
  // A client that signs in again may still send the token that has expired.
  if (request.method === 'POST' && request.routeOptions.url === '/v2/authentication') return null;
  const basic = basicCredentials(request);
  // A name that is nobody's here is one that a proxy has asked for.
  if (basic && (basic.name.includes('@') || (await isUserName(database, basic.name))))
    return authenticateByPassword(database, { ...basic, address: request.ip });
  const token = bearerToken(request);
  return token === undefined ? null : userWithToken(database, request, token);
}

/** An unknown IRI stands for itself, so that signing in fails as it does for an unknown name. */
async function userNameAt(database: Database, iri: string | null | undefined): Promise<string | undefined> {
  if (!iri) return undefined;
  return (await userNamesOf(database, [iri])).get(iri) ?? iri;
}

export function authenticationRoutes(api: Api, database: Database): void {
  const name = z.string().nullish();
  const body = z.object({ email: name, username: name, iri: name, password: z.string() });
  api.post(
    '/authentication',
    { ...SMALL_BODY, schema: { tags, summary: 'Sign in', body, response: { 200: z.object({ token: z.string() }) } } },
    async (request) => {
      const { email, username, iri, password } = request.body;
      const user = email ?? username ?? (await userNameAt(database, iri));
      if (!user) throw invalid('body: name the user by email, username or iri');
      return { token: (await signIn(database, { name: user, password, address: request.ip })).token };
    },
  );

  const message = z.object({ message: z.string(), status: z.int().optional() });
  api.get(
    '/authentication',
    { schema: { tags, summary: 'Check the credentials', response: { 200: message } } },
    ({ actor }) => {
      requireUser(actor);
      return { message: 'credentials are OK' };
    },
  );

  api.delete(
    '/authentication',
    { schema: { tags, summary: 'Sign out. A key stays valid', response: { 200: message } } },
    async (request) => {
      const token = basicCredentials(request) ? undefined : bearerToken(request);
      if (token !== undefined) await signOut(database, token);
      return { status: 0, message: 'Logout OK' };
    },
  );
}
