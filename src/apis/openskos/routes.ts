// Adds a route to the server with its documentation, and derives the routes of a family.

import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { atomically } from '../../core/write/transactions.js';
import { requireUser } from '../../model/access.js';
import { notFound } from '../../model/errors.js';
import { HttpError } from '../shared/failures.js';
import { readBody } from './body.js';
import { type Call, type Environment, openCall, refreshed } from './call.js';
import type { Family, FamilyEntry } from './families/family.js';
import { FORMAT_NAMES, RDF_MEDIA_TYPES, splitSuffix } from './output/formats.js';
import { sendNode } from './output/send.js';
import { hydraList, type Listing, pageOfAll } from './query/paging.js';
import { badParameter, PARAMETERS, type ParameterName } from './query/parameters.js';

type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';

export interface Route {
  method: Method;
  path: string;
  /** Absent for another spelling of a route that is documented. */
  summary?: string;

  parameters: readonly ParameterName[];
  /** The parameters that count instead if the request has `?uri=`, which turns a list into one resource. */
  withUri?: readonly ParameterName[];
  handle(call: Call, reply: FastifyReply, id: string | undefined): Promise<FastifyReply>;
}

const graph = z.looseObject({ '@id': z.string(), '@context': z.looseObject({}) }).meta({ id: 'OpenSkosGraph' });
const failure = z
  .looseObject({ status: z.int(), code: z.string(), description: z.string(), parameter: z.string().optional() })
  .meta({ id: 'OpenSkosError' });

function schemaOf({ method, path, summary, parameters }: Route): object {
  if (summary === undefined) return { hide: true };
  const content = Object.fromEntries(
    [...RDF_MEDIA_TYPES].map(([type, format]) => [type, { schema: format === 'jsonld' ? graph : z.string() }]),
  );
  const query = [...parameters, 'format' as const].map((name) => [
    name,
    z.string().optional().describe(PARAMETERS[name]),
  ]);
  return {
    tags: ['OpenSKOS'],
    summary,
    querystring: z.object(Object.fromEntries(query)),
    ...(path.includes(':id') && { params: z.object({ id: z.string().describe('A uuid or code') }) }),
    ...((method === 'POST' || method === 'PUT') && { consumes: [...RDF_MEDIA_TYPES.keys()], body: z.string() }),
    response: {
      [method === 'POST' ? 201 : 200]: { description: 'The same triples in every format', content },
      default: failure,
    },
  };
}

export function addRoute(api: FastifyInstance, environment: Environment, route: Route): void {
  const handler = async (
    request: FastifyRequest<{ Params: { id?: string; suffix?: string } }>,
    reply: FastifyReply,
  ): Promise<FastifyReply> => {
    const { id, suffix } = request.params;
    if (suffix !== undefined && !FORMAT_NAMES.has(suffix)) throw notFound(`There is no route ${route.path}.${suffix}`);
    if (route.method !== 'GET') requireUser(request.actor);
    const hasUri = /[?&]uri=/.test(request.url);
    const allowed = hasUri && route.withUri ? route.withUri : route.parameters;
    const call = await openCall(environment, request, allowed);
    return route.handle(call, reply, id === undefined ? call.parameters.get('uri') : splitSuffix(id)[0]);
  };
  // The schemas only document: parameters have aliases, and bodies are RDF, so the handlers check both.
  const options = { method: route.method, handler, validatorCompiler: () => () => true };
  api.route({ ...options, url: route.path, schema: schemaOf(route) });
  if (!route.path.endsWith(':id') && route.path !== '/')
    api.route({ ...options, url: `${route.path}.:suffix`, schema: { hide: true } });
}

export function sendList(call: Call, reply: FastifyReply, listing: Listing): Promise<FastifyReply> {
  return sendNode(call, reply, hydraList(call.address, listing));
}

