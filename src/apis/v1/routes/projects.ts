// These routes manage projects and institutions.

import { z } from 'zod';
import { addInstitution, listInstitutions, updateInstitution } from '../../../core/access/institutions.js';
import type { Database } from '../../../core/database.js';
import { eraseInBackground } from '../../../core/jobs/jobs.js';
import { addProject, getProject, listProjects, updateProject } from '../../../core/projects.js';
import { listRelationTypes } from '../../../core/read/relation-types.js';
import type { Api } from '../../shared/api.js';
import { lang } from '../parameters.js';
import { listOf, noContent, properties, shortText, summary } from '../shapes.js';

const MAX_DESCRIPTION_LENGTH = 20_000;

const tags = ['Projects'];
const params = z.object({ code: z.string() });

const settings = z.strictObject({
  title: shortText.min(1),
  description: z.string().max(MAX_DESCRIPTION_LENGTH),
  defaultLanguage: z.string(),
  private: z.boolean(),
  properties,
});
const project = z
  .object({
    code: z.string(),
    name: z.string().describe('What to send back: the code, or `institution:code` if several institutions use it'),
    uuid: z.string(),
    uri: z.string(),
    shortcode: z.string(),
    institution: z.string(),
    ...settings.shape,
    title: z.string(),
    createdAt: z.string(),
    changedAt: z.string(),
  })
  .meta({ id: 'Project' });
const details = project.extend({
  languages: z.array(z.string()),
  prefixes: z.record(z.string(), z.string()),
  counts: z.object({ concepts: z.int(), collections: z.int(), schemes: z.int(), labels: z.int() }),
});

const institutionSettings = z.strictObject({
  code: z.string(),
  name: shortText.min(1),
  statusWorkflow: z.boolean().describe('New concepts are candidates, and statuses change only in the fixed steps'),
  properties,
});
const institution = z
  .object({ uuid: z.string(), uri: z.string(), ...institutionSettings.shape })
  .meta({ id: 'Institution' });

export function projectRoutes(api: Api, database: Database): void {
  api.get(
    '/projects',
    { schema: { tags, summary: 'The projects that you can read', response: { 200: listOf(project) } } },
    async ({ actor }) => ({ items: await listProjects(database, actor) }),
  );

  api.post(
    '/projects',
    {
      schema: {
        tags,
        summary: 'Add an empty project',
        body: settings
          .partial()
          .extend({ code: z.string(), institution: z.string().optional(), shortcode: z.string().optional() }),
        response: { 201: project },
      },
    },
    async ({ actor, body }, reply) => reply.code(201).send(await addProject(database, actor, body)),
  );

  api.get(
    '/projects/:code',
    { schema: { tags, summary: 'A project with its languages and counts', params, response: { 200: details } } },
    (request) => getProject(database, request.actor, request.params.code),
  );

  api.patch(
    '/projects/:code',
    {
      schema: {
        tags,
        summary: "Change a project's settings",
        params,
        body: settings.partial(),
        response: { 200: project },
      },
    },
    (request) => updateProject(database, request.actor, request.params.code, request.body),
  );

  api.delete(
    '/projects/:code',
    { schema: { tags, summary: 'Erase a project and its history, for good', params, response: { 204: noContent } } },
    async (request, reply) => {
      await eraseInBackground(database, request.actor, request.params.code);
      return reply.code(204).send();
    },
  );

  api.get(
    '/projects/:code/relation-types',
    {
      schema: {
        tags,
        summary: 'The relation types that a project declares',
        params,
        querystring: z.strictObject({ lang }),
        response: { 200: listOf(summary.extend({ property: z.string(), inverse: z.string().nullable() })) },
      },
    },
    async (request) => ({
      items: await listRelationTypes(database, request.actor, request.params.code, request.query.lang),
    }),
  );

  api.get(
    '/institutions',
    { schema: { tags, summary: 'All institutions', response: { 200: listOf(institution) } } },
    async () => ({ items: await listInstitutions(database) }),
  );

  api.post(
    '/institutions',
    {
      schema: {
        tags,
        summary: 'Add an institution',
        body: institutionSettings.partial({ statusWorkflow: true, properties: true }),
        response: { 201: institution },
      },
    },
    async ({ actor, body }, reply) =>
      reply.code(201).send(await addInstitution(database, actor, { statusWorkflow: false, properties: {}, ...body })),
  );

  api.patch(
    '/institutions/:code',
    {
      schema: {
        tags,
        summary: "Change an institution's settings",
        params,
        body: institutionSettings.partial(),
        response: { 200: institution },
      },
    },
    (request) => updateInstitution(database, request.actor, request.params.code, request.body),
  );
}
