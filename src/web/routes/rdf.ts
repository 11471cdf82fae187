// Answers with a resource's RDF where a client prefers that to a page.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { preferredType } from '../../apis/shared/accept.js';
import { REVALIDATE } from '../../apis/shared/answers.js';
import type { Database } from '../../core/database.js';
import { resourceRdf } from '../../core/export/one-resource.js';
import type { ResourceAddress } from '../../core/read/find.js';
import { FORMAT_FACTS, RDF_FORMATS, type RdfFormat } from '../../formats/rdf/formats.js';

const JSON_TYPE = 'application/json';
const JSON_LD_TYPE = FORMAT_FACTS.jsonld.mediaType;

/** In our order of preference, with the pages first. */
const FORMATS_BY_TYPE = new Map<string, RdfFormat | undefined>([
  ['text/html', undefined],
  ['application/xhtml+xml', undefined],
  ...RDF_FORMATS.map((format): [string, RdfFormat] => [FORMAT_FACTS[format].mediaType, format]),
  [JSON_TYPE, 'jsonld'],
  ['application/x-turtle', 'turtle'],
  ['application/xml', 'rdfxml'],
]);
const OFFERED = [...FORMATS_BY_TYPE.keys()];

/** The format that the client would rather have than a page. */
export function wantedFormat({ headers }: FastifyRequest): RdfFormat | undefined {
  return FORMATS_BY_TYPE.get(preferredType(headers.accept, OFFERED) ?? '');
}

/** Sets the headers of an answer in this format, and returns its media type. */
export function prepareRdf(reply: FastifyReply, format: RdfFormat): string {
  const { mediaType, endings } = FORMAT_FACTS[format];
  const knowsOnlyJson =
    format === 'jsonld' && preferredType(reply.request.headers.accept, [JSON_LD_TYPE, JSON_TYPE]) === JSON_TYPE;
  reply.headers({
    // Browsers render some XML, and this holds users' text.
    'content-security-policy': 'sandbox',
    'content-disposition': `inline; filename="description.${endings[0]}"`,
    'cache-control': REVALIDATE,
    vary: 'accept, cookie',
  });
  return `${knowsOnlyJson ? JSON_TYPE : mediaType}; charset=utf-8`;
}

export async function sendRdf(
  database: Database,
  reply: FastifyReply,
  address: ResourceAddress,
  format: RdfFormat,
): Promise<FastifyReply> {
  const text = await resourceRdf(database, reply.request.actor, address, format);
  return reply.type(prepareRdf(reply, format)).send(text);
}
