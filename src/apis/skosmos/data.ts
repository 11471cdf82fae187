// These routes serve a resource with its neighbours, or a whole vocabulary, as RDF.

import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../core/database.js';
import { planExport } from '../../core/export/plan.js';
import { exportInBackground } from '../../core/jobs/jobs.js';
import { describe, plainLabels } from '../../core/read/described.js';
import { readableSchemes } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { forwardsOf } from '../../core/read/retired.js';
import { skosPlacesByResource } from '../../core/read/scheme-members.js';
import { FORMAT_FACTS } from '../../formats/rdf/formats.js';
import { rdfText } from '../../formats/rdf/write.js';
import { required } from '../../model/errors.js';
import { CORE_PREFIXES, LITERAL_FORM, propertyName } from '../../model/rdf/namespaces.js';
import { IN_SCHEME, MEMBER_OF, REPLACED_BY, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import {
  concat,
  type Description,
  distinctAcrossGraphs,
  linksTo,
  literalOf,
  type Properties,
  type Value,
} from '../../model/rdf/values.js';
import { CREATABLE_KINDS, type Outline, type Resource, TYPES_BY_KIND } from '../../model/resource.js';
import { LABEL_FIELDS } from '../../model/search/terms.js';
import { preferredType } from '../shared/accept.js';
import type { Api } from '../shared/api.js';
import { HttpError } from '../shared/failures.js';
import { sendJsonOrScript } from '../shared/jsonp.js';
import { sendStream } from '../shared/streams.js';
import {
  BARE_NAMES,
  CONTEXT,
  common,
  ofResource,
  openVocabulary,
  optional,
  params,
  resourceAnywhere,
  resourceIn,
  tags,
} from './context.js';

const FORMATS = new Map<string, 'rdfxml' | 'turtle' | 'jsonld'>([
  ['application/rdf+xml', 'rdfxml'],
  ['text/turtle', 'turtle'],
  ['application/ld+json', 'jsonld'],
  ['application/json', 'jsonld'],
]);

function mediaTypeOf(reply: FastifyReply, format: string | undefined): string {
  const { headers } = reply.header('vary', 'Accept').request;
  // A plus sign that was not percent-encoded arrives as a space.
  const type = format?.replace(' ', '+') ?? preferredType(headers.accept, [...FORMATS.keys()]);
  if (type === undefined || !FORMATS.has(type))
    throw new HttpError(406, `format: choose from ${[...FORMATS.keys()].join(', ')}`);
  return type;
}

function brief({ uri, kind, labels, notation }: Outline): Description {
  const type = CREATABLE_KINDS.filter((each) => each === kind).map((each) => ({ uri: TYPES_BY_KIND[each][0] }));
  const texts = labels.map(literalOf);
  const properties = {
    'rdf:type': type,
    [kind === 'label' ? LITERAL_FORM : 'skos:prefLabel']: texts,
    'skos:notation': notation === null ? [] : [{ value: notation }],
  };
  return { uri, properties };
}

/** The resource with its links in both directions, and enough of each neighbour and scheme to show it. */
async function withNeighbours(
  database: ScopedDatabase,
  request: FastifyRequest,
  resource: Resource,
): Promise<Description[]> {
  const described = required((await describe(database, [resource], { withNotes: true }))[0], 'resource');
  const places = (await skosPlacesByResource(database, [resource.id])).get(resource.id) ?? [];
  const schemes = (await readableSchemes(database, request.actor, resource.project)).filter(({ id }) =>
    places.some((place) => place.scheme === id),
  );
  const derived: Properties = Object.fromEntries([
    ['rdf:type', brief(resource).properties['rdf:type'] ?? []],
    [IN_SCHEME, linksTo(places)],
    [TOP_CONCEPT_OF, linksTo(places.filter(({ top }) => top))],
    [REPLACED_BY, described.links.has(REPLACED_BY) ? [] : forwardsOf(resource).map((uri) => ({ uri }))],
    ...LABEL_FIELDS.map((field) => [`skos:${field}`, plainLabels(described, field)]),
  ]);
  const links = Object.fromEntries(
    [...described.links].filter(([name]) => name !== MEMBER_OF).map(([name, ends]) => [name, linksTo(ends)]),
  );
  const own = concat(concat(resource.properties, derived), links);
  if (!own['skos:prefLabel']?.length) own['skos:prefLabel'] = brief(resource).properties['skos:prefLabel'] ?? [];
  const named = schemes.map((scheme) =>
    scheme.labels.length > 0
      ? scheme
      : { ...scheme, labels: [[scheme.project.defaultLanguage, scheme.settings.id] as const] },
  );
  const others = new Map(
    [...[...described.links.values()].flat(), ...named]
      .filter(({ id, kind }) => id !== resource.id && kind !== 'external')
      .map((end) => [end.id, brief(end)]),
  );
  for (const other of others.values()) {
    const note = described.notes?.find(({ uri }) => uri === other.uri);
    if (note) other.properties = note.properties;
  }
  for (const { id } of described.links.get(MEMBER_OF) ?? [])
    Object.assign(others.get(id)?.properties ?? {}, { 'skos:member': linksTo([resource]) });
  return [{ uri: resource.uri, properties: own }, ...others.values()].map(({ uri, properties }) => ({
    uri,
    properties: Object.fromEntries(
      Object.entries(properties)
        .filter(([, values]) => values.length > 0)
        .map(([name, values]) => [name, distinctAcrossGraphs(values)]),
    ),
  }));
}

function jsonValue(value: Value): unknown {
  if ('uri' in value) return { uri: value.uri };
  if ('list' in value) return { '@list': value.list.map(jsonValue) };
  if ('properties' in value) return jsonMembers(value.properties);
  if (value.lang) return { lang: value.lang, value: value.value };
  return value.datatype ? { type: propertyName(value.datatype), value: value.value } : value.value;
}

/** One value comes without an array. */
function jsonMembers(properties: Properties): object {
  return Object.fromEntries(
    Object.entries(properties).map(([name, values]) => {
      const items = values.map((value) =>
        name === 'rdf:type' && 'uri' in value ? propertyName(value.uri) : jsonValue(value),
      );
      return [
        name === 'rdf:type' ? 'type' : (BARE_NAMES.get(name) ?? name.replace(/^dcterms:/, 'dct:')),
        items.length === 1 ? items[0] : items,
      ];
    }),
  );
}

export async function jsonLdAbout(
  database: ScopedDatabase,
  request: FastifyRequest,
  resource: Resource,
): Promise<object> {
  const descriptions = await withNeighbours(database, request, resource);
  const graph = descriptions.map(({ uri, properties }) => ({ uri, ...jsonMembers(properties) }));
  return { '@context': { ...CONTEXT, lang: '@language', value: '@value', graph: '@graph' }, graph };
}

async function sendData(
  database: ScopedDatabase,
  reply: FastifyReply,
  resource: Resource,
  query: { format?: string; callback?: string },
): Promise<void> {
  const type = mediaTypeOf(reply, query.format);
  const format = FORMATS.get(type) ?? 'rdfxml';
  const contentType = `${type}; charset=utf-8`;
  if (format === 'jsonld')
    return sendJsonOrScript(reply, await jsonLdAbout(database, reply.request, resource), query.callback, contentType);
  const descriptions = await withNeighbours(database, reply.request, resource);
  return reply.type(contentType).send(await rdfText(descriptions, format, CORE_PREFIXES));
}

export function dataRoutes(api: Api, database: Database): void {
  const format = optional.describe('A media type: RDF/XML, Turtle, JSON-LD or JSON');
  api.get(
    '/data',
    { schema: { tags, summary: 'A resource and its neighbours as RDF', querystring: ofResource.extend({ format }) } },
    async ({ actor, query }, reply) => {
      const scoped = seenBy(database, actor);
      const { resource } = await resourceAnywhere(scoped, query.uri);
      return sendData(scoped, reply, resource, query);
    },
  );

  const schema = {
    tags,
    params,
    summary: 'A resource and its neighbours, or without `uri` the whole vocabulary',
    querystring: common.extend({ uri: optional, format }),
  };
  api.get('/:vocid/data', { schema }, async (request, reply) => {
    const { actor, query } = request;
    const vocabulary = await openVocabulary(database, actor, request.params.vocid, undefined);
    if (query.uri !== undefined)
      return sendData(vocabulary.database, reply, await resourceIn(vocabulary, query.uri), query);
    const chosen = FORMATS.get(mediaTypeOf(reply, query.format)) ?? 'rdfxml';
    const plan = await planExport(database, actor, { scheme: request.params.vocid, format: chosen });
    return sendStream(reply, exportInBackground(database, plan), `${FORMAT_FACTS[chosen].mediaType}; charset=utf-8`);
  });
}
