// These routes search for labels with wildcards, and look up a concept by its exact label.

import { z } from 'zod';
import type { Database } from '../../core/database.js';
import {
  type Described,
  describeIds,
  endsWithoutNotes,
  placesByResource,
  plainTextsIn,
} from '../../core/read/described.js';
import {
  bestHits,
  type Criteria,
  findHandles,
  type Hit,
  readableSchemes,
  type Scheme,
  select,
} from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { MAX_SEARCH_OFFSET } from '../../core/read/search/search.js';
import { MAX_PAGE_SIZE, preferenceIn } from '../../core/read/summaries.js';
import type { Actor } from '../../model/access.js';
import { invalid, notFound } from '../../model/errors.js';
import { unique } from '../../model/iterables.js';
import { propertyIri, propertyName } from '../../model/rdf/namespaces.js';
import { BROADER, formOf, sidesOf } from '../../model/rdf/relations.js';
import { tailOf } from '../../model/rdf/uri.js';
import { TYPES_BY_KIND } from '../../model/resource.js';
import { wholeLabelSearch } from '../../model/search/label-searches.js';
import { MAX_QUERY_LENGTH, MAX_WILDCARDS } from '../../model/search/query.js';
import { type Field, LABEL_FIELDS } from '../../model/search/terms.js';
import { CURRENT } from '../../model/status.js';
import type { Label, Preference } from '../../model/text/language.js';
import { checkLanguage, pickLabel } from '../../model/text/language.js';
import type { Api } from '../shared/api.js';
import { MAX_INT32 } from '../shared/limits.js';
import { answer, common, count, labelOf, openVocabulary, optional, params, tags } from './context.js';

const MAX_EXTRA_FIELDS = 20;

const searchQuery = common.extend({
  query: z
    .string()
    .max(MAX_QUERY_LENGTH)
    .optional()
    .describe('A whole label; `*` is any run of characters. Case and accents do not count'),
  labellang: optional,
  vocab: optional.describe('Vocabulary ids, with spaces between'),
  type: optional.describe('Types, with spaces between; skos:Concept by default'),
  scheme: optional.describe("The URIs of schemes in the vocabularies' projects, with spaces between"),
  parent: optional.describe('Only what is below this concept'),
  group: optional.describe('Only what is in this collection'),
  maxhits: count(MAX_INT32 + 1).describe(`${MAX_PAGE_SIZE} at most`),
  offset: count(MAX_SEARCH_OFFSET),
  unique: optional.describe('Has no effect: a concept is always listed once'),
  fields: optional.describe('SKOS properties to add to each hit, with spaces between; prefLabel adds `prefLabels`'),
});
type SearchQuery = z.output<typeof searchQuery>;
type Found = { id: number; match: Hit['match'] };

const words = (text: string | undefined): string[] => text?.split(/\s+/) ?? [];

function placeCriteria(schemes: Scheme[]): Pick<Criteria, 'projects' | 'schemes' | 'statuses'> {
  return {
    projects: unique(schemes.map(({ project }) => project.id)),
    schemes: schemes.map(({ id }) => id),
    statuses: CURRENT,
  };
}

function textCriteria(pieces: string[], fields: readonly Field[], tag: string | undefined): Criteria['text'] {
  const search = wholeLabelSearch(pieces);
  const lang = tag === undefined ? undefined : checkLanguage(tag, 'lang');
  return search && { search, fields: fields.map((field) => ({ field, lang })) };
}

/** The two SKOS classes are kinds of resource; any other type is looked for in the statements. */
function typeCriteria(types: string[]): Pick<Criteria, 'kinds' | 'types'> {
  if (types.length === 0) return { kinds: ['concept'] };
  const kinds = (['concept', 'collection'] as const).filter((kind) => types.includes(TYPES_BY_KIND[kind][0]));
  return kinds.length === types.length ? { kinds } : { kinds: ['concept', 'collection'], types };
}

