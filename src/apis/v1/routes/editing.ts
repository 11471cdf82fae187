// These routes create, change and delete resources.

import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { readResource } from '../../../core/read/resources.js';
import { edit, editResource, MAX_OPERATIONS } from '../../../core/write/edit.js';
import type { Operation } from '../../../model/editing/change.js';
import { required } from '../../../model/errors.js';
import type { Api } from '../../shared/api.js';
import { expectedRevisions } from '../../shared/etags.js';
import { newResource, operation, status } from '../operations.js';
import { address, flag, lang, projectCode } from '../parameters.js';
import { PREFIX } from '../prefix.js';
import { sendResource } from '../send-resource.js';
import { properties, resource, shortText } from '../shapes.js';

const tags = ['Editing'];
const summary = shortText.optional().describe('For the history; made from the operations if absent');
const ifMatch = z.looseObject({ 'if-match': z.string().optional().describe('The ETag or revision that you read') });

const patch = z.strictObject({
  remove: properties.optional(),
  set: properties.optional().describe('Replaces all values of each property named; an empty array clears it'),
  add: properties.optional(),
  status: status.optional(),
  summary,
});

function patchOperations(uri: string, body: z.output<typeof patch>): Operation[] {
  const operations: Operation[] = (['remove', 'set', 'add'] as const).flatMap((op) =>
    Object.entries(body[op] ?? {}).map(([property, values]) => ({ op, uri, property, values })),
  );
  return body.status ? [...operations, { op: 'status', uri, status: body.status }] : operations;
}

export function editingRoutes(api: Api, database: Database): void {
  api.post(
    '/resources',
    {
      schema: {
        tags,
        summary: 'Create a concept, collection, scheme, label or relation type',
        querystring: z.strictObject({ lang }),
        body: z.strictObject({ ...newResource, project: projectCode.optional(), summary }).meta({
          examples: [
            {
              parent: 'https://example.org/instruments/plucked',
              properties: { 'skos:prefLabel': [{ value: 'harp', lang: 'en' }] },
            },
          ],
        }),
        response: { 201: resource },
      },
    },
    async ({ actor, body, query }, reply) => {
      const { project, summary: message, ...wanted } = body;
      const { resources } = await edit(database, actor, {
        project,
        summary: message,
        operations: [{ op: 'create', ...wanted }],
      });
      const uuid = required(resources[0]?.uuid, 'uuid');
      return sendResource(
        reply.code(201).header('location', `${PREFIX}/resource?uuid=${uuid}`),
        await readResource(database, actor, { uuid, ...query }),
      );
    },
  );

  api.patch(
    '/resource',
    {
      schema: {
        tags,
        summary: 'Change some properties of a resource, and leave the rest',
        querystring: z.strictObject({ ...address, lang }),
        headers: ifMatch,
        body: patch,
        response: { 200: resource },
      },
    },
    async (request, reply) => {
      const { actor, query, body } = request;
      const uuid = await editResource(database, actor, query, {
        summary: body.summary,
        revisions: expectedRevisions(request),
        operations: (uri) => patchOperations(uri, body),
      });
      return sendResource(reply, await readResource(database, actor, { uuid, lang: query.lang }));
    },
  );

  api.delete(
    '/resource',
    {
      schema: {
        tags,
        summary: 'Delete a resource, leaving a tombstone that can be restored',
        querystring: z.strictObject({
          ...address,
          summary,
          subtree: flag.describe('Also its descendants, apart from those with a parent elsewhere'),
          force: flag.describe('Even if it is in use'),
        }),
        headers: ifMatch,
        response: { 200: resource },
      },
    },
    async (request, reply) => {
      const { actor, query } = request;
      const operations = (uri: string): Operation[] => [
        { op: 'delete', uri, subtree: query.subtree, force: query.force },
      ];
      const uuid = await editResource(database, actor, query, {
        summary: query.summary,
        revisions: expectedRevisions(request),
        operations,
      });
      return sendResource(reply, await readResource(database, actor, { uuid }));
    },
  );

  api.post(
    '/changes',
    {
      schema: {
        tags,
        summary: 'Apply operations as one change: all of them, or none',
        body: z.strictObject({
          project: projectCode.optional(),
          summary,
          expected: z.record(z.string(), z.int().min(0)).optional().describe('By URI, the revision that you read'),
          operations: z.array(operation).min(1).max(MAX_OPERATIONS),
        }),
        response: {
          200: z.object({
            change: z.int().nullable().describe('Null if nothing changed'),
            resources: z.array(z.object({ uri: z.string(), uuid: z.string().nullable(), revision: z.int() })),
          }),
        },
      },
    },
    ({ actor, body }) => edit(database, actor, body),
  );
}
