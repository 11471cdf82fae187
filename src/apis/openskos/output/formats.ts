// Chooses the format of an answer from the request.

import type { FastifyRequest } from 'fastify';
import { FORMAT_FACTS, RDF_FORMATS, type RdfFormat } from '../../../formats/rdf/formats.js';
import { preferredType } from '../../shared/accept.js';
import { HttpError } from '../../shared/failures.js';

export type Format = RdfFormat | 'html';

/** The first name of each format is the one that our links use. */
export const FORMAT_NAMES: ReadonlyMap<string, Format> = new Map([
  ['json-ld', 'jsonld'],
  ['jsonld', 'jsonld'],
  ['json', 'jsonld'],
  ['rdf', 'rdfxml'],
  ['xml', 'rdfxml'],
  ['ttl', 'turtle'],
  ['turtle', 'turtle'],
  ['n3', 'n3'],
  ['n-triples', 'ntriples'],
  ['nt', 'ntriples'],
  ['n-quads', 'nquads'],
  ['nq', 'nquads'],
  ['trig', 'trig'],
  ['trix', 'trix'],
  ['html', 'html'],
]);

/** In order of preference. */
export const RDF_MEDIA_TYPES: ReadonlyMap<string, RdfFormat> = new Map([
  ['application/ld+json', 'jsonld'],
  ['application/json', 'jsonld'],
  ['application/rdf+json', 'jsonld'],
  ...RDF_FORMATS.map((format): [string, RdfFormat] => [FORMAT_FACTS[format].mediaType, format]),
]);

export function mediaTypeOf(format: Format): string {
  return format === 'html' ? 'text/html' : FORMAT_FACTS[format].mediaType;
}

/** An ending is cut off only if it names a format, because ids may hold dots. */
export function splitSuffix(name: string): [name: string, format: Format | undefined] {
  const dot = name.lastIndexOf('.');
  const format = dot < 0 ? undefined : FORMAT_NAMES.get(name.slice(dot + 1));
  return format ? [name.slice(0, dot), format] : [name, undefined];
}

function byAccept(accept: string, takesHtml: boolean): Format | undefined {
  const offers = [...RDF_MEDIA_TYPES.keys(), ...(takesHtml ? ['text/html'] : [])];
  const type = preferredType(accept, offers);
  return type === 'text/html' ? 'html' : RDF_MEDIA_TYPES.get(type ?? '');
}

/** By `format=`, else by the path's ending, else by `Accept`. */
export function negotiate({ url, headers, method }: FastifyRequest): Format {
  const [path = '', ...query] = url.split('?');
  const name = new URLSearchParams(query.join('?')).get('format');
  const takesHtml = method === 'GET' || method === 'HEAD';
  const format =
    name === null
      ? (splitSuffix(path.replace(/\/$/, ''))[1] ?? byAccept(headers.accept || '*/*', takesHtml))
      : FORMAT_NAMES.get(name);
  if (format && (takesHtml || format !== 'html')) return format;
  const choices = name === null ? [...RDF_MEDIA_TYPES.keys()] : [...FORMAT_NAMES.keys()];
  throw new HttpError(
    406,
    `${name === null ? 'Accept' : 'format'}: choose from ${choices.join(', ')}; HTML is for GET only`,
  );
}
