// Combines a request's filters with those of its search profile, which it may only narrow.

import type { Period } from '../../../core/read/filtered-lists.js';
import { lookUpProfile } from '../../../core/search-profiles.js';
import type { Kind } from '../../../model/resource.js';
import type { FieldChoice } from '../../../model/search/terms.js';
import type { Call } from '../call.js';
import { CONCEPT_FILTERS, type Filters, FLAG_PARAMETERS, readFilters, STAMP_PARAMETERS } from './filters.js';
import { badParameter, type ParameterName, readParameters } from './parameters.js';

const PROFILE_PARAMETERS: readonly ParameterName[] = ['fields', 'lang', ...CONCEPT_FILTERS];

/** Gives what two values have in common, or undefined if that is nothing. */
type Intersect<T> = (allowed: T, asked: T) => T | undefined;

function same<T>(allowed: T, asked: T): T | undefined {
  return allowed === asked ? asked : undefined;
}

function narrowerTag(allowed: string, asked: string): string | undefined {
  const [shorter = '', longer = ''] = [allowed, asked].sort((a, b) => a.length - b.length);
  return longer === shorter || longer.startsWith(`${shorter}-`) ? longer : undefined;
}

function commonField(allowed: FieldChoice, asked: FieldChoice): FieldChoice | undefined {
  if (allowed.field !== asked.field) return undefined;
  if (allowed.lang === undefined || asked.lang === undefined)
    return { field: asked.field, lang: allowed.lang ?? asked.lang };
  const lang = narrowerTag(allowed.lang, asked.lang);
  return lang === undefined ? undefined : { field: asked.field, lang };
}

function overlap(allowed: Period, asked: Period): Period | undefined {
  const from = Math.max(allowed.from ?? Number.NEGATIVE_INFINITY, asked.from ?? Number.NEGATIVE_INFINITY);
  const to = Math.min(allowed.to ?? Number.POSITIVE_INFINITY, asked.to ?? Number.POSITIVE_INFINITY);
  if (from > to) return undefined;
  return { from: Number.isFinite(from) ? from : undefined, to: Number.isFinite(to) ? to : undefined };
}

function each<T>(intersect: Intersect<T> = same): Intersect<T[]> {
  return (allowed, asked) => {
    const common = asked.flatMap((value) => allowed.flatMap((other) => intersect(other, value) ?? []));
    return common.length > 0 ? common : undefined;
  };
}

function narrow<T>(
  parameter: string,
  allowed: T | undefined,
  asked: T | undefined,
  intersect: Intersect<T>,
): T | undefined {
  if (allowed === undefined || asked === undefined) return allowed ?? asked;
  const common = intersect(allowed, asked);
  if (common === undefined)
    throw badParameter(parameter, 'it clashes with the search profile, which it may only narrow');
  return common;
}

function narrowed(profile: Filters, request: Filters): Filters {
  const result: Filters = {
    statuses: narrow('statuses', profile.statuses, request.statuses, each()),
    fields: narrow('fields', profile.fields, request.fields, each(commonField)),
    lang: narrow('lang', profile.lang, request.lang, each(narrowerTag)),
    periods: {},
    people: {},
    flags: Object.fromEntries(
      FLAG_PARAMETERS.map((name) => [name, narrow(name, profile.flags[name], request.flags[name], same)]),
    ),
  };
  for (const name of ['institutions', 'sets', 'conceptSchemes', 'collections'] as const)
    result[name] = narrow(name, profile[name], request[name], each());
  for (const [event, date, user] of STAMP_PARAMETERS) {
    const period = narrow(date, profile.periods[event], request.periods[event], overlap);
    const people = narrow(user, profile.people[event], request.people[event], each());
    if (period) result.periods[event] = period;
    if (people) result.people[event] = people;
  }
  return result;
}

export function filtersOfProfile(call: Call, query: string): Promise<Filters> {
  return readFilters(call, readParameters(new URLSearchParams(query), PROFILE_PARAMETERS), 'concept');
}

/** The request's filters, within those of the search profile that it names. */
export async function filtersOf(call: Call, kind: Kind): Promise<Filters> {
  const request = await readFilters(call, call.parameters, kind);
  const name = call.parameters.get('searchProfile');
  if (name === undefined) return request;
  const profile = await lookUpProfile(call.database, name);
  if (!profile) throw badParameter('searchProfile', `there is no search profile ${name}`);
  const { institutions, sets, conceptSchemes, collections, lang, ...rest } = await filtersOfProfile(
    call,
    profile.query,
  );
  const places = { institutions, sets, conceptSchemes, collections, lang };
  if (kind === 'concept') return narrowed({ ...rest, ...places }, request);
  if (kind === 'label') return narrowed({ ...rest, ...places, fields: undefined }, request);
  return narrowed({ ...places, periods: {}, people: {}, flags: {} }, request);
}
