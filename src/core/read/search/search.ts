// Checks the options of a text search, runs it, and returns one page of hits.

import { type Actor, isInTeam } from '../../../model/access.js';
import { invalid } from '../../../model/errors.js';
import type { ProjectContext } from '../../../model/project.js';
import type { Kind } from '../../../model/resource.js';
import { FIELDS, type Field, type FieldChoice, LABEL_FIELDS, NOTE_FIELDS } from '../../../model/search/terms.js';
import { parseSearch, substringSearch } from '../../../model/search/text-search.js';
import { checkLanguage, kindredTags, preferenceFor } from '../../../model/text/language.js';
import type { TreeOrder } from '../../../model/tree/sibling-order.js';
import type { Reader } from '../../../store/db/reader.js';
import { findSchemes, type Scheme } from '../../../store/graph/schemes.js';
import { type Hit, loadHits } from '../../../store/search/hits.js';
import { RankedSearch } from '../../../store/search/ranked-search.js';
import { searchedPart } from '../../../store/selection/selection.js';
import type { Database } from '../../database.js';
import { type Found, findProject, findResource, findScheme } from '../find.js';
import { readerFor } from '../reader.js';
import {
  type Paging,
  pageOf,
  type ShownText,
  type StatusChoice,
  type Summary,
  shownText,
  statusesOf,
  summaryOf,
} from '../summaries.js';
import { ForgivingSearch, type SearchedPart } from './forgiving.js';

export const SEARCH_ORDERS = ['relevance', 'label', 'notation'] as const;
export const MAX_SEARCH_OFFSET = 10_000;
const DEFAULT_HITS = 20;
const MAX_FIELDS = 32;

export interface SearchOptions extends Paging, StatusChoice {
  /** Finds the text anywhere in a value, as typed, instead of reading it as a query. */
  substring?: boolean;
  /** Also finds starts of words in any order, other forms and spellings, typing errors, and URIs. */
  fuzzy?: boolean;
  /** Field names, or the groups `label` and `notes`, each with an optional `@language`. Labels and notations by default. */
  fields?: string[];
  /** Searches this language and untagged text, and shows labels in it. */
  lang?: string;
  /** Shows labels in this language without confining the search. */
  labelLang?: string;
  project?: string;
  scheme?: string;
  /** The URI of a concept: searches only that and what is below it. */
  branch?: string;
  /** The URI of a collection: searches only its members, those of nested collections too. */
  group?: string;
  /** Concepts by default. */
  kind?: Kind[];
  order?: (typeof SEARCH_ORDERS)[number];
  /** Counts all hits, which takes longer than finding the best. */
  total?: boolean;
}

export interface SearchHit extends Summary {
  project: string;
  /** The text that matched best; null for a hit through `NOT` alone, or through its URI. */
  match: (ShownText & { field: Field }) | null;
  /** Only with `fuzzy`: whether it was found for something other than what was typed. */
  near?: boolean;
}

export interface SearchResult {
  items: SearchHit[];
  hasMore: boolean;
  total?: number;
}

const FIELD_GROUPS = new Map<string, readonly Field[]>([
  ...FIELDS.map((field): [string, Field[]] => [field, [field]]),
  ['label', [...LABEL_FIELDS, 'literalForm']],
  ['notes', NOTE_FIELDS],
]);

function parseFields(names: string[], lang: string | undefined): FieldChoice[] {
  if (names.length === 0 || names.length > MAX_FIELDS)
    throw invalid(`fields: name 1 to ${MAX_FIELDS} fields`, { parameter: 'fields' });
  return names.flatMap((entry) => {
    const at = entry.indexOf('@');
    const fields = FIELD_GROUPS.get(at < 0 ? entry : entry.slice(0, at));
    if (!fields)
      throw invalid(`fields: "${entry}" is not one of ${[...FIELD_GROUPS.keys()].join(', ')}`, { parameter: 'fields' });
    return fields.map((field) => ({ field, lang: at < 0 ? lang : checkLanguage(entry.slice(at + 1), 'fields') }));
  });
}

function withKindredTags(choice: FieldChoice): FieldChoice[] {
  const kindred = choice.lang === undefined ? [] : kindredTags(choice.lang);
  return [choice, ...kindred.map((lang) => ({ ...choice, lang }))];
}

function checkPage({ offset, limit = DEFAULT_HITS }: Paging): Required<Paging> {
  const page = pageOf({ offset, limit });
  for (const [name, number] of Object.entries(page)) {
    if (!Number.isInteger(number) || number < 0 || number > MAX_SEARCH_OFFSET) {
      throw invalid(`${name}: in a search it is a whole number from 0 to ${MAX_SEARCH_OFFSET}`, { parameter: name });
    }
  }
  return page;
}

