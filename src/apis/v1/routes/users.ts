// These routes manage sessions, users and their API keys.

import { z } from 'zod';
import { completeSetup, createKey, listKeys, revokeKey, signIn, signOut } from '../../../core/access/credentials.js';
import { addUser, getUser, listUsers, updateUser } from '../../../core/access/users.js';
import type { Database } from '../../../core/database.js';
import { ROLES, requireUser } from '../../../model/access.js';
import { bearerToken } from '../../shared/actor.js';
import type { Api } from '../../shared/api.js';
import { SMALL_BODY } from '../../shared/input-guard.js';
import { cookieToken } from '../../shared/session-cookie.js';
import { rowId } from '../parameters.js';
import { listOf, noContent, shortText } from '../shapes.js';

const MAX_PASSWORD_LENGTH = 1000;

const tags = ['Users'];
const params = z.object({ name: z.string() });
const role = z.enum(ROLES);
const password = z.string().max(MAX_PASSWORD_LENGTH);

const user = z
  .object({
    name: z.string(),
    uuid: z.string(),
    email: z.string().nullable(),
    role,
    institution: z.string(),
    disabled: z.boolean(),
    hasPassword: z.boolean(),
  })
  .meta({ id: 'User' });
const session = z
  .object({ token: z.string().describe('Send it like a key'), expiresAt: z.string().nullable(), user })
  .meta({ id: 'Session' });
const key = z.object({ id: z.int(), name: z.string(), createdAt: z.string() });

function sessionRoutes(api: Api, database: Database): void {
  api.post(
    '/setup',
    {
      schema: {
        tags,
        summary: "Set admin's password with the one-time code that the server printed",
        body: z.strictObject({ code: z.string(), password }),
        response: { 200: session },
      },
    },
    ({ body }) => completeSetup(database, body.code, body.password),
  );

  api.post(
    '/session',
    {
      ...SMALL_BODY,
      schema: {
        tags,
        summary: 'Sign in',
        body: z.strictObject({ name: z.string().describe('A user name or e-mail address'), password }),
        response: { 200: session },
      },
    },
    ({ body, ip }) => signIn(database, { ...body, address: ip }),
  );

  api.get('/session', { schema: { tags, summary: 'Who you are', response: { 200: user } } }, ({ actor }) =>
    getUser(database, actor, requireUser(actor).name),
  );

  api.delete(
    '/session',
    { schema: { tags, summary: 'Sign out. An API key is not affected', response: { 204: noContent } } },
    async (request, reply) => {
      requireUser(request.actor);
      await signOut(database, bearerToken(request) ?? cookieToken(request) ?? '');
      return reply.code(204).send();
    },
  );
}

function keyRoutes(api: Api, database: Database): void {
  api.get(
    '/users/:name/keys',
    { schema: { tags, summary: "A user's API keys", params, response: { 200: listOf(key) } } },
    async (request) => ({ items: await listKeys(database, request.actor, request.params.name) }),
  );

  api.post(
    '/users/:name/keys',
    {
      schema: {
        tags,
        summary: 'Create an API key, which is shown only now',
        params,
        body: z.strictObject({ name: shortText.default('').describe('What it is for') }),
        response: { 201: key.extend({ key: z.string() }) },
      },
    },
    async (request, reply) =>
      reply.code(201).send(await createKey(database, request.actor, request.params.name, request.body.name)),
  );

  api.delete(
    '/users/:name/keys/:id',
    {
      schema: {
        tags,
        summary: 'Revoke an API key',
        params: params.extend({ id: rowId }),
        response: { 204: noContent },
      },
    },
    async (request, reply) => {
      await revokeKey(database, request.actor, request.params.name, request.params.id);
      return reply.code(204).send();
    },
  );
}

export function userRoutes(api: Api, database: Database): void {
  sessionRoutes(api, database);

  api.get(
    '/users',
    {
      schema: {
        tags,
        summary: 'Yourself, and the users of institutions that you administer',
        response: { 200: listOf(user) },
      },
    },
    async ({ actor }) => ({ items: await listUsers(database, actor) }),
  );

  api.post(
    '/users',
    {
      schema: {
        tags,
        summary: 'Add a user',
        body: z.strictObject({
          name: z.string(),
          role: role.default('user'),
          email: z.string().optional(),
          password: password.optional(),
          institution: z.string().optional(),
        }),
        response: { 201: user },
      },
    },
    async ({ actor, body }, reply) => reply.code(201).send(await addUser(database, actor, body)),
  );

  api.patch(
    '/users/:name',
    {
      schema: {
        tags,
        summary: "Change a user's role, address or password, or disable the user",
        params,
        body: z
          .strictObject({
            role,
            email: z.string().nullable(),
            disabled: z.boolean(),
            password,
            currentPassword: password.describe('Needed to replace your own'),
          })
          .partial(),
        response: { 200: user },
      },
    },
    ({ actor, params: { name }, body, ip }) => updateUser(database, actor, name, { ...body, address: ip }),
  );

  keyRoutes(api, database);
}