async function criteriaOf(
  database: ScopedDatabase,
  schemes: Scheme[],
  { query = '', lang, type, parent, group }: SearchQuery,
): Promise<Criteria> {
  if (query.trim() === '' && !parent && !group) throw invalid('query: it is needed, unless parent or group is given');
  const pieces = query.split(/\*+/);
  if (pieces.length - 1 > MAX_WILDCARDS) throw invalid(`query: it may have ${MAX_WILDCARDS} wildcards at most`);
  const place = placeCriteria(schemes);
  const idsOf = async (uri: string): Promise<number[]> =>
    (await findHandles(database, place.projects, [uri])).map(({ id }) => id);
  return {
    ...place,
    ...typeCriteria(words(type).map(propertyIri)),
    text: textCriteria(pieces, [...LABEL_FIELDS, 'notation'], lang),
    collections: group === undefined ? undefined : await idsOf(group),
    related:
      parent === undefined
        ? undefined
        : {
            closures: [{ relation: BROADER, inverted: false }],
            objects: await idsOf(parent),
          },
  };
}

async function find(
  database: ScopedDatabase,
  criteria: Criteria,
  page: { offset: number; limit: number },
): Promise<Found[]> {
  if (criteria.text)
    return (await bestHits(database, criteria, page)).map(({ resource, match }) => ({ id: resource.id, match }));
  return (await select(database, criteria, [{ by: 'prefLabel' }], page)).ids.map((id) => ({ id, match: null }));
}

/** Names the label that matched, unless it is the one shown. */
function matchedLabel(match: Found['match'] | undefined, prefLabel: string | undefined): object {
  if (!match || match.field === 'notation' || match.text === prefLabel) return {};
  return { [match.field === 'prefLabel' ? 'matchedPrefLabel' : match.field]: match.text };
}

/** Gives the values of a SKOS property that `fields` asks for: its links if it has any, else its texts. */
function extraField(described: Described, name: string, preference: Preference): unknown[] {
  const ends = endsWithoutNotes(described, `skos:${name}`);
  if (ends.length > 0) return ends.map((end) => ({ uri: end.uri, prefLabel: labelOf(end, preference) }));
  return plainTextsIn(described, `skos:${name}`).map(({ value }) => value);
}

/** A language map of JSON-LD has a key of its own for untagged text. */
function labelsByLanguage(labels: Label[]): object {
  return Object.fromEntries(labels.map(([tag, text]) => [tag || '@none', text]));
}

async function hitsOf(
  database: ScopedDatabase,
  schemes: Scheme[],
  found: Found[],
  { lang, labellang, fields }: Partial<SearchQuery>,
): Promise<object[]> {
  const ids = found.map(({ id }) => id);
  const extras = words(fields).slice(0, MAX_EXTRA_FIELDS);
  const all = await describeIds(database, ids, {
    withNotes: extras.length > 0,
    sides: extras.flatMap((name) => sidesOf(formOf(`skos:${name}`), new Map())),
  });
  const places = await placesByResource(database, ids);
  return all.flatMap((described: Described) => {
    const { id, uri, kind, notation, labels, properties } = described.resource;
    const match = found.find((each) => each.id === id)?.match;
    const scheme = schemes.find((each) => places.get(id)?.some((place) => place.scheme === each.id));
    if (!scheme) return [];
    const preference = preferenceIn(scheme.project, labellang ?? lang ?? (match?.lang || undefined));
    const [tag, prefLabel] = pickLabel(labels, preference) ?? [];
    const more = extras.map((name) =>
      name === 'prefLabel' ? ['prefLabels', labelsByLanguage(labels)] : [name, extraField(described, name, preference)],
    );
    const types = [
      TYPES_BY_KIND[kind === 'collection' ? kind : 'concept'][0],
      ...(properties['rdf:type'] ?? []).flatMap((type) => ('uri' in type ? type.uri : [])),
    ];
    return {
      ...Object.fromEntries(more),
      uri,
      type: unique(types.map(propertyName)),
      localname: tailOf(uri),
      prefLabel,
      lang: match?.lang || tag,
      vocab: scheme.settings.id,
      notation: notation ?? undefined,
      ...matchedLabel(match, prefLabel),
    };
  });
}

