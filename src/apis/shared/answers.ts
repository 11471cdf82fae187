// Sends answers with their media type and the headers for caching.

import type { FastifyReply } from 'fastify';
import { etagFor, isCached } from './etags.js';

export const JSON_TYPE = 'application/json; charset=utf-8';
export const JSON_LD = 'application/ld+json; charset=utf-8';
/** A copy may be kept by the reader alone, and must be checked before each use. */
export const REVALIDATE = 'private, no-cache';

export const PLAIN_PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** Sends the text with an ETag, or 304 to a reader who has it. Lists have the revision 0. */
export function sendTagged(
  reply: FastifyReply,
  revision: number,
  body: string,
  type: string = JSON_TYPE,
): FastifyReply {
  const etag = etagFor(revision, body);
  reply.header('etag', etag).header('cache-control', REVALIDATE);
  const isRead = reply.request.method === 'GET' || reply.request.method === 'HEAD';
  return isRead && isCached(reply.request, etag) ? reply.code(304).send() : reply.type(type).send(body);
}

/** For the APIs' own small pages, which have a style and no script. Other sites may frame them. */
export function sendPlainPage(reply: FastifyReply, html: string): FastifyReply {
  return reply.type('text/html; charset=utf-8').header('content-security-policy', PLAIN_PAGE_POLICY).send(html);
}
