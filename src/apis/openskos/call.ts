// Defines the context that every OpenSKOS handler gets for its request.

import type { FastifyRequest } from 'fastify';
import { allInstitutions } from '../../core/access/institutions.js';
import type { Database } from '../../core/database.js';
import { readableProjects } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import type { Actor } from '../../model/access.js';
import { required } from '../../model/errors.js';
import type { Institution, Project } from '../../model/project.js';
import type { Prefixes } from '../../model/rdf/namespaces.js';
import { flagOf } from '../../model/rdf/values.js';
import { baseUrlOf } from '../shared/base-url.js';
import { type Format, negotiate } from './output/formats.js';
import { type ParameterName, type QueryParameters, readParameters } from './query/parameters.js';

export const PREFIX = '/openskos';

/** What all requests to this API share. */
export interface Environment {
  database: Database;
  configuredPrefixes: Prefixes;
}

/** One request, with the institutions and sets that its sender can see. */
export interface Call extends Environment {
  database: ScopedDatabase;
  request: FastifyRequest;
  actor: Actor;
  format: Format;
  /** The API's own address, and the request's. */
  base: string;
  address: URL;
  parameters: QueryParameters;
  institutions: Institution[];
  projects: Project[];
}

export function baseOf(request: FastifyRequest): string {
  return baseUrlOf(request) + PREFIX;
}

/** Reads the institutions and sets again, after a write to them or on moving into a transaction. */
export async function refreshed(
  call: Environment & Omit<Call, 'database' | 'institutions' | 'projects'>,
  database: Database = call.database,
): Promise<Call> {
  return {
    ...call,
    database: seenBy(database, call.actor),
    institutions: await allInstitutions(database),
    projects: await readableProjects(database, call.actor),
  };
}

export function openCall(
  environment: Environment,
  request: FastifyRequest,
  allowed: readonly ParameterName[],
): Promise<Call> {
  const format = negotiate(request);
  const address = new URL(baseUrlOf(request) + request.url);
  const parameters = readParameters(address.searchParams, allowed);
  return refreshed({
    ...environment,
    request,
    actor: request.actor,
    format,
    base: baseOf(request),
    address,
    parameters,
  });
}

export function projectOf({ projects }: Call, id: number): Project {
  return required(
    projects.find((project) => project.id === id),
    'project',
  );
}

export function institutionOf({ institutions }: Call, id: number): Institution {
  return required(
    institutions.find((institution) => institution.id === id),
    'institution',
  );
}

export function hasXlLabels({ properties }: Institution): boolean {
  return flagOf(properties, 'openskos:enableskosxl') ?? false;
}

/** The one institution that the sender's lists and searches are confined to, if any. */
export function confinementOf(call: Call): number | undefined {
  const { actor } = call;
  if (!actor || actor.role === 'root' || actor.institution === null) return undefined;
  return flagOf(institutionOf(call, actor.institution).properties, 'openskos:disableSearchInOtherTenants')
    ? actor.institution
    : undefined;
}
