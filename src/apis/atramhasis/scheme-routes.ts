// These routes serve schemes with their tops and trees, and resolve URIs.

import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { tagProblems } from '../../core/languages.js';
import { type Described, describeIds, placesByResource } from '../../core/read/described.js';
import { findHandles, readableSchemes } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { FORMAT_FACTS } from '../../formats/rdf/formats.js';
import { rdfText } from '../../formats/rdf/write.js';
import { required } from '../../model/errors.js';
import { unique } from '../../model/iterables.js';
import { type Description, literalsOf } from '../../model/rdf/values.js';
import { slugOf } from '../../model/text/folding.js';
import { pickLabel } from '../../model/text/language.js';
import { JSON_LD, sendTagged } from '../shared/answers.js';
import type { Api } from '../shared/api.js';
import { baseUrlOf, pageUrlOf } from '../shared/base-url.js';
import { expectedRevisions } from '../shared/etags.js';
import { sendStream } from '../shared/streams.js';
import {
  formatOf,
  type LanguageRequest,
  languageOf,
  languageQuery,
  openScheme,
  schemeParams,
  tags,
  type View,
  viewOf,
} from './context.js';
import { Missing, malformed } from './errors.js';
import { byLabel, displayTopOf, topConceptsOf, treeOf } from './hierarchy.js';
import { refOf } from './item.js';
import { BRIEF_CONTEXT, CONTEXT_PATH, groupedTexts, ITEM_CONTEXT } from './jsonld.js';
import { subjectsOf } from './provider-routes.js';
import { datasetsOf, RDF_PREFIXES, schemeRdf } from './rdf.js';
import { ref, scheme as schemeShape, textsBody } from './shapes.js';
import { bodyEdits, textsOf, withoutMarkup } from './texts.js';
import { checkComplete, refuseAdded, textOffences } from './validation.js';
import { apply, writeTo } from './writes.js';

const SCHEME = '/conceptschemes/:scheme_id';
const INVALID = 'ConceptScheme could not be validated';

export async function describeScheme({ database, scheme }: View): Promise<Described> {
  return required((await describeIds(database, [scheme.id], { sides: [], withNotes: true }))[0], 'scheme');
}

export function schemeLabel({ scheme, preference }: View): string {
  return pickLabel(scheme.labels, preference)?.[1] ?? scheme.uri;
}

function schemeOf(view: View, described: Described): z.output<typeof schemeShape> {
  const { uri, settings } = view.scheme;
  const languages = literalsOf(described.resource.properties, 'dcterms:language').map(({ value }) => value);
  return {
    id: settings.id,
    uri,
    label: pickLabel(described.resource.labels, view.preference)?.[1] ?? uri,
    subject: subjectsOf(settings),
    ...textsOf(described),
    languages: languages.filter((tag) => tagProblems(tag).length === 0),
  };
}

export async function sendRdf(
  reply: FastifyReply,
  revision: number,
  name: string,
  format: 'turtle' | 'rdfxml',
  descriptions: Description[],
): Promise<void> {
  const { mediaType, endings } = FORMAT_FACTS[format];
  const fileName = /^[\w.-]+$/.test(name) ? name : slugOf(name) || 'item';
  reply.header('content-disposition', `attachment; filename="${fileName}.${endings[0]}"`);
  return sendTagged(reply, revision, await rdfText(descriptions, format, RDF_PREFIXES), `${mediaType}; charset=utf-8`);
}

async function resolveUri(
  database: ScopedDatabase,
  request: LanguageRequest,
  uri: string | undefined,
): Promise<object> {
  if (!uri) throw malformed();
  const schemes = await readableSchemes(database, request.actor);
  const own = schemes.find((scheme) => scheme.uri === uri);
  if (own)
    return {
      '@context': { ...BRIEF_CONTEXT, concept_scheme: 'skos:ConceptScheme' },
      type: 'concept_scheme',
      uri,
      id: own.settings.id,
    };
  const projects = unique(schemes.map(({ project }) => project.id));
  const handles = (await findHandles(database, projects, [uri])).filter((handle) => handle.uri === uri);
  const places = await placesByResource(
    database,
    handles.map(({ id }) => id),
  );
  for (const { id, kind } of handles) {
    const [place] = places.get(id) ?? [];
    if (place)
      return {
        '@context': ITEM_CONTEXT,
        type: kind,
        uri,
        id: place.localId,
        concept_scheme: { type: 'skos:ConceptScheme', uri: place.uri, id: place.settings.id },
      };
  }
  throw new Missing('framework');
}

