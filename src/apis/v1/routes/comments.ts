// These routes manage the comment threads on resources.

import { z } from 'zod';
import {
  deleteComment,
  editComment,
  listThreads,
  reply as replyTo,
  setThreadStatus,
  startThread,
} from '../../../core/comments.js';
import type { Database } from '../../../core/database.js';
import type { Api } from '../../shared/api.js';
import { address, rowId } from '../parameters.js';
import { listOf, noContent } from '../shapes.js';

const tags = ['Comments'];
const params = z.object({ id: rowId });
const querystring = z.strictObject(address);
const body = z.strictObject({ body: z.string().describe('Plain text') });
const status = z.enum(['open', 'closed']);
const comment = z.object({
  id: z.int(),
  author: z.string(),
  body: z.string(),
  createdAt: z.string(),
  updatedAt: z.string().nullable(),
});
const thread = z.object({ id: z.int(), status, comments: z.array(comment) }).meta({ id: 'Thread' });

export function commentRoutes(api: Api, database: Database): void {
  api.get(
    '/resource/threads',
    { schema: { tags, summary: 'The comment threads on a resource', querystring, response: { 200: listOf(thread) } } },
    async ({ actor, query }) => ({ items: await listThreads(database, actor, query) }),
  );

  api.post(
    '/resource/threads',
    { schema: { tags, summary: 'Start a thread', querystring, body, response: { 201: thread } } },
    async (request, reply) =>
      reply.code(201).send(await startThread(database, request.actor, request.query, request.body.body)),
  );

  api.patch(
    '/threads/:id',
    {
      schema: {
        tags,
        summary: 'Close or reopen a thread',
        params,
        body: z.strictObject({ status }),
        response: { 200: thread },
      },
    },
    (request) => setThreadStatus(database, request.actor, request.params.id, request.body.status),
  );

  api.post(
    '/threads/:id/comments',
    { schema: { tags, summary: 'Reply in a thread', params, body, response: { 201: thread } } },
    async (request, reply) =>
      reply.code(201).send(await replyTo(database, request.actor, request.params.id, request.body.body)),
  );

  api.patch(
    '/comments/:id',
    { schema: { tags, summary: 'Change your comment', params, body, response: { 200: thread } } },
    (request) => editComment(database, request.actor, request.params.id, request.body.body),
  );

  api.delete(
    '/comments/:id',
    { schema: { tags, summary: 'Delete a comment', params, response: { 204: noContent } } },
    async (request, reply) => {
      await deleteComment(database, request.actor, request.params.id);
      return reply.code(204).send();
    },
  );
}
