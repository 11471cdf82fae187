// These routes read, create, replace and delete one item, which is a concept or a collection.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { memberResource } from '../../core/read/scheme-members.js';
import { JSON_LD, sendTagged } from '../shared/answers.js';
import type { Api } from '../shared/api.js';
import { baseUrlOf, pageUrlOf } from '../shared/base-url.js';
import { expectedRevisions } from '../shared/etags.js';
import { formatOf, ITEMS, type LanguageRequest, languageQuery, openScheme, schemeParams, tags } from './context.js';
import { Missing } from './errors.js';
import { byLabel, expansionOf } from './hierarchy.js';
import { endsUnder, findItem, itemOf, refOf, writtenItemOf } from './item.js';
import { CONTEXT_PATH, itemAsJsonLd } from './jsonld.js';
import { itemsAsRdf, schemeHeading } from './rdf.js';
import { describeScheme, schemeLabel, sendRdf } from './scheme-routes.js';
import { type ItemBody, item, itemBody, ref } from './shapes.js';
import { withoutMarkup } from './texts.js';
import { createItem, deleteItem, replaceItem, writeTo } from './writes.js';

const params = schemeParams.extend({ c_id: z.string() });

type ItemRequest = LanguageRequest & FastifyRequest<{ Params: { scheme_id: string; c_id?: string; '*'?: string } }>;

/** An id may hold slashes, and then the route with the wildcard has it. */
function idOf({ params: given }: ItemRequest): string {
  return given.c_id ?? (given['*'] ?? '').replace(/\/$/, '');
}

export function itemRoutes(api: Api, database: Database): void {
  async function read(request: ItemRequest, reply: FastifyReply): Promise<void> {
    const view = await openScheme(database, request, request.params.scheme_id);
    const [id, format] = formatOf(request, idOf(request));
    const stored = await findItem(view, id);
    if (!stored) throw new Missing();
    const { uri, revision } = stored.resource;
    if (format === 'html') return reply.redirect(pageUrlOf(request, uri), 303);
    if (format === 'turtle' || format === 'rdfxml') {
      const asRdf = await itemsAsRdf(view);
      const descriptions = [...asRdf(stored), schemeHeading(view, await describeScheme(view))];
      return sendRdf(reply, revision, id, format, descriptions);
    }
    const shown = itemOf(view, stored);
    if (format === 'json')
      return sendTagged(reply, revision, JSON.stringify(Object.assign(shown, withoutMarkup(shown))));
    const scheme = { uri: view.scheme.uri, type: 'skos:ConceptScheme', label: schemeLabel(view) };
    return sendTagged(
      reply,
      revision,
      JSON.stringify({ '@context': baseUrlOf(request) + CONTEXT_PATH, ...itemAsJsonLd(shown), concept_scheme: scheme }),
      JSON_LD,
    );
  }

  async function expand(request: ItemRequest, localId: string): Promise<string[]> {
    const view = await openScheme(database, request, request.params.scheme_id, 'framework');
    const resource = await memberResource(view.database, view.scheme.id, localId);
    if (!resource) throw new Missing('framework');
    return (await expansionOf(view, { ...resource, localId })).map((concept) => concept.localId ?? '');
  }

  async function displayChildren(request: ItemRequest, id: string): Promise<z.output<typeof ref>[]> {
    const view = await openScheme(database, request, request.params.scheme_id, 'framework');
    const stored = await findItem(view, id);
    if (!stored) throw new Missing('framework');
    const keys =
      stored.resource.kind === 'collection' ? (['members'] as const) : (['subordinate_arrays', 'narrower'] as const);
    const ends = keys.map((key) => endsUnder(stored, key)).find(({ length }) => length > 0) ?? [];
    return byLabel(view, ends).map((end) => refOf(view, end, end.localId));
  }

  async function replace(request: ItemRequest & { body: ItemBody }, reply: FastifyReply): Promise<void> {
    const view = await openScheme(database, request, request.params.scheme_id);
    const stored = await writeTo(view, request.actor, (locked) =>
      replaceItem(locked, idOf(request), request.body, expectedRevisions(request)),
    );
    return sendTagged(reply, stored.resource.revision, JSON.stringify(writtenItemOf(view, stored)));
  }

  async function remove(request: ItemRequest): Promise<z.output<typeof item>> {
    const view = await openScheme(database, request, request.params.scheme_id);
    const deleted = await writeTo(view, request.actor, (locked) =>
      deleteItem(locked, idOf(request), expectedRevisions(request)),
    );
    return writtenItemOf(view, deleted);
  }

  const common = { tags, params, querystring: languageQuery };
  api.get(
    `${ITEMS}/:c_id`,
    {
      schema: {
        ...common,
        summary: 'A concept or collection; also as .jsonld, .ttl and .rdf',
        response: { 200: item },
      },
    },
    read,
  );
  api.get(
    `${ITEMS}/:c_id/expand`,
    {
      schema: {
        ...common,
        summary: 'The ids of all concepts that it stands for',
        response: { 200: z.array(z.string()) },
      },
    },
    (request) => expand(request, request.params.c_id),
  );
  api.get(
    `${ITEMS}/:c_id/displaychildren`,
    { schema: { ...common, summary: 'What a tree shows below it', response: { 200: z.array(ref) } } },
    (request) => displayChildren(request, request.params.c_id),
  );
  api.put(
    `${ITEMS}/:c_id`,
    { schema: { ...common, summary: 'Replace a concept or collection', body: itemBody, response: { 200: item } } },
    replace,
  );
  api.delete(
    `${ITEMS}/:c_id`,
    { schema: { ...common, summary: 'Delete a concept or collection', response: { 200: item } } },
    remove,
  );
  api.post(
    ITEMS,
    {
      schema: {
        ...common,
        params: schemeParams,
        summary: 'Add a concept or collection',
        body: itemBody,
        response: { 201: item },
      },
    },
    async (request, reply) => {
      const view = await openScheme(database, request, request.params.scheme_id);
      const stored = await writeTo(view, request.actor, (locked) => createItem(locked, request.body));
      reply
        .code(201)
        .header(
          'location',
          `${baseUrlOf(request)}/conceptschemes/${view.scheme.settings.id}/c/${encodeURIComponent(stored.localId)}`,
        );
      return sendTagged(reply, stored.resource.revision, JSON.stringify(writtenItemOf(view, stored)));
    },
  );

  const hidden = { hide: true, params: schemeParams.extend({ '*': z.string() }), querystring: languageQuery };
  api.get(`${ITEMS}/*`, { schema: hidden }, (request, reply) => {
    const [, id = '', action] = /^(.*)\/(expand|displaychildren)$/s.exec(idOf(request)) ?? [];
    if (action === undefined) return read(request, reply);
    return action === 'expand' ? expand(request, id) : displayChildren(request, id);
  });
  api.put(`${ITEMS}/*`, { schema: { ...hidden, body: itemBody } }, replace);
  api.delete(`${ITEMS}/*`, { schema: hidden }, remove);
}
