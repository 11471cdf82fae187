// Answers with a resource's RDF where a client prefers that to a page.

import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import { REVALIDATE } from '../../apis/shared/answers.js';
import type { Database } from '../../core/database.js';
import { resourceRdf } from '../../core/export/one-resource.js';
import type { ResourceAddress } from '../../core/read/find.js';
import { FORMAT_FACTS, RDF_FORMATS, type RdfFormat } from '../../formats/rdf/formats.js';

const OFFERED = ['text/html', ...RDF_FORMATS.map((format) => FORMAT_FACTS[format].mediaType)];

/** The format that the client would rather have than a page. */
export function wantedFormat({ headers }: FastifyRequest): RdfFormat | undefined {
  const type = new Negotiator({ headers }).mediaType(OFFERED);
  return RDF_FORMATS.find((format) => FORMAT_FACTS[format].mediaType === type);
}

export async function sendRdf(
  database: Database,
  reply: FastifyReply,
  address: ResourceAddress,
  format: RdfFormat,
): Promise<FastifyReply> {
  const text = await resourceRdf(database, reply.request.actor, address, format);
  return reply
    .type(`${FORMAT_FACTS[format].mediaType}; charset=utf-8`)
    .headers({
      // Browsers render some XML, and this holds users' text.
      'content-security-policy': 'sandbox',
      'content-disposition': `inline; filename="description.${FORMAT_FACTS[format].endings[0]}"`,
      'cache-control': REVALIDATE,
      vary: 'accept, cookie',
    })
    .send(text);
}
