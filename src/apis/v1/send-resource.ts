import type { FastifyReply } from 'fastify';
import type { ResourceView } from '../../core/read/resources.js';
import { etagFor, isCached } from '../shared/etags.js';

export function sendResource(reply: FastifyReply, resource: ResourceView): FastifyReply {
  const body = JSON.stringify(resource);
  const etag = etagFor(resource.revision, body);
  reply.header('etag', etag).header('cache-control', 'private, no-cache');
  const isRead = reply.request.method === 'GET' || reply.request.method === 'HEAD';
  return isRead && isCached(reply.request, etag)
    ? reply.code(304).send()
    : reply.type('application/json; charset=utf-8').send(body);
}
