// These routes serve iCAT-X's projects, entities, comments, history and definitions.

import type { FastifyReply, FastifyRequest, FastifySchema } from 'fastify';
import { z } from 'zod';
import { listThreads } from '../../core/comments.js';
import type { Database } from '../../core/database.js';
import { createEntity } from '../../core/icd/create.js';
import { changedEntities, entityHistory } from '../../core/icd/history.js';
import { childrenOfEntity, type EntityView, findEntity, readEntity } from '../../core/icd/read.js';
import { definitionsOf } from '../../core/icd/settings.js';
import { updateEntity } from '../../core/icd/update.js';
import { readableProjects } from '../../core/read/filtered-lists.js';
import { fullCode, lookUpProject } from '../../core/read/find.js';
import { readerFor, seenBy } from '../../core/read/reader.js';
import { requireRole, requireUser } from '../../model/access.js';
import { invalid, stale, TermariumError } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import { JSON_TYPE, REVALIDATE } from '../shared/answers.js';
import type { Api } from '../shared/api.js';
import { etagFor, matchesTag } from '../shared/etags.js';
import { changesIn, checkUnderstood, entityBody, newEntityBody } from './input.js';
import { axesOf, entityOf, type IcatDialect, linearizationOf, zoneless } from './output.js';

const params = z.object({ projectId: z.string().describe("The project's uuid or code") });
const entityQuery = z.object({
  entityIRI: z.string().optional(),
  entityIri: z.string().optional().describe('The same as entityIRI'),
});
const json = { 200: z.looseObject({}) };

/** The first path of each route is the specification's, the second the gateway's. Further ones are older spellings. */
const PATHS = {
  projects: ['/projects/getProjects', '/projects'],
  create: ['/projects/:projectId/createEntity', '/projects/:projectId/entities'],
  children: [
    '/projects/:projectId/getChildren',
    '/projects/:projectId/entities/children',
    '/projects/:projectId/entityChildren',
  ],
  comments: ['/projects/:projectId/entityComments', '/projects/:projectId/entities/comments'],
  changed: ['/history/changedEntities', '/history/entities'],
  history: ['/history/entityHistorySummary', '/history/entity-summary'],
};

function iriIn({ entityIRI, entityIri }: z.output<typeof entityQuery>): string {
  const iri = entityIRI ?? entityIri;
  if (!iri) throw invalid('entityIRI: name the entity with it');
  return iri;
}

/** No zone means UTC. A plus sign that was not percent-encoded arrives as a space. */
function timeIn(text: string): number {
  const [, local, zone] = /^(\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?)(Z|[ +-]\d\d:?\d\d)?$/.exec(text) ?? [];
  const time = Date.parse(local?.includes('T') ? local + (zone ?? 'Z').replace(' ', '+') : (local ?? ''));
  if (Number.isNaN(time)) throw invalid(`changedAfter: "${text}" is not a time such as 2025-01-31T12:00:00Z`);
  return time;
}

/** It is the same in both dialects, so it cannot be a digest of the answer. */
function etagOf({ resource }: EntityView): string {
  return etagFor(resource.revision, resource.uuid ?? '');
}

