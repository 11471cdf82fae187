// Registers the Reconciliation Service API, for all schemes together and for each one alone.

import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { VERSION } from '../../core/installation.js';
import { suggestionsFor } from '../../core/read/search/match-names.js';
import { MAX_SEARCH_OFFSET } from '../../core/read/search/search.js';
import { invalid, messageOf, TermariumError } from '../../model/errors.js';
import { SKOS } from '../../model/rdf/namespaces.js';
import { fold } from '../../model/text/folding.js';
import { number } from '../../model/text/plurals.js';
import type { Api } from '../shared/api.js';
import { baseUrlOf, pageUrlOf } from '../shared/base-url.js';
import { failureOf } from '../shared/failures.js';
import { checkText, takeForms } from '../shared/input-guard.js';
import { sendJsonOrScript } from '../shared/jsonp.js';
import { prepareApi } from '../shared/prepare.js';
import { extend, extendQuery, LANGUAGE_SETTING, PROPERTIES } from './extension.js';
import { FLYOUTS } from './flyouts.js';
import { PREVIEW_SIZE } from './preview.js';
import { batch, MAX_QUERIES, reconcile } from './queries.js';
import { criteriaOf, entitiesOf, type Named, openService, type Service, typeOf } from './service.js';
import { sendView } from './views.js';

const PREFIX = '/reconcile';
const SUGGESTIONS = 10;
const MAX_REPORTED_ISSUES = 5;
const MAX_JSON_PARTS = 50_000;
const tags = ['Reconciliation'];

const common = z.object({
  lang: z.string().optional().describe('The language of names, and the one that counts first in matching'),
  callback: z.string().optional(),
});
const work = z.object({
  queries: z.string().optional().describe(`JSON: up to ${MAX_QUERIES} queries by key`),
  extend: z.string().optional().describe('JSON: ids and properties'),
});
const suggesting = common.extend({
  prefix: z.string().default(''),
  cursor: z.coerce.number().int().min(0).max(MAX_SEARCH_OFFSET).default(0),
  type: z.string().optional(),
});

type ServiceRequest = FastifyRequest<{ Querystring: z.output<typeof common> }>;

const params = z.object({ scheme: z.string().optional().describe("A scheme's id") });

function schemeIn(request: FastifyRequest): string | undefined {
  return params.parse(request.params).scheme;
}

