import type { FastifyReply } from 'fastify';
import { etagFor, isCached } from './etags.js';

export const JSON_TYPE = 'application/json; charset=utf-8';

/** Sends the text with an ETag, or 304 to a reader who has it. Lists have the revision 0. */
export function sendTagged(
  reply: FastifyReply,
  revision: number,
  body: string,
  type: string = JSON_TYPE,
): FastifyReply {
  const etag = etagFor(revision, body);
  reply.header('etag', etag).header('cache-control', 'private, no-cache');
  const isRead = reply.request.method === 'GET' || reply.request.method === 'HEAD';
  return isRead && isCached(reply.request, etag) ? reply.code(304).send() : reply.type(type).send(body);
}
