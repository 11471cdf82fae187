// These routes say that there are no groups and no ontologies, since dsp-tools asks for both before it reads the lists.

import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { JSON_LD } from '../shared/answers.js';
import type { Api } from '../shared/api.js';
import { projectAt } from './project-routes.js';
import { iriParams, tags } from './shapes.js';

export function groupRoutes(api: Api): void {
  const response = { 200: z.object({ groups: z.array(z.unknown()) }) };
  api.get('/groups', { schema: { tags, summary: 'The user groups; there are none', response } }, () => ({
    groups: [],
  }));
}

/** An empty graph is `{}` in compact JSON-LD. */
export function ontologyRoutes(api: Api, database: Database): void {
  api.get('/ontologies/metadata', { schema: { tags, summary: 'The ontologies; there are none' } }, (_request, reply) =>
    reply.type(JSON_LD).send('{}'),
  );
  api.get(
    '/ontologies/metadata/:iri',
    { schema: { tags, summary: "A project's ontologies; there are none", params: iriParams } },
    async ({ actor, params }, reply) => {
      await projectAt(database, actor, params.iri);
      return reply.type(JSON_LD).send('{}');
    },
  );
}
