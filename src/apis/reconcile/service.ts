// Defines which schemes a reconciliation endpoint serves, and maps their concepts to its entities.

import type { Database } from '../../core/database.js';
import { type Described, describeIds, placesByResource } from '../../core/read/described.js';
import { type Criteria, findHandles, readableSchemes, type Scheme } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import type { Actor } from '../../model/access.js';
import { notFound } from '../../model/errors.js';
import { unique } from '../../model/iterables.js';
import { BROADER } from '../../model/rdf/relations.js';
import type { Outline } from '../../model/resource.js';
import { LIVE } from '../../model/status.js';
import { checkLanguage, type Preference, pickLabel, preferenceFor } from '../../model/text/language.js';

const MAX_PARENTS_NAMED = 2;

/** One endpoint, as one request sees it: all schemes, or one. */
export interface Service {
  database: ScopedDatabase;
  schemes: Scheme[];
  lang: string | undefined;
}

export interface Named {
  id: string;
  name: string;
}

export async function openService(
  database: Database,
  actor: Actor,
  id: string | undefined,
  lang: string | undefined,
): Promise<Service> {
  const schemes = (await readableSchemes(database, actor)).filter(
    ({ settings }) => id === undefined || settings.id === id,
  );
  if (id !== undefined && schemes.length === 0) throw notFound(`There is no scheme "${id}"`);
  return withLanguage({ database: seenBy(database, actor), schemes }, lang);
}

export function withLanguage(service: Omit<Service, 'lang'>, lang: string | undefined): Service {
  return { ...service, lang: lang ? checkLanguage(lang, 'lang') : undefined };
}

export function preferenceOf({ schemes, lang }: Service, project: number): Preference {
  return preferenceFor(lang, schemes.find((scheme) => scheme.project.id === project)?.project.defaultLanguage ?? 'en');
}

export function nameOf({ labels, uri }: Outline, preference: Preference): string {
  return pickLabel(labels, preference)?.[1].trim() ?? uri;
}

/** Types are schemes, under their URI. */
export function typeOf(service: Service, scheme: Scheme): Named {
  return {
    id: scheme.uri,
    name: scheme.labels.length > 0 ? nameOf(scheme, preferenceOf(service, scheme.project.id)) : scheme.settings.id,
  };
}

export function criteriaOf({ schemes }: Service): Criteria {
  return {
    projects: unique(schemes.map(({ project }) => project.id)),
    schemes: schemes.map(({ id }) => id),
    kinds: ['concept'],
    statuses: LIVE,
  };
}

/** The service's concepts with these URIs. Of several editions, the oldest counts. */
export async function conceptsAt(service: Service, uris: string[]): Promise<Map<string, number>> {
  const handles = (await findHandles(service.database, criteriaOf(service).projects, uris)).filter(
    ({ kind }) => kind === 'concept',
  );
  const places = await placesByResource(
    service.database,
    handles.map(({ id }) => id),
  );
  const served = handles.filter(({ id }) =>
    places.get(id)?.some((place) => service.schemes.some((scheme) => scheme.id === place.scheme)),
  );
  return new Map(served.reverse().map(({ uri, id }) => [uri, id]));
}

export interface ServiceEntity extends Named {
  description?: string;
  type: Named[];
}

/** The description tells namesakes apart: the notation, and the parent. */
export async function entitiesOf(service: Service, ids: number[]): Promise<Map<number, ServiceEntity>> {
  const places = await placesByResource(service.database, ids);
  const entityOf = ({ resource, links }: Described): ServiceEntity => {
    const preference = preferenceOf(service, resource.project);
    const parents =
      links
        .get(BROADER)
        ?.slice(0, MAX_PARENTS_NAMED)
        .map((parent) => nameOf(parent, preference)) ?? [];
    const notes = [
      resource.notation,
      parents.length > 0 && `under ${parents.join('; ')}`,
      resource.status !== 'approved' && resource.status,
    ];
    const schemes = service.schemes.filter(({ id }) => places.get(resource.id)?.some((place) => place.scheme === id));
    return {
      id: resource.uri,
      name: nameOf(resource, preference),
      description: notes.filter(Boolean).join(', ') || undefined,
      type: schemes.map((scheme) => typeOf(service, scheme)),
    };
  };
  const all = await describeIds(service.database, ids, { sides: [{ relation: BROADER, inverted: false }] });
  return new Map(all.map((described) => [described.resource.id, entityOf(described)]));
}
