// These routes list, register and withdraw the usages that guard a resource against deletion.

import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { addUsage, listUsages, removeUsage } from '../../../core/usages.js';
import type { Api } from '../../shared/api.js';
import { address, paging } from '../parameters.js';
import { listOf, noContent } from '../shapes.js';

const tags = ['Usages'];
const usedBy = z.string().describe('The URI of the record or application that uses it');
const usages = listOf(z.object({ usedBy, author: z.string(), createdAt: z.string() })).extend({
  total: z.int(),
  linkedFrom: z.array(z.string()).describe('Concepts and collections outside its schemes that link to it'),
  inUse: z.boolean(),
});

export function usageRoutes(api: Api, database: Database): void {
  api.get(
    '/resource/usages',
    {
      schema: {
        tags,
        summary: 'What uses a resource',
        querystring: z.strictObject({ ...address, ...paging }),
        response: { 200: usages },
      },
    },
    ({ actor, query }) => listUsages(database, actor, query),
  );

  api.post(
    '/resource/usages',
    {
      schema: {
        tags,
        summary: 'Register that something uses a resource, which guards it against deletion',
        querystring: z.strictObject(address),
        body: z.strictObject({ usedBy }),
        response: { 204: noContent },
      },
    },
    async ({ actor, query, body }, reply) => {
      await addUsage(database, actor, query, body.usedBy);
      return reply.code(204).send();
    },
  );

  api.delete(
    '/resource/usages',
    {
      schema: {
        tags,
        summary: 'Withdraw a usage',
        querystring: z.strictObject({ ...address, usedBy }),
        response: { 204: noContent },
      },
    },
    async ({ actor, query }, reply) => {
      await removeUsage(database, actor, query, query.usedBy);
      return reply.code(204).send();
    },
  );
}
