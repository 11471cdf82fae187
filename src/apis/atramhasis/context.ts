// Reads what every Atramhasis route needs from a request: the scheme, the language and the format.

import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import type { Scheme } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { lookUpScheme } from '../../core/read/scheme-members.js';
import { canonicalLanguage, type Preference, preferenceFor } from '../../model/text/language.js';
import { preferredType } from '../shared/accept.js';
import type { ErrorStyle } from './errors.js';
import { Missing } from './errors.js';

export const tags = ['Atramhasis'];

export const schemeParams = z.object({ scheme_id: z.string() });
export const languageQuery = z.looseObject({
  language: z.string().optional().describe('The language of display labels; it never filters'),
  _LOCALE_: z.string().optional(),
});

/** A scheme as one request sees it. */
export interface View {
  database: ScopedDatabase;
  scheme: Scheme;
  language: string;
  preference: Preference;
}

export type LanguageRequest = FastifyRequest<{ Querystring: z.output<typeof languageQuery> }>;

export function languageOf({ query, headers }: LanguageRequest): string {
  const cookie = /(?:^|;\s*)_LOCALE_=([\w-]+)/.exec(headers.cookie ?? '')?.[1];
  return canonicalLanguage((query.language || query._LOCALE_ || cookie || 'en').replaceAll('_', '-'));
}

export function viewOf(database: ScopedDatabase, scheme: Scheme, language: string): View {
  return { database, scheme, language, preference: preferenceFor(language, scheme.project.defaultLanguage) };
}

export async function openScheme(
  database: Database,
  request: LanguageRequest,
  id: string,
  errorStyle: ErrorStyle = 'own',
): Promise<View> {
  const scheme = await lookUpScheme(database, request.actor, id);
  if (!scheme) throw new Missing(errorStyle);
  return viewOf(seenBy(database, request.actor), scheme, languageOf(request));
}

export type AnswerFormat = 'json' | 'jsonld' | 'turtle' | 'rdfxml' | 'html';

const BY_TYPE = new Map<string, AnswerFormat>([
  ['application/json', 'json'],
  ['application/ld+json', 'jsonld'],
  ['text/turtle', 'turtle'],
  ['application/x-turtle', 'turtle'],
  ['application/rdf+xml', 'rdfxml'],
  ['text/html', 'html'],
]);

const BY_SUFFIX = new Map<string, AnswerFormat>([
  ['.jsonld', 'jsonld'],
  ['.ttl', 'turtle'],
  ['.rdf', 'rdfxml'],
]);

/** JSON unless the name's ending or `Accept` asks for something else that we have. */
export function formatOf({ headers }: FastifyRequest, name = ''): [name: string, format: AnswerFormat] {
  const suffix = name.slice(name.lastIndexOf('.'));
  const named = BY_SUFFIX.get(suffix);
  if (named) return [name.slice(0, -suffix.length), named];
  const { accept = '' } = headers;
  const type = BY_TYPE.has(accept) ? accept : preferredType(accept, [...BY_TYPE.keys()]);
  return [name, BY_TYPE.get(type ?? '') ?? 'json'];
}

export const ITEMS = '/conceptschemes/:scheme_id/c';
