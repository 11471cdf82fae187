// Reads the filters among a request's parameters, and looks up the names in them.

import { userNamesOf } from '../../../core/access/users.js';
import { findPeopleNamed, type Period, type StampEvent } from '../../../core/read/filtered-lists.js';
import { TermariumError } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import { hasScheme, isUuid } from '../../../model/rdf/uri.js';
import type { Kind } from '../../../model/resource.js';
import { type Field, type FieldChoice, LABEL_FIELDS, NOTE_FIELDS } from '../../../model/search/terms.js';
import { STATUSES } from '../../../model/status.js';
import { type Call, confinementOf } from '../call.js';
import { parsePeriod } from './dates.js';
import { institutionsNamed, resourcesNamed, setsNamed, spellingsOf } from './names.js';
import { badParameter, listIn, type ParameterName, type QueryParameters, yesOrNo } from './parameters.js';
import { languageIn, splitLanguage } from './properties.js';

export const STAMP_PARAMETERS: readonly [event: StampEvent, date: ParameterName, user: ParameterName][] = [
  ['created', 'dateSubmitted', 'creator'],
  ['modified', 'modified', 'openskos:modifiedBy'],
  ['accepted', 'dateAccepted', 'openskos:acceptedBy'],
  ['deleted', 'openskos:deleted', 'openskos:deletedBy'],
];

export const FLAG_PARAMETERS = ['toBeChecked', 'topConcepts', 'orphanedConcepts'] as const;

export const CONCEPT_FILTERS: readonly ParameterName[] = [
  'institutions',
  'sets',
  'conceptSchemes',
  'collections',
  'statuses',
  ...STAMP_PARAMETERS.flatMap(([, date, user]) => [date, user]),
  ...FLAG_PARAMETERS,
];

/** What a request or a search profile asks for, with its names looked up. */
export interface Filters {
  institutions?: number[];
  sets?: number[];
  conceptSchemes?: number[];
  collections?: number[];
  /** Labels have the status `alive` too. */
  statuses?: string[];
  fields?: FieldChoice[];
  lang?: string[];
  periods: Partial<Record<StampEvent, Period>>;
  people: Partial<Record<StampEvent, string[]>>;
  flags: Partial<Record<(typeof FLAG_PARAMETERS)[number], boolean>>;
}

const FIELD_GROUPS = new Map<string, readonly Field[]>([
  ...[...LABEL_FIELDS, ...NOTE_FIELDS, 'notation' as const, 'literalForm' as const].map((field): [string, Field[]] => [
    field,
    [field],
  ]),
  ['label', LABEL_FIELDS],
  ['note', NOTE_FIELDS],
]);

function fieldsIn(parameters: QueryParameters): FieldChoice[] | undefined {
  return listIn(parameters, 'fields')?.flatMap((entry) => {
    const [name, lang] = splitLanguage(entry, 'fields');
    const fields = FIELD_GROUPS.get(name.replace(/^skos(xl)?:/, ''));
    if (!fields) throw badParameter('fields', `"${name}" is not one of ${[...FIELD_GROUPS.keys()].join(', ')}`);
    return fields.map((field) => ({ field, lang }));
  });
}

function statusesIn(parameters: QueryParameters, kind: Kind): string[] | undefined {
  const known: readonly string[] = kind === 'label' ? [...STATUSES, 'alive'] : STATUSES;
  const statuses = listIn(parameters, 'statuses');
  const unknown = statuses?.find((status) => !known.includes(status));
  if (unknown !== undefined) throw badParameter('statuses', `"${unknown}" is not one of ${known.join(', ')}`);
  return statuses;
}

/** A stamp holds the name of one of our users, or whatever imported data called the person. */
async function stampsOfUsers(call: Call, users: string[]): Promise<string[]> {
  const spellings = users.flatMap((user) => spellingsOf(call, user));
  const found = [...spellings, ...(await userNamesOf(call.database, spellings)).values()];
  const projects = call.projects.map(({ id }) => id);
  for (const name of users.filter((user) => !hasScheme(user) && !isUuid(user)))
    found.push(...(await findPeopleNamed(call.database, projects, name)));
  return unique(found);
}

function institutionsIn(call: Call, parameters: QueryParameters): number[] | undefined {
  const ids = listIn(parameters, 'institutions')?.flatMap((name) => institutionsNamed(call, name).map(({ id }) => id));
  const own = confinementOf(call);
  if (own !== undefined && ids?.some((id) => id !== own))
    throw new TermariumError('forbidden', 'institutions: your institution does not search in others', {
      parameter: 'institutions',
    });
  return ids;
}

export async function readFilters(call: Call, parameters: QueryParameters, kind: Kind): Promise<Filters> {
  const idsIn = async (name: ParameterName, wanted: Kind): Promise<number[] | undefined> => {
    const names = listIn(parameters, name);
    return names && unique((await resourcesNamed(call, names, wanted)).map(({ id }) => id));
  };
  const filters: Filters = {
    institutions: institutionsIn(call, parameters),
    sets: listIn(parameters, 'sets')?.flatMap((name) => setsNamed(call, name).map(({ id }) => id)),
    conceptSchemes: await idsIn('conceptSchemes', 'scheme'),
    collections: await idsIn('collections', 'collection'),
    statuses: statusesIn(parameters, kind),
    fields: fieldsIn(parameters),
    lang: listIn(parameters, 'lang')?.map((tag) => languageIn(tag, 'lang')),
    periods: {},
    people: {},
    flags: Object.fromEntries(FLAG_PARAMETERS.map((name) => [name, yesOrNo(parameters, name)])),
  };
  for (const [event, date, user] of STAMP_PARAMETERS) {
    const period = parameters.get(date);
    const users = listIn(parameters, user);
    if (period !== undefined) filters.periods[event] = parsePeriod(date, period);
    if (users) filters.people[event] = await stampsOfUsers(call, users);
  }
  return filters;
}
