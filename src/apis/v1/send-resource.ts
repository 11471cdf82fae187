// Sends a resource with the ETag of its revision.

import type { FastifyReply } from 'fastify';
import type { ResourceView } from '../../core/read/resources.js';
import { sendTagged } from '../shared/answers.js';

export function sendResource(reply: FastifyReply, resource: ResourceView): FastifyReply {
  return sendTagged(reply, resource.revision, JSON.stringify(resource));
}
