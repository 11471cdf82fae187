// These routes read resources with their children, paths and links.

import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { listLinks } from '../../../core/read/links.js';
import { listResources, readResource } from '../../../core/read/resources.js';
import { listChildren } from '../../../core/read/tree/levels.js';
import { listPaths } from '../../../core/read/tree/paths.js';
import { KINDS } from '../../../model/resource.js';
import type { Api } from '../../shared/api.js';
import { address, flag, lang, limit, paging, projectCode, rowId, statusChoice, treeOptions } from '../parameters.js';
import { sendResource } from '../send-resource.js';
import { linkPage, listOf, resource, summary, treePage } from '../shapes.js';

const tags = ['Reading'];

export function resourceRoutes(api: Api, database: Database): void {
  api.get(
    '/resource',
    {
      schema: {
        tags,
        summary: 'A concept, collection, scheme or other resource, with the labels of its neighbours',
        querystring: z.strictObject({ ...address, lang }),
        response: { 200: resource },
      },
    },
    async (request, reply) => sendResource(reply, await readResource(database, request.actor, request.query)),
  );

  api.get(
    '/resource/children',
    {
      schema: {
        tags,
        summary: "A concept's narrower concepts, or a collection's members",
        querystring: z.strictObject({ ...address, ...treeOptions }),
        response: { 200: treePage },
      },
    },
    ({ actor, query }) => listChildren(database, actor, query),
  );

  api.get(
    '/resource/paths',
    {
      schema: {
        tags,
        summary: 'Every path from a top down to a concept or collection',
        querystring: z.strictObject({ ...address, lang }),
        response: { 200: z.object({ paths: z.array(z.array(summary)), truncated: z.boolean() }) },
      },
    },
    ({ actor, query }) => listPaths(database, actor, query),
  );

  api.get(
    '/resource/links',
    {
      schema: {
        tags,
        summary: "Further pages of one of a resource's links",
        querystring: z.strictObject({ ...address, property: z.string(), incoming: flag, lang, ...paging }),
        response: { 200: linkPage },
      },
    },
    ({ actor, query }) => listLinks(database, actor, query),
  );

  api.get(
    '/resources',
    {
      schema: {
        tags,
        summary: "A project's resources of one kind, in the order in which they were added",
        querystring: z.strictObject({
          project: projectCode,
          scheme: address.scheme,
          kind: z.enum(KINDS).optional(),
          lang,
          ...statusChoice,
          cursor: rowId.optional().describe('The `next` of the page before'),
          limit,
        }),
        response: { 200: listOf(summary).extend({ next: z.int().nullable() }) },
      },
    },
    ({ actor, query }) => listResources(database, actor, query),
  );
}
