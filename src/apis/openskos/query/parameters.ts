// Lists the query parameters of the API, and reads their values.

import { invalid, type TermariumError } from '../../../model/errors.js';
import { MAX_INT32 } from '../../shared/limits.js';

const PERIOD =
  'A year, month or day; `from,until`; a duration such as P7D; or today, yesterday, thisWeek, lastMonth and so on';
const USERS = 'Comma-separated users, by id, URI or name';

export const PARAMETERS = {
  uri: 'One resource, by its own URI',
  text: 'Words, `*` wildcards, "phrases", brackets, AND, OR and NOT. For autocomplete, any part of a label',
  fields:
    'Where to search, comma-separated, each with an optional @language: label (the default), note, their kinds, notation',
  institutions: 'Comma-separated institutions, by uuid, code or URI',
  sets: 'Comma-separated sets, by uuid, code, `tenant:code` or URI',
  conceptSchemes: 'Comma-separated schemes, by uuid, short id or URI',
  collections: 'Comma-separated collections, by uuid or URI; nested ones count',
  searchProfile: 'The uuid or URI of a search profile, which the other parameters may narrow',
  dateSubmitted: PERIOD,
  modified: PERIOD,
  dateAccepted: PERIOD,
  'openskos:deleted': PERIOD,
  statuses: 'Comma-separated statuses; all but deleted by default',
  creator: USERS,
  'openskos:modifiedBy': USERS,
  'openskos:acceptedBy': USERS,
  'openskos:deletedBy': USERS,
  toBeChecked: 'yes or no',
  topConcepts: 'yes or no',
  orphanedConcepts: 'yes or no: without broader, narrower or related concepts',
  level: '1: literals; 2: also links; 3: also the literals of its children; 4: also their links',
  props: 'Comma-separated properties or groups, each with an optional @language, or `all`. It wins over level',
  lang: 'Comma-separated languages to show',
  skosxl: "yes or no: whether to embed SKOS-XL labels. By default the institution's setting",
  order: 'Comma-separated keys, each with an optional @language and :asc or :desc',
  limit: '100 by default, 20 for autocomplete; more than 1000 counts as 1000; 0 gives only the count',
  offset: 'How many to skip',
  last: 'The id or URI of the item to resume after',
  subject: 'A resource, by id or URI',
  predicate: 'One relation type',
  types: 'Comma-separated relation types or groups; all semantic relations and user types by default',
  object: 'A resource by id, or any URI',
  format: 'json-ld, rdf, ttl, n3, n-triples, n-quads, trig, trix or html',
} as const;

export type ParameterName = keyof typeof PARAMETERS;
export type QueryParameters = ReadonlyMap<ParameterName, string>;

export const PAGING: readonly ParameterName[] = ['limit', 'offset', 'last'];

const ALIASES = new Map<string, ParameterName>([
  ['conceptScheme', 'conceptSchemes'],
  ['institions', 'institutions'],
  ['institution', 'institutions'],
  ['set', 'sets'],
  ['collection', 'collections'],
  ['openskos:dateDeleted', 'openskos:deleted'],
]);

const KEY_NAMES = /^(token|key|api[-_]?key|access_token)$/i;
const MAX_LIST_LENGTH = 100;

export function badParameter(parameter: string, problem: string): TermariumError {
  return invalid(`${parameter}: ${problem}`, { parameter });
}

export function readParameters(query: URLSearchParams, allowed: readonly ParameterName[]): QueryParameters {
  const parameters = new Map<ParameterName, string>();
  for (const [given, value] of query) {
    if (KEY_NAMES.test(given))
      throw badParameter(given, 'a key does not belong in a URL; send "Authorization: Bearer KEY"');
    const name = [...allowed, 'format' as const].find((each) => each === (ALIASES.get(given) ?? given));
    if (name === undefined)
      throw badParameter(given, `this route has no such parameter; it takes ${[...allowed, 'format'].join(', ')}`);
    if (parameters.has(name)) throw badParameter(given, 'it is given twice');
    parameters.set(name, value);
  }
  return parameters;
}

export function listIn(parameters: QueryParameters, name: ParameterName): string[] | undefined {
  const items = parameters
    .get(name)
    ?.split(',')
    .map((item) => item.trim());
  if (items?.includes('')) throw badParameter(name, 'a value is empty');
  if (items && items.length > MAX_LIST_LENGTH) throw badParameter(name, `it takes ${MAX_LIST_LENGTH} values at most`);
  return items;
}

export function yesOrNo(parameters: QueryParameters, name: ParameterName): boolean | undefined {
  const value = parameters.get(name)?.toLowerCase();
  if (value === undefined) return undefined;
  if (!['yes', 'no', 'true', 'false'].includes(value)) throw badParameter(name, `"${value}" is neither yes nor no`);
  return value === 'yes' || value === 'true';
}

export function wholeNumberIn(parameters: QueryParameters, name: ParameterName): number | undefined {
  const value = parameters.get(name);
  if (value !== undefined && !/^\d+$/.test(value)) throw badParameter(name, `"${value}" is not a whole number from 0`);
  return value === undefined ? undefined : Math.min(Number(value), MAX_INT32);
}