export function icatRoutes(api: Api, database: Database, dialect: IcatDialect): void {
  const isGateway = dialect === 'gateway';
  const tags = [isGateway ? 'iCAT-X gateway' : 'iCAT-X'];
  const documentedIndex = isGateway ? 1 : 0;
  const spellings = <S extends FastifySchema>(name: keyof typeof PATHS, schema: S): [string, { schema: S }][] =>
    PATHS[name].map((path, index) => [path, { schema: { ...schema, tags, hide: index !== documentedIndex } }]);

  async function projectOf({ actor }: FastifyRequest, name: string): Promise<Project> {
    const project = await lookUpProject(readerFor(database, actor), name);
    if (!project)
      throw new TermariumError(isGateway ? 'invalid' : 'not-found', `projectId: there is no project "${name}"`);
    return project;
  }

  function sendEntity(reply: FastifyReply, view: EntityView): FastifyReply {
    reply.headers({
      etag: etagOf(view),
      'last-modified': new Date(view.resource.changedAt).toUTCString(),
      'cache-control': REVALIDATE,
    });
    return reply.type(JSON_TYPE).send(JSON.stringify(entityOf(view, dialect)));
  }

  /** Rights are judged before the body is read. */
  async function onRequest(request: FastifyRequest<{ Params: z.output<typeof params> }>): Promise<void> {
    requireUser(request.actor);
    requireRole(request.actor, 'editor', (await projectOf(request, request.params.projectId)).institution, 'edit');
  }

  for (const [path, options] of spellings('projects', { summary: 'The projects that the sender can read' })) {
    api.get(path, options, async ({ actor }) => {
      const projects = await readableProjects(database, actor);
      return isGateway
        ? projects.map(({ uuid, title, createdAt, description }) => ({
            projectId: uuid,
            title,
            createdAt,
            description,
            gitRepoBranch: 'unknownBranch',
          }))
        : { projects: projects.map(({ uuid, title, description }) => ({ id: uuid, title, description })) };
    });
  }

  const ofEntity = { params, querystring: entityQuery, response: json };
  api.get(
    '/projects/:projectId',
    { schema: { ...ofEntity, tags, summary: 'An entity with all its content' } },
    async (request, reply) => {
      const project = await projectOf(request, request.params.projectId);
      return sendEntity(reply, await readEntity(seenBy(database, request.actor), project, iriIn(request.query)));
    },
  );

  const replacing = { tags, params, summary: 'Update an entity; absent parts stay', body: entityBody, response: json };
  const preValidation = async ({ body }: FastifyRequest): Promise<void> => checkUnderstood(body);
  api.put('/projects/:projectId/entities', { schema: replacing, onRequest, preValidation }, async (request, reply) => {
    const { body, headers } = request;
    const uri = iriIn({ entityIRI: body.entityIRI ?? body.entityUri ?? body.entityURI });
    const checkCurrent = (view: EntityView): void => {
      const expected = headers['if-match'];
      if (expected === undefined && !isGateway)
        throw new TermariumError('stale', 'Send the ETag that the entity was read with in the header If-Match');
      if (expected !== undefined && !matchesTag(expected, etagOf(view))) throw stale(uri);
    };
    const options = { checkCurrent, isOrdered: !isGateway, adoptsIds: !isGateway };
    const project = await projectOf(request, request.params.projectId);
    return sendEntity(reply, await updateEntity(database, request.actor, project, uri, changesIn(body), options));
  });

  for (const [path, options] of spellings('create', {
    params,
    summary: 'Create an entity',
    body: newEntityBody,
    response: json,
  })) {
    api.post(path, { ...options, onRequest }, async (request, reply) => {
      const { title, entityName, parent, parents, entityParents, languageTag } = request.body;
      const wanted = {
        title: title ?? entityName ?? '',
        parents: [parent ?? parents ?? entityParents ?? []].flat(),
        language: languageTag || undefined,
        needsNewTitle: isGateway,
      };
      const project = await projectOf(request, request.params.projectId);
      return sendEntity(reply, await createEntity(database, request.actor, project, wanted));
    });
  }

  const naming = ({ uuid }: Project, entityUri: string): object => (isGateway ? { projectId: uuid, entityUri } : {});

  for (const [path, options] of spellings('children', { ...ofEntity, summary: "An entity's children, in order" })) {
    api.get(path, options, async (request) => {
      const project = await projectOf(request, request.params.projectId);
      const uri = iriIn(request.query);
      return {
        ...naming(project, uri),
        children: await childrenOfEntity(seenBy(database, request.actor), project, uri),
      };
    });
  }

  async function commentsOn(
    request: FastifyRequest,
    projectId: string,
    uri: string,
  ): Promise<{ commentThreads: object[] }> {
    requireUser(request.actor);
    const project = await projectOf(request, projectId);
    await findEntity(seenBy(database, request.actor), project, uri);
    const threads = await listThreads(database, request.actor, { uri, project: fullCode(project) });
    const commentThreads = threads.map(({ status, comments }) => ({
      projectId: project.uuid,
      entityIRI: uri,
      status: status.toUpperCase(),
      comments: comments.map(({ author, createdAt, updatedAt, body }) => ({
        createdBy: author,
        createdAt,
        updatedAt,
        body,
      })),
    }));
    return { commentThreads };
  }

  for (const [path, options] of spellings('comments', { ...ofEntity, summary: "An entity's comment threads" }))
    api.get(path, options, (request) => commentsOn(request, request.params.projectId, iriIn(request.query)));
  api.get(`${PATHS.comments[0]}/*`, { schema: { hide: true, params: params.extend({ '*': z.string() }) } }, (request) =>
    commentsOn(
      request,
      request.params.projectId,
      iriIn({ entityIRI: /^entityIRI=(.*)$/is.exec(request.params['*'])?.[1] }),
    ),
  );

  const since = params.extend({ changedAfter: z.string().describe('Changes at this very time are left out') });
  for (const [path, options] of spellings('changed', {
    querystring: since,
    summary: 'The entities that changed after a time',
    response: json,
  }))
    api.get(path, options, async (request) =>
      changedEntities(
        database,
        requireUser(request.actor),
        await projectOf(request, request.query.projectId),
        timeIn(request.query.changedAfter),
      ),
    );

  for (const [path, options] of spellings('history', {
    querystring: params.extend(entityQuery.shape),
    summary: "An entity's history, newest first",
    response: json,
  })) {
    api.get(path, options, async (request) => {
      const user = requireUser(request.actor);
      const project = await projectOf(request, request.query.projectId);
      const uri = iriIn(request.query);
      const entries = await entityHistory(database, user, project, uri);
      return {
        ...naming(project, uri),
        changes: entries.map(({ summary, author, at }) => ({
          changeSummary: summary,
          userId: author,
          [isGateway ? 'timestamp' : 'dateTime']: zoneless(at),
        })),
      };
    });
  }

  api.get('/linearization-definitions', { schema: { tags, summary: 'The linearizations' } }, async () =>
    (await definitionsOf(database)).linearizations.map((each) => linearizationOf(each, dialect)),
  );
  api.get('/postcoordination-definitions', { schema: { tags, summary: 'The postcoordination axes' } }, async () =>
    axesOf(await definitionsOf(database)),
  );
}