export function schemeRoutes(api: Api, database: Database): void {
  const common = { tags, params: schemeParams, querystring: languageQuery };
  const brief = z.looseObject({ id: z.string(), uri: z.string() });

  api.get(
    '/conceptschemes',
    { schema: { tags, querystring: languageQuery, summary: 'List the schemes', response: { 200: z.array(brief) } } },
    async (request, reply) => {
      if (formatOf(request)[1] === 'html') return reply.redirect(`${baseUrlOf(request)}/`, 303);
      const scoped = seenBy(database, request.actor);
      return (await readableSchemes(database, request.actor)).map((scheme) => ({
        '@context': BRIEF_CONTEXT,
        type: 'skos:ConceptScheme',
        id: scheme.settings.id,
        uri: scheme.uri,
        label: schemeLabel(viewOf(scoped, scheme, languageOf(request))),
        subject: subjectsOf(scheme.settings),
      }));
    },
  );

  api.get(
    SCHEME,
    { schema: { ...common, summary: 'A scheme; also as .jsonld, .ttl and .rdf', response: { 200: schemeShape } } },
    async (request, reply) => {
      const [id, format] = formatOf(request, request.params.scheme_id);
      const view = await openScheme(database, request, id);
      if (format === 'html') return reply.redirect(pageUrlOf(request, view.scheme.uri), 303);
      const described = await describeScheme(view);
      const { revision } = described.resource;
      if (format === 'turtle' || format === 'rdfxml')
        return sendRdf(reply, revision, id, format, [await schemeRdf(view, described)]);
      const shown = schemeOf(view, described);
      if (format === 'json') return sendTagged(reply, revision, JSON.stringify(shown));
      const tops = (await topConceptsOf(view)).map((top) => refOf(view, top, top.localId));
      const own = {
        '@context': baseUrlOf(request) + CONTEXT_PATH,
        type: 'skos:ConceptScheme',
        subject: undefined,
        top_concepts: tops,
      };
      return sendTagged(reply, revision, JSON.stringify({ ...shown, ...groupedTexts(shown), ...own }), JSON_LD);
    },
  );

  api.put(
    SCHEME,
    {
      schema: {
        ...common,
        summary: "Replace a scheme's labels, notes and sources",
        body: textsBody,
        response: { 200: schemeShape },
      },
    },
    async (request, reply) => {
      const { body } = request;
      const view = await openScheme(database, request, request.params.scheme_id);
      const described = await writeTo(view, request.actor, async (locked) => {
        checkComplete(body, INVALID);
        const before = await describeScheme(locked);
        await refuseAdded(INVALID, textOffences(body), async () => textOffences(textsOf(before)));
        await apply(locked, view.scheme.uri, expectedRevisions(request), bodyEdits(before, body));
        return describeScheme(locked);
      });
      const shown = schemeOf(view, described);
      return sendTagged(reply, described.resource.revision, JSON.stringify({ ...shown, ...withoutMarkup(shown) }));
    },
  );

  const refs = { 200: z.array(ref) };
  api.get(
    `${SCHEME}/topconcepts`,
    { schema: { ...common, summary: 'The concepts with nothing above them', response: refs } },
    async (request) => {
      const view = await openScheme(database, request, request.params.scheme_id, 'framework');
      return byLabel(view, await topConceptsOf(view)).map((top) => refOf(view, top, top.localId));
    },
  );

  api.get(
    `${SCHEME}/displaytop`,
    { schema: { ...common, summary: 'What a tree shows at its top', response: refs } },
    async (request) => {
      const view = await openScheme(database, request, request.params.scheme_id, 'framework');
      return (await displayTopOf(view)).map((top) => refOf(view, top, top.localId));
    },
  );

  const node = z.looseObject({ id: z.string(), concept_id: z.string(), children: z.array(z.unknown()) });
  api.get(
    `${SCHEME}/tree`,
    { schema: { ...common, summary: 'The whole hierarchy', response: { 200: z.array(node) } } },
    async (request, reply) => {
      const view = await openScheme(database, request, request.params.scheme_id);
      return formatOf(request)[1] === 'html'
        ? reply.redirect(pageUrlOf(request, view.scheme.uri), 303)
        : sendStream(reply, await treeOf(view));
    },
  );

  const byUri = languageQuery.extend({ uri: z.string().optional() });
  api.get(
    '/uris',
    { schema: { tags, summary: 'What a URI stands for', querystring: byUri, response: { 200: z.looseObject({}) } } },
    async (request, reply) =>
      reply.send({ ...(await resolveUri(seenBy(database, request.actor), request, request.query.uri)) }),
  );
  api.get(
    '/uris/*',
    { schema: { hide: true, params: z.object({ '*': z.string() }), querystring: languageQuery } },
    (request) => resolveUri(seenBy(database, request.actor), request, request.params['*']),
  );

  api.get('/void.ttl', { schema: { tags, summary: 'A VoID description of all schemes' } }, async (request, reply) =>
    sendRdf(reply, 0, 'void', 'turtle', datasetsOf(baseUrlOf(request), await readableSchemes(database, request.actor))),
  );
}