/** In Skosmos one vocabulary may hold several schemes, so `scheme` can name any of the same projects. */
async function schemesToSearch(
  database: ScopedDatabase,
  actor: Actor,
  vocabularies: Scheme[],
  { scheme }: SearchQuery,
): Promise<Scheme[]> {
  if (scheme === undefined) return vocabularies;
  const projects = new Set(vocabularies.map(({ project }) => project.id));
  return (await readableSchemes(database, actor)).filter(
    ({ uri, project }) => projects.has(project.id) && words(scheme).includes(uri),
  );
}

async function search(
  database: ScopedDatabase,
  actor: Actor,
  vocabularies: Scheme[],
  query: SearchQuery,
): Promise<object> {
  const schemes = await schemesToSearch(database, actor, vocabularies, query);
  const page = { offset: query.offset ?? 0, limit: Math.min(query.maxhits || MAX_PAGE_SIZE, MAX_PAGE_SIZE) };
  const criteria = await criteriaOf(database, schemes, query);
  const found = await find(database, criteria, page);
  return { results: await hitsOf(database, schemes, found, query) };
}

const LOOKUP_FORMS = [(label: string): string => label.trim(), (label: string): string => label.trim().toLowerCase()];

/** The first of these that has hits: a preferred label as it is written, in any case, then the same for an alternative one. */
async function lookUp(
  database: ScopedDatabase,
  scheme: Scheme,
  label: string,
  lang: string | undefined,
): Promise<Found[]> {
  for (const field of ['prefLabel', 'altLabel'] as const) {
    const text = textCriteria([label], [field], lang);
    if (!text) continue;
    const criteria: Criteria = { ...placeCriteria([scheme]), kinds: ['concept'], text };
    const found = await find(database, criteria, { offset: 0, limit: MAX_PAGE_SIZE });
    for (const form of LOOKUP_FORMS) {
      const tier = found.filter(({ match }) => form(match?.text.normalize() ?? '') === form(label.normalize()));
      if (tier.length > 0) return tier;
    }
  }
  throw notFound(`No concept has the label "${label}"`);
}

export function searchRoutes(api: Api, database: Database): void {
  api.get(
    '/search',
    { schema: { tags, summary: 'Search in several vocabularies', querystring: searchQuery } },
    async ({ actor, query }, reply) => {
      const all = await readableSchemes(database, actor);
      const named = words(query.vocab);
      const unknown = named.find((id) => !all.some(({ settings }) => settings.id === id));
      if (unknown !== undefined) throw invalid(`vocab: there is no vocabulary "${unknown}"`);
      const schemes = all.filter(({ settings }) => named.length === 0 || named.includes(settings.id));
      const hits = await search(seenBy(database, actor), actor, schemes, query);
      return answer(reply, query, '', hits, query.labellang ?? query.lang);
    },
  );

  api.get(
    '/:vocid/search',
    { schema: { tags, params, summary: 'Search in one vocabulary', querystring: searchQuery } },
    async ({ actor, params: { vocid }, query }, reply) => {
      const { database: scoped, scheme } = await openVocabulary(database, actor, vocid, undefined);
      const hits = await search(scoped, actor, [scheme], query);
      return answer(reply, query, '', hits, query.labellang ?? query.lang);
    },
  );

  const querystring = common.extend({ label: z.string().min(1).max(MAX_QUERY_LENGTH) });
  api.get(
    '/:vocid/lookup',
    { schema: { tags, params, summary: 'The concepts that have a label', querystring } },
    async ({ actor, params: { vocid }, query }, reply) => {
      const { database: scoped, scheme } = await openVocabulary(database, actor, vocid, undefined);
      const found = await lookUp(scoped, scheme, query.label, query.lang);
      return answer(reply, query, '', { result: await hitsOf(scoped, [scheme], found, query) });
    },
  );
}