function parsed<T>(name: string, text: string, schema: z.ZodType<T>): T {
  // Anyone may send this, so its size is bounded before anything is made of it.
  if (text.split(/[,{[]/, MAX_JSON_PARTS + 1).length > MAX_JSON_PARTS)
    throw new TermariumError('too-large', `${name}: it may have ${number(MAX_JSON_PARTS)} commas and brackets at most`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw invalid(`${name}: it is not JSON (${messageOf(error)})`);
  }
  checkText(json, name);
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  throw invalid(
    result.error.issues
      .slice(0, MAX_REPORTED_ISSUES)
      .map(({ path, message }) => `${[name, ...path].join('.')}: ${message}`)
      .join('; '),
  );
}

function manifestOf(service: Service, request: ServiceRequest): object {
  const scheme = schemeIn(request);
  const url = `${baseUrlOf(request)}${PREFIX}${scheme === undefined ? '' : `/${scheme}`}`;
  const types = service.schemes.map((each) => typeOf(service, each));
  const schemeName = scheme === undefined ? undefined : types[0]?.name;
  // Clients add their own parameters after a question mark, so the language goes into the path.
  const inLanguage = service.lang ? `/${service.lang}` : '';
  const at = (kind: keyof typeof FLYOUTS): object => ({
    service_url: url,
    service_path: `/suggest/${kind}${inLanguage}`,
    flyout_service_url: url,
    flyout_service_path: `/flyout/${kind}${inLanguage}?id=\${id}`,
  });
  return {
    versions: ['0.2'],
    name: schemeName || 'Termarium',
    serviceVersion: VERSION,
    identifierSpace: 'http://www.w3.org/2000/01/rdf-schema#Resource',
    schemaSpace: SKOS,
    defaultTypes: types,
    batchSize: MAX_QUERIES,
    view: { url: `${url}/view/concept?id={{id}}` },
    preview: { url: `${url}/view/preview?${service.lang ? `lang=${service.lang}&` : ''}id={{id}}`, ...PREVIEW_SIZE },
    suggest: { entity: at('entity'), type: at('type'), property: at('property') },
    extend: {
      propose_properties: { service_url: url, service_path: '/extend/properties' },
      property_settings: [LANGUAGE_SETTING],
    },
  };
}

function suggested(all: readonly Named[], { prefix, cursor }: z.output<typeof suggesting>): Named[] {
  return all.filter(({ id, name }) => fold(`${name} ${id}`).includes(fold(prefix))).slice(cursor, cursor + SUGGESTIONS);
}

async function suggestedEntities(
  service: Service,
  { prefix, cursor, type }: z.output<typeof suggesting>,
): Promise<object[]> {
  if (prefix.trim() === '') return [];
  const typed = service.schemes.filter(({ uri }) => uri === type);
  const criteria = criteriaOf(typed.length > 0 ? { ...service, schemes: typed } : service);
  const page = { offset: cursor, limit: SUGGESTIONS };
  const ids = await suggestionsFor(service.database, criteria, { text: prefix, language: service.lang }, page);
  const entities = await entitiesOf(service, ids);
  return [...entities.values()].map(({ type: notable, ...entity }) => ({ ...entity, notable }));
}

function serviceRoutes(api: Api, database: Database, root: string): void {
  const documented = root === '' ? {} : { params };
  const open = (request: ServiceRequest, lang = request.query.lang): Promise<Service> =>
    openService(database, request.actor, schemeIn(request), lang);
  const send = (reply: FastifyReply, { query }: ServiceRequest, answer: object): FastifyReply =>
    sendJsonOrScript(reply, answer, query.callback);

  async function serve(request: ServiceRequest, given: z.output<typeof work>): Promise<object> {
    const service = await open(request);
    if (given.queries !== undefined) return reconcile(service, parsed('queries', given.queries, batch));
    return given.extend === undefined
      ? manifestOf(service, request)
      : extend(service, parsed('extend', given.extend, extendQuery));
  }

  const querystring = common.extend(work.shape);
  api.get(
    root || '/',
    { schema: { tags, ...documented, querystring, summary: 'The manifest; or reconcile, or extend' } },
    async (request, reply) => send(reply, request, await serve(request, request.query)),
  );
  const posting = {
    tags,
    ...documented,
    querystring,
    summary: 'Reconcile, or extend',
    consumes: ['application/x-www-form-urlencoded'],
    body: work,
  };
  api.post(root || '/', { schema: posting, config: { isOpenToAll: true } }, async (request, reply) =>
    send(reply, request, await serve(request, { ...request.query, ...request.body })),
  );

  const suggesters = {
    entity: suggestedEntities,
    type: (service: Service, query: z.output<typeof suggesting>) =>
      suggested(
        service.schemes.map((scheme) => typeOf(service, scheme)),
        query,
      ),
    property: (_service: Service, query: z.output<typeof suggesting>) => suggested(PROPERTIES, query),
  };
  for (const [kind, suggest] of Object.entries(suggesters)) {
    const schema = {
      tags,
      ...documented,
      querystring: suggesting,
      summary: `Suggest a${kind === 'entity' ? 'n' : ''} ${kind} as it is typed`,
    };
    api.get(`${root}/suggest/${kind}`, { schema }, async (request, reply) =>
      send(reply, request, { result: await suggest(await open(request), request.query) }),
    );
    api.get(
      `${root}/suggest/${kind}/:lang`,
      { schema: { ...schema, hide: true, params: params.extend({ lang: z.string() }) } },
      async (request, reply) =>
        send(reply, request, { result: await suggest(await open(request, request.params.lang), request.query) }),
    );
  }

  for (const [kind, flyoutOf] of Object.entries(FLYOUTS)) {
    const schema = {
      tags,
      ...documented,
      querystring: common.extend({ id: z.string() }),
      summary: `A card about a suggested ${kind}`,
    };
    const flyout = async (request: ServiceRequest, id: string, lang?: string): Promise<object> => ({
      id,
      html: await flyoutOf(await open(request, lang), id, pageUrlOf(request, id)),
    });
    api.get(`${root}/flyout/${kind}`, { schema }, async (request, reply) =>
      send(reply, request, await flyout(request, request.query.id)),
    );
    api.get(
      `${root}/flyout/${kind}/:lang`,
      { schema: { ...schema, hide: true, params: params.extend({ lang: z.string() }) } },
      async (request, reply) => send(reply, request, await flyout(request, request.query.id, request.params.lang)),
    );
  }

  const proposing = common.extend({ type: z.string().optional(), limit: z.coerce.number().int().min(0).optional() });
  api.get(
    `${root}/extend/properties`,
    { schema: { tags, ...documented, querystring: proposing, summary: 'The properties to extend with' } },
    async (request, reply) => {
      await open(request);
      const { type, limit } = request.query;
      return send(reply, request, { type, limit, properties: PROPERTIES.slice(0, limit) });
    },
  );

  const views = [
    { name: 'preview', summary: 'A small page about a concept', leadsOn: false },
    { name: 'concept', summary: "Leads to a concept's page", leadsOn: true },
  ];
  for (const { name, summary, leadsOn } of views) {
    const schema = {
      tags,
      ...documented,
      summary,
      querystring: common.pick({ lang: true }).extend({ id: z.string() }),
    };
    // The schema only documents, because an id that is not encoded may look like more parameters.
    api.get(`${root}/view/${name}`, { schema, validatorCompiler: () => () => true }, async (request, reply) =>
      sendView(await openService(database, request.actor, schemeIn(request), undefined), reply, { leadsOn }),
    );
  }
}

function sendError(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { code, message } = failureOf(database, error, request, reply);
  reply.send({ status: 'error', code, message });
}

export function registerReconciliation(server: FastifyInstance, database: Database): void {
  server.register(
    async (api: Api) => {
      await prepareApi(api, database, sendError);
      takeForms(api);
      for (const root of ['', '/:scheme']) serviceRoutes(api, database, root);
    },
    { prefix: PREFIX },
  );
}