/** Notations of several schemes have no common order; the first scheme's stands for all. */
async function orderOf(
  reader: Reader,
  by: 'label' | 'notation',
  { project, scheme, labelLang }: { project?: ProjectContext; scheme?: Scheme; labelLang?: string },
): Promise<TreeOrder> {
  const leading = scheme ?? (await findSchemes(reader, { project: project?.id }))[0];
  const preference = preferenceFor(labelLang, (project ?? leading?.project)?.defaultLanguage ?? 'en');
  return { by, notationOrder: leading?.settings.notationOrder ?? 'natural', preference };
}

interface Place {
  project?: ProjectContext;
  scheme?: Scheme;
  filter?: SearchedPart['filter'];
}

async function findWithin(
  reader: Reader,
  parameter: 'branch' | 'group',
  uri: string | undefined,
  project: ProjectContext | undefined,
): Promise<Found | undefined> {
  if (uri === undefined) return undefined;
  const found = await findResource(reader, { uri, project: project?.name });
  const kind = parameter === 'branch' ? 'concept' : 'collection';
  if (found.resource.kind !== kind) throw invalid(`${parameter}: ${uri} is not a ${kind}`, { parameter });
  return found;
}

async function placeOf(reader: Reader, options: SearchOptions): Promise<Place> {
  const named = options.project === undefined ? undefined : await findProject(reader, options.project);
  const scheme = options.scheme === undefined ? undefined : await findScheme(reader, options.scheme, named?.id);
  const project = named ?? scheme?.project;
  const branch = await findWithin(reader, 'branch', options.branch, project);
  const group = await findWithin(reader, 'group', options.group, project ?? branch?.project);
  const within = branch ?? group;
  if (!within) return { project, scheme };
  const criteria = { branch: branch?.resource.id, collections: group && [group.resource.id] };
  const { filter } = searchedPart(reader, { ...criteria, projects: [], kinds: [], statuses: [] });
  return { project: within.project, scheme, filter };
}

function shownHit({ resource, project, match }: Hit, labelLang: string | undefined): SearchHit {
  return Object.assign(summaryOf(resource, preferenceFor(labelLang, project.defaultLanguage)), {
    project: project.name,
    match: match && Object.assign(shownText([match.lang, match.text]), { field: match.field }),
  });
}

/** A hidden label finds its concept, but only the team is told so. */
function forgivingHit(hit: Hit, labelLang: string | undefined, actor: Actor): SearchHit {
  const isHidden = hit.match?.field === 'hiddenLabel' && !isInTeam(actor, hit.project.institution);
  return Object.assign(shownHit(isHidden ? { ...hit, match: null } : hit, labelLang), { near: hit.isNear });
}

export async function search(
  database: Database,
  actor: Actor,
  text: string,
  options: SearchOptions,
): Promise<SearchResult> {
  const { fuzzy, substring, order = 'relevance' } = options;
  const reader = readerFor(database, actor);
  const page = checkPage(options);
  const lang = options.lang === undefined ? undefined : checkLanguage(options.lang, 'lang');
  const labelLang = options.labelLang === undefined ? lang : checkLanguage(options.labelLang, 'labelLang');
  const { project, scheme, filter } = await placeOf(reader, options);
  const fields = parseFields(options.fields ?? ['label', 'notation'], lang);
  const part: SearchedPart = {
    fields: fuzzy ? fields.flatMap(withKindredTags) : fields,
    projects: project && [project.id],
    scheme: scheme?.id,
    filter,
    kinds: options.kind ?? ['concept'],
    statuses: statusesOf(options),
  };
  const query = fuzzy
    ? await ForgivingSearch.open(reader, part, { text, language: labelLang, mayBeQuery: !substring })
    : new RankedSearch(reader, { ...part, text: substring ? substringSearch(text) : parseSearch(text) });

  const oneMore = { ...page, limit: page.limit + 1 };
  const sorting = order === 'relevance' ? undefined : await orderOf(reader, order, { project, scheme, labelLang });
  const matches = await (sorting ? query.sorted(sorting, oneMore) : query.best(oneMore));
  const hits = await loadHits(reader, matches.slice(0, page.limit));
  const items = hits.map((hit) => (fuzzy ? forgivingHit(hit, labelLang, actor) : shownHit(hit, labelLang)));
  return { items, hasMore: matches.length > page.limit, ...(options.total ? { total: await query.count() } : {}) };
}