export function inTransaction<T>(call: Call, work: (call: Call) => Promise<T>): Promise<T> {
  return atomically(call.database, async (transaction) => work(await refreshed(call, transaction)));
}

function sendItems(call: Call, reply: FastifyReply, items: FamilyEntry[]): Promise<FastifyReply> {
  const [only] = items;
  if (only && items.length === 1) return sendNode(call, reply, only.node, only.revision);
  return sendList(call, reply, pageOfAll(call, items, { offset: 0, limit: items.length }));
}

function undocumented(route: Route): Route {
  return { ...route, summary: undefined };
}

/** `own` answers the singular route when the request names nothing. */
export function familyRoutes(family: Family, own?: (call: Call) => Promise<FamilyEntry>): Route[] {
  const { singular, noun, types, listParameters, itemParameters } = family;
  const one = `/${singular}`;
  const many = `/${singular}s`;
  const named = (name: string | undefined): string => {
    if (name === undefined) throw badParameter('uri', `name the ${noun} with it, or by its id in the path`);
    return name;
  };
  const get: Route['handle'] = async (call, reply, name) => {
    const item = name === undefined && own ? await own(call) : await family.get(call, named(name));
    return sendItems(call, reply, [item]);
  };
  const list: Route['handle'] = async (call, reply, name) =>
    name === undefined ? sendList(call, reply, await family.list(call)) : get(call, reply, name);
  const post: Route['handle'] = async (call, reply) => {
    const body = await readBody(call, noun, types);
    const items = await inTransaction(call, (inner) => family.create(inner, body));
    if (items[0] && items.length === 1)
      reply.header('location', `${call.base}${one}/${encodeURIComponent(items[0].id)}`);
    return sendItems(call, reply.code(201), items);
  };
  const put: Route['handle'] = async (call, reply, name) => {
    const body = await readBody(call, noun, types);
    return sendItems(call, reply, await inTransaction(call, (inner) => family.replace(inner, body, name)));
  };
  const remove: Route['handle'] = async (call, reply, name) =>
    sendItems(call, reply, [await inTransaction(call, (inner) => family.remove(inner, named(name)))]);
  const removeListed: Route['handle'] = (call, reply, name) => {
    if (name === undefined)
      throw new HttpError(405, `A list cannot be deleted; name one ${noun}`, ['GET', 'HEAD', 'POST', 'PUT']);
    return remove(call, reply, name);
  };
  const byUri: ParameterName[] = ['uri', ...itemParameters];
  const byId = (path: string): Route[] => [
    { method: 'GET', path, summary: `One ${noun}, by its id`, parameters: itemParameters, handle: get },
    { method: 'PUT', path, summary: `Replace one ${noun}`, parameters: [], handle: put },
    { method: 'DELETE', path, summary: `Delete one ${noun}`, parameters: [], handle: remove },
  ];
  return [
    { method: 'GET', path: many, summary: `List ${noun}s`, parameters: listParameters, withUri: byUri, handle: list },
    { method: 'POST', path: many, summary: `Create ${noun}s`, parameters: [], handle: post },
    {
      method: 'PUT',
      path: many,
      summary: `Replace the ${noun}s in the body`,
      parameters: [],
      withUri: ['uri'],
      handle: put,
    },
    { method: 'DELETE', path: many, parameters: ['uri'], handle: removeListed },
    ...byId(`${one}/:id`),
    ...byId(`${many}/:id`).map(undocumented),
    {
      method: 'GET',
      path: one,
      summary: `One ${noun}, by its URI${own ? "; without one, the sender's own" : ''}`,
      parameters: byUri,
      handle: get,
    },
    { method: 'POST', path: one, parameters: [], handle: post },
    { method: 'PUT', path: one, summary: `Replace one ${noun}, by its URI`, parameters: ['uri'], handle: put },
    { method: 'DELETE', path: one, summary: `Delete one ${noun}, by its URI`, parameters: ['uri'], handle: remove },
  ];
}
