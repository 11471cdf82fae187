// Holds what the Skosmos routes share: parameters, the lookup of vocabularies and resources, and the JSON-LD context.

import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { findResources, type Scheme } from '../../core/read/filtered-lists.js';
import { findResource } from '../../core/read/find.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { lookUpScheme } from '../../core/read/scheme-members.js';
import { preferenceIn } from '../../core/read/summaries.js';
import type { Actor } from '../../model/access.js';
import { notFound } from '../../model/errors.js';
import { CORE_PREFIXES, RDFS, SKOS } from '../../model/rdf/namespaces.js';
import { hasOwnKind, type Outline, type Resource } from '../../model/resource.js';
import { type Preference, pickLabel } from '../../model/text/language.js';
import { sendJsonOrScript } from '../shared/jsonp.js';

export const tags = ['Skosmos'];

/** Clients send parameters that they have no value for as empty ones. */
export const optional = z
  .string()
  .transform((text) => text.trim() || undefined)
  .optional();

export function count(most: number): z.ZodType<number | undefined> {
  return optional.pipe(z.coerce.number<string>().int().min(0).max(most).optional());
}

export const params = z.object({ vocid: z.string().describe("A scheme's id") });
export const common = z.object({ lang: optional, callback: optional.describe('For JSONP') });
export const ofResource = common.extend({ uri: z.string().min(1) });

/** A scheme as one request sees it. */
export interface SkosmosVocabulary {
  database: ScopedDatabase;
  scheme: Scheme;
  lang: string;
  preference: Preference;
}

export async function openVocabulary(
  database: Database,
  actor: Actor,
  vocid: string,
  lang: string | undefined,
): Promise<SkosmosVocabulary> {
  const scheme = await lookUpScheme(database, actor, vocid);
  if (!scheme) throw notFound(`There is no vocabulary "${vocid}"`);
  return {
    database: seenBy(database, actor),
    scheme,
    lang: lang ?? scheme.project.defaultLanguage,
    preference: preferenceIn(scheme.project, lang),
  };
}

function alive(resource: Resource | undefined, uri: string): Resource {
  if (!resource || !hasOwnKind(resource.kind) || resource.status === 'deleted')
    throw notFound(`There is no resource ${uri}`);
  return resource;
}

export async function resourceIn({ database, scheme }: SkosmosVocabulary, uri: string): Promise<Resource> {
  const resource = (await findResources(database, [scheme.project.id], [uri])).find((found) => found.uri === uri);
  return alive(resource, uri);
}

/** For the routes that name no vocabulary. */
export async function resourceAnywhere(
  database: ScopedDatabase,
  uri: string,
  lang?: string,
): Promise<{ resource: Resource; preference: Preference }> {
  const { resource, project } = await findResource(database.reader, { uri });
  return { resource: alive(resource, uri), preference: preferenceIn(project, lang) };
}

export function labelOf({ labels }: Pick<Outline, 'labels'>, preference: Preference): string | undefined {
  return pickLabel(labels, preference)?.[1];
}

export function titleOf(scheme: Scheme, lang: string | undefined): string {
  return labelOf(scheme, preferenceIn(scheme.project, lang)) ?? scheme.settings.id;
}

const ONKI = 'http://schema.onki.fi/onki#';
const LINKS = [
  'broader',
  'narrower',
  'related',
  'inScheme',
  'topConceptOf',
  'broadMatch',
  'narrowMatch',
  'relatedMatch',
  'exactMatch',
  'closeMatch',
];

/** The keys that stand without a prefix. */
export const BARE_NAMES: ReadonlyMap<string, string> = new Map([
  ...[...LINKS, 'prefLabel', 'altLabel', 'hiddenLabel']
    .filter((name) => name !== 'topConceptOf')
    .map((name): [string, string] => [`skos:${name}`, name]),
  ['rdfs:label', 'label'],
]);

export const CONTEXT: Record<string, unknown> = {
  ...CORE_PREFIXES,
  dct: CORE_PREFIXES.dcterms,
  onki: ONKI,
  uri: '@id',
  type: '@type',
  ...Object.fromEntries([...BARE_NAMES].map(([name, bare]) => [bare, name])),
};

const LIST_CONTEXT = {
  ...CONTEXT,
  ...Object.fromEntries(LINKS.map((name) => [name, { '@id': SKOS + name, '@type': '@id' }])),
  ...Object.fromEntries(
    ['broaderTransitive', 'narrowerTransitive'].map((name) => [name, { '@id': SKOS + name, '@container': '@index' }]),
  ),
  ...Object.fromEntries(
    ['hasChildren', 'hasMembers', 'isSuper', 'lang', 'localname', 'vocab', 'results', 'result', 'defaultLanguage'].map(
      (name) => [name, ONKI + name],
    ),
  ),
  title: 'dct:title',
  id: 'onki:vocabularyIdentifier',
  notation: 'skos:notation',
  top: { '@id': 'skos:topConceptOf', '@type': '@id' },
  tops: { '@id': 'skos:topConceptOf', '@type': '@id' },
  prefLabels: { '@id': 'skos:prefLabel', '@container': '@language' },
  topconcepts: 'skos:hasTopConcept',
  members: 'skos:member',
  childGroups: { '@id': 'skos:member', '@type': '@id' },
  superclass: { '@id': `${RDFS}subClassOf`, '@type': '@id' },
  languages: 'onki:language',
  vocabularies: 'onki:hasVocabulary',
  conceptschemes: 'onki:hasConceptScheme',
  types: 'onki:hasType',
  groups: 'onki:hasGroup',
};

/** `terms` are those of one route, which the common context lacks. */
export function contextIn(lang: string | undefined, terms?: object): object {
  return { ...LIST_CONTEXT, ...terms, '@language': lang };
}

/** A `@context` among the members takes the place of the usual one. */
export function answer(
  reply: FastifyReply,
  query: z.output<typeof common>,
  uri: string,
  members: object,
  lang: string | undefined = query.lang,
): FastifyReply {
  return sendJsonOrScript(reply, { '@context': contextIn(lang), uri, ...members }, query.callback);
}
