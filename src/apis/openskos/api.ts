// Registers the OpenSKOS 2 API, with its hooks and its table of routes.

import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { ownProperties } from '../../core/access/users.js';
import { type Database, isUp } from '../../core/database.js';
import { VERSION } from '../../core/installation.js';
import { forbidden } from '../../model/errors.js';
import { firstText } from '../../model/rdf/values.js';
import { bearerToken, identifyActors } from '../shared/actor.js';
import type { ApiOptions } from '../shared/api.js';
import { allowOtherSites } from '../shared/cors.js';
import { guardInput, takeText } from '../shared/input-guard.js';
import { answerErrors } from '../shared/prepare.js';
import { readBody } from './body.js';
import { PREFIX } from './call.js';
import { institutions } from './families/institutions.js';
import { profiles } from './families/profiles.js';
import { relationTypes } from './families/relation-types.js';
import { collections, concepts, labels, listOfKind, schemes } from './families/resources.js';
import { sets } from './families/sets.js';
import { ownUser, USER_TYPE, users } from './families/users.js';
import { entryPoint, FIXED_LISTS, vocabulary } from './fixed-lists.js';
import { RDF_MEDIA_TYPES } from './output/formats.js';
import { sendError, sendNode } from './output/send.js';
import { pageOfAll } from './query/paging.js';
import { PAGING } from './query/parameters.js';
import { addRelations, listRelations, removeRelation } from './relations.js';
import { addRoute, familyRoutes, inTransaction, type Route, sendList } from './routes.js';

const FAMILIES = [institutions, sets, schemes, collections, concepts, labels, relationTypes, users, profiles];
const LISTS = [...FAMILIES.map(({ singular }) => `${singular}s`), 'relations', ...Object.keys(FIXED_LISTS)];

function autocomplete(path: string, kind: 'concept' | 'label', summary?: string): Route {
  const handle: Route['handle'] = async (call, reply) =>
    sendList(call, reply, await listOfKind(call, kind, { isAutocomplete: true }));
  return { method: 'GET', path, summary, parameters: concepts.listParameters, handle };
}

const ROUTES: Route[] = [
  {
    method: 'GET',
    path: '/',
    summary: 'Links to all lists',
    parameters: [],
    handle: (call, reply) => sendNode(call, reply, entryPoint(call, LISTS)),
  },
  ...FAMILIES.flatMap((family) => familyRoutes(family, family === users ? ownUser : undefined)),
  autocomplete('/concepts/autocomplete', 'concept', 'Concepts with the text anywhere in a label'),
  autocomplete('/autocomplete', 'concept'),
  autocomplete('/labels/autocomplete', 'label', 'SKOS-XL labels with the text anywhere in them'),
  {
    method: 'GET',
    path: '/relations',
    summary: 'Subjects with their relations',
    parameters: ['subject', 'types', 'object', 'props', 'level', 'lang', ...PAGING],
    handle: async (call, reply) => sendList(call, reply, await listRelations(call)),
  },
  {
    method: 'POST',
    path: '/relations',
    summary: 'Add the triples in the body',
    parameters: [],
    async handle(call, reply): Promise<FastifyReply> {
      const body = await readBody(call, 'relation');
      return sendList(call, reply.code(201), await inTransaction(call, (inner) => addRelations(inner, body)));
    },
  },
  {
    method: 'DELETE',
    path: '/relations',
    summary: 'Remove one triple',
    parameters: ['subject', 'predicate', 'object'],
    handle: async (call, reply) => sendList(call, reply, await inTransaction(call, removeRelation)),
  },
  ...Object.entries(FIXED_LISTS).map(
    ([name, membersOf]): Route => ({
      method: 'GET',
      path: `/${name}`,
      summary: `List the ${name}`,
      parameters: PAGING,
      handle: (call, reply) => sendList(call, reply, pageOfAll(call, membersOf(call))),
    }),
  ),
  {
    method: 'GET',
    path: '/vocab',
    summary: 'The terms of the OpenSKOS namespace',
    parameters: [],
    handle: (call, reply) => sendNode(call, reply, vocabulary()),
  },
];

function keyOf(request: FastifyRequest): string | undefined {
  const header = request.headers['x-api-key'];
  return bearerToken(request) ?? (typeof header === 'string' ? header : undefined);
}

function addPing(api: FastifyInstance, database: Database): void {
  const answer = z.object({ name: z.string(), version: z.string(), status: z.enum(['ok', 'down']) });
  const schema = {
    tags: ['OpenSKOS'],
    summary: 'Whether the server and its database answer',
    response: { 200: answer, 503: answer },
  };
  api.get('/ping', { schema }, async (_request, reply) => {
    const status = (await isUp(database)) ? 'ok' : 'down';
    return reply.code(status === 'ok' ? 200 : 503).send({ name: 'Termarium', version: VERSION, status });
  });
}

export function registerOpenSkos(server: FastifyInstance, database: Database, { prefixes = {} }: ApiOptions): void {
  server.register(
    async (api) => {
      await allowOtherSites(api);
      api.addHook('onRequest', async (_request, reply) => {
        reply.header('vary', 'Accept');
      });
      identifyActors(api, database, keyOf);
      api.addHook('onRequest', async ({ actor }) => {
        if (actor && firstText(await ownProperties(database, actor), USER_TYPE) === 'editor')
          throw forbidden('A user of the type "editor" cannot use this API');
      });
      guardInput(api);
      takeText(api, [...RDF_MEDIA_TYPES.keys()]);
      answerErrors(api, database, sendError);
      for (const route of ROUTES) addRoute(api, { database, configuredPrefixes: prefixes }, route);
      addPing(api, database);
    },
    { prefix: PREFIX },
  );
}
