// These routes list changes, and undo one.

import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { undoChange } from '../../../core/jobs/undo-change.js';
import { getChange, projectHistory, resourceHistory } from '../../../core/read/history.js';
import { ACTIONS, CHANGE_KINDS } from '../../../model/editing/change.js';
import type { Api } from '../../shared/api.js';
import { address, historyOptions, lang, projectCode, rowId } from '../parameters.js';
import { listOf, properties, schemeSettings, summary } from '../shapes.js';

const tags = ['History'];
const params = z.object({ id: rowId });

const entry = z.object({
  resource: summary,
  action: z.enum(ACTIONS),
  revision: z.int(),
  added: properties,
  removed: properties,
  moved: z.array(z.object({ uri: z.string(), under: z.string() })),
  settings: z.object({ before: schemeSettings, after: schemeSettings }).optional(),
});

const settings = z.record(z.string(), z.unknown());

const change = z
  .object({
    id: z.int(),
    project: z.string(),
    at: z.string(),
    author: z.string(),
    kind: z.enum(CHANGE_KINDS),
    summary: z.string(),
    undoes: z.int().nullable(),
    size: z.int().describe('How many resources it has an entry for; `entries` shows 100 at most'),
    entries: z.array(entry),
    settings: z
      .object({ before: settings, after: settings })
      .optional()
      .describe(
        'For the kind `settings`: those of the project that changed. `released` has up to 100 of the entities that left and joined',
      ),
  })
  .meta({ id: 'Change' });

const history = listOf(change).extend({ hasMore: z.boolean() });

export function historyRoutes(api: Api, database: Database): void {
  api.get(
    '/changes',
    {
      schema: {
        tags,
        summary: "A project's changes",
        querystring: z.strictObject({ project: projectCode, ...historyOptions }),
        response: { 200: history },
      },
    },
    ({ actor, query }) => projectHistory(database, actor, query.project, query),
  );

  api.get(
    '/resource/history',
    {
      schema: {
        tags,
        summary: 'The changes to one resource',
        querystring: z.strictObject({ ...address, ...historyOptions }),
        response: { 200: history },
      },
    },
    ({ actor, query }) => resourceHistory(database, actor, query),
  );

  api.get(
    '/changes/:id',
    {
      schema: {
        tags,
        summary: 'One change',
        params,
        querystring: z.strictObject({ lang }),
        response: { 200: change },
      },
    },
    (request) => getChange(database, request.actor, request.params.id, request.query.lang),
  );

  api.post(
    '/changes/:id/undo',
    {
      schema: {
        tags,
        summary: 'Reverse a change with a new one',
        params,
        response: { 200: change },
      },
    },
    async (request) => {
      const undoing = await undoChange(database, request.actor, request.params.id);
      return getChange(database, request.actor, undoing);
    },
  );
}
